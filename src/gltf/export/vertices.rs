//! A mesh's integer arrays as the floats of one primitive.

use std::collections::BTreeMap;

use glam::{Vec3, Vec4};
use gltf_json::accessor::Type;
use gltf_json::mesh::Semantic;

use super::material::Surface;
use super::texture::Mapping;
use crate::gltf::color;
use crate::scene::{Attribute, Vertices};
use crate::{Color, ComponentType, Scene, VertexArray, VertexBuffer};

/// The floats of each attribute, vertex by vertex.
pub(super) type Columns = BTreeMap<Semantic, (Type, Vec<f32>)>;

/// A vertex of a primitive: the mesh's vertex that it is, and the one whose colour and normal it
/// has. They differ under flat shading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner {
    pub vertex: u16,
    pub shaded_as: u16,
}

/// Reads the vertices of one primitive.
pub(super) struct Reader<'a> {
    pub scene: &'a Scene,
    pub vertices: Vertices<'a>,
    pub surface: &'a Surface<'a>,
    /// The M3G unit behind each of the surface's.
    pub unit_numbers: &'a [usize],
    pub corners: &'a [Corner],
}

impl Reader<'_> {
    /// The attributes of `shape`, which is the mesh's own buffer or one of its morph targets.
    pub fn columns(&self, shape: &VertexBuffer) -> Columns {
        let array = |attribute| {
            let own = shape
                .array(attribute)
                .and_then(|array| self.scene.get(array));
            own.or(self.vertices.array(attribute))
        };
        let (placing, positions) = (
            self.vertices.placing,
            array(Attribute::Positions).unwrap_or(self.vertices.positions),
        );
        let position = |corner: Corner| {
            (positions.raw(corner.vertex.into()) * placing.scale + placing.bias).to_array()
        };
        let mut columns =
            Columns::from([(Semantic::Positions, (Type::Vec3, self.gather(position)))]);

        let side = if self.surface.is_lit_from_behind() {
            -1.0
        } else {
            1.0
        };
        if let Some((normals, base)) =
            array(Attribute::Normals).zip(self.vertices.array(Attribute::Normals))
        {
            // Targets are scaled like the base, since M3G normalises only after it has blended.
            let unit = |corner: Corner| {
                (normal(normals, corner) * side / normal(base, corner).length()).to_array()
            };
            columns.insert(Semantic::Normals, (Type::Vec3, self.gather(unit)));
        } else if self.surface.is_lit() {
            columns.insert(
                Semantic::Normals,
                (Type::Vec3, self.gather(|_| (Vec3::Z * side).to_array())),
            );
        }
        if self.surface.shows_vertex_colors() {
            let colors = array(Attribute::Colors);
            let linear = |corner: Corner| {
                let color = colors
                    .and_then(|colors| color_at(colors, corner))
                    .unwrap_or(shape.default_color());
                self.surface.shown(color::to_linear(color)).to_array()
            };
            columns.insert(Semantic::Colors(0), (Type::Vec4, self.gather(linear)));
        }
        let sets = self.coordinate_sets(&|unit| array(Attribute::TexCoords(unit)));
        columns.extend(
            sets.into_iter()
                .zip(0..)
                .map(|(floats, set)| (Semantic::TexCoords(set), (Type::Vec2, floats))),
        );
        columns
    }

    /// In the order that `Export::unit_states` gives.
    fn coordinate_sets<'a>(
        &self,
        array: &dyn Fn(usize) -> Option<&'a VertexArray>,
    ) -> Vec<Vec<f32>> {
        let point = |unit: usize, corner: Corner| match array(unit)
            .zip(self.vertices.buffer.tex_coords(unit))
        {
            Some((array, placing)) => {
                (array.raw(corner.vertex.into()) * placing.scale + placing.bias).extend(1.0)
            }
            None => Vec4::W,
        };
        let plain = |unit: usize| {
            self.gather(|corner| point(unit, corner).truncate().truncate().to_array())
        };
        if self.surface.units.is_empty() {
            // Games often keep the texture apart from the mesh.
            return Vec::from_iter(array(0).map(|_| plain(0)));
        }
        let (mut sets, mut undivided) = (Vec::new(), Vec::new());
        for (unit, &number) in self.surface.units.iter().zip(self.unit_numbers) {
            let (Mapping::Baked(matrix) | Mapping::Projected(matrix)) = unit.mapping else {
                sets.push(plain(number));
                continue;
            };
            let through = |pick: fn(Vec4) -> [f32; 2]| {
                self.gather(|corner| pick(matrix * point(number, corner)))
            };
            sets.push(through(|it| {
                [it.x, it.y].map(|dividend| if it.w == 0.0 { 0.0 } else { dividend / it.w })
            }));
            if let Mapping::Projected(_) = unit.mapping {
                undivided.extend([through(|it| [it.x, it.y]), through(|it| [it.w, 0.0])]);
            }
        }
        sets.extend(undivided);
        sets
    }

    fn gather<const N: usize>(&self, value: impl Fn(Corner) -> [f32; N]) -> Vec<f32> {
        self.corners.iter().copied().flat_map(value).collect()
    }
}

/// Never zero: an integer c stands for (2c + 1) over the range.
fn normal(normals: &VertexArray, corner: Corner) -> Vec3 {
    let range = if normals.component_type() == ComponentType::Byte {
        255.0
    } else {
        65535.0
    };
    (normals.raw(corner.shaded_as.into()) * 2.0 + 1.0) / range
}

fn color_at(colors: &VertexArray, corner: Corner) -> Option<Color> {
    let vertex = usize::from(corner.shaded_as);
    match *colors.get::<u8>(vertex..vertex + 1).ok()? {
        [r, g, b] => Some(Color::rgb(r, g, b)),
        [r, g, b, a] => Some(Color::rgba(r, g, b, a)),
        _ => None,
    }
}
