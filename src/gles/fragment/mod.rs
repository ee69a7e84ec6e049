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
mod primary;
mod sample;
mod slot;
mod texels;

pub(super) use output::quantize;
pub(super) use slot::ShadingContext;

use super::block::{Buffers, PlaneEquation, Stamp};
use super::grid::BLOCKS;
use super::simd::*;
use super::{TextureFunction, TextureUnit};
use slot::{MAX_SLOTS, Slot};

/// Fragments of one pipeline key that wait to be shaded.
pub(super) struct Queue {
    pub key: u16,
    slots: Box<[Slot]>,
    len: usize,
    pieces: interpolate::Pieces,
}

impl Default for Queue {
    fn default() -> Self {
        Self {
            key: 0,
            slots: vec![Slot::default(); MAX_SLOTS].into(),
            len: 0,
            pieces: interpolate::Pieces::default(),
        }
    }
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn is_full(&self) -> bool {
        self.len == MAX_SLOTS
    }

    /// Takes as many of the stamps of one packet as there is room for, and gives their slots.
    #[inline(always)]
    pub fn add(&mut self, stamps: &mut &[Stamp], first_plane: usize) -> &mut [Slot] {
        let count = stamps.len().min(MAX_SLOTS - self.len);
        let slots = &mut self.slots[self.len..][..count];
        for (slot, &stamp) in slots.iter_mut().zip(*stamps) {
            (slot.stamp, slot.first_plane) = (stamp, first_plane as u16);
        }
        (*stamps, self.len) = (&stamps[count..], self.len + count);
        slots
    }

    /// Adds pixels of the visibility buffer. The queue must not be full.
    #[inline(always)]
    pub fn push(&mut self, stamp: Stamp) {
        self.slots[self.len].stamp = stamp;
        self.len += 1;
    }

    /// Shades the fragments into the tile, and empties the queue.
    pub fn drain<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        planes: &[PlaneEquation],
        ids: &[Lanes<u32>; BLOCKS],
        buffers: &mut Buffers,
    ) {
        let (key, state) = (shading.key, &shading.pipeline.state);
        let slots = &mut self.slots[..std::mem::take(&mut self.len)];
        match key.varyings {
            0 => {}
            _ if key.opaque => {
                interpolate::by_triangle_id(simd, shading, planes, ids, &mut self.pieces, slots)
            }
            _ => interpolate::by_stamp(simd, shading, planes, slots),
        }

        // A first unit that modulates or replaces is sampled straight into the colour, which saves a loop.
        let mut units = state
            .textures
            .iter()
            .enumerate()
            .filter_map(|(n, unit)| Some((n, unit.as_ref()?)))
            .peekable();
        let has_combiner = units
            .clone()
            .any(|(_, unit)| matches!(unit.function, TextureFunction::Combine { .. }));
        let samples_first = |unit: &TextureUnit| {
            unit.function == TextureFunction::Modulate || combine::gives_texel(key, unit)
        };
        match units.next_if(|(_, unit)| !has_combiner && samples_first(unit)) {
            Some((n, unit)) => {
                sample::sample(simd, key, n, unit, sample::Into::Color, slots);
                if !combine::gives_texel(key, unit) {
                    primary::modulate(simd, key, unit.texture.format(), slots);
                }
            }
            None => primary::start(simd, key, has_combiner, slots),
        }
        for (n, unit) in units {
            sample::sample(simd, key, n, unit, sample::Into::Texel, slots);
            combine::combine(simd, unit, slots);
        }
        if let (Some(fog), Some(varying)) = (&state.fog, key.fog) {
            fog::apply(simd, fog, varying.into(), slots);
        }
        if let Some(outline) = key.outline {
            coverage::apply_outline(simd, shading, outline.into(), slots);
        }
        if key.tests_late || shading.pipeline.multisampled && state.multisample.alpha_to_one {
            coverage::test_late(simd, shading, slots, buffers);
        }
        output::write(simd, shading, slots, &mut buffers.color);
    }
}
