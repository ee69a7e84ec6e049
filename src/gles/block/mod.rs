//! What the tile stage hands to the fragment stage, a block of 4×4 pixels at a time.

mod buffers;
mod depth_stencil;
mod plane_equation;
mod stamp;
mod triangle_id;

pub(super) use buffers::Buffers;
pub(super) use depth_stencil::{compare, test_block};
pub(super) use plane_equation::PlaneEquation;
pub(super) use stamp::Stamp;
pub(super) use triangle_id::*;
