//! From object space to the window.

use glam::{Mat4, Vec4};

use super::guard_band::{GUARD_CENTRE, GUARD_EXTENT};
use super::scratch::Scratch;
use super::segment::Segment;
use super::task::{Side, Task};
use crate::gles::data::{Bones, Group};
use crate::gles::grid::SUBPIXELS;
use crate::gles::pipeline::PipelineState;
use crate::gles::scratch::grown_to;
use crate::gles::simd::*;

/// Set in place of x on a vertex that only the clipper can handle. The low bits then name the
/// planes that it lies beyond.
const NEEDS_CLIPPING: u32 = 1 << 31;

/// Every x of a vertex that needs clipping is below this, and no other is.
pub(super) const LEAST_X: i32 = i32::MIN / 2;

/// A little less than the clipper allows, so that rounding cannot make the two disagree about a
/// vertex that is accepted here.
const ACCEPTED_EXTENT: f32 = GUARD_EXTENT - 16.0 * SUBPIXELS;

/// The positions of a group of the arrays, skinned.
#[inline(always)]
pub(super) fn object_positions<S: Simd>(
    simd: S,
    task: &Task<'_>,
    group: Group<'_>,
    spare: &mut Bones,
) -> Points<S> {
    let rest = task.vertices.positions.load(simd, group);
    let Some(skin) = &task.vertices.skin else {
        return rest;
    };
    let (matrices, weights) = skin.group(group, spare);
    let mut xyz = Triples([0f32.splat(simd); 3]);
    for (&matrix, weights) in matrices.iter().zip(weights) {
        xyz = xyz.plus(weighted(
            rest.transformed(&task.palette[usize::from(matrix)]),
            weights.get(simd),
        ));
    }
    if skin.is_normalized() {
        return Points { xyz, w: rest.w };
    }
    // An affine matrix leaves w alone, so the weighted sum only scales it.
    let mut total = 0f32.splat(simd);
    for weights in weights {
        total += weights.get(simd);
    }
    let w = match rest.w {
        Some(w) => total * w,
        None => total,
    };
    Points { xyz, w: Some(w) }
}

/// A matrix that is not finite must not spoil the vertices that give it no weight.
#[inline(always)]
pub(super) fn weighted<S: Simd>(value: Triples<S>, weight: Floats<S>) -> Triples<S> {
    let (unused, [x, y, z]) = (weight.simd_eq(0.0), value.scaled(weight).0);
    Triples([
        unused.select(weight, x),
        unused.select(weight, y),
        unused.select(weight, z),
    ])
}

/// `left * right`, with an element in each lane. For a small mesh this is a good part of the work.
#[inline(always)]
fn product<S: Simd>(simd: S, left: &Mat4, right: &Mat4) -> Mat4 {
    let (left, right) = (
        left.to_cols_array_2d(),
        Floats::from_slice(simd, right.as_ref()),
    );
    let mut sum = (-0f32).splat(simd);
    for (n, column) in (0..).zip(left) {
        // Element `n` of each column, all down that column.
        let factors = right.swizzle_dyn_within_blocks(
            (u32::from_ne_bytes([0, 1, 2, 3]) + n * 0x0404_0404)
                .splat(simd)
                .to_bytes(),
        );
        sum += Floats::block_splat(column.simd_into(simd)) * factors;
    }
    Mat4::from_cols_array(&sum.to_array())
}

/// Stores the position quad of each of `groups`. False if all lie beyond one plane.
#[inline(never)]
pub(super) fn project<S: Simd>(
    simd: S,
    task: &Task<'_>,
    groups: u128,
    segment: &mut Segment,
    scratch: &mut Scratch,
) -> bool {
    vectorized!(simd, {
        let PipelineState {
            state,
            window_scale: scale,
            window_offset: offset,
            ..
        } = task.pipeline;
        let to_clip = product(simd, &state.projection, &task.draw.modelview);
        let has_planes = state.clip_planes.iter().any(Option::is_some);
        grown_to(&mut scratch.clip, task.chunk.group_count());
        grown_to(&mut scratch.plane_distances, task.chunk.group_count());
        let mut all_beyond = u32::MAX.splat(simd);
        for group in SetBits(groups) {
            let object = object_positions(simd, task, task.chunk.group(group), &mut scratch.bones);
            let ([x, y, z], w) = (object.transformed(&to_clip).0, object.dot(to_clip.row(3)));
            scratch.clip[group] = [x.into(), y.into(), z.into(), w.into()];

            let inverse_w = 1f32.splat(simd) / w;
            let window_x = x * inverse_w * scale.x + offset.x;
            let window_y = y * inverse_w * scale.y + offset.y;
            let depth = z * inverse_w * scale.z + offset.z;
            // Every comparison fails for NaN, which therefore goes to the clipper too.
            let mut accepted = z.abs().simd_le(w)
                & inverse_w.simd_gt(0.0)
                & (window_x - GUARD_CENTRE).abs().simd_le(ACCEPTED_EXTENT)
                & (window_y - GUARD_CENTRE).abs().simd_le(ACCEPTED_EXTENT);
            // Outcodes: bits 0 to 2 are beyond the positive planes, 3 to 5 the negative, the rest the user's.
            let mut code = NEEDS_CLIPPING.splat(simd);
            if has_planes {
                for (n, plane) in state.clip_planes.iter().enumerate() {
                    let Some(plane) = plane else { continue };
                    let distance = object.dot(task.draw.modelview.transpose() * *plane);
                    scratch.plane_distances[group][n].set(distance);
                    accepted &= distance.simd_ge(0.0);
                    code = distance.simd_lt(0.0).select(code | 64 << n, code);
                }
            }
            let mut first = snap(window_x);
            if accepted.all_true() {
                all_beyond = 0u32.splat(simd);
            } else {
                for (n, axis) in [x, y, z].into_iter().enumerate() {
                    code = axis.simd_gt(w).select(code | 1 << n, code);
                    code = axis.simd_lt(-w).select(code | 8 << n, code);
                }
                all_beyond &= code;
                first = accepted.select(first, code.bitcast());
            }
            let (address, quads) = (
                task.group_address(group),
                [first, snap(window_y), depth, inverse_w],
            );
            segment.store_quads(address, quads);
            if task.is_two_sided() {
                segment.store_quads(address + task.offset_of(Side::Back), quads);
            }
        }
        all_beyond
            .as_array()
            .iter()
            .fold(!NEEDS_CLIPPING, |all, code| all & code)
            == 0
    })
}

const _: () = assert!(
    GUARD_CENTRE + GUARD_EXTENT < ROUNDER / 3.0,
    "`ROUNDER` works throughout the band"
);

/// The nearest whole sub-pixel, as the bits of an integer.
#[inline(always)]
pub(super) fn snap<S: Simd>(coordinate: Floats<S>) -> Floats<S> {
    ((coordinate + ROUNDER).bitcast::<Words<S>>() - ROUNDER.to_bits()).bitcast()
}

/// One vertex's x and y in sub-pixels, its depth and 1/w, to the bit as [`project`] has them.
pub(super) fn to_window(pipeline: &PipelineState, clip: Vec4) -> Vec4 {
    let inverse_w = 1.0 / clip.w;
    (clip.truncate() * inverse_w * pipeline.window_scale + pipeline.window_offset).extend(inverse_w)
}

/// The scalar [`snap`]. It also holds to the guard band what rounding has pushed past it.
pub(super) fn snap_one(coordinate: f32) -> i32 {
    let held = coordinate.clamp(GUARD_CENTRE - GUARD_EXTENT, GUARD_CENTRE + GUARD_EXTENT);
    (held + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32
}
