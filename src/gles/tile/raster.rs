//! Which of the pixels that they cover the triangles of a packet win.

use super::context::Canvas;
use super::cover::{Coverage, drop_empty};
use super::cut::Cut;
use super::setup::Setup;
use crate::gles::block::{MAX_GRADIENTS, Stamp, owner_id, test_block};
use crate::gles::geometry::Packet;
use crate::gles::pipeline::{MAX_VARYINGS, Prepared, Program, Shape};
use crate::gles::simd::*;
use crate::gles::{Compare, DepthTest};

/// Triangles of a packet that follow one another and share a program.
struct Run<'a> {
    setup: &'a Setup,
    lanes: u16,
    number: u16,
    program: &'a Program,
    prepared: &'a Prepared,
    first_gradient: usize,
}

#[inline(never)]
pub(super) fn draw_packet<S: Simd>(
    simd: S,
    canvas: &mut Canvas<'_>,
    coverage: &mut Coverage,
    words: &[u32],
    packet: &Packet,
) {
    vectorized!(simd, {
        let mut setup = Setup::new(simd, canvas, words, packet);
        if canvas.work.gradients.len() + 1 + MAX_VARYINGS > MAX_GRADIENTS {
            canvas.settle(simd);
            canvas.work.gradients.clear();
        }
        let recording = canvas.recording;
        let first_gradient = canvas.work.gradients.len();
        // The most varyings of a triangle that has won a pixel.
        let mut wanted = None;
        let mut left = setup.live;
        while left != 0 {
            let number = packet.programs[left.trailing_zeros() as usize];
            let lanes = leading_run(simd, packet, number, left);
            left &= !lanes;
            let program = &recording.programs[usize::from(number)];
            let prepared = &recording.states[program.state];
            if prepared.samples >> canvas.sample & 1 == 0 {
                continue;
            }
            if let (Some(offset), Shape::Triangles) = (prepared.state.polygon_offset, program.shape)
            {
                setup.depth.offset(simd, offset, lanes);
            }
            if !program.opaque && canvas.work.gradients.len() == first_gradient {
                let varyings = |&number| recording.programs[usize::from(number)].varyings;
                let most = packet.programs[..packet.len].iter().map(varyings).max();
                let gradients = &mut canvas.work.gradients;
                setup.add_gradients(simd, words, packet, most.unwrap_or(0), gradients);
            }
            let run = Run {
                setup: &setup,
                lanes,
                number,
                program,
                prepared,
                first_gradient,
            };
            if draw_run(simd, canvas, coverage, &run) {
                wanted = wanted.max(Some(program.varyings));
            }
        }
        if let Some(varyings) = wanted.filter(|_| canvas.work.gradients.len() == first_gradient) {
            setup.add_gradients(simd, words, packet, varyings, &mut canvas.work.gradients);
        }
    })
}

/// Those of `lanes` that come before the first with another program.
#[inline(always)]
fn leading_run<S: Simd>(simd: S, packet: &Packet, program: u16, lanes: u16) -> u16 {
    let programs = fearless_simd::u16x16::load_array_ref(simd, &packet.programs);
    let others = lanes & !(programs.simd_eq(program).to_bitmask() as u16);
    lanes & before_first(others)
}

/// True if any pixel now has one of the triangles as its owner.
#[inline(never)]
fn draw_run<S: Simd>(
    simd: S,
    canvas: &mut Canvas<'_>,
    coverage: &mut Coverage,
    run: &Run<'_>,
) -> bool {
    vectorized!(simd, {
        canvas.turn_to(simd, run.number, run.program.opaque);
        if !run.prepared.depth_only_falls() {
            canvas.work.horizon.push_back(1.0);
        }
        canvas.work.horizon.written = run.prepared.depth.is_some_and(|test| test.write);
        if canvas.work.horizon.written {
            canvas
                .work
                .horizon
                .lower_floor(run.setup.depth.nearest.get(simd), run.lanes);
        }
        let cut = Cut::new(run.program.bounds, canvas.area);
        let (mut lanes, mut owns) = (run.lanes, false);
        while lanes != 0 {
            let mut horizon = run
                .prepared
                .nearest_wins()
                .then_some(&mut canvas.work.horizon);
            if let Some(horizon) = horizon.as_mut().filter(|horizon| horizon.is_stale()) {
                horizon.measure(simd, &canvas.buffers.depth);
            }
            let stamps = coverage.find(simd, run.setup, &mut lanes, horizon);
            if let Some(cut) = cut {
                for stamp in &mut *stamps {
                    *stamp = stamp.within(cut.pixels(stamp.block()));
                }
            }
            if run.program.opaque {
                owns |= claim(simd, canvas, run, stamps);
            } else {
                enqueue(simd, canvas, run, stamps);
            }
        }
        owns
    })
}

/// Lets opaque triangles take the pixels where they are nearest. True if they took any.
#[inline(always)]
fn claim<S: Simd>(simd: S, canvas: &mut Canvas<'_>, run: &Run<'_>, stamps: &[Stamp]) -> bool {
    let (depths, owners) = (&mut canvas.buffers.depth, &mut canvas.work.owners);
    let ties_win = run
        .prepared
        .depth
        .is_some_and(|test| test.compare == Compare::LessOrEqual);
    let first_id = owner_id(run.number, run.first_gradient);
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
        owners.claim(
            stamp.block(),
            won,
            (first_id | stamp.lane() as u32).splat(simd),
        );
        any_won |= won;
    }
    if any_won.any_true() {
        owners.note_program(run.number);
    }
    any_won.any_true()
}

/// Queues the fragments of triangles that must be shaded in order.
#[inline(never)]
fn enqueue<S: Simd>(simd: S, canvas: &mut Canvas<'_>, run: &Run<'_>, stamps: &mut [Stamp]) {
    vectorized!(simd, {
        let (depth, late) = (&run.setup.depth, run.program.tests_late);
        let dropped = test_early(simd, run, canvas, stamps);
        if run.prepared.write_mask == 0 && !late {
            return;
        }
        let mut left = &*if dropped { drop_empty(stamps) } else { stamps };
        while !left.is_empty() {
            let added = canvas.work.queue.add(&mut left, run.first_gradient);
            if late {
                for slot in added {
                    slot.depth.set(depth.at(simd, slot.stamp));
                }
            }
            if canvas.work.queue.is_full() {
                canvas.drain(simd);
            }
        }
    })
}

/// Applies the tests that need not wait for shading. False if no pixel can have failed.
#[inline(always)]
fn test_early<S: Simd>(
    simd: S,
    run: &Run<'_>,
    canvas: &mut Canvas<'_>,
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
    const LOOK_ONLY: DepthTest = DepthTest {
        compare: Compare::LessOrEqual,
        write: false,
    };
    let (prepared, late) = (run.prepared, run.program.tests_late);
    let (depth, buffers) = (&run.setup.depth, &mut *canvas.buffers);
    if prepared.nearest_wins() && (late || prepared.depth == Some(LOOK_ONLY)) {
        !canvas
            .work
            .horizon
            .is_behind(depth.farthest.get(simd), run.lanes)
            && keep!(|stamp| bits(
                depth
                    .at(simd, stamp)
                    .simd_le(buffers.depth[stamp.block()].get(simd))
            ))
    } else {
        !late
            && (prepared.depth.is_some() || prepared.stencil.is_some())
            && keep!(|stamp| test_block(prepared, buffers, stamp, depth.at(simd, stamp)))
    }
}
