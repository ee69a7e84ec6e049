//! Which opaque triangle each pixel waits to be shaded for.

use crate::gles::block::{PROGRAM_SHIFT, Stamp};
use crate::gles::grid::BLOCKS;
use crate::gles::simd::*;

const NOBODY: u32 = u32::MAX;
pub(super) const END: u16 = u16::MAX;
/// Each pixel may have a program of its own, and a list is written one past its end.
const MAX_SHARES: usize = BLOCKS * LANES + 1;

/// The programs that have claimed pixels since the last were shaded.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Writers {
    #[default]
    None,
    One(u16),
    Several,
}

pub(super) struct Owners {
    blocks: [Lanes<u32>; BLOCKS],
    pub writers: Writers,
    /// The pixels of a block that one program owns.
    pub shares: [Stamp; MAX_SHARES],
    /// For each share, the one before it that has the same program.
    pub earlier: [u16; MAX_SHARES],
    /// For each program, its latest share; [`END`] while nothing is being shaded.
    pub latest: Vec<u16>,
    pub programs: [u16; MAX_SHARES],
}

impl Default for Owners {
    fn default() -> Self {
        Self {
            blocks: [Lanes([NOBODY; LANES]); BLOCKS],
            writers: Writers::None,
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
    pub fn clear(&mut self) {
        self.blocks.fill(Lanes([NOBODY; LANES]));
    }

    #[inline(always)]
    pub fn claim<S: Simd>(&mut self, block: usize, pixels: Mask<S>, id: Words<S>) {
        let owners = &mut self.blocks[block % BLOCKS];
        owners.set(pixels.select(id, owners.get(id.simd)));
    }

    /// Must follow any claim that took a pixel.
    #[inline(always)]
    pub fn note_program(&mut self, program: u16) {
        if self.writers != Writers::One(program) {
            self.writers = match self.writers {
                Writers::None => Writers::One(program),
                _ => Writers::Several,
            };
        }
    }

    /// Makes a share of the owned pixels of each block, and gives their number.
    #[inline(always)]
    pub fn list_blocks<S: Simd>(&mut self, simd: S) -> usize {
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
    pub fn divide<S: Simd>(&mut self, simd: S, mut len: usize) -> usize {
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
