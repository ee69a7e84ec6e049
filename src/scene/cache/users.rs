//! Which meshes use which buffers and arrays.

use std::hash::{Hash, Hasher};

use crate::scene::{Attribute, Handle, Mesh, Morphing, Object3D, Scene, Slot};

/// An index from geometry to meshes. It is built when geometry first changes, so a scene whose
/// geometry never does pays nothing for it.
#[derive(Default)]
pub(super) struct Users {
    /// Sorted pairs of a source and a mesh. Pairs that no longer hold do no harm.
    pairs: Vec<(Slot, Slot)>,
    /// Whether some mesh uses a source that it is not paired with.
    is_incomplete: bool,
}

impl Users {
    /// Compares the sources of `mesh` with `known`, their hash at the last check.
    pub fn check(&mut self, scene: &Scene, mesh: Handle<Mesh>, known: &mut u64) {
        let mut hasher = GenerationHasher::default();
        for_each_source(scene, mesh, |source| source.hash(&mut hasher));
        self.is_incomplete |= std::mem::replace(known, hasher.finish()) != *known;
    }

    /// The meshes that may use what is, or was, in the slot `source`.
    pub fn of(&mut self, scene: &Scene, source: Slot) -> impl Iterator<Item = Slot> {
        if std::mem::take(&mut self.is_incomplete) {
            self.pairs.clear();
            for (mesh, _) in scene.iter::<Mesh>() {
                for_each_source(scene, mesh, |source| {
                    self.pairs.push((source.slot(), mesh.slot()))
                });
            }
            self.pairs.sort_unstable();
        }
        let first = self.pairs.partition_point(|&(other, _)| other < source);
        self.pairs[first..]
            .iter()
            .take_while(move |&&(other, _)| other == source)
            .map(|&(_, mesh)| mesh)
    }
}

fn for_each_source(scene: &Scene, mesh: Handle<Mesh>, mut visit: impl FnMut(Handle<Object3D>)) {
    let targets = scene.morphing(mesh).map_or(&[][..], Morphing::targets);
    let mesh = &scene[mesh];
    mesh.submeshes()
        .iter()
        .for_each(|submesh| visit(submesh.index_buffer.into()));
    for &handle in [mesh.vertex_buffer()].iter().chain(targets) {
        visit(handle.into());
        if let Some(buffer) = scene.get(handle) {
            Attribute::all()
                .filter_map(|attribute| buffer.array(attribute))
                .for_each(|array| visit(array.into()));
        }
    }
}

/// A quick hash for runs of generations, which nobody outside chooses.
#[derive(Default)]
struct GenerationHasher(u64);

impl Hasher for GenerationHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let mixed = (self.0 ^ word)
            .wrapping_add(1)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = mixed ^ (mixed >> 29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
