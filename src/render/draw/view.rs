//! What stays the same throughout one render call.

use glam::Mat4;

use super::frustum::Frustum;
use crate::gles::{Compare, DepthTest, Rect, State};
use crate::render::Overrides;

/// The part of the target that is drawn on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::render) struct Window {
    pub viewport: Rect,
    /// Within the target.
    pub clip: Rect,
    pub dither: bool,
}

impl Window {
    pub fn visible(&self) -> Rect {
        self.viewport.intersection(self.clip)
    }
}

/// A camera that looks through a window.
#[derive(Debug)]
pub(in crate::render) struct View {
    pub window: Window,
    pub depth_range: [f32; 2],
    pub projection: Mat4,
    pub frustum: Frustum,
    pub eye_to_world: Mat4,
    pub world_to_eye: Mat4,
    pub scope: u32,
    pub overrides: Overrides,
    pub has_depth_buffer: bool,
    pub local_camera_lighting: bool,
}

impl View {
    /// The state of an appearance that has no components, but for its culling.
    pub fn base_state(&self) -> State {
        State {
            viewport: Some(self.window.viewport),
            scissor: Some(self.window.visible()),
            depth_range: self.depth_range,
            projection: self.projection,
            depth_test: Some(DepthTest::new(Compare::LessOrEqual)),
            dither: self.window.dither,
            ..State::default()
        }
    }
}
