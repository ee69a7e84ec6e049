//! From tracks and controllers to keys in world time.

use std::collections::{BTreeMap, BTreeSet};

use glam::Quat;

use super::Export;
use super::alignment::{Aligned, Motions};
use super::motion::{Moment, Motion, Path, Track};
use super::timeline::{self, LONGEST, Rhythm};
use crate::animation::curve::Curve;
use crate::gltf::WarningKind;
use crate::gltf::resample::{self, Key, Segment};
use crate::scene::Timing;
use crate::scene::error::fault;
use crate::{AnimationController, Class, Handle, Node, Result, Scene};

/// Bounds the memory of an export, in floats.
const MOST_VALUES: usize = 1 << 24;

type Controller = Handle<AnimationController>;

/// One animation to be. The first is all that plays; each other is a controller that is switched off.
pub(super) struct Clip {
    /// The controller, if just one makes it move.
    pub controller: Option<Controller>,
    pub length: i32,
    pub channels: BTreeMap<(Handle<Node>, Path), Channel>,
}

pub(super) struct Channel {
    pub keys: Vec<Key>,
    pub segment: Segment,
    /// After how long the keys repeat; 0 if they never do.
    pub period: i32,
}

impl Channel {
    pub fn moves(&self) -> bool {
        self.keys.len() > 1
    }
}

impl Export<'_> {
    /// Samples the animation of `scene`, which is as it was given.
    pub(super) fn sample_clips(
        &mut self,
        scene: &Scene,
        tops: &[Handle<Node>],
    ) -> Result<Vec<Clip>> {
        let mut room = MOST_VALUES;
        let mut clips = Vec::new();
        for (idle, (motions, movers)) in self.gather_motions(scene, tops)? {
            let controller = idle.or(movers.first().copied().filter(|_| movers.len() == 1));
            let aligned: Vec<_> = tops
                .iter()
                .flat_map(|&top| Aligned::all(scene, top, &motions))
                .collect();
            let wanted = self.options.duration.filter(|_| idle.is_none());
            let length = self.length(&motions, &aligned, wanted);
            let mut channels = BTreeMap::new();
            for (&key, motion) in &motions {
                let tracks = Vec::from_iter(&motion.tracks);
                let channel = sample(&tracks, motion.segment(), length, &mut room, &mut |at| {
                    motion.value(at)
                })?;
                channels.insert(key, channel);
            }
            let mut scratch = None;
            for aligned in &aligned {
                let scratch = scratch.get_or_insert_with(|| scene.clone());
                let stored = Path::Rotation.get(scene, aligned.node);
                let mut message =
                    "glTF has no alignment; the rotation that it gives is stored".to_owned();
                let mut rotation = |moment| {
                    aligned.rotation(scratch, moment).unwrap_or_else(|error| {
                        message = format!("it cannot be aligned: {error}");
                        stored.clone()
                    })
                };
                let channel = sample(
                    &tracks_of(aligned),
                    Segment::Arc,
                    length,
                    &mut room,
                    &mut rotation,
                )?;
                channels.insert((aligned.node, Path::Rotation), channel);
                if idle.is_none() {
                    self.warn(WarningKind::Scene, aligned.node, message);
                }
            }
            for (&(node, path), channel) in &mut channels {
                if path == Path::Rotation {
                    resample::take_short_way(&mut channel.keys, Quat::IDENTITY);
                }
                let mut values = channel.keys.iter().flat_map(|key| &key.1);
                if path == Path::Weights && values.any(|weight| !(0.0..=1.0).contains(weight)) {
                    let message = "its morph weights leave 0 to 1; Blender needs the shape keys' range widened";
                    self.warn(WarningKind::Animation, node, message);
                }
            }
            clips.push(Clip {
                controller,
                length,
                channels,
            });
        }
        Ok(clips)
    }

    /// The motions of each clip with the controllers that move them, by the clip's idle controller.
    fn gather_motions<'s>(
        &mut self,
        scene: &'s Scene,
        tops: &[Handle<Node>],
    ) -> Result<Gathered<'s>> {
        let mut clips = Gathered::from([(None, Default::default())]);
        let objects: BTreeSet<_> = tops.iter().flat_map(|&top| scene.reachable(top)).collect();
        for object in objects {
            for track in scene[object].animation_tracks() {
                let track = scene.try_get(track)?;
                let Some(controller) = track.controller() else {
                    continue;
                };
                let (property, sequence) = (track.property(), scene.try_get(track.sequence())?);
                let Some((node, path)) = object.downcast::<Node>().zip(Path::of(property)) else {
                    let message = format!(
                        "glTF cannot animate the {property:?} of a {}; its value at time 0 is used",
                        object.class()
                    );
                    self.warn(WarningKind::Animation, object, message);
                    continue;
                };
                if node.class() == Class::World
                    || !tops.iter().any(|&top| scene.is_within(node, top))
                {
                    continue;
                }
                let playable = property
                    .check_components(sequence.component_count())
                    .and_then(|()| Curve::new(sequence));
                let curve = match playable {
                    Ok(curve) => curve,
                    Err(error) => {
                        self.warn(
                            WarningKind::Animation,
                            node,
                            format_args!("a track is left out: {error}"),
                        );
                        continue;
                    }
                };
                let timing = scene.try_get(controller)?.timing();
                let idle = (timing.weight == 0.0).then_some(controller);
                let timing = if idle.is_some() {
                    Timing {
                        weight: 1.0,
                        ..timing
                    }
                } else {
                    timing
                };
                let (motions, movers) = clips.entry(idle).or_default();
                movers.extend((sequence.keyframe_count() > 1).then_some(controller));
                let new = || Motion {
                    path,
                    stored: path.get(scene, node),
                    tracks: Vec::new(),
                };
                motions
                    .entry((node, path))
                    .or_insert_with(new)
                    .tracks
                    .push(Track {
                        sequence,
                        curve,
                        timing,
                    });
            }
        }
        Ok(clips)
    }

    fn length(
        &mut self,
        motions: &Motions<'_>,
        aligned: &[Aligned<'_>],
        wanted: Option<i32>,
    ) -> i32 {
        if let Some(wanted) = wanted {
            return wanted.clamp(1, LONGEST);
        }
        let each = motions.values().map(|motion| Rhythm::of(&motion.tracks));
        let each: Vec<_> = each
            .chain(aligned.iter().map(|it| Rhythm::of(tracks_of(it))))
            .collect();
        let mut whole = Rhythm::of(motions.values().flat_map(|motion| &motion.tracks));
        whole.settles = each
            .iter()
            .map(Rhythm::own_length)
            .fold(whole.settles, i32::max);
        let length = whole.length();
        let jumps = whole.loops() && whole.common_period().is_none()
            || each
                .iter()
                .any(|rhythm| rhythm.loops() && rhythm.settles > 0);
        if whole.is_cut || jumps {
            let message = format!(
                "it ends at {length} ms, though the tracks neither stop nor all repeat there"
            );
            self.warnings
                .add(WarningKind::Animation, "the animation", message);
        }
        length
    }
}

type Gathered<'a> = BTreeMap<Option<Controller>, (Motions<'a>, BTreeSet<Controller>)>;

fn tracks_of<'a>(aligned: &Aligned<'a>) -> Vec<&'a Track<'a>> {
    aligned
        .motions
        .iter()
        .flat_map(|(_, motion)| &motion.tracks)
        .collect()
}

/// The keys of one property in a clip of `length`: one key if it never changes.
fn sample(
    tracks: &[&Track<'_>],
    segment: Segment,
    length: i32,
    room: &mut usize,
    value: &mut dyn FnMut(Moment) -> Vec<f32>,
) -> Result<Channel> {
    let rhythm = Rhythm::of(tracks.iter().copied());
    let (end, period) = if rhythm.loops() {
        (length, rhythm.steady_period().unwrap_or(length).min(length))
    } else {
        (rhythm.settles.min(length), 0)
    };
    let mut corners = timeline::corners(tracks, end, segment == Segment::Step);
    if let Err(place) = corners.binary_search(&period) {
        corners.insert(place, period);
    }
    let cost = value(Moment::At(0)).len() + 1;
    let mut curve = |time| {
        value(if time == end && period > 0 {
            Moment::Before(time)
        } else {
            Moment::At(time)
        })
    };
    let mut keys =
        resample::resample(&corners, segment, *room / cost, &mut curve).ok_or_else(|| {
            fault!(
                InvalidState,
                "the animation takes too many keys; give it a shorter duration"
            )
        })?;
    *room -= keys.len() * cost;
    if segment == Segment::Step {
        keys.dedup_by(|later, earlier| later.1 == earlier.1 && later.0 != end);
    }
    // glTF holds the first value before the first key.
    let idle = keys
        .windows(2)
        .take_while(|pair| pair[0].1 == pair[1].1)
        .count();
    keys.drain(..idle);
    Ok(Channel {
        keys,
        segment,
        period,
    })
}
