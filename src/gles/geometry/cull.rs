//! Culling and binning sixteen triangles at a time.

use super::project::NEEDS_CLIPPING;
use super::scratch::{CULLED_AT_ONCE, CullResult, Scratch};
use super::segment::Segment;
use super::task::Task;
use super::tile_bounds::TileBounds;
use super::{attributes, polygon};
use crate::gles::grid::{doubled_area, pixel_span};
use crate::gles::simd::*;
use crate::gles::{Shading, Winding};

#[inline(always)]
fn all_if(condition: bool) -> u16 {
    if condition { u16::MAX } else { 0 }
}

/// Fills in the results of as many batches, from `first` on.
#[inline(never)]
fn cull<S: Simd>(simd: S, task: &Task<'_>, words: &[u32], first: usize, culled: &mut [CullResult]) {
    vectorized!(simd, {
        let (fronts_drawn, backs_drawn) = task.faces_drawn();
        let (fronts_drawn, backs_drawn) = (all_if(fronts_drawn), all_if(backs_drawn));
        let frontward = match task.pipeline.state.front_face {
            Winding::Clockwise => 1.0,
            Winding::CounterClockwise => -1.0,
        };
        let (radius, bounds) = (task.sample_radius(), task.pixel_bounds());
        let (base, stride) = (task.base, task.stride);
        for (result, corners) in culled.iter_mut().zip(&task.chunk.batches[first..]) {
            for (addresses, vertices) in result.addresses.iter_mut().zip(corners) {
                let vertex = vertices.get(simd);
                // `Task::address`, sixteen at a time.
                addresses.set((vertex >> 4) * stride + ((vertex & 15) << 2) + base);
            }
        }
        for result in culled {
            let (mut x, mut y) = ([0i32.splat(simd); 3], [0i32.splat(simd); 3]);
            let mut codes = [0u32.splat(simd); 3];
            for corner in 0..3 {
                let quad = gather_quads(words, result.addresses[corner].get(simd));
                (x[corner], y[corner], codes[corner]) =
                    (quad[0].bitcast(), quad[1].bitcast(), quad[3]);
            }
            // The sign of 1/w marks an outcode. A bit that all three have is a plane that hides them all.
            let clipped = bits((codes[0] | codes[1] | codes[2]).simd_ge(NEEDS_CLIPPING));
            let beyond_a_plane = bits((codes[0] & codes[1] & codes[2]).simd_gt(NEEDS_CLIPPING));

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
        let flat = task.pipeline.state.shading == Shading::Flat && task.key.color_channels > 0;
        let (flat, backs_lit) = (all_if(flat), all_if(task.lights_back_faces()));
        let (batches, key) = (task.batches(), task.draw.key);
        let (mut used, mut shaded) = (0, 0);
        let mut stopped_at = None;

        'batches: for (n, batch) in batches.clone().enumerate() {
            if n % CULLED_AT_ONCE == 0 {
                let culled = &mut scratch.culled[..(batches.end - batch).min(CULLED_AT_ONCE)];
                cull(simd, task, segment.words(), batch, culled);
            }
            let (result, first) = (&scratch.culled[n % CULLED_AT_ONCE], batch * LANES);
            let wanted = bit_run(
                task.primitives.start.saturating_sub(first),
                (task.primitives.end - first).min(LANES) - 1,
            );
            let mut left = wanted & result.survivors;
            if left == 0 {
                continue;
            }
            used |= task.chunk.batch_groups[batch];
            let scalar = left & (result.clipped | flat | result.backs & backs_lit);
            if scalar != 0 {
                // The scalar fallback copies varyings, so they cannot wait for the end of the chunk.
                attributes::shade(simd, task, used & !shaded, segment);
                shaded = used;
            }
            let tile_bounds = TileBounds::new(simd, segment.bins.columns(), &result.spans);
            // Tiles must get their triangles in order, so each of the others cuts the batch.
            loop {
                let others = left & (scalar | !tile_bounds.small);
                let run = left & before_first(others);
                segment
                    .bins
                    .add_small_triangles(simd, &tile_bounds, run, &result.addresses, key);
                let Some(lane) = SetBits(others).next() else {
                    break;
                };
                left &= !(run | 1 << lane);
                if segment.is_full() && first + lane > task.primitives.start {
                    stopped_at = Some(first + lane);
                    break 'batches;
                }
                if scalar >> lane & 1 == 0 {
                    let (span, triangle) =
                        (across(&result.spans, lane), across(&result.addresses, lane));
                    segment.add_large_triangle(span, triangle, key);
                } else {
                    let vertices = across(&task.chunk.batches[batch], lane);
                    let clipped = result.clipped >> lane & 1 != 0;
                    polygon::bin_triangle(task, vertices, clipped, segment, scratch);
                }
            }
        }
        if used != shaded {
            attributes::shade(simd, task, used & !shaded, segment);
        }
        stopped_at
    })
}
