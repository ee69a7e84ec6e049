//! Alignment, which glTF lacks, as the rotation that it comes to at each time.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::motion::{Moment, Motion, Path};
use crate::{Handle, Node, Result, Scene};

pub(super) type Motions<'a> = BTreeMap<(Handle<Node>, Path), Motion<'a>>;

/// An aligned node with all that its rotation depends on.
pub(super) struct Aligned<'a> {
    pub node: Handle<Node>,
    /// Stands in for references left open.
    stand_in: Handle<Node>,
    pub motions: Vec<(Handle<Node>, &'a Motion<'a>)>,
    /// The aligned nodes to turn, in the order in which `Scene::align` does; `node` is the last.
    turned: Vec<Handle<Node>>,
}

impl<'a> Aligned<'a> {
    /// Those in the tree of `top`.
    pub fn all(scene: &Scene, top: Handle<Node>, motions: &'a Motions<'a>) -> Vec<Self> {
        let stand_in = super::viewer(scene, top).map_or(top, Into::into);
        let alignments = |node: Handle<Node>| {
            [scene[node].z_alignment(), scene[node].y_alignment()]
                .into_iter()
                .flatten()
        };
        // A World's own transform plays no part.
        let nodes = scene
            .subtree(top)
            .filter(|&node| scene.parent(node).is_some());
        let aligned: Vec<_> = nodes
            .filter(|&node| alignments(node).next().is_some())
            .collect();
        let order: HashMap<_, _> = aligned.iter().copied().zip(0_usize..).collect();
        let gather = |node: Handle<Node>| {
            let (mut inputs, mut pending) = (BTreeSet::new(), vec![node]);
            while let Some(input) = pending.pop() {
                if scene.contains(input) && inputs.insert(input) {
                    pending.extend(scene.parent(input));
                    pending.extend(alignments(input).map(|it| it.reference.unwrap_or(stand_in)));
                }
            }
            let keys = inputs
                .iter()
                .flat_map(|&input| Path::TRANSFORM.map(|path| (input, path)));
            let motions = keys
                .filter_map(|key| Some((key.0, motions.get(&key)?)))
                .collect();
            let mut turned = Vec::from_iter(
                inputs
                    .into_iter()
                    .filter(|it| order.get(it).is_some_and(|&at| at <= order[&node])),
            );
            turned.sort_by_key(|input| order[input]);
            Self {
                node,
                stand_in,
                motions,
                turned,
            }
        };
        aligned.iter().copied().map(gather).collect()
    }

    /// Poses `scratch`, a copy of the scene, as far as need be.
    pub fn rotation(&self, scratch: &mut Scene, moment: Moment) -> Result<Vec<f32>> {
        for (node, motion) in &self.motions {
            motion.path.set(&mut scratch[*node], &motion.value(moment));
        }
        for &node in &self.turned {
            let rotation = scratch.aligned_rotation(node, self.stand_in)?;
            scratch[node].set_rotation(rotation);
        }
        Ok(Path::Rotation.get(scratch, self.node))
    }
}
