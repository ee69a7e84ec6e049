//! Which opaque triangle each pixel waits to be shaded for.

use super::{BLOCKS, Canvas};
use crate::gles::fragment::Triangles;
use crate::gles::simd::*;

/// The most gradients that a tile keeps before it shades what it has and starts over.
pub(super) const MAX_GRADIENTS: usize = 1024;
const LANE_BITS: u32 = LANES.ilog2();
const PROGRAM_SHIFT: u32 = 16;
const _: () = assert!(MAX_GRADIENTS << LANE_BITS <= 1 << PROGRAM_SHIFT);

const NOBODY: u32 = u32::MAX;
const END: u16 = u16::MAX;

/// From the top: the program, the packet's first gradient, and the triangle's lane in the packet.
#[inline(always)]
pub(super) fn owner_id(program: u16, first_gradient: usize, lane: usize) -> u32 {
    u32::from(program) << PROGRAM_SHIFT | (first_gradient as u32) << LANE_BITS | lane as u32
}

/// The pixels of a block that one packet owns for one program.
#[derive(Clone, Copy, Default)]
struct Share {
    block: u8,
    pixels: u16,
    source: Triangles,
    /// The share before it that has the same program.
    earlier: u16,
}

pub(super) struct Owners {
    blocks: [Lanes<u32>; BLOCKS],
    /// Whether any pixel has an owner.
    pub pending: bool,
    shares: [Share; BLOCKS * LANES],
    /// For each program, its latest share; [`END`] between calls of [`shade`].
    latest: Vec<u16>,
    programs: [u16; BLOCKS * LANES],
}

impl Default for Owners {
    fn default() -> Self {
        Self {
            blocks: [Lanes([NOBODY; LANES]); BLOCKS],
            pending: false,
            shares: [Share::default(); BLOCKS * LANES],
            latest: vec![END; 1 << u16::BITS],
            programs: [0; BLOCKS * LANES],
        }
    }
}

impl Owners {
    pub fn blocks(&self) -> &[Lanes<u32>; BLOCKS] {
        &self.blocks
    }

    #[inline(always)]
    pub fn claim<S: Simd>(&mut self, block: usize, pixels: Mask<S>, id: Words<S>) {
        let owners = &mut self.blocks[block % BLOCKS];
        owners.set(pixels.select(id, owners.get(id.simd)));
    }

    /// Splits the blocks into shares, chained by program. Gives the number of programs.
    #[inline(always)]
    fn divide<S: Simd>(&mut self, simd: S) -> usize {
        let (mut shares, mut programs) = (0, 0);
        for (block, owners) in self.blocks.iter().enumerate() {
            let ids = owners.get(simd);
            let mut left = !bits(ids.simd_eq(NOBODY));
            while left != 0 {
                let id = owners[left.trailing_zeros() as usize];
                let pixels = bits((ids >> LANE_BITS).simd_eq(id >> LANE_BITS));
                left &= !pixels;
                let (program, first_gradient) = (
                    (id >> PROGRAM_SHIFT) as u16,
                    usize::from(id as u16 >> LANE_BITS),
                );
                let alone = pixels == bits(ids.simd_eq(id));
                let source = if alone {
                    Triangles::one(first_gradient, id as usize % LANES)
                } else {
                    Triangles::owners(first_gradient)
                };
                let earlier =
                    std::mem::replace(&mut self.latest[usize::from(program)], shares as u16);
                self.programs[programs % (BLOCKS * LANES)] = program;
                programs += usize::from(earlier == END);
                self.shares[shares] = Share {
                    block: block as u8,
                    pixels,
                    source,
                    earlier,
                };
                shares += 1;
            }
        }
        programs
    }
}

/// Shades every pixel that has an owner, a program at a time.
#[inline(always)]
pub(super) fn shade<S: Simd>(simd: S, canvas: &mut Canvas<'_>) {
    if std::mem::take(&mut canvas.work.owners.pending) {
        shade_pending(simd, canvas);
    }
}

#[inline(never)]
fn shade_pending<S: Simd>(simd: S, canvas: &mut Canvas<'_>) {
    vectorized!(simd, {
        debug_assert!(
            canvas.work.queue.is_empty(),
            "the queue is drained before pixels are claimed"
        );
        for n in 0..canvas.work.owners.divide(simd) {
            let program = canvas.work.owners.programs[n];
            canvas.work.queue.program = program;
            let mut next =
                std::mem::replace(&mut canvas.work.owners.latest[usize::from(program)], END);
            while let Some(&share) = canvas.work.owners.shares.get(usize::from(next)) {
                canvas
                    .work
                    .queue
                    .push(share.block.into(), share.pixels, share.source);
                if canvas.work.queue.is_full() {
                    canvas.drain(simd);
                }
                next = share.earlier;
            }
            canvas.drain(simd);
        }
        canvas.work.owners.blocks.fill(Lanes([NOBODY; LANES]));
    })
}
