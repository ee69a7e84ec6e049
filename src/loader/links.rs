//! Which objects a file must hold for an object to be complete.

use std::collections::HashSet;

use crate::scene::{Class, Handle, Node, Object3D, Result, Scene};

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

/// What `object` refers to, without the removed tracks and controllers that animating passes over.
pub(super) fn references(scene: &Scene, object: Handle<Object3D>) -> Vec<Handle<Object3D>> {
    let mut references = scene.references(object);
    references.retain(|&part| {
        !matches!(
            part.class(),
            Class::AnimationTrack | Class::AnimationController
        ) || scene.contains(part)
    });
    references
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
