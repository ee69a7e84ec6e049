//! Sorting the tracks of a scene into clips.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::blend::Blend;
use super::context::Export;
use super::motion::{Motion, Motions, Path, Source, Target};
use super::track::Track;
use crate::animation::curve::Curve;
use crate::gltf::{WarningKind, property};
use crate::{AnimationController, Class, Handle, Node, Result, Scene};

pub(super) type Controller = Handle<AnimationController>;

/// The tracks of one clip.
pub(super) struct ClipTracks<'a> {
    /// The controller of weight 0 that the clip is made of, or `None` for all that plays.
    pub idle: Option<Controller>,
    pub motions: Motions<'a>,
    pub sources: BTreeMap<Source, Motion<'a>>,
}

impl<'a> ClipTracks<'a> {
    pub fn all_motions(&self) -> impl Iterator<Item = &Motion<'a>> + Clone {
        self.motions.values().chain(self.sources.values())
    }

    /// The controller, if just one makes the clip move.
    pub fn controller(&self) -> Option<Controller> {
        let tracks = self.all_motions().flat_map(|motion| motion.blend.tracks());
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
        let mut clips = BTreeMap::from([(None, BTreeMap::<Source, Vec<Track<'s>>>::new())]);
        let exported: HashSet<_> = tops.iter().flat_map(|&top| scene.subtree(top)).collect();

        for object in BTreeSet::from_iter(scene.animated_from(tops.iter().map(|top| top.erase()))) {
            let links = scene[object].track_links().iter();
            for (track, channel) in
                links.filter_map(|link| Some((scene.get(link.track)?, link.channel)))
            {
                let Some(controller) = track.controller().filter(|&it| scene.contains(it)) else {
                    continue;
                };
                let source = (object, track.property());
                let is_outside = object
                    .downcast()
                    .is_some_and(|node| !exported.contains(&node));
                if !self.can_carry(source) || is_outside {
                    continue;
                }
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
                        let tracks = clips.entry(idle).or_default().entry(source).or_default();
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
        let mut list = Vec::new();
        for (idle, sources) in clips {
            let mut clip = ClipTracks {
                idle,
                motions: Motions::new(),
                sources: BTreeMap::new(),
            };
            for (source @ (object, property), tracks) in sources {
                let motion = |stored| Motion {
                    property,
                    stored,
                    blend: Blend::new(tracks),
                };
                if let Some(target @ (node, path)) = target(source) {
                    clip.motions.insert(target, motion(path.get(scene, node)));
                } else if let Some(stored) = property::value(scene, object, property) {
                    clip.sources.insert(source, motion(stored));
                    self.bindings.animated.insert(source);
                }
            }
            list.push(clip);
        }
        Ok(list)
    }

    /// Whether a channel can carry what a track does to `source`.
    fn can_carry(&mut self, source @ (object, property): Source) -> bool {
        if target(source).is_some() {
            return object.class() != Class::World;
        }
        let has_value = property::value(self.scene, object, property).is_some();
        if !has_value {
            self.warn_of_track(source, "its value at time 0 is used");
        }
        has_value
    }

    pub(super) fn warn_of_track(&mut self, (object, property): Source, outcome: &str) {
        let class = object.class();
        let message = format!("glTF cannot animate the {property:?} of a {class}; {outcome}");
        self.warn(WarningKind::Animation, object, message);
    }
}

/// `source`, if a channel can name it without a pointer.
fn target((object, property): Source) -> Option<Target> {
    object.downcast().zip(Path::of(property))
}
