//! Textures and sprites, from formulas.

use m3g::glam::{IVec3, Vec2, Vec3, Vec4};
use m3g::{Color, Image2D, ImageFormat, Result};

use super::noise::{hash, ramp, smooth};
use super::shape::rgb;
use super::studio::sin;

/// An image whose colour is a function of each texel's centre, from (0, 0) to (1, 1).
fn paint(
    format: ImageFormat,
    width: u32,
    height: u32,
    color: impl Fn(Vec2) -> Vec4,
) -> Result<Image2D> {
    let size = Vec2::new(width as f32, height as f32);
    Image2D::from_fn(format, width, height, |x, y| {
        Color::from_vec4(color((Vec2::new(x as f32, y as f32) + 0.5) / size))
    })
}

fn gradient(stops: &[u32], at: f32) -> Vec4 {
    let place = at.clamp(0.0, 0.999) * (stops.len() - 1) as f32;
    rgb(stops[place as usize]).lerp(rgb(stops[place as usize + 1]), place.fract())
}

pub fn dusk() -> Result<Image2D> {
    let stops = [
        0x0f1038, 0x191750, 0x2c2068, 0x4b2b7c, 0x7c3a86, 0xb95085, 0xec7a7c, 0xffb183,
    ];
    paint(ImageFormat::Rgb, 1, 512, |at| gradient(&stops, at.y))
}

/// A soft spot of light in one colour.
pub fn glow(side: u32, hex: u32) -> Result<Image2D> {
    paint(ImageFormat::Rgba, side, side, |at| {
        let edge = (1.0 - 2.0 * at.distance(Vec2::splat(0.5))).max(0.0);
        rgb(hex)
            .lerp(Vec4::ONE, ramp(0.8, 1.0, edge))
            .with_w(edge * edge * edge)
    })
}

pub fn star() -> Result<Image2D> {
    paint(ImageFormat::Alpha, 32, 32, |at| {
        let offset = (at * 2.0 - 1.0).abs();
        let rays = ramp(0.16, 0.0, offset.min_element()) * ramp(1.0, 0.0, offset.max_element());
        Vec4::splat(0.7 * rays + ramp(0.42, 0.05, offset.length()))
    })
}

/// Flagstones that tile along x, with nothing between them.
pub fn flagstones() -> Result<Image2D> {
    const ALONG: i32 = 6;
    const ACROSS: i32 = 4;
    paint(ImageFormat::Rgba, 128, 128, |at| {
        let point = at * Vec2::new(ALONG as f32, ACROSS as f32 + 0.6) - Vec2::new(0.0, 0.3);
        let cells = (-1..=ALONG).flat_map(|x| (-1..=ACROSS).map(move |y| (x, y)));
        let mut stones: Vec<_> = cells
            .map(|(x, y)| {
                let chance = |salt| hash(IVec3::new(x.rem_euclid(ALONG), y, salt));
                let centre =
                    Vec2::new(x as f32 + chance(1) * 0.7, y as f32 + chance(2) * 0.6) + 0.2;
                (centre.distance(point), (0..ACROSS).contains(&y), chance(3))
            })
            .collect();
        stones.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ((nearest, is_laid, tint), gap) = (stones[0], stones[1].0 - stones[0].0);
        let stone = rgb(0xf6e2bd).lerp(rgb(0xcbb198), tint) * (0.78 + 0.22 * ramp(0.05, 0.3, gap));
        let cover = ramp(0.04, 0.16, gap) * ramp(0.75, 0.62, nearest);
        stone.with_w(if is_laid { cover } else { 0.0 })
    })
}

/// Red and white bands that wind up a tower.
pub fn spiral() -> Result<Image2D> {
    paint(ImageFormat::Rgb, 64, 64, |at| {
        rgb(0xfff6ea).lerp(rgb(0xe8404a), ramp(-0.15, 0.15, sin(at.x + 2.5 * at.y)))
    })
}

pub fn cloud_bands() -> Result<Image2D> {
    let stops = [
        0xc76f8e, 0xf3a78e, 0xffdcb0, 0xe58a86, 0xffc79e, 0xfff0cf, 0xeb9a8c, 0xc9739a, 0xf7b99a,
        0xb86a96,
    ];
    paint(ImageFormat::Rgb, 32, 64, |at| {
        let swirl = smooth(Vec3::new(
            1.5 * sin(at.x),
            12.0 * at.y,
            1.5 * sin(at.x + 0.25),
        ));
        gradient(&stops, at.y + 0.06 * (swirl - 0.5))
    })
}

/// A planet's rings, from the inner edge down to the outer.
pub fn rings() -> Result<Image2D> {
    paint(ImageFormat::Rgba, 1, 64, |at| {
        let density = 0.35 + 0.65 * smooth(Vec3::splat(at.y * 9.0));
        let gap = ramp(0.02, 0.06, (at.y - 0.62).abs());
        gradient(&[0xd98fa8, 0xffd9b8, 0xe9a6b4], at.y)
            .with_w(density * gap * ramp(0.0, 0.1, at.y.min(1.0 - at.y)))
    })
}
