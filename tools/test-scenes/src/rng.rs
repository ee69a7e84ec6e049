//! Seeded chance.

use std::ops::Range;

use m3g::glam::{Vec3, Vec4};
use m3g::gles::Rect;

use super::{HEIGHT, WIDTH};

#[derive(Debug)]
pub struct Random(pub fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.0.u8(0..100) < percent
    }

    pub fn maybe<T>(&mut self, percent: u8, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.chance(percent).then(|| make(self))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.u32(0..choices.len() as u32) as usize]
    }

    pub fn within(&mut self, range: Range<f32>) -> f32 {
        range.start + self.0.f32() * (range.end - range.start)
    }

    pub fn vec3(&mut self, range: Range<f32>) -> Vec3 {
        [(); 3].map(|()| self.within(range.clone())).into()
    }

    pub fn direction(&mut self) -> Vec3 {
        self.vec3(-1.0..1.0).normalize_or(Vec3::Z)
    }

    /// A colour that eight bits a channel hold exactly.
    pub fn color(&mut self) -> Vec4 {
        self.0
            .u32(..)
            .to_le_bytes()
            .map(|byte| f32::from(byte) / 255.0)
            .into()
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.0.u8(..)).collect()
    }

    /// Much of the surface, and perhaps some of what lies beyond it.
    pub fn rect(&mut self) -> Rect {
        Rect::new(
            self.0.i32(-12..20),
            self.0.i32(-12..20),
            self.0.u32(45..WIDTH + 12),
            self.0.u32(40..HEIGHT + 12),
        )
    }
}
