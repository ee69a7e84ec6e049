//! Coverage and depth: which pixels of which blocks each triangle wins.

use super::horizon::Horizon;
use super::owners::{MAX_GRADIENTS, owner_id};
use super::setup::Setup;
use super::{
    BLOCK_COLUMNS, BLOCK_ROWS, BLOCK_SIDE, COLUMNS, Canvas, ROWS, compare, owners, test_block,
};
use crate::gles::fragment::Triangles;
use crate::gles::geometry::Packet;
use crate::gles::program::{MAX_VARYINGS, Prepared, unit_interval};
use crate::gles::simd::*;
use crate::gles::{Compare, PolygonOffset, Rect};

/// The least difference of depth that survives rounding anywhere in `0..=1`.
const DEPTH_STEP: f32 = f32::EPSILON;

/// The first and last column and row of a tile that may change, where that is not all of it.
#[derive(Clone, Copy)]
pub(super) struct Cut([i32; 4]);

impl Cut {
    pub fn new(bounds: Rect, tile: Rect) -> Option<Self> {
        let inside = bounds.intersection(tile);
        let (left, top) = (inside.x - tile.x, inside.y - tile.y);
        (inside != tile).then(|| {
            Self([
                left,
                left + inside.width as i32 - 1,
                top,
                top + inside.height as i32 - 1,
            ])
        })
    }

    /// Negative at the pixels of a block that are cut off.
    #[inline(always)]
    pub fn margin<S: Simd>(self, simd: S, block: usize) -> Ints<S> {
        let (x, y) = (
            COLUMNS.whole[block % BLOCK_COLUMNS].get(simd),
            ROWS.whole[block / BLOCK_COLUMNS % BLOCK_ROWS].get(simd),
        );
        let [left, right, top, bottom] = self.0;
        (x - left) | (-x + right) | (y - top) | (-y + bottom)
    }
}

/// One triangle of a [`Setup`].
struct Triangle<'a> {
    setup: &'a Setup,
    lane: usize,
    depth_base: f32,
    nearest: f32,
    farthest: f32,
    cut: Option<Cut>,
}

/// A triangle's functions at the left end of one row of blocks.
#[derive(Clone, Copy)]
struct Row<S: Simd> {
    edges: [Ints<S>; 3],
    depth: Floats<S>,
}

impl<'a> Triangle<'a> {
    #[inline(always)]
    fn new(setup: &'a Setup, lane: usize, offset: Option<PolygonOffset>, cut: Option<Cut>) -> Self {
        let mut triangle = Self {
            setup,
            lane,
            depth_base: setup.depth.base[lane],
            nearest: setup.nearest[lane],
            farthest: setup.farthest[lane],
            cut,
        };
        if let Some(offset) = offset {
            let shift = setup.depth.per_x[lane]
                .abs()
                .max(setup.depth.per_y[lane].abs())
                * offset.factor
                + DEPTH_STEP * offset.units;
            triangle.depth_base += shift;
            (triangle.nearest, triangle.farthest) = (
                unit_interval(triangle.nearest + shift),
                unit_interval(triangle.farthest + shift),
            );
        }
        triangle
    }

    #[inline(always)]
    fn rows(&self) -> std::ops::Range<usize> {
        self.setup.blocks[2][self.lane] as usize % BLOCK_ROWS
            ..self.setup.blocks[3][self.lane] as usize % BLOCK_ROWS + 1
    }

    #[inline(always)]
    fn columns(&self) -> u16 {
        bit_run(
            self.setup.blocks[0][self.lane] as usize,
            self.setup.blocks[1][self.lane] as usize,
        )
    }

    /// Whether it pays to rule blocks out sixteen at a time before looking at their pixels.
    #[inline(always)]
    fn is_large(&self) -> bool {
        self.columns().count_ones() > 2
    }

    /// The blocks of a row that no edge rules out, nor the horizon if there is one.
    #[inline(always)]
    fn candidates<S: Simd>(&self, simd: S, row: usize, horizon: Option<&Horizon>) -> u16 {
        let (lane, last) = (self.lane, BLOCK_SIDE as i32 - 1);
        let (x, y) = (
            LANE_NUMBERS.get(simd) * BLOCK_SIDE as i32,
            (row * BLOCK_SIDE) as i32,
        );
        let mut margin = 0i32.splat(simd);
        for edge in &self.setup.edges {
            let (per_x, per_y) = (edge.per_x[lane], edge.per_y[lane]);
            margin |=
                x * per_x + (edge.base[lane] + per_y * y + (per_x.max(0) + per_y.max(0)) * last);
        }
        let mut candidates = self.columns() & bits(margin.simd_ge(0));
        if let Some(horizon) = horizon {
            // The same sums as for a pixel, at each block's nearest corner, so that rounding agrees.
            let (per_x, per_y) = (self.setup.depth.per_x[lane], self.setup.depth.per_y[lane]);
            let (x, y) = (
                x + if per_x < 0.0 { last } else { 0 },
                y + if per_y < 0.0 { last } else { 0 },
            );
            let nearest = clamp(
                to_float(x) * per_x + (y as f32 * per_y + self.depth_base),
                self.nearest,
                self.farthest,
            );
            candidates &= bits(nearest.simd_le(horizon.blocks[row].get(simd)));
        }
        candidates
    }

    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, row: usize) -> Row<S> {
        let y = ROWS.whole[row].get(simd);
        let mut edges = [y; 3];
        for (value, edge) in edges.iter_mut().zip(&self.setup.edges) {
            *value = y * edge.per_y[self.lane] + edge.base[self.lane];
        }
        Row {
            edges,
            depth: ROWS.float[row].get(simd) * self.setup.depth.per_y[self.lane] + self.depth_base,
        }
    }

    /// The pixels of a block that are covered, and their depths.
    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, row: Row<S>, block: usize) -> (Mask<S>, Floats<S>) {
        let (column, [a, b, c]) = (block % BLOCK_COLUMNS, &self.setup.edges);
        let x = COLUMNS.whole[column].get(simd);
        let mut margin = (x * a.per_x[self.lane] + row.edges[0])
            | (x * b.per_x[self.lane] + row.edges[1])
            | (x * c.per_x[self.lane] + row.edges[2]);
        if let Some(cut) = self.cut {
            margin |= cut.margin(simd, block);
        }
        let depth = COLUMNS.float[column].get(simd) * self.setup.depth.per_x[self.lane] + row.depth;
        (margin.simd_ge(0), clamp(depth, self.nearest, self.farthest))
    }
}

#[inline(never)]
pub(super) fn draw_packet<S: Simd>(
    simd: S,
    canvas: &mut Canvas<'_>,
    words: &[u32],
    packet: &Packet,
) {
    vectorized!(simd, {
        let setup = Setup::new(simd, canvas, words, packet);
        if canvas.work.gradients.len() + 1 + MAX_VARYINGS > MAX_GRADIENTS {
            canvas.settle(simd);
            canvas.work.gradients.clear();
        }
        let recording = canvas.recording;
        let first_gradient = canvas.work.gradients.len();
        // The most varyings of a triangle that has won a pixel and has no gradients yet.
        let mut wanted = None;
        let mut left = setup.live;
        while left != 0 {
            let number = packet.programs[left.trailing_zeros() as usize];
            let run = leading_run(simd, packet, number, left);
            left &= !run;
            let program = &recording.programs[usize::from(number)];
            let prepared = &recording.states[program.state];
            if prepared.samples >> canvas.sample & 1 == 0 {
                continue;
            }
            let lanes = Run {
                setup: &setup,
                lanes: run,
                prepared,
                cut: Cut::new(program.bounds, canvas.area),
                program: number,
                first_gradient,
            };
            if program.opaque {
                canvas.drain(simd);
                if claim(simd, canvas, &lanes) {
                    wanted = wanted.max(Some(program.varyings));
                }
            } else {
                if canvas.work.gradients.len() == first_gradient {
                    let programs = packet.programs[..packet.len]
                        .iter()
                        .map(|&number| recording.programs[usize::from(number)].varyings);
                    setup.add_gradients(
                        simd,
                        words,
                        packet,
                        programs.max().unwrap_or(0).into(),
                        &mut canvas.work.gradients,
                    );
                }
                enqueue(simd, canvas, &lanes);
            }
        }
        if let Some(varyings) = wanted.filter(|_| canvas.work.gradients.len() == first_gradient) {
            setup.add_gradients(
                simd,
                words,
                packet,
                varyings.into(),
                &mut canvas.work.gradients,
            );
        }
    })
}

/// Those of `lanes` that come before the first with another program.
#[inline(always)]
fn leading_run<S: Simd>(simd: S, packet: &Packet, program: u16, lanes: u16) -> u16 {
    let others = lanes
        & !(fearless_simd::u16x16::load_array_ref(simd, &packet.programs)
            .simd_eq(program)
            .to_bitmask() as u16);
    lanes & (others & others.wrapping_neg()).wrapping_sub(1)
}

/// Triangles of a packet that follow one another and share a program.
struct Run<'a> {
    setup: &'a Setup,
    lanes: u16,
    prepared: &'a Prepared,
    cut: Option<Cut>,
    program: u16,
    first_gradient: usize,
}

/// Lets opaque triangles take the pixels where they are nearest. True if they took any.
#[inline(never)]
fn claim<S: Simd>(simd: S, canvas: &mut Canvas<'_>, run: &Run<'_>) -> bool {
    vectorized!(simd, {
        let (buffers, horizon, owners) = (
            &mut *canvas.buffers,
            &mut canvas.work.horizon,
            &mut canvas.work.owners,
        );
        let strict = run
            .prepared
            .depth
            .is_some_and(|test| test.compare == Compare::Less);
        let mut any_won = mask(simd, 0);
        for lane in SetBits(run.lanes) {
            let triangle = Triangle::new(
                run.setup,
                lane % LANES,
                run.prepared.state.polygon_offset,
                run.cut,
            );
            if horizon.is_stale() {
                horizon.measure(simd, &buffers.depth);
            }
            if triangle.nearest > horizon.tile {
                continue;
            }
            let id = owner_id(run.program, run.first_gradient, lane).splat(simd);
            for row in triangle.rows() {
                let mut columns = triangle.columns();
                if triangle.is_large() {
                    columns = triangle.candidates(simd, row, Some(horizon));
                    horizon.drawn += columns.count_ones();
                }
                let start = triangle.row(simd, row);
                for column in SetBits(columns) {
                    let block = row * BLOCK_COLUMNS + column;
                    let (covered, depth) = triangle.block(simd, start, block);
                    let stored = buffers.depth[block].get(simd);
                    let won = covered
                        & if strict {
                            depth.simd_lt(stored)
                        } else {
                            depth.simd_le(stored)
                        };
                    buffers.depth[block].set(won.select(depth, stored));
                    owners.claim(block, won, id);
                    any_won |= won;
                }
            }
        }
        owners.pending |= any_won.any_true();
        any_won.any_true()
    })
}

/// Queues the fragments of triangles that must be shaded in order.
#[inline(never)]
fn enqueue<S: Simd>(simd: S, canvas: &mut Canvas<'_>, run: &Run<'_>) {
    vectorized!(simd, {
        let prepared = run.prepared;
        owners::shade(simd, canvas);
        if canvas.work.queue.program != run.program {
            canvas.drain(simd);
            canvas.work.queue.program = run.program;
        }
        let (late, nearest_wins) = (
            canvas.recording.programs[usize::from(run.program)].tests_late,
            prepared.nearest_wins(),
        );
        if !prepared.depth_only_falls() {
            canvas.work.horizon.reset(Some(1.0));
        }
        for lane in SetBits(run.lanes) {
            let triangle = Triangle::new(
                run.setup,
                lane % LANES,
                prepared.state.polygon_offset,
                run.cut,
            );
            if nearest_wins && canvas.work.horizon.is_stale() {
                canvas.work.horizon.measure(simd, &canvas.buffers.depth);
            }
            if nearest_wins && triangle.nearest > canvas.work.horizon.tile {
                continue;
            }
            let source = Triangles::one(run.first_gradient, lane);
            for row in triangle.rows() {
                let columns = if triangle.is_large() {
                    triangle.candidates(simd, row, nearest_wins.then_some(&canvas.work.horizon))
                } else {
                    triangle.columns()
                };
                let start = triangle.row(simd, row);
                for column in SetBits(columns) {
                    let block = row * BLOCK_COLUMNS + column;
                    let (covered, depth) = triangle.block(simd, start, block);
                    let mut pixels = bits(covered);
                    if !late {
                        pixels = test_block(prepared, canvas.buffers, block, pixels, depth);
                    } else if nearest_wins {
                        pixels &= compare(
                            Compare::LessOrEqual,
                            depth,
                            canvas.buffers.depth[block].get(simd),
                        );
                    }
                    if pixels == 0 || prepared.write_mask == 0 && !late {
                        continue;
                    }
                    let queue = &mut canvas.work.queue;
                    queue.push(block, pixels, source);
                    if late {
                        queue.set_depth(pixels, depth);
                    }
                    if queue.is_full() {
                        canvas.drain(simd);
                    }
                }
            }
        }
    })
}
