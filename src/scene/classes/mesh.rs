use super::{Appearance, IndexBuffer, Node, VertexBuffer};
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

/// The triangles of a mesh that share an appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Submesh {
    /// The triangles.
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

/// A mesh whose vertices are a blend of several buffers: the base, plus each target's difference
/// from the base times its weight.
///
/// The arrays that the targets have are blended, as raw integers, and so is the default colour.
/// The targets must all have the same arrays, each shaped like the base's.
#[derive(Clone, Debug)]
pub struct MorphingMesh {
    mesh: Mesh,
    targets: Vec<Handle<VertexBuffer>>,
    weights: Vec<f32>,
}

extends!(MorphingMesh, mesh: Mesh);

impl MorphingMesh {
    /// Gives `base` at least one morph target. The weights start at 0.
    pub fn new(base: Mesh, targets: impl Into<Vec<Handle<VertexBuffer>>>) -> Result<Self> {
        let targets = targets.into();
        ensure!(
            !targets.is_empty(),
            InvalidArgument,
            "a morphing mesh needs at least one morph target"
        );
        Ok(Self {
            mesh: base,
            weights: vec![0.0; targets.len()],
            targets,
        })
    }

    /// The morph targets.
    #[doc(alias = "getMorphTarget", alias = "getMorphTargetCount")]
    pub fn targets(&self) -> &[Handle<VertexBuffer>] {
        &self.targets
    }

    /// The weight of each target.
    #[doc(alias = "getWeights")]
    pub fn weights(&self) -> &[f32] {
        &self.weights
    }

    /// The weight of each target, for changing. Any values, with any sum, are allowed.
    pub fn weights_mut(&mut self) -> &mut [f32] {
        &mut self.weights
    }

    /// Sets the weights from at least as many values as there are targets.
    #[doc(alias = "setWeights")]
    pub fn set_weights(&mut self, weights: &[f32]) -> Result<()> {
        let (given, needed) = (weights.len(), self.weights.len());
        ensure!(
            given >= needed,
            InvalidArgument,
            "the mesh has {needed} morph targets, but {given} weights were given"
        );
        self.weights.copy_from_slice(&weights[..needed]);
        Ok(())
    }
}
