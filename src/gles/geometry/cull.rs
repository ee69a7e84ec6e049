//! Culling and binning sixteen triangles at a time.

use super::project::NEEDS_CLIPPING;
use super::segment::Footprints;
use super::{Scratch, Segment, Task, attributes, doubled_area, pixel_span, polygon};
use crate::gles::simd::*;
use crate::gles::tile::SAMPLE_REACH;
use crate::gles::{Face, Shading, Winding};

impl Task<'_> {
    /// How far from a pixel's centre its samples lie, in sub-pixels.
    pub(super) fn sample_reach(&self) -> i32 {
        if self.prepared.multisampled {
            SAMPLE_REACH
        } else {
            0
        }
    }

    /// Whether front faces are drawn, and whether back faces are.
    pub(super) fn faces_drawn(&self) -> (bool, bool) {
        let cull = self.prepared.state.cull;
        (
            matches!(cull, None | Some(Face::Back)),
            matches!(cull, None | Some(Face::Front)),
        )
    }

    /// The first and last column, then the first and last row, that may be touched.
    pub(super) fn pixel_bounds(&self) -> [i32; 4] {
        let bounds = self.program.bounds;
        [
            bounds.x,
            bounds.x + bounds.width as i32 - 1,
            bounds.y,
            bounds.y + bounds.height as i32 - 1,
        ]
    }
}

/// Bins the task's triangles and shades their vertices. Gives the one that there was no room for.
#[inline(never)]
pub(super) fn bin_triangles<S: Simd>(
    simd: S,
    task: &Task<'_>,
    segment: &mut Segment,
    scratch: &Scratch,
) -> Option<usize> {
    vectorized!(simd, {
        let all_if = |condition: bool| if condition { u16::MAX } else { 0 };
        let (fronts_drawn, backs_drawn) = task.faces_drawn();
        let clockwise_is_front = task.prepared.state.front_face == Winding::Clockwise;
        let flat =
            all_if(task.prepared.state.shading == Shading::Flat && task.program.color_channels > 0);
        let backs_lit = all_if(task.lights_back_faces());
        let (reach, bounds, program) =
            (task.sample_reach(), task.pixel_bounds(), task.draw.program);
        let (mut used, mut shaded) = (0, 0);
        let mut stopped_at = None;

        'batches: for batch in task.batches() {
            let first = batch * LANES;
            let wanted = bit_run(
                task.primitives.start.saturating_sub(first),
                (task.primitives.end - first).min(LANES) - 1,
            );
            let corners = &task.chunk.batches[batch];
            let mut addresses = [Lanes::<u32>::default(); 3];
            let (mut x, mut y) = ([0i32.splat(simd); 3], [0i32.splat(simd); 3]);
            let mut codes = [0u32.splat(simd); 3];
            for corner in 0..3 {
                let vertex = corners[corner].get(simd);
                let address = (vertex >> 4) * task.stride + ((vertex & 15) << 2) + task.base;
                let [corner_x, corner_y, _, code] = gather_quads(segment.words(), address);
                addresses[corner].set(address);
                (x[corner], y[corner], codes[corner]) =
                    (corner_x.bitcast(), corner_y.bitcast(), code);
            }
            let clipped = bits((codes[0] | codes[1] | codes[2]).simd_ge(NEEDS_CLIPPING));
            let beyond_a_plane = bits((codes[0] & codes[1] & codes[2]).simd_gt(NEEDS_CLIPPING));

            let area = doubled_area([x[1] - x[0], y[1] - y[0]], [x[2] - x[0], y[2] - y[0]]);
            let (clockwise, counter) = (bits(area.simd_gt(0.0)), bits(area.simd_lt(0.0)));
            let (fronts, backs) = if clockwise_is_front {
                (clockwise, counter)
            } else {
                (counter, clockwise)
            };
            let facing = fronts & all_if(fronts_drawn) | backs & all_if(backs_drawn);

            let ([left, right], [top, bottom]) = (pixel_span(x, reach), pixel_span(y, reach));
            let (left, right, top, bottom) = (
                left.max(bounds[0]),
                right.min(bounds[1]),
                top.max(bounds[2]),
                bottom.min(bounds[3]),
            );
            let covers = bits(left.simd_le(right) & top.simd_le(bottom));
            let survivors = wanted & (facing & covers & !clipped | clipped & !beyond_a_plane);
            if survivors == 0 {
                continue;
            }

            used |= task.chunk.batch_groups[batch];
            let scalar = survivors & (clipped | flat | backs & backs_lit);
            if scalar != 0 {
                attributes::shade(simd, task, used & !shaded, segment);
                shaded = used;
            }
            let footprints = Footprints::new(segment.columns(), [left, right, top, bottom]);
            let near = survivors & footprints.small & !scalar;
            let spans = [Lanes::from(left), right.into(), top.into(), bottom.into()];
            // Tiles must get their triangles in order, so the others cut the batch into runs.
            let mut left = survivors;
            loop {
                let others = left & !near;
                let run = left & (others & others.wrapping_neg()).wrapping_sub(1);
                segment.add_small_triangles(simd, &footprints, run, &addresses, program);
                let Some(lane) = SetBits(others).next() else {
                    break;
                };
                left &= !(run | 1 << lane);
                if segment.is_full() && first + lane > task.primitives.start {
                    stopped_at = Some(first + lane);
                    break 'batches;
                }
                if scalar >> lane & 1 == 0 {
                    let span = spans.each_ref().map(|ends| ends[lane]);
                    let triangle = addresses.each_ref().map(|addresses| addresses[lane]);
                    segment.add_large_triangle(span, triangle, program);
                } else {
                    let vertices = corners.each_ref().map(|vertices| vertices[lane]);
                    let clipped = clipped >> lane & 1 != 0;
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
