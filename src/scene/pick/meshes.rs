//! Casting a ray at the meshes of a branch.

use glam::{Vec2, Vec3, Vec4};

use super::bvh::TriangleHit;
use super::ray::{BoxProbe, Sides};
use super::{PosedSurface, Ray, RayIntersection};
use crate::scene::deform::{normal_matrix, unit_normal};
use crate::scene::error::{ensure, fault};
use crate::scene::transform::invert_affine;
use crate::scene::{
    Appearance, Attribute, Class, Culling, Handle, Mesh, Node, Result, Scene, Slot, Snapshot,
    TEXTURE_UNITS, Winding,
};

#[derive(Clone, Copy)]
struct MeshHit {
    mesh: Handle<Mesh>,
    submesh: usize,
    on: TriangleHit,
}

/// A node whose box the ray enters, with the ray in the parent's space.
struct Candidate {
    slot: Slot,
    entry: f32,
    ray: Ray,
}

struct Cast<'a> {
    snapshot: Snapshot<'a>,
    scope: u32,
    /// The distance of `nearest`, or the ray's own limit.
    limit: f32,
    nearest: Option<MeshHit>,
    /// Siblings lie nearest on top, so that the first hit rules out most of the rest.
    candidates: Vec<Candidate>,
}

/// The nearest hit on the meshes of the subtree of `top`, which must be in the scene.
pub(super) fn cast(
    scene: &Scene,
    top: Slot,
    scope: u32,
    ray: Ray,
) -> Result<Option<RayIntersection>> {
    let snapshot = scene.snapshot();
    if !scene.arena.at(top).is_some_and(Node::is_picking_enabled) {
        return Ok(None);
    }
    let mut cast = Cast {
        snapshot,
        scope,
        limit: ray.max_distance,
        nearest: None,
        candidates: Vec::with_capacity(32),
    };
    cast.enter(top, ray)?;
    while let Some(Candidate { slot, entry, ray }) = cast.candidates.pop() {
        if entry <= cast.limit {
            let inverse = invert_affine(&snapshot.placement(slot).to_parent);
            cast.enter(
                slot,
                ray.through(&inverse.ok_or_else(|| singular(snapshot, slot))?),
            )?;
        }
    }
    cast.nearest
        .map(|hit| describe(scene, top, ray, hit))
        .transpose()
}

#[cold]
fn singular(snapshot: Snapshot, slot: Slot) -> crate::scene::Error {
    let error = fault!(
        Arithmetic,
        "its transform has no inverse, so a ray cannot enter it"
    );
    snapshot
        .handle::<Node>(slot)
        .into_iter()
        .fold(error, |error, node| error.within(node))
}

impl Cast<'_> {
    /// Tests a node itself and queues its children, given the ray in its own space.
    #[inline]
    fn enter(&mut self, slot: Slot, ray: Ray) -> Result<()> {
        let placement = self.snapshot.placement(slot);
        if placement.class.is::<Mesh>() && placement.scope & self.scope != 0 {
            self.test_mesh(slot, ray)?;
        }
        if matches!(placement.class, Class::Mesh | Class::MorphingMesh) {
            return Ok(());
        }
        let (probe, first) = (BoxProbe::new(&ray), self.candidates.len());
        for slot in self.snapshot.children(slot) {
            let child = self.snapshot.placement(slot);
            let is_out_of_scope = child.class == Class::Mesh && child.scope & self.scope == 0;
            if !child.is_picking_enabled
                || is_out_of_scope
                || child.class == Class::Sprite3D
                || child.extent.is_nothing()
            {
                continue;
            }
            let entry = if child.extent.is_unbounded {
                Some(0.0)
            } else {
                probe.enter(&child.extent.bounds, self.limit)
            };
            self.candidates
                .extend(entry.map(|entry| Candidate { slot, entry, ray }));
        }
        self.candidates[first..].sort_unstable_by(|a, b| b.entry.total_cmp(&a.entry));
        Ok(())
    }

    fn test_mesh(&mut self, slot: Slot, mut ray: Ray) -> Result<()> {
        let scene = self.snapshot.scene;
        let is_there = !self.snapshot.own_extent(slot).is_nothing();
        let Some(mesh) = self.snapshot.handle::<Mesh>(slot).filter(|_| is_there) else {
            return Ok(());
        };
        let (deformed, submeshes) = (scene.deformed(mesh)?, scene[mesh].submeshes());
        let (vertices, placing) = (deformed.vertices, deformed.vertices.placing);
        let posed = self.snapshot.posed_surface(mesh);
        let posed = posed.map(|posed| {
            posed.get_or_init(|| PosedSurface::new(deformed.positions(), submeshes.len()))
        });
        if posed.is_none() {
            ensure!(
                placing.scale != 0.0,
                Arithmetic,
                "{mesh}: its positions have scale 0, so a ray cannot enter it"
            );
            (ray.origin, ray.direction) = (
                (ray.origin - placing.bias) / placing.scale,
                ray.direction / placing.scale,
            );
        }
        // Facing goes by the raw positions, which a negative scale turns inside out.
        let is_inside_out = posed.is_some() && placing.scale < 0.0;

        for (submesh, part) in submeshes.iter().enumerate() {
            let Some(appearance) = part.appearance else {
                continue;
            };
            let indices = vertices
                .primitives(part.index_buffer)
                .map_err(|error| error.within(mesh))?;
            let sides = pickable_sides(scene, appearance, is_inside_out)?;
            ray.max_distance = self.limit;
            let hit = match posed {
                Some(posed) => posed.cast(submesh, indices, &ray, sides),
                None => vertices
                    .positions
                    .surfaces
                    .cast(vertices.positions, indices, &ray, sides),
            };
            let Some(mut on) = hit else { continue };
            if self.nearest.is_none_or(|best| {
                on.crossing.distance < self.limit || scene.precedes(slot, best.mesh.slot())
            }) {
                if posed.is_none() {
                    on.crossing.facing *= placing.scale.signum();
                }
                (self.limit, self.nearest) =
                    (on.crossing.distance, Some(MeshHit { mesh, submesh, on }));
            }
        }
        Ok(())
    }
}

fn pickable_sides(
    scene: &Scene,
    appearance: Handle<Appearance>,
    is_inside_out: bool,
) -> Result<Sides> {
    let mode = scene
        .try_get(appearance)?
        .polygon_mode()
        .map(|mode| scene.try_get(mode))
        .transpose()?;
    let (culling, winding) = mode
        .map(|mode| (mode.culling(), mode.winding()))
        .unwrap_or_default();
    let (front, back) = (culling != Culling::Front, culling != Culling::Back);
    Ok(if (winding == Winding::Clockwise) == is_inside_out {
        Sides {
            counter_clockwise: front,
            clockwise: back,
        }
    } else {
        Sides {
            counter_clockwise: back,
            clockwise: front,
        }
    })
}

fn describe(
    scene: &Scene,
    top: Slot,
    ray: Ray,
    MeshHit { mesh, submesh, on }: MeshHit,
) -> Result<RayIntersection> {
    let deformed = scene.deformed(mesh)?;
    let interpolate = |value: &dyn Fn(usize) -> Option<Vec4>| {
        let corners = on
            .triangle
            .vertices
            .into_iter()
            .zip(on.crossing.weights.to_array());
        corners
            .map(|(vertex, weight)| Some(value(vertex as usize)? * weight))
            .sum::<Option<Vec4>>()
    };
    let appearance = scene[mesh]
        .appearance(submesh)
        .and_then(|appearance| scene.get(appearance));
    let tex_coords = std::array::from_fn::<_, TEXTURE_UNITS, _>(|unit| {
        let scaled = deformed.vertices.buffer.tex_coords(unit)?;
        let point =
            interpolate(&|vertex| deformed.point(Attribute::TexCoords(unit), scaled, vertex))?;
        let texture = appearance.and_then(|appearance| scene.get(appearance.texture(unit)?));
        let point = texture.map_or(point, |texture| texture.composite_transform() * point);
        Some(Vec2::new(point.x, point.y) / point.w)
    });
    let to_top = scene.path_product(mesh.slot(), top);
    Ok(RayIntersection {
        node: mesh.into(),
        ray,
        distance: on.crossing.distance,
        submesh,
        triangle: on.triangle.number as usize,
        normal: interpolate(&|vertex| Some(deformed.normal(vertex)?.extend(0.0)))
            .and_then(|normal| normal.truncate().try_normalize())
            .unwrap_or(Vec3::Z),
        face_normal: unit_normal(normal_matrix(&to_top) * on.crossing.facing),
        tex_coords: tex_coords.map(Option::unwrap_or_default),
    })
}
