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
use crate::gltf::resample::Segment;

impl Export<'_> {
    /// Writes the channels that differ from what their nodes hold anyway.
    pub(super) fn add_animations(&mut self, clips: &[Clip]) -> Result<()> {
        for (number, clip) in clips.iter().enumerate() {
            let loops = clip
                .channels
                .values()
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
                        Entry::Vacant(entry) => entry.insert(self.sampler(channel, shape, period)?),
                    };
                    animation.channels.push(json::Channel {
                        sampler: Index::push(&mut animation.samplers, sampler.clone()),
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
        shape: Type,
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
            output: self.document.floats(&values, shape, Role::Other)?,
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
