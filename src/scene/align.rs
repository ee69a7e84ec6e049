//! Turning nodes to face others.

use std::collections::HashMap;

use glam::{DQuat, DVec3, Quat};

use super::error::{ensure, fault};
use super::paths::Paths;
use super::spaces::{apart, down_to};
use super::{Alignment, AlignmentTarget, Error, Handle, Node, Orientation, Result, Scene};

/// The aligned nodes below each node that `align` has been called on.
#[derive(Debug, Default)]
pub(super) struct AlignedNodes {
    structure: u64,
    below: HashMap<Handle<Node>, Vec<Handle<Node>>>,
    /// What to put back if a later node fails.
    undo: Vec<(Handle<Node>, Orientation)>,
    paths: Paths,
}

impl Scene {
    /// Turns every node in the subtree of `top` that has an [alignment](Self::set_alignment),
    /// parents first. `top` stands in for references left open.
    ///
    /// Neither animating nor rendering aligns, so call this between the two.
    ///
    /// # Errors
    /// If a reference is in another tree, or is the aligned node or below it, or if the transform
    /// of an aligned node's parent has no inverse.
    pub fn align(&mut self, top: impl Into<Handle<Node>>) -> Result<()> {
        let top = top.into();
        self.align_to(top, top)
    }

    /// Like [`align`](Self::align), with `reference`, usually the camera, standing in for
    /// references left open. It must be in the same tree.
    pub fn align_to(
        &mut self,
        top: impl Into<Handle<Node>>,
        reference: impl Into<Handle<Node>>,
    ) -> Result<()> {
        let (top, reference) = (top.into(), reference.into());
        let meeting = self.common_ancestor(self.slot_of(top)?, self.slot_of(reference)?);
        ensure!(
            meeting.is_some(),
            InvalidArgument,
            "the reference {reference} is not in the same tree as {top}"
        );

        let structure = self.revision().structure;
        let mut below = std::mem::take(&mut self.aligned.below);
        if std::mem::replace(&mut self.aligned.structure, structure) != structure {
            below.clear();
        }
        self.prune(&mut below, top);
        let nodes = below.entry(top).or_insert_with(|| self.aligned_nodes(top));
        let mut outcome = Ok(());
        self.align_each(nodes, reference, |node, error| {
            if outcome.is_ok() {
                outcome = Err(error.within(format_args!("aligning {node}")));
            }
        });
        while outcome.is_err()
            && let Some((node, orientation)) = self.aligned.undo.pop()
        {
            if let Some(node) = self.values_mut(node) {
                node.restore_orientation(orientation);
            }
        }
        self.aligned.below = below;
        outcome
    }

    /// Those at and below `top`, parents first.
    pub(crate) fn aligned_nodes(&self, top: Handle<Node>) -> Vec<Handle<Node>> {
        self.subtree(top)
            .filter(|&node| self[node].is_aligned())
            .collect()
    }

    /// Turns `nodes`, which come parents first. One that cannot be aligned is left as it is.
    pub(crate) fn align_each(
        &mut self,
        nodes: &[Handle<Node>],
        stand_in: Handle<Node>,
        mut on_failure: impl FnMut(Handle<Node>, Error),
    ) {
        self.aligned.undo.clear();
        if nodes.is_empty() {
            return;
        }
        let mut paths = std::mem::take(&mut self.aligned.paths);
        paths.begin(&self.arena);
        for node in nodes {
            let place = paths.place(&self.arena, node.slot());
            paths.set_pending(place, true);
        }
        for &node in nodes {
            match self.aligned_rotation(&mut paths, node, stand_in) {
                Ok(rotation) => {
                    self.aligned
                        .undo
                        .push((node, self[node].exact_orientation()));
                    if let Some(node) = self.values_mut(node) {
                        node.set_rotation(rotation);
                    }
                }
                Err(error) => on_failure(node, error),
            }
            let place = paths.place(&self.arena, node.slot());
            paths.set_pending(place, false);
        }
        self.aligned.paths = paths;
    }

    fn aligned_rotation(
        &self,
        paths: &mut Paths,
        node: Handle<Node>,
        stand_in: Handle<Node>,
    ) -> Result<Quat> {
        let aligned = self.try_get(node)?;
        let mut direction = |alignment| self.alignment_direction(paths, node, alignment, stand_in);
        let z = aligned.z_alignment().map(&mut direction).transpose()?;
        let y = aligned.y_alignment().map(&mut direction).transpose()?;
        let rotation = match (z, y) {
            (Some(z), Some(y)) => {
                let swing = shortest_turn(DVec3::Z, z, DVec3::Y);
                swing * twist_to(swing.inverse() * y)
            }
            (Some(z), None) => shortest_turn(DVec3::Z, z, DVec3::Y),
            (None, Some(y)) => shortest_turn(DVec3::Y, y, DVec3::Z),
            (None, None) => return Ok(aligned.rotation()),
        };
        Ok(rotation.as_quat())
    }

    /// Where an axis of `node` is to point, in its parent's space: a unit vector, or zero.
    fn alignment_direction(
        &self,
        paths: &mut Paths,
        node: Handle<Node>,
        alignment: Alignment,
        stand_in: Handle<Node>,
    ) -> Result<DVec3> {
        let reference = alignment.reference.unwrap_or(stand_in);
        let (own, from) = (
            paths.place(&self.arena, node.slot()),
            paths.place(&self.arena, self.slot_of(reference)?),
        );
        let meeting = paths
            .common_ancestor(own, from)
            .ok_or_else(|| apart(reference, node))?;
        let parent = self
            .parent(node)
            .filter(|_| meeting != own)
            .ok_or_else(|| {
                fault!(
                    InvalidState,
                    "its reference {reference} is the node itself or lies below it"
                )
            })?;
        let mut to_parent = paths.transform(&self.arena, from, meeting);
        if meeting != paths.parent(own) {
            let up = paths.transform(&self.arena, paths.parent(own), meeting);
            to_parent = down_to(parent, &up)? * to_parent;
        }
        let direction = match alignment.target {
            AlignmentTarget::Origin => to_parent.translation - self[node].translation(),
            AlignmentTarget::XAxis => to_parent.matrix3.x_axis,
            AlignmentTarget::YAxis => to_parent.matrix3.y_axis,
            AlignmentTarget::ZAxis => to_parent.matrix3.z_axis,
        };
        Ok(direction.as_dvec3().normalize_or_zero())
    }
}

/// A target this nearly opposite its axis counts as opposite, as in Nokia's engine. The axis of
/// the shortest turn swings wildly there, and would roll the node with every small move.
const OPPOSITE_COSINE: f64 = -0.999;

/// A target for Y with less than this squared length across Z says nothing about the twist.
const LEAST_ACROSS: f64 = 1e-5;

/// The shortest rotation of `axis` to `target`; half a turn about `pivot` if they are opposite.
fn shortest_turn(axis: DVec3, target: DVec3, pivot: DVec3) -> DQuat {
    let (normal, cosine) = (axis.cross(target), axis.dot(target));
    if cosine <= OPPOSITE_COSINE {
        DQuat::from_vec4(pivot.extend(0.0))
    } else {
        DQuat::from_vec4(normal.extend(1.0 + cosine)).normalize()
    }
}

/// The rotation about Z that brings Y nearest to `target`.
fn twist_to(target: DVec3) -> DQuat {
    let across = target.with_z(0.0);
    if across.length_squared() < LEAST_ACROSS {
        DQuat::IDENTITY
    } else {
        shortest_turn(DVec3::Y, across.normalize(), DVec3::Z)
    }
}
