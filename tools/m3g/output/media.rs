//! The formats of pictures and animations, and the names that stand for them.

use std::path::Path;

use clap::ValueEnum;

use crate::failure::{Failure, Result};
use crate::input;

/// Endings that promise a format which is not written. Any other may be a temporary file's.
const OTHER_FORMATS: &str = "3gp avi avif bmp dds eps exr flv glb gltf hdr heic heif htm html ico jar jp2 json jxl ktx \
    ktx2 m3g m4v mkv mov mpeg mpg obj ogg ogv pam pbm pcx pdf pgm pnm ppm ps psd qoi svg tga tif tiff txt wmv xpm zip";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Media {
    Png,
    #[value(alias = "jpeg", alias = "jpe", alias = "jfif")]
    Jpg,
    Webp,
    Gif,
    Apng,
    Mp4,
    Webm,
}

/// A format that can hold one picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StillFormat {
    Png,
    Jpeg,
    Webp,
    Gif,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VideoFormat {
    Mp4,
    Webm,
}

impl Media {
    /// What a name says, or else `asked`, or else PNG.
    pub fn of(path: &Path, asked: Option<Self>) -> Result<Self> {
        let extension = input::extension(path);
        match (Self::named(path), asked) {
            (Some(named), Some(asked)) if named != asked => Err(Failure::usage(format_args!(
                "--format does not agree with the name {}",
                path.display()
            ))),
            (Some(named), _) => Ok(named),
            (None, _) if OTHER_FORMATS.split(' ').any(|other| other == extension) => {
                Err(Failure::usage(format_args!(
                    "a picture cannot be written as {}; end its name with .png, .jpg or .webp, \
                 or for an animation with .gif, .apng, .mp4 or .webm",
                    path.display()
                )))
            }
            (None, asked) => Ok(asked.unwrap_or(Self::Png)),
        }
    }

    pub fn named(path: &Path) -> Option<Self> {
        Self::from_str(&input::extension(path), true).ok()
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpg => "jpg",
            Self::Webp => "webp",
            Self::Gif => "gif",
            Self::Apng => "apng",
            Self::Mp4 => "mp4",
            Self::Webm => "webm",
        }
    }

    /// The format of one picture in such a file, unless it is a video.
    pub fn still(self) -> Option<StillFormat> {
        match self {
            Self::Png | Self::Apng => Some(StillFormat::Png),
            Self::Jpg => Some(StillFormat::Jpeg),
            Self::Webp => Some(StillFormat::Webp),
            Self::Gif => Some(StillFormat::Gif),
            Self::Mp4 | Self::Webm => None,
        }
    }

    pub fn keeps_alpha(self) -> bool {
        !matches!(self, Self::Jpg | Self::Mp4)
    }
}
