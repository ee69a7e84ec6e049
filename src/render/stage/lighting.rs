//! Lights for a file that has too few.

use glam::Vec3;

use super::StageWarning;
use super::probe::Probe;
use crate::{Alignment, AlignmentTarget, Color, Group, Handle, Light, Mesh, Result, Scene, World};

/// Below this brightness a model reads as black.
const DARK: f32 = 0.12;

pub(super) fn supply(
    scene: &mut Scene,
    world: Handle<World>,
    probe: &mut Probe,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    let meshes = scene.subtree(world).filter_map(Handle::downcast::<Mesh>);
    let mut appearances = meshes
        .flat_map(|mesh| scene[mesh].submeshes())
        .filter_map(|submesh| scene.get(submesh.appearance?));
    if !appearances.any(|appearance| appearance.material().is_some()) {
        return Ok(());
    }
    drop(appearances);
    if !scene
        .subtree(world)
        .any(|node| node.downcast::<Light>().is_some())
    {
        warnings.push(StageWarning::NoLight);
        return add_rig(scene, world).map(drop);
    }
    let before = probe.look(scene, world);
    if before.coverage > 0.0 && before.brightness < DARK {
        let rig = add_rig(scene, world)?;
        // A model that is black in any light is left as its maker lit it.
        if probe.look(scene, world).brightness > 2.0 * before.brightness {
            warnings.push(StageWarning::TooDark);
        } else {
            scene.remove(rig)?;
        }
    }
    Ok(())
}

/// Adds a key, a fill and an ambient light that turn with whichever camera the world is aligned to.
fn add_rig(scene: &mut Scene, world: Handle<World>) -> Result<Handle<Group>> {
    let rig = scene.spawn(world, Group::new())?;
    let from = |source: Vec3, color| {
        Light::directional()
            .with_color(color)
            .looking_at(-source, Vec3::Y)
    };
    for light in [
        from(Vec3::new(-0.45, 0.6, 0.75), Color::rgb(230, 225, 215)),
        from(Vec3::new(0.8, -0.1, 0.5), Color::rgb(85, 92, 105)),
        Light::ambient().with_intensity(0.45),
    ] {
        scene.spawn(rig, light)?;
    }
    let along = |axis| Alignment::new(axis, None);
    scene.set_alignment(
        rig,
        along(AlignmentTarget::ZAxis),
        along(AlignmentTarget::YAxis),
    )?;
    if let Some(camera) = scene[world].active_camera() {
        scene.align_to(rig, camera)?;
    }
    Ok(rig)
}
