//! Arrays, indices and textures: the core's buffer objects.
//!
//! Each is converted once, when it is made, into the layout that the kernels read. Each is a
//! shared handle: cloning it copies nothing, and writing to one that a recorded draw still holds
//! copies it first, so a draw always sees the data as it was when it was recorded.

mod array;
mod indices;
mod layout;
mod levels;
mod pixel_format;
mod skin;
mod texture;
mod vertices;

pub use array::Array;
pub(super) use indices::{Chunk, MAX_CHUNK_GROUPS};
pub use indices::{Indices, Primitive};
pub use layout::{ArrayLayout, Component, ComponentType};
pub(super) use levels::Levels;
pub use pixel_format::{BaseFormat, PaletteFormat, PixelFormat};
pub(super) use skin::Bones;
pub use skin::{Influence, MAX_INFLUENCES, Skin};
pub use texture::{CubeFace, Texture};
pub use vertices::Vertices;

use std::sync::atomic::{AtomicU64, Ordering};

use super::simd::Lanes;

/// Sixteen vertices of an array.
#[derive(Clone, Copy)]
pub(super) enum Group<'a> {
    /// Those from sixteen times this on.
    Aligned(usize),
    Scattered(&'a Lanes<u32>),
}

/// Names the contents of a buffer object: no two different contents ever have the same one.
///
/// Code that mirrors recorded draws elsewhere can key its uploads on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContentId {
    serial: u64,
    /// The bits of the scale and bias that an array's data is read through.
    mapping: [u32; 4],
}

impl ContentId {
    fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self {
            serial: NEXT.fetch_add(1, Ordering::Relaxed),
            mapping: [0; 4],
        }
    }

    fn read_through(self, mapping: [u32; 4]) -> Self {
        Self { mapping, ..self }
    }
}
