//! The classes of version 2.0 that this engine lacks.

use super::images::spend_image;
use super::{Made, Reader, Stop, appearance};
use crate::loader::format::Unsupported;
use crate::scene::{Class, Image2D, ImageFormat};

pub(super) fn read(class: Unsupported, r: &mut Reader<'_>) -> Made {
    match class {
        Unsupported::DynamicImage2D => {
            r.unsupported(
                "images from an outside source",
                "a white, mutable image stands in",
            );
            r.object(Class::Image2D, dynamic_image)
        }
        Unsupported::ShaderAppearance => {
            r.unsupported("shaders", "a plain appearance stands in");
            r.object(Class::Appearance, |r| {
                let appearance = appearance::base(r)?;
                r.skip_rest();
                Ok(r.add(appearance))
            })
        }
        Unsupported::FragmentShader
        | Unsupported::ShaderProgram
        | Unsupported::ShaderUniforms
        | Unsupported::VertexShader => {
            r.unsupported("shaders", "it is skipped");
            Err(Stop::Shader)
        }
    }
}

/// Whether it has the fields of an image is not known, so either will do.
fn dynamic_image(r: &mut Reader<'_>) -> Made {
    let (mut width, mut height) = (1, 1);
    if !r.is_spent() {
        r.bytes("format and mutable flag", 5)?;
        (width, height) = (r.u32("width")?, r.u32("height")?);
        spend_image(r, width, height)?;
    }
    Ok(r.add(r.check(Image2D::mutable(ImageFormat::Rgb, width, height))?))
}
