//! A mesh in floats, with all its primitives over one list of vertices.

use std::rc::Rc;

use glam::Vec3;

use super::material::Look;
use crate::gltf::UNITS;
use crate::{Color, MAX_BONES_PER_VERTEX, PrimitiveType};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub color: Color,
    pub tex_coords: [Vec3; UNITS],
    pub point_size: f32,
}

/// Joints with their weights, heaviest first. Unused places have weight 0.
pub(super) type Influences = [(u32, f32); MAX_BONES_PER_VERTEX];

/// How the vertices of one primitive look.
#[derive(Clone)]
pub(super) struct Surface {
    pub look: Rc<Look>,
    /// Lines and points without normals are unlit, whatever their material.
    pub is_lit: bool,
    pub has_colors: bool,
    /// Some vertex colour is not opaque.
    pub has_alphas: bool,
    pub has_normals: bool,
    /// The number of coordinates of each unit.
    pub dimensions: [usize; UNITS],
}

/// One primitive of the file.
pub(super) struct Piece {
    pub surface: Surface,
    pub primitive_type: PrimitiveType,
    pub indices: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Shape {
    pub vertices: Vec<Vertex>,
    /// The vertices with each morph target at full weight.
    pub targets: Vec<Vec<Vertex>>,
    pub influences: Vec<Influences>,
    pub pieces: Vec<Piece>,
}
