//! Decoding images, and the images that repairs call for.

mod jpeg;
mod png;
#[cfg(feature = "webp")]
pub(crate) mod webp;

use std::fmt::Display;

use super::limits::Budget;
use super::{LoadError, LoadErrorKind};
use crate::scene::{self, Image2D};

/// An image, and the faults that decoding it went past, each with what was done about it.
pub(crate) struct Decoded {
    pub image: Image2D,
    pub repairs: Vec<(LoadError, &'static str)>,
}

pub(crate) fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(png::SIGNATURE) || bytes.starts_with(jpeg::SIGNATURE)
}

/// Decodes a PNG or JPEG image, charging its pixels before they are allocated.
pub(crate) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Decoded, LoadError> {
    if bytes.starts_with(jpeg::SIGNATURE) {
        jpeg::decode(bytes, budget)
    } else {
        png::decode(bytes, budget)
    }
}

fn undecodable(format: &str, cause: impl Display) -> LoadError {
    let message = format!("the {format} image cannot be decoded: {cause}");
    LoadError::new(LoadErrorKind::Image, message.trim_end())
}

fn flawed(format: &str, cause: impl Display) -> LoadError {
    let message = format!("the {format} image is damaged: {cause}");
    LoadError::new(LoadErrorKind::Image, message.trim_end())
}

pub(crate) fn placeholder() -> scene::Result<Image2D> {
    Image2D::placeholder()
}
