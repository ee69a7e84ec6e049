//! The varyings at each pixel, with perspective.
//!
//! A gradient holds one varying of all sixteen triangles of a packet. Where a block's pixels belong
//! to several of them, one permute by the pixels' owners gives each its own coefficients.

use super::{Piece, Shader, Slot};
use crate::gles::MAX_TEXTURE_UNITS;
use crate::gles::simd::*;
use crate::gles::tile::{BLOCKS, block_pixels};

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

/// The triangle, or the triangles of one packet, that some pixels belong to.
#[derive(Clone, Copy, Default)]
pub(in crate::gles) struct Triangles {
    first_gradient: u16,
    /// `None` if each pixel has its owner's.
    lane: Option<u8>,
}

impl Triangles {
    pub fn one(first_gradient: usize, lane: usize) -> Self {
        Self {
            first_gradient: first_gradient as u16,
            lane: Some(lane as u8),
        }
    }

    pub fn owners(first_gradient: usize) -> Self {
        Self {
            first_gradient: first_gradient as u16,
            lane: None,
        }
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

/// A unit that needs to know how fast its coordinates change.
#[derive(Clone, Copy, Default)]
struct Footprint {
    unit: usize,
    first: usize,
    projective: bool,
    size: [f32; 2],
}

#[inline(never)]
pub(super) fn interpolate<S: Simd>(
    simd: S,
    shader: &Shader<'_>,
    pieces: &[Piece],
    gradients: &[Gradient],
    owners: &[Lanes<u32>; BLOCKS],
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let count = usize::from(shader.program.varyings);
        if count == 0 {
            return;
        }
        let (mut footprints, mut wanted) = ([Footprint::default(); MAX_TEXTURE_UNITS], 0);
        for (n, (unit, coordinates)) in shader
            .prepared
            .state
            .textures
            .iter()
            .zip(shader.program.units)
            .enumerate()
        {
            if let Some(unit) = unit.as_ref().filter(|unit| unit.needs_footprint()) {
                let size = [unit.texture.width() as f32, unit.texture.height() as f32];
                footprints[wanted] = Footprint {
                    unit: n,
                    first: coordinates.first.into(),
                    projective: coordinates.projective,
                    size,
                };
                wanted += 1;
            }
        }
        let footprints = &footprints[..wanted];
        for piece in pieces {
            let gradients = &gradients[piece.source.first_gradient.into()..][..=count];
            let (slot, pixels) = (
                &mut slots[usize::from(piece.slot)],
                block_pixels(simd, piece.block.into()),
            );
            match piece.source.lane {
                Some(lane) if !piece.joins => evaluate(
                    Alone(simd, lane.into()),
                    pixels,
                    gradients,
                    footprints,
                    slot,
                ),
                lane => {
                    let lanes = match lane {
                        Some(lane) => u32::from(lane).splat(simd),
                        None => owners[usize::from(piece.block) % BLOCKS].get(simd),
                    };
                    evaluate(
                        Mixed {
                            lanes,
                            pixels: mask(simd, piece.pixels),
                        },
                        pixels,
                        gradients,
                        footprints,
                        slot,
                    );
                }
            }
        }
    })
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
    access: impl Access<S>,
    pixels: [Floats<S>; 2],
    gradients: &[Gradient],
    footprints: &[Footprint],
    slot: &mut Slot,
) {
    let (simd, [inverse_w, gradients @ ..]) = (pixels[0].simd, gradients) else {
        return;
    };
    let w = 1f32.splat(simd) / value(access, inverse_w, pixels);
    for (varying, gradient) in slot.varyings.iter_mut().zip(gradients) {
        access.store(varying, value(access, gradient, pixels) * w);
    }
    for footprint in footprints {
        let (mut s, mut t) = (
            slot.varyings[footprint.first].get(simd),
            slot.varyings[footprint.first + 1].get(simd),
        );
        let (mut divisor, mut scale) = (inverse_w, w);
        if footprint.projective {
            let inverse_q = 1f32.splat(simd) / slot.varyings[footprint.first + 2].get(simd);
            (s, t, divisor, scale) = (
                s * inverse_q,
                t * inverse_q,
                &gradients[footprint.first + 2],
                w * inverse_q,
            );
        }
        // The derivative of a quotient, with the division left until the end.
        let (of_s, of_t, [width, height]) = (
            &gradients[footprint.first],
            &gradients[footprint.first + 1],
            footprint.size,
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
            &mut slot.footprints[footprint.unit],
            across.simd_gt(down).select(across, down) * (scale * scale),
        );
    }
}
