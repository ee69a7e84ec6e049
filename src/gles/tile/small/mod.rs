//! The rasteriser for small triangles, which takes up to sixteen at a time.
//!
//! [`cover`] finds their pixels. Solid ones then leave their depth, and their ID in the visibility
//! buffer; all others are queued to be shaded in order.

mod cover;
mod planes;

pub(super) use planes::PacketPlanes;

use super::context::TileContext;
use super::run::{EarlyTest, Run};
use super::setup::Depth;
use crate::gles::Compare;
use crate::gles::block::{BlockSet, Coverage, KEY_SHIFT, Stamp};
use crate::gles::fragment::MAX_SLOTS;
use crate::gles::grid::{BLOCKS, MAX_SAMPLES};
use crate::gles::pipeline_key::Shape;
use crate::gles::simd::*;
use cover::{Cover, Stamps};

/// The queue is shaded once it has fewer free slots than this.
const LEAST_ROOM: usize = MAX_SLOTS / 4;

pub(super) struct Rasterizer {
    cover: Cover,
    /// Whether `cover` has the present packet.
    is_loaded: bool,
    /// For each sample.
    stamps: [Stamps; MAX_SAMPLES],
}

impl Default for Rasterizer {
    fn default() -> Self {
        Self {
            cover: Cover::default(),
            is_loaded: false,
            stamps: [[0; _]; _],
        }
    }
}

impl Rasterizer {
    /// Must come between the triangles of one packet and those of the next.
    #[inline(always)]
    pub fn forget_packet(&mut self) {
        self.is_loaded = false;
    }

    /// Draws some triangles of a run.
    #[inline(never)]
    pub fn draw<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        mut lanes: u16,
        planes: &mut PacketPlanes<'_>,
    ) {
        vectorized!(simd, {
            let (setup, pipeline) = (run.setup, run.pipeline);
            if !std::mem::replace(&mut self.is_loaded, true) {
                self.cover.load(simd, setup);
            }
            if !run.key.solid {
                planes.flush(simd, context, setup);
                context.resolve_opaque(simd);
            }
            let first_plane = planes.reserve(simd, context, setup, run.key.layout);
            let deferred = &mut *context.deferred;
            let mut test = run.early_test();
            if test == EarlyTest::Hidden
                && deferred
                    .hi_z
                    .is_behind(setup.depth.farthest.get(simd), lanes)
            {
                test = EarlyTest::None;
            }
            if test != EarlyTest::None || run.key.tests_late {
                for layer in deferred.layers.as_slice() {
                    deferred
                        .hi_z
                        .note_drawn(if layer.plane.nearest < deferred.hi_z.tile {
                            layer.blocks.len()
                        } else {
                            0
                        });
                }
                deferred
                    .layers
                    .expand(simd, BlockSet::ALL, context.target.samples);
            }
            if pipeline.writes_depth() {
                deferred
                    .hi_z
                    .lower_floor(setup.depth.nearest.get(simd), lanes);
            }

            let radius = pipeline.sample_radius();
            while lanes != 0 {
                if pipeline.nearest_wins() {
                    context.update_hi_z(simd);
                }
                let hi_z = &mut context.deferred.hi_z;
                let drawn = if run.key.shape == Shape::Rectangles {
                    self.cover.list_rectangles(simd, &mut lanes)
                } else {
                    self.cover.list(
                        simd,
                        setup,
                        radius,
                        &mut lanes,
                        pipeline.nearest_wins().then_some(hi_z),
                    )
                };
                hi_z.note_drawn(if pipeline.writes_depth() { drawn } else { 0 });
                if run.key.solid {
                    self.draw_solid(simd, context, run, first_plane, planes);
                } else if context.target.samples.len() == 1 {
                    self.enqueue::<S, 1>(simd, context, run, (test, first_plane), planes);
                } else {
                    self.enqueue::<S, MAX_SAMPLES>(simd, context, run, (test, first_plane), planes);
                }
            }
        })
    }

    /// Lets the listed triangles take the samples where they are nearest.
    #[inline(always)]
    fn draw_solid<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        first_plane: u16,
        planes: &mut PacketPlanes<'_>,
    ) {
        let ties_win = run
            .pipeline
            .depth
            .is_some_and(|test| test.compare == Compare::LessOrEqual);
        let first_id = u32::from(run.number) << KEY_SHIFT | u32::from(first_plane);
        let ids =
            Lanes::from(place_in_group(LANE_NUMBERS.get(simd).bitcast::<Words<S>>()) + first_id);
        let mut any_won = false;
        for (sample, buffers) in context.target.samples.iter_mut().enumerate() {
            let stamps = stamps_of(simd, &self.cover, run, sample, true, &mut self.stamps[0]);
            let (triangles, stored) = (
                (&run.setup.depth, sample, &ids),
                (
                    &mut buffers.depth,
                    context.deferred.visibility.of_sample(sample),
                ),
            );
            any_won |= if ties_win {
                write_nearest::<S, true>(simd, triangles, stamps, stored)
            } else {
                write_nearest::<S, false>(simd, triangles, stamps, stored)
            };
        }
        if any_won {
            context.deferred.visibility.note_key(run.number);
            planes.want();
        }
    }

    /// Queues the fragments of the listed triangles that pass the early test.
    #[inline(never)]
    fn enqueue<S: Simd, const SAMPLES: usize>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        (test, first_plane): (EarlyTest, u16),
        planes: &mut PacketPlanes<'_>,
    ) {
        vectorized!(simd, {
            let mut stamps: [&[Stamp]; SAMPLES] = [&[]; SAMPLES];
            for (sample, (listed, room)) in stamps.iter_mut().zip(&mut self.stamps).enumerate() {
                *listed = stamps_of(simd, &self.cover, run, sample, SAMPLES == 1, room);
            }
            let (late, mut done) = (run.key.tests_late, 0);
            context.deferred.queue.key = run.number;
            while done < stamps[0].len() {
                let before = context.deferred.queue.list.len();
                let end = stamps[0].len().min(done + MAX_SLOTS - before);
                let some = stamps.map(|stamps| &stamps[done..end]);
                // The usual cases each get a loop in which their test is a constant.
                match (test, late) {
                    (EarlyTest::None, false) => push(
                        simd,
                        context,
                        run,
                        some,
                        first_plane,
                        (EarlyTest::None, false),
                    ),
                    (EarlyTest::Hidden, _) if SAMPLES == 1 => push(
                        simd,
                        context,
                        run,
                        some,
                        first_plane,
                        (EarlyTest::Hidden, true),
                    ),
                    _ => push(simd, context, run, some, first_plane, (test, true)),
                }
                done = end;
                let queue = &mut context.deferred.queue;
                if run.pipeline.write_mask == 0 && !late {
                    queue.list.clear();
                } else if queue.list.len() > before {
                    let is_full = queue.list.len() + LEAST_ROOM > MAX_SLOTS;
                    planes.want();
                    planes.flush(simd, context, run.setup);
                    if is_full {
                        context.drain(simd);
                    }
                }
            }
        })
    }
}

/// Adds stamps to the queue, which has room for them, as far as they pass a test.
#[inline(always)]
fn push<S: Simd, const SAMPLES: usize>(
    simd: S,
    context: &mut TileContext<'_>,
    run: &Run<'_>,
    stamps: [&[Stamp]; SAMPLES],
    first_plane: u16,
    (test, needs_depth): (EarlyTest, bool),
) {
    let (queue, depths) = (
        &mut context.deferred.queue,
        context.deferred.shader.depths(),
    );
    let (mut list, samples) = (
        queue.list.appender(),
        &mut context.target.samples[..SAMPLES],
    );
    for (n, first) in stamps[0].iter().enumerate() {
        let (slot, mut coverage) = (list.len() % MAX_SLOTS, Coverage::NONE);
        for (sample, buffers) in samples.iter_mut().enumerate() {
            let stamp = stamps[sample][n];
            let mut pixels = stamp.pixels();
            if needs_depth {
                let depth = run.setup.depth.at(simd, stamp, sample);
                depths[sample][slot].set(depth);
                pixels = test.apply(
                    run.pipeline,
                    buffers,
                    stamp.block(),
                    stamp.mask(simd),
                    depth,
                );
            }
            coverage = coverage.with(Coverage::of_sample(sample, pixels));
        }
        queue.addresses[slot] = first_plane + place_in_group(first.lane() as u32) as u16;
        list.push(
            if SAMPLES == 1 {
                *first
            } else {
                first.with_pixels(coverage.pixels())
            },
            coverage,
        );
    }
}

/// Stores the depth and the ID of triangles, for one sample, where they are nearest. True if that is anywhere.
#[inline(never)]
fn write_nearest<S: Simd, const TIES_WIN: bool>(
    simd: S,
    (depth, sample, own_ids): (&Depth, usize, &Lanes<u32>),
    stamps: &[Stamp],
    (depths, ids): (&mut [Lanes<f32>; BLOCKS], &mut [Lanes<u32>; BLOCKS]),
) -> bool {
    vectorized!(simd, {
        let mut any_won = mask(simd, 0);
        for stamp in stamps {
            let (depths, ids) = (&mut depths[stamp.block()], &mut ids[stamp.block()]);
            let (depth, stored) = (
                depth.at(simd, *stamp, sample % MAX_SAMPLES),
                depths.get(simd),
            );
            let won = stamp.mask(simd)
                & if TIES_WIN {
                    depth.simd_le(stored)
                } else {
                    depth.simd_lt(stored)
                };
            depths.set_where(won, depth);
            ids.set(won.select(own_ids[stamp.lane()].splat(simd), ids.get(simd)));
            any_won |= won;
        }
        any_won.any_true()
    })
}

/// The listed blocks' stamps for one sample, within the scissor and the sample mask.
#[inline(always)]
fn stamps_of<'a, S: Simd>(
    simd: S,
    cover: &Cover,
    run: &Run<'_>,
    sample: usize,
    drop_empty: bool,
    room: &'a mut Stamps,
) -> &'a [Stamp] {
    let stamps = if run.key.shape == Shape::Rectangles {
        cover.test_rectangles(simd, run.setup, room)
    } else {
        cover.test(
            simd,
            run.pipeline.sample_offsets()[sample],
            drop_empty,
            room,
        )
    };
    if run.is_masked() {
        stamps
            .iter_mut()
            .for_each(|stamp| *stamp = stamp.within(run.allowed(stamp.block(), sample)));
    }
    stamps
}
