//! The guard of a bound target, and its state.

mod drawing;
mod passes;

use std::fmt;

use glam::Mat4;

use super::bind_state::BindState;
use super::draw::{Frustum, View};
use super::graphics3d::Renderer;
use super::settings::PlacedCamera;
use super::{BindOptions, FrameStats, Overrides};
use crate::gles::{MAX_SIDE, Pass, Rect, State};

use crate::scene::error::{fault, in_range};
use crate::{Projection, Result, Scene};

/// A target that is being drawn on, from [`Graphics3D::bind`](super::Graphics3D::bind).
///
/// Calls are drawn in the order they are made, into one depth buffer, so whole worlds, single nodes,
/// single submeshes and [raw ES](Self::pass) mix freely. Each call reads the scene as it is then.
/// The pixels are made when the guard is dropped, unless the target is a [held](super::HeldTarget) one.
pub struct BoundTarget<'a> {
    pass: Pass<'a>,
    renderer: &'a mut Renderer,
    pub(super) state: &'a mut BindState,
}

impl<'a> BoundTarget<'a> {
    #[inline]
    pub(super) fn new(
        pass: Pass<'a>,
        renderer: &'a mut Renderer,
        state: &'a mut BindState,
    ) -> Self {
        Self {
            pass,
            renderer,
            state,
        }
    }

    /// Gives the target back, as dropping the guard does, and returns the counts.
    #[doc(alias = "releaseTarget")]
    pub fn release(self) -> FrameStats {
        self.renderer.stats
    }

    /// The width of the target in pixels.
    pub fn width(&self) -> u32 {
        self.pass.width()
    }

    /// The height of the target in pixels.
    pub fn height(&self) -> u32 {
        self.pass.height()
    }

    /// The buffers and hints that it was bound with.
    #[doc(alias = "getHints", alias = "isDepthBufferEnabled")]
    pub fn options(&self) -> BindOptions {
        self.state.options
    }

    /// The counts so far.
    pub fn stats(&self) -> FrameStats {
        self.renderer.stats
    }

    /// The rectangle that the camera's view is stretched over. It starts as the whole target.
    #[doc(alias = "getViewportX", alias = "getViewportY")]
    #[doc(alias = "getViewportWidth", alias = "getViewportHeight")]
    pub fn viewport(&self) -> Rect {
        self.state.window.viewport
    }

    /// Sets the viewport, which may hang over the target's edges. Nothing outside it is cleared or
    /// drawn. The camera's aspect ratio is not changed to suit.
    ///
    /// # Errors
    /// If a side is 0 or above [`MAX_SIDE`].
    #[doc(alias = "setViewport")]
    pub fn set_viewport(&mut self, viewport: Rect) -> Result<()> {
        in_range("the viewport's width", viewport.width, 1..=MAX_SIDE)?;
        in_range("the viewport's height", viewport.height, 1..=MAX_SIDE)?;
        self.state.window.viewport = viewport;
        Ok(())
    }

    /// The viewport's width divided by its height, as
    /// [`Camera::set_aspect`](crate::Camera::set_aspect) wants it.
    pub fn aspect_ratio(&self) -> f32 {
        self.viewport().width as f32 / self.viewport().height as f32
    }

    /// The only pixels of the target that may change. It starts as the whole target.
    pub fn clip_rect(&self) -> Rect {
        self.state.window.clip
    }

    /// Holds clearing and drawing to a rectangle, without changing what is seen within it.
    #[doc(alias = "setClip")]
    pub fn set_clip_rect(&mut self, clip: Rect) {
        self.state.window.clip = clip.intersection(Rect::from_size(self.width(), self.height()));
    }

    super::settings::accessors!();

    /// The ES state that is laid over what is drawn.
    pub fn overrides(&self) -> Overrides {
        self.state.overrides
    }

    /// Lays ES state over the meshes and sprites drawn from now on in this bind.
    pub fn set_overrides(&mut self, overrides: Overrides) {
        self.state.overrides = overrides;
    }

    /// The ES pass underneath, to draw what M3G cannot into the same colour and depth.
    ///
    /// ```
    /// use m3g::glam::{Mat4, Vec4};
    /// use m3g::gles::{Array, Draw, Indices, Primitive, Vertices};
    /// use m3g::{Camera, Color, Frame, Graphics3D, Scene};
    ///
    /// let mut scene = Scene::new();
    /// let camera = scene.add(Camera::perspective(90.0, 1.0, 1.0, 10.0)?);
    /// let corners = Vertices::new(Array::new(3, &[-1.0, -1.0, -2.0, 1.0, -1.0, -2.0, 0.0, 1.0, -2.0])?);
    /// let indices = Indices::sequential(Primitive::Triangles, 0..3);
    ///
    /// let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(64, 64)?);
    /// let mut target = g3d.bind(&mut frame);
    /// target.set_camera(camera, Mat4::IDENTITY)?;
    /// let (state, view) = (target.gles_state(&scene)?, target.view_matrix()?);
    /// let state = target.pass().prepare(&state);
    /// target.pass().draw(state, Draw::new(&corners, &indices).with_modelview(view))?;
    /// target.release();
    /// assert_eq!(frame.pixel(32, 32), Some(Color::WHITE));
    /// # Ok::<(), m3g::Error>(())
    /// ```
    pub fn pass(&mut self) -> &mut Pass<'a> {
        &mut self.pass
    }

    /// An ES state that lines up with what M3G draws: the viewport, the clip rectangle, the depth
    /// range and test, the current camera's projection and the [overrides](Self::overrides).
    ///
    /// # Errors
    /// If there is no camera, or its near and far planes coincide.
    pub fn gles_state(&self, scene: &Scene) -> Result<State> {
        let camera = self.placed_camera()?;
        let view = self.view(scene, camera)?;
        let view = view.ok_or_else(|| {
            fault!(
                Arithmetic,
                "the near and far planes of {} coincide",
                camera.handle
            )
        })?;
        let mut state = view.base_state();
        self.state.overrides.apply(&mut state, &view.eye_to_world);
        Ok(state)
    }

    /// The matrix from world space to the current camera's space.
    ///
    /// # Errors
    /// If there is no camera.
    pub fn view_matrix(&self) -> Result<Mat4> {
        Ok(self.placed_camera()?.world_to_eye)
    }

    fn placed_camera(&self) -> Result<PlacedCamera> {
        let camera = self.renderer.settings.camera;
        camera.ok_or_else(|| {
            fault!(
                InvalidState,
                "there is no current camera: call set_camera or render_world first"
            )
        })
    }

    /// The view through a camera, or `None` if its volume is empty.
    fn view(&self, scene: &Scene, placed: PlacedCamera) -> Result<Option<View>> {
        let (camera, settings) = (scene.try_get(placed.handle)?, &self.renderer.settings);
        let mut projection = camera.projection();
        if placed.is_cube_view
            && let Projection::Perspective { fovy, aspect, .. } = &mut projection
        {
            (*fovy, *aspect) = (90.0, 1.0);
        }
        Ok(projection.matrix().ok().map(|projection| View {
            window: self.state.window,
            depth_range: settings.depth_range,
            projection,
            frustum: Frustum::new(&projection),
            eye_to_world: placed.eye_to_world,
            world_to_eye: placed.world_to_eye,
            scope: camera.scope(),
            overrides: self.state.overrides,
            has_depth_buffer: self.state.options.depth_buffer,
            local_camera_lighting: settings.local_camera_lighting,
        }))
    }
}

impl fmt::Debug for BoundTarget<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BoundTarget")
            .field("pass", &self.pass)
            .field("window", &self.state.window)
            .finish_non_exhaustive()
    }
}
