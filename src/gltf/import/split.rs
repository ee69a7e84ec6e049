//! Taking out of a mesh the primitives that cannot share its node or its vertex buffer.

use glam::Vec3;

use super::shape::{Piece, Shape, Vertex};
use crate::Version;

/// Texture coordinates that reach further leave too few of 16 bits to those of their neighbours.
const FAR: f32 = 32.0;

impl Shape {
    /// The shapes to draw in its place, each with where its origin lies in this one.
    pub fn split(self, version: Version) -> Vec<(Vec3, Shape)> {
        if !self.targets.is_empty() || self.pieces.iter().any(|it| it.surface.look.is_ours) {
            return vec![(Vec3::ZERO, self)];
        }
        // M3G sorts whole meshes, by their origins.
        let is_sorted = |piece: &Piece| piece.surface.look.is_sorted;
        let has_rivals = self.pieces.iter().filter(|it| is_sorted(it)).count() > 1;
        let origin = |piece: &Piece| {
            let vertices = self.vertices_of(piece);
            let positions = || vertices.iter().map(|vertex| vertex.position);
            let (min, max) = (
                positions().reduce(Vec3::min)?,
                positions().reduce(Vec3::max)?,
            );
            let is_off = min.max_element() > 0.0 || max.min_element() < 0.0;
            if is_sorted(piece) && (has_rivals || is_off) {
                return Some(min / 2.0 + max / 2.0);
            }
            let mut coordinates = vertices.iter().flat_map(|vertex| vertex.tex_coords);
            let crowds = version == Version::V1
                && self.pieces.len() > 1
                && coordinates.any(|it| it.abs().max_element() > FAR);
            crowds.then_some(Vec3::ZERO)
        };
        let origins = Vec::from_iter(self.pieces.iter().map(origin));
        if origins.iter().all(Option::is_none) {
            return vec![(Vec3::ZERO, self)];
        }
        let mut parts = vec![(Vec3::ZERO, Shape::default())];
        for (piece, origin) in self.pieces.iter().zip(origins) {
            parts.extend(origin.map(|origin| (origin, Shape::default())));
            let place = origin.map_or(0, |_| parts.len() - 1);
            let (origin, part) = &mut parts[place];
            let (first, offset) = (span(piece).start as u32, part.vertices.len() as u32);
            let moved = self.vertices_of(piece).iter().map(|&vertex| Vertex {
                position: vertex.position - *origin,
                ..vertex
            });
            part.vertices.extend(moved);
            part.pieces.push(Piece {
                surface: piece.surface.clone(),
                indices: piece.indices.iter().map(|it| it - first + offset).collect(),
                ..*piece
            });
        }
        parts
    }

    fn vertices_of(&self, piece: &Piece) -> &[Vertex] {
        &self.vertices[span(piece)]
    }
}

/// Each piece has a run of vertices to itself.
pub(super) fn span(piece: &Piece) -> std::ops::Range<usize> {
    let indices = || piece.indices.iter().map(|&it| it as usize);
    indices().min().unwrap_or(0)..indices().max().map_or(0, |last| last + 1)
}
