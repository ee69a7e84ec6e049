//! Points and lines, each drawn as a quadrilateral.
//!
//! Round points and smooth lines get a quadrilateral half a pixel too large and an outline: four
//! varyings from which the fragment stage works out its coverage.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::clip::{self, ClipVertex, Varyings};
use super::polygon::{Corner, bin_fan, flatten};
use super::project::to_window;
use super::scratch::Scratch;
use super::segment::Segment;
use super::task::Task;
use crate::gles::grid::SUBPIXELS;
use crate::gles::pipeline::Shape;
use crate::gles::simd::LANES;
use crate::gles::{MAX_POINT_SIZE, PointShape};

/// The corners of a square about the origin, in order around it.
const SQUARE: [Vec2; 4] = [
    Vec2::new(-1.0, -1.0),
    Vec2::new(1.0, -1.0),
    Vec2::new(1.0, 1.0),
    Vec2::new(-1.0, 1.0),
];

/// Bins the task's points or lines. Gives the one that there was no room for.
pub(super) fn bin_all(task: &Task<'_>, segment: &mut Segment, scratch: &Scratch) -> Option<usize> {
    for primitive in task.primitives.clone() {
        if segment.is_full() && primitive > task.primitives.start {
            return Some(primitive);
        }
        let [start, end] =
            [0, 1].map(|corner| task.chunk.batches[primitive / LANES][corner][primitive % LANES]);
        let load = |vertex| ClipVertex::load(task, vertex, segment, scratch);
        let quadrilateral = if task.key.shape == Shape::Points {
            point(
                task,
                &load(start),
                segment.quad(task.address(start) + task.extra_offset())[0],
            )
        } else {
            line(task, [load(start), load(end)])
        };
        if let Some(quadrilateral) = quadrilateral
            && let [Some(a), Some(b), Some(c), Some(d)] = quadrilateral
                .each_ref()
                .map(|(window, _)| Corner::new(*window))
        {
            let corners = [a, b, c, d];
            let addresses =
                [0, 1, 2, 3].map(|n| corners[n].store(task, &quadrilateral[n].1, segment));
            bin_fan(task, &corners, &addresses, segment);
        }
    }
    None
}

type Quadrilateral = [(Vec4, Varyings); 4];

fn moved(window: Vec4, pixels: Vec2) -> Vec4 {
    window + (pixels * SUBPIXELS).extend(0.0).extend(0.0)
}

/// Aliased points and lines are a whole number of pixels wide.
fn whole_width(width: f32) -> f32 {
    (width + 0.5).floor().max(1.0)
}

fn point(task: &Task<'_>, vertex: &ClipVertex, size: f32) -> Option<Quadrilateral> {
    if size.is_nan() || !clip::is_visible(task, vertex) {
        return None;
    }
    let (state, key) = (&task.pipeline.state, task.key);
    let mut varyings = vertex.varyings;
    let mut size = size
        .max(state.points.size_range[0])
        .min(state.points.size_range[1])
        .clamp(0.0, MAX_POINT_SIZE);
    let threshold = state.points.fade_threshold.min(MAX_POINT_SIZE);
    if task.pipeline.multisampled && size < threshold {
        varyings[3] *= (size / threshold) * (size / threshold);
        size = threshold;
    }
    let radius = match state.points.shape {
        _ if key.outline.is_some() => size * 0.5 + 0.5,
        PointShape::Sprite => size.max(1.0) * 0.5,
        PointShape::Square | PointShape::Smooth => whole_width(size) * 0.5,
    };
    let centre = to_window(task.pipeline, vertex.position.as_vec4());
    Some(SQUARE.map(|corner| {
        if let Some(outline) = key.outline {
            varyings[outline.into()..][..3].copy_from_slice(&[
                corner.x * radius,
                corner.y * radius,
                size * 0.5,
            ]);
        }
        for (unit, coordinates) in state.textures.iter().zip(key.units) {
            if state.points.shape == PointShape::Sprite
                && unit.as_ref().is_some_and(|unit| unit.sprite_coordinates)
            {
                let (own, count) = (
                    (corner * 0.5 + 0.5).extend(1.0).to_array(),
                    2 + usize::from(coordinates.projective),
                );
                varyings[coordinates.first.into()..][..count].copy_from_slice(&own[..count]);
            }
        }
        (moved(centre, corner * radius), varyings)
    }))
}

fn line(task: &Task<'_>, mut ends: [ClipVertex; 2]) -> Option<Quadrilateral> {
    flatten(task, &mut ends);
    let ends = clip::line(task, ends)?;
    let windows = ends
        .each_ref()
        .map(|end| to_window(task.pipeline, end.position.as_vec4()));
    let run = (windows[1].xy() - windows[0].xy()) / SUBPIXELS;
    let (along, length) = (run.try_normalize()?, run.length());
    let width = task.pipeline.state.lines.width.clamp(0.0, MAX_POINT_SIZE);
    let (across, overhang) = if task.key.outline.is_some() {
        (along.perp() * (width * 0.5 + 0.5), 0.5)
    } else if task.pipeline.multisampled {
        (along.perp() * width * 0.5, 0.0)
    } else {
        // A column or a row of pixels at each step along the longer axis.
        (
            if run.x.abs() >= run.y.abs() {
                Vec2::Y
            } else {
                Vec2::X
            } * whole_width(width)
                * 0.5,
            0.0,
        )
    };
    Some(SQUARE.map(|corner| {
        let end = usize::from(corner.x > 0.0);
        let mut varyings = ends[end].varyings;
        if let Some(outline) = task.key.outline {
            let from_start = end as f32 * length + corner.x * overhang;
            // These are linear on screen. Times w, and later divided by the last, they stay so.
            let distances = Vec4::new(
                from_start,
                length - from_start,
                corner.y * across.length(),
                1.0,
            ) / windows[end].w;
            distances.write_to_slice(&mut varyings[outline.into()..]);
        }
        (
            moved(
                windows[end],
                across * corner.y + along * corner.x * overhang,
            ),
            varyings,
        )
    }))
}
