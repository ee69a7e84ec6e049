//! The demo scene. The robot walks on the spot, on top of a planet that turns under its feet.
//!
//! Every movement divides [`LOOP_MS`], so the last frame leads back into the first. All
//! trigonometry goes through `libm`, so every platform makes the same file.

mod body;
mod buildings;
mod gait;
mod images;
mod noise;
mod planet;
mod plants;
mod robot;
mod shape;
mod sky;
mod studio;

use std::error::Error;

use m3g::glam::Vec3;
use m3g::{Camera, Color, Interpolation, Light, Property, Result, Saver, Scene};

use studio::{Studio, cos, sin};

/// The time that the planet takes to turn once.
pub const LOOP_MS: i32 = 8400;
/// The distance from the planet's centre to the path.
const RADIUS: f32 = 2.7;

/// The bytes of `demo.m3g`.
pub fn file() -> Result<Vec<u8>, Box<dyn Error>> {
    let mut scene = Scene::new();
    let mut studio = Studio::new(&mut scene)?;
    add_camera(&mut studio)?;
    add_lights(&mut studio)?;
    robot::add(&mut studio)?;
    planet::add(&mut studio)?;
    sky::add(&mut studio)?;
    let (world, names) = (studio.world, studio.name_table());
    // A viewer that does not animate should still see a pose.
    scene.animate(world, 0)?;
    let authoring = format!("m3g demo, from examples/make_demo\n{names}");
    Ok(Saver::new()
        .with_nokia_checks(true)
        .with_authoring(authoring)
        .to_bytes(&scene, &[world])?)
}

fn add_camera(studio: &mut Studio<'_>) -> Result<()> {
    let eye = |turn: f32| {
        let (yaw, distance) = (0.078 + 0.032 * sin(turn), 8.3 + 0.5 * cos(turn));
        Vec3::new(
            distance * sin(yaw),
            4.7 + 0.45 * cos(turn + 0.15),
            distance * cos(yaw),
        )
    };
    let facing = |turn| {
        Camera::new()
            .with_translation(eye(turn))
            .looking_at(Vec3::new(0.0, 2.85, 0.0), Vec3::Y)
            .rotation()
    };

    let camera = studio.scene.spawn(
        studio.world,
        Camera::perspective(36.0, 16.0 / 9.0, 1.0, 60.0)?,
    )?;
    studio.scene[studio.world].set_active_camera(camera);
    studio.cycle(
        camera,
        Property::Translation,
        Interpolation::Spline,
        LOOP_MS,
        24,
        |turn| eye(turn).to_array(),
    )?;
    studio.cycle(
        camera,
        Property::Orientation,
        Interpolation::Squad,
        LOOP_MS,
        24,
        |turn| facing(turn).to_array(),
    )
}

fn add_lights(studio: &mut Studio<'_>) -> Result<()> {
    let from = |source: Vec3, color, intensity| {
        Light::directional()
            .with_color(Color::from_rgb(color))
            .with_intensity(intensity)
            .looking_at(-source, Vec3::Y)
    };
    let twilight = Light::ambient().with_color(Color::from_rgb(0x57529a));
    let sun = from(Vec3::new(1.0, 0.45, -0.1), 0xffa868, 1.15);
    let moon = from(Vec3::new(-0.5, 0.75, 0.8), 0xb8ccff, 0.55);
    for (name, light) in [("Twilight", twilight), ("Sun", sun), ("Moon", moon)] {
        let light = studio.scene.spawn(studio.world, light)?;
        studio.name(light, name);
    }
    Ok(())
}
