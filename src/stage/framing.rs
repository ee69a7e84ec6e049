//! Measuring the model, and pointing the free camera at it.

use glam::{Affine3, Mat4, UVec3, Vec3};

use super::probe::Probe;
use super::{Orbit, Stage, StageOptions};
use crate::scene::Placement;
use crate::{Bounds, Class, Handle, IndexBuffer, Mesh, Result, Scene, World};

/// A model thinner than this share of its width and length is a sheet.
const FLAT: f32 = 0.01;
/// The moments at which a moving model is measured, after the first.
const MOMENTS: i64 = 12;
/// Up to this many meshes are measured by their vertices. More outline the model well as boxes.
const FEW_MESHES: usize = 32;
/// The parts that such a mesh is cut into along each axis.
const CUTS: u32 = 4;

impl Stage {
    pub(super) fn measure(&mut self, scene: &Scene, options: &StageOptions) -> Result<()> {
        self.boxes = boxes(scene, self.world);
        if let Some(end) = options.end_time {
            // A track that has ended leaves its last value behind, so the future is played on a copy.
            let mut future = scene.clone();
            let (start, length) = (
                i64::from(options.time),
                i64::from(end) - i64::from(options.time),
            );
            for moment in 1..=MOMENTS {
                self.animate(&mut future, (start + length * moment / MOMENTS) as i32)?;
                self.boxes.extend(boxes(&future, self.world));
            }
        }
        Ok(())
    }

    /// Points the free camera at the model, from the front unless that side shows little.
    pub(super) fn frame_model(
        &mut self,
        scene: &mut Scene,
        probe: &mut Probe<'_>,
        is_gallery: bool,
    ) -> Result<()> {
        let mut front = self.orbit;
        if is_gallery {
            return self.set_orbit(
                scene,
                Orbit::new()
                    .with_angles(0.0, 0.0)
                    .fitted(&self.boxes, self.aspect_ratio),
            );
        }
        let size = self.bounds().size();
        if let Some(&camera) = self.stored_cameras.first() {
            front.up = up_axis(&scene.transform_to(camera, self.world)?, front.up);
        } else if size.y < FLAT * size.x.min(size.z) {
            // Ground that has been laid flat for M3G, whatever the exporter's habit.
            front.up = Vec3::Y;
        }
        let mut best = (f32::NEG_INFINITY, front);
        for (turn, pitch, preference) in [
            (0.0, front.pitch, 1.0),
            (0.0, 55.0, 0.45),
            (180.0, front.pitch, 0.4),
            (0.0, -40.0, 0.2),
        ] {
            // No later view can win once the best has more than that view's full marks.
            if best.0 < preference * 0.4 {
                let orbit = front
                    .with_angles(front.yaw + turn, pitch)
                    .fitted(&self.boxes, self.aspect_ratio);
                self.set_orbit(scene, orbit)?;
                let marks = preference * probe.look(scene, self.world).coverage.min(0.4);
                best = if marks > best.0 { (marks, orbit) } else { best };
            }
        }
        self.set_orbit(scene, best.1)
    }
}

/// Boxes that hold the visible meshes, or if there are none, the sprites. Sprites beside meshes are
/// mostly suns and stars, far from what matters.
fn boxes(scene: &Scene, world: Handle<World>) -> Vec<Bounds> {
    let (snapshot, mut meshes, mut sprites) = (scene.snapshot(), Vec::new(), Vec::new());
    let visit = |above: &Affine3, slot, placement: &Placement| {
        let to_world = placement
            .is_rendering_enabled
            .then(|| *above * placement.to_parent)?;
        let own = snapshot.own_extent(slot).bounds;
        let Some(bounds) = own.through(&to_world).filter(|bounds| !bounds.is_empty()) else {
            return Some(to_world);
        };
        if placement.class == Class::Sprite3D {
            let [width, height] =
                [to_world.matrix3.x_axis, to_world.matrix3.y_axis].map(Vec3::length);
            let half = Vec3::new(width, height, 0.0) / 2.0;
            sprites.push(Bounds::new(bounds.min - half, bounds.max + half));
        }
        meshes.extend(
            snapshot
                .handle::<Mesh>(slot)
                .map(|mesh| (mesh, to_world, bounds)),
        );
        Some(to_world)
    };
    snapshot.walk(world.slot(), Affine3::IDENTITY, &mut Vec::new(), visit);
    match meshes.len() {
        0 => sprites,
        1..=FEW_MESHES => meshes
            .iter()
            .flat_map(|(mesh, to_world, whole)| parts(scene, *mesh, to_world, whole))
            .collect(),
        _ => meshes.iter().map(|&(.., whole)| whole).collect(),
    }
}

/// The drawn vertices of a mesh in small boxes, without the empty corners of its `whole` box.
fn parts(scene: &Scene, mesh: Handle<Mesh>, to_world: &Affine3, whole: &Bounds) -> Vec<Bounds> {
    let Ok(positions) = scene.deformed_positions(mesh) else {
        return vec![*whole];
    };
    let drawn = scene[mesh]
        .submeshes()
        .iter()
        .filter(|submesh| submesh.appearance.is_some());
    let mut is_drawn = vec![false; positions.len()];
    for index in drawn
        .filter_map(|submesh| scene.get(submesh.index_buffer))
        .flat_map(IndexBuffer::indices)
    {
        if let Some(is_drawn) = is_drawn.get_mut(index as usize) {
            *is_drawn = true;
        }
    }
    let mut parts = vec![Bounds::EMPTY; CUTS.pow(3) as usize];
    for (position, _) in positions
        .into_iter()
        .zip(is_drawn)
        .filter(|&(_, is_drawn)| is_drawn)
    {
        let point = to_world.transform_point3(position);
        let cell = ((point - whole.min) / whole.size() * CUTS as f32)
            .as_uvec3()
            .min(UVec3::splat(CUTS - 1));
        let part = &mut parts[cell.dot(UVec3::new(1, CUTS, CUTS * CUTS)) as usize];
        *part = part.including(point);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// Y or Z, whichever a camera holds upright. A level camera's X axis is square to up, and its top
/// does not point down.
fn up_axis(camera_to_world: &Mat4, otherwise: Vec3) -> Vec3 {
    let [right, top] = [camera_to_world.x_axis, camera_to_world.y_axis]
        .map(|axis| axis.truncate().normalize_or_zero());
    let fits = |up: &Vec3| right.dot(*up).abs() < 0.1 && top.dot(*up) > 0.1;
    [otherwise, Vec3::Y, Vec3::Z]
        .into_iter()
        .find(fits)
        .unwrap_or(otherwise)
}
