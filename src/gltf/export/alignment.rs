//! Alignment, which glTF lacks, as the rotation that it comes to at each time.
//!
//! Only the nodes that a clip's motions reach are sampled. Most depend on a handful of others, and
//! are posed alone at whatever times their own curves need. Those at the end of long chains are posed
//! together, once for each time, since posing each chain anew would take the square of its length.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use glam::Quat;

use super::motion::{Moment, Motions, Path, Target};
use crate::scene::error::ensure;
use crate::{Camera, Error, Handle, Node, Result, Scene, World};

/// A node that depends on more nodes than this is posed together with all others that do.
const MOST_INPUTS_ALONE: usize = 64;
/// The rotations that posing together may keep, over all times.
const MOST_KEPT: usize = 1 << 24;

/// The aligned nodes of an export, and what their rotations depend on.
pub(super) struct Alignments<'a> {
    stored: &'a Scene,
    /// A copy of the scene to pose, unless nothing is aligned.
    scratch: Scene,
    aligned: HashMap<Handle<Node>, Aligned>,
    /// For each node that an aligned one depends on, those whose place or rotation it decides.
    dependents: HashMap<Handle<Node>, Vec<Handle<Node>>>,
    /// The rotation of each aligned node while nothing plays.
    pub at_rest: BTreeMap<Handle<Node>, Quat>,
    /// Why a node could not be aligned, at some time.
    pub failures: HashMap<Handle<Node>, Error>,
}

#[derive(Clone, Copy)]
struct Aligned {
    /// Its place in the order in which `Scene::align` turns them.
    order: usize,
    /// Stands in for references left open.
    stand_in: Handle<Node>,
}

/// Aligned nodes that are posed together.
pub(super) struct Rig {
    pub nodes: Vec<Handle<Node>>,
    /// Those of the clip's motions that they depend on.
    pub targets: Vec<Target>,
    inputs: BTreeSet<Handle<Node>>,
    /// The aligned inputs, in order.
    turned: Vec<Handle<Node>>,
    stand_in: Handle<Node>,
}

/// The rotations of a rig's nodes, by time.
pub(super) type Poses = HashMap<Moment, Vec<Quat>>;

impl<'a> Alignments<'a> {
    pub fn new(stored: &'a Scene, tops: &[Handle<Node>]) -> Self {
        let mut all = Self {
            stored,
            scratch: Scene::new(),
            aligned: HashMap::new(),
            dependents: HashMap::new(),
            at_rest: BTreeMap::new(),
            failures: HashMap::new(),
        };
        for &top in tops {
            let mut nodes = stored.aligned_nodes(top);
            // A World's own transform plays no part.
            nodes.retain(|&node| stored.parent(node).is_some());
            if !nodes.is_empty() {
                all.add_tree(&nodes, viewer(stored, top).map_or(top, Into::into));
            }
        }
        let mut pending = Vec::from_iter(all.at_rest.keys().copied());
        let mut seen: HashSet<_> = pending.iter().copied().collect();
        while let Some(node) = pending.pop() {
            for input in Vec::from_iter(all.inputs_of(node)) {
                all.dependents.entry(input).or_default().push(node);
                pending.extend(seen.insert(input).then_some(input));
            }
        }
        all
    }

    fn add_tree(&mut self, nodes: &[Handle<Node>], stand_in: Handle<Node>) {
        if self.scratch.is_empty() {
            self.scratch = self.stored.clone();
        }
        self.scratch.align_each(nodes, stand_in, |node, error| {
            _ = self.failures.insert(node, error)
        });
        for &node in nodes {
            self.aligned.insert(
                node,
                Aligned {
                    order: self.aligned.len(),
                    stand_in,
                },
            );
            self.at_rest.insert(node, self.scratch[node].rotation());
        }
    }

    /// The parent of `node`, and the nodes that it is aligned to.
    fn inputs_of(&self, node: Handle<Node>) -> impl Iterator<Item = Handle<Node>> {
        let axes = [
            self.stored[node].z_alignment(),
            self.stored[node].y_alignment(),
        ];
        let stand_in = self.aligned.get(&node).map(|aligned| aligned.stand_in);
        let references = axes
            .into_iter()
            .flatten()
            .filter_map(move |axis| axis.reference.or(stand_in));
        references
            .chain(self.stored.parent(node))
            .filter(|&input| self.stored.contains(input))
    }

    /// The aligned nodes that `motions` may turn, or `None` if finding and posing them would involve
    /// more nodes than `allowance`, from which those are taken.
    pub fn rigs(&self, motions: &Motions<'_>, allowance: &mut usize) -> Option<Vec<Rig>> {
        let moved = motions
            .keys()
            .filter(|(_, path)| *path != Path::Weights)
            .map(|&(node, _)| node);
        let matters = |node: &Handle<Node>| {
            self.dependents.contains_key(node) || self.aligned.contains_key(node)
        };
        let dependents = |node| self.dependents.get(&node).into_iter().flatten().copied();
        let reached = closure(moved.filter(matters), dependents, *allowance)?;
        *allowance -= reached.len();

        let (mut rigs, mut together) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for node in reached {
            let Some(aligned) = self.aligned.get(&node) else {
                continue;
            };
            match self.rig(vec![node], motions, MOST_INPUTS_ALONE) {
                Some(rig) => rigs.push(rig),
                None => together.entry(aligned.stand_in).or_default().push(node),
            }
        }
        for nodes in together.into_values() {
            let rig = self.rig(nodes, motions, *allowance)?;
            *allowance -= rig.inputs.len();
            rigs.push(rig);
        }
        Some(rigs)
    }

    fn rig(
        &self,
        nodes: Vec<Handle<Node>>,
        motions: &Motions<'_>,
        most_inputs: usize,
    ) -> Option<Rig> {
        let inputs = closure(
            nodes.iter().copied(),
            |node| self.inputs_of(node),
            most_inputs,
        )?;
        let targets = inputs
            .iter()
            .flat_map(|&node| Path::TRANSFORM.map(|path| (node, path)));
        let mut turned = Vec::from_iter(
            inputs
                .iter()
                .copied()
                .filter(|node| self.aligned.contains_key(node)),
        );
        turned.sort_by_key(|node| self.aligned[node].order);
        Some(Rig {
            stand_in: self.aligned[&nodes[0]].stand_in,
            targets: targets
                .filter(|target| motions.contains_key(target))
                .collect(),
            nodes,
            inputs,
            turned,
        })
    }

    /// Must come before a rig is [posed](Self::rotation), to undo what posing others has left.
    pub fn reset(&mut self, rig: &Rig) {
        for &node in &rig.inputs {
            for path in Path::TRANSFORM {
                path.set(&mut self.scratch[node], &path.get(self.stored, node));
            }
        }
        rig.nodes
            .iter()
            .for_each(|node| _ = self.failures.remove(node));
    }

    /// The rotation of the rig's node with this `number`.
    pub fn rotation(
        &mut self,
        (rig, number): (&Rig, usize),
        motions: &Motions<'_>,
        moment: Moment,
        poses: &mut Poses,
    ) -> Result<Quat> {
        if let Some(pose) = poses.get(&moment) {
            return Ok(pose[number]);
        }
        ensure!(
            rig.inputs.len() <= MOST_INPUTS_ALONE || poses.len() * rig.inputs.len() <= MOST_KEPT,
            InvalidState,
            "the export passes the limit on work: too many moving nodes are aligned to each other"
        );
        for &node in &rig.turned {
            self.scratch[node].set_rotation(self.stored[node].rotation());
        }
        for target @ &(node, path) in &rig.targets {
            path.set(&mut self.scratch[node], &motions[target].value(moment));
        }
        self.scratch
            .align_each(&rig.turned, rig.stand_in, |node, error| {
                _ = self.failures.insert(node, error)
            });
        let pose = rig.nodes.iter().map(|&node| self.scratch[node].rotation());
        Ok(poses.entry(moment).or_insert(pose.collect())[number])
    }
}

/// `start` and all that `next` leads to, unless those are more than `most`.
fn closure<I: Iterator<Item = Handle<Node>>>(
    start: impl Iterator<Item = Handle<Node>>,
    next: impl Fn(Handle<Node>) -> I,
    most: usize,
) -> Option<BTreeSet<Handle<Node>>> {
    let mut found = BTreeSet::from_iter(start);
    let mut pending = Vec::from_iter(found.iter().copied());
    while let Some(node) = pending.pop() {
        for node in next(node) {
            pending.extend(found.insert(node).then_some(node));
            if found.len() > most {
                return None;
            }
        }
    }
    (found.len() <= most).then_some(found)
}

/// The active camera, if `top` is a World that holds it.
pub(super) fn viewer(scene: &Scene, top: Handle<Node>) -> Option<Handle<Camera>> {
    let camera = scene.get(top.downcast::<World>()?)?.active_camera()?;
    scene.is_within(camera, top).then_some(camera)
}
