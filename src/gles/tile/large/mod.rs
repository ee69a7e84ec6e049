//! The rasteriser for large triangles, which takes them one at a time.
//!
//! It works on sets of blocks. Edges and depth are first judged a block at a time, and only blocks
//! that an edge crosses, or whose depth is in doubt, are looked at pixel by pixel.

mod edges;

use super::context::{TileContext, shade_large};
use super::depth::DepthPlane;
use super::pending::LargeTriangle;
use super::run::{EarlyTest, Run};
use crate::gles::Compare;
use crate::gles::block::{BlockSet, Coverage, Stamp};
use crate::gles::grid::MAX_SAMPLES;
use crate::gles::simd::*;
use edges::{Edge, Edges};

#[derive(Default)]
pub(super) struct Rasterizer {
    edges: Edges,
}

/// What is known of a triangle's blocks before any pixel is looked at.
struct Blocks {
    /// Covered whole, and sure to pass the depth test.
    passing: BlockSet,
    doubtful: BlockSet,
    /// Whether the doubt is about edges alone.
    is_in_front: bool,
}

impl Rasterizer {
    /// Draws one triangle of a run, given its segment and the addresses of its corners.
    #[inline(never)]
    pub fn draw<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        lane: usize,
        (segment, corners): (usize, [u32; 3]),
    ) {
        vectorized!(simd, {
            let (setup, key, pipeline, lane) = (run.setup, run.key, run.pipeline, lane % LANES);
            let samples = context.target.samples.len();
            context.drain(simd);
            let depth = setup
                .depth
                .of(lane)
                .narrowed(across(&setup.bounds, lane), samples);
            let Some(Blocks {
                passing,
                doubtful,
                is_in_front,
            }) = self.classify(simd, context, run, lane, &depth)
            else {
                return;
            };
            if !key.opaque || context.deferred.pending.is_full() {
                context.resolve_opaque(simd);
            }

            let deferred = &mut *context.deferred;
            let mut test = run.early_test();
            if is_in_front && test == EarlyTest::Hidden {
                test = EarlyTest::None;
            }
            if test != EarlyTest::None || key.tests_late {
                let needed = if key.tests_late {
                    passing | doubtful
                } else {
                    doubtful
                };
                deferred.layers.expand(simd, needed, context.target.samples);
            }
            if pipeline.writes_depth() {
                deferred
                    .hi_z
                    .lower_floor(depth.nearest.splat(simd), u16::MAX);
                deferred.hi_z.note_drawn(
                    if key.tests_late {
                        passing | doubtful
                    } else {
                        doubtful
                    }
                    .len(),
                );
                if !key.tests_late {
                    deferred.layers.add(passing, depth);
                }
            }
            deferred.list.start_with(
                simd,
                if key.opaque { BlockSet::NONE } else { passing },
                samples,
            );
            if !doubtful.is_empty() {
                self.test_pixels(simd, context, run, test, doubtful, depth);
            }

            let triangle = LargeTriangle {
                key: run.number,
                segment,
                corners,
                inverse_w: across(&setup.inverse_w, lane),
                basis: setup.basis.of(lane),
            };
            if key.opaque {
                put_off(simd, context, triangle, passing, doubtful);
            } else if !context.deferred.list.is_empty()
                && (pipeline.write_mask != 0 || key.tests_late)
            {
                shade_large(simd, context, &triangle, key.tests_late.then_some(&depth));
            }
        })
    }

    /// `None` if nothing of the triangle can show.
    #[inline(always)]
    fn classify<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        lane: usize,
        depth: &DepthPlane,
    ) -> Option<Blocks> {
        let (setup, pipeline) = (run.setup, run.pipeline);
        let mut blocks = BlockSet::around(across(&setup.bounds, lane));
        let always_passes = pipeline.stencil.is_none()
            && pipeline
                .depth
                .is_none_or(|test| test.compare == Compare::Always);
        let mut in_front = if always_passes {
            BlockSet::ALL
        } else {
            BlockSet::NONE
        };
        if pipeline.nearest_wins() {
            context.update_hi_z(simd);
            let (hi_z, layers) = (&context.deferred.hi_z, &context.deferred.layers);
            let (hidden, exposed) = layers.compare(depth);
            blocks -= hidden | hi_z.hidden(simd, depth.nearest);
            if blocks.is_empty() {
                return None;
            }
            in_front = if hi_z.is_behind(depth.farthest.splat(simd), u16::MAX) {
                BlockSet::ALL
            } else {
                exposed
            };
        }
        if run.is_masked() {
            in_front = BlockSet::NONE;
        }

        // Swapping two corners of the others makes every triangle clockwise.
        let order = if setup.area[lane] > 0.0 {
            [0, 1, 2]
        } else {
            [0, 2, 1]
        };
        let [a, b, c] = order.map(|corner| [setup.x[corner][lane], setup.y[corner][lane]]);
        let samples = context.target.samples.len();
        let offsets = &pipeline.sample_offsets()[..samples];
        let edges = [
            Edge::new(a, b, offsets),
            Edge::new(b, c, offsets),
            Edge::new(c, a, offsets),
        ];
        let is_in_front = (blocks - in_front).is_empty();
        if is_in_front && Edges::enclose_tile(&edges) {
            return Some(Blocks {
                passing: blocks,
                doubtful: BlockSet::NONE,
                is_in_front,
            });
        }
        let (reached, whole) = self.edges.classify(simd, &edges, blocks);
        self.edges.prepare_pixels(simd, &edges, samples);
        let passing = whole & in_front;
        (!reached.is_empty()).then_some(Blocks {
            passing,
            doubtful: reached - passing,
            is_in_front,
        })
    }

    /// Adds the samples of these blocks that pass to the list.
    #[inline(never)]
    fn test_pixels<S: Simd>(
        &self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        test: EarlyTest,
        blocks: BlockSet,
        depth: DepthPlane,
    ) {
        vectorized!(simd, {
            // The usual cases each get a loop in which their test is a constant.
            macro_rules! each {
                ($samples:expr, $test:expr, $is_masked:expr) => {
                    self.test_each::<S, { $samples }>(
                        simd,
                        context,
                        run,
                        ($test, $is_masked),
                        blocks,
                        depth,
                    )
                };
            }

            match (context.target.samples.len(), test, run.is_masked()) {
                (1, EarlyTest::None, false) => each!(1, EarlyTest::None, false),
                (1, EarlyTest::Hidden, false) => each!(1, EarlyTest::Hidden, false),
                (1, EarlyTest::Nearest, false) => each!(1, EarlyTest::Nearest, false),
                (1, ..) => each!(1, test, true),
                (_, EarlyTest::Nearest, false) => each!(MAX_SAMPLES, EarlyTest::Nearest, false),
                _ => each!(MAX_SAMPLES, test, true),
            }
        })
    }

    #[inline(always)]
    fn test_each<S: Simd, const SAMPLES: usize>(
        &self,
        simd: S,
        context: &mut TileContext<'_>,
        run: &Run<'_>,
        (test, is_masked): (EarlyTest, bool),
        blocks: BlockSet,
        depth: DepthPlane,
    ) {
        let (mut list, samples) = (
            context.deferred.list.appender(),
            &mut context.target.samples[..SAMPLES],
        );
        for block in blocks.iter() {
            let mut coverage = Coverage::NONE;
            for (sample, buffers) in samples.iter_mut().enumerate() {
                let mut covered = self.edges.covered(simd, block, sample);
                if is_masked {
                    covered &= mask(simd, run.allowed(block, sample));
                }
                let passed = test.apply(
                    run.pipeline,
                    buffers,
                    block,
                    covered,
                    depth.at(simd, block, sample),
                );
                coverage = coverage.with(Coverage::of_sample(sample, passed));
            }
            list.push(
                Stamp::shared(
                    block,
                    if SAMPLES == 1 {
                        coverage.sample(0)
                    } else {
                        coverage.pixels()
                    },
                ),
                coverage,
            );
        }
    }
}

/// Leaves an opaque triangle, with its listed pixels, to be shaded once it is known what shows of it.
#[inline(always)]
fn put_off<S: Simd>(
    simd: S,
    context: &mut TileContext<'_>,
    triangle: LargeTriangle,
    passing: BlockSet,
    doubtful: BlockSet,
) {
    let (deferred, samples) = (&mut *context.deferred, context.target.samples.len());
    if passing.is_empty() && deferred.list.is_empty() {
        return;
    }
    if !deferred.visibility.is_empty() {
        for block in passing.iter() {
            deferred
                .visibility
                .erase(simd, block, Coverage::whole(samples), samples);
        }
        for (stamp, coverage) in deferred.list.iter() {
            deferred
                .visibility
                .erase(simd, stamp.block(), coverage, samples);
        }
    }
    deferred
        .pending
        .push(triangle, passing, doubtful, &deferred.list);
}
