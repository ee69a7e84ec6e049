//! A brick wall on three texture units: DOT3 bump mapping, a colour and a light map.
//!
//! ```text
//! cargo run --example bump_mapping
//! ```

use std::error::Error;

use m3g::Frame;
use m3g::glam::camera::rh::proj::opengl::perspective;
use m3g::glam::{Mat4, Vec2, Vec3, Vec4};
use m3g::gles::*;

fn main() -> Result<(), Box<dyn Error>> {
    picture(Vec3::new(-0.7, 0.6, 0.6))?.save_png("bump_mapping.png")?;
    println!("wrote bump_mapping.png");
    Ok(())
}

/// The wall, lit from a direction in its own space: +X to the right, +Y up and +Z out of it.
pub fn picture(to_light: Vec3) -> Result<Frame, Box<dyn Error>> {
    // A normal map and the vertex colour each hold a vector, and DOT3 takes their dot product.
    let mut bumps = TextureUnit::new(texture(128, |at| as_color(normal(at)))?);
    bumps.function = combine(Combiner::new(
        Operation::Dot3Rgb,
        Source::Texture,
        Source::Primary,
    ));

    let mut colors = TextureUnit::new(texture(128, |at| {
        Vec3::new(0.6, 0.58, 0.52).lerp(Vec3::new(0.8, 0.42, 0.3), (height(at) * 3.0).min(1.0))
    })?);
    for unit in [&mut bumps, &mut colors] {
        unit.matrix = Mat4::from_scale(Vec3::new(4.0, 2.5, 1.0));
        unit.mipmap_filter = Some(Filter::Linear);
    }

    // A light map is small and is not repeated. Doubling it lets it brighten as well as darken.
    let pool = |at: Vec2, centre: Vec2| (-14.0 * at.distance_squared(centre)).exp();
    let mut light_map = TextureUnit::new(texture(32, |at| {
        Vec3::new(0.85, 0.75, 0.5) * pool(at, Vec2::new(0.25, 0.6))
            + Vec3::new(0.35, 0.65, 0.9) * pool(at, Vec2::new(0.72, 0.4))
            + 0.08
    })?);
    let mut doubled = Combiner::new(Operation::Modulate, Source::Texture, Source::Previous);
    doubled.scale = Scale::Two;
    light_map.function = combine(doubled);
    (light_map.wrap_s, light_map.wrap_t) = (Wrap::ClampToEdge, Wrap::ClampToEdge);

    let mut frame = Frame::new(480, 270)?;
    let mut state = State::default();
    state.projection = perspective(0.7, frame.aspect_ratio(), 0.5, 20.0);
    state.textures = [Some(bumps), Some(colors), Some(light_map), None];

    let mut wall = Vertices::new(Array::new(
        2,
        &[-2.0, -1.2, 2.0, -1.2, -2.0, 1.2, 2.0, 1.2],
    )?);
    wall.tex_coords
        .fill(Some(Array::new::<i8>(2, &[0, 0, 1, 0, 0, 1, 1, 1])?));
    let indices = Indices::sequential(Primitive::TriangleStrip, 0..4);
    let draw = Draw::new(&wall, &indices)
        .with_modelview(
            Mat4::from_translation(Vec3::new(0.3, 0.0, -2.6)) * Mat4::from_rotation_y(0.35),
        )
        .with_color(as_color(to_light.normalize()).extend(1.0));

    let (mut context, (width, height)) = (Context::new(), (frame.width(), frame.height()));
    let pixels = PixelsMut::rgba8(frame.pixels_mut(), width, height, width as usize * 4)?;
    let mut pass = context.begin_pixels(pixels, Config::default());
    pass.clear(Clear::all(Vec4::W));
    let state = pass.prepare(&state);
    pass.draw(state, draw)?;
    drop(pass);
    Ok(frame)
}

/// A formula for colour, with alpha left as it is.
fn combine(color: Combiner) -> TextureFunction {
    let alpha = Combiner::new(Operation::Replace, Source::Previous, Source::Previous);
    TextureFunction::Combine { color, alpha }
}

fn as_color(vector: Vec3) -> Vec3 {
    vector * 0.5 + 0.5
}

/// A square texture with mipmaps, from the colour at each coordinate.
fn texture(side: u32, color: impl Fn(Vec2) -> Vec3) -> Result<Texture, Box<dyn Error>> {
    let centres = (0..side * side)
        .map(|n| (Vec2::new((n % side) as f32, (n / side) as f32) + 0.5) / side as f32);
    let texels: Vec<_> = centres
        .flat_map(|at| {
            color(at)
                .to_array()
                .map(|channel| (channel * 255.0).round() as u8)
        })
        .collect();
    let mut texture = Texture::new(side, side, PixelFormat::Rgb8, &texels)?;
    texture.generate_mipmaps();
    Ok(texture)
}

/// Four courses of bricks with rounded edges: 0 in the mortar and 1 on a brick's face.
fn height(at: Vec2) -> f32 {
    let course = (at.y * 4.0).floor();
    let within = Vec2::new(at.x * 2.0 + course * 0.5, at.y * 4.0).fract_gl();
    let from_edge = (within.min(1.0 - within) * Vec2::new(2.0, 1.0)).min_element();
    (((from_edge - 0.04) / 0.22).clamp(0.0, 1.0) * std::f32::consts::FRAC_PI_2).sin()
}

fn normal(at: Vec2) -> Vec3 {
    let fall = |step: Vec2| height(at - step / 128.0) - height(at + step / 128.0);
    Vec3::new(fall(Vec2::X), fall(Vec2::Y), 0.4).normalize()
}
