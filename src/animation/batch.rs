//! A flat list of tracks that are played in one go.

use super::apply::apply;
use super::curve::{Curve, Hold};
use crate::scene::error::ensure;
use crate::scene::*;

/// Where a channel comes from.
pub(super) struct Source {
    pub target: Handle<Object3D>,
    pub link: TrackLink,
    pub controller: Handle<AnimationController>,
    pub sequence: Handle<KeyframeSequence>,
}

/// One track on one object, with copies of all that it takes to sample it.
struct Channel {
    target: Handle<Object3D>,
    property: Property,
    timing: Timing,
    curve: Curve,
}

#[derive(Default)]
pub(super) struct Batch {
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

impl Batch {
    pub fn new(scene: &Scene, targets: impl IntoIterator<Item = Handle<Object3D>>) -> Self {
        let sources = targets.into_iter().flat_map(|target| {
            scene[target].track_links().iter().filter_map(move |&link| {
                let track = scene.get(link.track)?;
                let controller = track
                    .controller()
                    .filter(|&controller| scene.contains(controller))?;
                let link = TrackLink {
                    property: track.property(),
                    ..link
                };
                link.property.applies_to(target.class()).then_some(Source {
                    target,
                    link,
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

    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// Copies the controllers and curves again if any has changed.
    fn update(&mut self, scene: &Scene) {
        if self.playback.replace(scene.playback_revision()) == self.playback {
            return;
        }
        self.channels.clear();
        self.faults.clear();
        for source in &self.sources {
            let &Source {
                target,
                link: TrackLink { property, .. },
                controller,
                sequence,
            } = source;
            let Some(timing) = scene.get(controller).map(AnimationController::timing) else {
                continue;
            };
            match source.curve(scene, self.channels.last()) {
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
        self.update(scene);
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
    fn curve(&self, scene: &Scene, previous: Option<&Channel>) -> Result<Curve> {
        let sequence = scene.try_get(self.sequence)?;
        let count = sequence.component_count();
        let peer = previous
            .filter(|peer| peer.target == self.target && peer.property == self.link.property);
        ensure!(
            self.link.property.accepts_components(count)
                && peer.is_none_or(|peer| peer.curve.component_count() == count),
            InvalidState,
            "its keys of {count} components do not fit"
        );
        Curve::of(sequence, self.link.channel)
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
