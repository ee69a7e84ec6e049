//! The varyings at each pixel, with perspective.
//!
//! A gradient holds one varying of all sixteen triangles of a packet. Where a block's pixels belong
//! to several of them, one permute by the pixels' owners gives each its own coefficients.

use super::{MAX_SLOTS, Shader, Slot};
use crate::gles::MAX_TEXTURE_UNITS;
use crate::gles::program::MAX_VARYINGS;
use crate::gles::simd::*;
use crate::gles::tile::{BLOCKS, OWNER_LANE_BITS, block_pixels, first_gradient_of};

/// `per_x · x + per_y · y + base` over the pixels of a tile, for each of sixteen triangles.
#[derive(Clone, Copy)]
pub(in crate::gles) struct Gradient {
    pub per_x: Lanes<f32>,
    pub per_y: Lanes<f32>,
    pub base: Lanes<f32>,
}

impl Gradient {
    #[inline(always)]
    pub fn new<S: Simd>([per_x, per_y, base]: [Floats<S>; 3]) -> Self {
        Self {
            per_x: per_x.into(),
            per_y: per_y.into(),
            base: base.into(),
        }
    }
}

/// The pixels of slots that are still to be interpolated, as a slot's number and a bit a pixel.
pub(super) struct Pieces([(u16, u16); MAX_SLOTS * LANES + 1]);

impl Default for Pieces {
    fn default() -> Self {
        Self([(0, 0); _])
    }
}

/// How the pixels of a piece find their coefficients, and store their results.
trait Access<S: Simd>: Copy {
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S>;
    fn store(self, slot: &mut Lanes<f32>, values: Floats<S>);
}

/// One triangle, in a slot that is still empty.
#[derive(Clone, Copy)]
struct Alone<S>(S, usize);

impl<S: Simd> Access<S> for Alone<S> {
    #[inline(always)]
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S> {
        coefficients[self.1 % LANES].splat(self.0)
    }

    #[inline(always)]
    fn store(self, slot: &mut Lanes<f32>, values: Floats<S>) {
        slot.set(values);
    }
}

/// A triangle for each pixel, in a slot whose other pixels must be left alone.
#[derive(Clone, Copy)]
struct Mixed<S: Simd> {
    lanes: Words<S>,
    pixels: Mask<S>,
}

impl<S: Simd> Access<S> for Mixed<S> {
    #[inline(always)]
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S> {
        permute(coefficients.get(self.lanes.simd).bitcast(), self.lanes).bitcast()
    }

    #[inline(always)]
    fn store(self, slot: &mut Lanes<f32>, values: Floats<S>) {
        slot.set(self.pixels.select(values, slot.get(values.simd)));
    }
}

/// Each slot belongs to the triangle of its stamp.
#[inline(never)]
pub(super) fn by_stamp<S: Simd>(
    simd: S,
    shader: &Shader<'_>,
    gradients: &[Gradient],
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let layout = Layout::new(shader);
        for slot in slots {
            let gradients = &gradients[slot.first_gradient.into()..];
            evaluate(
                simd,
                Alone(simd, slot.stamp.lane()),
                layout,
                gradients,
                slot,
            );
        }
    })
}

/// Each pixel belongs to its owner. A slot is done a packet at a time, and what is left of it goes
/// to the end of the list, so that no branch depends on the picture.
#[inline(never)]
pub(super) fn by_owner<S: Simd>(
    simd: S,
    shader: &Shader<'_>,
    gradients: &[Gradient],
    owners: &[Lanes<u32>; BLOCKS],
    Pieces(pieces): &mut Pieces,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let layout = Layout::new(shader);
        for (n, (piece, slot)) in pieces.iter_mut().zip(&*slots).enumerate() {
            *piece = (n as u16, slot.stamp.pixels());
        }
        let (mut n, mut len) = (0, slots.len());
        while n < len {
            let (number, left) = pieces[n];
            let slot = &mut slots[usize::from(number)];
            let owners = &owners[slot.stamp.block()];
            let (lanes, owner) = (
                owners.get(simd),
                owners[left.trailing_zeros() as usize % LANES],
            );
            let pixels = (lanes >> OWNER_LANE_BITS).simd_eq(owner >> OWNER_LANE_BITS);
            let rest = left & !bits(pixels);
            pieces[len] = (number, rest);
            (n, len) = (n + 1, len + usize::from(rest != 0));

            let gradients = &gradients[first_gradient_of(owner)..];
            if permute_cost(simd) > PermuteCost::OneInstruction
                && bits(lanes.simd_eq(owner)) == slot.stamp.pixels()
            {
                evaluate(simd, Alone(simd, owner as usize), layout, gradients, slot);
            } else {
                evaluate(simd, Mixed { lanes, pixels }, layout, gradients, slot);
            }
        }
    })
}

/// What there is to interpolate.
#[derive(Clone, Copy)]
struct Layout<'a> {
    varyings: usize,
    /// A bit for each unit that needs to know how fast its coordinates change.
    footprints: u16,
    shader: &'a Shader<'a>,
}

impl<'a> Layout<'a> {
    #[inline(always)]
    fn new(shader: &'a Shader<'a>) -> Self {
        Self {
            varyings: usize::from(shader.program.varyings).min(MAX_VARYINGS),
            footprints: shader.prepared.footprints,
            shader,
        }
    }
}

#[inline(always)]
fn value<S: Simd>(
    access: impl Access<S>,
    gradient: &Gradient,
    [x, y]: [Floats<S>; 2],
) -> Floats<S> {
    x * access.pick(&gradient.per_x)
        + (y * access.pick(&gradient.per_y) + access.pick(&gradient.base))
}

#[inline(always)]
fn evaluate<S: Simd>(
    simd: S,
    access: impl Access<S>,
    layout: Layout<'_>,
    gradients: &[Gradient],
    slot: &mut Slot,
) {
    let pixels = block_pixels(simd, slot.stamp.block());
    let [inverse_w, gradients @ ..] = &gradients[..layout.varyings + 1] else {
        return;
    };
    let w = 1f32.splat(simd) / value(access, inverse_w, pixels);
    for (varying, gradient) in slot.varyings.iter_mut().zip(gradients) {
        access.store(varying, value(access, gradient, pixels) * w);
    }
    for unit in SetBits(layout.footprints) {
        let unit = unit % MAX_TEXTURE_UNITS;
        let coordinates = layout.shader.program.units[unit];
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
                &gradients[first + 2],
                w * inverse_q,
            );
        }
        // The derivative of a quotient, with the division left until the end.
        let (of_s, of_t, [width, height]) = (
            &gradients[first],
            &gradients[first + 1],
            layout.shader.prepared.texture_sizes[unit],
        );
        let (divisor_x, divisor_y) = (access.pick(&divisor.per_x), access.pick(&divisor.per_y));
        let (u_x, u_y) = (
            (access.pick(&of_s.per_x) - s * divisor_x) * width,
            (access.pick(&of_s.per_y) - s * divisor_y) * width,
        );
        let (v_x, v_y) = (
            (access.pick(&of_t.per_x) - t * divisor_x) * height,
            (access.pick(&of_t.per_y) - t * divisor_y) * height,
        );
        let (across, down) = (u_x * u_x + v_x * v_x, u_y * u_y + v_y * v_y);
        access.store(
            &mut slot.footprints[unit],
            across.simd_gt(down).select(across, down) * (scale * scale),
        );
    }
}
