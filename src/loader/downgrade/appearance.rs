//! Appearances, their compositing modes and fog, and backgrounds.

use std::f32::consts::LN_2;

use super::needs::{is_sorted, splits_color};
use super::{Downgrade, Result};
use crate::scene::{
    Appearance, Background, BlenderFactor, BlenderFormula, BlenderFunction, Blending, ChannelMask,
    CompositingMode, Fog, FogMode, Handle, Object3D, TEXTURE_UNITS, TestFunction,
};

const BLENDINGS: [Blending; 5] = [
    Blending::Replace,
    Blending::Alpha,
    Blending::AlphaAdd,
    Blending::Modulate,
    Blending::ModulateX2,
];

impl Downgrade<'_> {
    pub(super) fn appearance_part(&mut self, object: Handle<Object3D>) -> Result<()> {
        object.downcast().map_or(Ok(()), |it| self.appearance(it))?;
        object
            .downcast()
            .map_or(Ok(()), |it| self.compositing_mode(it))?;
        object.downcast().map_or(Ok(()), |it| self.fog(it))?;
        object.downcast().map_or(Ok(()), |it| self.background(it))
    }

    fn appearance(&mut self, handle: Handle<Appearance>) -> Result<()> {
        self.lose(
            handle,
            is_sorted(self.scene, &self.scene[handle]),
            "depth sorting",
            "blended meshes keep their order",
        );
        for unit in 0..TEXTURE_UNITS {
            if self.scene[handle].cube_textures()[unit].is_some() {
                self.lose(
                    handle,
                    true,
                    "cube maps",
                    "the texture unit is switched off",
                );
                self.scene[handle].set_cube_texture(unit, None)?;
            }
        }
        self.scene[handle].set_depth_sort_enabled(false);
        self.scene[handle].set_point_sprite_mode(None);
        Ok(())
    }

    fn compositing_mode(&mut self, handle: Handle<CompositingMode>) -> Result<()> {
        let mut mode = self.scene[handle].clone();
        let formulas = mode
            .blender()
            .map_or([mode.blending().formula(); 2], |blender| {
                [self.scene[blender].color(), self.scene[blender].alpha()]
            });
        let blending = nearest_blending(formulas[0]);
        self.lose(
            handle,
            formulas != [blending.formula(); 2],
            "such blending",
            &format!("{blending:?} is used"),
        );
        self.lose(
            handle,
            mode.stencil().is_some(),
            "stencil test",
            "it is left out",
        );

        match mode.depth_test() {
            TestFunction::Always => mode.set_depth_test_enabled(false),
            test => self.lose(
                handle,
                test != TestFunction::LessOrEqual && mode.is_depth_test_enabled(),
                "such depth test",
                "the usual one is used",
            ),
        }
        // Alpha is compared in eight bits.
        let next = ((mode.alpha_threshold() * 255.0).round() + 1.0) / 255.0;
        match mode.alpha_test() {
            TestFunction::GreaterOrEqual => {}
            TestFunction::Greater if next <= 1.0 => mode.set_alpha_threshold(next)?,
            test => {
                self.lose(
                    handle,
                    test != TestFunction::Always,
                    "such alpha test",
                    "it is left out",
                );
                mode.set_alpha_threshold(0.0)?;
            }
        }
        let mask = mode.color_write_mask();
        self.lose(
            handle,
            splits_color(mask),
            "mask for single colours",
            "all three are written",
        );
        self.scene[handle] = mode
            .with_blending(blending)
            .with_blender(None)
            .with_stencil(None)
            .with_depth_test(TestFunction::LessOrEqual)
            .with_alpha_test(TestFunction::GreaterOrEqual)
            .with_color_write_enabled(mask.has_color());
        Ok(())
    }

    fn fog(&mut self, handle: Handle<Fog>) -> Result<()> {
        if self.scene[handle].mode() == FogMode::ExponentialSquared {
            self.lose(
                handle,
                true,
                "squared fog",
                "exponential fog hides half at the same distance",
            );
            let fog = &mut self.scene[handle];
            fog.set_mode(FogMode::Exponential);
            fog.set_density(fog.density() * LN_2.sqrt())?;
        }
        Ok(())
    }

    fn background(&mut self, handle: Handle<Background>) -> Result<()> {
        let (mask, depth) = (
            self.scene[handle].color_clear_mask(),
            self.scene[handle].depth(),
        );
        let clears = mask.has_color();
        self.lose(
            handle,
            mask != ChannelMask::new(clears, clears),
            "mask for clearing",
            "all channels are cleared, or none",
        );
        self.lose(
            handle,
            depth != 1.0,
            "depth to clear to",
            "the farthest is used",
        );
        self.scene[handle].set_color_clear_enabled(clears);
        Ok(self.scene[handle].set_depth(1.0)?)
    }
}

/// The mode with this formula, or else one that brightens, darkens or mixes as it does.
fn nearest_blending(formula: BlenderFormula) -> Blending {
    let same = BLENDINGS
        .into_iter()
        .find(|blending| blending.formula() == formula);
    same.unwrap_or(
        match (formula.function, formula.source, formula.destination) {
            (BlenderFunction::Add, _, BlenderFactor::One | BlenderFactor::OneMinusSourceColor) => {
                Blending::AlphaAdd
            }
            (BlenderFunction::Add, BlenderFactor::Zero, BlenderFactor::SourceColor) => {
                Blending::Modulate
            }
            _ => Blending::Alpha,
        },
    )
}
