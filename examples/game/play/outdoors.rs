//! Light, haze, sky and sea: all that the fox cannot touch.

use std::f32::consts::PI;

use m3g::glam::{Vec2, Vec3, Vec3Swizzles};
use m3g::*;

use super::art::{self, faded, ramp, random};
use super::island;

pub const SKY_RADIUS: f32 = 300.0;
pub const SUNLIGHT: Vec3 = Vec3::new(0.6, -1.0, -0.5);
const HAZE: Color = Color::from_rgb(0xd9f0f7);
const ZENITH: Color = Color::from_rgb(0x3f97ea);

/// Returns the appearance of all that stands in this light, which takes its colours from vertices.
pub fn add(scene: &mut Scene, world: Handle<World>) -> Result<Handle<Appearance>> {
    let light = |rgb, way| {
        Light::directional()
            .with_color(Color::from_rgb(rgb))
            .looking_at(way, Vec3::Y)
    };
    scene.spawn(world, light(0x8c8268, SUNLIGHT))?;
    // A faint light from the other side gives shape to what the sun does not reach.
    scene.spawn(world, light(0x383c48, Vec3::new(-1.0, -0.1, 0.3)))?;
    let skylight = Light::ambient().with_color(Color::from_rgb(0x8c92a0));
    scene.spawn(world, skylight)?;

    let haze = scene.add(Fog::linear(25.0, 230.0).with_color(HAZE));
    add_sky(scene, world)?;
    add_clouds(scene, world)?;
    add_sea(scene, world, haze)?;
    let painted = scene.add(Material::new().with_vertex_color_tracking_enabled(true));
    Ok(scene.add(Appearance::new().with_material(painted).with_fog(haze)))
}

fn add_sky(scene: &mut Scene, world: Handle<World>) -> Result<()> {
    let dome = shapes::sphere(SKY_RADIUS, 40);
    let tint = |point: &Vec3| HAZE.lerp(ZENITH, (point.y / SKY_RADIUS * 2.6).clamp(0.0, 1.0));
    let colors: Vec<_> = dome.positions.iter().map(tint).collect();
    let inside = scene.add(PolygonMode::new().with_culling(Culling::Front));
    // Layers are drawn in order. After the land, only the pixels that are still empty cost time.
    let unlit = scene.add(Appearance::new().with_polygon_mode(inside).with_layer(1)?);
    let dome = dome.with_colors(colors).to_mesh(scene, unlit)?;
    scene.spawn(world, dome).map(drop)
}

fn add_clouds(scene: &mut Scene, world: Handle<World>) -> Result<()> {
    let puffs = [
        (-0.6, -0.35, 0.3),
        (-0.2, 0.0, 0.5),
        (0.3, -0.15, 0.42),
        (0.65, -0.4, 0.26),
    ];
    let image = art::image(scene, 256, |point| {
        let inside = |(x, y, radius): (f32, f32, f32)| radius - (point - Vec2::new(x, y)).length();
        let depth = puffs
            .map(inside)
            .into_iter()
            .fold(-1.0, f32::max)
            .min(point.y + 0.5);
        faded(
            Color::from_rgb(0xd3e4f7).lerp(Color::WHITE, ramp(-0.5, 0.0, point.y)),
            0.95 * ramp(0.0, 0.04, depth),
        )
    })?;
    let look = art::translucent(scene, Blending::Alpha, 2)?;
    let look = scene.add(look);
    for n in 0..14 {
        let bearing = Vec2::from_angle((n as f32 + random(n)) * PI / 7.0) * 0.8 * SKY_RADIUS;
        let place = Vec3::new(bearing.x, 16.0 + 30.0 * random(n + 20), bearing.y);
        let size = Vec3::new(50.0, 28.0, 1.0) * (0.6 + 0.6 * random(n + 40));
        let cloud = Sprite3D::scaled(scene, image, look)?;
        scene.spawn(world, cloud.with_translation(place).with_scale(size))?;
    }
    Ok(())
}

fn add_sea(scene: &mut Scene, world: Handle<World>, haze: Handle<Fog>) -> Result<()> {
    // A grid that is fine at the shore, where its colour changes, and coarse far out.
    let mut sea = shapes::height_field(2.0, 2.0, 48, |_, _| 0.0);
    for point in &mut sea.positions {
        *point *= 48.0 + SKY_RADIUS * ramp(0.75, 1.0, point.abs().max_element()).powi(3);
    }
    let tint = |point: &Vec3| {
        let depth = -island::height(point.xz());
        let water =
            Color::from_rgb(0x4fe0d0).lerp(Color::from_rgb(0x1878c8), ramp(0.3, 3.5, depth));
        faded(water, 0.4 + 0.6 * ramp(0.0, 2.5, depth))
    };
    sea.colors = sea.positions.iter().map(tint).collect();
    sea.tex_coords = sea
        .positions
        .iter()
        .map(|point| point.xz() / 14.0)
        .collect();

    // Glints are added to the water's colour. A texture has a transform, and that can be animated.
    let glints = art::image(scene, 128, |point| {
        let Vec2 { x, y } = point * PI;
        let swell =
            (3.0 * x + 1.5 * (2.0 * y).sin()).sin() + (4.0 * y + x + 1.2 * (2.0 * x).sin()).sin();
        Color::BLACK.lerp(Color::rgb(50, 52, 40), ramp(1.1, 1.8, swell))
    })?;
    let glints =
        Texture2D::new(scene, glints)?.with_filtering(LevelFilter::Nearest, ImageFilter::Linear);
    let glints = scene.add(glints.with_blending(TextureFunction::Add));
    let drift = art::cycle(Interpolation::Spline, 9000, |angle| {
        Vec2::from_angle(angle).extend(0.0) * 0.08
    })?;
    let clock = scene.add(AnimationController::new());
    scene.add_animation(glints, Property::Translation, drift, clock)?;

    let water = art::translucent(scene, Blending::Alpha, 2)?
        .with_texture(glints)
        .with_fog(haze);
    let water = scene.add(water);
    let sea = sea.to_mesh(scene, water)?;
    scene.spawn(world, sea).map(drop)
}
