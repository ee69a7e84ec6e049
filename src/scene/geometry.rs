//! Checked views of a mesh's vertices.
//!
//! M3G lets objects be inconsistent until they are drawn or picked. [`Vertices`] is the proof that
//! they are not: whoever holds one may index its arrays without further checks.

use std::ops::{Add, Mul, Sub};
use std::sync::Arc;

use super::error::{ensure, fault};
use super::{
    Attribute, Color, Handle, IndexBuffer, Mesh, Morphing, ObjectRef, Result, ScaledArray, Scene,
    SkinWeights, SkinnedMesh, Subset, VertexArray, VertexBuffer,
};

/// A vertex buffer with positions, whose arrays all suit their use and are of one length.
#[derive(Clone, Copy)]
pub(crate) struct Vertices<'a> {
    scene: &'a Scene,
    pub buffer: &'a VertexBuffer,
    pub positions: &'a VertexArray,
    /// The scale and bias of the positions.
    pub placing: ScaledArray,
    /// How the mesh morphs, if it does. The targets match the buffer, or the subset of it.
    pub morphing: Option<&'a Morphing>,
    /// The mesh, if it is skinned. Its bones and the buffer's vertices match.
    pub skin: Option<&'a SkinnedMesh>,
}

impl Scene {
    pub(crate) fn vertices(&self, buffer: Handle<VertexBuffer>) -> Result<Vertices<'_>> {
        let buffer = self.try_get(buffer)?;
        let placing = buffer
            .positions()
            .ok_or_else(|| fault!(InvalidState, "the vertex buffer has no positions"))?;
        let positions = self.try_get(placing.array)?;
        // An array can be overwritten with one of another shape after it is attached.
        for attribute in Attribute::all() {
            let Some(array) = buffer.array(attribute) else {
                continue;
            };
            let array = self.try_get(array)?;
            attribute
                .check(array)
                .map_err(|error| fault!(InvalidState, "{error}"))?;
            let (count, wanted) = (array.vertex_count(), positions.vertex_count());
            ensure!(
                count == wanted,
                InvalidState,
                "the {attribute} have {count} vertices, but the positions have {wanted}"
            );
        }
        Ok(Vertices {
            scene: self,
            buffer,
            positions,
            placing,
            morphing: None,
            skin: None,
        })
    }

    /// The vertices of `mesh`, with its morph targets or bone bindings checked against them.
    pub(crate) fn mesh_vertices(&self, mesh: Handle<Mesh>) -> Result<Vertices<'_>> {
        let buffer = self.try_get(mesh)?.vertex_buffer();
        let checked = self
            .vertices(buffer)
            .and_then(|vertices| match self.object(mesh) {
                Some(ObjectRef::MorphingMesh(mesh)) => vertices.morphed_by(mesh.morphing()),
                Some(ObjectRef::SkinnedMesh(mesh)) => mesh
                    .morphing()
                    .into_iter()
                    .try_fold(vertices.skinned_by(mesh)?, Vertices::morphed_by),
                _ => Ok(vertices),
            });
        checked.map_err(|error| error.within(mesh))
    }

    /// How `mesh` morphs, if it is a morphing mesh or a skinned one with targets.
    pub fn morphing(&self, mesh: impl Into<Handle<Mesh>>) -> Option<&Morphing> {
        match self.object(mesh.into())? {
            ObjectRef::MorphingMesh(mesh) => Some(mesh.morphing()),
            ObjectRef::SkinnedMesh(mesh) => mesh.morphing(),
            _ => None,
        }
    }

    /// What moves `vertex` of `mesh`, by its bindings or by its bone table: indices into its
    /// [bones](SkinnedMesh::bones), heaviest first, with shares that sum to 1.
    ///
    /// # Errors
    /// If the mesh's vertices, bones and morph targets do not fit together.
    pub fn vertex_bones(
        &self,
        mesh: Handle<SkinnedMesh>,
        vertex: usize,
    ) -> Result<impl Iterator<Item = (usize, f32)> + use<>> {
        let influences = self
            .mesh_vertices(mesh.into())?
            .skin_weights()
            .map(|weights| weights.influences(vertex));
        let entries = influences
            .into_iter()
            .flat_map(|influences| influences.iter());
        Ok(entries.filter_map(|(entry, share)| Some((entry.checked_sub(1)?, share))))
    }
}

impl<'a> Vertices<'a> {
    fn skinned_by(self, mesh: &'a SkinnedMesh) -> Result<Self> {
        if let Some((indices, weights)) = self.bone_arrays(mesh) {
            ensure!(
                indices.component_count() == weights.component_count(),
                InvalidState,
                "the bone indices and weights differ in their number of components"
            );
            let (needed, count) = (
                indices.skins.get(indices, weights).bones_needed(),
                mesh.bones().len(),
            );
            ensure!(
                needed <= count,
                InvalidState,
                "a vertex follows bone {}, but the bone table has only {count}",
                needed - 1
            );
        }
        let (bound, count) = (mesh.bound_weights().bound_count(), self.count());
        ensure!(
            bound <= count,
            InvalidState,
            "a bone moves vertex {}, but there are only {count}",
            bound - 1
        );
        Ok(Self {
            skin: Some(mesh),
            ..self
        })
    }

    fn bone_arrays(&self, mesh: &SkinnedMesh) -> Option<(&'a VertexArray, &'a VertexArray)> {
        let indices = self
            .array(Attribute::BoneIndices)
            .filter(|_| mesh.has_bone_table())?;
        Some((indices, self.array(Attribute::BoneWeights)?))
    }

    /// The bones and weights of each vertex, if the mesh is skinned.
    pub fn skin_weights(&self) -> Option<Arc<SkinWeights>> {
        let mesh = self.skin?;
        Some(match self.bone_arrays(mesh) {
            Some((indices, weights)) => indices.skins.get(indices, weights),
            None => Arc::clone(mesh.bound_weights()),
        })
    }

    fn morphed_by(self, mesh: &'a Morphing) -> Result<Self> {
        let mut count = self.count();
        if let Some(subset) = mesh.indexed_subset() {
            ensure!(
                subset.vertices_needed <= count,
                InvalidState,
                "the morph subset has vertex {}, but there are only {count}",
                subset.vertices_needed - 1
            );
            count = subset.vertices.len();
        }
        let shape = |array: &VertexArray| (array.component_count(), array.component_type());
        let first = self.scene.try_get(mesh.targets()[0])?;
        for (index, &target) in mesh.targets().iter().enumerate() {
            let target = self.scene.try_get(target)?;
            for attribute in Attribute::all() {
                let array = target.array(attribute);
                ensure!(
                    array.is_some() == first.array(attribute).is_some(),
                    InvalidState,
                    "only one of morph targets 0 and {index} has {attribute}"
                );
                let Some(array) = array else { continue };
                let array = self.scene.try_get(array)?;
                ensure!(
                    array.vertex_count() == count
                        && Some(shape(array)) == self.array(attribute).map(shape),
                    InvalidState,
                    "the {attribute} of morph target {index} have no match of the same shape in the base"
                );
            }
        }
        Ok(Self {
            morphing: Some(mesh),
            ..self
        })
    }

    pub fn count(&self) -> usize {
        self.positions.vertex_count()
    }

    /// Whether the positions have a fourth component, which divides the others.
    pub fn is_homogeneous(&self) -> bool {
        self.positions.component_count() == 4
    }

    /// The only vertices that morph, if not all do.
    pub fn subset(&self) -> Option<&'a Subset> {
        self.morphing?.indexed_subset()
    }

    /// One vertex of an attribute, morphed, as `read` takes it from each array.
    pub fn morphed<T>(
        &self,
        attribute: Attribute,
        vertex: usize,
        read: impl Fn(&VertexArray, usize) -> T,
    ) -> Option<T>
    where
        T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>,
    {
        let base = read(self.array(attribute)?, vertex);
        let Some(place) = self
            .subset()
            .map_or(Some(vertex), |subset| subset.place(vertex))
        else {
            return Some(base);
        };
        let targets = self.morph_targets(attribute);
        Some(targets.fold(base, |sum, (target, weight)| {
            sum + (read(target, place) - base) * weight
        }))
    }

    /// The buffer's own array, before any morphing.
    pub fn array(&self, attribute: Attribute) -> Option<&'a VertexArray> {
        self.scene.get(self.buffer.array(attribute)?)
    }

    /// An index buffer, checked to stay within these vertices.
    pub fn primitives(&self, indices: Handle<IndexBuffer>) -> Result<&'a IndexBuffer> {
        let buffer = self.scene.try_get(indices)?;
        let (highest, count) = (buffer.vertices_needed() - 1, self.count());
        ensure!(
            highest < count,
            InvalidState,
            "{indices} uses vertex {highest}, but there are only {count}"
        );
        Ok(buffer)
    }

    /// The morph targets whose weight is not 0, with that weight.
    fn weighted_targets(&self) -> impl Iterator<Item = (&'a VertexBuffer, f32)> + Clone + use<'a> {
        let (targets, weights) = self
            .morphing
            .map_or((&[][..], &[][..]), |mesh| (mesh.targets(), mesh.weights()));
        let scene = self.scene;
        let targets = targets
            .iter()
            .zip(weights)
            .filter(|&(_, &weight)| weight != 0.0);
        targets.filter_map(move |(&target, &weight)| Some((scene.get(target)?, weight)))
    }

    /// The arrays of the targets that now pull `attribute` away from the base, with their weights.
    pub fn morph_targets(
        &self,
        attribute: Attribute,
    ) -> impl Iterator<Item = (&'a VertexArray, f32)> + Clone + use<'a> {
        let scene = self.scene;
        let targets = self.weighted_targets();
        targets.filter_map(move |(target, weight)| {
            Some((scene.get(target.array(attribute)?)?, weight))
        })
    }

    /// The default colour, morphed.
    pub fn default_color(&self) -> Color {
        let base = self.buffer.default_color();
        if self.morphing.is_none() {
            return base;
        }
        let base = base.to_vec4();
        let influences_found = self
            .weighted_targets()
            .map(|(buffer, weight)| (buffer.default_color().to_vec4() - base) * weight);
        Color::from_vec4(base + influences_found.sum::<glam::Vec4>())
    }
}
