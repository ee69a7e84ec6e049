//! The planet: its ground, the path round its equator, and what stands where.

use std::f32::consts::TAU;

use m3g::glam::{Quat, Vec3, Vec4};
use m3g::{Group, Handle, Interpolation, Property, Result};

use super::noise::{Random, hash, ramp, smooth};
use super::shape::{Shape, rgb};
use super::studio::{Studio, cos, sin};
use super::{LOOP_MS, RADIUS, buildings, images, plants};

const SEA_LEVEL: f32 = RADIUS - 0.14;

/// A place on the planet: turns along the path from where the robot starts, and turns from the path
/// toward the camera.
#[derive(Clone, Copy)]
struct Site(f32, f32);

type Builder = fn(&mut Studio<'_>, Handle<Group>) -> Result<()>;

const LANDMARKS: [(Site, &str, Builder); 7] = [
    (Site(0.235, -0.05), "Lighthouse", buildings::lighthouse),
    (Site(0.56, -0.055), "Windmill", buildings::windmill),
    (Site(0.03, -0.06), "Cottage", buildings::cottage),
    (Site(0.8, -0.06), "Cottage", buildings::cottage),
    (Site(0.4, -0.034), "Street lamp", buildings::street_lamp),
    (Site(0.69, -0.034), "Street lamp", buildings::street_lamp),
    (Site(0.92, -0.034), "Street lamp", buildings::street_lamp),
];

impl Site {
    fn rotation(self) -> Quat {
        Quat::from_rotation_z(-self.0 * TAU) * Quat::from_rotation_x(self.1 * TAU)
    }

    fn up(self) -> Vec3 {
        self.rotation() * Vec3::Y
    }

    /// A node that stands upright here, sunk a little so that no corner floats.
    fn anchor(self) -> Group {
        Group::new()
            .with_translation(self.up() * (ground(self.up()) - 0.04))
            .with_rotation(self.rotation())
    }
}

/// The distance of the ground from the centre: level along the path, hilly beyond, with two lakes.
fn ground(up: Vec3) -> f32 {
    let hills = 0.3 * (smooth(up * 2.6 + 7.0) - 0.4) + 0.08 * (smooth(up * 7.0) - 0.5);
    let lakes = [
        (Site(0.2, 0.135), 0.5),
        (Site(0.7, 0.125), 0.42),
        (Site(0.4, -0.17), 0.5),
    ];
    let lake: f32 = lakes
        .iter()
        .map(|(site, size)| ramp(*size, size * 0.4, up.distance(site.up())))
        .sum();
    RADIUS - 0.012 + ramp(0.17, 0.5, up.z.abs()) * (hills.max(-0.04) * (1.0 - lake) - 0.36 * lake)
}

pub fn add(studio: &mut Studio<'_>) -> Result<()> {
    let planet = studio.group(studio.world, "Planet", Group::new())?;
    studio.spin(planet, Vec3::Z, LOOP_MS)?;
    for (site, name, build) in LANDMARKS {
        let anchor = studio.group(planet, name, site.anchor())?;
        build(studio, anchor)?;
    }
    let plants = studio.group(planet, "Plants", Group::new())?;
    let shaded = add_plants(studio, plants)?;
    add_ground(studio, planet, &shaded)?;
    add_path(studio, planet)?;
    let swarm = studio.group(planet, "Fireflies", Group::new())?;
    add_fireflies(studio, swarm)
}

/// Scatters plants, and returns where each building and tree stands and how far its shade reaches.
fn add_plants(studio: &mut Studio<'_>, planet: Handle<Group>) -> Result<Vec<(Vec3, f32)>> {
    let mut taken: Vec<_> = LANDMARKS
        .iter()
        .map(|(site, ..)| (site.up(), 0.2))
        .collect();
    let mut random = Random::new(5);
    // Only low things grow between the path and the camera.
    let species = [
        (plants::pine(), 26, -0.2..-0.045, 0.8..1.35, 0.1),
        (plants::blossom_tree(), 9, -0.13..-0.045, 0.8..1.15, 0.13),
        (plants::pine(), 17, 0.085..0.25, 0.45..0.7, 0.075),
        (plants::blossom_tree(), 7, 0.09..0.22, 0.45..0.62, 0.085),
        (plants::boulder(), 14, 0.04..0.2, 0.6..1.4, 0.045),
        (plants::toadstools(), 12, 0.036..0.09, 0.8..1.2, 0.04),
        (plants::flowers(), 50, 0.033..0.16, 0.8..1.3, 0.025),
    ];
    for (shape, count, band, sizes, room) in species {
        let mesh = studio.mesh(&shape, studio.matte)?;
        let mut planted = 0;
        while planted < count {
            let site = Site(
                random.between(0.0, 1.0),
                random.between(band.start, band.end),
            );
            let is_crowded = taken
                .iter()
                .any(|(other, reach)| other.distance(site.up()) < room + reach);
            if is_crowded || ground(site.up()) < SEA_LEVEL + 0.05 {
                continue;
            }
            let rotation = site.rotation() * Quat::from_rotation_y(random.between(0.0, TAU));
            let plant = mesh
                .clone()
                .with_translation(site.anchor().translation())
                .with_rotation(rotation);
            studio.scene.spawn(
                planet,
                plant.with_scale(Vec3::splat(random.between(sizes.start, sizes.end))),
            )?;
            taken.push((site.up(), room));
            planted += 1;
        }
    }
    taken.retain(|&(_, reach)| reach > 0.05);
    Ok(taken)
}

fn add_ground(
    studio: &mut Studio<'_>,
    planet: Handle<Group>,
    shaded: &[(Vec3, f32)],
) -> Result<()> {
    let land = Shape::geodesic(11)
        .with_each(|vertex| vertex.position *= ground(vertex.position))
        .faceted();
    let land = land.painted_by(|centre| {
        let up = centre.normalize();
        let grass = rgb(0x3fae78).lerp(rgb(0xa4d65e), smooth(up * 3.5 + 3.0));
        let soil = grass.lerp(
            rgb(0xf3d9a0),
            ramp(SEA_LEVEL + 0.085, SEA_LEVEL + 0.04, centre.length()),
        );
        let shade = shaded
            .iter()
            .map(|&(at, reach)| ramp(reach * 1.5, 0.0, at.distance(up)))
            .fold(0.0, f32::max);
        let light = (1.0 - 0.45 * shade) * (0.94 + 0.06 * hash((centre * 50.0).as_ivec3()));
        (soil * light).with_w(1.0)
    });
    let land = studio.show(planet, &land, studio.matte)?;
    studio.name(land, "Land");

    let mut water = Shape::geodesic(11).scaled(Vec3::splat(SEA_LEVEL));
    water.triangles.retain(|facet| {
        facet.iter().any(|&n| {
            ground(water.vertices[usize::from(n)].position.normalize()) < SEA_LEVEL + 0.03
        })
    });
    let depth = |centre: Vec3| ramp(0.0, 0.25, SEA_LEVEL - ground(centre.normalize()));
    let water = water
        .faceted()
        .painted_by(|centre| rgb(0x8cf5ee).lerp(rgb(0x35a4f5), depth(centre)));
    let water = studio.show(planet, &water, studio.matte)?;
    studio.name(water, "Lakes");
    Ok(())
}

fn add_path(studio: &mut Studio<'_>, planet: Handle<Group>) -> Result<()> {
    let band = Shape::surface(96, 4, |along, across| {
        Site(along, 0.029 * (1.0 - 2.0 * across)).up() * (RADIUS + 0.004)
    });
    let band =
        band.with_each(|vertex| (vertex.uv.x, vertex.color) = (vertex.uv.x * 11.0, Vec4::ONE));
    let (stones, translucent) = (studio.texture(images::flagstones()?)?, studio.translucent);
    let paving = studio.matte_with(|matte| {
        matte
            .with_texture(stones)
            .with_compositing_mode(translucent)
    });
    let path = studio.show(planet, &band, paving)?;
    studio.name(path, "Path");
    Ok(())
}

fn add_fireflies(studio: &mut Studio<'_>, planet: Handle<Group>) -> Result<()> {
    let mut random = Random::new(9);
    for n in 0..36 {
        let home = Site(n as f32 / 36.0, random.between(-0.06, 0.17)).up()
            * (RADIUS + random.between(0.35, 0.95));
        let phase = random.between(0.0, 1.0);
        let firefly = studio.glow(planet, home, random.between(0.2, 0.32))?;
        let wander = |turn: f32| {
            (home
                + 0.16
                    * Vec3::new(
                        sin(turn + phase),
                        sin(2.0 * turn + phase),
                        cos(turn - phase),
                    ))
            .to_array()
        };
        studio.cycle(
            firefly,
            Property::Translation,
            Interpolation::Spline,
            LOOP_MS / 2,
            6,
            wander,
        )?;
    }
    Ok(())
}
