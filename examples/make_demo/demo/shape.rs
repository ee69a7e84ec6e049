//! A small modelling kit: surfaces from formulas, painted, placed and joined.

use m3g::Color;
use m3g::glam::{Affine3, Quat, Vec2, Vec3, Vec4};

use super::studio::{cos, sin};

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub color: Vec4,
}

#[derive(Clone, Default)]
pub struct Shape {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u16; 3]>,
}

pub fn rgb(hex: u32) -> Vec4 {
    Color::from_rgb(hex).to_vec4()
}

impl Shape {
    /// A grid of cells over (u, v) from 0 to 1. It faces the side from which v is a left turn from u.
    pub fn surface(columns: u16, rows: u16, point: impl Fn(f32, f32) -> Vec3) -> Self {
        const STEP: f32 = 0.002;
        let mut shape = Self::default();
        for (row, column) in
            (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)))
        {
            let (u, v) = (
                f32::from(column) / f32::from(columns),
                f32::from(row) / f32::from(rows),
            );
            // At a pole the surface has no slope along u, so take the normal from just beside it.
            let near = v.clamp(2.0 * STEP, 1.0 - 2.0 * STEP);
            let slopes = (
                point(u + STEP, near) - point(u - STEP, near),
                point(u, near + STEP) - point(u, near - STEP),
            );
            let normal = slopes.0.cross(slopes.1).normalize_or(Vec3::Y);
            shape.vertices.push(Vertex {
                position: point(u, v),
                normal,
                uv: Vec2::new(u, v),
                color: Vec4::ONE,
            });
            if row < rows && column < columns {
                let first = row * (columns + 1) + column;
                let above = first + columns + 1;
                shape
                    .triangles
                    .extend([[above, first, above + 1], [above + 1, first, first + 1]]);
            }
        }
        shape
    }

    /// An outline of (radius, height) pairs, from the bottom up, turned about Y.
    pub fn lathe(sides: u16, outline: &[(f32, f32)]) -> Self {
        let rows = outline.len() - 1;
        Self::surface(sides, rows as u16, |u, v| {
            let row = ((v * rows as f32) as usize).min(rows - 1);
            let point = Vec2::from(outline[row])
                .lerp(outline[row + 1].into(), v * rows as f32 - row as f32);
            Vec3::new(point.x * sin(u), point.y, point.x * cos(u))
        })
    }

    /// An ellipsoid that gets boxier as `roundness` falls from 1.
    pub fn pebble(sides: u16, radii: Vec3, roundness: f32) -> Self {
        Self::surface(sides, sides * 2 / 3, |u, v| {
            let ball = Vec3::new(sin(v / 2.0) * sin(u), -cos(v / 2.0), sin(v / 2.0) * cos(u));
            let power = 2.0 / roundness;
            let reach = ball.abs().map(|part| libm::powf(part, power)).element_sum();
            radii * ball / libm::powf(reach, 1.0 / power)
        })
    }

    pub fn ball(sides: u16, radius: f32) -> Self {
        Self::pebble(sides, Vec3::splat(radius), 1.0)
    }

    /// A box that stands on the origin.
    pub fn block(width: f32, height: f32, depth: f32) -> Self {
        let corner = std::f32::consts::FRAC_1_SQRT_2;
        let prism = Self::lathe(4, &[(0.0, 0.0), (corner, 0.0), (corner, 1.0), (0.0, 1.0)]);
        prism
            .turned(Vec3::Y, 0.125)
            .scaled(Vec3::new(width, height, depth))
            .faceted()
    }

    /// A faceted sphere of radius 1: an icosahedron whose edges are cut into `cuts` parts.
    pub fn geodesic(cuts: u16) -> Self {
        let ring = |n: u16| {
            Vec3::new(
                2.0 * sin(f32::from(n) / 10.0),
                [1.0, -1.0][usize::from(n % 2)],
                2.0 * cos(f32::from(n) / 10.0),
            )
        };
        let pole = Vec3::Y * 5.0_f32.sqrt();
        let faces = (0..10).step_by(2).flat_map(|n| {
            let [a, b, c, d] = [n, n + 1, n + 2, n + 3].map(|n| ring(n % 10));
            [[pole, a, c], [a, b, c], [c, b, d], [-pole, d, b]]
        });
        let mut shape = Self::default();
        for [a, b, c] in faces {
            let at = |i: u16, j: u16| {
                (a * f32::from(cuts - i - j) + b * f32::from(i) + c * f32::from(j)).normalize()
            };
            for (i, j) in (0..cuts).flat_map(|i| (0..cuts - i).map(move |j| (i, j))) {
                shape.add_facet([at(i, j), at(i + 1, j), at(i, j + 1)]);
                if i + j + 1 < cuts {
                    shape.add_facet([at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]);
                }
            }
        }
        shape.faceted()
    }

    fn add_facet(&mut self, corners: [Vec3; 3]) {
        let first = self.vertices.len() as u16;
        self.vertices.extend(corners.map(|position| Vertex {
            position,
            normal: position,
            uv: Vec2::ZERO,
            color: Vec4::ONE,
        }));
        self.triangles.push([first, first + 1, first + 2]);
    }

    /// Gives each triangle vertices and a normal of its own.
    pub fn faceted(self) -> Self {
        let mut facets = Self::default();
        for triangle in &self.triangles {
            let corners = triangle.map(|index| self.vertices[usize::from(index)]);
            let [a, b, c] = corners.map(|corner| corner.position);
            let across = (b - a).cross(c - a);
            if across.length() > 1e-6 {
                let first = facets.vertices.len() as u16;
                facets.vertices.extend(corners.map(|corner| Vertex {
                    normal: across.normalize(),
                    ..corner
                }));
                facets.triangles.push([first, first + 1, first + 2]);
            }
        }
        facets
    }

    pub fn with_each(mut self, change: impl FnMut(&mut Vertex)) -> Self {
        self.vertices.iter_mut().for_each(change);
        self
    }

    pub fn painted(self, hex: u32) -> Self {
        self.with_each(|vertex| vertex.color = rgb(hex))
    }

    /// Colours each triangle of a faceted shape by its centre.
    pub fn painted_by(mut self, color: impl Fn(Vec3) -> Vec4) -> Self {
        for facet in self.vertices.chunks_mut(3) {
            let color = color(facet.iter().map(|corner| corner.position).sum::<Vec3>() / 3.0);
            facet.iter_mut().for_each(|corner| corner.color = color);
        }
        self
    }

    pub fn transformed(self, transform: Affine3) -> Self {
        let for_normals = transform.matrix3.inverse().transpose();
        self.with_each(|vertex| {
            vertex.position = transform.transform_point3(vertex.position);
            vertex.normal = (for_normals * vertex.normal).normalize();
        })
    }

    pub fn at(self, x: f32, y: f32, z: f32) -> Self {
        self.transformed(Affine3::from_translation(Vec3::new(x, y, z)))
    }

    pub fn scaled(self, factors: Vec3) -> Self {
        self.transformed(Affine3::from_scale(factors))
    }

    pub fn turned(self, axis: Vec3, turns: f32) -> Self {
        self.transformed(Affine3::from_quat(Quat::from_axis_angle(
            axis,
            turns * std::f32::consts::TAU,
        )))
    }

    pub fn join(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            let first = whole.vertices.len() as u16;
            whole.triangles.extend(
                part.triangles
                    .iter()
                    .map(|triangle| triangle.map(|index| first + index)),
            );
            whole.vertices.extend(part.vertices);
        }
        whole
    }
}
