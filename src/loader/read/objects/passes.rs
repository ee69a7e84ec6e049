//! Render passes and their targets.

use super::{Made, Reader, Stop};
use crate::scene::{Crop, Image2D, ImageCube, RenderPass, RenderTarget};

/// The flags of `Graphics3D.bindTarget` that a pass keeps.
const ANTIALIAS: u32 = 2;
const DEPTH: u32 = 64;
const STENCIL: u32 = 128;

pub(super) fn pass(r: &mut Reader<'_>) -> Made {
    let pass = RenderPass::new()
        .with_scene(r.optional("scene")?)
        .with_camera(r.optional("camera")?)
        .with_background(r.optional("background")?);
    let (target, cube) = r.either::<RenderTarget, ImageCube>("target")?;
    let target = target.or_else(|| Some(r.scene.add(RenderTarget::cube(cube?))));
    let flags = r.u32("flags")?;
    let pass = pass
        .with_target(target)
        .with_antialiased(flags & ANTIALIAS != 0)
        .with_depth_buffer(flags & DEPTH != 0)
        .with_stencil_buffer(flags & STENCIL != 0)
        .with_depth_range(
            r.f32_in("near depth", 0.0..=1.0)?,
            r.f32_in("far depth", 0.0..=1.0)?,
        );
    let mut pass = r.check(pass)?;
    if r.bool("viewport flag")? {
        let (x, y) = (r.i32("viewport X")?, r.i32("viewport Y")?);
        pass.set_viewport(Crop::new(
            x,
            y,
            r.i32_in("viewport width", 1..=i32::MAX)?,
            r.i32_in("viewport height", 1..=i32::MAX)?,
        ));
    }
    Ok(r.add(pass))
}

pub(super) fn target(r: &mut Reader<'_>) -> Made {
    let is_null = r.rest().starts_with(&[0; 4]);
    let images = r.either::<Image2D, ImageCube>("image")?;
    if is_null {
        return Err(r.null().into());
    }
    let (level, face) = (r.u8("level")?, r.u8("face")?);
    let target = match images {
        (Some(image), _) => RenderTarget::flat(image),
        (_, Some(cube)) => RenderTarget::face(cube, r.decode(face.into())?),
        (None, None) => return Err(Stop::Lost),
    };
    Ok(r.add(target.with_level(level.into())))
}
