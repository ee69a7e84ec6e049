//! The edges of meshes, for the wireframe and for the outline of the selection.

use std::collections::HashMap;

use m3g::glam::{Vec3, Vec4};
use m3g::gles::{Array, Indices, Primitive, Vertices};
use m3g::{Class, Handle, IndexBuffer, Mesh, Node, PrimitiveType, Scene};

/// How the vertices of each mesh are joined, which never changes.
#[derive(Debug, Default)]
pub struct Topologies(HashMap<Handle<Mesh>, Topology>);

#[derive(Debug)]
pub struct Topology {
    pub triangles: Indices,
    pub edges: Indices,
    /// The ends of each side of each triangle, and the corner opposite. Sides that coincide are
    /// neighbours.
    sides: Vec<([u32; 2], u32)>,
}

/// A mesh as it is now posed, in its own space.
#[derive(Debug)]
pub struct Shape<'a> {
    positions: Vec<Vec3>,
    pub vertices: Vertices,
    pub topology: &'a Topology,
}

impl Topologies {
    /// `None` for a node that is no mesh, or one that cannot be drawn.
    pub fn shape(&mut self, scene: &Scene, node: Handle<Node>) -> Option<Shape<'_>> {
        let mesh = node.downcast::<Mesh>()?;
        let positions = scene.deformed_positions(mesh).ok()?;
        let components: Vec<f32> = positions.iter().flat_map(Vec3::to_array).collect();
        let vertices = Vertices::new(Array::new(3, &components).ok()?);
        let topology = self
            .0
            .entry(mesh)
            .or_insert_with(|| Topology::new(scene, mesh, &positions));
        Some(Shape {
            positions,
            vertices,
            topology,
        })
    }
}

impl Topology {
    fn new(scene: &Scene, mesh: Handle<Mesh>, positions: &[Vec3]) -> Self {
        // Vertices in one place are taken as one, unless the mesh may pull them apart.
        let mut first_at = HashMap::new();
        let weld = |(vertex, position): (u32, &Vec3)| match mesh.class() {
            Class::Mesh => *first_at
                .entry(position.to_array().map(f32::to_bits))
                .or_insert(vertex),
            _ => vertex,
        };
        let welded: Vec<u32> = (0..).zip(positions).map(weld).collect();

        let drawn = scene[mesh]
            .submeshes()
            .iter()
            .filter(|submesh| submesh.appearance.is_some());
        let lines = drawn.clone().map(|submesh| &scene[submesh.index_buffer]);
        let lines = lines.filter(|it| {
            it.primitive_type() == PrimitiveType::Lines && it.vertices_needed() <= welded.len()
        });
        let lines = Vec::from_iter(lines.flat_map(IndexBuffer::indices));
        let triangles = drawn
            .flat_map(|submesh| scene[submesh.index_buffer].triangle_indices())
            .filter(|corners| corners.iter().all(|&it| (it as usize) < welded.len()));
        let triangles: Vec<[u32; 3]> = triangles
            .map(|corners| corners.map(|it| welded[it as usize]))
            .collect();
        let turns = triangles
            .iter()
            .flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
        let mut sides =
            Vec::from_iter(turns.map(|[a, b, opposite]| ([a.min(b), a.max(b)], opposite)));
        // A line has no triangle on either hand, so it is always part of the contour.
        sides.extend(
            lines
                .as_chunks()
                .0
                .iter()
                .map(|&[a, b]| ([a.min(b), a.max(b)], a)),
        );
        sides.sort_unstable();
        let edges = Vec::from_iter(sides.chunk_by(|a, b| a.0 == b.0).flat_map(|edge| edge[0].0));
        Self {
            triangles: Indices::new(Primitive::Triangles, triangles.as_flattened()),
            edges: Indices::new(Primitive::Lines, &edges),
            sides,
        }
    }
}

impl Shape<'_> {
    /// The edges that may be part of the silhouette: those without a triangle on either hand, as
    /// seen from `eye`. That is a point, or for a parallel camera a direction.
    pub fn contour(&self, eye: Vec4) -> Indices {
        let place = |vertex: u32| self.positions[vertex as usize];
        let edges = self
            .topology
            .sides
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|edge| {
                let [from, to] = edge[0].0.map(place);
                let across = (to - from).cross(eye.truncate() - from * eye.w);
                let has_triangle = |hand: f32| {
                    edge.iter()
                        .any(|&(_, opposite)| across.dot(place(opposite) - from) * hand > 0.0)
                };
                !(has_triangle(1.0) && has_triangle(-1.0))
            });
        Indices::new(
            Primitive::Lines,
            &Vec::from_iter(edges.flat_map(|edge| edge[0].0)),
        )
    }
}
