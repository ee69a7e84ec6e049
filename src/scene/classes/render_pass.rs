use super::{Background, Camera, Crop, CubeFace, Image2D, ImageCube, Node, Object3D};
use crate::scene::error::in_range;
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Handle, Result};

/// All that it takes to draw a branch into an image: for a mirror, a screen in the scene or a
/// reflection. [`Graphics3D::render_pass`](crate::Graphics3D::render_pass) draws it.
#[derive(Clone, Debug)]
pub struct RenderPass {
    object: Object3D,
    scene: Option<Handle<Node>>,
    camera: Option<Handle<Camera>>,
    background: Option<Handle<Background>>,
    target: Option<Handle<RenderTarget>>,
    viewport: Option<Crop>,
    depth_range: (f32, f32),
    has_depth_buffer: bool,
    has_stencil_buffer: bool,
    is_antialiased: bool,
}

extends!(RenderPass, object: Object3D);

impl RenderPass {
    /// A pass with a depth buffer, and nothing to draw yet.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// The node that is drawn with all below it, by the lights among those.
        scene -> Option<Handle<Node>>, set_scene, with_scene; "getScene", "setScene"
    }

    property! {
        /// The camera, which must be in the same tree as the scene's node.
        camera -> Option<Handle<Camera>>, set_camera, with_camera; "getCamera", "setCamera"
    }

    property! {
        /// What the viewport is cleared to; with `None`, transparent black.
        background -> Option<Handle<Background>>, set_background, with_background;
        "getBackground", "setBackground"
    }

    property! {
        /// The image that is drawn into.
        target -> Option<Handle<RenderTarget>>, set_target, with_target; "getTarget", "setTarget"
    }

    property! {
        /// The rectangle of the target that is drawn on; with `None`, all of it.
        viewport -> Option<Crop>, set_viewport, with_viewport; "getViewport", "setViewport"
    }

    property! {
        /// Whether the target gets a depth buffer; on by default.
        has_depth_buffer -> bool, set_depth_buffer, with_depth_buffer; "getTargetFlags", "DEPTH"
    }

    property! {
        /// Whether it gets a stencil buffer; off by default.
        has_stencil_buffer -> bool, set_stencil_buffer, with_stencil_buffer; "getTargetFlags", "STENCIL"
    }

    property! {
        /// Whether edges are smoothed; off by default.
        is_antialiased -> bool, set_antialiased, with_antialiased; "getTargetFlags", "ANTIALIAS"
    }

    /// The depths that the near and the far plane map to; 0 and 1 by default.
    pub fn depth_range(&self) -> (f32, f32) {
        self.depth_range
    }

    /// Sets the depths that the near and the far plane map to, each from 0 to 1.
    #[doc(alias = "setDepthRange")]
    pub fn set_depth_range(&mut self, near: f32, far: f32) -> Result<()> {
        self.depth_range = (
            in_range("the near depth", near, 0.0..=1.0)?,
            in_range("the far depth", far, 0.0..=1.0)?,
        );
        Ok(())
    }

    builder!(with_depth_range => set_depth_range(near: f32, far: f32)?);
}

impl Default for RenderPass {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            scene: None,
            camera: None,
            background: None,
            target: None,
            viewport: None,
            depth_range: (0.0, 1.0),
            has_depth_buffer: true,
            has_stencil_buffer: false,
            is_antialiased: false,
        }
    }
}

/// What a [`RenderPass`] draws into: a mipmap level of a mutable image, which must have colour.
#[derive(Clone, Debug)]
pub struct RenderTarget {
    object: Object3D,
    image: TargetImage,
    level: usize,
}

extends!(RenderTarget, object: Object3D);

/// The image of a [`RenderTarget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TargetImage {
    /// A flat image.
    Flat(Handle<Image2D>),
    /// One face of a cube, which gets the camera's view as a flat image would.
    Face(Handle<ImageCube>, CubeFace),
    /// A whole cube, which gets the six views from where the camera stands, along the axes of the
    /// pass's scene.
    Cube(Handle<ImageCube>),
}

impl RenderTarget {
    /// Level 0 of a flat image.
    pub fn flat(image: Handle<Image2D>) -> Self {
        Self::of(TargetImage::Flat(image))
    }

    /// Level 0 of [one face](TargetImage::Face) of a cube.
    pub fn face(cube: Handle<ImageCube>, face: CubeFace) -> Self {
        Self::of(TargetImage::Face(cube, face))
    }

    /// Level 0 of [a whole cube](TargetImage::Cube).
    pub fn cube(cube: Handle<ImageCube>) -> Self {
        Self::of(TargetImage::Cube(cube))
    }

    fn of(image: TargetImage) -> Self {
        Self {
            object: Object3D::new(),
            image,
            level: 0,
        }
    }

    /// The image.
    pub fn image(&self) -> TargetImage {
        self.image
    }

    property! {
        /// The mipmap level.
        level -> usize, set_level, with_level; "getMipLevel", "setMipLevel"
    }

    pub(crate) fn image_handle(&self) -> Handle<Object3D> {
        match self.image {
            TargetImage::Flat(image) => image.into(),
            TargetImage::Face(cube, _) | TargetImage::Cube(cube) => cube.into(),
        }
    }
}
