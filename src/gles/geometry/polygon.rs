//! Binning what the clipper leaves of a triangle.

use glam::Vec4;

use super::clip::{ClipVertex, MAX_CORNERS, Primitive};
use super::project::{snap_one, to_window};
use super::scratch::Scratch;
use super::segment::{QUAD_STEP, Segment};
use super::task::{Side, Task};
use crate::gles::Winding;
use crate::gles::grid::{SUBPIXEL_BITS, SUBPIXELS};
use crate::gles::recording::SecondKey;
use crate::gles::varyings::MAX_WORDS;

/// A corner in the window.
#[derive(Clone, Copy, Default)]
struct Corner {
    x: i32,
    y: i32,
    depth: f32,
    inverse_w: f32,
}

impl Corner {
    /// From sub-pixels, depth and 1/w, if they make sense.
    fn new(window: Vec4) -> Option<Self> {
        let corner = Self {
            x: snap_one(window.x),
            y: snap_one(window.y),
            depth: window.z,
            inverse_w: window.w,
        };
        (window.is_finite() && window.w > 0.0).then_some(corner)
    }

    /// Stores it as a vertex, and gives its address.
    fn store(&self, task: &Task<'_>, varyings: &[u32; MAX_WORDS], segment: &mut Segment) -> u32 {
        let address = segment.allocate_single(1 + task.varying_quads());
        segment.set_quad(
            address,
            [
                self.x as u32,
                self.y as u32,
                self.depth.to_bits(),
                self.inverse_w.to_bits(),
            ],
        );
        for (quad, values) in (1..=task.varying_quads()).zip(varyings.as_chunks().0) {
            segment.set_quad(address + quad * QUAD_STEP, *values);
        }
        address
    }
}

fn doubled_area([a, b, c]: [&Corner; 3]) -> i64 {
    i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(c.x - a.x) * i64::from(b.y - a.y)
}

/// Clips and bins a triangle of the chunk, whose vertices have been shaded.
pub(super) fn bin_clipped(
    task: &Task<'_>,
    vertices: [u32; 3],
    segment: &mut Segment,
    scratch: &Scratch,
) {
    let Some(triangle) = Primitive::load(task, vertices, scratch) else {
        return;
    };
    triangle.clip_triangle(|polygon| {
        let side = if faces_front(task, &triangle.corners) {
            Side::Front
        } else {
            Side::Back
        };
        let sources = vertices.map(|vertex| {
            segment.varyings(
                task.address(vertex) + task.offset_of(side),
                task.varying_quads(),
            )
        });
        bin_polygon(task, polygon, &sources, segment);
    });
}

/// Judged in homogeneous coordinates, which holds for a triangle that passes behind the eye too.
fn faces_front(task: &Task<'_>, corners: &[ClipVertex; 3]) -> bool {
    let [a, b, c] = corners
        .each_ref()
        .map(|corner| glam::Vec4Swizzles::xyw(corner.position));
    (a.dot(b.cross(c)) > 0.0) == (task.pipeline.state.front_face == Winding::CounterClockwise)
}

fn bin_polygon(
    task: &Task<'_>,
    polygon: &[ClipVertex],
    sources: &[[u32; MAX_WORDS]; 3],
    segment: &mut Segment,
) {
    let mut corners = [Corner::default(); MAX_CORNERS];
    for (corner, vertex) in corners.iter_mut().zip(polygon) {
        let Some(projected) = Corner::new(to_window(task.pipeline, vertex.position.as_vec4()))
        else {
            return;
        };
        *corner = projected;
    }
    let corners = &corners[..polygon.len()];
    let area: i64 = corners[1..]
        .windows(2)
        .map(|pair| doubled_area([&corners[0], &pair[0], &pair[1]]))
        .sum();
    let (fronts_drawn, backs_drawn) = task.faces_drawn();
    let front = (area > 0) == (task.pipeline.state.front_face == Winding::Clockwise);
    if if front { fronts_drawn } else { backs_drawn } {
        let mut addresses = [0; MAX_CORNERS];
        for ((address, corner), vertex) in addresses.iter_mut().zip(corners).zip(polygon) {
            *address = corner.store(task, &task.key.layout.mix(sources, vertex.weights), segment);
        }
        let key = match task.draw.second_key {
            SecondKey::BackFaces(key) if !front => key,
            _ => task.draw.key,
        };
        bin_fan(task, corners, &addresses, key, segment);
    }
}

/// Bins a convex polygon whose corners are stored.
fn bin_fan(
    task: &Task<'_>,
    corners: &[Corner],
    addresses: &[u32],
    key: u16,
    segment: &mut Segment,
) {
    let (bounds, radius) = (task.pixel_bounds(), task.pipeline.sample_radius());
    let span = |[a, b, c]: [i32; 3], first: i32, last: i32| {
        let (low, high) = (
            a.min(b).min(c) + SUBPIXELS as i32 - 1 - radius,
            a.max(b).max(c) + radius - 1,
        );
        (
            (low >> SUBPIXEL_BITS).max(first),
            (high >> SUBPIXEL_BITS).min(last),
        )
    };
    for n in 2..corners.len() {
        let triangle = [&corners[0], &corners[n - 1], &corners[n]];
        let (left, right) = span(triangle.map(|corner| corner.x), bounds[0], bounds[1]);
        let (top, bottom) = span(triangle.map(|corner| corner.y), bounds[2], bounds[3]);
        if left <= right && top <= bottom && doubled_area(triangle) != 0 {
            segment.add_large_triangle(
                [left, right, top, bottom],
                [addresses[0], addresses[n - 1], addresses[n]],
                key,
            );
        }
    }
}
