//! A mesh in floats, with all its primitives over one list of vertices, and its division into
//! parts that M3G can hold.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use glam::{Mat3, Mat4, Vec3};

use super::material::Look;
use crate::gltf::UNITS;
use crate::{Color, MAX_BONES_PER_VERTEX, MAX_VERTICES};

/// Nokia's engine takes no more in one mesh.
const MOST_BONES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub color: Color,
    pub tex_coords: [Vec3; UNITS],
}

/// Joints or bones with their weights, heaviest first. Unused places have weight 0.
pub(super) type Influences = [(u32, u16); MAX_BONES_PER_VERTEX];

#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub surface: u32,
    pub corners: [u32; 3],
}

/// What the triangles of one primitive share.
#[derive(Clone)]
pub(super) struct Surface {
    pub look: Rc<Look>,
    pub has_colors: bool,
    pub has_normals: bool,
    /// The number of coordinates of each unit.
    pub dimensions: [usize; UNITS],
}

#[derive(Clone, Default)]
pub(super) struct Shape {
    pub vertices: Vec<Vertex>,
    /// The vertices with each morph target at full weight.
    pub targets: Vec<Vec<Vertex>>,
    pub influences: Vec<Influences>,
    /// Surface by surface.
    pub triangles: Vec<Triangle>,
    pub surfaces: Vec<Surface>,
}

/// Triangles that fit into one mesh.
#[derive(Default)]
pub(super) struct Part {
    pub triangles: Vec<Triangle>,
    /// The vertices that they use, in order.
    pub vertices: Vec<u32>,
}

impl Shape {
    pub fn transform(&mut self, matrix: Mat4) {
        let for_normals = Mat3::from_mat4(matrix).inverse_or_zero().transpose();
        for vertex in self
            .vertices
            .iter_mut()
            .chain(self.targets.iter_mut().flatten())
        {
            vertex.position = matrix.transform_point3(vertex.position);
            vertex.normal =
                (for_normals * vertex.normal).normalize_or(Vec3::Z) * vertex.normal.length();
        }
    }

    /// The vertex in the base and in each target.
    pub fn forms(&self, vertex: u32) -> impl Iterator<Item = &Vertex> + Clone {
        std::iter::once(&self.vertices)
            .chain(&self.targets)
            .map(move |form| &form[vertex as usize])
    }

    pub fn morphs(&self, vertex: u32) -> bool {
        self.forms(vertex)
            .any(|form| *form != self.vertices[vertex as usize])
    }
}

/// Cuts `triangles` wherever the vertices, or the bones in their `influences`, would be too many.
pub(super) fn divide(triangles: &[Triangle], influences: &[Influences]) -> Vec<Part> {
    let bones_of = |triangle: &Triangle| {
        let all = triangle
            .corners
            .into_iter()
            .filter_map(|vertex| influences.get(vertex as usize))
            .flatten();
        BTreeSet::from_iter(all.filter(|(_, weight)| *weight > 0).map(|(bone, _)| *bone))
    };
    let mut parts: Vec<Part> = Vec::new();
    let (mut vertices, mut bones) = (HashSet::new(), BTreeSet::new());
    for triangle in triangles {
        let own_bones = bones_of(triangle);
        let new_vertices = triangle
            .corners
            .iter()
            .filter(|vertex| !vertices.contains(*vertex))
            .count();
        let fits = vertices.len() + new_vertices <= MAX_VERTICES
            && bones.len() + own_bones.difference(&bones).count() <= MOST_BONES;
        if parts.is_empty() || !fits {
            parts.push(Part::default());
            (vertices, bones) = Default::default();
        }
        let last = parts.len() - 1;
        parts[last].triangles.push(*triangle);
        parts[last].vertices.extend(
            triangle
                .corners
                .into_iter()
                .filter(|&vertex| vertices.insert(vertex)),
        );
        bones.extend(own_bones);
    }
    parts
        .iter_mut()
        .for_each(|part| part.vertices.sort_unstable());
    parts
}
