//! A mesh's arrays as the floats of one primitive.

use std::collections::BTreeMap;

use glam::{Vec3, Vec4};
use gltf_json::accessor::Type;
use gltf_json::mesh::Semantic;

use super::material::Surface;
use super::texture::Mapping;
use crate::gltf::{color, point_size_semantic};
use crate::scene::{Attribute, Vertices};
use crate::{Color, ScaledArray, Scene, VertexArray, VertexBuffer};

/// The floats of each attribute, vertex by vertex.
pub(super) type Columns = BTreeMap<Semantic, (Type, Vec<f32>)>;

/// A vertex of a primitive: the mesh's vertex that it is, and the one whose colour and normal it
/// has. They differ under flat shading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner {
    pub vertex: u32,
    pub shaded_as: u32,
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
    /// The attributes of the mesh's own buffer, or with one of its morph targets at full weight.
    pub fn columns(&self, target: Option<&VertexBuffer>) -> Columns {
        let position = |corner: Corner| {
            self.point(
                target,
                Attribute::Positions,
                Some(self.vertices.placing),
                corner,
            )
            .to_array()
        };
        let mut columns =
            Columns::from([(Semantic::Positions, (Type::Vec3, self.gather(position)))]);
        let side = if self.surface.is_lit_from_behind() {
            -1.0
        } else {
            1.0
        };
        if self.vertices.array(Attribute::Normals).is_some() || self.surface.is_lit() {
            let normals = self.gather(|corner| (self.normal(target, corner) * side).to_array());
            columns.insert(Semantic::Normals, (Type::Vec3, normals));
        }
        if self.surface.shows_vertex_colors() {
            let linear = |corner: Corner| {
                let own = self.read(
                    target,
                    Attribute::Colors,
                    corner.shaded_as,
                    VertexArray::color,
                );
                let color = own.map_or(
                    target.unwrap_or(self.vertices.buffer).default_color(),
                    Color::from_vec4,
                );
                self.surface.shown(color::to_linear(color)).to_array()
            };
            columns.insert(Semantic::Colors(0), (Type::Vec4, self.gather(linear)));
        }
        if self.surface.point_size.is_some() && self.vertices.array(Attribute::PointSizes).is_some()
        {
            let size = |corner: Corner| {
                self.read(
                    target,
                    Attribute::PointSizes,
                    corner.vertex,
                    VertexArray::raw,
                )
                .unwrap_or_default()
            };
            columns.insert(
                point_size_semantic(),
                (Type::Scalar, self.gather(|corner| [size(corner).x])),
            );
        }
        let sets = self.coordinate_sets(target).into_iter().zip(0..);
        columns.extend(sets.map(|(floats, set)| (Semantic::TexCoords(set), (Type::Vec2, floats))));
        columns
    }

    /// One vertex of an attribute: that of the target if it has one, and else that of the base.
    fn read<T>(
        &self,
        target: Option<&VertexBuffer>,
        attribute: Attribute,
        vertex: u32,
        read: fn(&VertexArray, usize) -> T,
    ) -> Option<T> {
        let vertex = vertex as usize;
        let place = self
            .vertices
            .subset()
            .map_or(Some(vertex), |subset| subset.place(vertex));
        let own = target
            .and_then(|target| self.scene.get(target.array(attribute)?))
            .zip(place);
        own.or(self.vertices.array(attribute).zip(Some(vertex)))
            .map(|(array, place)| read(array, place))
    }

    /// A position or texture coordinates; zero if there are none.
    fn point(
        &self,
        target: Option<&VertexBuffer>,
        attribute: Attribute,
        placing: Option<ScaledArray>,
        corner: Corner,
    ) -> Vec3 {
        let raw = self.read(target, attribute, corner.vertex, VertexArray::signed);
        raw.zip(placing).map_or(Vec3::ZERO, |(raw, placing)| {
            // Adding −0 changes no number, where +0 would change −0.
            let bias = placing.bias.map(|it| if it == 0.0 { -0.0 } else { it });
            (raw.truncate() * placing.scale + bias) / raw.w
        })
    }

    /// Targets are scaled like the base, since M3G normalises only after it has blended.
    fn normal(&self, target: Option<&VertexBuffer>, corner: Corner) -> Vec3 {
        /// A normal this near to unit length is one to the validator, and keeps its bits.
        const ROUNDING: f32 = 1e-5;
        let of = |target| {
            self.read(
                target,
                Attribute::Normals,
                corner.shaded_as,
                // Real numbers are taken as they are, with the sign of a zero.
                |array, vertex| {
                    if array.component_type().is_integer() {
                        array.normal(vertex)
                    } else {
                        array.raw(vertex)
                    }
                },
            )
        };
        match of(target).zip(of(None).map(Vec3::length)) {
            Some((normal, length)) if (length - 1.0).abs() < ROUNDING => normal,
            Some((normal, length)) if length.is_normal() => normal / length,
            _ => Vec3::Z,
        }
    }

    /// In the order that `Export::unit_states` gives.
    fn coordinate_sets(&self, target: Option<&VertexBuffer>) -> Vec<Vec<f32>> {
        let point = |unit: usize, corner: Corner| {
            self.point(
                target,
                Attribute::TexCoords(unit),
                self.vertices.buffer.tex_coords(unit),
                corner,
            )
            .extend(1.0)
        };
        let plain = |unit: usize| {
            self.gather(|corner| point(unit, corner).truncate().truncate().to_array())
        };
        if self.surface.units.is_empty() {
            // Games often keep the texture apart from the mesh.
            return Vec::from_iter(self.vertices.buffer.tex_coords(0).map(|_| plain(0)));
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
