//! Everything beyond the planet: dusk, stars, clouds and a ringed neighbour.

use m3g::glam::{Quat, Vec3};
use m3g::{
    Appearance, Background, Color, Group, Interpolation, Material, Property, Result, Sprite3D,
};

use super::noise::Random;
use super::shape::Shape;
use super::studio::{Studio, cos, sin};
use super::{LOOP_MS, images};

pub fn add(studio: &mut Studio<'_>) -> Result<()> {
    let dusk = studio.scene.add(images::dusk()?);
    let background = Background::new()
        .with_color(Color::BLACK)
        .with_image(studio.scene, dusk)?;
    let background = studio.scene.add(background);
    studio.scene[studio.world].set_background(background);
    add_stars(studio)?;
    add_ringed_planet(studio)?;
    add_clouds(studio)
}

/// The point at a bearing (in turns, from straight behind the planet), a distance and a height.
fn beyond(bearing: f32, distance: f32, height: f32) -> Vec3 {
    Vec3::new(distance * sin(bearing), height, -distance * cos(bearing))
}

fn add_stars(studio: &mut Studio<'_>) -> Result<()> {
    let image = studio.scene.add(images::star()?);
    let stars = studio.group(studio.world, "Stars", Group::new())?;
    let mut random = Random::new(1);
    // Stars twinkle in a few choirs, which takes far fewer tracks than one each.
    for choir in 0..4 {
        let group = studio.scene.spawn(stars, Group::new())?;
        let brightness = |turn| [0.7 + 0.3 * sin(turn + choir as f32 / 4.0)];
        studio.cycle(
            group,
            Property::Alpha,
            Interpolation::Linear,
            LOOP_MS / (3 + choir),
            8,
            brightness,
        )?;
        for _ in 0..55 {
            let (altitude, magnitude) = (random.between(0.0, 1.0).sqrt(), random.between(0.0, 1.0));
            let mut star = Sprite3D::scaled(studio.scene, image, studio.additive)?;
            star.set_translation(beyond(
                random.between(-0.36, 0.2),
                14.0,
                -5.0 + 13.5 * altitude,
            ));
            star.set_scale(Vec3::splat(0.11 + 0.3 * libm::powf(magnitude, 6.0)));
            star.set_alpha_factor(altitude)?;
            studio.scene.spawn(group, star)?;
        }
    }
    Ok(())
}

fn add_ringed_planet(studio: &mut Studio<'_>) -> Result<()> {
    let tilt =
        Quat::from_rotation_y(0.6) * Quat::from_rotation_z(0.38) * Quat::from_rotation_x(0.36);
    let system = Group::new()
        .with_translation(beyond(-0.168, 12.0, 3.9))
        .with_rotation(tilt);
    let system = studio.group(studio.world, "Ringed planet", system)?;

    let bands = studio.texture(images::cloud_bands()?)?;
    let gas = Material::new()
        .with_diffuse(Color::rgb(235, 225, 215))
        .with_ambient(Color::rgb(190, 150, 190));
    let gas = studio.scene.add(gas.with_emissive(Color::rgb(40, 25, 50)));
    let gas = studio
        .scene
        .add(Appearance::new().with_material(gas).with_texture(bands));
    let globe = studio.show(system, &Shape::ball(30, 1.15), gas)?;
    studio.spin(globe, Vec3::Y, LOOP_MS)?;

    let dust = Appearance::new().with_texture(studio.texture(images::rings()?)?);
    let dust = studio.scene.add(
        dust.with_compositing_mode(studio.translucent)
            .with_polygon_mode(studio.two_sided)
            .with_layer(2)?,
    );
    studio
        .show(system, &Shape::lathe(48, &[(1.45, 0.0), (2.4, 0.0)]), dust)
        .map(drop)
}

fn add_clouds(studio: &mut Studio<'_>) -> Result<()> {
    let puffs = [
        (0.0, 0.0, 0.55),
        (0.6, 0.1, 0.42),
        (-0.58, -0.05, 0.38),
        (1.05, -0.05, 0.26),
        (-0.98, 0.05, 0.22),
        (0.2, 0.4, 0.33),
    ];
    let puffs = puffs.map(|(x, z, size)| {
        Shape::geodesic(2)
            .scaled(Vec3::splat(size))
            .at(x, size * 0.35, z)
    });
    let cloud = Shape::join(puffs)
        .with_each(|vertex| vertex.position.y = vertex.position.y.max(vertex.position.y * 0.3));
    let vapour = Material::new()
        .with_diffuse(Color::rgb(170, 130, 130))
        .with_emissive(Color::rgb(165, 105, 135));
    let vapour = studio.scene.add(vapour);
    let vapour = studio.matte_with(|matte| matte.with_material(vapour));
    let cloud = studio.mesh(&cloud.faceted(), vapour)?;

    let clouds = studio.group(studio.world, "Clouds", Group::new())?;
    let places = [
        (0.13, 5.2, 2.3, 0.95),
        (0.2, 4.3, 0.9, 0.7),
        (-0.25, 4.9, 1.0, 0.85),
        (-0.26, 8.5, -0.6, 1.3),
        (0.06, 9.0, -0.9, 1.4),
    ];
    for (n, (bearing, distance, height, size)) in places.into_iter().enumerate() {
        let pose = cloud
            .clone()
            .with_scale(Vec3::splat(size))
            .with_rotation(Quat::from_rotation_y(0.5 + 3.0 * n as f32));
        let cloud = studio.scene.spawn(clouds, pose)?;
        let drift = |turn: f32| {
            Vec3::new(
                0.25 * sin(turn + 0.3 * n as f32),
                0.08 * sin(2.0 * turn + 0.4 * n as f32),
                0.0,
            )
        };
        let place = |turn| (beyond(bearing, distance, height) + drift(turn)).to_array();
        studio.cycle(
            cloud,
            Property::Translation,
            Interpolation::Spline,
            LOOP_MS,
            12,
            place,
        )?;
    }
    Ok(())
}
