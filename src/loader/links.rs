//! Which objects a file must hold for an object to be complete.

use std::collections::HashSet;

use crate::scene::{Handle, Node, Object3D, Result, Scene};

/// The nodes that `object` is aligned to. M3G does not count them as references, but files do.
pub(super) fn alignment_references(
    scene: &Scene,
    object: Handle<Object3D>,
) -> impl Iterator<Item = Handle<Node>> {
    let node = object.downcast::<Node>().and_then(|node| scene.get(node));
    let alignments = node
        .into_iter()
        .flat_map(|node| [node.z_alignment(), node.y_alignment()]);
    alignments.filter_map(|alignment| alignment?.reference)
}

/// `roots` and all that they lead to, through alignment as well.
pub(super) fn closure(
    scene: &Scene,
    roots: impl IntoIterator<Item = Handle<Object3D>>,
) -> Result<HashSet<Handle<Object3D>>> {
    let mut reached = HashSet::new();
    let mut pending: Vec<_> = roots.into_iter().collect();
    while let Some(object) = pending.pop() {
        if reached.insert(object) {
            scene.try_get(object)?;
            pending.extend(references(scene, object));
            pending.extend(alignment_references(scene, object).map(Handle::erase));
        }
    }
    Ok(reached)
}

/// The objects that `object` refers to, in M3G's sense.
pub(super) fn references(scene: &Scene, object: Handle<Object3D>) -> Vec<Handle<Object3D>> {
    use crate::scene::{Mesh, ObjectRef::*, TEXTURE_UNITS};
    let mut found: Vec<_> = scene[object]
        .animation_tracks()
        .map(Handle::erase)
        .collect();
    macro_rules! add {
        ($($handles:expr),+) => {{ $(found.extend($handles.into_iter().map(Handle::erase));)+ }};
    }
    if let Some(node) = object.downcast::<Node>() {
        add!(scene.children(node));
    }
    if let Some(mesh) = object.downcast::<Mesh>() {
        add!([scene[mesh].vertex_buffer()]);
        for submesh in scene[mesh].submeshes() {
            add!([submesh.index_buffer], submesh.appearance);
        }
    }
    match scene.object(object) {
        Some(AnimationTrack(it)) => add!([it.sequence()], it.controller()),
        Some(Appearance(it)) => add!(
            it.compositing_mode(),
            it.polygon_mode(),
            it.fog(),
            it.material(),
            it.textures().iter().copied().flatten()
        ),
        Some(Background(it)) => add!(it.image()),
        Some(Texture2D(it)) => add!([it.image()]),
        Some(VertexBuffer(it)) => {
            let scaled = (0..TEXTURE_UNITS)
                .filter_map(|unit| it.tex_coords(unit))
                .chain(it.positions());
            add!(scaled.map(|scaled| scaled.array), it.normals(), it.colors());
        }
        Some(World(it)) => add!(it.active_camera(), it.background()),
        Some(MorphingMesh(it)) => add!(it.targets().iter().copied()),
        Some(Sprite3D(it)) => add!([it.image()], it.appearance()),
        _ => {}
    }
    found
}
