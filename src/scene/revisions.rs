//! Noticing when the lists that `animate` and `align` work from are out of date.
//!
//! Both keep a list per root, so that a frame costs nothing for the objects that stand still. The
//! lists depend on references, which callers can change through any `&mut`, but most `&mut`s only
//! move something. So the first loan of an object since the last frame records a hash of its
//! references, and the next frame compares. No setter has to cooperate, and overwriting an object
//! whole is noticed like any other change.

use std::hash::{Hash, Hasher};

use super::arena::Arena;
use super::{AnimationTrack, Class, Handle, Node, Object3D, Scene, Slot};

/// Counters that stay put for as long as what was derived from the scene stays right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Revision {
    /// Covers which animated objects and aligned nodes each root reaches, and their tracks.
    pub structure: u64,
    /// Covers the values in controllers and keyframe sequences.
    pub playback: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Loan {
    is_listed: bool,
    references: Option<u64>,
}

#[derive(Debug, Default)]
pub(super) struct Watcher {
    revision: Revision,
    /// Whether `revision.structure` has been read since it last moved. Until it is, there is no
    /// point in looking for more changes.
    is_watching: bool,
    lent: Vec<Slot>,
    loans: Vec<Loan>,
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
        } else if self.is_watching {
            self.record(arena, object.slot());
        }
    }

    fn record(&mut self, arena: &Arena, slot: Slot) {
        self.loans.resize(arena.slot_count(), Loan::default());
        let loan = &mut self.loans[slot as usize];
        if !std::mem::replace(&mut loan.is_listed, true) {
            self.lent.push(slot);
        }
        loan.references = loan.references.or_else(|| hash_references(arena, slot));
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

    fn settle_loan(&mut self, arena: &Arena, slot: Slot) {
        let before = self
            .loans
            .get_mut(slot as usize)
            .and_then(|loan| loan.references.take());
        if self.is_watching && before.is_some() && before != hash_references(arena, slot) {
            self.restructure();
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
            watcher.loans[slot as usize].is_listed = false;
        }
        watcher.is_watching = true;
        watcher.revision
    }
}

fn hash_references(arena: &Arena, slot: Slot) -> Option<u64> {
    let object = arena.object(arena.handle_at::<Object3D>(slot)?)?.as_ref();
    let mut hasher = Mixer::default();
    object
        .base()
        .animation_tracks()
        .for_each(|track| track.hash(&mut hasher));
    object.for_each_part(&mut |part| part.hash(&mut hasher));
    arena
        .at(slot)
        .map(AnimationTrack::property)
        .hash(&mut hasher);
    arena
        .at::<Node>(slot)
        .is_some_and(Node::is_aligned)
        .hash(&mut hasher);
    Some(hasher.finish())
}

/// Whether anything that `slot` reaches is animated or aligned, or may be. The budget bounds both
/// the time and the depth of the recursion.
fn may_be_listed(arena: &Arena, slot: Slot, budget: &mut u32) -> bool {
    let Some(object) = arena
        .handle_at::<Object3D>(slot)
        .and_then(|handle| arena.object(handle))
    else {
        return false;
    };
    let object = object.as_ref();
    if *budget == 0
        || object.base().animation_tracks().len() > 0
        || matches!(
            object.class(),
            Class::AnimationController | Class::AnimationTrack | Class::KeyframeSequence
        )
        || arena.at::<Node>(slot).is_some_and(Node::is_aligned)
    {
        return true;
    }
    *budget -= 1;
    let mut found = false;
    object.for_each_part(&mut |part| {
        found =
            found || (arena.object(part).is_some() && may_be_listed(arena, part.slot(), budget));
    });
    found
        || arena
            .children(slot)
            .any(|child| may_be_listed(arena, child, budget))
}

/// A quick hash for runs of stamps, which nobody outside chooses.
#[derive(Default)]
pub(super) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let mixed = (self.0 ^ word)
            .wrapping_add(1)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = mixed ^ (mixed >> 29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
