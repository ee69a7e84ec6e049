//! Drawing a render pass on the bound target.

use glam::{Mat3, Mat4};

use super::BoundTarget;
use crate::gles::Rect;
use crate::render::settings::PlacedCamera;
use crate::scene::error::{ensure, fault};
use crate::{Crop, CubeFace, Handle, Projection, RenderPass, Result, Scene};

impl BoundTarget<'_> {
    /// Draws a pass here, and not into [its own target](crate::Graphics3D::render_pass). The
    /// viewport, the depth range, the camera and the lights are afterwards as they were.
    ///
    /// # Errors
    /// If the pass has no scene or no camera, those are in different trees, or its viewport is
    /// empty; or as [`render_world`](Self::render_world).
    #[doc(alias = "render")]
    pub fn render_pass(&mut self, scene: &Scene, pass: Handle<RenderPass>) -> Result<()> {
        self.render_pass_toward(scene, pass, None)
    }

    /// With `face`, the camera keeps its place but looks toward that face of a cube.
    pub(in crate::render) fn render_pass_toward(
        &mut self,
        scene: &Scene,
        handle: Handle<RenderPass>,
        face: Option<CubeFace>,
    ) -> Result<()> {
        let pass = scene.try_get(handle)?;
        let top = pass
            .scene()
            .ok_or_else(|| fault!(InvalidState, "{handle} has no scene"))?;
        let camera = pass
            .camera()
            .ok_or_else(|| fault!(InvalidState, "{handle} has no camera"))?;
        let background = pass
            .background()
            .map(|background| scene.try_get(background))
            .transpose()?;
        let mut to_top = scene.transform_to(camera, top)?;
        if let Some([out, across, down]) = face.map(CubeFace::axes) {
            ensure!(
                matches!(scene[camera].projection(), Projection::Perspective { .. }),
                InvalidState,
                "{handle} draws a cube, for which {camera} must be a perspective one"
            );
            to_top = Mat4::from_mat3_translation(
                Mat3::from_cols(across, -down, -out),
                to_top.w_axis.truncate(),
            );
        }
        let placed = PlacedCamera {
            is_cube_view: face.is_some(),
            ..PlacedCamera::new(camera, to_top)?
        };

        let before = (
            self.state.window,
            self.state.overrides,
            self.renderer.settings.depth_range,
        );
        if let Some(Crop {
            x,
            y,
            width,
            height,
        }) = pass.viewport()
        {
            self.set_viewport(Rect::new(x, y, width.max(0) as u32, height.max(0) as u32))?;
        }
        self.renderer.settings.depth_range = pass.depth_range().into();
        // The faces of a cube are laid out as seen from outside, so the view from within is mirrored.
        self.state.overrides.mirrored ^= face.is_some();
        let drawn = self.render_lit(scene, top, placed, background);
        (
            self.state.window,
            self.state.overrides,
            self.renderer.settings.depth_range,
        ) = before;
        drawn
    }
}
