//! Checked views of a mesh's vertices.
//!
//! M3G lets objects be inconsistent until they are drawn or picked. [`Vertices`] is the proof that
//! they are not: whoever holds one may index its arrays without further checks.

use super::error::{ensure, fault};
use super::{
    Attribute, Color, Handle, IndexBuffer, Mesh, MorphingMesh, ObjectRef, Result, ScaledArray,
    Scene, SkinnedMesh, VertexArray, VertexBuffer,
};

/// A vertex buffer with positions, whose arrays all suit their use and are of one length.
#[derive(Clone, Copy)]
pub(crate) struct Vertices<'a> {
    scene: &'a Scene,
    pub buffer: &'a VertexBuffer,
    pub positions: &'a VertexArray,
    /// The scale and bias of the positions.
    pub placing: ScaledArray,
    /// The mesh, if it morphs. Its targets match the buffer.
    pub morphing: Option<&'a MorphingMesh>,
    /// The mesh, if it is skinned. Its bindings lie within the buffer.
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
                Some(ObjectRef::MorphingMesh(mesh)) => vertices.morphed_by(mesh),
                Some(ObjectRef::SkinnedMesh(mesh)) => vertices.skinned_by(mesh),
                _ => Ok(vertices),
            });
        checked.map_err(|error| error.within(mesh))
    }
}

impl<'a> Vertices<'a> {
    fn skinned_by(self, mesh: &'a SkinnedMesh) -> Result<Self> {
        let (bound, count) = (mesh.skin_weights().bound_count(), self.count());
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

    fn morphed_by(self, mesh: &'a MorphingMesh) -> Result<Self> {
        let shape = |array: &VertexArray| {
            (
                array.vertex_count(),
                array.component_count(),
                array.component_type(),
            )
        };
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
                ensure!(
                    Some(shape(self.scene.try_get(array)?)) == self.array(attribute).map(shape),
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

    /// The buffer's own array, before any morphing.
    pub fn array(&self, attribute: Attribute) -> Option<&'a VertexArray> {
        self.scene.get(self.buffer.array(attribute)?)
    }

    /// An index buffer, checked to stay within these vertices.
    pub fn triangles(&self, indices: Handle<IndexBuffer>) -> Result<&'a IndexBuffer> {
        let buffer = self.scene.try_get(indices)?;
        let (highest, count) = (buffer.max_index(), self.count());
        ensure!(
            usize::from(highest) < count,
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
