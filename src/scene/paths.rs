//! Transforms between many pairs of nodes, each in time logarithmic in their depth.
//!
//! Each node gets a skew-binary jump pointer (Myers, 1983): to its parent, or past its parent's two
//! jumps if those are equally long. Any ancestor is then a logarithmic number of steps away, and the
//! transform along a jump is kept once it has been multiplied out. Transforms to the root would be
//! simpler, but would let a singular or huge common ancestor spoil the way between two descendants.

use glam::Affine3;

use super::arena::Arena;
use super::{Node, Slot};

/// What is known of the nodes that have been asked about since [`Paths::begin`].
#[derive(Debug, Default)]
pub(super) struct Paths {
    /// By slot: the node's place in `entries`, if the entry there is the node's.
    places: Vec<u32>,
    entries: Vec<Entry>,
    climbed: Vec<Slot>,
}

/// A node that has an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place(u32);

#[derive(Debug)]
struct Entry {
    slot: Slot,
    depth: u32,
    /// A root's are itself.
    parent: Place,
    jump: Place,
    /// Whether the node's transform is yet to change.
    is_pending: bool,
    span: Option<Span>,
}

/// The transform along a jump.
#[derive(Clone, Copy, Debug)]
struct Span {
    transform: Affine3,
    /// The highest node on the way that was pending. Those change from the top down, so the
    /// transform holds for as long as that one is.
    first_to_change: Option<Place>,
}

impl Paths {
    /// Forgets everything, in constant time.
    pub fn begin(&mut self, arena: &Arena) {
        self.places.resize(arena.slot_count(), 0);
        self.entries.clear();
    }

    pub fn place(&mut self, arena: &Arena, slot: Slot) -> Place {
        let mut above = None;
        for slot in arena.lineage(slot) {
            let place = self.places[slot as usize];
            if self
                .entries
                .get(place as usize)
                .is_some_and(|entry| entry.slot == slot)
            {
                above = Some(Place(place));
                break;
            }
            self.climbed.push(slot);
        }
        while let Some(slot) = self.climbed.pop() {
            above = Some(self.add(slot, above));
        }
        Place(self.places[slot as usize])
    }

    fn add(&mut self, slot: Slot, parent: Option<Place>) -> Place {
        let place = Place(self.entries.len() as u32);
        let (depth, jump) = parent.map_or((0, place), |parent| {
            let once = self.at(parent).jump;
            let twice = self.at(once).jump;
            let [near, middle, far] = [parent, once, twice].map(|place| self.at(place).depth);
            let are_equal = near > middle && near - middle == middle - far;
            (near + 1, if are_equal { twice } else { parent })
        });
        self.places[slot as usize] = place.0;
        self.entries.push(Entry {
            slot,
            depth,
            parent: parent.unwrap_or(place),
            jump,
            is_pending: false,
            span: None,
        });
        place
    }

    fn at(&self, place: Place) -> &Entry {
        &self.entries[place.0 as usize]
    }

    /// Says whether a node's transform is yet to change. All that will must be named before any
    /// transform is asked for, and must change parents first.
    pub fn set_pending(&mut self, node: Place, is_pending: bool) {
        self.entries[node.0 as usize].is_pending = is_pending;
    }

    /// The node's parent, or the node itself if it has none.
    pub fn parent(&self, node: Place) -> Place {
        self.at(node).parent
    }

    /// `None` if the two are in different trees.
    pub fn common_ancestor(&self, a: Place, b: Place) -> Option<Place> {
        let depth = self.at(a).depth.min(self.at(b).depth);
        let [mut a, mut b] = [a, b].map(|mut place| {
            while self.at(place).depth > depth {
                place = self.step(place, depth);
            }
            place
        });
        while a != b {
            let (left, right) = (self.at(a), self.at(b));
            (a, b) = match left.depth {
                0 => return None,
                _ if left.jump != right.jump => (left.jump, right.jump),
                _ => (left.parent, right.parent),
            };
        }
        Some(a)
    }

    /// The longest step up that does not pass `depth`.
    fn step(&self, from: Place, depth: u32) -> Place {
        let &Entry { parent, jump, .. } = self.at(from);
        if self.at(jump).depth >= depth {
            jump
        } else {
            parent
        }
    }

    /// The transform from `node` to its ancestor `top`.
    pub fn transform(&mut self, arena: &Arena, mut node: Place, top: Place) -> Affine3 {
        let mut product = None;
        while node != top {
            let next = self.step(node, self.at(top).depth);
            let step = if next == self.at(node).jump {
                self.span(arena, node).transform
            } else {
                self.own_span(arena, node).transform
            };
            (node, product) = (next, Some(product.map_or(step, |below| step * below)));
        }
        product.unwrap_or(Affine3::IDENTITY)
    }

    /// Each level of the recursion halves the jump.
    fn span(&mut self, arena: &Arena, node: Place) -> Span {
        let &Entry {
            parent, jump, span, ..
        } = self.at(node);
        let holds = |span: &Span| {
            span.first_to_change
                .is_none_or(|first| self.at(first).is_pending)
        };
        if let Some(span) = span.filter(holds) {
            return span;
        }
        let mut span = self.own_span(arena, node);
        if jump != parent {
            for next in [parent, self.at(parent).jump] {
                let above = self.span(arena, next);
                span = Span {
                    transform: above.transform * span.transform,
                    first_to_change: above.first_to_change.or(span.first_to_change),
                };
            }
        }
        *self.entries[node.0 as usize].span.insert(span)
    }

    /// The step to the parent alone.
    fn own_span(&self, arena: &Arena, node: Place) -> Span {
        let entry = self.at(node);
        Span {
            transform: arena
                .at::<Node>(entry.slot)
                .map_or(Affine3::IDENTITY, |node| node.to_parent()),
            first_to_change: entry.is_pending.then_some(node),
        }
    }
}
