//! Groups, worlds, cameras and lights.

use glam::Mat4;

use super::{Link, Made, Reader, Result};
use crate::loader::LoadErrorKind;
use crate::loader::format::projection::{GENERIC, PARALLEL, PERSPECTIVE, SCREEN};
use crate::loader::read::fields::Fields;
use crate::scene::{Camera, Class, Group, Handle, LevelOfDetail, Light, LightMode, Node, World};

pub(super) fn group(r: &mut Reader<'_>) -> Made {
    let group = r.scene.add(Group::new());
    children(r, group)?;
    Ok(group.erase())
}

pub(super) fn world(r: &mut Reader<'_>) -> Made {
    let world = r.scene.add(World::new());
    children(r, world.into())?;
    let (camera, background) = (r.optional("active camera")?, r.optional("background")?);
    r.scene[world].set_active_camera(camera);
    r.scene[world].set_background(background);
    Ok(world.erase())
}

fn children(r: &mut Reader<'_>, group: Handle<Group>) -> Result<()> {
    for _ in 0..r.count("children", 4)? {
        let link = r.link::<Node>("child")?;
        let (Some(child), Link::To { height, .. }) = (r.unless_null(&link)?, link) else {
            continue;
        };
        if child.class() == Class::World {
            let fault = r.error(
                LoadErrorKind::Reference,
                "is a World, which cannot have a parent",
            );
            r.fail(fault)?;
        } else if r.scene.parent(child).is_some_and(|parent| parent != group) {
            let fault = r.error(LoadErrorKind::Reference, "already has another parent");
            r.repair(fault, "it stays with the first")?;
        } else {
            r.rise_above(height)?;
            let adopted = r.scene.add_child(group, child);
            r.check(adopted)?;
        }
    }
    if r.is_v2() {
        level_of_detail(r, group)?;
    }
    Ok(())
}

fn level_of_detail(r: &mut Reader<'_>, group: Handle<Group>) -> Result<()> {
    // The only known exporter switches it on in every world, and gives no node a resolution.
    let is_on = r.bool("level of detail flag")?
        && r.scene
            .children(group)
            .any(|child| r.scene[child].lod_resolution() > 0.0);
    if !is_on {
        return Ok(r.bytes("hysteresis and offset", 8).map(drop)?);
    }
    let (hysteresis, offset) = (
        r.f32_in("hysteresis", 0.0..=1.0)?,
        r.f32("level of detail offset")?,
    );
    let lod = r.check(LevelOfDetail::new(hysteresis).and_then(|lod| lod.with_offset(offset)))?;
    r.scene[group].set_lod(lod);
    Ok(())
}

pub(super) fn camera(r: &mut Reader<'_>) -> Made {
    let camera = match r.u8("projection")? {
        GENERIC => Ok(generic(r.matrix("projection matrix")?)),
        kind @ (PARALLEL | PERSPECTIVE) => {
            // The camera refuses NaN where that matters to it; below, where it does not.
            let [size, aspect, near, far] =
                r.several("projection parameters", Fields::f32_or_nan)?;
            if kind == PERSPECTIVE {
                Camera::perspective(size, aspect, near, far)
            } else if near.is_nan() || far.is_nan() {
                r.repair_value("hold NaN, which is not a legal float", SHOWS_NOTHING)?;
                Ok(generic(Mat4::ZERO))
            } else {
                Camera::parallel(size, aspect, near, far)
            }
        }
        SCREEN if r.is_v2() => {
            let [x, y, width, height] = r.floats("screen rectangle")?;
            Camera::screen(x, y, width, height)
        }
        other => {
            let complaint = format_args!("has the unknown value {other}");
            if r.is_spent() {
                r.tolerate_value(complaint, "the camera keeps its default")?;
                Ok(Camera::new())
            } else {
                r.repair_value(complaint, SHOWS_NOTHING)?;
                r.skip_rest();
                Ok(generic(Mat4::ZERO))
            }
        }
    };
    // No guess at the projection would be the author's. Staging replaces a camera without a view.
    let camera = r
        .repair_or_fail(camera, SHOWS_NOTHING)?
        .unwrap_or_else(|| generic(Mat4::ZERO));
    Ok(r.add(camera))
}

const SHOWS_NOTHING: &str = "the camera is left without a view";

fn generic(matrix: Mat4) -> Camera {
    let mut camera = Camera::new();
    camera.set_generic(matrix);
    camera
}

pub(super) fn light(r: &mut Reader<'_>) -> Made {
    let mut light = Light::new();
    let [constant, linear, quadratic] = r.several("attenuation", |fields, name| {
        fields.f32_in(name, 0.0..=f32::MAX)
    })?;
    r.repair_or_fail(
        light.set_attenuation(constant, linear, quadratic),
        "the light is not attenuated",
    )?;
    let light = light
        .with_color(r.rgb("colour")?)
        .with_mode(r.code_or("mode", LightMode::Directional)?)
        .with_intensity(r.f32("intensity")?)
        .with_spot_angle(r.f32_in("spot angle", 0.0..=90.0)?);
    let light = r
        .check(light)?
        .with_spot_exponent(r.f32_in("spot exponent", 0.0..=128.0)?);
    Ok(r.add(r.check(light)?))
}
