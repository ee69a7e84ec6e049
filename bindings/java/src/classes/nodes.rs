//! Nodes, and those of them that draw nothing themselves.

use m3g::glam::{Mat4, Vec2, Vec3};
use m3g::{Alignment, AlignmentTarget, Camera, Group, Handle, Light, Node, Projection, Ray, World};

use super::rules::{lineage, tree, unless_lost, unless_nan};
use crate::convert::Rgb;
use crate::natives::Natives;

/// The constants of `Camera`.
const GENERIC: i32 = 48;
const PARALLEL: i32 = 49;
const PERSPECTIVE: i32 = 50;

pub fn node(class: &mut Natives<Node>) {
    class.getter("isRenderingEnabled", Node::is_rendering_enabled);
    class.setter("setRenderingEnable", Node::set_rendering_enabled);
    class.getter("isPickingEnabled", Node::is_picking_enabled);
    class.setter("setPickingEnable", Node::set_picking_enabled);
    class.getter("getScope", Node::scope);
    class.setter("setScope", |it, scope: i32| it.set_scope(scope as u32));
    class.getter("getAlphaFactor", Node::alpha_factor);
    class.setter("setAlphaFactor", Node::set_alpha_factor);

    class.method("parent", |scene, this, ()| Ok(scene.parent(this)));
    class.linker("attachTo", |scene, this, parent: Handle<Group>| {
        Ok(scene.add_child(parent, this)?)
    });
    class.linker("detach", |scene, this, ()| Ok(scene.detach(this)?));
    class.method("matrixTo", |scene, this, target: Handle<Node>| {
        if scene.root(this) != scene.root(target) {
            return Ok(None);
        }
        let path = || lineage(scene, this).chain(lineage(scene, target));
        let matrix = unless_lost(scene, path, scene.transform_to(this, target))?;
        Ok(matrix.or(Some(Mat4::NAN)))
    });

    class.method("align", |scene, this, reference: Option<Handle<Node>>| {
        let outcome = scene.align_to(this, reference.unwrap_or(this));
        unless_lost(scene, || tree(scene, this), outcome).map(drop)
    });
    class.linker("linkAlignment", |scene, this, (z_node, z, y_node, y)| {
        let toward = |target: Option<AlignmentTarget>, node| Some(Alignment::new(target?, node));
        Ok(scene.set_alignment(this, toward(z, z_node), toward(y, y_node))?)
    });
    class.getter("targetOfZ", |it| it.z_alignment().map(|it| it.target));
    class.getter("targetOfY", |it| it.y_alignment().map(|it| it.target));
    class.getter("referenceOfZ", |it| it.z_alignment()?.reference);
    class.getter("referenceOfY", |it| it.y_alignment()?.reference);
}

pub fn group(class: &mut Natives<Group>) {
    class.constructor(|scene, ()| Ok(scene.add(Group::new())));
    class.method("castRay", |scene, this, (scope, ray): (i32, Vec<f32>)| {
        let ray = Ray::new(Vec3::from_slice(&ray), Vec3::from_slice(&ray[3..]));
        let outcome = scene.cast_ray(this, scope as u32, ray);
        Ok(unless_lost(scene, || tree(scene, this), outcome)?.flatten())
    });
    class.method(
        "pickAt",
        |scene, this, (scope, x, y, camera): (i32, _, _, _)| {
            let outcome = scene.pick(this, scope as u32, Vec2 { x, y }, camera);
            Ok(unless_lost(scene, || tree(scene, this), outcome)?.flatten())
        },
    );
}

pub fn world(class: &mut Natives<World>) {
    class.constructor(|scene, ()| Ok(scene.add(World::new())));
    class.getter("getBackground", World::background);
    class.linker(
        "setBackground",
        |scene, this, background: Option<Handle<_>>| {
            scene[this].set_background(background);
            Ok(())
        },
    );
    class.getter("getActiveCamera", World::active_camera);
    class.linker("setActiveCamera", |scene, this, camera: Handle<Camera>| {
        scene[this].set_active_camera(camera);
        Ok(())
    });
}

pub fn camera(class: &mut Natives<Camera>) {
    class.constructor(|scene, ()| Ok(scene.add(Camera::new())));
    class.setter("setParallel", |it, (height, aspect, near, far)| {
        unless_nan([height, aspect], it.set_parallel(height, aspect, near, far))
    });
    class.setter("setPerspective", |it, (fovy, aspect, near, far)| {
        let outcome = it.set_perspective(fovy, aspect, near, far);
        unless_nan([fovy, aspect, near, far], outcome)
    });
    class.setter("setProjectionMatrix", Camera::set_generic);
    class.getter("projectionMatrix", |it| it.projection().matrix());
    class.getter("projectionType", |it| describe(it.projection()).0);
    class.getter("projectionParameters", |it| describe(it.projection()).1);
}

/// The constant for the kind of a projection, and its parameters.
fn describe(projection: Projection) -> (i32, Vec<f32>) {
    match projection {
        Projection::Parallel {
            height,
            aspect,
            near,
            far,
        } => (PARALLEL, vec![height, aspect, near, far]),
        Projection::Perspective {
            fovy,
            aspect,
            near,
            far,
        } => (PERSPECTIVE, vec![fovy, aspect, near, far]),
        _ => (GENERIC, Vec::new()),
    }
}

pub fn light(class: &mut Natives<Light>) {
    class.constructor(|scene, ()| Ok(scene.add(Light::new())));
    class.getter("getMode", Light::mode);
    class.setter("setMode", Light::set_mode);
    class.getter("getIntensity", Light::intensity);
    class.setter("setIntensity", Light::set_intensity);
    class.getter("getColor", |it| Rgb(it.color()));
    class.setter("setColor", Light::set_color);
    class.getter("getSpotAngle", Light::spot_angle);
    class.setter("setSpotAngle", |it, degrees| {
        unless_nan([degrees], it.set_spot_angle(degrees))
    });
    class.getter("getSpotExponent", Light::spot_exponent);
    class.setter("setSpotExponent", |it, exponent| {
        unless_nan([exponent], it.set_spot_exponent(exponent))
    });
    class.getter("getConstantAttenuation", |it| it.attenuation().constant);
    class.getter("getLinearAttenuation", |it| it.attenuation().linear);
    class.getter("getQuadraticAttenuation", |it| it.attenuation().quadratic);
    class.setter("setAttenuation", |it, (constant, linear, quadratic)| {
        let outcome = it.set_attenuation(constant, linear, quadratic);
        unless_nan([constant, linear, quadratic], outcome)
    });
}
