//! Scene data in the form that the core reads, kept from frame to frame.
//!
//! An entry is found by its object's handle and checked against the object's content stamp, so a
//! changed image or array is rewritten in place. A scene does not know who draws it and cannot
//! announce a removal. Instead, every few binds a sweep drops each entry that has not been used
//! since the sweep before *and* whose object is not in the scene at hand. The first test protects
//! other scenes that are being drawn, and the second protects what is merely out of view.

mod arrays;
mod dynamic;
mod memo;
mod textures;

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

pub(super) use dynamic::DynamicArrays;
pub(super) use memo::Memo;

use crate::gles::{Array, Indices, Influence, Primitive, Skin, Texture};
use crate::scene::Stamp;
use crate::{Handle, Image2D, IndexBuffer, Result, Scene, SkinnedMesh};

const BINDS_PER_SWEEP: u32 = 16;

/// Everything that is kept between frames.
#[derive(Debug, Default)]
pub(super) struct Caches {
    textures: Cache<Handle<Image2D>, Texture>,
    arrays: Cache<arrays::Key, (arrays::Owner, Array)>,
    indices: Cache<Handle<IndexBuffer>, Indices>,
    /// By the weights, which duplicates of a mesh share, and the number of vertices.
    skins: Cache<(Stamp, usize), (Handle<SkinnedMesh>, Skin)>,
    pub dynamic: DynamicArrays,
    bytes: Vec<u8>,
    floats: Vec<f32>,
    binds_since_sweep: u32,
}

impl Caches {
    pub fn begin_bind(&mut self) {
        self.binds_since_sweep = self.binds_since_sweep.saturating_add(1);
        self.dynamic.recycle();
    }

    pub fn sweep_if_due(&mut self, scene: &Scene) {
        if self.binds_since_sweep < BINDS_PER_SWEEP {
            return;
        }
        self.binds_since_sweep = 0;
        self.textures.sweep(|&image, _| scene.contains(image));
        self.arrays
            .sweep(|key, (owner, _)| owner.still_uses(scene, key));
        self.indices.sweep(|&buffer, _| scene.contains(buffer));
        self.skins.sweep(|key, (mesh, _)| {
            scene
                .get(*mesh)
                .is_some_and(|mesh| mesh.skin_weights().stamp() == key.0)
        });
    }

    /// The strips as one list of triangles, without those that only join strips.
    pub fn indices(
        &mut self,
        handle: Handle<IndexBuffer>,
        buffer: &IndexBuffer,
    ) -> Result<Indices> {
        let indices = self.indices.fetch(handle, buffer.stamp(), |_| {
            let triangles: Vec<_> = buffer
                .triangles()
                .filter(|[a, b, c]| a != b && b != c && a != c)
                .collect();
            Ok(Indices::new(Primitive::Triangles, triangles.as_flattened()))
        })?;
        Ok(indices.clone())
    }

    pub fn skin(
        &mut self,
        handle: Handle<SkinnedMesh>,
        mesh: &SkinnedMesh,
        vertex_count: usize,
    ) -> Result<Skin> {
        let weights = mesh.skin_weights();
        let (_, skin) =
            self.skins
                .fetch((weights.stamp(), vertex_count), weights.stamp(), |_| {
                    let influences = weights.per_vertex(vertex_count).map(|vertex| {
                        std::array::from_fn(|n| Influence {
                            matrix: vertex.entries[n],
                            weight: vertex.weights[n],
                        })
                    });
                    Ok((handle, Skin::new(influences)))
                })?;
        Ok(skin.clone())
    }
}

#[derive(Debug)]
struct Cache<K, V>(FxHashMap<K, Cached<V>>);

#[derive(Debug)]
struct Cached<V> {
    value: V,
    content: Stamp,
    used_since_sweep: bool,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Copy + Eq + Hash, V> Cache<K, V> {
    /// The value for `content`. If there is none, `make` gets the outdated one to reuse.
    fn fetch(
        &mut self,
        key: K,
        content: Stamp,
        make: impl FnOnce(Option<V>) -> Result<V>,
    ) -> Result<&mut V> {
        let is_outdated = self
            .0
            .get(&key)
            .is_some_and(|cached| cached.content != content);
        let outdated = if is_outdated {
            self.0.remove(&key)
        } else {
            None
        };
        let cached = match self.0.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let value = make(outdated.map(|cached| cached.value))?;
                entry.insert(Cached {
                    value,
                    content,
                    used_since_sweep: true,
                })
            }
        };
        cached.used_since_sweep = true;
        Ok(&mut cached.value)
    }

    fn sweep(&mut self, is_alive: impl Fn(&K, &V) -> bool) {
        self.0.retain(|key, cached| {
            std::mem::take(&mut cached.used_since_sweep) || is_alive(key, &cached.value)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ImageFormat;

    #[test]
    fn only_entries_that_are_idle_and_dead_are_dropped() -> Result<()> {
        let mut caches = Caches::default();
        let mut scenes = [Scene::new(), Scene::new(), Scene::new()];
        let mut images = Vec::new();
        for scene in &mut scenes {
            let image = scene.add(Image2D::mutable(ImageFormat::Rgb, 2, 2)?);
            caches.texture(scene, image, false)?;
            images.push(image);
        }
        for _ in 0..2 * BINDS_PER_SWEEP {
            caches.begin_bind();
            caches.sweep_if_due(&scenes[0]);
            caches.texture(&scenes[1], images[1], false)?;
        }
        let kept: Vec<_> = images
            .iter()
            .map(|image| caches.textures.0.contains_key(image))
            .collect();
        assert_eq!(kept, [true, true, false]);
        Ok(())
    }
}
