//! From tracks and controllers to keys in world time.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use glam::Quat;

use super::alignment::{Alignments, Poses, Rig};
use super::channel::{Channel, Schedule};
use super::context::Export;
use super::motion::{Motions, Path, Target};
use super::timeline::LoopTiming;
use super::track::Track;
use super::tracks::{ClipTracks, Controller};
use crate::gltf::WarningKind;
use crate::gltf::pointer::Pointer;
use crate::gltf::resample::Segment;
use crate::{Handle, MAX_EXPORT_DURATION, Node, Property, Result, Scene};

/// Each further clip may turn every aligned node. Together they may involve this many nodes for each
/// clip and each aligned node, and [`SPARE_TURNS`] more.
const TURNS_EACH: usize = 32;
const SPARE_TURNS: usize = 1 << 14;

/// One animation to be.
pub(super) struct Clip {
    /// The controller, if just one makes it move.
    pub controller: Option<Controller>,
    pub length: i32,
    /// Nodes that move alike share their channel.
    pub channels: BTreeMap<Target, Rc<Channel>>,
    pub pointers: Vec<(Pointer, Rc<Channel>)>,
}

/// The animation of an export.
pub(super) struct Clips {
    /// The first is all that plays; each other is a controller that is switched off.
    pub list: Vec<Clip>,
    /// The nodes whose transform some animation sets.
    pub animated: HashSet<Handle<Node>>,
    aligned_at_rest: BTreeMap<Handle<Node>, Quat>,
}

impl Clips {
    /// What a property is while no animation plays: its constant value, or else the stored one,
    /// aligned. For a bone that is the bind pose.
    pub fn at_rest(&self, stored: &Scene, node: Handle<Node>, path: Path) -> Vec<f32> {
        match (
            self.list[0].channels.get(&(node, path)),
            self.aligned_at_rest.get(&node),
        ) {
            (Some(channel), _) if !channel.moves() => channel.keys[0].1.clone(),
            (_, Some(rotation)) if path == Path::Rotation => rotation.to_array().into(),
            _ => path.get(stored, node),
        }
    }
}

impl Export<'_> {
    /// Samples the animation of `scene`, which is as it was given.
    pub(super) fn sample_clips(
        &mut self,
        scene: &Scene,
        tops: &[Handle<Node>],
        tracks: &[ClipTracks<'_>],
    ) -> Result<Clips> {
        let mut alignments = Alignments::new(scene, tops);
        let rigs = self.find_rigs(tracks, &alignments);
        let (mut list, mut animated) = (Vec::new(), HashSet::new());
        for (tracks, rigs) in tracks.iter().zip(rigs) {
            let length = self.length(tracks, &rigs);
            let mut channels = self.sample_motions(&tracks.motions, length)?;
            channels.extend(self.sample_rigs(&rigs, &tracks.motions, length, &mut alignments)?);
            for (&(node, path), channel) in &channels {
                let motion = tracks.motions.get(&(node, path));
                if motion.is_some_and(|it| it.blend.tracks().iter().any(Track::is_additive)) {
                    let outcome = if channel.is_additive {
                        "only this engine reads that back"
                    } else {
                        "the motion starts afresh when the animation does"
                    };
                    let message = format_args!("glTF has no additive loops; {outcome}");
                    self.warn(WarningKind::Animation, node, message);
                }
                if path != Path::Weights && (tracks.idle.is_some() || channel.moves()) {
                    animated.insert(node);
                } else if path == Path::Weights && !channel.is_in_unit_range {
                    let message = "its morph weights leave 0 to 1; Blender needs the shape keys' range widened";
                    self.warn(WarningKind::Animation, node, message);
                }
            }
            if tracks.idle.is_none() {
                self.warn_of_alignments(&alignments);
            }
            list.push(Clip {
                controller: tracks.controller(),
                length,
                channels,
                pointers: Vec::new(),
            });
        }
        Ok(Clips {
            list,
            animated,
            aligned_at_rest: alignments.at_rest,
        })
    }

    /// The aligned nodes that each clip turns.
    fn find_rigs(
        &mut self,
        clips: &[ClipTracks<'_>],
        alignments: &Alignments<'_>,
    ) -> Vec<Vec<Rig>> {
        let mut allowance = TURNS_EACH * (clips.len() + alignments.at_rest.len()) + SPARE_TURNS;
        let further = clips[1..]
            .iter()
            .map(|clip| alignments.rigs(&clip.motions, &mut allowance));
        let further = Option::<Vec<_>>::from_iter(further).unwrap_or_else(|| {
            let message = "aligned nodes keep still in them, since turning them all would pass the limit on work";
            self.warnings.add(WarningKind::Animation, "the further animations", message);
            clips[1..].iter().map(|_| Vec::new()).collect()
        });
        let playing = alignments.rigs(&clips[0].motions, &mut { usize::MAX });
        playing.into_iter().chain(further).collect()
    }

    fn warn_of_alignments(&mut self, alignments: &Alignments<'_>) {
        for &node in alignments.at_rest.keys() {
            let message = match alignments.failures.get(&node) {
                Some(error) => format!("it cannot be aligned: {error}"),
                None => "glTF has no alignment; the rotation that it gives is stored".to_owned(),
            };
            self.warn(WarningKind::Scene, node, message);
        }
    }

    /// Every channel is scheduled before the first is sampled, so that a limit is met at once.
    fn sample_motions(
        &mut self,
        motions: &Motions<'_>,
        length: i32,
    ) -> Result<BTreeMap<Target, Rc<Channel>>> {
        let (mut numbers, mut distinct, mut targets) = (HashMap::new(), Vec::new(), Vec::new());
        for (&target, motion) in motions {
            let number = *numbers.entry(motion.key()).or_insert(distinct.len());
            if number == distinct.len() {
                let tracks = Vec::from_iter(motion.blend.tracks());
                let kind = (motion.segment(), motion.property == Property::Orientation);
                let schedule = Schedule::new(&tracks, kind, length, &mut self.budget)?;
                schedule.reserve(1, motion.stored.len(), &mut self.budget)?;
                distinct.push((motion, schedule));
            }
            targets.push((target, number));
        }
        let mut channels = Vec::new();
        for (motion, schedule) in distinct {
            let value = &mut |moment| motion.value(moment);
            channels.push(Rc::new(match motion.property {
                Property::Orientation => schedule.sample_rotation(&mut self.budget, value)?,
                _ => schedule.sample(&mut self.budget, value)?,
            }));
        }
        Ok(targets
            .into_iter()
            .map(|(target, number)| (target, Rc::clone(&channels[number])))
            .collect())
    }

    fn sample_rigs(
        &mut self,
        rigs: &[Rig],
        motions: &Motions<'_>,
        length: i32,
        alignments: &mut Alignments<'_>,
    ) -> Result<Vec<(Target, Rc<Channel>)>> {
        let mut schedules = HashMap::new();
        for rig in rigs {
            let schedule = match schedules.entry(&rig.targets) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(Schedule::new(
                    &tracks_of(&rig.targets, motions),
                    (Segment::Arc, true),
                    length,
                    &mut self.budget,
                )?),
            };
            schedule.reserve(rig.nodes.len(), 4, &mut self.budget)?;
        }
        let mut channels = Vec::new();
        for rig in rigs {
            alignments.reset(rig);
            let (schedule, mut poses, mut refusal) = (&schedules[&rig.targets], Poses::new(), None);
            for (number, &node) in rig.nodes.iter().enumerate() {
                let channel = schedule.sample_rotation(&mut self.budget, &mut |moment| {
                    let rotation = alignments.rotation((rig, number), motions, moment, &mut poses);
                    rotation
                        .map_err(|error| refusal = Some(error))
                        .unwrap_or_default()
                        .to_array()
                        .into()
                });
                channels.push((
                    (node, Path::Rotation),
                    Rc::new(refusal.take().map_or(channel, Err)?),
                ));
            }
        }
        Ok(channels)
    }

    fn length(&mut self, clip: &ClipTracks<'_>, rigs: &[Rig]) -> i32 {
        if let (Some(wanted), None) = (self.options.duration, clip.idle) {
            return wanted.clamp(1, MAX_EXPORT_DURATION);
        }
        let motions = clip.all_motions().map(|motion| motion.blend.tracks());
        let of_rigs: HashSet<_> = rigs.iter().map(|rig| &rig.targets).collect();
        let of_rigs = of_rigs
            .into_iter()
            .map(|targets| LoopTiming::of(tracks_of(targets, &clip.motions)));
        let each = Vec::from_iter(motions.clone().map(LoopTiming::of).chain(of_rigs));
        let mut whole = LoopTiming::of(motions.flatten());
        whole.settles = each
            .iter()
            .map(LoopTiming::own_length)
            .fold(whole.settles, i32::max);
        let length = whole.length();
        let jumps = whole.loops() && whole.common_period().is_none()
            || each
                .iter()
                .any(|loop_timing| loop_timing.loops() && loop_timing.settles > 0);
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

fn tracks_of<'a>(targets: &[Target], motions: &'a Motions<'_>) -> Vec<&'a Track<'a>> {
    targets
        .iter()
        .flat_map(|target| motions[target].blend.tracks())
        .collect()
}
