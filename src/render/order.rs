//! The order of draws, as one integer.
//!
//! ```text
//!            31     25   24   23        11 10        0
//! opaque    |  layer   | 0 |      run     |  distance |   near to far within a run
//! blended   |  layer   | 1 |   0, or nearness         |   tree order, or far to near
//! ```
//!
//! The sort is stable, so equal keys keep tree order, and all the submeshes of a mesh share one
//! distance. M3G fixes only the top eight bits. Opaque draws go near to far because the core then
//! rejects hidden blocks whole; a rough order does that as well as an exact one, and takes a single
//! counting pass. An opaque draw whose result depends on the order (a sky that writes no depth, a
//! cursor that tests none) has a *run* to itself, so nothing moves across it.

const LAYER_SHIFT: u32 = 25;
const BLENDED: u32 = 1 << 24;
const DISTANCE_BITS: u32 = 11;
const LAST_RUN: u32 = (BLENDED >> DISTANCE_BITS) - 1;
const SIGN: u32 = 1 << 31;
const LOWEST_LAYER: i32 = -63;

/// One digit of the radix sort is exactly the distance, which is often all that varies.
const DIGIT_BITS: u32 = DISTANCE_BITS;
/// Below this many draws, clearing the counters costs more than comparing.
const FEW: usize = 128;

/// What an appearance says about when it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rank {
    pub layer: i32,
    pub class: Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// Opaque, and the depth buffer settles what shows.
    Solid,
    /// Opaque, but what shows depends on what was drawn before.
    Ordered,
    Blended,
    /// Blended, and drawn from far to near whatever the renderer is set to.
    Sorted,
}

/// Takes draws in tree order, and gives their numbers back in drawing order.
#[derive(Debug, Default)]
pub(super) struct Order {
    /// The key in the high half and the draw's number in the low.
    entries: Vec<u64>,
    spare: Vec<u64>,
    run: u32,
    sort_blended: bool,
}

impl Order {
    pub fn begin(&mut self, sort_blended: bool) {
        self.entries.clear();
        (self.run, self.sort_blended) = (0, sort_blended);
    }

    /// Adds the next draw, `distance` in front of the camera.
    #[inline]
    pub fn push(&mut self, rank: Rank, distance: f32) {
        let distance = rising_bits(distance);
        let low = match rank.class {
            Class::Solid if self.run < LAST_RUN => {
                self.run << DISTANCE_BITS | distance.saturating_sub(SIGN) >> (31 - DISTANCE_BITS)
            }
            Class::Solid | Class::Ordered => {
                let own = (self.run + 1).min(LAST_RUN);
                self.run = (own + 1).min(LAST_RUN);
                own << DISTANCE_BITS
            }
            Class::Blended if !self.sort_blended => BLENDED,
            Class::Blended | Class::Sorted => BLENDED | (BLENDED - 1 - (distance >> 8)),
        };
        let key = ((rank.layer - LOWEST_LAYER) as u32) << LAYER_SHIFT | low;
        self.entries
            .push(u64::from(key) << 32 | self.entries.len() as u64);
    }

    /// The numbers of the draws, in drawing order.
    pub fn sorted(&mut self) -> impl Iterator<Item = usize> {
        if self.entries.len() < FEW {
            self.entries.sort_unstable();
        } else if !self.entries.is_sorted() {
            self.radix_sort();
        }
        self.entries.iter().map(|&entry| entry as u32 as usize)
    }

    fn radix_sort(&mut self) {
        let varying = self
            .entries
            .iter()
            .fold(0, |bits, entry| bits | (entry ^ self.entries[0]));
        self.spare.resize(self.entries.len(), 0);
        for shift in (32..64).step_by(DIGIT_BITS as usize) {
            let digit = |entry: u64| (entry >> shift) as usize % (1 << DIGIT_BITS);
            if digit(varying) == 0 {
                continue;
            }
            let mut places = [0_u32; 1 << DIGIT_BITS];
            for &entry in &self.entries {
                places[digit(entry)] += 1;
            }
            let mut next = 0;
            for place in &mut places {
                next += std::mem::replace(place, next);
            }
            for &entry in &self.entries {
                let place = &mut places[digit(entry)];
                self.spare[*place as usize] = entry;
                *place += 1;
            }
            std::mem::swap(&mut self.entries, &mut self.spare);
        }
    }
}

/// An integer that rises with `value`, and whose top bits are a sign and a logarithm. A parallel
/// camera can see behind itself, so distances may be negative. NaN comes lowest.
#[inline]
fn rising_bits(value: f32) -> u32 {
    let bits = value.max(f32::NEG_INFINITY).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

#[cfg(test)]
mod tests {
    use super::Class::{Blended, Ordered, Solid};
    use super::*;

    fn order(sort_blended: bool, draws: impl IntoIterator<Item = (i32, Class, f32)>) -> Vec<usize> {
        let mut order = Order::default();
        order.begin(sort_blended);
        for (layer, class, distance) in draws {
            order.push(Rank { layer, class }, distance);
        }
        order.sorted().collect()
    }

    #[test]
    fn layers_come_first_then_opaque_before_blended() {
        let draws = [
            (63, Solid, 1.0),
            (0, Blended, 1.0),
            (0, Solid, 9.0),
            (-63, Blended, 1.0),
            (0, Solid, 2.0),
        ];
        assert_eq!(order(false, draws), [3, 4, 2, 1, 0]);
    }

    #[test]
    fn blended_draws_keep_tree_order_unless_sorted() {
        let draws =
            [1.0, 3.0, f32::NAN, 3.001, f32::INFINITY].map(|distance| (0, Blended, distance));
        assert_eq!(order(false, draws), [0, 1, 2, 3, 4]);
        assert_eq!(order(true, draws), [4, 3, 1, 0, 2]);
    }

    #[test]
    fn nothing_moves_across_a_draw_that_depends_on_order() {
        let draws = [
            (0, Solid, 9.0),
            (0, Solid, 5.0),
            (0, Ordered, 99.0),
            (0, Solid, 2.0),
            (0, Solid, 1.0),
        ];
        assert_eq!(order(false, draws), [1, 0, 2, 4, 3]);
    }

    #[test]
    fn tree_order_holds_when_the_runs_are_used_up() {
        let draws =
            (0..20_000).map(|n| (0, if n % 2 == 0 { Ordered } else { Solid }, 1e5 - n as f32));
        assert!(order(false, draws).is_sorted());
    }

    #[test]
    fn many_draws_sort_as_few_do() {
        let draw = |n: usize| {
            (
                n as i32 * 7 % 5,
                [Solid, Blended][n % 2],
                (1 << (n * 11 % 13)) as f32,
            )
        };
        let mut expected: Vec<_> = (0..1000).collect();
        expected.sort_by_key(|&n| match draw(n) {
            (layer, Blended, distance) => (layer, 1, -distance as i32),
            (layer, _, distance) => (layer, 0, distance as i32),
        });
        assert_eq!(order(true, (0..1000).map(draw)), expected);
    }
}
