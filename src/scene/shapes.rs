//! Stock shapes, centred on the origin with +Y up, with normals and texture coordinates.
//!
//! ```
//! use m3g::{Appearance, Scene, shapes};
//!
//! let mut scene = Scene::new();
//! let plain = scene.add(Appearance::new());
//! let ball = shapes::sphere(0.5, 24).to_mesh(&mut scene, plain)?;
//! scene.add(ball);
//! # Ok::<(), m3g::Error>(())
//! ```
//!
//! Counts of segments and cells are clamped to 1024.

use std::f32::consts::{PI, TAU};

use glam::{Mat3, Mat4, Vec2, Vec3};

use super::MeshData;

/// The most cells along each side of a grid: a million vertices.
const MAX_CELLS: u32 = 1024;

/// A rectangle in the XY plane that faces +Z, with the image upright on it.
pub fn quad(width: f32, height: f32) -> MeshData {
    grid(1, 1, |uv| {
        (
            Vec3::new((uv.x - 0.5) * width, (0.5 - uv.y) * height, 0.0),
            Vec3::Z,
        )
    })
}

/// A rectangle in the XZ plane that faces +Y, with the top of the image toward −Z.
pub fn plane(width: f32, depth: f32) -> MeshData {
    grid(1, 1, |uv| {
        (
            Vec3::new((uv.x - 0.5) * width, 0.0, (uv.y - 0.5) * depth),
            Vec3::Y,
        )
    })
}

/// A [`plane`] of `cells` by `cells`, raised to `height(x, z)` at each corner: terrain.
pub fn height_field(
    width: f32,
    depth: f32,
    cells: u32,
    mut height: impl FnMut(f32, f32) -> f32,
) -> MeshData {
    let field = grid(cells, cells, |uv| {
        let (x, z) = ((uv.x - 0.5) * width, (uv.y - 0.5) * depth);
        (Vec3::new(x, height(x, z), z), Vec3::Y)
    });
    field.with_smooth_normals()
}

/// A cube with the whole image on each face.
pub fn cube(side: f32) -> MeshData {
    cuboid(Vec3::splat(side))
}

/// A box with the whole image on each face.
pub fn cuboid(size: Vec3) -> MeshData {
    let mut cuboid = MeshData::default();
    let sides = [Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X].map(|out| (out, Vec3::Y));
    for (out, up) in sides
        .into_iter()
        .chain([(Vec3::Y, Vec3::NEG_Z), (Vec3::NEG_Y, Vec3::Z)])
    {
        let turn = Mat3::from_cols(up.cross(out), up, out);
        cuboid.append(&quad(1.0, 1.0).transformed(Mat4::from_mat3_translation(turn, out / 2.0)));
    }
    cuboid.transformed(Mat4::from_diagonal(size.extend(1.0)))
}

/// A sphere of `segments` around and half as many from pole to pole.
pub fn sphere(radius: f32, segments: u32) -> MeshData {
    lathe(segments, (segments / 2).max(2), |down| {
        let normal = if down == 1.0 {
            Vec2::NEG_Y
        } else {
            Vec2::from(libm::sincosf(down * PI))
        };
        (normal * radius, normal)
    })
}

/// A closed cylinder along Y, of `segments` around.
pub fn cylinder(radius: f32, height: f32, segments: u32) -> MeshData {
    let (top, bottom) = (height / 2.0, -height / 2.0);
    faceted_lathe(
        segments,
        &[
            Vec2::new(0.0, top),
            Vec2::new(radius, top),
            Vec2::new(radius, bottom),
            Vec2::new(0.0, bottom),
        ],
    )
}

/// A closed cone that points along +Y, of `segments` around.
pub fn cone(radius: f32, height: f32, segments: u32) -> MeshData {
    let (top, bottom) = (height / 2.0, -height / 2.0);
    faceted_lathe(
        segments,
        &[
            Vec2::new(0.0, top),
            Vec2::new(radius, bottom),
            Vec2::new(0.0, bottom),
        ],
    )
}

/// A ring around Y, of `segments` around and half as many around its tube.
pub fn torus(ring_radius: f32, tube_radius: f32, segments: u32) -> MeshData {
    lathe(segments, (segments / 2).max(3), |around| {
        let normal = Vec2::from(libm::sincosf(around.fract() * TAU));
        (Vec2::X * ring_radius + normal * tube_radius, normal)
    })
}

/// Turns an outline of straight pieces, given from the top down, about Y.
fn faceted_lathe(segments: u32, outline: &[Vec2]) -> MeshData {
    let mut solid = MeshData::default();
    for piece in outline.windows(2) {
        let normal = (piece[1] - piece[0]).perp().normalize_or(Vec2::X);
        solid.append(&lathe(segments, 1, |along| {
            (piece[0].lerp(piece[1], along), normal)
        }));
    }
    solid
}

/// Turns an outline about Y. From 0 at the top to 1, it gives a point and a normal as (out, up).
fn lathe(segments: u32, rows: u32, outline: impl Fn(f32) -> (Vec2, Vec2)) -> MeshData {
    grid(segments.max(3), rows, |uv| {
        // The seam is at the back, and both its sides get the very same angle.
        let (sine, cosine) = libm::sincosf(uv.x.fract() * TAU);
        let turn = |point: Vec2| Vec3::new(-point.x * sine, point.y, -point.x * cosine);
        let (point, normal) = outline(uv.y);
        (turn(point), turn(normal))
    })
}

/// A sheet with a position and a normal for each texture coordinate. Its front is the side from
/// which the image reads the right way round.
fn grid(columns: u32, rows: u32, mut vertex: impl FnMut(Vec2) -> (Vec3, Vec3)) -> MeshData {
    let (columns, rows) = (columns.clamp(1, MAX_CELLS), rows.clamp(1, MAX_CELLS));
    let mut sheet = MeshData::default();
    for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
        let uv = Vec2::new(column as f32 / columns as f32, row as f32 / rows as f32);
        let (position, normal) = vertex(uv);
        sheet.positions.push(position);
        sheet.normals.push(normal);
        sheet.tex_coords.push(uv);
        if row < rows && column < columns {
            let (top, bottom) = (
                row * (columns + 1) + column,
                (row + 1) * (columns + 1) + column,
            );
            sheet
                .triangles
                .extend([[top, bottom, top + 1], [top + 1, bottom, bottom + 1]]);
        }
    }
    sheet
}
