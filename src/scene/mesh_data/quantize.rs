//! From floats to M3G's integer arrays.

use glam::Vec3;

use crate::scene::error::{ensure, in_range};
use crate::scene::*;

impl MeshData {
    /// Adds the arrays and buffers to `scene`, and returns a mesh of them for you to add. Its
    /// clones share the buffers.
    ///
    /// # Errors
    /// If there are no triangles or too many vertices, an attribute has the wrong length or is not
    /// finite, or a triangle uses a vertex that does not exist.
    pub fn to_mesh(
        &self,
        scene: &mut Scene,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Result<Mesh> {
        let (vertices, indices) = self.to_buffers(scene)?;
        Ok(Mesh::new(vertices, indices, appearance))
    }

    /// Adds the arrays and buffers to `scene`, with the errors of [`to_mesh`](Self::to_mesh).
    pub fn to_buffers(
        &self,
        scene: &mut Scene,
    ) -> Result<(Handle<VertexBuffer>, Handle<IndexBuffer>)> {
        self.check()?;
        let indices = self.index_buffer()?;
        let vertices =
            self.add_vertices(scene, Grid::covering(self.positions.iter().copied()), true)?;
        Ok((vertices, scene.add(indices).into()))
    }

    /// Like [`to_mesh`](Self::to_mesh), with this as the base and `targets` as morph targets of
    /// positions and, if the base has them, normals. All are quantised alike.
    ///
    /// # Errors
    /// As [`to_mesh`](Self::to_mesh), and if there is no target or one does not match the base.
    pub fn to_morphing_mesh(
        &self,
        scene: &mut Scene,
        targets: &[Self],
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Result<MorphingMesh> {
        self.check()?;
        for (index, target) in targets.iter().enumerate() {
            target.check()?;
            ensure!(
                (target.positions.len(), target.normals.len())
                    == (self.positions.len(), self.normals.len()),
                InvalidArgument,
                "morph target {index} does not have as many positions and normals as the base"
            );
        }
        let indices = self.index_buffer()?;
        let grid = Grid::covering(
            targets
                .iter()
                .chain([self])
                .flat_map(|shape| shape.positions.iter().copied()),
        );
        scene.all_or_nothing(|scene| {
            let base = Mesh::new(
                self.add_vertices(scene, grid, true)?,
                scene.add(indices),
                appearance,
            );
            let targets = targets
                .iter()
                .map(|target| target.add_vertices(scene, grid, false));
            MorphingMesh::new(base, targets.collect::<Result<Vec<_>>>()?)
        })
    }

    fn check(&self) -> Result<()> {
        let count = in_range("the vertex count", self.positions.len(), 1..=MAX_VERTICES)?;
        for (what, given) in [
            ("normals", self.normals.len()),
            ("colours", self.colors.len()),
            ("texture coordinates", self.tex_coords.len()),
        ] {
            ensure!(
                given == 0 || given == count,
                InvalidArgument,
                "there are {given} {what} for {count} positions"
            );
        }
        let is_finite = self
            .positions
            .iter()
            .chain(&self.normals)
            .all(|vector| vector.is_finite())
            && self.tex_coords.iter().all(|point| point.is_finite());
        ensure!(
            is_finite,
            InvalidArgument,
            "a position, normal or texture coordinate is NaN or infinite"
        );
        Ok(())
    }

    fn index_buffer(&self) -> Result<TriangleStripArray> {
        let count = self.positions.len();
        for &vertex in self.triangles.as_flattened() {
            ensure!(
                (vertex as usize) < count,
                IndexOutOfBounds,
                "a triangle uses vertex {vertex}, but there are only {count}"
            );
        }
        TriangleStripArray::from_triangles(&Vec::from_iter(
            self.triangles
                .iter()
                .map(|triangle| triangle.map(|vertex| vertex as u16)),
        ))
    }

    fn add_vertices(
        &self,
        scene: &mut Scene,
        grid: Grid,
        is_base: bool,
    ) -> Result<Handle<VertexBuffer>> {
        let buffer = scene.add(VertexBuffer::new());
        let positions = add_array(
            scene,
            self.positions.iter().map(|&position| grid.snap(position)),
        )?;
        scene.set_positions(buffer, positions.map(|array| grid.place(array)))?;
        let normals = self
            .normals
            .iter()
            .map(|normal| Grid::NORMALS.snap(normal.normalize_or(Vec3::Z)));
        let normals = add_array(scene, normals)?;
        scene.set_normals(buffer, normals)?;
        if is_base {
            let colors = add_array(scene, self.colors.iter().map(|color| color.to_array()))?;
            scene.set_colors(buffer, colors)?;
            let points = self.tex_coords.iter().map(|point| point.extend(0.0));
            let grid = Grid::covering(points.clone());
            let tex_coords = add_array(
                scene,
                points.map(|point| grid.snap(point)).map(|[s, t, _]| [s, t]),
            )?;
            scene.set_tex_coords(buffer, 0, tex_coords.map(|array| grid.place(array)))?;
        }
        Ok(buffer)
    }
}

/// Adds an array of `vertices`, unless there are none.
fn add_array<T: Component, const N: usize>(
    scene: &mut Scene,
    vertices: impl Iterator<Item = [T; N]>,
) -> Result<Option<Handle<VertexArray>>> {
    let vertices: Vec<_> = vertices.collect();
    if vertices.is_empty() {
        Ok(None)
    } else {
        Ok(Some(scene.add(VertexArray::from_vertices(&vertices)?)))
    }
}

/// The points that 16-bit integers stand for under one scale and bias.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    scale: f32,
    bias: Vec3,
}

impl Grid {
    /// An integer c stands for (2c + 1) / 65535.
    pub(crate) const NORMALS: Self = Self {
        scale: 2.0 / 65535.0,
        bias: Vec3::splat(1.0 / 65535.0),
    };

    /// The finest grid over `points` whose step is a power of two and that has the origin on it.
    /// Round coordinates are then stored exactly, and like meshes that touch leave no crack.
    pub(crate) fn covering(points: impl Iterator<Item = Vec3>) -> Self {
        let bounds = Bounds::around(points);
        let half = (bounds.max * 0.5 - bounds.min * 0.5).max_element();
        let least_step = if half > 0.0 {
            (half / 32766.0).max(f32::MIN_POSITIVE)
        } else {
            return Self {
                scale: 1.0,
                bias: bounds.center(),
            };
        };
        let (_, exponent) = libm::frexpf(least_step);
        let scale = libm::ldexpf(1.0, exponent);
        Self {
            scale,
            bias: ((bounds.center().as_dvec3() / f64::from(scale)).round() * f64::from(scale))
                .as_vec3(),
        }
    }

    pub(crate) fn snap(self, point: Vec3) -> [i16; 3] {
        ((point - self.bias) / self.scale)
            .round()
            .to_array()
            .map(|component| component as i16)
    }

    pub(crate) fn place(self, array: Handle<VertexArray>) -> ScaledArray {
        ScaledArray::new(array, self.scale, self.bias)
    }
}
