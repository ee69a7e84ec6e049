//! Tracks and keyframe sequences.

use std::collections::HashMap;

use super::{Downgrade, Result};
use crate::scene::{
    AnimationTrack, Handle, KeyframeSequence, Object3D, RepeatMode, TrackLink, Version,
};

/// What has been made for a channel other than the first.
#[derive(Default)]
pub(super) struct Made {
    sequences: HashMap<(Handle<KeyframeSequence>, usize), Handle<KeyframeSequence>>,
    tracks: HashMap<(Handle<AnimationTrack>, usize), Handle<AnimationTrack>>,
}

impl Downgrade<'_> {
    /// Each channel becomes a sequence of its own. Those of a root become further roots.
    pub(super) fn tracks(
        &mut self,
        objects: &[Handle<Object3D>],
        roots: &mut Vec<Handle<Object3D>>,
    ) -> Result<()> {
        let sequences = Vec::from_iter(
            objects
                .iter()
                .filter_map(|object| object.downcast::<KeyframeSequence>()),
        );
        for &sequence in &sequences {
            let is_additive = self.scene[sequence].repeat_mode() == RepeatMode::AdditiveLoop;
            self.lose(
                sequence,
                is_additive,
                "additive loops",
                "each lap starts afresh",
            );
            self.lose(
                sequence,
                !self.scene[sequence].events().is_empty(),
                "animation events",
                "they are left out",
            );
            if is_additive {
                self.scene[sequence].set_repeat_mode(RepeatMode::Loop);
            }
        }
        objects
            .iter()
            .try_for_each(|&object| self.own_tracks(object))?;
        for root in roots.clone() {
            if let Some(sequence) = root.downcast::<KeyframeSequence>() {
                let channels = 1..self.scene[sequence].channel_count();
                roots.extend(channels.map(|channel| self.channel(sequence, channel).erase()));
            } else if let Some(track) = root.downcast::<AnimationTrack>()
                && self.scene[track].property().version() == Version::V1
            {
                let channels = 1..self.scene[self.scene[track].sequence()].channel_count();
                roots
                    .extend(channels.filter_map(|channel| {
                        Some(self.track_of_channel(track, channel)?.erase())
                    }));
            }
        }
        for sequence in sequences {
            let keys = &self.scene[sequence];
            if keys.channel_count() > 1 || !keys.events().is_empty() {
                self.scene[sequence] = only(keys, 0);
            }
        }
        Ok(())
    }

    fn own_tracks(&mut self, object: Handle<Object3D>) -> Result<()> {
        if !self.scene[object].is_animation_enabled() {
            self.lose(object, true, "switch for animation", "its tracks play");
            self.scene[object].set_animation_enabled(true);
        }
        let stays = |link: &TrackLink| link.channel == 0 && link.property.version() == Version::V1;
        let links = Vec::from_iter(
            self.scene[object]
                .track_links()
                .iter()
                .copied()
                .filter(|link| !stays(link)),
        );
        if links.is_empty() {
            return Ok(());
        }
        self.scene[object].retain_track_links(stays);
        for TrackLink {
            property,
            track,
            channel,
        } in links
        {
            if property.version() > Version::V1 {
                self.lose(
                    object,
                    true,
                    &format!("{property:?} to animate"),
                    "the track is left out",
                );
            } else if let Some(track) = self.track_of_channel(track, channel) {
                self.scene.add_animation_track(object, track)?;
            }
        }
        Ok(())
    }

    /// `None` if the track or the channel is no longer there.
    fn track_of_channel(
        &mut self,
        track: Handle<AnimationTrack>,
        channel: usize,
    ) -> Option<Handle<AnimationTrack>> {
        let sequence = self.scene.get(track)?.sequence();
        self.scene[sequence].channel_keyframe(channel, 0)?;
        let sequence = self.channel(sequence, channel);
        let scene = &mut *self.scene;
        Some(
            *self
                .tracks
                .tracks
                .entry((track, channel))
                .or_insert_with(|| {
                    scene.add(scene[track].retargeted(sequence, scene[track].property()))
                }),
        )
    }

    fn channel(
        &mut self,
        sequence: Handle<KeyframeSequence>,
        channel: usize,
    ) -> Handle<KeyframeSequence> {
        let scene = &mut *self.scene;
        *self
            .tracks
            .sequences
            .entry((sequence, channel))
            .or_insert_with(|| scene.add(only(&scene[sequence], channel)))
    }
}

fn only(sequence: &KeyframeSequence, channel: usize) -> KeyframeSequence {
    sequence.mapped(channel, sequence.component_count(), <[f32]>::to_vec)
}
