//! Unused texture units below used ones, which a file cannot express.

use crate::scene::{Appearance, Handle, Mesh, Object3D, Scene, TEXTURE_UNITS, VertexBuffer};

/// What becomes of those gaps, in every appearance and vertex buffer of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gaps {
    /// The used units move down.
    Close,
    /// Moving would part some texture from its coordinates, so the units stay and the gaps get
    /// a white texture, or coordinates that nothing uses.
    Fill,
}

impl Gaps {
    pub fn for_objects(scene: &Scene, objects: &[Handle<Object3D>]) -> Self {
        let stays_paired = |mesh: Handle<Mesh>| {
            let buffer = &scene[scene[mesh].vertex_buffer()];
            let mut appearances = scene[mesh]
                .submeshes()
                .iter()
                .filter_map(|submesh| submesh.appearance);
            appearances.all(|appearance| closing_keeps_pairs(&scene[appearance], buffer))
        };
        if objects
            .iter()
            .filter_map(|object| object.downcast())
            .all(stays_paired)
        {
            Self::Close
        } else {
            Self::Fill
        }
    }

    /// The entries to write for the units. `None` is a gap to be filled.
    pub fn entries<T>(self, unit: impl Fn(usize) -> Option<T>) -> Vec<Option<T>> {
        let used = (0..TEXTURE_UNITS)
            .rfind(|&number| unit(number).is_some())
            .map_or(0, |last| last + 1);
        (0..used)
            .map(unit)
            .filter(|entry| self == Self::Fill || entry.is_some())
            .collect()
    }
}

fn closing_keeps_pairs(appearance: &Appearance, buffer: &VertexBuffer) -> bool {
    let mut textured = (0..TEXTURE_UNITS).filter(|&unit| appearance.texture(unit).is_some());
    let mut mapped = (0..TEXTURE_UNITS).filter(|&unit| buffer.tex_coords(unit).is_some());
    textured.all(|unit| mapped.next() == buffer.tex_coords(unit).map(|_| unit))
}
