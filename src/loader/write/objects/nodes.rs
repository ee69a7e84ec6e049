//! The fields of each class of node.

use super::{Writer, beyond_version_1};
use crate::loader::format::projection::{GENERIC, PARALLEL, PERSPECTIVE};
use crate::loader::write::bytes::flushed;
use crate::loader::write::plan::Item;
use crate::scene::{
    Camera, Handle, Light, Mesh, MorphingMesh, Node, Object3D, Projection, Result, SkinnedMesh,
    Sprite3D, World,
};

pub(super) fn camera(w: &mut Writer<'_>, camera: &Camera) -> Result<()> {
    // These must be above zero, so a denormal rounds up.
    let positive = |value: f32| value.max(f32::MIN_POSITIVE);
    let (code, parameters) = match camera.projection() {
        Projection::Generic(matrix) => {
            w.out.u8(GENERIC);
            return w.out.matrix("projection", matrix);
        }
        Projection::Screen { .. } => return Err(beyond_version_1()),
        Projection::Parallel {
            height,
            aspect,
            near,
            far,
        } => (PARALLEL, [positive(height), positive(aspect), near, far]),
        Projection::Perspective {
            fovy,
            aspect,
            near,
            far,
        } => (PERSPECTIVE, [fovy, aspect, near, far].map(positive)),
    };
    w.out.u8(code);
    w.out.floats("projection", &parameters)
}

pub(super) fn light(w: &mut Writer<'_>, light: &Light) -> Result<()> {
    let attenuation = light.attenuation();
    let mut terms = [
        attenuation.constant,
        attenuation.linear,
        attenuation.quadratic,
    ];
    if terms.map(flushed) == [0.0; 3] {
        terms[0] = f32::MIN_POSITIVE;
    }
    w.out.floats("attenuation", &terms)?;
    w.out.rgb(light.color());
    w.out.code(light.mode());
    w.out.floats("intensity", &[light.intensity()])?;
    w.out
        .floats("spot", &[light.spot_angle(), light.spot_exponent()])
}

pub(super) fn children(w: &mut Writer<'_>, group: Handle<Object3D>) {
    let (scene, plan) = (w.scene, w.plan);
    let children = group
        .downcast::<Node>()
        .into_iter()
        .flat_map(|group| scene.children(group));
    w.list(
        children
            .map(|child| Item::Object(child.erase()))
            .chain(plan.markers_in(group).iter().copied()),
    );
}

pub(super) fn world(w: &mut Writer<'_>, handle: Handle<Object3D>, world: &World) {
    children(w, handle);
    w.link(world.active_camera());
    w.link(world.background());
}

pub(super) fn mesh(w: &mut Writer<'_>, mesh: &Mesh) {
    w.link(mesh.vertex_buffer());
    w.out.count(mesh.submeshes().len());
    for submesh in mesh.submeshes() {
        w.link(submesh.index_buffer);
        w.link(submesh.appearance);
    }
}

pub(super) fn morphing_mesh(w: &mut Writer<'_>, morphing: &MorphingMesh) -> Result<()> {
    mesh(w, morphing);
    w.out.count(morphing.targets().len());
    for (&target, &weight) in morphing.targets().iter().zip(morphing.weights()) {
        w.link(target);
        w.out.floats("morph weight", &[weight])?;
    }
    Ok(())
}

pub(super) fn skinned_mesh(w: &mut Writer<'_>, skinned: &SkinnedMesh) {
    mesh(w, skinned);
    w.link(skinned.skeleton());
    w.out.count(skinned.bindings().len());
    for binding in skinned.bindings() {
        w.link(binding.bone);
        w.out.count(binding.vertices.start);
        w.out.count(binding.vertices.len());
        w.out.i32(binding.weight);
    }
}

pub(super) fn sprite(w: &mut Writer<'_>, sprite: &Sprite3D) {
    w.link(sprite.image());
    w.link(sprite.appearance());
    w.out.bools([sprite.is_scaled()]);
    w.out.crop(sprite.crop());
}
