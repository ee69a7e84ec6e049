//! Showing the images of a file that has no model.

use std::collections::BTreeSet;

use glam::Vec2;

use super::StageWarning;
use crate::scene::error::ensure;
use crate::{
    Appearance, Blending, CompositingMode, Handle, Image2D, Object3D, Result, Scene, Sprite3D,
    World,
};

/// The distance between the centres of neighbours, each of which fits a unit square.
const PITCH: f32 = 1.08;

/// A new world with each image that `roots` lead to on a sprite of its own.
pub(super) fn hang(
    scene: &mut Scene,
    roots: &[Handle<Object3D>],
    aspect_ratio: f32,
    warnings: &mut Vec<StageWarning>,
) -> Result<Handle<World>> {
    let images: BTreeSet<Handle<Image2D>> = scene
        .reachable_from(roots.iter().copied())
        .filter_map(Handle::downcast)
        .collect();
    ensure!(
        !images.is_empty(),
        InvalidArgument,
        "there is nothing to show: no mesh, no sprite and no image"
    );
    warnings.push(StageWarning::ImagesOnly(images.len()));

    let world = scene.add(World::new());
    let blended = scene.add(CompositingMode::new().with_blending(Blending::Alpha));
    let appearance = scene.add(Appearance::new().with_compositing_mode(blended));
    for (&image, cell) in images.iter().zip(grid(images.len(), aspect_ratio)) {
        let sprite = Sprite3D::scaled(scene, image, appearance)?;
        let size = Vec2::new(sprite.crop().width as f32, sprite.crop().height as f32);
        let scale = (size / size.max_element()).extend(1.0);
        scene.spawn(
            world,
            sprite
                .with_translation((cell * PITCH).extend(0.0))
                .with_scale(scale),
        )?;
    }
    Ok(world)
}

/// The cells of a grid that suits a picture's shape, in reading order, with +Y up.
pub(super) fn grid(count: usize, aspect_ratio: f32) -> impl Iterator<Item = Vec2> {
    let rows = ((count as f32 / aspect_ratio).sqrt().round() as usize).clamp(1, count.max(1));
    let columns = count.div_ceil(rows);
    (0..count).map(move |n| Vec2::new((n % columns) as f32, -((n / columns) as f32)))
}
