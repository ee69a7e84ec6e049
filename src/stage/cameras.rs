//! The file's cameras, and the free one.

use glam::{Mat4, Vec3};

use super::probe::Probe;
use super::{CameraChoice, Orbit, Stage, StageWarning};
use crate::scene::error::in_bounds;
use crate::{Bounds, Camera, Handle, Projection, Result, Scene, TransformExt, World};

/// A stored camera that fills less of the picture than this is not pointing at the model.
const LEAST_COVERAGE: f32 = 0.02;

/// The cameras of the world that can be looked through, with the active one first.
pub(super) fn usable(
    scene: &Scene,
    world: Handle<World>,
    warnings: &mut Vec<StageWarning>,
) -> Vec<Handle<Camera>> {
    let active = scene[world].active_camera();
    warnings.extend(
        active
            .filter(|&camera| !scene.is_within(camera, world))
            .map(StageWarning::CameraOutsideWorld),
    );
    let mut cameras = Vec::new();
    for (node, to_world) in scene.world_transforms(world) {
        let Some(camera) = node.downcast::<Camera>() else {
            continue;
        };
        let projection = scene[camera].projection().matrix();
        if projection
            .and_then(|matrix| matrix.invert())
            .and(to_world.invert())
            .is_ok()
        {
            cameras.push(camera);
        } else {
            warnings.push(StageWarning::DegenerateCamera(camera));
        }
    }
    cameras.sort_by_key(|&camera| Some(camera) != active);
    cameras
}

impl Stage {
    /// The camera in use.
    pub fn camera(&self) -> Handle<Camera> {
        self.camera
    }

    /// The file's usable cameras: its active one first, then the others in tree order.
    pub fn cameras(&self) -> &[Handle<Camera>] {
        &self.stored_cameras
    }

    /// The stage's own camera, which follows the [orbit](Self::orbit).
    pub fn free_camera(&self) -> Handle<Camera> {
        self.free_camera
    }

    /// Looks through another camera. Call [`animate`](Self::animate) next, to align to it.
    ///
    /// # Errors
    /// If there is no such camera.
    pub fn select_camera(&mut self, scene: &mut Scene, choice: CameraChoice) -> Result<()> {
        let camera = match choice {
            CameraChoice::Auto => self.best_camera,
            CameraChoice::Stored(index) => {
                self.stored_cameras[in_bounds("camera", index, self.stored_cameras.len())?]
            }
            CameraChoice::Free => self.free_camera,
        };
        self.activate(scene, camera)
    }

    /// The picture's width divided by its height.
    pub fn aspect_ratio(&self) -> f32 {
        self.aspect_ratio
    }

    /// Fits every camera to a picture of another shape. Each keeps the height of its view.
    ///
    /// # Errors
    /// If the ratio is not above 0.
    pub fn set_aspect_ratio(&mut self, scene: &mut Scene, aspect_ratio: f32) -> Result<()> {
        for &camera in std::iter::once(&self.free_camera).chain(&self.stored_cameras) {
            let camera = scene.try_get_mut(camera)?;
            match camera.projection() {
                Projection::Generic(matrix) => {
                    let [across, up] = [0, 1].map(|row| matrix.row(row).truncate().length());
                    camera.set_generic(
                        Mat4::from_scale(Vec3::new(up / across / aspect_ratio, 1.0, 1.0)) * matrix,
                    );
                }
                _ => camera.set_aspect(aspect_ratio)?,
            }
        }
        self.aspect_ratio = aspect_ratio;
        Ok(())
    }

    /// Where the free camera is.
    pub fn orbit(&self) -> Orbit {
        self.orbit
    }

    /// Moves the free camera and looks through it. Call [`animate`](Self::animate) next, to align
    /// to it.
    ///
    /// # Errors
    /// If the orbit's field of view or distance is impossible.
    pub fn set_orbit(&mut self, scene: &mut Scene, orbit: Orbit) -> Result<()> {
        let camera = orbit.camera(self.aspect_ratio, self.bounds().union(self.surroundings))?;
        *scene.try_get_mut(self.free_camera)? = camera;
        self.orbit = orbit;
        self.activate(scene, self.free_camera)
    }

    /// The orbit with its angles kept, and the whole model in the picture.
    pub fn framing_orbit(&self) -> Orbit {
        self.orbit.fitted(&self.boxes, self.aspect_ratio)
    }

    /// The same, but with the model in the picture however far it is [turned](Orbit::turned).
    pub fn turntable_orbit(&self) -> Orbit {
        self.orbit.fitted_all_round(&self.boxes, self.aspect_ratio)
    }

    /// The box round the model, without its sky and strays, as it was when it was staged.
    pub fn bounds(&self) -> Bounds {
        self.boxes
            .iter()
            .copied()
            .fold(Bounds::EMPTY, Bounds::union)
    }

    pub(super) fn activate(&mut self, scene: &mut Scene, camera: Handle<Camera>) -> Result<()> {
        scene.try_get_mut(self.world)?.set_active_camera(camera);
        self.camera = camera;
        Ok(())
    }

    pub(super) fn choose_best_camera(
        &mut self,
        scene: &mut Scene,
        probe: &mut Probe<'_>,
        choice: CameraChoice,
    ) -> Result<()> {
        let warning = if let Some(&stored) = self.stored_cameras.first() {
            self.activate(scene, stored)?;
            let through_stored = probe.look(scene, self.world).coverage;
            self.activate(scene, self.free_camera)?;
            if through_stored >= LEAST_COVERAGE
                || probe.look(scene, self.world).coverage <= 2.0 * through_stored
            {
                return Ok(());
            }
            StageWarning::CameraMissesModel
        } else {
            StageWarning::NoCamera
        };
        self.best_camera = self.free_camera;
        let is_explained = self
            .warnings
            .iter()
            .any(|warning| matches!(warning, StageWarning::ImagesOnly(_)));
        if choice == CameraChoice::Auto && !is_explained {
            self.warnings.push(warning);
        }
        Ok(())
    }
}
