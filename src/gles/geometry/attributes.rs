//! The varyings of vertices: colour, fog distance and texture coordinates.

use glam::Vec3;

use super::project::{object_positions, weighted};
use super::segment::{QUAD_STEP, Segment};
use super::task::Task;
use crate::gles::lighting::{LightingTerms, SurfacePoints};
use crate::gles::normal_matrix::inverse_transpose;
use crate::gles::pipeline::{MAX_VARYINGS, Shape};
use crate::gles::simd::*;
use crate::gles::{NormalLength, TextureUnit};

/// Computes and stores the varyings of each of `groups`.
#[inline(never)]
pub(super) fn shade<S: Simd>(simd: S, task: &Task<'_>, groups: u128, segment: &mut Segment) {
    vectorized!(simd, {
        let (state, key, modelview) = (&task.pipeline.state, task.key, &task.draw.modelview);
        let lights = task.pipeline.lights.as_ref();
        let normal_matrix = lights.map_or([Vec3::ZERO; 3], |terms| terms.normal_matrix(modelview));
        let needs_eye = key.fog.is_some()
            || key.shape == Shape::Points
            || lights.is_some_and(|terms| terms.needs_position);
        let zero = 0f32.splat(simd);
        let mut varyings = [zero; MAX_VARYINGS.next_multiple_of(4)];
        for local in SetBits(groups) {
            let (group, address) = (task.chunk.groups[local] as usize, task.group_address(local));
            let eye = if needs_eye {
                eye_positions(simd, task, group)
            } else {
                Triples([zero; 3])
            };

            if key.color_channels > 0 {
                let (mut color, mut alpha) = vertex_colors(simd, task, group);
                if let Some(terms) = lights {
                    let normal = normals(simd, task, terms, &normal_matrix, group);
                    let points = SurfacePoints {
                        position: eye,
                        normal,
                        color,
                    };
                    alpha = if terms.color_material {
                        alpha
                    } else {
                        terms.alpha.splat(simd)
                    };
                    color = terms.light(simd, points);
                    if task.lights_back_faces() {
                        let back = terms.light_backs(simd, points);
                        segment.store_quads(
                            address + task.extra_offset(),
                            to_bytes(back, alpha, task.draw.alpha_scale),
                        );
                    }
                }
                // Where alpha does not vary, the next varying takes its place.
                varyings[..4].copy_from_slice(&to_bytes(color, alpha, task.draw.alpha_scale));
            }
            if let Some(fog) = key.fog {
                varyings[usize::from(fog)] = eye.0[2];
            }
            for (n, unit) in state.textures.iter().enumerate() {
                let Some(unit) = unit else { continue };
                let (coordinates, first) = (
                    texture_coordinates(simd, task, unit, n, group),
                    usize::from(key.units[n].first),
                );
                varyings[first] = coordinates.dot(unit.matrix.row(0));
                varyings[first + 1] = coordinates.dot(unit.matrix.row(1));
                if key.units[n].projective {
                    varyings[first + 2] = coordinates.dot(unit.matrix.row(3));
                }
            }
            for (quad, values) in (1..=task.varying_quads()).zip(varyings.as_chunks().0) {
                segment.store_quads(address + quad * QUAD_STEP, *values);
            }
            if key.shape == Shape::Points {
                segment.store_quads(
                    address + task.extra_offset(),
                    [point_sizes(simd, task, eye, group); 4],
                );
            }
        }
    })
}

#[inline(always)]
fn eye_positions<S: Simd>(simd: S, task: &Task<'_>, group: usize) -> Triples<S> {
    let (object, modelview) = (object_positions(simd, task, group), &task.draw.modelview);
    let eye = object.transformed(modelview);
    if object.w.is_none() && modelview.row(3) == glam::Vec4::W {
        eye
    } else {
        eye.scaled(1f32.splat(simd) / object.dot(modelview.row(3)))
    }
}

#[inline(always)]
fn vertex_colors<S: Simd>(simd: S, task: &Task<'_>, group: usize) -> (Triples<S>, Floats<S>) {
    let Some(array) = &task.vertices.colors else {
        return (
            Triples::splat(simd, task.draw.color.truncate()),
            task.draw.color.w.splat(simd),
        );
    };
    let (raw, (scale, bias)) = (
        array.load(simd, group),
        array.component_type().normalization(),
    );
    let color = raw
        .xyz
        .scaled(scale.splat(simd))
        .plus(Triples([bias.splat(simd); 3]));
    match raw.w {
        Some(alpha) => (color, alpha * scale + bias),
        None => (color, 1f32.splat(simd)),
    }
}

#[inline(always)]
fn to_bytes<S: Simd>(
    Triples([red, green, blue]): Triples<S>,
    alpha: Floats<S>,
    alpha_scale: f32,
) -> [Floats<S>; 4] {
    let alpha = clamp(alpha, 0.0, 1.0) * alpha_scale;
    [
        clamp(red * 255.0, 0.0, 255.0),
        clamp(green * 255.0, 0.0, 255.0),
        clamp(blue * 255.0, 0.0, 255.0),
        clamp(alpha * 255.0, 0.0, 255.0),
    ]
}

#[inline(always)]
fn normals<S: Simd>(
    simd: S,
    task: &Task<'_>,
    terms: &LightingTerms,
    matrix: &[Vec3; 3],
    group: usize,
) -> Triples<S> {
    let mut normal = match &task.vertices.normals {
        Some(array) => {
            let (scale, bias) = array.component_type().normalization();
            array
                .load(simd, group)
                .xyz
                .scaled(scale.splat(simd))
                .plus(Triples([bias.splat(simd); 3]))
        }
        None => Triples::splat(simd, task.pipeline.state.normal),
    };
    if let Some(skin) = &task.vertices.skin {
        let (rest, (matrices, weights)) = (normal, skin.group(group));
        normal = Triples([0f32.splat(simd); 3]);
        for (&bone, weights) in matrices.iter().zip(weights) {
            normal = normal.plus(weighted(
                rest.transformed(&inverse_transpose(&task.palette[usize::from(bone)])),
                weights.get(simd),
            ));
        }
    }
    let normal = normal.transformed(matrix);
    if terms.normals == NormalLength::Normalize {
        normal.normalized()
    } else {
        normal
    }
}

#[inline(always)]
fn texture_coordinates<S: Simd>(
    simd: S,
    task: &Task<'_>,
    unit: &TextureUnit,
    n: usize,
    group: usize,
) -> Points<S> {
    match &task.vertices.tex_coords[n] {
        Some(array) => array.load(simd, group),
        None => Points {
            xyz: Triples::splat(simd, unit.coordinates.truncate()),
            w: Some(unit.coordinates.w.splat(simd)),
        },
    }
}

/// The attenuated sizes, not yet clamped.
#[inline(always)]
fn point_sizes<S: Simd>(simd: S, task: &Task<'_>, eye: Triples<S>, group: usize) -> Floats<S> {
    let style = &task.pipeline.state.points;
    let size = match &task.vertices.point_sizes {
        Some(array) => array.load(simd, group).xyz.0[0],
        None => style.size.splat(simd),
    };
    let (squared, [constant, linear, quadratic]) = (eye.dot(eye), style.attenuation);
    size / (squared * quadratic + squared.sqrt() * linear + constant).sqrt()
}
