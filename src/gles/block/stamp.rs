//! Some pixels of one block, and the triangle that covers them.

use crate::gles::grid::{BLOCKS, MAX_SAMPLES};
use crate::gles::simd::*;

/// From the lowest bits: the block, the triangle's lane in its packet, and a bit for each pixel.
/// It is one word so that sixteen can be made at once.
#[derive(Clone, Copy, Default, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(transparent)]
pub(in crate::gles) struct Stamp(u32);

impl Stamp {
    pub const LANE_SHIFT: u32 = 8;
    pub const PIXELS_SHIFT: u32 = 16;

    /// Pixels that belong to no one triangle.
    #[inline(always)]
    pub fn shared(block: usize, pixels: u16) -> Self {
        Self(block as u32).with_pixels(pixels)
    }

    /// The same in one layer of a multisampled visibility buffer, which takes the place of the lane.
    #[inline(always)]
    pub fn layered(layer: usize, block: usize, pixels: u16) -> Self {
        Self::shared(layer << Self::LANE_SHIFT | block, pixels)
    }

    /// Where a [`layered`](Self::layered) stamp's IDs are among those of all layers.
    #[inline(always)]
    pub fn layered_block(self) -> usize {
        (self.0 as usize >> Self::LANE_SHIFT) % MAX_SAMPLES * BLOCKS + self.block()
    }

    #[inline(always)]
    pub fn block(self) -> usize {
        self.0 as usize % BLOCKS
    }

    #[inline(always)]
    pub fn lane(self) -> usize {
        (self.0 >> Self::LANE_SHIFT) as usize % LANES
    }

    #[inline(always)]
    pub fn pixels(self) -> u16 {
        (self.0 >> Self::PIXELS_SHIFT) as u16
    }

    /// The same as a mask, from a broadcast of the whole word.
    #[inline(always)]
    pub fn mask<S: Simd>(&self, simd: S) -> Mask<S> {
        let own: Words<S> =
            ((1i32 << Self::PIXELS_SHIFT).splat(simd) << LANE_NUMBERS.get(simd)).bitcast();
        (self.0.splat(simd) & own).simd_eq(own)
    }

    /// The lane of the first pixel in its block.
    #[inline(always)]
    pub fn first_pixel(self) -> usize {
        self.pixels().trailing_zeros() as usize % LANES
    }

    #[inline(always)]
    pub fn with_pixels(self, pixels: u16) -> Self {
        Self(u32::from(self.0 as u16) | u32::from(pixels) << Self::PIXELS_SHIFT)
    }

    /// Without the pixels that are not among these.
    #[inline(always)]
    pub fn within(self, pixels: u16) -> Self {
        self.with_pixels(self.pixels() & pixels)
    }
}
