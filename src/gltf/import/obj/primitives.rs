//! OBJ's elements, whose corners have three indices each, as glTF's, which have one.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::{Files, ITEM_SIZE, Result};
use crate::PrimitiveType;
use crate::gltf::color;
use crate::obj::geometry::{Corner, Element, Geometry};
use crate::obj::polygon::{area_vector, triangulate};

/// Roughly what a vertex takes in the arrays and in the table that finds it again.
const VERTEX_SIZE: usize = 80;

/// What the elements of one primitive have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub object: Option<usize>,
    pub material: Option<usize>,
    corners: usize,
    has_normals: bool,
}

/// An array that it lacks is empty.
pub(super) struct Primitive {
    pub kind: PrimitiveType,
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    pub tex_coords: Vec<[f32; 2]>,
    pub colors: Vec<[f32; 3]>,
    pub indices: Vec<u32>,
    known: FxHashMap<(u32, Option<u32>, [u32; 3]), u32>,
}

pub(super) fn gather(all: &Geometry, files: &mut Files<'_>) -> Result<BTreeMap<Key, Primitive>> {
    let smoothed = smooth_normals(all, files)?;
    let in_bytes = all.colors.iter().flatten().any(|it| it.max_element() > 2.0);
    let full = if in_bytes { 255.0 } else { 1.0 };
    let mut primitives = BTreeMap::new();
    for element in &all.elements {
        let corners = &all.corners[element.corners.clone()];
        let group = smoothing_group(all, element);
        let key = Key {
            object: element.state.object,
            material: element.state.material,
            corners: element.kind.vertex_count(),
            has_normals: group.is_some() || has_normals(all, element),
        };
        files.spend(usize::from(!primitives.contains_key(&key)), ITEM_SIZE)?;
        let primitive = primitives
            .entry(key)
            .or_insert_with(|| Primitive::new(element.kind));
        let places = match element.kind {
            PrimitiveType::PointSprites => Vec::from_iter(0..corners.len()),
            PrimitiveType::Lines => (1..corners.len()).flat_map(|it| [it - 1, it]).collect(),
            PrimitiveType::Triangles => {
                triangulate(&points(all, element), &mut files.budget)?.into_flattened()
            }
        };
        files.spend(places.len(), size_of::<u32>())?;
        for corner in places.into_iter().map(|place| corners[place]) {
            let normal = match group {
                Some(group) => Some(smoothed[&(corner.position, group)]),
                None => given_normal(all, corner).filter(|_| key.has_normals),
            };
            let normal = normal.map(|it| it.normalize_or(DVec3::Z).as_vec3());
            if primitive.add(all, corner, normal, full) {
                files.spend(1, VERTEX_SIZE)?;
            }
        }
    }
    Ok(primitives)
}

impl Primitive {
    fn new(kind: PrimitiveType) -> Self {
        Self {
            kind,
            positions: Vec::new(),
            normals: Vec::new(),
            tex_coords: Vec::new(),
            colors: Vec::new(),
            indices: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    /// Returns whether the vertex is new. `full` is the greatest value of a colour.
    fn add(&mut self, all: &Geometry, corner: Corner, normal: Option<Vec3>, full: f32) -> bool {
        let bits = normal.unwrap_or_default().to_array().map(f32::to_bits);
        let (next, at) = (self.positions.len() as u32, corner.position as usize);
        let key = (corner.position, corner.tex_coord, bits);
        let index = *self.known.entry(key).or_insert(next);
        self.indices.push(index);
        if index < next {
            return false;
        }
        self.positions.push(all.positions[at].into());
        self.normals.extend(normal.map(<[f32; 3]>::from));
        if !all.tex_coords.is_empty() {
            let given = corner.tex_coord.map(|it| all.tex_coords[it as usize]);
            // OBJ counts from the bottom of an image, and glTF from the top.
            self.tex_coords
                .push(given.map_or([0.0, 1.0], |it| [it.x, 1.0 - it.y]));
        }
        if !all.colors.is_empty() {
            let given = all.colors.get(at).copied().flatten();
            let shown = given.map_or(Vec3::ONE, |it| (it / full).clamp(Vec3::ZERO, Vec3::ONE));
            self.colors.push(shown.map(color::decode).into());
        }
        true
    }
}

fn points(all: &Geometry, element: &Element) -> Vec<Vec3> {
    let corners = all.corners[element.corners.clone()].iter();
    Vec::from_iter(corners.map(|it| all.positions[it.position as usize]))
}

fn given_normal(all: &Geometry, corner: Corner) -> Option<DVec3> {
    let normal = all.normals[corner.normal? as usize];
    (normal != Vec3::ZERO).then(|| normal.as_dvec3())
}

fn has_normals(all: &Geometry, element: &Element) -> bool {
    let mut corners = all.corners[element.corners.clone()].iter();
    corners.all(|&corner| given_normal(all, corner).is_some())
}

/// Of a face that takes its normals from that.
fn smoothing_group(all: &Geometry, element: &Element) -> Option<u32> {
    let group = element.state.smoothing_group;
    group.filter(|_| element.kind == PrimitiveType::Triangles && !has_normals(all, element))
}

/// By position and smoothing group, the sum of the faces that meet there, weighted by their areas.
fn smooth_normals(all: &Geometry, files: &mut Files<'_>) -> Result<FxHashMap<(u32, u32), DVec3>> {
    let mut sums = FxHashMap::<_, DVec3>::default();
    for element in &all.elements {
        if let Some(group) = smoothing_group(all, element) {
            let (area, before) = (area_vector(&points(all, element)), sums.len());
            for corner in &all.corners[element.corners.clone()] {
                *sums.entry((corner.position, group)).or_default() += area;
            }
            files.spend(sums.len() - before, size_of::<((u32, u32), DVec3)>())?;
        }
    }
    Ok(sums)
}
