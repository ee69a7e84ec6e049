//! What the tile stage hands to the fragment stage, a block of 4×4 pixels at a time.

mod buffers;
mod coverage;
mod depth_stencil;
mod plane_equation;
mod plane_store;
mod set;
mod stamp;

pub(super) use buffers::{Buffers, Framebuffer};
pub(super) use coverage::Coverage;
pub(super) use depth_stencil::{compare, test_block, test_plain};
pub(super) use plane_equation::{Plane, PlaneEquation};
pub(super) use plane_store::{KEY_SHIFT, PlaneStore, PlaneWindow, TriangleIds};
pub(super) use set::BlockSet;
pub(super) use stamp::Stamp;
