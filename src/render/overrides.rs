//! ES state laid over a scene's own.

use glam::{Mat4, Vec4};

use crate::gles::{ColorMask, MAX_CLIP_PLANES, State, StencilTest, Winding};

/// State that is laid over every mesh and sprite drawn while it is
/// [set](super::BoundTarget::set_overrides). Backgrounds ignore it. The default changes nothing.
///
/// A planar mirror, for one, marks its pixels in the stencil buffer and then draws the scene again,
/// reflected, with a stencil test, a clip plane and [`mirrored`](Self::mirrored).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overrides {
    /// The stencil test, in place of an appearance's own. It needs a
    /// [stencil buffer](super::BindOptions::stencil_buffer).
    pub stencil_test: Option<StencilTest>,
    /// Planes in **world** space. A point is kept where its dot product with each is at least 0.
    pub clip_planes: [Option<Vec4>; MAX_CLIP_PLANES],
    /// Swaps front and back faces, which undoes the swap that a reflection makes.
    pub mirrored: bool,
    /// When off, no colour or alpha is written, whatever the appearance says.
    pub color_write: bool,
    /// When off, no depth is written, whatever the appearance says.
    pub depth_write: bool,
}

impl Overrides {
    /// Overrides that change nothing.
    pub const fn new() -> Self {
        let clip_planes = [None; MAX_CLIP_PLANES];
        Self {
            stencil_test: None,
            clip_planes,
            mirrored: false,
            color_write: true,
            depth_write: true,
        }
    }

    /// Sets [`stencil_test`](Self::stencil_test).
    #[must_use]
    pub const fn with_stencil_test(self, test: StencilTest) -> Self {
        Self {
            stencil_test: Some(test),
            ..self
        }
    }

    /// Sets the first of the [`clip_planes`](Self::clip_planes).
    #[must_use]
    pub const fn with_clip_plane(mut self, plane: Vec4) -> Self {
        self.clip_planes[0] = Some(plane);
        self
    }

    /// Sets [`mirrored`](Self::mirrored).
    #[must_use]
    pub const fn with_mirrored(self, mirrored: bool) -> Self {
        Self { mirrored, ..self }
    }

    /// Sets [`color_write`](Self::color_write).
    #[must_use]
    pub const fn with_color_write(self, color_write: bool) -> Self {
        Self {
            color_write,
            ..self
        }
    }

    /// Sets [`depth_write`](Self::depth_write).
    #[must_use]
    pub const fn with_depth_write(self, depth_write: bool) -> Self {
        Self {
            depth_write,
            ..self
        }
    }

    pub(super) fn apply(&self, state: &mut State, camera_to_world: &Mat4) {
        if self.stencil_test.is_some() {
            (state.stencil_test, state.back_stencil_test) = (self.stencil_test, None);
        }
        state.clip_planes = self
            .clip_planes
            .map(|plane| plane.map(|plane| camera_to_world.transpose() * plane));
        if self.mirrored {
            state.front_face = match state.front_face {
                Winding::Clockwise => Winding::CounterClockwise,
                Winding::CounterClockwise => Winding::Clockwise,
            };
        }
        if !self.color_write {
            state.color_mask = ColorMask::NONE;
        }
        if let Some(test) = &mut state.depth_test {
            test.write &= self.depth_write;
        }
    }
}

impl Default for Overrides {
    fn default() -> Self {
        Self::new()
    }
}
