//! The robot: one skinned mesh, with a face, a lantern and a morphing scarf hung on its bones.

use std::f32::consts::FRAC_PI_2;

use m3g::glam::{Quat, Vec3, Vec4};
use m3g::{
    Appearance, Color, Group, Handle, Interpolation, Light, Material, MorphingMesh, Property,
    Result,
};

use super::body::{Body, JOINTS, Joint, joint, swing};
use super::gait::{self, ANKLE_HEIGHT, HIP_HEIGHT, LEG_BONE, STRIDE_MS};
use super::noise::ramp;
use super::shape::Shape;
use super::studio::{Studio, cos, sin};
use super::{LOOP_MS, RADIUS, buildings};

const SHELL: u32 = 0xf7f3ec;
const ACCENT: u32 = 0xff8a3c;
const SCARF: u32 = 0xff3b4e;

const NECK: Vec3 = Vec3::new(0.0, 1.27, 0.0);
const ARM_BONE: f32 = 0.22;

pub fn add(studio: &mut Studio<'_>) -> Result<()> {
    let stand = Group::new()
        .with_translation(Vec3::Y * RADIUS)
        .with_rotation(Quat::from_rotation_y(FRAC_PI_2));
    let stand = studio.group(studio.world, "Robot", stand)?;
    let skeleton = Joint {
        node: studio.scene.add(Group::new()),
        at: Vec3::ZERO,
    };
    let mut body = Body::default();

    let hips = joint(studio, "Hips", skeleton, Vec3::Y * HIP_HEIGHT)?;
    studio.cycle(
        hips.node,
        Property::Translation,
        Interpolation::Spline,
        STRIDE_MS,
        14,
        |phase| [0.0, gait::hip_height(phase), 0.0],
    )?;
    body.attach(
        hips,
        Shape::pebble(12, Vec3::new(0.18, 0.1, 0.14), 0.8).painted(JOINTS),
    );
    let chest = add_chest(studio, &mut body, hips)?;
    add_head(studio, &mut body, chest)?;
    for side in [1.0, -1.0] {
        add_leg(studio, &mut body, hips, side)?;
        add_arm(studio, &mut body, chest, side)?;
    }
    add_scarf(studio, chest)?;
    add_shadow(studio, stand)?;

    let gloss = Material::new()
        .with_vertex_color_tracking_enabled(true)
        .with_specular(Color::rgb(70, 70, 80));
    let gloss = studio.scene.add(
        gloss
            .with_emissive(Color::rgb(22, 18, 22))
            .with_shininess(24.0)?,
    );
    let gloss = studio.matte_with(|matte| matte.with_material(gloss));
    let skin = studio.mesh(&body.skin, gloss)?;
    let robot = studio.scene.add_skinned_mesh(skin, skeleton.node)?;
    studio.name(robot, "Body");
    studio.name(skeleton.node, "Skeleton");
    studio.scene.add_bones(robot, &body.bindings)?;
    studio.scene.add_child(stand, robot)
}

fn sided(side: f32, part: &str) -> String {
    format!("{} {part}", if side > 0.0 { "Left" } else { "Right" })
}

fn add_chest(studio: &mut Studio<'_>, body: &mut Body, hips: Joint) -> Result<Joint> {
    let chest = joint(studio, "Chest", hips, hips.at + Vec3::Y * 0.05)?;
    swing(studio, chest, |phase| {
        Quat::from_rotation_y(0.1 * cos(phase)) * Quat::from_rotation_x(0.07)
    })?;
    let collar = Shape::pebble(14, Vec3::new(0.19, 0.06, 0.18), 0.9).at(
        0.0,
        NECK.y - chest.at.y - 0.02,
        0.0,
    );
    let parts = [
        Shape::pebble(18, Vec3::new(0.23, 0.23, 0.18), 0.65)
            .at(0.0, 0.21, 0.0)
            .painted(SHELL),
        Shape::pebble(12, Vec3::new(0.11, 0.08, 0.03), 0.5)
            .at(0.0, 0.22, 0.17)
            .painted(ACCENT),
        Shape::pebble(12, Vec3::new(0.17, 0.18, 0.1), 0.45)
            .at(0.0, 0.19, -0.24)
            .painted(ACCENT),
        collar.painted(SCARF),
    ];
    body.attach(chest, Shape::join(parts));
    Ok(chest)
}

fn add_head(studio: &mut Studio<'_>, body: &mut Body, chest: Joint) -> Result<()> {
    let head = joint(studio, "Head", chest, NECK)?;
    let glance = |turn: f32| {
        Quat::from_rotation_y(-0.45 - 0.3 * sin(turn))
            * Quat::from_rotation_x(-0.12 + 0.06 * sin(2.0 * turn))
    };
    studio.cycle(
        head.node,
        Property::Orientation,
        Interpolation::Squad,
        LOOP_MS / 2,
        12,
        |turn| glance(turn).to_array(),
    )?;
    let ear = |side: f32| {
        Shape::pebble(12, Vec3::new(0.05, 0.095, 0.095), 0.8)
            .at(0.32 * side, 0.26, 0.0)
            .painted(ACCENT)
    };
    let parts = [
        Shape::pebble(24, Vec3::new(0.32, 0.25, 0.27), 0.6)
            .at(0.0, 0.26, 0.0)
            .painted(SHELL),
        Shape::pebble(24, Vec3::new(0.255, 0.165, 0.13), 0.5)
            .at(0.0, 0.26, 0.16)
            .painted(0x161a3c),
        Shape::lathe(6, &[(0.014, 0.5), (0.009, 0.68)]).painted(JOINTS),
        Shape::ball(9, 0.04).at(0.0, 0.7, 0.0).painted(SCARF),
        ear(1.0),
        ear(-1.0),
    ];
    body.attach(head, Shape::join(parts));

    let eye = |side: f32| {
        Shape::pebble(12, Vec3::new(0.04, 0.062, 0.015), 0.85).at(0.105 * side, 0.0, 0.0)
    };
    let eyes = studio.show(
        head.node,
        &Shape::join([eye(1.0), eye(-1.0)]).painted(0x7dfcff),
        studio.luminous,
    )?;
    studio.scene[eyes].set_translation(Vec3::new(0.0, 0.27, 0.288));
    studio.name(eyes, "Eyes");
    let blink = |turn: f32| [1.0, 0.1 + 0.9 * ramp(0.0, 0.03, (turn - 0.75).abs()), 1.0];
    studio.cycle(
        eyes,
        Property::Scale,
        Interpolation::Linear,
        LOOP_MS / 3,
        28,
        blink,
    )
}

fn add_leg(studio: &mut Studio<'_>, body: &mut Body, hips: Joint, side: f32) -> Result<()> {
    let thigh = joint(
        studio,
        sided(side, "thigh"),
        hips,
        hips.at + Vec3::X * 0.11 * side,
    )?;
    let shin = joint(
        studio,
        sided(side, "shin"),
        thigh,
        thigh.at - Vec3::Y * LEG_BONE,
    )?;
    let foot = joint(
        studio,
        sided(side, "foot"),
        shin,
        shin.at - Vec3::Y * LEG_BONE,
    )?;
    for (n, joint) in [thigh, shin, foot].into_iter().enumerate() {
        swing(studio, joint, |phase| {
            gait::leg(phase + 0.25 - 0.25 * side)[n]
        })?;
    }
    body.attach_limb(thigh, shin, 0.052);
    body.attach(
        shin,
        Shape::pebble(12, Vec3::new(0.082, 0.12, 0.085), 0.7)
            .at(0.0, -0.22, 0.0)
            .painted(SHELL),
    );
    body.attach(
        foot,
        Shape::pebble(12, Vec3::new(0.092, 0.06, 0.155), 0.6)
            .at(0.0, 0.06 - ANKLE_HEIGHT, 0.055)
            .painted(ACCENT),
    );
    Ok(())
}

/// The right arm, which is nearer the camera, swings. The left holds the lantern out.
fn add_arm(studio: &mut Studio<'_>, body: &mut Body, chest: Joint, side: f32) -> Result<()> {
    let upper = joint(
        studio,
        sided(side, "arm"),
        chest,
        Vec3::new(0.28 * side, 1.13, 0.0),
    )?;
    let lower = joint(
        studio,
        sided(side, "forearm"),
        upper,
        upper.at - Vec3::Y * ARM_BONE,
    )?;
    body.attach_limb(upper, lower, 0.042);
    body.attach(upper, Shape::ball(12, 0.082).painted(ACCENT));
    body.attach(
        lower,
        Shape::ball(12, 0.078)
            .at(0.0, -ARM_BONE - 0.03, 0.0)
            .painted(SHELL),
    );
    if side < 0.0 {
        swing(studio, upper, |phase| {
            Quat::from_rotation_z(-0.14) * Quat::from_rotation_x(-0.7 * cos(phase))
        })?;
        return swing(studio, lower, |phase| {
            Quat::from_rotation_x(-0.6 - 0.35 * cos(phase - 0.1))
        });
    }
    swing(studio, upper, |phase| {
        Quat::from_rotation_x(-1.3 + 0.06 * cos(2.0 * phase))
    })?;
    swing(studio, lower, |_| Quat::from_rotation_x(-0.5))?;

    let stick = 0.42;
    body.attach(
        lower,
        Shape::lathe(6, &[(0.012, -ARM_BONE - stick), (0.016, -ARM_BONE)]).painted(0x8a5a44),
    );
    let hook = joint(
        studio,
        "Lantern",
        lower,
        lower.at - Vec3::Y * (ARM_BONE + stick),
    )?;
    swing(studio, hook, |phase| {
        Quat::from_rotation_x(1.75 + 0.2 * sin(phase))
    })?;
    let flame = Vec3::Y * -0.2;
    buildings::lantern(studio, hook.node, flame)?;
    let light = Light::omni()
        .with_color(Color::from_rgb(0xffb060))
        .with_intensity(1.5)
        .with_attenuation(0.8, 0.0, 0.9)?;
    studio
        .scene
        .spawn(hook.node, light.with_translation(flame))
        .map(drop)
}

/// A wave that runs down the scarf is the sum of two still ones, weighted by a cosine and a sine.
fn add_scarf(studio: &mut Studio<'_>, chest: Joint) -> Result<()> {
    let ribbon = |wave: &dyn Fn(f32) -> f32| {
        let shape = Shape::surface(20, 1, |along, across| {
            let (ripple, width) = (
                wave(1.6 * along) * along,
                (across - 0.5) * (0.1 + 0.1 * along),
            );
            Vec3::new(
                -0.08 + 0.09 * ripple + 0.5 * width,
                0.12 * along + 0.11 * ripple + width,
                -0.14 - 0.95 * along,
            )
        });
        shape.painted(SCARF)
    };
    let two_sided = studio.two_sided;
    let wool = studio.scene.add(
        Material::new()
            .with_vertex_color_tracking_enabled(true)
            .with_emissive(Color::rgb(70, 10, 20)),
    );
    let wool = studio.matte_with(|matte| matte.with_polygon_mode(two_sided).with_material(wool));
    let base = studio
        .mesh(&ribbon(&|_| 0.0), wool)?
        .with_translation(NECK - chest.at);
    let targets = [
        studio.geometry(&ribbon(&sin))?,
        studio.geometry(&ribbon(&cos))?,
    ];
    let scarf = studio
        .scene
        .spawn(chest.node, MorphingMesh::new(base, targets)?)?;
    studio.name(scarf, "Scarf");
    studio.cycle(
        scarf,
        Property::MorphWeights,
        Interpolation::Spline,
        STRIDE_MS,
        10,
        |phase| [cos(phase), -sin(phase)],
    )
}

fn add_shadow(studio: &mut Studio<'_>, stand: Handle<Group>) -> Result<()> {
    let disc = Shape::lathe(16, &[(0.55, 0.0), (0.28, 0.0), (0.0, 0.0)]).with_each(|vertex| {
        let flat = vertex.position * Vec3::new(0.7, 0.0, 1.0);
        vertex.position = flat + Vec3::Y * (0.015 - flat.length_squared() / (2.0 * RADIUS));
        vertex.color = Vec4::new(0.08, 0.04, 0.2, 0.55 * ramp(0.0, 0.8, vertex.uv.y));
    });
    // Above the path's layer, so that it falls on the stones.
    let shade = Appearance::new()
        .with_compositing_mode(studio.translucent)
        .with_layer(1)?;
    let shade = studio.scene.add(shade);
    studio.show(stand, &disc, shade).map(drop)
}
