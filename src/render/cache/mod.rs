//! Scene data in the form that the core reads, kept from frame to frame.
//!
//! Entries are found by content, so scenes and their clones share what they have in common, and an
//! edited image or array is rewritten in place. Every few binds a sweep drops what no scene holds
//! any more. What a scene does hold stays however long it goes unseen, until such idle entries take
//! more than a budget of memory: then the least recently used go.

mod arrays;
mod dynamic;
mod memo;
mod table;
mod textures;

pub(super) use dynamic::DynamicArrays;
pub(super) use memo::Memo;
pub(super) use textures::{Page, Selection};

use crate::gles::{Array, Indices, Influence, Primitive, Skin, Texture};
use crate::scene::SkinWeights;
use crate::{IndexBuffer, PrimitiveType, Result};
use table::{Bind, Evictable, Table};

const BINDS_PER_SWEEP: Bind = 16;
/// What the entries that were not used between two sweeps may take together.
const IDLE_BYTES: usize = 512 << 20;

/// Everything that is kept between frames.
#[derive(Debug, Default)]
pub(super) struct Caches {
    textures: Table<Page, Texture>,
    cubes: Table<(), Texture>,
    arrays: Table<arrays::Reading, Array>,
    indices: Table<(), Indices>,
    /// By the number of vertices.
    skins: Table<usize, Skin>,
    /// The latest of [`Self::selection`].
    selected: Option<Texture>,
    pub dynamic: DynamicArrays,
    bytes: Vec<u8>,
    floats: [Vec<f32>; 2],
    terms: Vec<(Array, f32)>,
    bind: Bind,
}

impl Caches {
    pub fn begin_bind(&mut self) {
        self.bind += 1;
        self.dynamic.recycle();
        if self.bind.is_multiple_of(BINDS_PER_SWEEP) {
            self.sweep(IDLE_BYTES);
        }
    }

    fn sweep(&mut self, budget: usize) {
        let recent = self.bind.saturating_sub(BINDS_PER_SWEEP);
        let mut tables: [&mut dyn Evictable; _] = [
            &mut self.textures,
            &mut self.cubes,
            &mut self.arrays,
            &mut self.indices,
            &mut self.skins,
        ];
        let mut idle_bytes = 0;
        for table in &mut tables {
            table
                .drop_orphans(&mut |used, size| idle_bytes += if used < recent { size } else { 0 });
        }
        if idle_bytes <= budget {
            return;
        }
        let mut uses = Vec::new();
        for table in &mut tables {
            table.drop_orphans(&mut |used, size| uses.push((used, size)));
        }
        uses.sort_unstable();
        let mut oldest_kept = 0;
        for (used, size) in uses {
            if idle_bytes <= budget {
                break;
            }
            (idle_bytes, oldest_kept) = (idle_bytes - size, used + 1);
        }
        for table in tables {
            table.drop_unused_since(oldest_kept);
        }
    }

    /// The primitives as one list, without the triangles that only join strips.
    pub fn indices(&mut self, buffer: &IndexBuffer) -> Result<Indices> {
        let indices = self.indices.fetch(buffer.content(), (), self.bind, |_| {
            let listed = |primitive| Ok(Indices::new(primitive, &Vec::from_iter(buffer.indices())));
            match buffer.primitive_type() {
                PrimitiveType::Lines => return listed(Primitive::Lines),
                PrimitiveType::PointSprites => return listed(Primitive::Points),
                PrimitiveType::Triangles => {}
            }
            let triangles: Vec<_> = buffer
                .triangle_indices()
                .filter(|[a, b, c]| a != b && b != c && a != c)
                .collect();
            Ok(Indices::new(Primitive::Triangles, triangles.as_flattened()))
        })?;
        Ok(indices.clone())
    }

    pub fn skin(&mut self, weights: &SkinWeights, vertex_count: usize) -> Result<Skin> {
        let skin = self
            .skins
            .fetch(weights.content(), vertex_count, self.bind, |_| {
                Ok(Skin::new(weights.per_vertex(vertex_count).map(|vertex| {
                    std::array::from_fn(|n| Influence {
                        matrix: vertex.entries[n],
                        weight: vertex.weights[n],
                    })
                })))
            })?;
        Ok(skin.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Image2D, ImageFormat};

    fn held_bytes(caches: &mut Caches) -> usize {
        let mut total = 0;
        caches.textures.drop_orphans(&mut |_, size| total += size);
        total
    }

    #[test]
    fn over_the_budget_the_least_recently_used_go_and_those_in_use_stay() -> Result<()> {
        let mut caches = Caches::default();
        let mut images = Vec::new();
        for _ in 0..4 {
            let image = Image2D::mutable(ImageFormat::Rgb, 8, 8)?;
            (0..2 * BINDS_PER_SWEEP).for_each(|_| caches.begin_bind());
            let texture = caches.texture(&image, Page::FIRST, false)?;
            images.push((image, texture));
        }
        let each = images[0].1.bytes();
        caches.sweep(2 * each);
        assert_eq!(held_bytes(&mut caches), 3 * each);
        for (image, texture) in &images[1..] {
            assert_eq!(caches.texture(image, Page::FIRST, false)?, *texture);
        }
        caches.sweep(0);
        assert_eq!(held_bytes(&mut caches), 3 * each);
        Ok(())
    }

    #[test]
    fn an_entry_goes_with_the_last_clone_of_its_image() -> Result<()> {
        let mut caches = Caches::default();
        let image = Image2D::mutable(ImageFormat::Rgb, 8, 8)?;
        let size = caches.texture(&image, Page::FIRST, false)?.bytes();
        let clone = image.clone();
        drop(image);
        assert_eq!(held_bytes(&mut caches), size);
        drop(clone);
        assert_eq!(held_bytes(&mut caches), 0);
        Ok(())
    }
}
