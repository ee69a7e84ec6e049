//! Quantising a part of a shape into vertex and index buffers.

use glam::Vec3;

use super::shape::{Part, Shape, Surface, Vertex};
use super::{Import, Result, invalid, strips};
use crate::gltf::UNITS;
use crate::scene::Grid;
use crate::{Color, Handle, Scene, TriangleStripArray, VertexArray, VertexBuffer};

/// The buffers of one mesh, which its instances share.
pub(super) struct Geometry {
    pub vertices: Handle<VertexBuffer>,
    pub targets: Vec<Handle<VertexBuffer>>,
    pub submeshes: Vec<(Handle<TriangleStripArray>, Surface)>,
}

/// The grids of a whole shape. Its parts share them, so that they meet without cracks.
pub(super) struct Grids {
    positions: Grid,
    tex_coords: [Grid; UNITS],
}

/// Which arrays a buffer has.
#[derive(Clone, Copy)]
struct Layout {
    positions: bool,
    normals: bool,
    /// The number of components of these, or 0.
    colors: usize,
    tex_coords: [usize; UNITS],
}

impl Grids {
    /// They reach as far as all morph targets together do, since phones blend in 16 bits.
    pub fn of(shape: &Shape) -> Result<Self> {
        let covering = |value: &dyn Fn(&Vertex) -> Vec3| {
            let reach = |(base, vertex): (&Vertex, u32)| {
                let changes = shape.forms(vertex).map(|form| value(form) - value(base));
                [Vec3::min, Vec3::max].map(|side| {
                    value(base) + changes.clone().map(|it| side(it, Vec3::ZERO)).sum::<Vec3>()
                })
            };
            let points = || shape.vertices.iter().zip(0..).flat_map(reach);
            let is_finite = points().all(Vec3::is_finite);
            is_finite
                .then(|| Grid::covering(points()))
                .ok_or_else(|| invalid("its vertices pass the range of a float"))
        };
        Ok(Self {
            positions: covering(&|vertex| vertex.position)?,
            tex_coords: [
                covering(&|vertex| vertex.tex_coords[0])?,
                covering(&|vertex| vertex.tex_coords[1])?,
            ],
        })
    }
}

impl Import<'_> {
    /// Without `morphs`, the shape's targets are left out.
    pub(super) fn geometry(
        &mut self,
        shape: &Shape,
        part: &Part,
        grids: &Grids,
        morphs: bool,
    ) -> Result<Geometry> {
        let mut submeshes = Vec::new();
        for run in part.triangles.chunk_by(|a, b| a.surface == b.surface) {
            let surface = &shape.surfaces[run[0].surface as usize];
            let local = |vertex: u32| part.vertices.partition_point(|&other| other < vertex) as u16;
            let triangles = Vec::from_iter(run.iter().map(|triangle| triangle.corners.map(local)));
            // The order of blended triangles shows.
            let ordered = if surface.look.is_blended {
                triangles
            } else {
                strips::in_strip_order(&triangles)
            };
            submeshes.push((
                self.scene
                    .add(TriangleStripArray::from_triangles(&ordered)?),
                surface.clone(),
            ));
        }

        let mut forms: Vec<Vec<Vertex>> = std::iter::once(&shape.vertices)
            .chain(shape.targets.iter().filter(|_| morphs))
            .map(|form| {
                part.vertices
                    .iter()
                    .map(|&vertex| form[vertex as usize])
                    .collect()
            })
            .collect();
        fit_normals(&mut forms);
        let (base, targets) = (&forms[0], &forms[1..]);
        let changes = |differ: &dyn Fn(&Vertex, &Vertex) -> bool| {
            targets
                .iter()
                .any(|target| target.iter().zip(base).any(|(a, b)| differ(a, b)))
        };
        let colors_morph = changes(&|a, b| a.color != b.color);
        let is_uniform = !colors_morph && base.iter().all(|vertex| vertex.color == base[0].color);
        let is_opaque = forms
            .iter()
            .flatten()
            .all(|vertex| vertex.color.a == u8::MAX);
        let surfaces = || submeshes.iter().map(|(_, surface)| surface);
        let layout = Layout {
            positions: true,
            normals: surfaces().any(|surface| surface.has_normals),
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
        let morphed = Layout {
            positions: changes(&|a, b| a.position != b.position),
            normals: layout.normals && changes(&|a, b| a.normal != b.normal),
            colors: layout.colors * usize::from(colors_morph),
            tex_coords: layout
                .tex_coords
                .map(|count| count * usize::from(coordinates_morph)),
        };
        let default_color = if is_uniform {
            base[0].color
        } else {
            Color::WHITE
        };
        let mut add =
            |form: &[Vertex], layout| add_buffer(self.scene, form, layout, grids, default_color);
        Ok(Geometry {
            vertices: add(base, layout)?,
            targets: targets
                .iter()
                .map(|target| add(target, morphed))
                .collect::<Result<_, _>>()?,
            submeshes,
        })
    }
}

/// Scales the forms of each normal alike, so that they blend as before and the longest is a unit.
fn fit_normals(forms: &mut [Vec<Vertex>]) {
    for vertex in 0..forms[0].len() {
        let longest = forms
            .iter()
            .map(|form| form[vertex].normal.length())
            .fold(0.0, f32::max);
        for form in forms.iter_mut() {
            form[vertex].normal = if longest.is_normal() {
                form[vertex].normal / longest
            } else {
                Vec3::Z
            };
        }
    }
}

fn add_buffer(
    scene: &mut Scene,
    vertices: &[Vertex],
    layout: Layout,
    grids: &Grids,
    default_color: Color,
) -> crate::Result<Handle<VertexBuffer>> {
    let buffer = scene.add(VertexBuffer::new().with_default_color(default_color));
    let snapped = |grid: Grid, count: usize, value: &dyn Fn(&Vertex) -> Vec3| {
        let components = vertices
            .iter()
            .flat_map(|vertex| grid.snap(value(vertex)).into_iter().take(count));
        VertexArray::from_components(count, &Vec::from_iter(components))
    };
    if layout.positions {
        let array = scene.add(snapped(grids.positions, 3, &|vertex| vertex.position)?);
        scene.set_positions(buffer, grids.positions.place(array))?;
    }
    if layout.normals {
        let array = scene.add(snapped(Grid::NORMALS, 3, &|vertex| vertex.normal)?);
        scene.set_normals(buffer, array)?;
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
        let grid = grids.tex_coords[unit];
        let array = scene.add(snapped(grid, count, &|vertex| vertex.tex_coords[unit])?);
        scene.set_tex_coords(buffer, unit, grid.place(array))?;
    }
    Ok(buffer)
}
