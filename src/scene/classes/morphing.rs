use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::VertexBuffer;
use crate::scene::error::{ensure, in_bounds};
use crate::scene::macros::builder;
use crate::scene::{Generation, Handle, Result};

/// The morph targets of a [morphing](super::MorphingMesh) or a [skinned](super::SkinnedMesh) mesh.
///
/// A vertex is the base plus each target's difference from the base times its weight. The arrays that
/// the targets have are blended, before scale and bias, and so is the default colour. The targets must
/// all have the same arrays, each shaped like the base's.
#[derive(Clone, Debug)]
pub struct Morphing {
    targets: Vec<Handle<VertexBuffer>>,
    weights: Vec<f32>,
    subset: Option<Arc<Subset>>,
}

/// The only vertices that morph.
#[derive(Debug)]
pub(crate) struct Subset {
    /// The base's vertex for each of a target's.
    pub vertices: Vec<u32>,
    places: FxHashMap<u32, usize>,
    pub vertices_needed: usize,
    pub generation: Generation,
}

impl Subset {
    /// The target's vertex for one of the base's, if that morphs.
    pub fn place(&self, vertex: usize) -> Option<usize> {
        self.places.get(&(vertex as u32)).copied()
    }
}

impl Morphing {
    /// At least one target. The weights start at 0.
    pub fn new(targets: impl Into<Vec<Handle<VertexBuffer>>>) -> Result<Self> {
        let targets = targets.into();
        ensure!(
            !targets.is_empty(),
            InvalidArgument,
            "a morphing mesh needs at least one morph target"
        );
        Ok(Self {
            weights: vec![0.0; targets.len()],
            targets,
            subset: None,
        })
    }

    /// The morph targets.
    #[doc(alias = "getMorphTarget", alias = "getMorphTargetCount")]
    pub fn targets(&self) -> &[Handle<VertexBuffer>] {
        &self.targets
    }

    /// Replaces one target.
    #[doc(alias = "setMorphTarget")]
    pub fn set_target(&mut self, index: usize, target: Handle<VertexBuffer>) -> Result<()> {
        let index = in_bounds("morph target", index, self.targets.len())?;
        self.targets[index] = target;
        Ok(())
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

    /// The only vertices of the base that morph; if there are none, all do.
    #[doc(alias = "getMorphSubset")]
    pub fn subset(&self) -> &[u32] {
        self.subset.as_ref().map_or(&[], |subset| &subset.vertices)
    }

    /// Morphs only some vertices, so that the targets can be small: vertex k of a target belongs to
    /// vertex `vertices[k]` of the base. With none, all morph again.
    ///
    /// # Errors
    /// If a vertex is listed twice.
    #[doc(alias = "setMorphSubset")]
    pub fn set_subset(&mut self, vertices: &[u32]) -> Result<()> {
        let mut places = FxHashMap::default();
        for (place, &vertex) in vertices.iter().enumerate() {
            ensure!(
                places.insert(vertex, place).is_none(),
                InvalidArgument,
                "the morph subset lists vertex {vertex} twice"
            );
        }
        self.subset = vertices.iter().max().map(|&highest| {
            Arc::new(Subset {
                vertices: vertices.to_vec(),
                places,
                vertices_needed: (highest as usize).saturating_add(1),
                generation: Generation::fresh(),
            })
        });
        Ok(())
    }

    builder!(with_weights => set_weights(weights: &[f32])?);
    builder!(with_subset => set_subset(vertices: &[u32])?);

    pub(crate) fn indexed_subset(&self) -> Option<&Subset> {
        self.subset.as_deref()
    }
}
