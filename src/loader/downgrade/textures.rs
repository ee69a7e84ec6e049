//! Textures and images.

use std::collections::HashMap;

use glam::{Mat4, Quat, Vec2, Vec3};

use super::{Downgrade, Result};
use crate::scene::{
    CombineFormula, CombineFunction, Handle, Image2D, ImageFilter, LevelFilter, MAX_TEXTURE_SIZE,
    Object3D, Property, Texture2D, TextureFunction, Wrap, resample_to, texture_size,
};

/// The image that stands for another, by the axes along which that is joined to its reflection.
pub(super) type Made = HashMap<(Handle<Image2D>, [bool; 2]), Handle<Image2D>>;

impl Downgrade<'_> {
    pub(super) fn textures(&mut self, objects: &[Handle<Object3D>]) -> Result<()> {
        let images = Vec::from_iter(
            objects
                .iter()
                .filter_map(|object| object.downcast::<Image2D>()),
        );
        for &image in &images {
            if self.scene[image].format().unpacked() != self.scene[image].format() {
                self.scene[image] = self.scene[image].unpacked();
            }
        }
        objects
            .iter()
            .filter_map(|object| object.downcast())
            .try_for_each(|texture| self.texture(texture))?;
        for image in images {
            if self.scene[image].supplied_levels().next().is_some() {
                self.lose(image, true, "supplied mipmaps", "they are generated");
                self.scene[image].forget_levels();
            }
        }
        Ok(())
    }

    fn texture(&mut self, handle: Handle<Texture2D>) -> Result<()> {
        let mut texture = self.scene[handle].clone();
        let level = if self.scene[texture.image()].is_mipmapped() {
            texture.level_filter()
        } else {
            LevelFilter::BaseLevel
        };
        let within = match texture.image_filter() {
            ImageFilter::Anisotropic => ImageFilter::Linear,
            other => other,
        };
        self.lose(
            handle,
            within != texture.image_filter(),
            "anisotropic filter",
            "the linear one is used",
        );
        texture.set_filtering(level, within);

        if let Some(combiner) = texture.combiner() {
            let formulas = [self.scene[combiner].color(), self.scene[combiner].alpha()];
            let function = match formulas[0].function {
                CombineFunction::Add | CombineFunction::AddSigned => TextureFunction::Add,
                CombineFunction::Replace => TextureFunction::Replace,
                _ => TextureFunction::Modulate,
            };
            self.lose(
                handle,
                formulas != [CombineFormula::new(CombineFunction::Modulate); 2],
                "texture combiners",
                &format!("{function:?} is used"),
            );
            texture = texture.with_blending(function).with_combiner(None);
        }

        // A texture that is joined to its reflection needs its coordinates halved, last of all.
        let wraps = [texture.wrap_s(), texture.wrap_t()];
        let moves = texture
            .track_links()
            .iter()
            .any(|link| link.property != Property::Color);
        self.lose(
            handle,
            moves && wraps.contains(&Wrap::Mirror),
            "mirrored repeat for a moving texture",
            "it repeats plainly",
        );
        let doubled = wraps.map(|wrap| wrap == Wrap::Mirror && !moves);
        if doubled.contains(&true) {
            let halving = Vec2::select(doubled.into(), Vec2::splat(0.5), Vec2::ONE).extend(1.0);
            let matrix = Mat4::from_scale(halving) * texture.composite_transform();
            texture = texture
                .with_translation(Vec3::ZERO)
                .with_rotation(Quat::IDENTITY)
                .with_scale(Vec3::ONE);
            texture.set_transform(matrix)?;
        }
        let [s, t] = wraps.map(|wrap| {
            if wrap == Wrap::Mirror {
                Wrap::Repeat
            } else {
                wrap
            }
        });
        let image = self.fitted(texture.image(), doubled)?;
        self.scene[handle] = texture.with_wrapping(s, t);
        Ok(self.scene.set_texture_image(handle, image)?)
    }

    /// The image with sides that are powers of two, and joined to its reflection where `doubled`.
    fn fitted(&mut self, handle: Handle<Image2D>, doubled: [bool; 2]) -> Result<Handle<Image2D>> {
        if let Some(&known) = self.textures.get(&(handle, doubled)) {
            return Ok(known);
        }
        let (given, [across, down]) = (&self.scene[handle], doubled.map(u32::from));
        let (before, (width, height)) = ((given.width(), given.height()), texture_size(given));
        let most = 1 << self.max_texture_size.min(MAX_TEXTURE_SIZE).ilog2();
        let size @ (width, height) = (
            width.min(most >> across).max(1),
            height.min(most >> down).max(1),
        );
        if size == before && !doubled.contains(&true) {
            return Ok(handle);
        }
        self.budget.spend_image(width << across, height << down)?;
        let even = resample_to(given, size)?;
        let reflected = |x: u32, y: u32| {
            even.pixel(x.min(2 * width - 1 - x), y.min(2 * height - 1 - y))
                .unwrap_or_default()
        };
        let fitted = Image2D::from_fn(even.format(), width << across, height << down, reflected)?
            .with_user_id(given.user_id());
        if size != before {
            self.warn(
                handle,
                format_args!("resized from {}x{} to {width}x{height}", before.0, before.1),
            );
        }
        let fitted = self.scene.add(fitted);
        self.textures.insert((handle, doubled), fitted);
        Ok(fitted)
    }
}
