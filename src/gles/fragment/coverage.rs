//! What can drop a fragment, or thin it, after it has been shaded.

use super::color::{Colors, to_factor};
use super::slot::{ShadingContext, Slot};
use crate::gles::block::{Buffers, compare, test_block};
use crate::gles::grid::sample_offset;
use crate::gles::pipeline::{Shape, to_byte};
use crate::gles::simd::*;

/// Multiplies alpha by how much of each pixel a round point or a smooth line covers. When
/// multisampling, drops the samples outside a point instead.
#[inline(never)]
pub(super) fn apply_outline<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    first: usize,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let half_width = shading.pipeline.state.lines.width * 0.5;
        for slot in slots {
            let outline = &slot.varyings[first..][..4];
            let [a, b, c, d] = [
                outline[0].get(simd),
                outline[1].get(simd),
                outline[2].get(simd),
                outline[3].get(simd),
            ];
            let covered = if shading.key.shape == Shape::Lines {
                let (from_start, from_end, from_axis) = (a / d, b / d, (c / d).abs());
                overlap(from_start, from_end)
                    * overlap(from_axis + half_width, -from_axis + half_width)
            } else if shading.pipeline.multisampled {
                let [x, y] = sample_offset(shading.sample);
                slot.stamp = slot
                    .stamp
                    .within(bits(((a + x) * (a + x) + (b + y) * (b + y)).simd_le(c * c)));
                continue;
            } else {
                let from_centre = (a * a + b * b).sqrt();
                overlap(c + from_centre, c - from_centre)
            };
            let color = slot.color.get(simd);
            slot.color
                .set(color.with_alpha_of(color.scaled(Colors::grey(to_factor(covered)))));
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

/// Alpha to coverage, alpha to one and the alpha test; then the tests that had to wait for them.
#[inline(never)]
pub(super) fn test_late<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    slots: &mut [Slot],
    buffers: &mut Buffers,
) {
    vectorized!(simd, {
        let (pipeline, multisample) = (shading.pipeline, shading.pipeline.state.multisample);
        for slot in slots {
            let mut color = slot.color.get(simd);
            if pipeline.multisampled && multisample.alpha_to_coverage {
                // Each sample has its own threshold, in the middle of a quarter of the range.
                slot.stamp = slot
                    .stamp
                    .within(bits(color.alpha().simd_ge(32 + 64 * shading.sample as u32)));
            }
            if pipeline.multisampled && multisample.alpha_to_one {
                color = color.with_alpha_of(Colors::splat(simd, u32::MAX));
                slot.color.set(color);
            }
            if let Some(test) = pipeline.alpha_test {
                slot.stamp = slot.stamp.within(compare(
                    test.compare,
                    color.alpha(),
                    u32::from(to_byte(test.reference)).splat(simd),
                ));
            }
            if shading.key.tests_late {
                let passed = test_block(pipeline, buffers, slot.stamp, slot.depth.get(simd));
                slot.stamp = slot.stamp.with_pixels(passed);
            }
        }
    })
}
