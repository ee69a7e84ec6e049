//! Single vertices out of a primitive's arrays.

use std::collections::BTreeMap;
use std::rc::Rc;

use glam::{Vec3, Vec4};
use gltf_json::mesh::Semantic;

use super::accessor::Array;
use super::shape::{Influences, Shape, Surface, Vertex};
use super::{Import, Result};
use crate::gltf::{UNITS, WarningKind, color, point_size_semantic};
use crate::{Color, MAX_BONES_PER_VERTEX};

pub(super) type Columns = BTreeMap<Semantic, Rc<Array>>;

/// The set of each unit's first two coordinates, and the set of its third.
pub(super) type Sets = [Option<(u32, Option<u32>)>; UNITS];

impl Import<'_> {
    pub(super) fn add_influences(
        &mut self,
        shape: &mut Shape,
        base: &Columns,
        used: &[u32],
        title: &str,
    ) -> Result<()> {
        let sets: Vec<_> = (0..)
            .map_while(|set| {
                base.get(&Semantic::Joints(set))
                    .zip(base.get(&Semantic::Weights(set)))
            })
            .collect();
        self.spend(used.len(), sets.len())?;
        let mut has_more = false;
        for &vertex in used {
            let influences_found = sets.iter().flat_map(|(joints, weights)| {
                let [joints, weights] =
                    [joints, weights].map(|array| array.element(vertex as usize, [0.0; 4]));
                joints.into_iter().map(|joint| joint as u32).zip(weights)
            });
            let mut influences_found =
                Vec::from_iter(influences_found.filter(|&(_, weight)| weight > 0.0));
            influences_found.sort_by(|a, b| b.1.total_cmp(&a.1));
            has_more |= influences_found.len() > MAX_BONES_PER_VERTEX;
            influences_found.truncate(MAX_BONES_PER_VERTEX);

            let mut influences = Influences::default();
            influences[..influences_found.len()].copy_from_slice(&influences_found);
            shape.influences.push(influences);
        }
        if has_more {
            self.warn(
                WarningKind::Geometry,
                title,
                "only the four heaviest joints of a vertex are kept",
            );
        }
        Ok(())
    }
}

pub(super) fn vertex(
    base: &Columns,
    changes: &Columns,
    index: usize,
    surface: &Surface,
    sets: &Sets,
) -> Vertex {
    let look = &surface.look;
    let value = |semantic: Semantic, filler: Vec4| {
        let read = |columns: &Columns, filler: Vec4| {
            columns
                .get(&semantic)
                .map_or(filler, |it| it.element(index, filler.into()).into())
        };
        // Adding −0 changes no number, where +0 would change −0.
        read(base, filler) + read(changes, -Vec4::ZERO)
    };
    let mut factor = look.base_color;
    if look.is_tinted && surface.has_colors {
        // The mesh's alpha factor takes it over.
        factor.w = 1.0;
    }
    let color = value(Semantic::Colors(0), Vec4::ONE) * factor;
    // A Material holds the colour of a lit surface, unless that has vertex colours.
    let is_unused = surface.is_lit && !surface.has_colors;
    let coordinates = |set: u32| value(Semantic::TexCoords(set), Vec4::ZERO).truncate();
    Vertex {
        position: value(Semantic::Positions, Vec4::ZERO).truncate(),
        normal: Some(value(Semantic::Normals, Vec4::Z).truncate())
            .filter(|&normal| normal != Vec3::ZERO)
            .unwrap_or(Vec3::Z),
        point_size: value(point_size_semantic(), Vec4::splat(look.point_size)).x,
        color: if is_unused {
            Color::WHITE
        } else {
            color::from_linear(if look.ignores_alpha {
                color.with_w(1.0)
            } else {
                color
            })
        },
        tex_coords: sets.map(|set| {
            set.map_or(Vec3::ZERO, |(first, third)| {
                coordinates(first).with_z(third.map_or(0.0, |it| coordinates(it).x))
            })
        }),
    }
}

pub(super) fn facet(corners: &mut [Vertex]) {
    let [a, b, c] = [0, 1, 2].map(|corner| corners[corner].position.as_dvec3());
    let normal = (b - a).cross(c - a).normalize_or(glam::DVec3::Z).as_vec3();
    corners.iter_mut().for_each(|corner| corner.normal = normal);
}
