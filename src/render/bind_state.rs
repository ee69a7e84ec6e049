//! What lasts for one bind.

use super::draw::Window;
use super::settings::PlacedCamera;
use super::{BindOptions, Overrides};
use crate::ImageFormat;
use crate::gles::Rect;
use crate::scene::Generation;

#[derive(Debug)]
pub(super) struct BindState {
    pub options: BindOptions,
    pub window: Window,
    pub overrides: Overrides,
    /// The format of the target, if that is an image.
    pub image_format: Option<ImageFormat>,
}

impl BindState {
    pub fn new(whole: Rect, options: BindOptions) -> Self {
        Self {
            options,
            window: Window {
                viewport: whole,
                clip: whole,
                dither: options.dither,
            },
            overrides: Overrides::new(),
            image_format: None,
        }
    }
}

/// While these and the lights stay the same, so does all that a call prepares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ViewInputs {
    pub pass: u64,
    pub edition: Generation,
    pub camera: PlacedCamera,
    pub window: Window,
    pub depth_range: [f32; 2],
    pub local_camera_lighting: bool,
    pub overrides: Overrides,
}
