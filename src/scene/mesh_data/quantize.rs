//! From floats to M3G's arrays.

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
        let indices = self.add_indices(scene)?;
        let grid = (!self.keeps_floats).then(|| Grid::covering(self.positions.iter().copied()));
        Ok((self.add_vertices(scene, grid, true)?, indices))
    }

    /// Like [`to_mesh`](Self::to_mesh), with this as the base and `targets` as morph targets of
    /// positions and, if the base has them, normals. All are stored as the base is.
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
        let points = targets
            .iter()
            .chain([self])
            .flat_map(|shape| shape.positions.iter().copied());
        let grid = (!self.keeps_floats).then(|| Grid::covering(points));
        scene.all_or_nothing(|scene| {
            let base = Mesh::new(
                self.add_vertices(scene, grid, true)?,
                self.add_indices(scene)?,
                appearance,
            );
            let targets = targets
                .iter()
                .map(|target| target.add_vertices(scene, grid, false));
            MorphingMesh::new(base, targets.collect::<Result<Vec<_>>>()?)
        })
    }

    fn check(&self) -> Result<()> {
        let count = in_range(
            "the vertex count",
            self.positions.len(),
            1..=MAX_V2_VERTICES,
        )?;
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

    fn add_indices(&self, scene: &mut Scene) -> Result<Handle<IndexBuffer>> {
        let count = self.positions.len();
        for &vertex in self.triangles.as_flattened() {
            ensure!(
                (vertex as usize) < count,
                IndexOutOfBounds,
                "a triangle uses vertex {vertex}, but there are only {count}"
            );
        }
        scene.add_triangles(&self.triangles)
    }

    /// With no `grid`, the floats are kept.
    fn add_vertices(
        &self,
        scene: &mut Scene,
        grid: Option<Grid>,
        is_base: bool,
    ) -> Result<Handle<VertexBuffer>> {
        let buffer = scene.add(VertexBuffer::new());
        let positions = add_points(scene, self.positions.iter().copied(), 3, grid)?;
        scene.set_positions(buffer, positions)?;
        let normals = self
            .normals
            .iter()
            .map(|normal| normal.normalize_or(Vec3::Z));
        let normals = add_points(scene, normals, 3, grid.map(|_| Grid::NORMALS))?;
        scene.set_normals(buffer, normals.map(|normals| normals.array))?;
        if is_base {
            if !self.colors.is_empty() {
                let colors = Vec::from_iter(self.colors.iter().map(|color| color.to_array()));
                let colors = scene.add(VertexArray::from_vertices(&colors)?);
                scene.set_colors(buffer, colors)?;
            }
            let points = self.tex_coords.iter().map(|point| point.extend(0.0));
            let tex_coords = add_points(
                scene,
                points.clone(),
                2,
                grid.map(|_| Grid::covering(points)),
            )?;
            scene.set_tex_coords(buffer, 0, tex_coords)?;
        }
        Ok(buffer)
    }
}

impl Scene {
    /// Adds an index buffer of `triangles`: one that M3G 1.1 has, if their indices allow.
    pub(crate) fn add_triangles(&mut self, triangles: &[[u32; 3]]) -> Result<Handle<IndexBuffer>> {
        let indices = triangles.as_flattened().iter().copied();
        if indices
            .clone()
            .any(|vertex| vertex as usize >= MAX_VERTICES)
        {
            return Ok(self.add(IndexBuffer::list(PrimitiveType::Triangles, indices)?));
        }
        let narrow = Vec::from_iter(
            triangles
                .iter()
                .map(|triangle| triangle.map(|vertex| vertex as u16)),
        );
        Ok(self
            .add(TriangleStripArray::from_triangles(&narrow)?)
            .into())
    }
}

/// Adds an array of the first components of `points`, on `grid` or as floats, unless there are none.
fn add_points(
    scene: &mut Scene,
    points: impl ExactSizeIterator<Item = Vec3>,
    components: usize,
    grid: Option<Grid>,
) -> Result<Option<ScaledArray>> {
    if points.len() == 0 {
        return Ok(None);
    }
    Ok(Some(match grid {
        Some(grid) => grid.place(scene.add(grid.array(points, components)?)),
        None => {
            let floats = Vec::from_iter(
                points.flat_map(|point| point.to_array().into_iter().take(components)),
            );
            ScaledArray::new(
                scene.add(VertexArray::from_components(components, &floats)?),
                1.0,
                Vec3::ZERO,
            )
        }
    }))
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

    /// An array of the first components of the grid points nearest to `points`.
    pub(crate) fn array(
        self,
        points: impl Iterator<Item = Vec3>,
        components: usize,
    ) -> Result<VertexArray> {
        let snapped = points.flat_map(|point| self.snap(point).into_iter().take(components));
        VertexArray::from_components(components, &Vec::from_iter(snapped))
    }

    fn snap(self, point: Vec3) -> [i16; 3] {
        ((point - self.bias) / self.scale)
            .round()
            .to_array()
            .map(|component| component as i16)
    }

    pub(crate) fn place(self, array: Handle<VertexArray>) -> ScaledArray {
        ScaledArray::new(array, self.scale, self.bias)
    }
}
