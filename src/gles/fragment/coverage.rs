//! What can drop a fragment, or thin it, after it has been shaded.

use super::batch::{Batch, Column, ShadingContext, Varyings};
use super::color::{Colors, to_factor};
use crate::gles::Compare;
use crate::gles::block::{Buffers, Coverage, compare, test_block, test_plain};
use crate::gles::grid::{MAX_SAMPLES, sample_offset};
use crate::gles::pipeline::to_byte;
use crate::gles::pipeline_key::Shape;
use crate::gles::simd::*;

/// Multiplies alpha by how much of each pixel a round point or a smooth line covers. When
/// multisampling, drops the samples outside a point instead.
#[inline(never)]
pub(super) fn apply_outline<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    varyings: &impl Varyings,
    first: usize,
    batch: &mut Batch<'_>,
    colors: &mut [Lanes<u32>],
) {
    vectorized!(simd, {
        let half_width = shading.pipeline.state.lines.width * 0.5;
        for (slot, (coverage, stored)) in batch.coverage.iter_mut().zip(colors).enumerate() {
            let [a, b, c, d] = [
                varyings.get(simd, first, slot),
                varyings.get(simd, first + 1, slot),
                varyings.get(simd, first + 2, slot),
                varyings.get(simd, first + 3, slot),
            ];
            let covered = if shading.key.shape == Shape::Lines {
                let (from_start, from_end, from_axis) = (a / d, b / d, (c / d).abs());
                overlap(from_start, from_end)
                    * overlap(from_axis + half_width, -from_axis + half_width)
            } else if shading.pipeline.multisampled {
                for sample in 0..MAX_SAMPLES {
                    let [x, y] = sample_offset(sample);
                    coverage.keep(
                        sample,
                        bits(((a + x) * (a + x) + (b + y) * (b + y)).simd_le(c * c)),
                    );
                }
                continue;
            } else {
                let from_centre = (a * a + b * b).sqrt();
                overlap(c + from_centre, c - from_centre)
            };
            let color = Colors::unpack(stored.get(simd));
            stored.set(
                color
                    .with_alpha_of(color.scaled(Colors::grey(to_factor(covered))))
                    .pack(),
            );
        }
    })
}

/// The fraction of a pixel between two parallel edges, given how far inside each its centre is.
#[inline(always)]
fn overlap<S: Simd>(inside_one: Floats<S>, inside_other: Floats<S>) -> Floats<S> {
    at_least(
        clamp(inside_one, -0.5, 0.5) + clamp(inside_other, -0.5, 0.5),
        0.0,
    )
}

/// Alpha to coverage, and alpha to one.
#[inline(never)]
pub(super) fn convert_alpha<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    batch: &mut Batch<'_>,
    colors: &mut [Lanes<u32>],
) {
    vectorized!(simd, {
        let multisample = shading.pipeline.state.multisample;
        for (coverage, color) in batch.coverage.iter_mut().zip(colors) {
            if multisample.alpha_to_coverage {
                // Each sample has its own threshold, in the middle of a quarter of the range.
                for sample in 0..MAX_SAMPLES {
                    coverage.keep(
                        sample,
                        bits((color.get(simd) >> 24).simd_ge(32 + 64 * sample as u32)),
                    );
                }
            }
            if multisample.alpha_to_one {
                color.set(color.get(simd) | 0xff00_0000);
            }
        }
    })
}

/// The alpha test, and then the tests that had to wait for shading.
#[inline(never)]
pub(super) fn test_late<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    batch: &mut Batch<'_>,
    (colors, depths): (&[Lanes<u32>], &[Column<f32>; MAX_SAMPLES]),
    samples: &mut [Buffers],
) {
    vectorized!(simd, {
        let pipeline = shading.pipeline;
        batch.whole = 0;
        let alpha_test = pipeline
            .alpha_test
            .map(|test| (test.compare, i32::from(to_byte(test.reference))));
        // Cut-outs as M3G draws them have a loop of their own.
        if let (Some((Compare::GreaterOrEqual, reference)), [buffers], true) =
            (alpha_test, &mut *samples, pipeline.is_plain_depth_test())
        {
            let slots = batch
                .coverage
                .iter_mut()
                .zip(batch.stamps)
                .zip(colors)
                .zip(&depths[0]);
            for (((coverage, stamp), color), depth) in slots {
                let is_kept = (color.get(simd) >> 24)
                    .bitcast::<Ints<S>>()
                    .simd_gt(reference - 1);
                let covered = mask(simd, coverage.sample(0)) & is_kept;
                *coverage = Coverage::of_sample(
                    0,
                    test_plain(buffers, stamp.block(), covered, depth.get(simd)),
                );
            }
            return;
        }
        for (sample, (buffers, depths)) in samples.iter_mut().zip(depths).enumerate() {
            let slots = batch
                .coverage
                .iter_mut()
                .zip(batch.stamps)
                .zip(colors)
                .zip(depths);
            for (((coverage, stamp), color), depth) in slots {
                let mut covered = mask(simd, coverage.sample(sample));
                if let Some((function, reference)) = alpha_test {
                    let alpha: Ints<S> = (color.get(simd) >> 24).bitcast();
                    covered &= compare(function, alpha, reference.splat(simd));
                }
                coverage.keep(
                    sample,
                    test_block(pipeline, buffers, stamp.block(), covered, depth.get(simd)),
                );
            }
        }
    })
}
