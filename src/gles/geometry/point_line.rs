//! Points and lines, each drawn as a quadrilateral, sixteen at a time.
//!
//! Round points and smooth lines get a quadrilateral half a pixel too large and an outline: four
//! varyings from which the fragment stage works out its coverage.

use super::clip::Primitive;
use super::cull::cull;
use super::guard_band::{GUARD_CENTRE, GUARD_EXTENT};
use super::project::{LEAST_X, snap};
use super::scratch::Scratch;
use super::segment::{QUAD_STEP, Segment};
use super::task::Task;
use crate::gles::grid::SUBPIXELS;
use crate::gles::pipeline_key::{CoordinateKind, Shape};
use crate::gles::simd::*;
use crate::gles::unchecked::{Bounded, gather_quads};
use crate::gles::varyings::{ColorLayout, MAX_WORDS};
use crate::gles::{MAX_POINT_SIZE, PointShape};

/// The corners of a square about the origin, in order around it.
const SQUARE: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

/// Sixteen points, or one end of sixteen lines.
#[derive(Default)]
struct Ends {
    clip: [Lanes<f32>; 4],
    words: [Lanes<f32>; MAX_WORDS],
    /// Those in the view volume and the guard band.
    inside: u16,
    /// For each plane of the view volume, those beyond it.
    beyond: [u16; 6],
}

impl Ends {
    #[inline(never)]
    fn load<S: Simd>(
        &mut self,
        simd: S,
        task: &Task<'_>,
        vertices: &Lanes<u32>,
        segment: &Segment,
        scratch: &Scratch,
    ) {
        vectorized!(simd, {
            let (vertices, positions): (_, &[u32]) =
                (vertices.get(simd), bytemuck::cast_slice(&scratch.clip));
            let firsts = (vertices & !(LANES as u32 - 1)) << 2 | vertices & (LANES as u32 - 1);
            let firsts = Bounded::<1>::new(&positions[3 * LANES..], firsts);
            for (axis, values) in self.clip.iter_mut().enumerate() {
                values.set::<S>(firsts.gather(simd, &positions[axis * LANES..]).bitcast());
            }
            let (addresses, w) = (task.addresses(vertices), self.clip[3].get(simd));
            for (quad, words) in (1..=task.varying_quads()).zip(self.words.as_chunks_mut::<4>().0) {
                for (word, values) in words
                    .iter_mut()
                    .zip(gather_quads(segment.words(), addresses + quad * QUAD_STEP))
                {
                    word.set::<S>(values.bitcast());
                }
            }
            for (beyond, axis) in self.beyond.as_chunks_mut().0.iter_mut().zip(&self.clip) {
                *beyond = [
                    bits(axis.get(simd).simd_gt(w)),
                    bits(axis.get(simd).simd_lt(-w)),
                ];
            }
            let accepted = bits(
                gather_quads(segment.words(), addresses)[0]
                    .bitcast::<Ints<S>>()
                    .simd_ge(LEAST_X),
            );
            self.inside = self
                .beyond
                .iter()
                .fold(accepted, |inside, beyond| inside & !beyond);
        })
    }

    /// Sub-pixels, depth and 1/w.
    #[inline(always)]
    fn window<S: Simd>(&self, simd: S, task: &Task<'_>) -> [Floats<S>; 4] {
        let (scale, offset) = (task.pipeline.window_scale, task.pipeline.window_offset);
        let mut window = [1f32.splat(simd) / self.clip[3].get(simd); 4];
        for axis in 0..3 {
            window[axis] = self.clip[axis].get(simd) * window[3] * scale[axis] + offset[axis];
        }
        window
    }

    /// Stores one corner of each quadrilateral, so many pixels from `window`.
    #[inline(always)]
    fn store_corner<S: Simd>(
        &self,
        task: &Task<'_>,
        address: u32,
        window: [Floats<S>; 4],
        pixels: [Floats<S>; 2],
        segment: &mut Segment,
    ) {
        let (simd, mut position) = (window[0].simd, window);
        for axis in 0..2 {
            let moved = window[axis] + pixels[axis] * SUBPIXELS;
            position[axis] = snap(clamp(
                moved,
                GUARD_CENTRE - GUARD_EXTENT,
                GUARD_CENTRE + GUARD_EXTENT,
            ));
        }
        segment.store_quads(address, position);
        segment.store_varyings(simd, address, task.varying_quads(), &self.words);
    }
}

/// Bins the task's points or lines. Gives the one that there was no room for.
#[inline(never)]
pub(super) fn bin_all<S: Simd>(
    simd: S,
    task: &Task<'_>,
    segment: &mut Segment,
    scratch: &mut Scratch,
) -> Option<usize> {
    vectorized!(simd, {
        let mut ends = [Ends::default(), Ends::default()];
        for (n, batch) in task.batches().enumerate() {
            if n > 0 && segment.is_full() {
                return Some(batch * LANES);
            }
            let (vertices, mut lanes) = (&task.chunk.batches[batch], task.lanes_of(batch));
            ends[0].load(simd, task, &vertices[0], segment, scratch);
            if task.key.shape == Shape::Points {
                lanes &= ends[0].inside;
            } else {
                ends[1].load(simd, task, &vertices[1], segment, scratch);
                lanes = clip_lines(task, vertices, lanes, &mut ends, segment, scratch);
            }
            if lanes == 0 {
                continue;
            }
            let first = segment.allocate(SQUARE.len() as u32 * task.stride);
            lanes &= if task.key.shape == Shape::Points {
                store_points(simd, task, first, &mut ends[0], segment)
            } else {
                store_lines(simd, task, first, &mut ends, segment)
            };
            bin_quadrilaterals(simd, task, first, lanes, segment, scratch);
        }
        None
    })
}

/// Bins two triangles for each of `lanes`, whose corners are stored a group each from `first` on.
#[inline(always)]
fn bin_quadrilaterals<S: Simd>(
    simd: S,
    task: &Task<'_>,
    first: u32,
    lanes: u16,
    segment: &mut Segment,
    scratch: &mut Scratch,
) {
    let numbers: Words<S> = LANE_NUMBERS.get(simd).bitcast();
    let (culled, mut wanted) = (&mut scratch.culled[..2], [0; 2]);
    for (half, result) in culled.iter_mut().enumerate() {
        let lane = (numbers >> 1) + (half * LANES / 2) as u32;
        let pivot = place_in_group(lane) + first;
        let second = pivot + ((numbers & 1) + 1) * task.stride;
        result.addresses = [pivot.into(), second.into(), (second + task.stride).into()];
        wanted[half] = bits((u32::from(lanes).splat(simd) >> lane & 1).simd_eq(1));
    }
    cull(simd, task, (true, true), segment.words(), culled);
    for (result, wanted) in culled.iter().zip(wanted) {
        let lanes = wanted & result.survivors & !result.clipped;
        segment.add_triangles(simd, &result.spans, &result.addresses, lanes, task.draw.key);
    }
}

/// Aliased points and lines are a whole number of pixels wide.
#[inline(always)]
fn whole_width<S: Simd>(width: Floats<S>) -> Floats<S> {
    at_least((width + 0.5).floor(), 1.0)
}

/// Gives the points that make sense.
#[inline(always)]
fn store_points<S: Simd>(
    simd: S,
    task: &Task<'_>,
    first: u32,
    points: &mut Ends,
    segment: &mut Segment,
) -> u16 {
    let (state, key) = (&task.pipeline.state, task.key);
    let given = points.words[key.layout.words()].get(simd);
    let [least, most] = state.points.size_range;
    let mut size = at_least(clamp(given, least.max(0.0), most.min(MAX_POINT_SIZE)), 0.0);
    let threshold = state.points.fade_threshold.min(MAX_POINT_SIZE);
    if task.pipeline.multisampled && threshold > 0.0 {
        let (color, fade) = (
            &mut points.words[key.layout.first_color()],
            (size / threshold).min(1.0),
        );
        let pixel: Words<S> = color.get(simd).bitcast();
        let alpha = to_float((pixel >> 24).bitcast()) * (fade * fade) + ROUNDER;
        color.set::<S>((pixel & 0x00ff_ffff | alpha.bitcast::<Words<S>>() << 24).bitcast());
        size = size.max(threshold);
    }
    let radius = match state.points.shape {
        _ if key.outline.is_some() => size * 0.5 + 0.5,
        PointShape::Sprite => size.max(1.0) * 0.5,
        PointShape::Square | PointShape::Smooth => whole_width(size) * 0.5,
    };
    let centre = points.window(simd, task);
    for (n, [x, y]) in (0..).zip(SQUARE) {
        let pixels = [radius * x, radius * y];
        if let Some(outline) = key.outline {
            let values = [
                pixels[0].into(),
                pixels[1].into(),
                (size * 0.5).into(),
                Lanes::default(),
            ];
            points.words[outline.into()..][..4].copy_from_slice(&values);
        }
        for (unit, coordinates) in state.textures.iter().zip(key.units) {
            if state.points.shape == PointShape::Sprite
                && unit.as_ref().is_some_and(|unit| unit.sprite_coordinates)
            {
                let own = [
                    x * 0.5 + 0.5,
                    y * 0.5 + 0.5,
                    f32::from(coordinates.kind == CoordinateKind::Projective),
                ]
                .map(|value| Lanes([value; LANES]));
                let count = usize::from(coordinates.kind.len());
                points.words[coordinates.first.into()..][..count].copy_from_slice(&own[..count]);
            }
        }
        points.store_corner(task, first + n * task.stride, centre, pixels, segment);
    }
    bits(given.simd_eq(given))
}

/// Moves the ends that are outside the view volume onto it. Gives those of `lanes` that remain.
fn clip_lines(
    task: &Task<'_>,
    vertices: &[Lanes<u32>; 3],
    mut lanes: u16,
    ends: &mut [Ends; 2],
    segment: &Segment,
    scratch: &Scratch,
) -> u16 {
    for (start, end) in ends[0].beyond.iter().zip(ends[1].beyond) {
        lanes &= !(start & end);
    }
    for lane in SetBits(lanes & !(ends[0].inside & ends[1].inside)) {
        let vertices = across(vertices, lane);
        let Some(clipped) =
            Primitive::load(task, vertices, scratch).and_then(|line| line.clip_line())
        else {
            lanes &= !(1 << lane);
            continue;
        };
        let sources =
            vertices.map(|vertex| segment.varyings(task.address(vertex), task.varying_quads()));
        for (end, vertex) in ends.iter_mut().zip(clipped) {
            let (position, words) = (
                vertex.position.as_vec4(),
                task.key.layout.mix(&sources, vertex.weights),
            );
            end.clip
                .iter_mut()
                .zip(position.to_array())
                .for_each(|(lanes, value)| lanes[lane] = value);
            end.words
                .iter_mut()
                .zip(words)
                .for_each(|(lanes, word)| lanes[lane] = f32::from_bits(word));
        }
    }
    lanes
}

/// Gives the lines that have a direction.
#[inline(always)]
fn store_lines<S: Simd>(
    simd: S,
    task: &Task<'_>,
    first: u32,
    ends: &mut [Ends; 2],
    segment: &mut Segment,
) -> u16 {
    let key = task.key;
    if key.layout.color == ColorLayout::Flat {
        ends[0].words[key.layout.first_color()] = ends[1].words[key.layout.first_color()];
    }
    let windows = [ends[0].window(simd, task), ends[1].window(simd, task)];
    let run = [
        (windows[1][0] - windows[0][0]) / SUBPIXELS,
        (windows[1][1] - windows[0][1]) / SUBPIXELS,
    ];
    let length = (run[0] * run[0] + run[1] * run[1]).sqrt();
    let along = [run[0] / length, run[1] / length];
    let (width, zero) = (
        task.pipeline.state.lines.width.clamp(0.0, MAX_POINT_SIZE),
        0f32.splat(simd),
    );
    let overhang = if key.outline.is_some() { 0.5 } else { 0.0 };
    let half_width = width * 0.5 + overhang;
    let across = if key.outline.is_some() || task.pipeline.multisampled {
        [-along[1] * half_width, along[0] * half_width]
    } else {
        // A column or a row of pixels at each step along the longer axis.
        let (is_wide, half) = (
            run[0].abs().simd_ge(run[1].abs()),
            whole_width(width.splat(simd)) * 0.5,
        );
        [is_wide.select(zero, half), is_wide.select(half, zero)]
    };
    for (n, [x, y]) in (0..).zip(SQUARE) {
        let end = usize::from(x > 0.0);
        if let Some(outline) = key.outline {
            let (from_start, w) = (
                length * end as f32 + x * overhang,
                ends[end].clip[3].get(simd),
            );
            // These are linear on screen. Times w, and later divided by the last, they stay so.
            let distances = [
                (from_start * w).into(),
                ((length - from_start) * w).into(),
                (w * (y * half_width)).into(),
                w.into(),
            ];
            ends[end].words[outline.into()..][..4].copy_from_slice(&distances);
        }
        let pixels = [
            across[0] * y + along[0] * (x * overhang),
            across[1] * y + along[1] * (x * overhang),
        ];
        ends[end].store_corner(task, first + n * task.stride, windows[end], pixels, segment);
    }
    let (nearer, farther) = (
        windows[0][3].max(windows[1][3]),
        windows[0][3].min(windows[1][3]),
    );
    bits(length.simd_gt(0.0) & (length + nearer).simd_lt(f32::INFINITY) & farther.simd_gt(0.0))
}
