//! Choosing which animations play. Each controller is one clip.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::error::{Error, ErrorKind, Result};
use super::model::Model;
use crate::animation::curve::Curve;
use crate::gltf::Importer;
use crate::{AnimationController, AnimationTrack, Handle, Object3D, Property, Scene, TrackLink};

pub(super) type Clip = Handle<AnimationController>;

/// The user's choices. Any other clip is on if the file gives it a weight.
#[derive(Clone, Debug, Default)]
pub(super) struct ClipSwitches(pub BTreeMap<Clip, bool>);

impl ClipSwitches {
    /// The chosen clips on and the others off, except the one that glTF's actions rely on.
    pub fn only(model: &Model, is_chosen: impl Fn(Clip) -> bool) -> Self {
        Self(
            model
                .clips()
                .map(|(clip, ..)| (clip, is_chosen(clip)))
                .collect(),
        )
    }

    pub fn is_on(&self, stored: &Scene, clip: Clip) -> bool {
        let is_stored_on = || stored.get(clip).is_some_and(|it| it.weight() > 0.0);
        self.0.get(&clip).copied().unwrap_or_else(is_stored_on)
    }

    /// A clip that is switched on, and stored without weight, gets 1, or its share of that.
    pub fn apply(&self, scene: &mut Scene) -> crate::Result<()> {
        let mut raised = HashSet::new();
        for (&clip, &is_on) in &self.0 {
            if let Some(controller) = scene
                .get_mut(clip)
                .filter(|it| is_on != (it.weight() > 0.0))
            {
                controller.set_weight(is_on.into())?;
                raised.extend(is_on.then_some(clip));
            }
        }
        if raised.is_empty() {
            return Ok(());
        }
        share_weights(scene, &raised)
    }
}

/// A track of a clip that is on, and what its weight is to be divided by.
struct Share {
    object: Handle<Object3D>,
    link: TrackLink,
    divisor: f32,
}

/// M3G adds up the tracks of a property, so two clips that both leave a scale at 1 would make it 2.
/// Wherever one of the `raised` clips meets others, they are averaged instead.
fn share_weights(scene: &mut Scene, raised: &HashSet<Clip>) -> crate::Result<()> {
    for (clip, shares) in shares(scene, raised) {
        let whole = scene[clip].clone();
        let greatest = shares.iter().map(|it| it.divisor).fold(1.0, f32::max);
        scene[clip].set_weight(whole.weight() / greatest)?;
        // A controller has one weight, so what the clip shares with fewer goes to a copy of it.
        let mut copies = HashMap::new();
        for Share {
            object,
            link,
            divisor,
        } in shares.into_iter().filter(|it| it.divisor < greatest)
        {
            let copy = whole.clone().with_weight(whole.weight() / divisor)?;
            let copy = *copies
                .entry(divisor.to_bits())
                .or_insert_with(|| scene.add(copy));
            let track = scene[link.track].clone().with_controller(copy);
            let track = scene.add(track);
            scene[object]
                .retain_track_links(|it| (it.track, it.channel) != (link.track, link.channel));
            scene.add_animation_channel(object, track, link.channel)?;
        }
    }
    Ok(())
}

fn shares(scene: &Scene, raised: &HashSet<Clip>) -> BTreeMap<Clip, Vec<Share>> {
    let mut shares = BTreeMap::<_, Vec<_>>::new();
    for (object, it) in scene.iter::<Object3D>() {
        // Clips with intervals of their own were laid out in time by their author.
        let mut rivals = BTreeMap::<_, Vec<_>>::new();
        for &link in it.track_links() {
            let clip = scene.get(link.track).and_then(AnimationTrack::controller);
            let timing = clip.and_then(|clip| Some((clip, scene.get(clip)?.timing())));
            if let Some((clip, timing)) = timing.filter(|(_, timing)| timing.weight > 0.0) {
                let interval = (timing.start != timing.end).then_some((timing.start, timing.end));
                rivals
                    .entry((link.property, interval))
                    .or_default()
                    .push((clip, link));
            }
        }
        for tracks in rivals.into_values() {
            if tracks.iter().all(|(_, link)| ignores_weight(scene, link)) {
                continue;
            }
            let clips = BTreeSet::from_iter(tracks.iter().map(|&(clip, _)| clip));
            let divisor = if clips.iter().any(|clip| raised.contains(clip)) {
                clips.iter().map(|&clip| scene[clip].weight()).sum()
            } else {
                1.0
            };
            for (clip, link) in tracks {
                shares.entry(clip).or_default().push(Share {
                    object,
                    link,
                    divisor,
                });
            }
        }
    }
    shares
}

/// An orientation is normalised, and a zero stays one. Every imported clip holds bones with those.
fn ignores_weight(scene: &Scene, link: &TrackLink) -> bool {
    let keys = scene.get(scene[link.track].sequence());
    let curve = keys
        .filter(|keys| keys.keyframe_count() == 1)
        .and_then(|keys| Curve::of(keys, link.channel).ok());
    link.property == Property::Orientation
        || curve.is_some_and(|curve| curve.sample(0.0).iter().all(|&it| it == 0.0))
}

/// Whether `wanted` is the user ID, alone or after the name as glTF spells it: `Take #2`.
fn spells_id(wanted: &str, user_id: i32, name: Option<&str>) -> bool {
    let spells_both = |(first, last): (&str, &str)| {
        first.trim() == name.unwrap_or_default() && last.parse() == Ok(user_id)
    };
    wanted.parse() == Ok(user_id) || wanted.rsplit_once('#').is_some_and(spells_both)
}

impl Model {
    /// Gives weight 1 to the animations with these names or user IDs, and 0 to the others. Those
    /// that animate the same property share that weight, and so blend evenly.
    ///
    /// # Errors
    /// If one of them does not exist. Nothing is changed then.
    pub fn play_only(&mut self, names: &[impl AsRef<str>]) -> Result {
        let mut chosen = HashSet::new();
        for wanted in names.iter().map(AsRef::as_ref) {
            // A name is free text, and comes before what it may look like.
            let is_name = self.clips().any(|(.., name)| name == Some(wanted.trim()));
            let mut called = self
                .clips()
                .filter(|&(_, id, name)| {
                    if is_name {
                        name == Some(wanted.trim())
                    } else {
                        spells_id(wanted, id, name)
                    }
                })
                .peekable();
            if called.peek().is_none() {
                let cause = format_args!("it has no animation \"{wanted}\"");
                return Err(Error::in_file(
                    ErrorKind::UnknownClip,
                    self.source.name(),
                    cause,
                ));
            }
            chosen.extend(called.map(|(clip, ..)| clip));
        }
        // Switching all off first forgets the stored weights.
        [
            ClipSwitches::only(self, |_| false),
            ClipSwitches::only(self, |clip| chosen.contains(&clip)),
        ]
        .iter()
        .try_for_each(|switches| switches.apply(&mut self.scene))
        .map_err(|error| self.error(error))
    }

    /// The animations that are off and would move something, as [`play_only`](Self::play_only) takes them.
    pub fn idle_clips(&self) -> Vec<String> {
        let moving = self.scene.iter::<AnimationTrack>().filter(|(_, track)| {
            let keys = self.scene.get(track.sequence());
            keys.is_some_and(|keys| keys.keyframe_count() > 1)
        });
        let moving: HashSet<_> = moving.filter_map(|(_, track)| track.controller()).collect();
        let mut seen = HashSet::new();
        self.clips()
            .filter(|&(clip, id, _)| {
                self.scene[clip].weight() == 0.0 && moving.contains(&clip) && seen.insert(id)
            })
            .map(|(_, id, name)| name.map_or_else(|| id.to_string(), str::to_owned))
            .collect()
    }

    /// Each clip that a user may choose, with its user ID and name.
    fn clips(&self) -> impl Iterator<Item = (Clip, i32, Option<&str>)> {
        let all = self.scene.iter::<AnimationController>();
        all.map(|(clip, it)| (clip, it.user_id(), self.loaded.name(it.user_id())))
            .filter(|&(.., name)| name != Some(Importer::REST_POSE))
    }
}
