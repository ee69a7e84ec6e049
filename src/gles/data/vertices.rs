//! The arrays of one draw.

use super::{Array, Skin};
use crate::gles::MAX_TEXTURE_UNITS;

/// The arrays that a draw reads.
#[doc(alias = "glEnableClientState")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertices {
    /// Positions in object space.
    pub positions: Array,
    /// Normals, for lighting.
    pub normals: Option<Array>,
    /// Colours, in place of the draw's.
    pub colors: Option<Array>,
    /// Coordinates for each texture unit.
    pub tex_coords: [Option<Array>; MAX_TEXTURE_UNITS],
    /// The size of each point, in place of the state's.
    pub point_sizes: Option<Array>,
    /// The matrices of the draw's palette that move each vertex.
    pub skin: Option<Skin>,
}

impl Vertices {
    /// Vertices that have positions and nothing else.
    pub fn new(positions: Array) -> Self {
        Self {
            positions,
            normals: None,
            colors: None,
            tex_coords: Default::default(),
            point_sizes: None,
            skin: None,
        }
    }

    /// The number of vertices that every array has.
    pub(in crate::gles) fn common_len(&self) -> usize {
        let arrays = [&self.normals, &self.colors, &self.point_sizes]
            .into_iter()
            .chain(&self.tex_coords);
        let lengths = arrays
            .flatten()
            .map(Array::len)
            .chain(self.skin.as_ref().map(Skin::len));
        lengths.fold(self.positions.len(), usize::min)
    }
}
