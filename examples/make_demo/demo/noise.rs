//! Repeatable randomness.

use m3g::glam::{IVec3, Vec3};

/// A number from 0 to 1 that looks unrelated to those of neighbouring cells.
pub fn hash(cell: IVec3) -> f32 {
    let mixed = cell
        .as_uvec3()
        .to_array()
        .into_iter()
        .fold(0x9e37_79b9_u32, |state, part| {
            let state = (state ^ part).wrapping_mul(0x85eb_ca6b);
            (state ^ state >> 15)
                .wrapping_mul(0xc2b2_ae35)
                .rotate_left(13)
        });
    (mixed >> 8) as f32 / (1 << 24) as f32
}

/// Rolling values from 0 to 1, with about one hill a unit.
pub fn smooth(point: Vec3) -> f32 {
    let (cell, within) = (point.floor(), point - point.floor());
    let eased = within * within * (3.0 - 2.0 * within);
    let corners = (0..8).map(|n| IVec3::new(n & 1, n >> 1 & 1, n >> 2));
    corners
        .map(|corner| {
            hash(cell.as_ivec3() + corner)
                * (1.0 - corner.as_vec3() - eased).abs().element_product()
        })
        .sum()
}

/// A stream of random numbers.
pub struct Random {
    seed: i32,
    throws: i32,
}

impl Random {
    pub fn new(seed: i32) -> Self {
        Self { seed, throws: 0 }
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        self.throws += 1;
        low + (high - low) * hash(IVec3::new(self.seed, self.throws, 0))
    }
}

/// Eases from 0 at `from` to 1 at `to`.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
