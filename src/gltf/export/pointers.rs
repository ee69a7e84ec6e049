//! The channels of `KHR_animation_pointer`.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::f32::consts::TAU;
use std::rc::Rc;

use serde_json::Value;

use super::channel::{Channel, Schedule};
use super::clips::Clip;
use super::context::Export;
use super::formula::Formula;
use super::motion::{Moment, Motion, Source};
use super::tracks::ClipTracks;
use crate::gltf::pointer::{Field, Part, Pointer, Slot};
use crate::gltf::resample::Segment;
use crate::gltf::state::VISIBILITY;
use crate::gltf::{WarningKind, property};
use crate::{Result, Scene};

impl Export<'_> {
    /// Gives each clip a channel for every bound property that its tracks reach.
    pub(super) fn sample_pointers(
        &mut self,
        tracks: &[ClipTracks<'_>],
        clips: &mut [Clip],
    ) -> Result<()> {
        let bindings = std::mem::take(&mut self.bindings.list);
        let mut users = HashMap::<Source, Vec<usize>>::new();
        for (number, (pointer, formula)) in bindings.iter().enumerate() {
            self.define(*pointer, formula);
            for source in formula.sources() {
                users.entry(source).or_default().push(number);
            }
        }
        for (tracks, clip) in tracks.iter().zip(clips) {
            let reached = tracks.sources.keys().filter_map(|source| users.get(source));
            let mut known = HashMap::new();
            for &number in BTreeSet::from_iter(reached.flatten()) {
                let (pointer, formula) = &bindings[number];
                let key = format!("{formula:?}");
                if !known.contains_key(&key) {
                    let channel = self.sample_formula(formula, &tracks.sources, clip.length)?;
                    known.insert(key.clone(), Rc::new(channel));
                }
                let channel = Rc::clone(&known[&key]);
                let values = channel.keys.len() * (pointer.field.width() + 1);
                self.budget.spend_values(values)?;
                clip.pointers.push((*pointer, channel));
            }
        }
        for source in BTreeSet::from_iter(std::mem::take(&mut self.bindings.animated)) {
            let mut fields = users.get(&source).into_iter().flatten();
            if !users.contains_key(&source) {
                self.warn_of_track(source, "its value at time 0 is used");
            } else if fields.all(|&number| bindings[number].0.field.is_state()) {
                self.warn_of_track(source, "only this engine reads that back");
            }
        }
        Ok(())
    }

    /// Writes the value at time 0, as a pointer must lead to something.
    fn define(&mut self, pointer: Pointer, formula: &Formula) {
        let value = match (
            pointer.field,
            &formula.value(&|it| at_start(self.scene, it))[..],
        ) {
            (Field::Visible, value) => {
                self.document.uses(VISIBILITY);
                Value::from(value[0] != 0.0)
            }
            (_, &[number]) => number.into(),
            (_, numbers) => numbers.into(),
        };
        if matches!(pointer.field, Field::Texture(Slot::BaseColor, _)) {
            self.document.uses("KHR_texture_transform");
        }
        self.document.defined.push((pointer, value));
    }

    fn sample_formula(
        &mut self,
        formula: &Formula,
        motions: &BTreeMap<Source, Motion<'_>>,
        length: i32,
    ) -> Result<Channel> {
        let sources = formula.sources();
        let moving = Vec::from_iter(sources.iter().filter_map(|it| motions.get(it)));
        let tracks = Vec::from_iter(moving.iter().flat_map(|it| it.blend.tracks()));
        let segment = if moving.iter().all(|it| it.segment() == Segment::Step) {
            Segment::Step
        } else {
            Segment::Line
        };
        // The laps of a sum differ by a constant, and those of what follows from it need not.
        let schedule = Schedule::new(&tracks, (segment, true), length, &mut self.budget)?;
        schedule.reserve(1, sources.len(), &mut self.budget)?;
        let (scene, mut shears) = (self.scene, false);
        let mut channel = schedule.sample(&mut self.budget, &mut |moment: Moment| {
            let read = |source| match motions.get(&source) {
                Some(motion) => motion.value(moment),
                None => at_start(scene, source),
            };
            shears |= formula.shears(&read);
            formula.value(&read)
        })?;
        match formula {
            Formula::Visible(_) => {
                let end = channel.keys.last().map_or(0, |key| key.0);
                channel.segment = Segment::Step;
                channel
                    .keys
                    .dedup_by(|later, earlier| later.1 == earlier.1 && later.0 != end);
            }
            Formula::Texture {
                part: Part::Rotation,
                ..
            } => unwind(&mut channel),
            _ => {}
        }
        if shears {
            let message = "glTF cannot shear a texture as it moves; the shear is left out";
            self.warn(WarningKind::Texture, sources[0].0, message);
        }
        if tracks.iter().any(|track| track.is_additive()) {
            let message =
                "glTF has no additive loops; the motion starts afresh when the animation does";
            self.warn(WarningKind::Animation, sources[0].0, message);
        }
        Ok(channel)
    }
}

fn at_start(scene: &Scene, (object, property): Source) -> Vec<f32> {
    // Only a camera can lack a value, and then nothing is bound to it.
    property::value(scene, object, property).unwrap_or_else(|| vec![0.0])
}

/// Lets an angle go on past half a turn, where it would otherwise spin back in a millisecond.
fn unwind(channel: &mut Channel) {
    let mut previous = None;
    for (_, value) in &mut channel.keys {
        let turns = previous.map_or(0.0, |it: f32| ((it - value[0]) / TAU).round());
        value[0] += turns * TAU;
        previous = Some(value[0]);
    }
}
