//! A shape as vertex and index buffers.

use glam::Vec3;

use super::shape::{Shape, Surface, Vertex};
use super::{Import, Result, invalid};
use crate::gltf::UNITS;
use crate::{Handle, IndexBuffer, ScaledArray, Scene, VertexArray, VertexBuffer};

/// The buffers of one mesh, which its instances share.
pub(super) struct Geometry {
    pub vertices: Handle<VertexBuffer>,
    pub targets: Vec<Handle<VertexBuffer>>,
    pub submeshes: Vec<(Handle<IndexBuffer>, Surface)>,
}

/// Which arrays a buffer has.
#[derive(Clone, Copy)]
struct Layout {
    positions: bool,
    normals: bool,
    point_sizes: bool,
    /// The number of components of these, or 0.
    colors: usize,
    tex_coords: [usize; UNITS],
}

impl Layout {
    /// Of the base, and of the morph targets. What is the same everywhere needs no array.
    fn of(shape: &Shape) -> [Self; 2] {
        let base = &shape.vertices;
        let changes = |differ: &dyn Fn(&Vertex, &Vertex) -> bool| {
            shape
                .targets
                .iter()
                .any(|target| target.iter().zip(base).any(|(a, b)| differ(a, b)))
        };
        let colors_morph = changes(&|a, b| a.color != b.color);
        let is_uniform = !colors_morph && base.iter().all(|vertex| vertex.color == base[0].color);
        let is_opaque = base
            .iter()
            .chain(shape.targets.iter().flatten())
            .all(|vertex| vertex.color.a == u8::MAX);
        let surfaces = || shape.pieces.iter().map(|piece| &piece.surface);
        let sizes_morph = changes(&|a, b| a.point_size != b.point_size);
        let layout = Self {
            positions: true,
            normals: surfaces().any(|surface| surface.has_normals),
            point_sizes: sizes_morph
                || base.iter().any(|vertex| {
                    vertex.point_size != base[0].point_size || vertex.point_size <= 0.0
                }),
            colors: if is_uniform {
                0
            } else {
                4 - usize::from(is_opaque)
            },
            tex_coords: [0, 1].map(|unit| {
                surfaces()
                    .map(|surface| surface.dimensions[unit])
                    .max()
                    .unwrap_or(0)
            }),
        };
        let coordinates_morph = changes(&|a, b| a.tex_coords != b.tex_coords);
        let morphed = Self {
            positions: changes(&|a, b| a.position != b.position),
            normals: layout.normals && changes(&|a, b| a.normal != b.normal),
            point_sizes: sizes_morph,
            colors: layout.colors * usize::from(colors_morph),
            tex_coords: layout
                .tex_coords
                .map(|count| count * usize::from(coordinates_morph)),
        };
        [layout, morphed]
    }
}

impl Import<'_> {
    /// `None` if the shape has nothing to draw.
    pub(super) fn geometry(&mut self, shape: &Shape) -> Result<Option<Geometry>> {
        let Some(first) = shape.vertices.first() else {
            return Ok(None);
        };
        let is_finite = |vertex: &Vertex| {
            [vertex.position, vertex.normal]
                .iter()
                .chain(&vertex.tex_coords)
                .all(|it| it.is_finite())
        };
        if !shape
            .vertices
            .iter()
            .chain(shape.targets.iter().flatten())
            .all(is_finite)
        {
            return Err(invalid("its vertices pass the range of a float"));
        }
        let mut submeshes = Vec::new();
        for piece in &shape.pieces {
            let indices = IndexBuffer::list(piece.primitive_type, piece.indices.iter().copied())?;
            submeshes.push((self.scene.add(indices), piece.surface.clone()));
        }
        let [layout, morphed] = Layout::of(shape);
        let mut bare = VertexBuffer::new();
        if layout.colors == 0 {
            bare.set_default_color(first.color);
        }
        if !layout.point_sizes {
            bare.set_default_point_size(first.point_size)?;
        }
        let mut add = |form: &[Vertex], layout| add_buffer(self.scene, bare.clone(), form, layout);
        Ok(Some(Geometry {
            vertices: add(&shape.vertices, layout)?,
            targets: shape
                .targets
                .iter()
                .map(|target| add(target, morphed))
                .collect::<Result<_, _>>()?,
            submeshes,
        }))
    }
}

fn add_buffer(
    scene: &mut Scene,
    bare: VertexBuffer,
    vertices: &[Vertex],
    layout: Layout,
) -> crate::Result<Handle<VertexBuffer>> {
    let buffer = scene.add(bare);
    let floats =
        |scene: &mut Scene, count: usize, value: &dyn Fn(&Vertex) -> Vec3| -> crate::Result<_> {
            let components = vertices
                .iter()
                .flat_map(|vertex| value(vertex).to_array().into_iter().take(count));
            let array = VertexArray::from_components(count, &Vec::from_iter(components))?;
            Ok(ScaledArray::new(scene.add(array), 1.0, Vec3::ZERO))
        };
    if layout.positions {
        let positions = floats(scene, 3, &|vertex| vertex.position)?;
        scene.set_positions(buffer, positions)?;
    }
    if layout.normals {
        let normals = floats(scene, 3, &|vertex| vertex.normal)?;
        scene.set_normals(buffer, normals.array)?;
    }
    if layout.point_sizes {
        let sizes = floats(scene, 1, &|vertex| Vec3::splat(vertex.point_size))?;
        scene.set_point_sizes(buffer, sizes.array)?;
    }
    if layout.colors > 0 {
        let channels = vertices
            .iter()
            .flat_map(|vertex| vertex.color.to_array().into_iter().take(layout.colors));
        let array = scene.add(VertexArray::from_components(
            layout.colors,
            &Vec::from_iter(channels),
        )?);
        scene.set_colors(buffer, array)?;
    }
    for (unit, count) in layout
        .tex_coords
        .into_iter()
        .enumerate()
        .filter(|&(_, count)| count > 0)
    {
        let tex_coords = floats(scene, count, &|vertex| vertex.tex_coords[unit])?;
        scene.set_tex_coords(buffer, unit, tex_coords)?;
    }
    Ok(buffer)
}
