//! Constant tracks, for values that a file cannot store and those that an animation leaves out.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::animation::{Clip, Playback, Subject, Target};
use super::channel::Channel;
use super::nodes::Placed;
use super::{Import, Importer, Result};
use crate::gltf::trs::Trs;
use crate::{AnimationController, Class, Property};

impl Placed {
    pub fn at_rest(&self, property: Property) -> Vec<f32> {
        if property == Property::MorphWeights {
            self.weights.clone()
        } else {
            component(self.rest, property)
        }
    }
}

fn component(transform: Trs, property: Property) -> Vec<f32> {
    match property {
        Property::Translation => transform.translation.to_array().into(),
        Property::Orientation => transform.rotation.to_array().into(),
        _ => transform.scale.to_array().into(),
    }
}

impl Import<'_> {
    /// Sets the scale of flat joints, morph weights (which Nokia's engine does not read from a
    /// file) and the bones that are stored in the bind pose.
    pub(super) fn add_rest_pose(&mut self, clips: &mut [Clip]) -> Result<()> {
        let animated: HashSet<Target> = clips
            .iter()
            .flat_map(|clip| clip.channels.keys().copied())
            .collect();
        let mut own = Vec::new();
        for (&node, placed) in &self.placed {
            let is_flat = self.scene[placed.node].scale() != placed.rest.scale;
            let is_morphed = placed.weights.iter().any(|&weight| weight != 0.0);
            // In a file, the weights of a skinned mesh become the places of bones.
            let slides = placed
                .morphing
                .iter()
                .any(|mesh| mesh.class() == Class::SkinnedMesh);
            for (property, is_set, is_stored) in [
                (Property::Scale, is_flat, false),
                (Property::MorphWeights, is_morphed, !slides),
            ] {
                let constant = || Channel::constant(placed.at_rest(property));
                let target = (Subject::Node(node), property);
                match (is_set, animated.contains(&target)) {
                    (true, false) => own.push((target, constant())),
                    (true, true) if !is_stored => {
                        _ = clips[0].channels.entry(target).or_insert_with(constant)
                    }
                    _ => {}
                }
            }
        }
        if own.is_empty() && self.bind_posed.is_empty() {
            return Ok(());
        }
        let user_id = self
            .label("animations", 0, Some(Importer::REST_POSE), &None)
            .user_id;
        let playback = Playback {
            controller: self
                .scene
                .add(AnimationController::new().with_user_id(user_id)),
            length: 0,
            period: 0,
        };
        own.into_iter()
            .try_for_each(|(target, channel)| self.drive(target, channel, playback))?;
        self.hold_bones(Property::Scale, playback)?;
        self.hold_bones_in_place(playback)
    }

    /// Every controller does this, so it holds whichever of them are on: unlike a scale, no
    /// translation and no rotation stay the same in a weighted sum.
    pub(super) fn hold_bones_in_place(&mut self, playback: Playback) -> Result<()> {
        self.hold_bones(Property::Translation, playback)?;
        self.hold_bones(Property::Orientation, playback)
    }

    fn hold_bones(&mut self, property: Property, playback: Playback) -> Result<()> {
        let (bones, identity) = (self.bind_posed.clone(), component(Trs::IDENTITY, property));
        self.add_track(&bones, property, Channel::constant(identity), playback)
    }

    /// Animations that share a property are alternatives. Each gets a constant for whatever only the
    /// others animate, so that switching or fading between them leaves nothing behind. Animations
    /// that share nothing are left apart, and play together. Returns the first of each such family.
    pub(super) fn complete(&mut self, clips: &mut [Clip]) -> Result<HashSet<usize>> {
        let mut users: HashMap<Target, Vec<usize>> = HashMap::new();
        for (number, clip) in clips.iter().enumerate() {
            clip.channels
                .keys()
                .for_each(|&target| users.entry(target).or_default().push(number));
        }
        let (mut seen, mut leaders) = (HashSet::new(), HashSet::new());
        for first in 0..clips.len() {
            let (mut family, mut targets, mut pending) = (Vec::new(), BTreeSet::new(), vec![first]);
            while let Some(number) = pending.pop() {
                if seen.insert(number) {
                    family.push(number);
                    let new = clips[number]
                        .channels
                        .keys()
                        .filter(|&&target| targets.insert(target));
                    pending.extend(new.flat_map(|target| &users[target]));
                }
            }
            leaders.extend(family.first());
            for (number, &(subject, property)) in family
                .into_iter()
                .flat_map(|it| std::iter::repeat(it).zip(&targets))
            {
                let rest = match subject {
                    Subject::Node(node) => self.placed[&node].at_rest(property),
                    Subject::Driver(driver) => self.pointers.drivers[driver].rest.clone(),
                };
                self.spend(1, size_of::<Channel>() + size_of_val(&rest[..]))?;
                clips[number]
                    .channels
                    .entry((subject, property))
                    .or_insert_with(|| Channel::constant(rest));
            }
        }
        Ok(leaders)
    }
}
