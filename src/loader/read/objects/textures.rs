//! Textures and their combiners.

use super::images::{required_image, substitute};
use super::{Made, Reader, Result};
use crate::loader::read::table::Substitute;
use crate::scene::{
    CombineArgument, CombineFormula, CombineFunction, ImageFilter, LevelFilter, Texture2D,
    TextureCombiner, TextureCube, TextureFunction, Wrap, texture_size,
};

pub(super) fn flat(r: &mut Reader<'_>) -> Made {
    let image = required_image(r)?;
    let (width, height) = texture_size(&r.scene[image]);
    let allowed = if r.is_v2() {
        Ok(())
    } else {
        r.scene[image].check_v1_texture()
    };
    let texture = allowed.and_then(|()| Texture2D::new(r.scene, image));
    let mut texture =
        match r.repair_or_fail(texture, format_args!("it is resampled to {width}x{height}"))? {
            Some(texture) => texture,
            None => {
                let image = substitute(r, Substitute::ForTexture(image))?;
                r.check(Texture2D::new(r.scene, image))?
            }
        };
    if r.is_v2() {
        texture.set_filtering(
            r.code_or("level filter", LevelFilter::BaseLevel)?,
            r.code_or("image filter", ImageFilter::Nearest)?,
        );
        let color = r.rgba("blend colour")?;
        texture.set_blend_color(color);
        texture.set_blend_alpha(color.a);
    } else {
        texture.set_blend_color(r.rgb("blend colour")?);
    }
    texture.set_blending(r.code_or("function", TextureFunction::Modulate)?);
    texture.set_wrapping(
        r.code_or("S wrapping", Wrap::Repeat)?,
        r.code_or("T wrapping", Wrap::Repeat)?,
    );
    if r.is_v2() {
        texture.set_combiner(r.optional("combiner")?);
    } else {
        texture.set_filtering(
            r.code_or("level filter", LevelFilter::BaseLevel)?,
            r.code_or("image filter", ImageFilter::Nearest)?,
        );
    }
    Ok(r.add(texture))
}

pub(super) fn cube(r: &mut Reader<'_>) -> Made {
    let texture = TextureCube::new(r.required("image")?).with_filtering(
        r.code_or("level filter", LevelFilter::BaseLevel)?,
        r.code_or("image filter", ImageFilter::Nearest)?,
    );
    Ok(r.add(texture))
}

/// How many arguments a record lists for a function. The sources disagree on it.
#[derive(Clone, Copy)]
enum Arguments {
    AsNeeded,
    /// A third for all that have two, and none for the one that has three.
    Inverted,
}

impl Arguments {
    fn count(self, function: CombineFunction) -> usize {
        match (function, self) {
            (CombineFunction::Replace, _) => 1,
            (CombineFunction::Interpolate, Self::AsNeeded) => 3,
            (CombineFunction::Interpolate, Self::Inverted) | (_, Self::AsNeeded) => 2,
            (_, Self::Inverted) => 3,
        }
    }

    /// Whether two formulas, read so, use up `bytes`.
    fn fits(self, bytes: &[u8]) -> bool {
        let end = |start: usize| {
            Some(
                start
                    + 2
                    + 2 * self.count(CombineFunction::from_code((*bytes.get(start)?).into())?),
            )
        };
        end(0).and_then(end) == Some(bytes.len())
    }
}

pub(super) fn combiner(r: &mut Reader<'_>) -> Made {
    let readings = [Arguments::AsNeeded, Arguments::Inverted];
    let arguments = readings
        .into_iter()
        .find(|reading| reading.fits(r.rest()))
        .unwrap_or(Arguments::AsNeeded);
    let mut combiner = TextureCombiner::new().with_color(formula(r, arguments)?);
    let alpha = formula(r, arguments)?;
    r.repair_or_fail(combiner.set_alpha(alpha), "alphas are multiplied")?;
    Ok(r.add(combiner))
}

fn formula(r: &mut Reader<'_>, arguments: Arguments) -> Result<CombineFormula> {
    const INVERT: u16 = 256;
    const ALPHA: u16 = 512;
    let mut formula = CombineFormula::new(r.code("function")?).with_scale(r.code("scale")?);
    for argument in &mut formula.arguments[..arguments.count(formula.function)] {
        let code = r.u16("source")?;
        *argument = CombineArgument {
            source: r.decode((code & !(INVERT | ALPHA)).into())?,
            takes_alpha: code & ALPHA != 0,
            is_inverted: code & INVERT != 0,
        };
    }
    Ok(formula)
}
