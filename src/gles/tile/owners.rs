//! Which opaque triangle each pixel waits to be shaded for.

use super::{BLOCKS, Canvas, Stamp};
use crate::gles::simd::*;

/// The most gradients that a tile keeps before it shades what it has and starts over.
pub(super) const MAX_GRADIENTS: usize = 1024;
pub(in crate::gles) const OWNER_LANE_BITS: u32 = LANES.ilog2();
const PROGRAM_SHIFT: u32 = 16;
const _: () = assert!(MAX_GRADIENTS << OWNER_LANE_BITS <= 1 << PROGRAM_SHIFT);

const NOBODY: u32 = u32::MAX;
const END: u16 = u16::MAX;
/// Each pixel may have a program of its own, and a list is written one past its end.
const MAX_SHARES: usize = BLOCKS * LANES + 1;

/// From the top: the program, the packet's first gradient, and room for a lane of the packet.
#[inline(always)]
pub(super) fn owner_id(program: u16, first_gradient: usize) -> u32 {
    u32::from(program) << PROGRAM_SHIFT | (first_gradient as u32) << OWNER_LANE_BITS
}

#[inline(always)]
pub(in crate::gles) fn first_gradient_of(owner: u32) -> usize {
    usize::from(owner as u16 >> OWNER_LANE_BITS)
}

/// The programs that have claimed pixels since the last were shaded.
#[derive(Clone, Copy, Default, PartialEq)]
enum Claimants {
    #[default]
    None,
    One(u16),
    Several,
}

pub(super) struct Owners {
    blocks: [Lanes<u32>; BLOCKS],
    claimants: Claimants,
    /// The pixels of a block that one program owns.
    shares: [Stamp; MAX_SHARES],
    /// For each share, the one before it that has the same program.
    earlier: [u16; MAX_SHARES],
    /// For each program, its latest share; [`END`] between calls of [`shade`].
    latest: Vec<u16>,
    programs: [u16; MAX_SHARES],
}

impl Default for Owners {
    fn default() -> Self {
        Self {
            blocks: [Lanes([NOBODY; LANES]); BLOCKS],
            claimants: Claimants::None,
            shares: [Stamp::default(); MAX_SHARES],
            earlier: [END; MAX_SHARES],
            latest: Vec::with_capacity(1 << u16::BITS),
            programs: [0; MAX_SHARES],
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

    /// Must follow any claim that took a pixel.
    #[inline(always)]
    pub fn note_program(&mut self, program: u16) {
        if self.claimants != Claimants::One(program) {
            self.claimants = match self.claimants {
                Claimants::None => Claimants::One(program),
                _ => Claimants::Several,
            };
        }
    }

    /// Makes a share of the owned pixels of each block, and gives their number.
    #[inline(always)]
    fn list_blocks<S: Simd>(&mut self, simd: S) -> usize {
        let mut len = 0;
        for (block, owners) in self.blocks.iter().enumerate() {
            let pixels = !bits(owners.get(simd).simd_eq(NOBODY));
            self.shares[len] = Stamp::shared(block, pixels);
            len += usize::from(pixels != 0);
        }
        len
    }

    /// Splits the shares by program, chains them, and gives the number of programs. What a share
    /// leaves over goes to the end of the list, so that no branch depends on the picture.
    #[inline(always)]
    fn divide<S: Simd>(&mut self, simd: S, mut len: usize) -> usize {
        let (mut n, mut programs) = (0, 0);
        while n < len {
            let share = self.shares[n];
            let owners = &self.blocks[share.block()];
            let program = owners[share.first_pixel()] >> PROGRAM_SHIFT;
            let same = bits((owners.get(simd) >> PROGRAM_SHIFT).simd_eq(program));
            (self.shares[n], self.shares[len]) = (share.within(same), share.within(!same));
            len += usize::from(share.pixels() & !same != 0);
            self.earlier[n] = std::mem::replace(&mut self.latest[program as usize], n as u16);
            self.programs[programs] = program as u16;
            programs += usize::from(self.earlier[n] == END);
            n += 1;
        }
        programs
    }
}

/// Shades every pixel that has an owner, a program at a time. The queue must be empty.
#[inline(always)]
pub(super) fn shade<S: Simd>(simd: S, canvas: &mut Canvas<'_>) {
    if canvas.work.owners.claimants != Claimants::None {
        shade_claimed(simd, canvas);
    }
}

#[inline(never)]
fn shade_claimed<S: Simd>(simd: S, canvas: &mut Canvas<'_>) {
    vectorized!(simd, {
        let len = canvas.work.owners.list_blocks(simd);
        if let Claimants::One(program) = std::mem::take(&mut canvas.work.owners.claimants) {
            canvas.work.queue.program = program;
            let mut done = 0;
            while done < len {
                let work = &mut *canvas.work;
                done += work.queue.add(&mut &work.owners.shares[done..len], 0).len();
                canvas.drain(simd);
            }
        } else {
            let latest = &mut canvas.work.owners.latest;
            latest.resize(latest.len().max(canvas.recording.programs.len()), END);
            for n in 0..canvas.work.owners.divide(simd, len) {
                let program = canvas.work.owners.programs[n];
                shade_chain(simd, canvas, program);
            }
        }
        canvas.work.owners.blocks.fill(Lanes([NOBODY; LANES]));
    })
}

#[inline(always)]
fn shade_chain<S: Simd>(simd: S, canvas: &mut Canvas<'_>, program: u16) {
    canvas.work.queue.program = program;
    let mut next = std::mem::replace(&mut canvas.work.owners.latest[usize::from(program)], END);
    while next != END {
        let work = &mut *canvas.work;
        work.queue.push(work.owners.shares[usize::from(next)]);
        next = work.owners.earlier[usize::from(next)];
        if next == END || work.queue.is_full() {
            canvas.drain(simd);
        }
    }
}
