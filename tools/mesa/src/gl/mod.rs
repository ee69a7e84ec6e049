//! OpenGL's C interface, and a layer over it that drops calls that would change nothing.

pub(crate) mod constants;
mod functions;
mod names;
mod tracker;

pub(crate) use functions::Gl;
pub(crate) use names::Named;
pub(crate) use tracker::{Matrix, Tracker, set};
