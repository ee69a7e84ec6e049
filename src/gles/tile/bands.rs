//! Moving pixels between tiles and the rows of the target.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::gles::fragment::quantize;
use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_SIDE, BLOCKS, TILE_HEIGHT, TILE_WIDTH};
use crate::gles::simd::*;
use crate::gles::{ChannelOrder, ColorFormat, MAX_SIDE, PixelsMut, Rect};

const VECTOR_BYTES: usize = 4 * LANES;

/// The target, cut into bands one tile high. A thread locks one only to copy a tile in or out.
pub(in crate::gles) struct Bands<'a> {
    bands: [Mutex<&'a mut [u8]>; MAX_SIDE as usize / TILE_HEIGHT],
    stride: usize,
    order: ChannelOrder,
}

impl<'a> Bands<'a> {
    pub fn new(pixels: &'a mut PixelsMut<'_>) -> Self {
        let mut bands = pixels
            .bytes
            .chunks_mut(pixels.stride.saturating_mul(TILE_HEIGHT));
        Self {
            bands: std::array::from_fn(|_| Mutex::new(bands.next().unwrap_or_default())),
            stride: pixels.stride,
            order: pixels.order,
        }
    }

    fn lock(&self, area: Rect) -> MutexGuard<'_, &'a mut [u8]> {
        self.bands[area.y as usize / TILE_HEIGHT]
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The bytes of each row of a tile. The same rows of the next tile are asked for on the way,
    /// since the processor does not foresee so many short runs.
    #[inline(always)]
    fn rows<'b, S: Simd>(
        &self,
        simd: S,
        band: &'b mut [u8],
        area: Rect,
    ) -> impl Iterator<Item = &'b mut [u8]> {
        band.chunks_mut(self.stride)
            .take(area.height as usize)
            .map(move |row| {
                let row = &mut row[area.x as usize * 4..][..area.width as usize * 4];
                for line in 1..=TILE_WIDTH / LANES {
                    prefetch(simd, row.as_ptr(), TILE_WIDTH * 4 + line * VECTOR_BYTES - 1);
                }
                row
            })
    }

    /// From a tile's channel order to the target's, or back.
    #[inline(always)]
    fn reorder<S: Simd>(&self, pixels: Words<S>) -> Words<S> {
        match self.order {
            ChannelOrder::Rgba if cfg!(target_endian = "big") => pixels.swap_bytes(),
            ChannelOrder::Rgba => pixels,
            ChannelOrder::ArgbWord | ChannelOrder::XrgbWord => {
                let kept = 0xff00_ff00 & !self.order.unused_bits();
                pixels & kept | pixels >> 16 & 0xff | (pixels & 0xff) << 16
            }
        }
    }

    #[inline(always)]
    pub(super) fn read<S: Simd>(
        &self,
        simd: S,
        area: Rect,
        format: ColorFormat,
        blocks: &mut [Lanes<u32>; BLOCKS],
    ) {
        let mut band = self.lock(area);
        let mut source = self.rows(simd, &mut band, area);
        for y in (0..area.height as usize).step_by(BLOCK_SIDE) {
            let mut four: [&[u8]; BLOCK_SIDE] = [&[]; _];
            for (row, next) in four.iter_mut().zip(&mut source) {
                *row = next;
            }
            for x in (0..area.width as usize).step_by(LANES) {
                let mut rows = [0u32.splat(simd); BLOCK_SIDE];
                for (row, bytes) in rows.iter_mut().zip(four) {
                    let mut pixels = Lanes::<u32>::default();
                    copy(
                        bytemuck::bytes_of_mut(&mut pixels.0),
                        bytes.get(4 * x..).unwrap_or_default(),
                    );
                    let pixels = self.reorder(pixels.get(simd)) | self.order.unused_bits();
                    *row = quantize(pixels, format, false);
                }
                for (block, pixels) in blocks[first_block(x, y)..]
                    .iter_mut()
                    .zip(transpose_quarters(rows))
                {
                    block.set(pixels);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn write<S: Simd>(&self, simd: S, area: Rect, blocks: &[Lanes<u32>; BLOCKS]) {
        let mut band = self.lock(area);
        let keeps_order = self.order == ChannelOrder::Rgba && cfg!(target_endian = "little");
        for (y, row) in self.rows(simd, &mut band, area).enumerate() {
            let blocks = blocks[first_block(0, y)..][..BLOCK_COLUMNS].as_chunks().0;
            if let Some(row) = row.first_chunk_mut::<{ TILE_WIDTH * 4 }>() {
                let runs = row.as_chunks_mut::<VECTOR_BYTES>().0.iter_mut().zip(blocks);
                if keeps_order {
                    for (run, four) in runs {
                        *run = bytemuck::cast(row_of(simd, four, y).to_array());
                    }
                } else {
                    for (run, four) in runs {
                        *run = bytemuck::cast(self.reorder(row_of(simd, four, y)).to_array());
                    }
                }
            } else {
                for (run, four) in row.chunks_mut(VECTOR_BYTES).zip(blocks) {
                    copy(
                        run,
                        bytemuck::bytes_of(self.reorder(row_of(simd, four, y)).as_array()),
                    );
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn fill<S: Simd>(&self, simd: S, area: Rect, pixel: u32) {
        let (mut band, pixel) = (
            self.lock(area),
            self.reorder(pixel.splat(simd))[0].to_ne_bytes(),
        );
        for row in self.rows(simd, &mut band, area) {
            match row.first_chunk_mut::<{ TILE_WIDTH * 4 }>() {
                Some(whole) => whole.as_chunks_mut().0.fill(pixel),
                None => row.as_chunks_mut().0.fill(pixel),
            }
        }
    }
}

/// One row of pixels of four blocks side by side.
#[inline(always)]
fn row_of<S: Simd>(simd: S, blocks: &[Lanes<u32>; 4], y: usize) -> Words<S> {
    let first = y % BLOCK_SIDE * BLOCK_SIDE;
    join([
        SimdBase::from_slice(simd, &blocks[0][first..][..BLOCK_SIDE]),
        SimdBase::from_slice(simd, &blocks[1][first..][..BLOCK_SIDE]),
        SimdBase::from_slice(simd, &blocks[2][first..][..BLOCK_SIDE]),
        SimdBase::from_slice(simd, &blocks[3][first..][..BLOCK_SIDE]),
    ])
}

fn first_block(x: usize, y: usize) -> usize {
    y / BLOCK_SIDE * BLOCK_COLUMNS + x / BLOCK_SIDE
}

/// Copies as much as both have, without a call when that is a whole vector.
#[inline(always)]
fn copy(to: &mut [u8], from: &[u8]) {
    match (to.first_chunk_mut::<VECTOR_BYTES>(), from.first_chunk()) {
        (Some(to), Some(from)) => *to = *from,
        _ => copy_part(to, from),
    }
}

#[cold]
#[inline(never)]
fn copy_part(to: &mut [u8], from: &[u8]) {
    let len = to.len().min(from.len());
    to[..len].copy_from_slice(&from[..len]);
}
