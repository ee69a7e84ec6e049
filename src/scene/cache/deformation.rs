//! The bounds of meshes, and the bone palettes of skinned ones.
//!
//! None of this looks at a vertex while a mesh only animates. A morphed vertex is a weighted sum
//! of its targets, so it lies in the same sum of their boxes. A skinned vertex is a weighted mean
//! of where each bone puts it, so it lies in the box around each bone's own vertices as moved by
//! that bone.

use std::collections::HashMap;
use std::sync::OnceLock;

use glam::{Affine3, Vec3};

use super::{Extent, Placement};
use crate::scene::pick::PosedSurface;
use crate::scene::{
    Attribute, Bounds, Generation, Group, Handle, Mesh, Result, ScaledArray, Scene, SkinnedMesh,
    Slot, VertexArray, Vertices,
};

/// Past this many pairs of a morph target and a further submesh, each target gets one box for all.
const MOST_MORPH_BOXES: usize = 256;

/// What is kept for a mesh that morphs or is skinned.
#[derive(Default)]
pub(super) struct Deformation {
    pub rig: Rig,
    pub surface: OnceLock<PosedSurface>,
}

impl Deformation {
    pub fn palette(&self) -> Option<&[Affine3]> {
        self.rig.is_whole.then_some(&self.rig.palette)
    }
}

/// The extent of a rigid or morphing mesh.
pub(super) fn unskinned_extent(scene: &Scene, mesh: Handle<Mesh>) -> Extent {
    let vertices = match drawn_vertices(scene, mesh) {
        Ok(Some(vertices)) => vertices,
        Ok(None) => return Extent::NOTHING,
        Err(_) => return Extent::UNBOUNDED,
    };
    if vertices.is_homogeneous() {
        return homogeneous_extent(&vertices);
    }
    let targets = vertices.morph_targets(Attribute::Positions);
    let base_weight = 1.0 - targets.clone().map(|(_, weight)| weight).sum::<f32>();
    let morphed = |bounds_of: &dyn Fn(&VertexArray) -> Bounds| {
        let base = bounds_of(vertices.positions).scaled(base_weight, Vec3::ZERO);
        targets.clone().fold(base, |sum, (target, weight)| {
            sum.swept(bounds_of(target).scaled(weight, Vec3::ZERO))
        })
    };
    let submeshes = scene[mesh].submeshes();
    let whole = |array: &VertexArray| array.surfaces.whole_bounds(array);
    let raw = if vertices.subset().is_some() {
        morphed(&whole).union(whole(vertices.positions))
    } else if targets.clone().count() * (submeshes.len() - 1) > MOST_MORPH_BOXES {
        morphed(&whole)
    } else {
        submeshes
            .iter()
            .filter(|submesh| submesh.appearance.is_some())
            .filter_map(|submesh| scene.get(submesh.index_buffer))
            .map(|triangles| morphed(&|array| array.surfaces.bounds(array, triangles)))
            .fold(Bounds::EMPTY, Bounds::union)
    };
    Extent::of_box(raw.scaled(vertices.placing.scale, vertices.placing.bias))
}

/// A fourth component can put a vertex anywhere, so such a mesh is always looked at.
fn homogeneous_extent(vertices: &Vertices) -> Extent {
    Extent {
        bounds: vertices.positions.surfaces.whole_bounds(vertices.positions),
        ..Extent::UNBOUNDED
    }
}

/// The vertices of `mesh`, checked against all of it that has an appearance; `None` if none has.
fn drawn_vertices(scene: &Scene, mesh: Handle<Mesh>) -> Result<Option<Vertices<'_>>> {
    let mut drawn = scene[mesh]
        .submeshes()
        .iter()
        .filter(|submesh| submesh.appearance.is_some())
        .peekable();
    if drawn.peek().is_none() {
        return Ok(None);
    }
    let vertices = scene.mesh_vertices(mesh)?;
    drawn.try_for_each(|submesh| vertices.primitives(submesh.index_buffer).map(drop))?;
    Ok(Some(vertices))
}

/// A node on the way from a skinned mesh to one of its bones.
struct Joint {
    slot: Slot,
    /// An index into the poses, of which the first is the mesh's and the rest are the joints'.
    parent: usize,
}

/// A skeleton cut down to the bones and their ancestors, and its present pose.
#[derive(Default)]
pub(super) struct Rig {
    /// What the joints were traced from.
    traced: Option<(Handle<Group>, Generation)>,
    /// Whether every bone was found below the mesh.
    is_whole: bool,
    /// Parents come first.
    joints: Vec<Joint>,
    poses: Vec<Affine3>,
    /// For each bone, the index of its pose and its rest transform.
    bones: Vec<(usize, Affine3)>,
    palette: Vec<Affine3>,
    /// What the boxes were measured from: the weights, the positions and their scale and bias.
    measured: Option<(Generation, Generation, ScaledArray)>,
    /// For each entry of the palette, a box around the vertices it moves, at rest.
    boxes: Vec<Bounds>,
    /// What `offsets` were measured from: the positions, the subset and each target's positions.
    morph_sources: Vec<Generation>,
    /// For each morph target, a box around how far it moves vertices at weight 1.
    offsets: Vec<Bounds>,
    /// The same for all targets at their present weights.
    margin: Option<Bounds>,
    /// The extent, if it does not depend on the pose.
    fixed_extent: Option<Extent>,
}

impl Rig {
    /// Catches up with changes to the mesh, its geometry, or the tree below it.
    pub fn bind(&mut self, scene: &Scene, handle: Handle<SkinnedMesh>, is_relinked: bool) {
        let mesh = &scene[handle];
        let traced = Some((mesh.skeleton(), mesh.rigging()));
        if std::mem::replace(&mut self.traced, traced) != traced || is_relinked {
            self.is_whole = self.trace(scene, handle).is_some();
        }
        self.fixed_extent = match drawn_vertices(scene, handle.into()) {
            Ok(None) => Some(Extent::NOTHING),
            Ok(Some(vertices)) if vertices.is_homogeneous() => Some(homogeneous_extent(&vertices)),
            Ok(Some(vertices)) if self.is_whole => {
                self.measure(mesh, &vertices);
                self.margin = self.morph_margin(scene, &vertices);
                None
            }
            _ => Some(Extent::UNBOUNDED),
        };
    }

    fn trace(&mut self, scene: &Scene, mesh: Handle<SkinnedMesh>) -> Option<()> {
        self.joints.clear();
        self.bones.clear();
        let mut pose_indices = HashMap::from([(mesh.slot(), 0)]);
        let mut path = Vec::new();
        for bone in scene[mesh].bones() {
            let mut slot = scene.slot_of(bone.node()).ok()?;
            while !pose_indices.contains_key(&slot) {
                path.push(slot);
                slot = scene.arena.links(slot).parent?;
            }
            let mut parent = pose_indices[&slot];
            for slot in path.drain(..).rev() {
                self.joints.push(Joint { slot, parent });
                parent = self.joints.len();
                pose_indices.insert(slot, parent);
            }
            self.bones.push((parent, bone.rest));
        }
        Some(())
    }

    fn measure(&mut self, mesh: &SkinnedMesh, vertices: &Vertices) {
        let (Some(weights), placing) = (vertices.skin_weights(), vertices.placing) else {
            return;
        };
        let measured = Some((
            weights.content().generation(),
            vertices.positions.content().generation(),
            placing,
        ));
        if std::mem::replace(&mut self.measured, measured) == measured
            && self.boxes.len() == mesh.bones().len() + 1
        {
            return;
        }
        self.boxes.clear();
        self.boxes.resize(mesh.bones().len() + 1, Bounds::EMPTY);
        for (vertex, influences) in weights.per_vertex(vertices.count()).enumerate() {
            let raw = vertices.positions.raw(vertex);
            influences.iter().for_each(|(entry, _)| {
                self.boxes[entry] = self.boxes[entry].union(Bounds::around([raw]))
            });
        }
        self.boxes
            .iter_mut()
            .for_each(|raw| *raw = raw.scaled(placing.scale, placing.bias));
    }

    fn morph_margin(&mut self, scene: &Scene, vertices: &Vertices) -> Option<Bounds> {
        let (morphing, base, subset) = (vertices.morphing?, vertices.positions, vertices.subset());
        let targets = morphing
            .targets()
            .iter()
            .filter_map(|&target| scene.get(scene.get(target)?.positions()?.array));
        let arrays = targets
            .clone()
            .chain([base])
            .map(|array| array.content().generation());
        let sources = arrays.chain(subset.map(|subset| subset.generation));
        if !sources.clone().eq(self.morph_sources.iter().copied()) {
            self.morph_sources = sources.collect();
            let offsets = |target: &VertexArray| {
                Bounds::around((0..target.vertex_count()).map(|place| {
                    let vertex = subset.map_or(place, |subset| subset.vertices[place] as usize);
                    target.raw(place) - base.raw(vertex)
                }))
            };
            self.offsets = targets
                .map(|target| offsets(target).including(Vec3::ZERO))
                .collect();
        }
        let weighted = self.offsets.iter().zip(morphing.weights());
        weighted
            .map(|(offsets, weight)| offsets.scaled(weight * vertices.placing.scale, Vec3::ZERO))
            .reduce(Bounds::swept)
    }

    /// Works out the palette from the joints' placements, and returns the mesh's extent.
    pub fn pose(&mut self, placements: &[Placement]) -> Extent {
        self.poses.clear();
        self.poses.push(Affine3::IDENTITY);
        for joint in &self.joints {
            self.poses
                .push(self.poses[joint.parent] * placements[joint.slot as usize].to_parent);
        }
        self.palette.clear();
        self.palette.push(Affine3::IDENTITY);
        self.palette.extend(
            self.bones
                .iter()
                .map(|&(pose, rest)| self.poses[pose] * rest),
        );
        self.fixed_extent.unwrap_or_else(|| {
            let moved = self
                .boxes
                .iter()
                .zip(&self.palette)
                .filter_map(|(&rest, transform)| {
                    self.margin
                        .map_or(rest, |margin| rest.swept(margin))
                        .through(transform)
                });
            Extent::of_box(moved.fold(Bounds::EMPTY, Bounds::union))
        })
    }
}
