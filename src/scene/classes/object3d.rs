use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::{AnimationTrack, Property};
use crate::scene::Handle;
use crate::scene::macros::property;

/// What every object has: a user ID, user data and animation tracks.
///
/// Every class dereferences to this one. The operations that follow references are on the scene:
/// `animate`, `find`, `duplicate` and `references`.
#[derive(Clone, Debug)]
pub struct Object3D {
    user_id: i32,
    /// Sorted, so that the tracks of one property are neighbours.
    pub(in crate::scene) tracks: Vec<TrackLink>,
    is_animation_enabled: bool,
    user_parameters: BTreeMap<u32, Vec<u8>>,
    user_object: Option<Arc<dyn Any + Send + Sync>>,
}

/// A track on an object, and the channel of its sequence that the object takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TrackLink {
    pub property: Property,
    pub track: Handle<AnimationTrack>,
    pub channel: usize,
}

impl Object3D {
    pub(crate) fn new() -> Self {
        Self {
            user_id: 0,
            tracks: Vec::new(),
            is_animation_enabled: true,
            user_parameters: BTreeMap::new(),
            user_object: None,
        }
    }

    property! {
        /// A number by which the object can be found; 0 by default. It need not be unique.
        user_id -> i32, set_user_id; "getUserID", "setUserID"
    }

    /// Blocks of bytes by number, which files store with the object.
    pub fn user_parameters(&self) -> &BTreeMap<u32, Vec<u8>> {
        &self.user_parameters
    }

    /// The [user parameters](Self::user_parameters), for changing.
    pub fn user_parameters_mut(&mut self) -> &mut BTreeMap<u32, Vec<u8>> {
        &mut self.user_parameters
    }

    /// The application's own value, if there is one and it is a `T`.
    #[doc(alias = "getUserObject")]
    pub fn user_object<T: Any>(&self) -> Option<&T> {
        self.user_object.as_deref()?.downcast_ref()
    }

    /// The application's own value for changing, if it is a `T`. A value shared with a duplicate
    /// is cloned first.
    pub fn user_object_mut<T: Any + Clone + Send + Sync>(&mut self) -> Option<&mut T> {
        let shared = self.user_object.as_mut()?;
        if Arc::get_mut(shared).is_none() {
            *shared = Arc::new(shared.downcast_ref::<T>()?.clone());
        }
        Arc::get_mut(shared)?.downcast_mut()
    }

    /// Attaches a value of the application's own. Duplicates share it; files do not store it.
    #[doc(alias = "setUserObject")]
    pub fn set_user_object<T: Any + Send + Sync>(&mut self, value: T) {
        self.user_object = Some(Arc::new(value));
    }

    /// Drops the [user object](Self::user_object).
    pub fn clear_user_object(&mut self) {
        self.user_object = None;
    }

    /// The attached tracks, ordered by property and then by age.
    #[doc(alias = "getAnimationTrack", alias = "getAnimationTrackCount")]
    pub fn animation_tracks(
        &self,
    ) -> impl ExactSizeIterator<Item = Handle<AnimationTrack>> + DoubleEndedIterator + Clone {
        self.tracks.iter().map(|link| link.track)
    }

    /// For each of the [tracks](Self::animation_tracks), the channel of its sequence that is taken.
    #[doc(alias = "getAnimationTrackChannel")]
    pub fn animation_channels(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.tracks.iter().map(|link| link.channel)
    }

    property! {
        /// Whether `animate` sets this object's properties and goes on to what it refers to; on by
        /// default.
        is_animation_enabled -> bool, set_animation_enabled; "isAnimationEnabled", "setAnimationEnable"
    }

    pub(crate) fn track_links(&self) -> &[TrackLink] {
        &self.tracks
    }

    /// Detaches `track`, if it is attached. The property keeps the value it has.
    #[doc(alias = "removeAnimationTrack")]
    pub fn remove_animation_track(&mut self, track: Handle<AnimationTrack>) {
        self.retain_animation_tracks(|attached| attached != track);
    }

    pub(crate) fn retain_track_links(&mut self, keep: impl Fn(&TrackLink) -> bool) {
        self.tracks.retain(keep);
    }

    pub(crate) fn retain_animation_tracks(
        &mut self,
        keep: impl Fn(Handle<AnimationTrack>) -> bool,
    ) {
        self.retain_track_links(|link| keep(link.track));
    }
}
