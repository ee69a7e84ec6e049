//! The varyings of vertices: colour, fog distance and texture coordinates.

use glam::Vec3;

use super::project::{object_positions, weighted};
use super::scratch::Scratch;
use super::segment::Segment;
use super::task::{Side, Task};
use crate::gles::data::{Bones, Group};
use crate::gles::lighting::SurfacePoints;
use crate::gles::normal_matrix::inverse_transpose;
use crate::gles::pipeline_key::{Coordinates, Shape};
use crate::gles::simd::*;
use crate::gles::varyings::{CHANNEL_ONE, ColorLayout, MAX_WORDS};
use crate::gles::{CoordinateGeneration, NormalLength, TextureUnit};

/// Computes and stores the varyings of one side of each of `groups`.
#[inline(never)]
pub(super) fn shade<S: Simd>(
    simd: S,
    task: &Task<'_>,
    groups: u128,
    side: Side,
    segment: &mut Segment,
    scratch: &mut Scratch,
) {
    vectorized!(simd, {
        let (state, key, modelview) = (&task.pipeline.state, task.key, &task.draw.modelview);
        let has_color = key.layout.color != ColorLayout::Constant;
        let lights = task.pipeline.lights.as_ref().filter(|_| has_color);
        let mut normal_matrix =
            lights.map_or([Vec3::ZERO; 3], |terms| terms.normals.matrix(modelview));
        if side == Side::Back {
            normal_matrix = normal_matrix.map(|column| -column);
        }
        scratch.normal_palette.clear();
        scratch.normal_palette.resize(task.palette.len(), None);
        let needs_eye = key.fog.is_some()
            || key.shape == Shape::Points
            || lights.is_some_and(|terms| terms.needs_position);
        for local in SetBits(groups) {
            let (group, address) = (
                task.chunk.group(local),
                task.group_address(local) + task.offset_of(side),
            );
            let eye = if needs_eye {
                eye_positions(simd, task, group, &mut scratch.bones)
            } else {
                Triples([0f32.splat(simd); 3])
            };
            if has_color {
                let (mut color, mut alpha) = vertex_colors(simd, task, group);
                if let Some(terms) = lights {
                    let normal = normals(simd, task, terms.normals, &normal_matrix, group, scratch);
                    alpha = if terms.color_material {
                        alpha
                    } else {
                        terms.alpha.splat(simd)
                    };
                    color = terms.light(
                        simd,
                        SurfacePoints {
                            position: eye,
                            normal,
                            color,
                        },
                    );
                }
                let alpha = clamp(alpha, 0.0, 1.0) * task.draw.alpha_scale;
                let words = &mut scratch.words[key.layout.first_color()..][..2];
                if key.layout.color == ColorLayout::Flat {
                    let [red_blue, green_alpha] = to_halves(color, alpha, 255.0);
                    words[0].set::<S>((red_blue | green_alpha << 8).bitcast());
                } else {
                    let [red_blue, green_alpha] = to_halves(color, alpha, 255.0 * CHANNEL_ONE);
                    words[0].set::<S>(red_blue.bitcast());
                    words[1].set::<S>(green_alpha.bitcast());
                }
            }
            if task.pipeline.generates_coordinates {
                generate_coordinates(simd, task, group, scratch);
            }
            let words = &mut scratch.words;
            if let Some(fog) = key.fog {
                words[usize::from(fog)].set(eye.0[2]);
            }
            for (n, unit) in state.textures.iter().enumerate() {
                if let Some(unit) = unit
                    && unit.generation.is_none()
                {
                    let values = texture_coordinates(simd, task, unit, n, group);
                    store_coordinates(values, unit, key.units[n], words);
                }
            }
            if key.shape == Shape::Points {
                words[key.layout.words()].set(point_sizes(simd, task, eye, group));
            }
            segment.store_varyings(simd, address, task.varying_quads(), words);
        }
    })
}

#[inline(always)]
fn eye_positions<S: Simd>(
    simd: S,
    task: &Task<'_>,
    group: Group<'_>,
    spare: &mut Bones,
) -> Triples<S> {
    let (object, modelview) = (
        object_positions(simd, task, group, spare),
        &task.draw.modelview,
    );
    let eye = object.transformed(modelview);
    if object.w.is_none() && modelview.row(3) == glam::Vec4::W {
        eye
    } else {
        eye.scaled(1f32.splat(simd) / object.dot(modelview.row(3)))
    }
}

#[inline(always)]
fn vertex_colors<S: Simd>(simd: S, task: &Task<'_>, group: Group<'_>) -> (Triples<S>, Floats<S>) {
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

/// Red with blue and green with alpha, each from 0 to `one`.
#[inline(always)]
fn to_halves<S: Simd>(
    Triples([red, green, blue]): Triples<S>,
    alpha: Floats<S>,
    one: f32,
) -> [Words<S>; 2] {
    [
        round_pair(clamp(red * one, 0.0, one), clamp(blue * one, 0.0, one)),
        round_pair(clamp(green * one, 0.0, one), clamp(alpha * one, 0.0, one)),
    ]
}

#[inline(always)]
fn normals<S: Simd>(
    simd: S,
    task: &Task<'_>,
    length: NormalLength,
    matrix: &[Vec3; 3],
    group: Group<'_>,
    scratch: &mut Scratch,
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
        let (rest, (matrices, weights)) = (normal, skin.group(group, &mut scratch.bones));
        normal = Triples([0f32.splat(simd); 3]);
        for (&bone, weights) in matrices.iter().zip(weights) {
            let bone = usize::from(bone);
            let matrix = scratch.normal_palette[bone]
                .get_or_insert_with(|| inverse_transpose(&task.palette[bone]));
            normal = normal.plus(weighted(rest.transformed(matrix), weights.get(simd)));
        }
    }
    let normal = normal.transformed(matrix);
    if length == NormalLength::Normalize {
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
    group: Group<'_>,
) -> Points<S> {
    match &task.vertices.tex_coords[n] {
        Some(array) => array.load(simd, group),
        None => Points {
            xyz: Triples::splat(simd, unit.coordinates.truncate()),
            w: Some(unit.coordinates.w.splat(simd)),
        },
    }
}

#[inline(never)]
fn generate_coordinates<S: Simd>(
    simd: S,
    task: &Task<'_>,
    group: Group<'_>,
    scratch: &mut Scratch,
) {
    vectorized!(simd, {
        let (state, lights) = (&task.pipeline.state, &task.pipeline.lights);
        let length = lights
            .as_ref()
            .map_or(NormalLength::Normalize, |terms| terms.normals);
        let matrix = length.matrix(&task.draw.modelview);
        let normal = normals(simd, task, length, &matrix, group, scratch);
        let ray = eye_positions(simd, task, group, &mut scratch.bones).normalized();
        for (unit, &place) in state.textures.iter().zip(&task.key.units) {
            let Some(unit) = unit else { continue };
            let xyz = match unit.generation {
                None => continue,
                Some(CoordinateGeneration::NormalMap) => normal,
                Some(CoordinateGeneration::ReflectionMap) => {
                    ray.minus(normal.scaled(normal.dot(ray) * 2.0))
                }
            };
            store_coordinates(Points { xyz, w: None }, unit, place, &mut scratch.words);
        }
    })
}

/// Takes them through the texture matrix.
#[inline(always)]
fn store_coordinates<S: Simd>(
    values: Points<S>,
    unit: &TextureUnit,
    place: Coordinates,
    words: &mut [Lanes<f32>; MAX_WORDS],
) {
    let first = usize::from(place.first);
    words[first].set(values.dot(unit.matrix.row(0)));
    words[first + 1].set(values.dot(unit.matrix.row(1)));
    if let Some(row) = place.kind.third_row() {
        words[first + 2].set(values.dot(unit.matrix.row(row)));
    }
}

/// The attenuated sizes, not yet clamped.
#[inline(always)]
fn point_sizes<S: Simd>(simd: S, task: &Task<'_>, eye: Triples<S>, group: Group<'_>) -> Floats<S> {
    let style = &task.pipeline.state.points;
    let size = match &task.vertices.point_sizes {
        Some(array) => array.load(simd, group).xyz.0[0],
        None => style.size.splat(simd),
    };
    let (squared, [constant, linear, quadratic]) = (eye.dot(eye), style.attenuation);
    size / (squared * quadratic + squared.sqrt() * linear + constant).sqrt()
}
