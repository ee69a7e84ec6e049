//! The landmarks. Each is built on a node that stands on the ground, with +Z toward the path.

use m3g::glam::Vec3;
use m3g::{Group, Handle, Result};

use super::shape::{Shape, rgb};
use super::studio::Studio;
use super::{LOOP_MS, images};

const LAMPLIGHT: u32 = 0xffe08a;
const PLASTER: u32 = 0xfff0dc;
const TIMBER: u32 = 0x8a5a44;
const IRON: u32 = 0x3d3a5c;
const TILES: u32 = 0xe2574c;

pub fn lighthouse(studio: &mut Studio<'_>, site: Handle<Group>) -> Result<()> {
    let spiral = studio.texture(images::spiral()?)?;
    let striped = studio.matte_with(|matte| matte.with_texture(spiral));
    studio.show(
        site,
        &Shape::lathe(16, &[(0.31, 0.1), (0.26, 0.55), (0.22, 1.0), (0.19, 1.45)]),
        striped,
    )?;
    let trim = Shape::join([
        Shape::lathe(9, &[(0.42, -0.1), (0.38, 0.16), (0.0, 0.16)]).painted(0xb3aec4),
        Shape::lathe(10, &[(0.18, 1.38), (0.3, 1.47), (0.3, 1.52), (0.0, 1.52)]).painted(IRON),
        Shape::lathe(10, &[(0.0, 1.76), (0.24, 1.75), (0.03, 1.97), (0.0, 2.08)]).painted(TILES),
        Shape::block(0.14, 0.26, 0.1)
            .at(0.0, 0.15, 0.26)
            .painted(IRON),
    ]);
    studio.show(site, &trim.faceted(), studio.matte)?;
    studio.show(
        site,
        &Shape::lathe(10, &[(0.15, 1.52), (0.15, 1.76)]).painted(0xfff3c0),
        studio.luminous,
    )?;

    let lamp = Vec3::Y * 1.64;
    let beam = Shape::lathe(14, &[(0.06, 0.1), (0.19, 1.1), (0.42, 2.9)]).with_each(|vertex| {
        let left = 1.0 - vertex.uv.y;
        vertex.color = rgb(LAMPLIGHT).with_w(0.38 * left * left);
    });
    let beams = Shape::join([0.25, -0.25].map(|turn| beam.clone().turned(Vec3::Z, turn)));
    let beams = studio.show(site, &beams, studio.additive)?;
    studio.scene[beams].set_translation(lamp);
    studio.spin(beams, Vec3::Y, LOOP_MS / 2)?;
    studio.glow(site, lamp, 1.9).map(drop)
}

pub fn windmill(studio: &mut Studio<'_>, site: Handle<Group>) -> Result<()> {
    let tower = Shape::join([
        Shape::lathe(8, &[(0.42, -0.1), (0.26, 1.0)])
            .turned(Vec3::Y, 0.0625)
            .painted(PLASTER),
        Shape::lathe(8, &[(0.0, 1.0), (0.33, 0.98), (0.24, 1.22), (0.0, 1.4)])
            .turned(Vec3::Y, 0.0625)
            .painted(TILES),
        Shape::block(0.17, 0.32, 0.1)
            .at(0.0, 0.0, 0.33)
            .painted(TIMBER),
        Shape::block(0.07, 0.07, 0.3)
            .at(0.0, 1.045, 0.32)
            .painted(TIMBER),
    ]);
    studio.show(site, &tower.faceted(), studio.matte)?;
    studio.show(
        site,
        &Shape::block(0.1, 0.14, 0.05)
            .at(0.0, 0.52, 0.29)
            .painted(LAMPLIGHT),
        studio.luminous,
    )?;

    let sail = Shape::join([
        Shape::block(0.035, 0.82, 0.03).painted(TIMBER),
        Shape::block(0.2, 0.6, 0.012)
            .at(0.115, 0.2, 0.0)
            .painted(0xffffff),
    ]);
    let sails = Shape::join([0.0, 0.25, 0.5, 0.75].map(|turn| sail.clone().turned(Vec3::Z, turn)));
    let sails = studio.show(site, &sails, studio.matte)?;
    studio.scene[sails].set_translation(Vec3::new(0.0, 1.08, 0.44));
    studio.spin(sails, Vec3::NEG_Z, LOOP_MS / 2)
}

pub fn cottage(studio: &mut Studio<'_>, site: Handle<Group>) -> Result<()> {
    let gable = Shape::lathe(3, &[(0.0, -0.29), (0.42, -0.29), (0.42, 0.29), (0.0, 0.29)])
        .turned(Vec3::X, -0.25);
    let slope = |side: f32| {
        Shape::block(0.62, 0.05, 0.72)
            .at(0.29 * side, 0.0, 0.0)
            .turned(Vec3::Z, -0.117 * side)
            .at(0.0, 0.87, 0.0)
    };
    let house = Shape::join([
        Shape::block(0.72, 0.65, 0.58)
            .at(0.0, -0.1, 0.0)
            .painted(PLASTER),
        gable
            .scaled(Vec3::new(1.0, 0.52, 1.0))
            .at(0.0, 0.659, 0.0)
            .painted(PLASTER),
        Shape::join([slope(1.0), slope(-1.0)]).painted(TILES),
        Shape::block(0.12, 0.36, 0.12)
            .at(0.22, 0.64, -0.08)
            .painted(0xb3aec4),
        Shape::block(0.17, 0.36, 0.04)
            .at(-0.16, 0.0, 0.29)
            .painted(0x3f7fb5),
    ]);
    studio.show(site, &house.faceted(), studio.matte)?;

    let pane = |n: u8| {
        Shape::block(0.075, 0.075, 0.6).at(
            0.11 + 0.09 * f32::from(n % 2),
            0.2 + 0.09 * f32::from(n / 2),
            0.0,
        )
    };
    let others = [
        Shape::block(0.1, 0.1, 0.6).at(0.0, 0.56, 0.0),
        Shape::block(0.74, 0.16, 0.16).at(0.0, 0.2, 0.0),
    ];
    studio.show(
        site,
        &Shape::join((0..4).map(pane).chain(others)).painted(LAMPLIGHT),
        studio.luminous,
    )?;
    studio
        .glow(site, Vec3::new(0.155, 0.3, 0.45), 0.6)
        .map(drop)
}

pub fn street_lamp(studio: &mut Studio<'_>, site: Handle<Group>) -> Result<()> {
    let post = Shape::lathe(6, &[(0.06, 0.0), (0.022, 0.2), (0.018, 0.82)]).painted(IRON);
    studio.show(site, &post.faceted(), studio.matte)?;
    lantern(studio, site, Vec3::Y * 0.9)
}

/// A lantern with its flame at `at`, and its handle 0.2 above.
pub fn lantern(studio: &mut Studio<'_>, parent: Handle<Group>, at: Vec3) -> Result<()> {
    let frame = Shape::join([
        Shape::lathe(6, &[(0.0, -0.11), (0.07, -0.11), (0.06, -0.075)]),
        Shape::lathe(6, &[(0.0, 0.07), (0.11, 0.07), (0.015, 0.14), (0.008, 0.2)]),
    ]);
    let glass = Shape::lathe(6, &[(0.055, -0.08), (0.08, 0.07)]).painted(0xfff0b0);
    for (shape, appearance) in [
        (frame.painted(IRON).faceted(), studio.matte),
        (glass, studio.luminous),
    ] {
        studio.show(parent, &shape.at(at.x, at.y, at.z), appearance)?;
    }
    studio.glow(parent, at, 1.15).map(drop)
}
