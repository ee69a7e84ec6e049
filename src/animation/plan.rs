//! The flat list of what there is to animate under one root.

use std::collections::HashMap;

use super::apply::apply;
use super::curve::{Curve, Hold};
use crate::scene::error::ensure;
use crate::scene::*;

/// The curves in use, by the generation of their sequence. Plans share them.
#[derive(Default)]
pub(crate) struct Curves(HashMap<Generation, Result<Curve>>);

impl Curves {
    /// Fails if the sequence cannot be played.
    pub fn of(&mut self, sequence: &KeyframeSequence) -> Result<Curve> {
        let curves = &mut self.0;
        if curves.len() == curves.capacity() && !curves.contains_key(&sequence.generation()) {
            curves.retain(|_, curve| curve.as_ref().is_ok_and(Curve::is_shared));
            curves.reserve(curves.len());
        }
        curves
            .entry(sequence.generation())
            .or_insert_with(|| Curve::new(sequence))
            .clone()
    }
}

/// Where a channel comes from.
struct Source {
    target: Handle<Object3D>,
    property: Property,
    controller: Handle<AnimationController>,
    sequence: Handle<KeyframeSequence>,
}

/// One track on one object, with copies of all that it takes to sample it.
struct Channel {
    target: Handle<Object3D>,
    property: Property,
    timing: Timing,
    curve: Curve,
}

#[derive(Default)]
pub(super) struct Plan {
    /// The tracks of one property of one object are neighbours.
    sources: Vec<Source>,
    channels: Vec<Channel>,
    /// The tracks that cannot be played, which is an error only while they are active.
    faults: Vec<(Timing, Error)>,
    /// The playback revision that the channels were copied at.
    playback: Option<u64>,
    /// Scratch space for the value being blended.
    sum: Vec<f32>,
}

impl Plan {
    pub fn new(scene: &Scene, roots: impl IntoIterator<Item = Handle<Object3D>>) -> Self {
        let sources = scene.reachable_from(roots).flat_map(|target| {
            scene[target].animation_tracks().filter_map(move |track| {
                let track = scene.get(track)?;
                let controller = track
                    .controller()
                    .filter(|&controller| scene.contains(controller))?;
                let property = Some(track.property())
                    .filter(|property| property.applies_to(target.class()))?;
                Some(Source {
                    target,
                    property,
                    controller,
                    sequence: track.sequence(),
                })
            })
        });
        Self {
            sources: sources.collect(),
            ..Self::default()
        }
    }

    /// Copies the controllers and curves again if any has changed.
    pub fn update(&mut self, scene: &Scene, playback: u64, curves: &mut Curves) {
        if self.playback.replace(playback) == Some(playback) {
            return;
        }
        self.channels.clear();
        self.faults.clear();
        for source in &self.sources {
            let &Source {
                target,
                property,
                controller,
                sequence,
            } = source;
            let Some(timing) = scene.get(controller).map(AnimationController::timing) else {
                continue;
            };
            match source.curve(scene, curves, self.channels.last()) {
                Ok(curve) => self.channels.push(Channel {
                    target,
                    property,
                    timing,
                    curve,
                }),
                Err(error) => {
                    self.faults.push((
                        timing,
                        error.within(format_args!(
                            "{sequence}, which animates {property:?} of {target}"
                        )),
                    ));
                }
            }
        }
    }

    /// Applies the tracks, or none of them, and returns for how long their values hold.
    pub fn play(&mut self, scene: &mut Scene, world_time: i32) -> Result<i32> {
        let mut validity = i32::MAX;
        for (timing, error) in &self.faults {
            if timing.is_active(world_time) {
                return Err(error.clone());
            }
            validity = validity.min(until_switched(timing, world_time));
        }
        for blend in self.channels.chunk_by(Channel::blends_with) {
            self.sum.clear();
            for Channel { timing, curve, .. } in blend {
                if timing.is_active(world_time) {
                    self.sum.resize(curve.component_count(), 0.0);
                    let hold =
                        curve.accumulate(timing.position(world_time), timing.weight, &mut self.sum);
                    validity = validity.min(until_changed(hold, timing.speed));
                }
                validity = validity.min(until_switched(timing, world_time));
            }
            if !self.sum.is_empty() {
                apply(scene, blend[0].target, blend[0].property, &self.sum);
            }
        }
        Ok(validity)
    }
}

impl Source {
    /// Sequences can be overwritten after their tracks are attached, so their shape is checked
    /// again, against the property and against the `previous` channel.
    fn curve(
        &self,
        scene: &Scene,
        curves: &mut Curves,
        previous: Option<&Channel>,
    ) -> Result<Curve> {
        let sequence = scene.try_get(self.sequence)?;
        let count = sequence.component_count();
        let peer =
            previous.filter(|peer| peer.target == self.target && peer.property == self.property);
        ensure!(
            self.property.accepts_components(count)
                && peer.is_none_or(|peer| peer.curve.component_count() == count),
            InvalidState,
            "its keys of {count} components do not fit"
        );
        curves.of(sequence)
    }
}

impl Channel {
    #[inline]
    fn blends_with(&self, other: &Self) -> bool {
        self.target == other.target && self.property == other.property
    }
}

/// The world time until the controller next starts or stops.
#[inline]
fn until_switched(timing: &Timing, world_time: i32) -> i32 {
    if timing.start == timing.end || timing.weight == 0.0 || world_time >= timing.end {
        return i32::MAX;
    }
    let next = if world_time < timing.start {
        timing.start
    } else {
        timing.end
    };
    next.saturating_sub(world_time)
}

/// The world time until a sample first has another value.
#[inline]
fn until_changed(hold: Option<Hold>, speed: f32) -> i32 {
    let speed = f64::from(speed);
    match hold {
        _ if speed == 0.0 => i32::MAX,
        None => 1,
        // Forwards a value changes on reaching the next key; backwards, on passing its own.
        Some(hold) if speed > 0.0 => ((hold.ahead / speed).ceil() as i32).max(1),
        Some(hold) => ((hold.behind / -speed) as i32).saturating_add(1),
    }
}
