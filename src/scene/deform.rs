//! Morphing and skinning one vertex at a time, for everything but drawing.

use std::sync::Arc;

use glam::{Affine3, Mat3, Vec3, Vec4};

use super::{
    Attribute, Handle, Mesh, Result, ScaledArray, Scene, SkinWeights, VertexArray, Vertices,
    invert_affine,
};

/// A mesh as it is now morphed or posed.
pub(crate) struct Deformed<'a> {
    pub vertices: Vertices<'a>,
    /// Empty unless the mesh is skinned.
    palette: &'a [Affine3],
    weights: Option<Arc<SkinWeights>>,
}

impl Scene {
    /// The positions of `mesh` in its own space, after scale, bias, morphing and skinning.
    ///
    /// # Errors
    /// If the mesh has no positions, or its morph targets or bones do not fit them.
    pub fn deformed_positions(&self, mesh: impl Into<Handle<Mesh>>) -> Result<Vec<Vec3>> {
        Ok(self.deformed(mesh.into())?.positions())
    }

    /// The unit normals of `mesh` in its own space, after morphing and skinning, or `None` if it
    /// has none. A normal that a singular bone flattens is zero.
    ///
    /// # Errors
    /// As [`deformed_positions`](Self::deformed_positions).
    pub fn deformed_normals(&self, mesh: impl Into<Handle<Mesh>>) -> Result<Option<Vec<Vec3>>> {
        let deformed = self.deformed(mesh.into())?;
        Ok((0..deformed.vertices.count())
            .map(|vertex| deformed.normal(vertex))
            .collect())
    }

    pub(crate) fn deformed(&self, mesh: Handle<Mesh>) -> Result<Deformed<'_>> {
        let vertices = self.mesh_vertices(mesh)?;
        let palette = mesh
            .downcast()
            .map(|skinned| self.snapshot().palette(skinned))
            .transpose()?;
        Ok(Deformed {
            vertices,
            palette: palette.unwrap_or_default(),
            weights: vertices.skin_weights(),
        })
    }
}

impl Deformed<'_> {
    /// One vertex of positions or texture coordinates, morphed, scaled and biased.
    pub fn point(&self, attribute: Attribute, placing: ScaledArray, vertex: usize) -> Option<Vec4> {
        let raw = self
            .vertices
            .morphed(attribute, vertex, VertexArray::signed)?;
        Some((raw.truncate() * placing.scale + placing.bias).extend(raw.w))
    }

    pub fn positions(&self) -> Vec<Vec3> {
        let (count, placing) = (self.vertices.count(), self.vertices.placing);
        let points =
            (0..count).filter_map(|vertex| self.point(Attribute::Positions, placing, vertex));
        let at_rest = points.map(|point| point.truncate() / point.w);
        let Some(weights) = &self.weights else {
            return at_rest.collect();
        };
        let posed = at_rest
            .zip(weights.per_vertex(count))
            .map(|(position, influences)| {
                influences
                    .iter()
                    .map(|(entry, weight)| self.palette[entry].transform_point3(position) * weight)
                    .sum::<Vec3>()
            });
        posed.collect()
    }

    pub fn normal(&self, vertex: usize) -> Option<Vec3> {
        let (scale, bias) = self
            .vertices
            .array(Attribute::Normals)?
            .component_type()
            .normal_mapping();
        let mut normal = self
            .vertices
            .morphed(Attribute::Normals, vertex, VertexArray::raw)?
            * scale
            + bias;
        if let Some(weights) = &self.weights {
            let influences = weights.influences(vertex).iter();
            normal = influences
                .map(|(entry, weight)| normal_matrix(&self.palette[entry]) * normal * weight)
                .sum();
        }
        Some(unit_normal(normal))
    }
}

/// The inverse transpose, or zero if there is none.
pub(super) fn normal_matrix(transform: &Affine3) -> Mat3 {
    invert_affine(transform).map_or(Mat3::ZERO, |inverse| inverse.matrix3.transpose())
}

/// `normal` at unit length, however long or short it is; zero if it has no direction.
pub(super) fn unit_normal(normal: Vec3) -> Vec3 {
    normal.as_dvec3().normalize_or_zero().as_vec3()
}
