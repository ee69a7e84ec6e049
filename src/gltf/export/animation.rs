//! Clips as glTF animations.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use gltf_json::accessor::Type;
use gltf_json::animation::{self as json, Interpolation};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Animation, Index};

use super::channel::Channel;
use super::clips::Clip;
use super::context::Export;
use super::document::Role;
use super::motion::Path;
use crate::Result;
use crate::gltf::extras::Extras;
use crate::gltf::pointer::{Field, POINTER};
use crate::gltf::resample::Segment;

/// What the keys of a sampler are stored as.
#[derive(Clone, Copy)]
enum Output {
    Floats(Type),
    Booleans,
}

impl Export<'_> {
    /// Writes the channels that differ from what their nodes hold anyway.
    pub(super) fn add_animations(&mut self, clips: &[Clip]) -> Result<()> {
        for (number, clip) in clips.iter().enumerate() {
            let loops = clip
                .channels
                .values()
                .chain(clip.pointers.iter().map(|(_, channel)| channel))
                .any(|channel| channel.moves() && channel.period > 0);
            let period = if loops { clip.length } else { 0 };
            let mut animation = Animation {
                name: Some(
                    clip.controller
                        .map_or("Timeline".to_owned(), |it| self.name(it)),
                ),
                channels: Vec::new(),
                samplers: Vec::new(),
                extensions: None,
                extras: Extras {
                    user_id: clip.controller.map(|it| self.scene[it].user_id()),
                    period: Some(period),
                    weight: (number > 0).then_some(0.0),
                    ..Extras::default()
                }
                .write(),
            };
            let mut samplers = HashMap::new();
            for (&(node, path), channel) in &clip.channels {
                let placed = &self.nodes[&node];
                let (target, property, shape) = match path {
                    Path::Translation => {
                        (Some(placed.outer), json::Property::Translation, Type::Vec3)
                    }
                    Path::Rotation => (Some(placed.outer), json::Property::Rotation, Type::Vec4),
                    Path::Scale => (Some(placed.outer), json::Property::Scale, Type::Vec3),
                    Path::Weights => (
                        placed.morphing,
                        json::Property::MorphTargetWeights,
                        Type::Scalar,
                    ),
                };
                if let Some(node) = target.filter(|_| number > 0 || channel.moves()) {
                    let sampler = match samplers.entry(Rc::as_ptr(channel)) {
                        Entry::Occupied(entry) => entry.into_mut(),
                        Entry::Vacant(entry) => {
                            entry.insert(self.sampler(channel, Output::Floats(shape), period)?)
                        }
                    };
                    add_channel(&mut animation, sampler.clone(), node, property);
                }
            }
            for (pointer, channel) in &clip.pointers {
                if number == 0 && !channel.moves() {
                    continue;
                }
                let output = match (pointer.field, pointer.field.width()) {
                    (Field::Visible, _) => Output::Booleans,
                    (_, 1) => Output::Floats(Type::Scalar),
                    (_, 2) => Output::Floats(Type::Vec2),
                    (_, 3) => Output::Floats(Type::Vec3),
                    _ => Output::Floats(Type::Vec4),
                };
                let sampler = self.sampler(channel, output, period)?;
                let place = [
                    self.document.root.animations.len(),
                    animation.channels.len(),
                ];
                self.document.pointers.push((place, *pointer));
                self.document.uses(POINTER);
                // The pointer takes the place of this target when the document is finished.
                add_channel(
                    &mut animation,
                    sampler,
                    Index::new(0),
                    json::Property::Scale,
                );
            }
            if !animation.channels.is_empty() {
                self.document.root.push(animation);
            }
        }
        Ok(())
    }

    fn sampler(
        &mut self,
        channel: &Channel,
        output: Output,
        usual_period: i32,
    ) -> Result<json::Sampler> {
        let seconds = Vec::from_iter(channel.keys.iter().map(|key| key.0 as f32 / 1000.0));
        let values = Vec::from_iter(channel.keys.iter().flat_map(|key| &key.1).copied());
        let own_period = Extras {
            period: Some(channel.period),
            additive: channel.is_additive.then_some(true),
            ..Extras::default()
        };
        Ok(json::Sampler {
            input: self.document.floats(&seconds, Type::Scalar, Role::Times)?,
            output: match output {
                Output::Floats(shape) => self.document.floats(&values, shape, Role::Other)?,
                Output::Booleans => {
                    let bytes = Vec::from_iter(values.iter().map(|&value| u32::from(value != 0.0)));
                    self.document.integers(&bytes, Type::Scalar, Role::Other)?
                }
            },
            interpolation: Valid(if channel.segment == Segment::Step {
                Interpolation::Step
            } else {
                Interpolation::Linear
            }),
            extensions: None,
            extras: own_period
                .write()
                .filter(|_| channel.period != usual_period || channel.is_additive),
        })
    }
}

fn add_channel(
    animation: &mut Animation,
    sampler: json::Sampler,
    node: Index<gltf_json::Node>,
    property: json::Property,
) {
    animation.channels.push(json::Channel {
        sampler: Index::push(&mut animation.samplers, sampler),
        target: json::Target {
            node,
            path: Valid(property),
            extensions: None,
            extras: None,
        },
        extensions: None,
        extras: None,
    });
}
