//! A hierarchy of boxes, made for one query.

use crate::scene::Bounds;

const LEAF_SIZE: usize = 2;

/// Items with boxes, ordered so that each half, quarter and so on holds neighbours.
pub(super) struct BoxTree<T> {
    items: Vec<(Bounds, T)>,
    /// The box of all items, and at 2n + 1 and 2n + 2 those of the halves of part n.
    parts: Vec<Bounds>,
}

impl<T> BoxTree<T> {
    pub fn new(mut items: Vec<(Bounds, T)>) -> Self {
        let mut parts = vec![Bounds::EMPTY; 2 * items.len().next_power_of_two()];
        split(&mut items, &mut parts, 0);
        Self { items, parts }
    }

    /// Offers `accept` the items whose boxes meet `bounds` until it takes one, and says if it did.
    pub fn any(&self, bounds: &Bounds, accept: &mut impl FnMut(&T) -> bool) -> bool {
        self.any_in(&self.items, 0, bounds, accept)
    }

    fn any_in(
        &self,
        items: &[(Bounds, T)],
        part: usize,
        bounds: &Bounds,
        accept: &mut impl FnMut(&T) -> bool,
    ) -> bool {
        if !self.parts[part].intersects(bounds) {
            return false;
        }
        if items.len() <= LEAF_SIZE {
            return items
                .iter()
                .any(|(own, item)| own.intersects(bounds) && accept(item));
        }
        let (low, high) = items.split_at(items.len() / 2);
        self.any_in(low, 2 * part + 1, bounds, accept)
            || self.any_in(high, 2 * part + 2, bounds, accept)
    }
}

fn split<T>(items: &mut [(Bounds, T)], parts: &mut [Bounds], part: usize) {
    parts[part] = items
        .iter()
        .fold(Bounds::EMPTY, |all, item| all.union(item.0));
    if items.len() > LEAF_SIZE {
        let axis = Bounds::around(items.iter().map(|item| item.0.center()))
            .size()
            .max_position();
        let (half, key) = (items.len() / 2, |bounds: &Bounds| {
            bounds.min[axis] + bounds.max[axis]
        });
        items.select_nth_unstable_by(half, |a, b| key(&a.0).total_cmp(&key(&b.0)));
        let (low, high) = items.split_at_mut(half);
        split(low, parts, 2 * part + 1);
        split(high, parts, 2 * part + 2);
    }
}
