//! Small tools for making shapes, images and loops in code, so that the game needs no files.

use std::f32::consts::TAU;

use m3g::glam::{Mat4, Quat, Vec2, Vec3};
use m3g::*;

/// A number from 0 to 1 that looks random, and is the same for the same seed.
pub fn random(seed: usize) -> f32 {
    let stir = |bits: u32| (bits ^ (bits >> 15)).wrapping_mul(0x9e37_79b1);
    (stir(stir(stir(seed as u32 + 1))) >> 8) as f32 / (1 << 24) as f32
}

/// Point `index` of `count` that fill a disc of radius 1 evenly, as a sunflower's seeds do.
pub fn sunflower(index: usize, count: usize) -> Vec2 {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    Vec2::from_angle(index as f32 * GOLDEN_ANGLE) * ((index as f32 + 0.5) / count as f32).sqrt()
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// `shape` stretched, moved and painted.
pub fn part(
    shape: MeshData,
    scale: impl Into<Vec3>,
    place: impl Into<Vec3>,
    color: Color,
) -> MeshData {
    let transform =
        Mat4::from_scale_rotation_translation(scale.into(), Quat::IDENTITY, place.into());
    shape.transformed(transform).with_color(color)
}

pub fn join(parts: impl IntoIterator<Item = MeshData>) -> MeshData {
    let mut whole = MeshData::default();
    for part in parts {
        whole.append(&part);
    }
    whole
}

/// A square image, painted by position: from (-1, -1) at the bottom left to (1, 1).
pub fn image(
    scene: &mut Scene,
    side: u32,
    paint: impl Fn(Vec2) -> Color,
) -> Result<Handle<Image2D>> {
    let along = |pixel: u32| (2 * pixel + 1) as f32 / side as f32 - 1.0;
    let pixel = |x, y| paint(Vec2::new(along(x), -along(y)));
    Ok(scene.add(Image2D::from_fn(ImageFormat::Rgba, side, side, pixel)?))
}

pub fn faded(color: Color, alpha: f32) -> Color {
    color.with_alpha((alpha * 255.0) as u8)
}

/// An appearance that blends with what lies behind it, and so must not hide what comes later.
pub fn translucent(scene: &mut Scene, blending: Blending, layer: i32) -> Result<Appearance> {
    let mode = CompositingMode::new()
        .with_blending(blending)
        .with_depth_write_enabled(false);
    Appearance::new()
        .with_compositing_mode(scene.add(mode))
        .with_layer(layer)
}

/// A loop of `duration` ms through `value(angle)`, where the angle goes once round.
pub fn cycle<const N: usize, V: Into<[f32; N]>>(
    interpolation: Interpolation,
    duration: i32,
    value: impl Fn(f32) -> V,
) -> Result<KeyframeSequence> {
    const KEYS: i32 = 16;
    let keys = (0..KEYS).map(|key| (duration * key / KEYS, value(TAU * key as f32 / KEYS as f32)));
    let keys = KeyframeSequence::from_keys(interpolation, keys)?;
    Ok(keys
        .with_duration(duration)?
        .with_repeat_mode(RepeatMode::Loop))
}
