//! What outlives a bind.

use glam::Mat4;

use super::Lights;
use crate::scene::error::in_range;
use crate::{Camera, Handle, Result, TransformExt};

#[derive(Debug)]
pub(super) struct Settings {
    pub camera: Option<PlacedCamera>,
    pub lights: Lights,
    pub depth_range: [f32; 2],
    pub back_to_front: bool,
    pub local_camera_lighting: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct PlacedCamera {
    pub handle: Handle<Camera>,
    pub eye_to_world: Mat4,
    pub world_to_eye: Mat4,
    /// Whether it draws the face of a cube, and so sees 90° each way whatever its own field of view.
    pub is_cube_view: bool,
}

impl PlacedCamera {
    pub fn new(handle: Handle<Camera>, eye_to_world: Mat4) -> Result<Self> {
        let world_to_eye = eye_to_world
            .invert()
            .map_err(|error| error.within(format_args!("the transform of {handle}")))?;
        Ok(Self {
            handle,
            eye_to_world,
            world_to_eye,
            is_cube_view: false,
        })
    }
}

impl Settings {
    pub fn camera(&self) -> Option<(Handle<Camera>, Mat4)> {
        self.camera
            .map(|camera| (camera.handle, camera.eye_to_world))
    }

    pub fn set_camera(&mut self, camera: Option<Handle<Camera>>, to_world: Mat4) -> Result<()> {
        self.camera = camera
            .map(|camera| PlacedCamera::new(camera, to_world))
            .transpose()?;
        Ok(())
    }

    pub fn set_depth_range(&mut self, near: f32, far: f32) -> Result<()> {
        self.depth_range = [
            in_range("the near depth", near, 0.0..=1.0)?,
            in_range("the far depth", far, 0.0..=1.0)?,
        ];
        Ok(())
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            camera: None,
            lights: Lights::default(),
            depth_range: [0.0, 1.0],
            back_to_front: false,
            local_camera_lighting: false,
        }
    }
}

/// The methods that a `Graphics3D` and a `BoundTarget` both have.
macro_rules! accessors {
    () => {
        /// The current camera and the matrix that takes it to world space.
        #[doc(alias = "getCamera")]
        pub fn camera(&self) -> Option<($crate::Handle<$crate::Camera>, glam::Mat4)> {
            self.renderer.settings.camera()
        }

        /// Sets the camera of immediate mode, or with `None` removes it. The camera is read when
        /// something is drawn, so changes to it show at once; its own transform is ignored.
        /// Like the lights and the depth range, it outlives a bind.
        ///
        /// # Errors
        /// If `to_world` has no inverse.
        #[doc(alias = "setCamera")]
        pub fn set_camera(
            &mut self,
            camera: impl Into<Option<$crate::Handle<$crate::Camera>>>,
            to_world: glam::Mat4,
        ) -> $crate::Result<()> {
            self.renderer.settings.set_camera(camera.into(), to_world)
        }

        /// The lights of immediate mode.
        pub fn lights(&self) -> &$crate::Lights {
            &self.renderer.settings.lights
        }

        /// The same, to change.
        pub fn lights_mut(&mut self) -> &mut $crate::Lights {
            &mut self.renderer.settings.lights
        }

        /// The depths that the near and the far plane map to. They start as 0 and 1.
        #[doc(alias = "getDepthRangeNear", alias = "getDepthRangeFar")]
        pub fn depth_range(&self) -> (f32, f32) {
            self.renderer.settings.depth_range.into()
        }

        /// Sets the depths that the near and the far plane map to. `near` may be the greater.
        ///
        /// # Errors
        /// If either is not from 0 to 1.
        #[doc(alias = "setDepthRange")]
        pub fn set_depth_range(&mut self, near: f32, far: f32) -> $crate::Result<()> {
            self.renderer.settings.set_depth_range(near, far)
        }
    };
}
pub(super) use accessors;
