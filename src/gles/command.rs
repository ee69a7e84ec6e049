//! What a pass records: clears and draws.

use std::ops::Range;

use glam::{Mat4, Vec4};

use super::{ColorMask, Indices, Rect, State, Vertices};

/// Sets buffers to one value each.
#[doc(
    alias = "glClear",
    alias = "glClearColor",
    alias = "glClearDepth",
    alias = "glClearStencil"
)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clear {
    /// The new colour, or `None` to keep the old.
    pub color: Option<Vec4>,
    /// The new depth, from 0 to 1, or `None` to keep the old.
    pub depth: Option<f32>,
    /// The new stencil value, or `None` to keep the old.
    pub stencil: Option<u8>,
    /// The only pixels that change.
    pub scissor: Option<Rect>,
    /// The colour channels that change.
    pub color_mask: ColorMask,
    /// The stencil bits that change.
    pub stencil_mask: u8,
    /// Whether the colour is dithered on a surface with fewer than eight bits a channel.
    pub dither: bool,
}

impl Clear {
    /// Clears everything: colour to `color`, depth to 1 and stencil to 0.
    pub fn all(color: Vec4) -> Self {
        Self {
            color: Some(color),
            depth: Some(1.0),
            stencil: Some(0),
            ..Self::default()
        }
    }
}

impl Default for Clear {
    /// Clears nothing.
    fn default() -> Self {
        Self {
            color: None,
            depth: None,
            stencil: None,
            scissor: None,
            color_mask: ColorMask::ALL,
            stencil_mask: 0xff,
            dither: false,
        }
    }
}

/// A [`State`] that a pass has [prepared](super::Pass::prepare). It is good until that pass ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateId {
    pub(super) pass: u64,
    pub(super) index: usize,
}

/// Geometry to draw, and the few things that change from one draw to the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Draw<'a> {
    /// The arrays.
    pub vertices: &'a Vertices,
    /// Which vertices are drawn, and how they are joined.
    pub indices: &'a Indices,
    /// The points, lines or triangles of `indices` that are drawn; what lies past the last is ignored.
    pub primitives: Range<usize>,
    /// Object space to eye space.
    pub modelview: Mat4,
    /// The affine matrices that [`Vertices::skin`] mixes. They act before `modelview`.
    pub palette: &'a [Mat4],
    /// The colour of vertices that have none.
    #[doc(alias = "glColor")]
    pub color: Vec4,
    /// Multiplies each vertex's alpha, after lighting. ES has no such thing; it fades a mesh
    /// without rewriting its colours.
    pub alpha_scale: f32,
    /// A promise that each two triangles are the halves of an upright rectangle at one depth, over
    /// which every attribute is linear.
    pub(crate) is_rectangles: bool,
}

impl<'a> Draw<'a> {
    /// All of `indices`, in white, with an identity modelview matrix.
    pub fn new(vertices: &'a Vertices, indices: &'a Indices) -> Self {
        Self {
            vertices,
            indices,
            primitives: 0..indices.primitive_count(),
            modelview: Mat4::IDENTITY,
            palette: &[],
            color: Vec4::ONE,
            alpha_scale: 1.0,
            is_rectangles: false,
        }
    }

    /// Sets the modelview matrix.
    #[must_use]
    pub fn with_modelview(self, modelview: Mat4) -> Self {
        Self { modelview, ..self }
    }

    /// Sets the colour of vertices that have none.
    #[must_use]
    pub fn with_color(self, color: Vec4) -> Self {
        Self { color, ..self }
    }

    /// Sets the matrix palette.
    #[doc(
        alias = "glCurrentPaletteMatrixOES",
        alias = "glLoadPaletteFromModelViewMatrixOES"
    )]
    #[must_use]
    pub fn with_palette(self, palette: &'a [Mat4]) -> Self {
        Self { palette, ..self }
    }
}

/// One entry of what a pass has [recorded](super::Pass::commands).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command<'a> {
    /// A clear.
    Clear(Clear),
    /// A draw.
    Draw {
        /// Equal for draws that share their state.
        id: StateId,
        /// The state.
        state: &'a State,
        /// The geometry.
        draw: Draw<'a>,
    },
}
