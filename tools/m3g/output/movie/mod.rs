//! Writing an animation a frame at a time, so that memory does not grow with its length.

mod apng;
mod changes;
pub(super) mod gif;
mod numbered;
mod palette;
mod timing;
mod video;

use std::io::Write;
use std::path::{Path, PathBuf};

use m3g::{Frame, OutputFile};

use super::{Guard, Media, StillFormat, VideoFormat, names, still};
use crate::console;
use crate::failure::{Failure, Result};
use numbered::Pattern;
pub use timing::{FrameRate, Timing};

/// Where an animation goes, and in what form.
#[derive(Clone, Debug)]
pub enum Movie {
    Gif(PathBuf),
    Apng(PathBuf),
    Video(PathBuf, VideoFormat),
    Numbered(Pattern, StillFormat),
    /// RGBA bytes on standard output.
    Raw,
}

/// Takes the frames of one animation, in order.
type Sink<'a> = &'a mut dyn FnMut(&Frame) -> Result;

impl Movie {
    /// The animation that a name of this format stands for, if it stands for one.
    pub fn named(path: &Path, media: Media) -> Option<Self> {
        match media {
            _ if names::is_standard_output(path) => Some(Self::Raw),
            Media::Png | Media::Jpg | Media::Webp => {
                Some(Self::Numbered(Pattern::parse(path)?, media.still()?))
            }
            _ => Self::in_one_file(path, media),
        }
    }

    /// An animation in the file of just this name, if the format is one for animations.
    pub fn in_one_file(path: &Path, media: Media) -> Option<Self> {
        let path = path.to_owned();
        match media {
            Media::Gif => Some(Self::Gif(path)),
            Media::Apng => Some(Self::Apng(path)),
            Media::Mp4 => Some(Self::Video(path, VideoFormat::Mp4)),
            Media::Webm => Some(Self::Video(path, VideoFormat::Webm)),
            Media::Png | Media::Jpg | Media::Webp => None,
        }
    }

    /// The frame rate to use, given the one that was asked for.
    pub fn frame_rate(&self, wanted: Option<FrameRate>) -> Result<FrameRate> {
        match (self, wanted) {
            (Self::Gif(_), None) => Ok(gif::USUAL_RATE),
            (Self::Gif(_), Some(rate)) if rate > gif::FASTEST_RATE => {
                Err(Failure::usage(format_args!(
                    "a GIF plays at most {} frames a second; lower --fps or write .apng",
                    gif::FASTEST_RATE
                )))
            }
            _ => Ok(wanted.unwrap_or(FrameRate::whole(30))),
        }
    }

    /// The files that recording writes.
    pub fn paths(&self, timing: &Timing) -> Box<dyn Iterator<Item = PathBuf> + '_> {
        match self {
            Self::Gif(path) | Self::Apng(path) | Self::Video(path, _) => {
                Box::new([path.clone()].into_iter())
            }
            Self::Numbered(pattern, _) => {
                Box::new((0..timing.count()).map(|number| pattern.path(number)))
            }
            Self::Raw => Box::new(std::iter::empty()),
        }
    }

    /// Writes the frames that `record` hands over: as many as `timing` counts, each like `model` in
    /// size and alpha. If either fails, no part of a file is left behind.
    pub fn record(
        &self,
        guard: &Guard,
        model: &Frame,
        timing: &Timing,
        record: impl FnOnce(Sink<'_>) -> Result,
    ) -> Result {
        self.paths(timing).try_for_each(|path| guard.check(&path))?;
        match self {
            Self::Gif(path) => in_file(path, |file, failed| {
                let mut gif = gif::Writer::new(file, model, timing.rate).map_err(failed)?;
                record(&mut |frame| gif.write(frame).map_err(failed))?;
                gif.finish().map_err(failed)
            }),
            Self::Apng(path) => in_file(path, |file, failed| {
                let mut apng = apng::Writer::new(file, model, timing).map_err(failed)?;
                record(&mut |frame| apng.write(frame).map_err(failed))?;
                apng.finish().map_err(failed)
            }),
            Self::Video(path, format) => in_file(path, |file, failed| {
                let mut video = video::Writer::new(*format, model, timing.rate).map_err(failed)?;
                record(&mut |frame| video.write(frame).map_err(failed))?;
                video.finish(file).map_err(failed)
            }),
            Self::Numbered(pattern, format) => {
                let mut number = 0;
                record(&mut |frame| {
                    number += 1;
                    still::save(frame, *format, &pattern.path(number - 1))
                })
            }
            Self::Raw => {
                let refusal = "-o - writes raw pixels; pipe them to a program such as ffmpeg";
                let mut out = console::binary_output().ok_or_else(|| Failure::usage(refusal))?;
                record(&mut |frame| Ok(out.write_all(frame.pixels())?))?;
                Ok(out.flush()?)
            }
        }
    }
}

/// Gives `write` the file at `path`, and the means to name it in an error.
fn in_file(
    path: &Path,
    write: impl FnOnce(&mut OutputFile, &dyn Fn(std::io::Error) -> Failure) -> Result,
) -> Result {
    let failed = |error| Failure::writing(path, error);
    let mut file = OutputFile::create(path).map_err(failed)?;
    write(&mut file, &failed)?;
    file.commit().map_err(failed)
}
