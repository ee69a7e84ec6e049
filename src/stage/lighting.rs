//! Lights for a file that has too few.

use glam::Vec3;

use super::probe::Probe;
use super::shading::{Subject, shade};
use super::up_axis::FLAT;
use super::{Stage, StageWarning, visibility_fixes};
use crate::{
    Alignment, AlignmentTarget, Appearance, Color, Group, Handle, Light, LightMode, Result, Scene,
    World,
};

/// The share of the model that may be black through the file's camera, for which its lights were set.
const ARTISTS_SHADOW: f32 = 0.6;
/// The same, through the free camera.
const FREE_SHADOW: f32 = 0.25;

impl Stage {
    /// Gives materials to the meshes that would be silhouettes. A sheet has no shape to show.
    pub(super) fn light_plain_meshes(&mut self, scene: &mut Scene) -> Result<()> {
        let size = self.bounds().size();
        if size.min_element() > FLAT * size.max_element()
            && shade(scene, self.world, Subject::Plain)? > 0
        {
            self.warnings.push(StageWarning::FlatShading);
        }
        Ok(())
    }

    pub(super) fn supply_lights(&mut self, scene: &mut Scene, probe: &mut Probe<'_>) -> Result<()> {
        let (world, is_free) = (self.world, self.camera == self.free_camera);
        let is_lit = |appearance: Handle<Appearance>| scene[appearance].material().is_some();
        if !visibility_fixes::appearances(scene, world)
            .into_iter()
            .any(is_lit)
        {
            return Ok(());
        }
        let lights = scene.subtree(world).filter_map(Handle::downcast::<Light>);
        let modes = Vec::from_iter(lights.map(|light| scene[light].mode()));
        if modes.is_empty() {
            self.warnings.push(StageWarning::NoLight);
            return add_rig(scene, world).map(drop);
        }
        if is_free && modes.iter().all(|&mode| mode == LightMode::Ambient) {
            self.warnings.push(StageWarning::AmbientLightOnly);
            return add_rig(scene, world).map(drop);
        }
        let shadow = probe.look(scene, world).shadow;
        if shadow > if is_free { FREE_SHADOW } else { ARTISTS_SHADOW } {
            let rig = add_rig(scene, world)?;
            // A model that is black in any light is left as its maker lit it.
            if probe.look(scene, world).shadow < 0.7 * shadow {
                self.warnings.push(StageWarning::TooDark);
            } else {
                scene.remove(rig)?;
            }
        }
        Ok(())
    }
}

/// Adds key, fill, back and ambient lights that turn with whichever camera the world is aligned to.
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
        // This is for normals that point away from the camera, as some exporters' do.
        from(Vec3::new(0.0, -0.3, -1.0), Color::rgb(190, 190, 190)),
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
