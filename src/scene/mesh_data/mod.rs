//! Meshes from floats.

pub(super) mod quantize;

use glam::{Mat3, Mat4, Vec2, Vec3};

use super::Color;

/// A triangle list with float attributes, from which M3G's arrays are made.
///
/// Positions and texture coordinates are stored in 16 bits across their range, and normals in 16
/// bits, unless it [keeps its floats](Self::with_floats). Front faces are counter-clockwise.
///
/// ```
/// use m3g::{Appearance, MeshData, Scene, glam::Vec3};
///
/// let mut scene = Scene::new();
/// let plain = scene.add(Appearance::new());
/// let sail = MeshData::new([Vec3::ZERO, Vec3::X, Vec3::Y], [[0, 1, 2]]).with_smooth_normals();
/// let mesh = sail.to_mesh(&mut scene, plain)?;
/// let mesh = scene.add(mesh.with_translation(Vec3::Z));
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshData {
    /// The position of each vertex; at most [`MAX_V2_VERTICES`](crate::MAX_V2_VERTICES) of them.
    pub positions: Vec<Vec3>,
    /// The vertices of each triangle.
    pub triangles: Vec<[u32; 3]>,
    /// A normal of any length for each vertex, or none.
    pub normals: Vec<Vec3>,
    /// A colour for each vertex, or none.
    pub colors: Vec<Color>,
    /// Texture coordinates of unit 0 for each vertex, or none.
    pub tex_coords: Vec<Vec2>,
    /// Whether positions, normals and texture coordinates are stored as they are.
    pub keeps_floats: bool,
}

impl MeshData {
    /// Triangles over positions, with no other attribute.
    pub fn new(positions: impl Into<Vec<Vec3>>, triangles: impl Into<Vec<[u32; 3]>>) -> Self {
        Self {
            positions: positions.into(),
            triangles: triangles.into(),
            ..Self::default()
        }
    }

    /// Returns this mesh set to store its floats exactly, as M3G 2.0 can, in twice the memory.
    #[must_use]
    pub fn with_floats(self) -> Self {
        Self {
            keeps_floats: true,
            ..self
        }
    }

    /// Returns this mesh with a normal for each vertex.
    #[must_use]
    pub fn with_normals(self, normals: impl Into<Vec<Vec3>>) -> Self {
        Self {
            normals: normals.into(),
            ..self
        }
    }

    /// Returns this mesh with a colour for each vertex.
    #[must_use]
    pub fn with_colors(self, colors: impl Into<Vec<Color>>) -> Self {
        Self {
            colors: colors.into(),
            ..self
        }
    }

    /// Returns this mesh with one colour on every vertex it has now.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self {
            colors: vec![color; self.positions.len()],
            ..self
        }
    }

    /// Returns this mesh with texture coordinates for each vertex.
    #[must_use]
    pub fn with_tex_coords(self, tex_coords: impl Into<Vec<Vec2>>) -> Self {
        Self {
            tex_coords: tex_coords.into(),
            ..self
        }
    }

    /// Returns this mesh with each normal averaged, by area, over the triangles at its vertex.
    #[must_use]
    pub fn with_smooth_normals(self) -> Self {
        let mut normals = vec![Vec3::ZERO; self.positions.len()];
        for triangle in &self.triangles {
            if let [Some(&a), Some(&b), Some(&c)] =
                triangle.map(|vertex| self.positions.get(vertex as usize))
            {
                triangle
                    .iter()
                    .for_each(|&vertex| normals[vertex as usize] += (b - a).cross(c - a));
            }
        }
        normals
            .iter_mut()
            .for_each(|normal| *normal = normal.normalize_or(Vec3::Z));
        Self { normals, ..self }
    }

    /// Returns this mesh faceted: each triangle gets three vertices of its own, with its normal.
    #[must_use]
    pub fn with_flat_normals(self) -> Self {
        fn unshared<T: Copy>(values: &[T], triangles: &[[u32; 3]]) -> Vec<T> {
            triangles
                .as_flattened()
                .iter()
                .filter_map(|&vertex| values.get(vertex as usize).copied())
                .collect()
        }
        let faceted = Self {
            positions: unshared(&self.positions, &self.triangles),
            triangles: (0..self.triangles.len() as u32)
                .map(|triangle| [0, 1, 2].map(|corner| 3 * triangle + corner))
                .collect(),
            normals: Vec::new(),
            colors: unshared(&self.colors, &self.triangles),
            tex_coords: unshared(&self.tex_coords, &self.triangles),
            ..self
        };
        faceted.with_smooth_normals()
    }

    /// Returns this mesh moved by an affine transform. Front faces stay in front in a mirror.
    #[must_use]
    pub fn transformed(mut self, transform: Mat4) -> Self {
        let linear = Mat3::from_mat4(transform);
        let for_normals = linear.inverse_or_zero().transpose();
        self.positions
            .iter_mut()
            .for_each(|position| *position = transform.transform_point3(*position));
        self.normals
            .iter_mut()
            .for_each(|normal| *normal = (for_normals * *normal).normalize_or(*normal));
        if linear.determinant() < 0.0 {
            self.triangles
                .iter_mut()
                .for_each(|triangle| triangle.swap(0, 1));
        }
        self
    }

    /// Adds the vertices and triangles of `other`, and returns the range that its vertices now
    /// have, as [`Scene::add_bone`](crate::Scene::add_bone) takes it. Where only one of the two has
    /// an attribute, the other's vertices get +Z, white or (0, 0).
    pub fn append(&mut self, other: &Self) -> std::ops::Range<usize> {
        fn join<T: Copy>(own: &mut Vec<T>, other: &[T], range: &std::ops::Range<usize>, filler: T) {
            if !(own.is_empty() && other.is_empty()) {
                own.resize(range.start, filler);
                own.extend(other);
                own.resize(range.end, filler);
            }
        }
        let range = self.positions.len()..self.positions.len() + other.positions.len();
        self.positions.extend(&other.positions);
        let shifted = other
            .triangles
            .iter()
            .map(|triangle| triangle.map(|vertex| vertex.saturating_add(range.start as u32)));
        self.triangles.extend(shifted);
        join(&mut self.normals, &other.normals, &range, Vec3::Z);
        join(&mut self.colors, &other.colors, &range, Color::WHITE);
        join(&mut self.tex_coords, &other.tex_coords, &range, Vec2::ZERO);
        range
    }
}
