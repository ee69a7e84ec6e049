use super::{Appearance, IndexBuffer, Morphing, Node, VertexBuffer};
use crate::scene::error::{ensure, in_bounds};
use crate::scene::macros::extends;
use crate::scene::{Handle, Result};

/// A node with a shape: one vertex buffer, and one or more submeshes that index it.
#[derive(Clone, Debug)]
pub struct Mesh {
    node: Node,
    vertex_buffer: Handle<VertexBuffer>,
    submeshes: Vec<Submesh>,
}

extends!(Mesh, node: Node);

/// The triangles, lines or points of a mesh that share an appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Submesh {
    /// The primitives.
    #[doc(alias = "getIndexBuffer")]
    pub index_buffer: Handle<IndexBuffer>,
    /// How they are drawn. Without an appearance they are neither drawn nor picked.
    pub appearance: Option<Handle<Appearance>>,
}

impl Submesh {
    /// Pairs triangles with an appearance.
    pub fn new(
        index_buffer: impl Into<Handle<IndexBuffer>>,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Self {
        Self {
            index_buffer: index_buffer.into(),
            appearance: appearance.into(),
        }
    }
}

impl Mesh {
    /// A mesh of one submesh.
    pub fn new(
        vertex_buffer: Handle<VertexBuffer>,
        index_buffer: impl Into<Handle<IndexBuffer>>,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Self {
        Self {
            node: Node::new(),
            vertex_buffer,
            submeshes: vec![Submesh::new(index_buffer, appearance)],
        }
    }

    /// A mesh of several submeshes, of which there must be at least one.
    pub fn from_submeshes(
        vertex_buffer: Handle<VertexBuffer>,
        submeshes: impl Into<Vec<Submesh>>,
    ) -> Result<Self> {
        let submeshes = submeshes.into();
        ensure!(
            !submeshes.is_empty(),
            InvalidArgument,
            "a mesh needs at least one submesh"
        );
        Ok(Self {
            node: Node::new(),
            vertex_buffer,
            submeshes,
        })
    }

    /// Returns this mesh with one more submesh.
    #[must_use]
    pub fn with_submesh(
        mut self,
        index_buffer: impl Into<Handle<IndexBuffer>>,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Self {
        self.submeshes.push(Submesh::new(index_buffer, appearance));
        self
    }

    /// The vertices, before any morphing or skinning.
    #[doc(alias = "getVertexBuffer")]
    pub fn vertex_buffer(&self) -> Handle<VertexBuffer> {
        self.vertex_buffer
    }

    /// Replaces the vertices.
    #[doc(alias = "setVertexBuffer")]
    pub fn set_vertex_buffer(&mut self, buffer: Handle<VertexBuffer>) {
        self.vertex_buffer = buffer;
    }

    /// Replaces the triangles, lines or points of a submesh.
    #[doc(alias = "setIndexBuffer")]
    pub fn set_index_buffer(
        &mut self,
        submesh: usize,
        buffer: impl Into<Handle<IndexBuffer>>,
    ) -> Result<()> {
        let submesh = in_bounds("submesh", submesh, self.submeshes.len())?;
        self.submeshes[submesh].index_buffer = buffer.into();
        Ok(())
    }

    /// The submeshes, to replace with at least one.
    pub(crate) fn submeshes_mut(&mut self) -> &mut Vec<Submesh> {
        &mut self.submeshes
    }

    /// The submeshes.
    #[doc(alias = "getSubmeshCount")]
    pub fn submeshes(&self) -> &[Submesh] {
        &self.submeshes
    }

    /// The appearance of a submesh, or `None` if it has none or does not exist.
    #[doc(alias = "getAppearance")]
    pub fn appearance(&self, submesh: usize) -> Option<Handle<Appearance>> {
        self.submeshes.get(submesh)?.appearance
    }

    /// Sets the appearance of a submesh, or hides it with `None`.
    #[doc(alias = "setAppearance")]
    pub fn set_appearance(
        &mut self,
        submesh: usize,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Result<()> {
        let submesh = in_bounds("submesh", submesh, self.submeshes.len())?;
        self.submeshes[submesh].appearance = appearance.into();
        Ok(())
    }
}

/// A mesh whose vertices are a blend of several buffers, as [`Morphing`] describes.
#[derive(Clone, Debug)]
pub struct MorphingMesh {
    mesh: Mesh,
    morphing: Morphing,
}

extends!(MorphingMesh, mesh: Mesh);

impl MorphingMesh {
    /// Gives `base` at least one morph target. The weights start at 0.
    pub fn new(base: Mesh, targets: impl Into<Vec<Handle<VertexBuffer>>>) -> Result<Self> {
        Ok(Self {
            mesh: base,
            morphing: Morphing::new(targets)?,
        })
    }

    /// Gives `base` targets that come with their weights and subset.
    pub fn with_morphing(base: Mesh, morphing: Morphing) -> Self {
        Self {
            mesh: base,
            morphing,
        }
    }

    /// The targets, their weights, and the vertices that they move.
    pub fn morphing(&self) -> &Morphing {
        &self.morphing
    }

    /// The same, to change.
    pub fn morphing_mut(&mut self) -> &mut Morphing {
        &mut self.morphing
    }

    /// The morph targets.
    pub fn targets(&self) -> &[Handle<VertexBuffer>] {
        self.morphing.targets()
    }

    /// The weight of each target.
    pub fn weights(&self) -> &[f32] {
        self.morphing.weights()
    }

    /// The weight of each target, for changing. Any values, with any sum, are allowed.
    pub fn weights_mut(&mut self) -> &mut [f32] {
        self.morphing.weights_mut()
    }

    /// Sets the weights from at least as many values as there are targets.
    pub fn set_weights(&mut self, weights: &[f32]) -> Result<()> {
        self.morphing.set_weights(weights)
    }
}
