//! A fountain of point sprites, drawn into the colour and depth of an M3G scene.
//!
//! ```text
//! cargo run --example particles
//! ```

use m3g::glam::{Vec2, Vec3};
use m3g::gles::{
    Array, Blend, Compare, DepthTest, Draw, Indices, PixelFormat, PointShape, Primitive, Texture,
    TextureUnit, Vertices,
};
use m3g::*;

const SPARKS: u32 = 1500;
const LIFE_SECONDS: f32 = 1.5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    picture(2.0)?.save_png("particles.png")?;
    println!("wrote particles.png");
    Ok(())
}

/// The fountain, some time after it was lit.
pub fn picture(seconds: f32) -> Result<Frame> {
    let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(480, 270)?);
    let (scene, world) = pillars(frame.aspect_ratio())?;
    let mut target = g3d.bind(&mut frame);
    target.render_world(&scene, world)?;

    // Sparks hide behind the pillars but not behind each other, so they need no sorting.
    let mut state = target.gles_state(&scene)?;
    (state.blend, state.depth_test) = (Blend::ALPHA_ADD, Some(DepthTest::read_only(Compare::Less)));
    // With only the quadratic term, a size is in pixels at a distance of 1.
    (state.points.shape, state.points.attenuation) = (PointShape::Sprite, [0.0, 0.0, 1.0]);
    state.textures[0]
        .insert(TextureUnit::new(glow()?))
        .sprite_coordinates = true;

    let vertices = sparks(seconds)?;
    let indices = Indices::sequential(Primitive::Points, 0..vertices.positions.len() as u32);
    let draw = Draw::new(&vertices, &indices).with_modelview(target.view_matrix()?);
    let state = target.pass().prepare(&state);
    target.pass().draw(state, draw)?;
    target.release();
    Ok(frame)
}

/// One vertex for each spark that has been thrown.
fn sparks(seconds: f32) -> Result<Vertices> {
    let (mut positions, mut colors, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
    for n in 0..SPARKS {
        let since_first_throw = seconds - LIFE_SECONDS * n as f32 / SPARKS as f32;
        if since_first_throw <= 0.0 {
            continue;
        }
        // Multiples of irrational numbers scatter evenly.
        let [turn, spread, lift] =
            [0.819_173, 0.671_044, 0.549_7].map(|step| (n as f32 * step).fract());
        let outward = Vec2::from_angle(turn * std::f32::consts::TAU) * 1.7 * spread.sqrt();
        let (age, velocity) = (
            since_first_throw % LIFE_SECONDS,
            Vec3::new(outward.x, 5.6 + lift, outward.y),
        );
        let left = 1.0 - age / LIFE_SECONDS;
        positions.extend((velocity * age - Vec3::Y * 4.0 * age * age).to_array());
        colors.extend([1.0, 0.25 + 0.6 * left, 0.1 + 0.5 * left * left, left.sqrt()]);
        sizes.push(35.0 + 45.0 * lift);
    }
    let mut vertices = Vertices::new(Array::new(3, &positions)?);
    vertices.colors = Some(Array::new(4, &colors)?);
    vertices.point_sizes = Some(Array::new(1, &sizes)?);
    Ok(vertices)
}

/// Alpha that falls off from the middle.
fn glow() -> Result<Texture> {
    let from_middle = (0..256_u16)
        .map(|n| (Vec2::new(f32::from(n % 16), f32::from(n / 16)) - 7.5).length() / 8.0);
    let texels: Vec<_> = from_middle
        .map(|distance| ((1.0 - distance).max(0.0).powi(2) * 255.0) as u8)
        .collect();
    Ok(Texture::new(16, 16, PixelFormat::Alpha8, &texels)?)
}

/// A ring of pillars around a warm lamp.
fn pillars(aspect_ratio: f32) -> Result<(Scene, Handle<World>)> {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let material = scene.add(Material::matte(Color::rgb(170, 170, 190)));
    let stone = scene.add(Appearance::new().with_material(material));
    let floor = shapes::cylinder(2.6, 0.1, 48).to_mesh(&mut scene, stone)?;
    scene.spawn(world, floor)?;
    let pillar = shapes::cylinder(0.15, 1.6, 16).to_mesh(&mut scene, stone)?;
    for n in 0..7 {
        let place = Vec2::from_angle(n as f32 * 0.9 + 0.35) * 2.1;
        scene.spawn(
            world,
            pillar
                .clone()
                .with_translation(Vec3::new(place.x, 0.8, place.y)),
        )?;
    }
    scene.spawn(
        world,
        Light::omni()
            .with_color(Color::rgb(255, 150, 80))
            .with_translation(Vec3::Y * 0.6),
    )?;
    scene.spawn(world, Light::ambient().with_intensity(0.2))?;
    let camera = Camera::perspective(36.0, aspect_ratio, 0.5, 30.0)?
        .with_translation(Vec3::new(0.0, 2.2, 7.0));
    let camera = scene.spawn(world, camera.looking_at(Vec3::Y * 0.95, Vec3::Y))?;
    scene[world].set_active_camera(camera);
    Ok((scene, world))
}
