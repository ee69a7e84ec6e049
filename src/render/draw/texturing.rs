//! From textures to the core's texture units.

use glam::{Mat3, Mat4};

use super::View;
use crate::gles::{
    self, CoordinateGeneration, Filter, MAX_TEXTURE_UNITS, Operand, Operation, Scale, Source,
    TextureUnit,
};
use crate::render::cache::{Caches, Page};
use crate::{
    Appearance, CombineArgument, CombineFormula, CombineFunction, CombineScale, CombineSource,
    CubeDirection, CubeFace, Handle, Image2D, ImageFilter, LevelFilter, Result, Scene, Texture2D,
    TextureCombiner, TextureCube, TextureFunction, Wrap,
};

pub(super) fn units(
    scene: &Scene,
    appearance: &Appearance,
    view: &View,
    caches: &mut Caches,
) -> Result<[Option<TextureUnit>; MAX_TEXTURE_UNITS]> {
    let mut units: [_; MAX_TEXTURE_UNITS] = Default::default();
    for (unit, textures) in units
        .iter_mut()
        .zip(appearance.textures().iter().zip(appearance.cube_textures()))
    {
        *unit = match textures {
            (&Some(flat), _) => Some(flat_unit(scene, scene.try_get(flat)?, caches)?),
            (_, &Some(cube)) => Some(cube_unit(scene, scene.try_get(cube)?, view, caches)?),
            (None, None) => None,
        };
    }
    Ok(units)
}

/// A unit that takes the nearest texel and does not repeat.
pub(super) fn unfiltered(texture: gles::Texture) -> TextureUnit {
    TextureUnit {
        wrap_s: gles::Wrap::ClampToEdge,
        wrap_t: gles::Wrap::ClampToEdge,
        ..filtered(texture, ImageFilter::Nearest, None)
    }
}

fn filtered(
    texture: gles::Texture,
    filter: ImageFilter,
    mipmap_filter: Option<Filter>,
) -> TextureUnit {
    let filter = match filter {
        ImageFilter::Nearest => Filter::Nearest,
        ImageFilter::Linear | ImageFilter::Anisotropic => Filter::Linear,
    };
    TextureUnit {
        mag_filter: filter,
        min_filter: filter,
        mipmap_filter,
        ..TextureUnit::new(texture)
    }
}

fn flat_unit(scene: &Scene, texture: &Texture2D, caches: &mut Caches) -> Result<TextureUnit> {
    let image = scene.try_get(texture.image())?;
    let mipmap_filter = mipmap_filter(texture.level_filter()).filter(|_| image.takes_mipmaps());
    let wrap = |wrap| match wrap {
        Wrap::Clamp => gles::Wrap::ClampToEdge,
        Wrap::Repeat => gles::Wrap::Repeat,
        Wrap::Mirror => gles::Wrap::MirroredRepeat,
    };
    let texels = caches.texture(image, Page::FIRST, mipmap_filter.is_some())?;
    Ok(TextureUnit {
        matrix: texture.composite_transform(),
        wrap_s: wrap(texture.wrap_s()),
        wrap_t: wrap(texture.wrap_t()),
        function: function(scene, texture.blending(), texture.combiner())?,
        color: texture
            .blend_color()
            .with_alpha(texture.blend_alpha())
            .to_vec4(),
        ..filtered(texels, texture.image_filter(), mipmap_filter)
    })
}

fn cube_unit(
    scene: &Scene,
    texture: &TextureCube,
    view: &View,
    caches: &mut Caches,
) -> Result<TextureUnit> {
    let cube = scene.try_get(texture.image())?;
    let is_mipmapped = CubeFace::ALL
        .map(|face| cube.face(face))
        .into_iter()
        .all(Image2D::is_mipmapped);
    let mipmap_filter = mipmap_filter(texture.level_filter()).filter(|_| is_mipmapped);
    let generation = match texture.direction() {
        CubeDirection::TexCoords => None,
        CubeDirection::Normal => Some(CoordinateGeneration::NormalMap),
        CubeDirection::Reflection => Some(CoordinateGeneration::ReflectionMap),
    };
    // The core generates directions in eye space.
    let to_world = generation.map_or(Mat4::IDENTITY, |_| {
        Mat4::from_mat3(Mat3::from_mat4(view.eye_to_world))
    });
    Ok(TextureUnit {
        matrix: texture.composite_transform() * to_world,
        generation,
        function: function(scene, texture.blending(), texture.combiner())?,
        color: texture.blend_color().to_vec4(),
        ..filtered(
            caches.cube(cube, mipmap_filter.is_some())?,
            texture.image_filter(),
            mipmap_filter,
        )
    })
}

fn mipmap_filter(filter: LevelFilter) -> Option<Filter> {
    match filter {
        LevelFilter::BaseLevel => None,
        LevelFilter::Nearest => Some(Filter::Nearest),
        LevelFilter::Linear => Some(Filter::Linear),
    }
}

fn function(
    scene: &Scene,
    blending: TextureFunction,
    combiner: Option<Handle<TextureCombiner>>,
) -> Result<gles::TextureFunction> {
    if let Some(combiner) = combiner {
        let combiner = scene.try_get(combiner)?;
        let (color, mut alpha) = (formula(combiner.color()), formula(combiner.alpha()));
        // The alpha formula is ignored whole, where the core would still take its scale.
        if color.operation == Operation::Dot3Rgba {
            alpha.scale = color.scale;
        }
        return Ok(gles::TextureFunction::Combine { color, alpha });
    }
    Ok(match blending {
        TextureFunction::Add => gles::TextureFunction::Add,
        TextureFunction::Blend => gles::TextureFunction::Blend,
        TextureFunction::Decal => gles::TextureFunction::Decal,
        TextureFunction::Modulate => gles::TextureFunction::Modulate,
        TextureFunction::Replace => gles::TextureFunction::Replace,
    })
}

fn formula(formula: CombineFormula) -> gles::Combiner {
    gles::Combiner {
        operation: match formula.function {
            CombineFunction::Add => Operation::Add,
            CombineFunction::AddSigned => Operation::AddSigned,
            CombineFunction::Dot3Rgb => Operation::Dot3Rgb,
            CombineFunction::Dot3Rgba => Operation::Dot3Rgba,
            CombineFunction::Interpolate => Operation::Interpolate,
            CombineFunction::Modulate => Operation::Modulate,
            CombineFunction::Replace => Operation::Replace,
            CombineFunction::Subtract => Operation::Subtract,
        },
        operands: formula.arguments.map(operand),
        scale: match formula.scale {
            CombineScale::One => Scale::One,
            CombineScale::Two => Scale::Two,
            CombineScale::Four => Scale::Four,
        },
    }
}

fn operand(argument: CombineArgument) -> (Source, Operand) {
    let source = match argument.source {
        CombineSource::Constant => Source::Constant,
        CombineSource::Primary => Source::Primary,
        CombineSource::Previous => Source::Previous,
        CombineSource::Texture => Source::Texture,
    };
    let operand = match (argument.takes_alpha, argument.is_inverted) {
        (false, false) => Operand::Color,
        (false, true) => Operand::OneMinusColor,
        (true, false) => Operand::Alpha,
        (true, true) => Operand::OneMinusAlpha,
    };
    (source, operand)
}
