//! Binning polygons that need vertices of their own.

use glam::Vec4;

use super::clip::{self, ClipVertex, MAX_CORNERS, Varyings};
use super::project::{snap_one, to_window};
use super::scratch::Scratch;
use super::segment::{QUAD_STEP, Segment};
use super::task::Task;
use crate::gles::grid::{SUBPIXEL_BITS, SUBPIXELS};
use crate::gles::{Shading, Winding};

/// A corner in the window.
#[derive(Clone, Copy, Default)]
pub(super) struct Corner {
    x: i32,
    y: i32,
    depth: f32,
    inverse_w: f32,
}

impl Corner {
    /// From sub-pixels, depth and 1/w, if they make sense.
    pub fn new(window: Vec4) -> Option<Self> {
        let corner = Self {
            x: snap_one(window.x),
            y: snap_one(window.y),
            depth: window.z,
            inverse_w: window.w,
        };
        (window.is_finite() && window.w > 0.0).then_some(corner)
    }

    /// Stores it as a vertex, and gives its address.
    pub fn store(&self, task: &Task<'_>, varyings: &Varyings, segment: &mut Segment) -> u32 {
        let address = segment.allocate_single(1 + task.varying_quads());
        segment.set_quad(
            address,
            [
                f32::from_bits(self.x as u32),
                f32::from_bits(self.y as u32),
                self.depth,
                self.inverse_w,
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

/// Bins a triangle of the chunk that is clipped, flat shaded, or lit from behind.
pub(super) fn bin_triangle(
    task: &Task<'_>,
    vertices: [u32; 3],
    clipped: bool,
    segment: &mut Segment,
    scratch: &Scratch,
) {
    let mut corners = vertices.map(|vertex| ClipVertex::load(task, vertex, segment, scratch));
    let channels = usize::from(task.key.color_channels);
    if task.lights_back_faces() && !faces_front(task, &corners) {
        for (corner, vertex) in corners.iter_mut().zip(vertices) {
            corner.varyings[..channels].copy_from_slice(
                &segment.quad(task.address(vertex) + task.extra_offset())[..channels],
            );
        }
    }
    flatten(task, &mut corners);
    if clipped {
        clip::triangle(task, &corners, |polygon| {
            bin_polygon(task, polygon, segment)
        });
    } else {
        bin_polygon(task, &corners, segment);
    }
}

/// With flat shading, gives every corner the colour of the last.
pub(super) fn flatten(task: &Task<'_>, corners: &mut [ClipVertex]) {
    if let (Shading::Flat, [others @ .., last]) = (task.pipeline.state.shading, corners) {
        let channels = usize::from(task.key.color_channels);
        others.iter_mut().for_each(|corner| {
            corner.varyings[..channels].copy_from_slice(&last.varyings[..channels])
        });
    }
}

/// Judged in homogeneous coordinates, which holds for a triangle that passes behind the eye too.
fn faces_front(task: &Task<'_>, corners: &[ClipVertex; 3]) -> bool {
    let [a, b, c] = corners
        .each_ref()
        .map(|corner| glam::Vec4Swizzles::xyw(corner.position));
    (a.dot(b.cross(c)) > 0.0) == (task.pipeline.state.front_face == Winding::CounterClockwise)
}

fn bin_polygon(task: &Task<'_>, polygon: &[ClipVertex], segment: &mut Segment) {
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
            *address = corner.store(task, &vertex.varyings, segment);
        }
        bin_fan(task, corners, &addresses, segment);
    }
}

/// Bins a convex polygon whose corners are stored.
pub(super) fn bin_fan(
    task: &Task<'_>,
    corners: &[Corner],
    addresses: &[u32],
    segment: &mut Segment,
) {
    let (bounds, radius) = (task.pixel_bounds(), task.sample_radius());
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
                task.draw.key,
            );
        }
    }
}
