//! The channels of `KHR_animation_pointer`.
//!
//! Which properties they animate is known before the scene is built, since that decides where some
//! are kept. The objects made for them are noted on the way, and get their tracks at the end.

use std::collections::{BTreeMap, HashMap};

use gltf_json::animation::Sampler;
use serde_json::Value;

use super::animation::{Subject, Target};
use super::channel::Channel;
use super::document::Document;
use super::drivers::{Driver, Made};
use super::{Import, Result};
use crate::Property;
use crate::gltf::WarningKind;
use crate::gltf::extras::Extras;
use crate::gltf::pointer::{Field, POINTER, Pointer};
use crate::gltf::resample::Segment;

/// The animation, the input accessor and the output accessor of each channel of a property.
type Samplers = Vec<[usize; 3]>;

#[derive(Default)]
pub(super) struct Pointers {
    /// By animation and channel.
    channels: HashMap<[usize; 2], Pointer>,
    samplers: HashMap<Pointer, Samplers>,
    pub made: Made,
    pub drivers: Vec<Driver>,
    /// The drivers of each pointer that has been met.
    bound: HashMap<Pointer, std::ops::Range<usize>>,
}

impl Pointers {
    pub fn of(document: &Document) -> Self {
        let mut all = Self::default();
        for (index, animation) in document.root.animations.iter().enumerate() {
            for (number, channel) in animation.channels.iter().enumerate() {
                let target = &document.json["animations"][index]["channels"][number]["target"];
                let Some(pointer) = text(target).and_then(Pointer::parse) else {
                    continue;
                };
                all.channels.insert([index, number], pointer);
                if let Some(it) = animation.samplers.get(channel.sampler.value()) {
                    let sampler = [index, it.input.value(), it.output.value()];
                    all.samplers.entry(pointer).or_default().push(sampler);
                }
            }
        }
        all
    }

    pub fn of_channel(&self, animation: usize, channel: usize) -> Option<Pointer> {
        self.channels.get(&[animation, channel]).copied()
    }

    /// Empty if nothing animates it. Properties with equal ones move alike.
    pub fn samplers(&self, pointer: Pointer) -> &[[usize; 3]] {
        self.samplers.get(&pointer).map_or(&[], Vec::as_slice)
    }

    pub fn animates(&self, field: Field, index: impl Into<Option<usize>>) -> bool {
        let index = index.into();
        index.is_some_and(|index| self.samplers.contains_key(&field.at(index)))
    }
}

fn text(target: &Value) -> Option<&str> {
    let text = target["extensions"][POINTER]["pointer"].as_str();
    text.filter(|_| target["path"] == "pointer")
}

/// Gives the target of a channel the form that `gltf_json` reads, or says why it cannot be played.
pub(super) fn mend_target(target: &mut Value) -> Result<(), String> {
    let Some(text) = text(target) else {
        let message = "channels that animate anything but a node are left out";
        return target
            .get("node")
            .filter(|it| !it.is_null())
            .map(drop)
            .ok_or_else(|| message.to_owned());
    };
    let Some(Pointer { index, field }) = Pointer::parse(text) else {
        // Without indices, all channels of one kind share a warning.
        let is_index = |step: &&str| step.bytes().all(|it| it.is_ascii_digit());
        let steps = Vec::from_iter(text.split('/').filter(|step| !is_index(step)).take(8));
        let path = steps.join("/");
        return Err(format!(
            "M3G cannot animate {path:.200}, so its channels are left out"
        ));
    };
    target["node"] = 0.into();
    if let Field::Node(property) = field {
        target["node"] = u32::try_from(index).unwrap_or(u32::MAX - 1).into();
        target["path"] = match property {
            Property::Translation => "translation",
            Property::Orientation => "rotation",
            Property::Scale => "scale",
            _ => "weights",
        }
        .into();
    }
    Ok(())
}

/// The channels of single morph targets in one animation, by node and target.
pub(super) type Weights = BTreeMap<usize, BTreeMap<usize, Channel>>;

impl Import<'_> {
    /// The M3G channels that play a glTF one. That of a single morph target goes into `weights`.
    pub(super) fn pointer_channels(
        &mut self,
        pointer: Pointer,
        sampler: &Sampler,
        weights: &mut Weights,
        title: &str,
    ) -> Result<Vec<(Target, Channel)>> {
        if self.document.json.pointer(&pointer.element()).is_none() {
            let message = format_args!("its pointer {pointer} leads to nothing");
            return Err(super::invalid(message));
        }
        let zeros = vec![0.0; pointer.field.width()];
        let given = Channel {
            period: Extras::read(&sampler.extras).unwrap_or_default().period,
            ..self.channel(sampler, Property::Color, &zeros)?
        };
        if let Field::Weight(target) = pointer.field {
            let placed = self.placed.get(&pointer.index);
            if placed.is_some_and(|it| target < it.weights.len()) {
                weights
                    .entry(pointer.index)
                    .or_default()
                    .insert(target, given);
            } else {
                let message =
                    "a channel is left out: its node is in no scene, or lacks the morph target";
                self.warn(WarningKind::Animation, title, message);
            }
            return Ok(Vec::new());
        }
        if !self.pointers.bound.contains_key(&pointer) {
            let first = self.pointers.drivers.len();
            self.add_drivers(pointer, &given, title)?;
            let numbers = first..self.pointers.drivers.len();
            self.pointers.bound.insert(pointer, numbers);
        }
        let mut channels = Vec::new();
        for number in self.pointers.bound[&pointer].clone() {
            let Driver {
                property,
                conversion,
                ..
            } = self.pointers.drivers[number];
            let channel = self.convert(&given, conversion)?;
            channels.push(((Subject::Driver(number), property), channel));
        }
        Ok(channels)
    }

    /// An M3G track sets all weights of a mesh, so the channels of single ones are joined.
    pub(super) fn join_weights(&mut self, weights: Weights) -> Result<Vec<(Target, Channel)>> {
        let mut channels = Vec::new();
        for (node, targets) in weights {
            let rest = self.placed[&node].weights.clone();
            let are_steps = targets.values().all(|it| it.segment == Segment::Step);
            let segment = if are_steps {
                Segment::Step
            } else {
                Segment::Line
            };
            let channel = self.follow(targets.values(), segment, rest.len(), &mut |time| {
                let mut value = rest.clone();
                for (&target, channel) in &targets {
                    value[target] = channel.value_at(time)[0];
                }
                value
            })?;
            channels.push(((Subject::Node(node), Property::MorphWeights), channel));
        }
        Ok(channels)
    }
}
