//! Noticing when the lists that `animate`, `align` and `select_lod` work from are out of date.
//!
//! Each keeps a list per root, so that a frame costs nothing for the objects that stand still. The
//! lists depend on references, which callers can change through any `&mut`, but most `&mut`s only
//! move something. So the first loan of an object since the last frame records its references, and
//! the next frame compares. No setter has to cooperate, and overwriting an object whole is noticed
//! like any other change. Trading one unanimated part for another leaves the lists as they are.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::arena::Arena;
use super::{
    AnimationTrack, Class, Group, Handle, Node, Object3D, ObjectRef, Property, Scene, Slot,
};

/// Counters that stay put for as long as what was derived from the scene stays right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Revision {
    /// Covers which animated objects, aligned nodes and levels of detail each root reaches.
    pub structure: u64,
    /// Covers the values in controllers and keyframe sequences.
    playback: u64,
}

/// What the lists know of one object.
#[derive(Clone, Debug)]
struct Record {
    /// Its tracks and parts, as a run of [`Watcher::references`].
    references: Range<usize>,
    traits: Traits,
}

/// What besides its references decides how an object is listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Traits {
    property: Option<Property>,
    /// A hash of the channels that its tracks give it.
    channels: u64,
    is_animation_enabled: bool,
    is_aligned: bool,
    has_lod: bool,
}

impl Traits {
    fn of(arena: &Arena, slot: Slot) -> Self {
        let Some(object) = arena.object_at(slot).map(ObjectRef::base) else {
            return Self::default();
        };
        Self {
            property: arena.at(slot).map(AnimationTrack::property),
            channels: object
                .animation_channels()
                .fold(0, |hash, channel| FxBuildHasher.hash_one((hash, channel))),
            is_animation_enabled: object.is_animation_enabled(),
            is_aligned: arena.at(slot).is_some_and(Node::is_aligned),
            has_lod: has_lod(arena, slot),
        }
    }
}

fn has_lod(arena: &Arena, slot: Slot) -> bool {
    arena.at(slot).and_then(Group::lod).is_some()
}

#[derive(Debug, Default)]
pub(super) struct Watcher {
    revision: Revision,
    /// Whether `revision.structure` has been read since it last moved. Until it is, there is no
    /// point in looking for more changes.
    is_watching: bool,
    lent: Vec<Slot>,
    /// By slot, how each lent object stood before its first loan.
    loans: Vec<Option<Record>>,
    references: Vec<Handle<Object3D>>,
}

/// How many objects a new or departing branch may have and still be searched for animation.
const SEARCH_BUDGET: u32 = 128;

impl Watcher {
    /// Notes that `object` is about to be lent out mutably.
    #[inline]
    pub fn lend(&mut self, arena: &Arena, object: Handle<Object3D>) {
        if matches!(
            object.class(),
            Class::AnimationController | Class::KeyframeSequence
        ) {
            self.revision.playback += 1;
        }
        if self.is_watching {
            self.open_loan(arena, object.slot());
        }
    }

    /// Notes that the branch at `top` joins or leaves a tree. A small one without animation, such
    /// as most things a game spawns, leaves the lists as they are.
    pub fn relink(&mut self, arena: &Arena, top: Slot) {
        if self.is_watching && may_be_listed(arena, top, &mut { SEARCH_BUDGET }) {
            self.restructure();
        }
    }

    /// Notes that the object in `slot` is about to be dropped.
    pub fn forget(&mut self, arena: &Arena, slot: Slot) {
        self.settle_loan(arena, slot);
        self.relink(arena, slot);
    }

    fn open_loan(&mut self, arena: &Arena, slot: Slot) {
        self.loans.resize(arena.slot_count(), None);
        if self.loans[slot as usize].is_some() {
            return;
        }
        if self.lent.len() > 2 * arena.slot_count() {
            // Objects come and go, but no frame does: the records must not pile up.
            return self.restructure();
        }
        self.lent.push(slot);
        self.loans[slot as usize] = Some(self.record(arena, slot));
    }

    fn settle_loan(&mut self, arena: &Arena, slot: Slot) {
        let loan = self.loans.get_mut(slot as usize).and_then(Option::take);
        let Some(before) = loan.filter(|_| self.is_watching) else {
            return;
        };
        let after = self.record(arena, slot);
        let old = &self.references[before.references];
        let new = &self.references[after.references.clone()];
        let mut budget = SEARCH_BUDGET;
        let matters = before.traits != after.traits
            || (0..old.len().max(new.len()))
                .filter(|&place| old.get(place) != new.get(place))
                .flat_map(|place| [old.get(place), new.get(place)])
                .flatten()
                .any(|&part| part_may_be_listed(arena, part, &mut budget));
        self.references.truncate(after.references.start);
        if matters {
            self.restructure();
        }
    }

    fn record(&mut self, arena: &Arena, slot: Slot) -> Record {
        let start = self.references.len();
        if let Some(object) = arena.object_at(slot) {
            let tracks = object.base().animation_tracks();
            self.references.extend(tracks.map(Handle::erase));
            object.for_each_part(&mut |part| self.references.push(part));
        }
        Record {
            references: start..self.references.len(),
            traits: Traits::of(arena, slot),
        }
    }

    fn restructure(&mut self) {
        self.revision.structure += 1;
        self.is_watching = false;
    }
}

impl Scene {
    /// The revision, after taking account of everything lent out since the last call.
    pub(crate) fn revision(&mut self) -> Revision {
        let watcher = &mut self.watcher;
        while let Some(slot) = watcher.lent.pop() {
            watcher.settle_loan(&self.arena, slot);
        }
        watcher.references.clear();
        watcher.is_watching = true;
        watcher.revision
    }

    /// Moves whenever a controller or a keyframe sequence may have changed.
    #[inline]
    pub(crate) fn playback_revision(&self) -> u64 {
        self.watcher.revision.playback
    }
}

/// Whether anything that `slot` reaches is on a list, or may be. The budget bounds both
/// the time and the depth of the recursion.
fn may_be_listed(arena: &Arena, slot: Slot, budget: &mut u32) -> bool {
    let Some(object) = arena.object_at(slot) else {
        return false;
    };
    if *budget == 0
        || object.base().animation_tracks().len() > 0
        || matches!(
            object,
            ObjectRef::AnimationController(_)
                | ObjectRef::AnimationTrack(_)
                | ObjectRef::KeyframeSequence(_)
        )
        || arena.at(slot).is_some_and(Node::is_aligned)
        || has_lod(arena, slot)
    {
        return true;
    }
    *budget -= 1;
    let mut found = false;
    object.for_each_part(&mut |part| found = found || part_may_be_listed(arena, part, budget));
    found
        || arena
            .children(slot)
            .any(|child| may_be_listed(arena, child, budget))
}

/// [`may_be_listed`] for a handle that may be stale.
fn part_may_be_listed(arena: &Arena, part: Handle<Object3D>, budget: &mut u32) -> bool {
    arena.object(part).is_some() && may_be_listed(arena, part.slot(), budget)
}
