//! Perspective-correct interpolation: a varying over w is linear on screen, and so is 1/w.
//!
//! A plane equation holds one varying of all sixteen triangles of a packet. Where a block's pixels belong
//! to several of them, one permute by the pixels' triangle IDs gives each its own coefficients.

use super::slot::{MAX_SLOTS, ShadingContext, Slot};
use crate::gles::MAX_TEXTURE_UNITS;
use crate::gles::block::{ID_LANE_BITS, PlaneEquation, first_plane_of};
use crate::gles::grid::{BLOCKS, block_pixels};
use crate::gles::pipeline::MAX_VARYINGS;
use crate::gles::simd::*;

/// The pixels of a slot whose triangles are of one packet.
#[derive(Clone, Copy, Default)]
struct Piece {
    slot: u16,
    pixels: u16,
    /// That of the first pixel.
    id: u32,
}

/// Each pixel may come from a packet of its own, and the list is written one past its end.
pub(super) struct Pieces([Piece; MAX_SLOTS * LANES + 1]);

impl Default for Pieces {
    fn default() -> Self {
        Self([Piece::default(); _])
    }
}

impl Pieces {
    /// Gives the first piece of every slot, in order, and then all others. What a piece leaves over
    /// goes to the end of the list, so that no branch depends on the picture.
    #[inline(always)]
    fn split<S: Simd>(
        &mut self,
        simd: S,
        ids: &[Lanes<u32>; BLOCKS],
        slots: &[Slot],
    ) -> (&[Piece], &[Piece]) {
        let pieces = &mut self.0;
        for (n, (piece, slot)) in pieces.iter_mut().zip(slots).enumerate() {
            (piece.slot, piece.pixels) = (n as u16, slot.stamp.pixels());
        }
        let (mut n, mut len) = (0, slots.len());
        while n < len {
            let Piece { slot, pixels, .. } = pieces[n];
            let ids = &ids[slots[usize::from(slot)].stamp.block()];
            let id = ids[pixels.trailing_zeros() as usize % LANES];
            // IDs of one packet differ in their lane bits alone.
            let same = bits((ids.get(simd) ^ id).simd_lt(1 << ID_LANE_BITS));
            (pieces[n].pixels, pieces[n].id) = (same, id);
            (pieces[len].slot, pieces[len].pixels) = (slot, pixels & !same);
            (n, len) = (n + 1, len + usize::from(pixels & !same != 0));
        }
        pieces[..len].split_at(slots.len())
    }
}

/// How pixels find their coefficients in a plane equation.
trait Pick<S: Simd>: Copy {
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S>;
}

/// All from one triangle.
#[derive(Clone, Copy)]
struct OneLane<S>(S, usize);

impl<S: Simd> Pick<S> for OneLane<S> {
    #[inline(always)]
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S> {
        coefficients[self.1 % LANES].splat(self.0)
    }
}

/// Each from the triangle that its lane names.
impl<S: Simd> Pick<S> for Words<S> {
    #[inline(always)]
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S> {
        permute(coefficients.get(self.simd).bitcast(), self).bitcast()
    }
}

/// Each slot belongs to the triangle of its stamp.
#[inline(never)]
pub(super) fn by_stamp<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    planes: &[PlaneEquation],
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let layout = Layout::new(shading);
        // Sprites and unlit layers have two coordinates and nothing else, and get an unrolled loop.
        if (layout.varyings, layout.footprints) == (2, 0) {
            let layout = Layout {
                varyings: 2,
                footprints: 0,
                shading,
            };
            each_stamp(simd, layout, planes, slots);
        } else {
            each_stamp(simd, layout, planes, slots);
        }
    })
}

#[inline(always)]
fn each_stamp<S: Simd>(simd: S, layout: Layout<'_>, planes: &[PlaneEquation], slots: &mut [Slot]) {
    for slot in slots {
        let (source, first) = (OneLane(simd, slot.stamp.lane()), slot.first_plane.into());
        evaluate(simd, source, None, layout, &planes[first..], slot);
    }
}

/// Each pixel belongs to the triangle that the visibility buffer names.
#[inline(never)]
pub(super) fn by_triangle_id<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    planes: &[PlaneEquation],
    ids: &[Lanes<u32>; BLOCKS],
    pieces: &mut Pieces,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let layout = Layout::new(shading);
        let (first, later) = pieces.split(simd, ids, slots);
        for (piece, slot) in first.iter().zip(&mut *slots) {
            let lanes = ids[slot.stamp.block()].get(simd);
            let planes = &planes[first_plane_of(piece.id)..];
            // Where one triangle has the whole piece, a broadcast is cheaper than a permute.
            if permute_cost(simd) > PermuteCost::OneInstruction
                && bits(lanes.simd_eq(piece.id)) == piece.pixels
            {
                evaluate(
                    simd,
                    OneLane(simd, piece.id as usize),
                    None,
                    layout,
                    planes,
                    slot,
                );
            } else {
                evaluate(simd, lanes, None, layout, planes, slot);
            }
        }
        for piece in later {
            let slot = &mut slots[usize::from(piece.slot)];
            let lanes = ids[slot.stamp.block()].get(simd);
            let planes = &planes[first_plane_of(piece.id)..];
            evaluate(
                simd,
                lanes,
                Some(mask(simd, piece.pixels)),
                layout,
                planes,
                slot,
            );
        }
    })
}

/// What there is to interpolate.
#[derive(Clone, Copy)]
struct Layout<'a> {
    varyings: usize,
    /// A bit for each unit that needs to know how fast its coordinates change.
    footprints: u16,
    shading: &'a ShadingContext<'a>,
}

impl<'a> Layout<'a> {
    #[inline(always)]
    fn new(shading: &'a ShadingContext<'a>) -> Self {
        Self {
            varyings: usize::from(shading.key.varyings).min(MAX_VARYINGS),
            footprints: shading.pipeline.footprints,
            shading,
        }
    }
}

#[inline(always)]
fn value<S: Simd>(
    source: impl Pick<S>,
    plane: &PlaneEquation,
    [x, y]: [Floats<S>; 2],
) -> Floats<S> {
    x * source.pick(&plane.per_x) + (y * source.pick(&plane.per_y) + source.pick(&plane.base))
}

#[inline(always)]
fn store<S: Simd>(stored: &mut Lanes<f32>, only: Option<Mask<S>>, values: Floats<S>) {
    stored.set(match only {
        Some(pixels) => pixels.select(values, stored.get(values.simd)),
        None => values,
    });
}

/// Fills in a slot's varyings and footprints, or those of `only` some pixels.
#[inline(always)]
fn evaluate<S: Simd>(
    simd: S,
    source: impl Pick<S>,
    only: Option<Mask<S>>,
    layout: Layout<'_>,
    planes: &[PlaneEquation],
    slot: &mut Slot,
) {
    let pixels = block_pixels(simd, slot.stamp.block());
    let [inverse_w, planes @ ..] = &planes[..layout.varyings + 1] else {
        return;
    };
    let w = 1f32.splat(simd) / value(source, inverse_w, pixels);
    for (varying, plane) in slot.varyings.iter_mut().zip(planes) {
        store(varying, only, value(source, plane, pixels) * w);
    }
    for unit in SetBits(layout.footprints) {
        let unit = unit % MAX_TEXTURE_UNITS;
        let coordinates = layout.shading.key.units[unit];
        let first = usize::from(coordinates.first);
        let (mut s, mut t) = (
            slot.varyings[first].get(simd),
            slot.varyings[first + 1].get(simd),
        );
        let (mut divisor, mut scale) = (inverse_w, w);
        if coordinates.projective {
            let inverse_q = 1f32.splat(simd) / slot.varyings[first + 2].get(simd);
            (s, t, divisor, scale) = (
                s * inverse_q,
                t * inverse_q,
                &planes[first + 2],
                w * inverse_q,
            );
        }
        // The derivative of a quotient, with the division left until the end.
        let (of_s, of_t, [width, height]) = (
            &planes[first],
            &planes[first + 1],
            layout.shading.pipeline.texture_sizes[unit],
        );
        let (divisor_x, divisor_y) = (source.pick(&divisor.per_x), source.pick(&divisor.per_y));
        let (u_x, u_y) = (
            (source.pick(&of_s.per_x) - s * divisor_x) * width,
            (source.pick(&of_s.per_y) - s * divisor_y) * width,
        );
        let (v_x, v_y) = (
            (source.pick(&of_t.per_x) - t * divisor_x) * height,
            (source.pick(&of_t.per_y) - t * divisor_y) * height,
        );
        let (across, down) = (u_x * u_x + v_x * v_x, u_y * u_y + v_y * v_y);
        store(
            &mut slot.footprints[unit],
            only,
            across.simd_gt(down).select(across, down) * (scale * scale),
        );
    }
}
