//! Shading: from covered pixels to colours in the tile.
//!
//! Blocks wait in a short queue and then pass through one stage after another: interpolate, sample,
//! combine, fog, test, blend. A stage is a small loop over the queue that is specialised on its own
//! state alone. So there is no explosion of variants, a stage that a draw does not use is never
//! entered, and the blocks in flight hide each other's latency.

mod blend;
mod color;
mod combine;
mod coverage;
mod fog;
mod interpolate;
mod output;
mod sample;

pub(super) use interpolate::{Gradient, Triangles};
pub(super) use output::quantize;

use super::program::{MAX_VARYINGS, Prepared, Program};
use super::simd::*;
use super::tile::{BLOCKS, Buffers};
use super::{ColorFormat, MAX_TEXTURE_UNITS, TextureFunction};
use color::StoredColors;

const MAX_SLOTS: usize = 32;
const MAX_PIECES: usize = 4 * MAX_SLOTS;

/// What decides the colour of the fragments in a queue.
pub(super) struct Shader<'a> {
    pub program: &'a Program,
    pub prepared: &'a Prepared,
    pub format: ColorFormat,
    pub sample: usize,
}

/// The fragments of one block, and all that the stages hand on about them.
#[derive(Clone, Copy, Default)]
struct Slot {
    color: StoredColors,
    texel: StoredColors,
    varyings: [Lanes<f32>; MAX_VARYINGS],
    /// For each unit with mipmaps, the square of the texels that a pixel steps over.
    footprints: [Lanes<f32>; MAX_TEXTURE_UNITS],
    /// The interpolated colour, kept only for combiners.
    primary: StoredColors,
    /// Kept only if the depth test comes after shading.
    depth: Lanes<f32>,
    block: u8,
    pixels: u16,
}

/// The part of a slot that comes from one packet.
#[derive(Clone, Copy, Default)]
struct Piece {
    slot: u8,
    block: u8,
    pixels: u16,
    source: Triangles,
    /// Whether earlier pieces have filled other lanes of the slot.
    joins: bool,
}

/// Fragments of one program that wait to be shaded.
pub(super) struct Queue {
    pub program: u16,
    slots: [Slot; MAX_SLOTS],
    slot_count: usize,
    pieces: [Piece; MAX_PIECES],
    piece_count: usize,
    /// The block and the pixels of the latest slot.
    open: (usize, u16),
}

const NO_BLOCK: usize = usize::MAX;

impl Default for Queue {
    fn default() -> Self {
        let (slots, pieces) = ([Slot::default(); MAX_SLOTS], [Piece::default(); MAX_PIECES]);
        Self {
            program: 0,
            slots,
            slot_count: 0,
            pieces,
            piece_count: 0,
            open: (NO_BLOCK, 0),
        }
    }
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.slot_count == 0
    }

    pub fn is_full(&self) -> bool {
        self.slot_count == MAX_SLOTS || self.piece_count == MAX_PIECES
    }

    /// Adds pixels of a block, to the latest slot if they fit in beside those that it has.
    #[inline(always)]
    pub fn push(&mut self, block: usize, pixels: u16, source: Triangles) {
        let joins = (self.open.0 == block) & (self.open.1 & pixels == 0);
        self.open = (block, if joins { self.open.1 | pixels } else { pixels });
        self.slot_count += usize::from(!joins);
        let slot = (self.slot_count - 1) % MAX_SLOTS;
        (self.slots[slot].block, self.slots[slot].pixels) = (block as u8, self.open.1);
        self.pieces[self.piece_count % MAX_PIECES] = Piece {
            slot: slot as u8,
            block: block as u8,
            pixels,
            source,
            joins,
        };
        self.piece_count += 1;
    }

    /// Notes the depth of the pixels just pushed.
    #[inline(always)]
    pub fn set_depth<S: Simd>(&mut self, pixels: u16, depth: Floats<S>) {
        let stored = &mut self.slots[self.slot_count - 1].depth;
        stored.set(mask(depth.simd, pixels).select(depth, stored.get(depth.simd)));
    }

    /// Shades the fragments into the tile, and empties the queue.
    pub fn drain<S: Simd>(
        &mut self,
        simd: S,
        shader: &Shader<'_>,
        gradients: &[Gradient],
        owners: &[Lanes<u32>; BLOCKS],
        buffers: &mut Buffers,
    ) {
        let (program, state) = (shader.program, &shader.prepared.state);
        let slots = &mut self.slots[..self.slot_count];
        interpolate::interpolate(
            simd,
            shader,
            &self.pieces[..self.piece_count],
            gradients,
            owners,
            slots,
        );

        let mut units = state
            .textures
            .iter()
            .enumerate()
            .filter_map(|(n, unit)| Some((n, unit.as_ref()?)))
            .peekable();
        let has_combiner = units
            .clone()
            .any(|(_, unit)| matches!(unit.function, TextureFunction::Combine { .. }));
        match units.next_if(|(_, unit)| !has_combiner && combine::gives_texel(program, unit)) {
            Some((n, unit)) => sample::sample(simd, program, n, unit, sample::Into::Color, slots),
            None => color::start(simd, program, has_combiner, slots),
        }
        for (n, unit) in units {
            sample::sample(simd, program, n, unit, sample::Into::Texel, slots);
            combine::combine(simd, unit, slots);
        }
        if let (Some(fog), Some(varying)) = (&state.fog, program.fog) {
            fog::apply(simd, fog, varying.into(), slots);
        }
        if let Some(outline) = program.outline {
            coverage::apply_outline(simd, shader, outline.into(), slots);
        }
        if program.tests_late || shader.prepared.multisampled && state.multisample.alpha_to_one {
            coverage::test_late(simd, shader, slots, buffers);
        }
        output::write(simd, shader, slots, &mut buffers.color);
        (self.slot_count, self.piece_count, self.open) = (0, 0, (NO_BLOCK, 0));
    }
}
