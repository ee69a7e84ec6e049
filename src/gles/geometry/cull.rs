//! Culling and binning sixteen triangles at a time.

use super::project::LEAST_X;
use super::scratch::{CULLED_AT_ONCE, CullResult, Scratch};
use super::segment::Segment;
use super::task::{Side, Task};
use super::{attributes, polygon};
use crate::gles::Winding;
use crate::gles::grid::{doubled_area, pixel_span};
use crate::gles::recording::SecondKey;
use crate::gles::simd::*;
use crate::gles::unchecked::gather_quads;

#[inline(always)]
fn all_if(condition: bool) -> u16 {
    if condition { u16::MAX } else { 0 }
}

/// Fills in the results from their addresses, given whether front faces are drawn and whether back faces are.
#[inline(never)]
pub(super) fn cull<S: Simd>(
    simd: S,
    task: &Task<'_>,
    faces_drawn: (bool, bool),
    words: &[u32],
    culled: &mut [CullResult],
) {
    vectorized!(simd, {
        let (fronts_drawn, backs_drawn) = (all_if(faces_drawn.0), all_if(faces_drawn.1));
        let frontward = match task.pipeline.state.front_face {
            Winding::Clockwise => 1.0,
            Winding::CounterClockwise => -1.0,
        };
        let (radius, bounds) = (task.pipeline.sample_radius(), task.pixel_bounds());
        for result in culled {
            let (mut x, mut y) = ([0i32.splat(simd); 3], [0i32.splat(simd); 3]);

            for corner in 0..3 {
                let quad = gather_quads(words, result.addresses[corner].get(simd));
                (x[corner], y[corner]) = (quad[0].bitcast(), quad[1].bitcast());
            }
            // An x that is out of range is an outcode. A bit that all three have is a plane that hides them all.
            let clipped = x[0].min(x[1]).min(x[2]).simd_lt(LEAST_X);
            let shared =
                (x[0] & x[1] & x[2]).simd_gt(i32::MIN) & x[0].max(x[1]).max(x[2]).simd_lt(LEAST_X);
            let (clipped, beyond_a_plane) = if clipped.any_true() {
                (bits(clipped), bits(shared))
            } else {
                (0, 0)
            };
            let area =
                doubled_area([x[1] - x[0], y[1] - y[0]], [x[2] - x[0], y[2] - y[0]]) * frontward;
            let (fronts, backs) = (bits(area.simd_gt(0.0)), bits(area.simd_lt(0.0)));
            let facing = fronts & fronts_drawn | backs & backs_drawn;

            let ([left, right], [top, bottom]) = (pixel_span(x, radius), pixel_span(y, radius));
            let (left, right) = (left.max(bounds[0]), right.min(bounds[1]));
            let (top, bottom) = (top.max(bounds[2]), bottom.min(bounds[3]));
            let covers = bits(left.simd_le(right) & top.simd_le(bottom));
            result.spans = [left.into(), right.into(), top.into(), bottom.into()];
            result.survivors = facing & covers & !clipped | clipped & !beyond_a_plane;
            (result.clipped, result.backs) = (clipped, backs);
        }
    })
}

/// Bins the task's triangles and shades their vertices. Gives the one that there was no room for.
#[inline(never)]
pub(super) fn bin_triangles<S: Simd>(
    simd: S,
    task: &Task<'_>,
    segment: &mut Segment,
    scratch: &mut Scratch,
) -> Option<usize> {
    vectorized!(simd, {
        let (batches, key) = (task.batches(), task.draw.key);
        // For each side, the groups that survivors use, and those of them that have been shaded.
        let (mut used, mut shaded) = ([0; 2], [0; 2]);
        let mut stopped_at = None;
        for (n, batch) in batches.clone().enumerate() {
            let first = batch * LANES;
            if n > 0 && segment.is_full() {
                stopped_at = Some(first);
                break;
            }
            if n % CULLED_AT_ONCE == 0 {
                let culled = &mut scratch.culled[..(batches.end - batch).min(CULLED_AT_ONCE)];
                for (result, corners) in culled.iter_mut().zip(&task.chunk.batches[batch..]) {
                    for (addresses, vertices) in result.addresses.iter_mut().zip(corners) {
                        addresses.set(task.addresses(vertices.get(simd)));
                    }
                }
                cull(simd, task, task.faces_drawn(), segment.words(), culled);
            }
            let result = &mut scratch.culled[n % CULLED_AT_ONCE];
            let mut left = task.lanes_of(batch) & result.survivors;
            if left == 0 {
                continue;
            }
            let (groups, clipped) = (task.chunk.batch_groups[batch], result.clipped);
            if task.is_two_sided() {
                let backs = mask(simd, result.backs);
                for addresses in &mut result.addresses {
                    let fronts = addresses.get(simd);
                    addresses.set(backs.select(fronts + task.offset_of(Side::Back), fronts));
                }
                used[0] |= if left & (clipped | !result.backs) != 0 {
                    groups
                } else {
                    0
                };
                used[1] |= if left & (clipped | result.backs) != 0 {
                    groups
                } else {
                    0
                };
            } else {
                used[0] |= groups;
            }
            // Tiles must get their triangles in order, so each that is clipped cuts the batch.
            loop {
                let (result, run) = (
                    &scratch.culled[n % CULLED_AT_ONCE],
                    left & before_first(left & clipped),
                );
                match task.draw.second_key {
                    SecondKey::None => {
                        segment.add_triangles(simd, &result.spans, &result.addresses, run, key)
                    }
                    SecondKey::Rectangles(second) => segment.add_rectangles(
                        simd,
                        &result.spans,
                        &result.addresses,
                        run,
                        task.even_lanes(),
                        [key, second],
                    ),
                    SecondKey::BackFaces(second) => segment.add_under_two_keys(
                        simd,
                        &result.spans,
                        &result.addresses,
                        run,
                        result.backs,
                        [key, second],
                    ),
                }
                let Some(lane) = SetBits(left & clipped).next() else {
                    break;
                };
                left &= !(run | 1 << lane);
                // The clipper mixes varyings, so they cannot wait for the end of the chunk.
                shade_new(simd, task, used, &mut shaded, segment, scratch);
                polygon::bin_clipped(
                    task,
                    across(&task.chunk.batches[batch], lane),
                    segment,
                    scratch,
                );
            }
        }
        shade_new(simd, task, used, &mut shaded, segment, scratch);
        stopped_at
    })
}

#[inline(always)]
fn shade_new<S: Simd>(
    simd: S,
    task: &Task<'_>,
    used: [u128; 2],
    shaded: &mut [u128; 2],
    segment: &mut Segment,
    scratch: &mut Scratch,
) {
    for (n, side) in [Side::Front, Side::Back].into_iter().enumerate() {
        if used[n] != shaded[n] {
            attributes::shade(simd, task, used[n] & !shaded[n], side, segment, scratch);
        }
    }
    *shaded = used;
}
