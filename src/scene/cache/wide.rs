//! Groups with too many children to test one by one.
//!
//! A level is often one group of thousands of meshes, in no useful order. Its children are sorted
//! into cells of neighbours, and a walk tests the cells first. The members of those that pass are
//! marked in a bit set, which hands them back in tree order.
//!
//! Changes cost a constant time on average: a cell only grows, a newcomer is in no cell and always
//! visited, and the cells are made afresh once enough wear has added up.

use glam::Vec3;

use super::{Extent, Placement, Snapshot};
use crate::scene::arena::Arena;
use crate::scene::{Bounds, Slot};

const LEAST_CHILDREN: u32 = 256;
const CELL_SIZE: usize = 32;
/// The cells are made afresh once each child has moved this often, on average.
const MOVES_ALLOWED: usize = 16;
/// How many moves it counts as when a child comes or goes.
const RELINK_WEAR: usize = 8 * MOVES_ALLOWED;

/// Where a node is in its parent's [`Cells`], if that has any.
#[derive(Clone, Copy, Default)]
pub(super) struct CellIndex {
    /// Its place in tree order.
    number: u32,
    cell: Option<u32>,
}

#[derive(Default)]
pub(super) struct Cells {
    /// In tree order, with a gap for each that has left.
    children: Vec<Option<Slot>>,
    /// The centre and number of each child but the newcomers, cell by cell.
    members: Vec<(Vec3, u32)>,
    extents: Vec<Extent>,
    wear: usize,
}

impl Cells {
    /// Notes that `child` leaves, if it is here, and otherwise that it comes last.
    pub fn relink(&mut self, child: Slot, index: &mut CellIndex) {
        self.wear += RELINK_WEAR;
        match self.children.get_mut(index.number as usize) {
            Some(place) if *place == Some(child) => *place = None,
            _ => {
                *index = CellIndex {
                    number: self.children.len() as u32,
                    cell: None,
                };
                self.children.push(Some(child));
            }
        }
    }

    /// Notes a child's new extent.
    #[inline]
    pub fn cover(&mut self, index: CellIndex, extent: Extent) {
        if let Some(cell) = index.cell {
            let covered = &mut self.extents[cell as usize];
            *covered = covered.union(extent);
            self.wear += 1;
        }
    }

    /// Makes, renews or drops the cells of `group`, whose children's placements are up to date.
    #[inline]
    pub fn maintain(
        cells: &mut Option<Box<Self>>,
        group: Slot,
        arena: &Arena,
        placements: &[Placement],
        cell_indices: &mut [CellIndex],
    ) {
        if arena.links(group).child_count < LEAST_CHILDREN {
            *cells = None;
        } else if cells
            .as_ref()
            .is_none_or(|cells| cells.wear > MOVES_ALLOWED * cells.members.len())
        {
            cells
                .get_or_insert_default()
                .renew(arena.children(group), placements, cell_indices);
        }
    }

    fn renew(
        &mut self,
        children: impl Iterator<Item = Slot>,
        placements: &[Placement],
        cell_indices: &mut [CellIndex],
    ) {
        self.children.clear();
        self.members.clear();
        for (child, number) in children.zip(0..) {
            self.children.push(Some(child));
            self.members
                .push((placements[child as usize].extent.bounds.center(), number));
        }
        gather_neighbours(&mut self.members);
        self.extents.clear();
        for (members, cell) in self.members.chunks(CELL_SIZE).zip(0..) {
            let mut extent = Extent::NOTHING;
            for &(_, number) in members {
                if let Some(child) = self.children[number as usize] {
                    cell_indices[child as usize] = CellIndex {
                        number,
                        cell: Some(cell),
                    };
                    extent = extent.union(placements[child as usize].extent);
                }
            }
            self.extents.push(extent);
        }
        self.wear = 0;
    }

    /// Pushes the children that may lie in a wanted place, last first.
    fn list(
        &self,
        is_wanted: impl Fn(&Extent) -> bool,
        marks: &mut Vec<u64>,
        listed: &mut Vec<Slot>,
    ) {
        marks.clear();
        marks.resize(self.children.len().div_ceil(64), 0);
        let mut mark = |number: usize| marks[number / 64] |= 1 << (number % 64);
        for (members, extent) in self.members.chunks(CELL_SIZE).zip(&self.extents) {
            if !extent.is_nothing() && is_wanted(extent) {
                members
                    .iter()
                    .for_each(|&(_, number)| mark(number as usize));
            }
        }
        (self.members.len()..self.children.len()).for_each(mark);
        for (word, mut bits) in marks.iter().copied().enumerate().rev() {
            while let Some(bit) = bits.checked_ilog2() {
                bits ^= 1 << bit;
                listed.extend(self.children[word * 64 + bit as usize]);
            }
        }
    }
}

/// Halves the members along their longest side until each part is one cell.
fn gather_neighbours(members: &mut [(Vec3, u32)]) {
    if members.len() > CELL_SIZE {
        let axis = Bounds::around(members.iter().map(|member| member.0))
            .size()
            .max_position();
        let middle = (members.len() / 2).next_multiple_of(CELL_SIZE);
        members.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (low, high) = members.split_at_mut(middle);
        gather_neighbours(low);
        gather_neighbours(high);
    }
}

/// Scratch space for [`Snapshot::walk_where`].
#[derive(Debug)]
pub(crate) struct TraversalStack<S> {
    stack: Vec<(S, Rest)>,
    listed: Vec<Slot>,
    marks: Vec<u64>,
}

impl<S> Default for TraversalStack<S> {
    fn default() -> Self {
        Self {
            stack: Vec::new(),
            listed: Vec::new(),
            marks: Vec::new(),
        }
    }
}

/// The children of one node that are yet to be visited.
#[derive(Clone, Copy, Debug)]
enum Rest {
    From(Option<Slot>),
    /// Those of the stack's list beyond this length.
    ListedAbove(usize),
}

impl<'a> Snapshot<'a> {
    /// As [`walk`](Self::walk), but it may pass over children that hold nothing, or that lie within
    /// an extent that `is_wanted` refuses, given their parent's state. Returns how many it did.
    #[inline]
    pub fn walk_where<S>(
        self,
        top: Slot,
        mut state: S,
        TraversalStack {
            stack,
            listed,
            marks,
        }: &mut TraversalStack<S>,
        is_wanted: impl Fn(&S, &Extent) -> bool,
        mut visit: impl FnMut(&S, Slot, &'a Placement) -> Option<S>,
    ) -> usize {
        let (arena, mut passed_over) = (&self.scene.arena, 0);
        let mut children_of = |node: Slot, state: &S, listed: &mut Vec<Slot>| {
            let links = arena.links(node);
            if links.child_count >= LEAST_CHILDREN
                && let Some(cells) = &self.cache.contents[node as usize].cells
            {
                let floor = listed.len();
                cells.list(|extent| is_wanted(state, extent), marks, listed);
                passed_over += links.child_count as usize - (listed.len() - floor);
                return Rest::ListedAbove(floor);
            }
            Rest::From(links.first_child)
        };
        stack.clear();
        listed.clear();
        let mut rest = children_of(top, &state, listed);
        loop {
            let next = match &mut rest {
                Rest::From(next) => {
                    std::mem::replace(next, next.and_then(|slot| arena.links(slot).next))
                }
                Rest::ListedAbove(floor) if listed.len() > *floor => listed.pop(),
                Rest::ListedAbove(_) => None,
            };
            let Some(slot) = next else {
                let Some(resumed) = stack.pop() else { break };
                (state, rest) = resumed;
                continue;
            };
            if let Some(inner) = visit(&state, slot, self.placement(slot))
                && arena.links(slot).first_child.is_some()
            {
                stack.push((std::mem::replace(&mut state, inner), rest));
                rest = children_of(slot, &state, listed);
            }
        }
        passed_over
    }
}
