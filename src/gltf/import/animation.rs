//! Animations as controllers and tracks.

use std::collections::{BTreeMap, HashSet};

use gltf_json::animation::Property as Path;

use super::channel::Channel;
use super::names::Label;
use super::{Import, Result, item, known};
use crate::gltf::WarningKind;
use crate::gltf::extras::Extras;
use crate::{AnimationController, Handle, Property};

/// What a channel animates.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Subject {
    /// The transform or the weights of the glTF node with this index.
    Node(usize),
    /// The objects of the [driver](super::drivers::Driver) with this number.
    Driver(usize),
}

pub(super) type Target = (Subject, Property);

pub(super) struct Clip {
    label: Label,
    pub channels: BTreeMap<Target, Channel>,
}

/// How the channels of one controller play.
#[derive(Clone, Copy)]
pub(super) struct Playback {
    pub controller: Handle<AnimationController>,
    pub length: i32,
    pub period: i32,
}

impl Import<'_> {
    pub(super) fn add_animations(&mut self) -> Result<()> {
        let (mut clips, mut names) = (Vec::new(), HashSet::new());
        for (index, json) in self.document.root.animations.iter().enumerate() {
            let mut name = json
                .name
                .clone()
                .unwrap_or_else(|| format!("Animation {index}"));
            if !names.insert(name.clone()) {
                name = format!("{name} ({index})");
            }
            let label = self.animation_label(index, &name, &json.extras);
            let channels = self.channels(index, json, &label)?;
            clips.extend((!channels.is_empty()).then_some(Clip { label, channels }));
        }
        self.add_rest_pose(&mut clips)?;
        let leaders = self.complete(&mut clips)?;
        let is_one_chosen = clips
            .iter()
            .any(|clip| clip.label.extras.weight.is_some_and(|weight| weight > 0.0));
        for (number, Clip { label, channels }) in clips.into_iter().enumerate() {
            let weight = label
                .extras
                .weight
                .unwrap_or(f32::from(leaders.contains(&number) && !is_one_chosen));
            let controller = self.scene.add(
                AnimationController::new()
                    .with_user_id(label.user_id)
                    .with_weight(weight)?,
            );
            let length = channels.values().map(Channel::end).max().unwrap_or(0);
            let playback = Playback {
                controller,
                length,
                period: label.extras.period.unwrap_or(length),
            };
            self.hold_bones_in_place(playback)?;
            channels
                .into_iter()
                .try_for_each(|(target, channel)| self.drive(target, channel, playback))?;
        }
        Ok(())
    }

    fn channels(
        &mut self,
        index: usize,
        json: &gltf_json::Animation,
        label: &Label,
    ) -> Result<BTreeMap<Target, Channel>> {
        let (mut channels, mut weights) = (BTreeMap::new(), BTreeMap::new());
        for (number, given) in json.channels.iter().enumerate() {
            let mut read = || {
                if let Some(pointer) = self.pointers.of_channel(index, number) {
                    let sampler = item(&json.samplers, "samplers", given.sampler.value())?;
                    return self.pointer_channels(pointer, sampler, &mut weights, &label.title);
                }
                let node = given.target.node.value();
                item(&self.document.root.nodes, "nodes", node)?;
                let property = match known(&given.target.path, "path")? {
                    Path::Translation => Property::Translation,
                    Path::Rotation => Property::Orientation,
                    Path::Scale => Property::Scale,
                    Path::MorphTargetWeights => Property::MorphWeights,
                };
                let Some(rest) = self
                    .placed
                    .get(&node)
                    .map(|it| it.at_rest(property))
                    .filter(|rest| !rest.is_empty())
                else {
                    let message =
                        "a channel is left out: its node is in no scene, or has no morph targets";
                    self.warn(WarningKind::Animation, &label.title, message);
                    return Ok(Vec::new());
                };
                if property == Property::Scale && self.placed[&node].ignores_scale {
                    return Ok(Vec::new());
                }
                let sampler = item(&json.samplers, "samplers", given.sampler.value())?;
                let extras = Extras::read(&sampler.extras).unwrap_or_default();
                Ok(vec![(
                    (Subject::Node(node), property),
                    Channel {
                        period: extras.period,
                        is_additive: extras.additive == Some(true)
                            && property != Property::Orientation,
                        ..self.channel(sampler, property, &rest)?
                    },
                )])
            };
            let outcome: Result<_> = read();
            match outcome
                .map_err(|error| error.within(format_args!("{}: channels[{number}]", label.title)))
            {
                Ok(channel) => channels.extend(channel),
                Err(fault) => self.files.repair(fault, "the channel is left out")?,
            }
        }
        channels.extend(self.join_weights(weights)?);
        Ok(channels)
    }

    pub(super) fn drive(
        &mut self,
        (subject, property): Target,
        channel: Channel,
        playback: Playback,
    ) -> Result<()> {
        let placed = match subject {
            Subject::Node(node) => &self.placed[&node],
            Subject::Driver(number) => {
                let objects = self.pointers.drivers[number].objects.clone();
                return self.add_track(&objects, property, channel, playback);
            }
        };
        let driven = if property == Property::MorphWeights {
            placed.morphing.clone()
        } else {
            vec![placed.node]
        };
        self.add_track(&driven, property, channel, playback)
    }

    pub(super) fn add_track<T>(
        &mut self,
        objects: &[Handle<T>],
        property: Property,
        channel: Channel,
        playback: Playback,
    ) -> Result<()> {
        self.check_object_count()?;
        self.spend(objects.len(), size_of::<Handle<T>>())?;
        self.spend(
            channel.keys.len(),
            size_of::<i32>() + size_of_val(&channel.keys[0].1[..]),
        )?;
        let sequence = self
            .scene
            .add(channel.into_sequence(playback.length, playback.period)?);
        let track = crate::AnimationTrack::new(self.scene, sequence, property)?
            .with_controller(playback.controller);
        let track = self.scene.add(track);
        objects
            .iter()
            .try_for_each(|object| Ok(self.scene.add_animation_track(object.erase(), track)?))
    }
}
