//! Early depth testing: which of the pixels that they cover the triangles of a packet win.

use super::context::TileContext;
use super::cover::{Coverage, drop_empty};
use super::scissor_mask::ScissorMask;
use super::setup::Setup;
use crate::gles::block::{MAX_PLANES, Stamp, test_block, triangle_id};
use crate::gles::geometry::Packet;
use crate::gles::pipeline::{MAX_VARYINGS, PipelineKey, PipelineState, Shape};
use crate::gles::simd::*;
use crate::gles::{Compare, DepthTest};

/// Triangles of a packet that follow one another and share a pipeline key.
struct Run<'a> {
    setup: &'a Setup,
    lanes: u16,
    number: u16,
    key: &'a PipelineKey,
    pipeline: &'a PipelineState,
    first_plane: usize,
}

#[inline(never)]
pub(super) fn draw_packet<S: Simd>(
    simd: S,
    context: &mut TileContext<'_>,
    coverage: &mut Coverage,
    words: &[u32],
    packet: &Packet,
) {
    vectorized!(simd, {
        let mut setup = Setup::new(simd, context, words, packet);
        // IDs name their planes, so the list can start over only once every ID is resolved.
        if context.deferred.planes.len() + 1 + MAX_VARYINGS > MAX_PLANES {
            context.resolve(simd);
            context.deferred.planes.clear();
        }
        let recording = context.recording;
        let first_plane = context.deferred.planes.len();
        // The most varyings of a triangle that has won a pixel.
        let mut wanted = None;
        let mut left = setup.live;
        while left != 0 {
            let number = packet.keys[left.trailing_zeros() as usize];
            let lanes = leading_run(simd, packet, number, left);
            left &= !lanes;
            let key = &recording.keys[usize::from(number)];
            let pipeline = &recording.states[key.state];
            if pipeline.samples >> context.sample & 1 == 0 {
                continue;
            }
            if let (Some(offset), Shape::Triangles) = (pipeline.state.polygon_offset, key.shape) {
                setup.depth.offset(simd, offset, lanes);
            }
            // Ordered fragments may be shaded at any moment. Opaque ones get planes only if they win.
            if !key.opaque && context.deferred.planes.len() == first_plane {
                let varyings = |&number| recording.keys[usize::from(number)].varyings;
                let most = packet.keys[..packet.len].iter().map(varyings).max();
                let planes = &mut context.deferred.planes;
                setup.add_planes(simd, words, packet, most.unwrap_or(0), planes);
            }
            let run = Run {
                setup: &setup,
                lanes,
                number,
                key,
                pipeline,
                first_plane,
            };
            if draw_run(simd, context, coverage, &run) {
                wanted = wanted.max(Some(key.varyings));
            }
        }
        if let Some(varyings) = wanted.filter(|_| context.deferred.planes.len() == first_plane) {
            setup.add_planes(simd, words, packet, varyings, &mut context.deferred.planes);
        }
    })
}

/// Those of `lanes` that come before the first with another pipeline key.
#[inline(always)]
fn leading_run<S: Simd>(simd: S, packet: &Packet, key: u16, lanes: u16) -> u16 {
    let keys = fearless_simd::u16x16::load_array_ref(simd, &packet.keys);
    let others = lanes & !(keys.simd_eq(key).to_bitmask() as u16);
    lanes & before_first(others)
}

/// True if any pixel of the visibility buffer went to one of the triangles.
#[inline(never)]
fn draw_run<S: Simd>(
    simd: S,
    context: &mut TileContext<'_>,
    coverage: &mut Coverage,
    run: &Run<'_>,
) -> bool {
    vectorized!(simd, {
        context.switch_key(simd, run.number, run.key.opaque);
        if !run.pipeline.depth_only_falls() {
            context.deferred.hi_z.raise_to(1.0);
        }
        context.deferred.hi_z.written = run.pipeline.depth.is_some_and(|test| test.write);
        if context.deferred.hi_z.written {
            context
                .deferred
                .hi_z
                .lower_floor(run.setup.depth.nearest.get(simd), run.lanes);
        }
        let scissor = ScissorMask::new(run.key.bounds, context.area);
        let (mut lanes, mut is_visible) = (run.lanes, false);
        while lanes != 0 {
            let mut hi_z = run
                .pipeline
                .nearest_wins()
                .then_some(&mut context.deferred.hi_z);
            if let Some(hi_z) = hi_z.as_mut().filter(|hi_z| hi_z.is_stale()) {
                hi_z.measure(simd, &context.buffers.depth);
            }
            let stamps = coverage.find(simd, run.setup, &mut lanes, hi_z);
            if let Some(scissor) = scissor {
                for stamp in &mut *stamps {
                    *stamp = stamp.within(scissor.pixels(stamp.block()));
                }
            }
            if run.key.opaque {
                is_visible |= write_visible(simd, context, run, stamps);
            } else {
                enqueue(simd, context, run, stamps);
            }
        }
        is_visible
    })
}

/// Lets opaque triangles take the pixels where they are nearest. True if they took any.
#[inline(always)]
fn write_visible<S: Simd>(
    simd: S,
    context: &mut TileContext<'_>,
    run: &Run<'_>,
    stamps: &[Stamp],
) -> bool {
    let (depths, visibility) = (&mut context.buffers.depth, &mut context.deferred.visibility);
    let ties_win = run
        .pipeline
        .depth
        .is_some_and(|test| test.compare == Compare::LessOrEqual);
    debug_assert!(
        run.pipeline.nearest_wins(),
        "the depth buffer takes the minimum"
    );
    let first_id = triangle_id(run.number, run.first_plane);
    let mut any_won = mask(simd, 0);
    for &stamp in stamps {
        let (depth, stored) = (
            run.setup.depth.at(simd, stamp),
            depths[stamp.block()].get(simd),
        );
        // A whole store, unlike a masked one, is forwarded to the next triangle in the block.
        let depth = mask(simd, stamp.pixels()).select(depth, f32::INFINITY.splat(simd));
        depths[stamp.block()].set(depth.min(stored));
        let won = if ties_win {
            depth.simd_le(stored)
        } else {
            depth.simd_lt(stored)
        };
        visibility.write_id(
            stamp.block(),
            won,
            (first_id | stamp.lane() as u32).splat(simd),
        );
        any_won |= won;
    }
    if any_won.any_true() {
        visibility.note_key(run.number);
    }
    any_won.any_true()
}

/// Queues the fragments of triangles that must be shaded in order.
#[inline(never)]
fn enqueue<S: Simd>(simd: S, context: &mut TileContext<'_>, run: &Run<'_>, stamps: &mut [Stamp]) {
    vectorized!(simd, {
        let (depth, late) = (&run.setup.depth, run.key.tests_late);
        let dropped = test_early(simd, run, context, stamps);
        if run.pipeline.write_mask == 0 && !late {
            return;
        }
        let mut left = &*if dropped { drop_empty(stamps) } else { stamps };
        while !left.is_empty() {
            let added = context.deferred.queue.add(&mut left, run.first_plane);
            if late {
                for slot in added {
                    slot.depth.set(depth.at(simd, slot.stamp));
                }
            }
            if context.deferred.queue.is_full() {
                context.drain(simd);
            }
        }
    })
}

/// Applies the tests that need not wait for shading. False if no pixel can have failed.
#[inline(always)]
fn test_early<S: Simd>(
    simd: S,
    run: &Run<'_>,
    context: &mut TileContext<'_>,
    stamps: &mut [Stamp],
) -> bool {
    macro_rules! keep {
        (|$stamp:ident| $pixels:expr) => {{
            for stamp in &mut *stamps {
                let $stamp = *stamp;
                *stamp = stamp.within($pixels);
            }
            true
        }};
    }
    const READ_ONLY: DepthTest = DepthTest {
        compare: Compare::LessOrEqual,
        write: false,
    };
    let (pipeline, late) = (run.pipeline, run.key.tests_late);
    let (depth, buffers) = (&run.setup.depth, &mut *context.buffers);
    // A late test is made again after shading; this one only spares shading what is hidden.
    if pipeline.nearest_wins() && (late || pipeline.depth == Some(READ_ONLY)) {
        !context
            .deferred
            .hi_z
            .is_behind(depth.farthest.get(simd), run.lanes)
            && keep!(|stamp| bits(
                depth
                    .at(simd, stamp)
                    .simd_le(buffers.depth[stamp.block()].get(simd))
            ))
    } else {
        !late
            && (pipeline.depth.is_some() || pipeline.stencil.is_some())
            && keep!(|stamp| test_block(pipeline, buffers, stamp, depth.at(simd, stamp)))
    }
}
