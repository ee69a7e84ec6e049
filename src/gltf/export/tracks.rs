//! Sorting the tracks of a scene into clips.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::blend::Blend;
use super::context::Export;
use super::motion::{Motion, Motions, Path, Target};
use super::track::Track;
use crate::animation::curve::Curve;
use crate::gltf::WarningKind;
use crate::{AnimationController, AnimationTrack, Class, Handle, Node, Object3D, Result, Scene};

pub(super) type Controller = Handle<AnimationController>;

/// The tracks of one clip.
pub(super) struct ClipTracks<'a> {
    /// The controller of weight 0 that the clip is made of, or `None` for all that plays.
    pub idle: Option<Controller>,
    pub motions: Motions<'a>,
}

impl ClipTracks<'_> {
    /// The controller, if just one makes the clip move.
    pub fn controller(&self) -> Option<Controller> {
        let tracks = self
            .motions
            .values()
            .flat_map(|motion| motion.blend.tracks());
        let mut movers = tracks
            .filter(|track| track.sequence.keyframe_count() > 1)
            .map(|track| track.controller);
        self.idle.or_else(|| {
            movers
                .next()
                .filter(|&first| movers.all(|other| other == first))
        })
    }
}

impl Export<'_> {
    /// All that plays comes first.
    pub(super) fn gather_tracks<'s>(
        &mut self,
        scene: &'s Scene,
        tops: &[Handle<Node>],
    ) -> Result<Vec<ClipTracks<'s>>> {
        let mut clips = BTreeMap::from([(None, BTreeMap::<Target, Vec<Track<'s>>>::new())]);
        let exported: HashSet<_> = tops.iter().flat_map(|&top| scene.subtree(top)).collect();

        for object in BTreeSet::from_iter(scene.animated_from(tops.iter().map(|top| top.erase()))) {
            let links = scene[object].track_links().iter();
            for (track, channel) in
                links.filter_map(|link| Some((scene.get(link.track)?, link.channel)))
            {
                let Some(controller) = track.controller().filter(|&it| scene.contains(it)) else {
                    continue;
                };
                let Some(target) = self
                    .target(object, track)
                    .filter(|(node, _)| exported.contains(node))
                else {
                    continue;
                };
                let sequence = scene.try_get(track.sequence())?;
                let fits = track
                    .property()
                    .check_components(sequence.component_count());
                match fits.and_then(|()| Curve::of(sequence, channel)) {
                    Ok(curve) => {
                        if !sequence.events().is_empty() {
                            self.warn(
                                WarningKind::Animation,
                                object,
                                "glTF has no animation events; they are left out",
                            );
                        }
                        // As at time 0, should it be animated itself.
                        let mut timing = self.scene[controller].timing();
                        let idle = (timing.weight == 0.0).then_some(controller);
                        timing.weight = idle.map_or(timing.weight, |_| 1.0);
                        let tracks = clips.entry(idle).or_default().entry(target).or_default();
                        tracks.push(Track {
                            sequence,
                            channel,
                            curve,
                            controller,
                            timing,
                        });
                    }
                    Err(error) => self.warn(
                        WarningKind::Animation,
                        object,
                        format_args!("a track is left out: {error}"),
                    ),
                }
            }
        }
        let motion = |((node, path), tracks): (Target, _)| {
            (
                (node, path),
                Motion {
                    path,
                    stored: path.get(scene, node),
                    blend: Blend::new(tracks),
                },
            )
        };
        let clips = clips.into_iter().map(|(idle, targets)| ClipTracks {
            idle,
            motions: targets.into_iter().map(motion).collect(),
        });
        Ok(clips.collect())
    }

    /// What `track` animates of `object`, if glTF can.
    fn target(&mut self, object: Handle<Object3D>, track: &AnimationTrack) -> Option<Target> {
        let (property, class) = (track.property(), object.class());
        let target = object.downcast::<Node>().zip(Path::of(property));
        if target.is_none() {
            let message = format!(
                "glTF cannot animate the {property:?} of a {class}; its value at time 0 is used"
            );
            self.warn(WarningKind::Animation, object, message);
        }
        target.filter(|_| class != Class::World)
    }
}
