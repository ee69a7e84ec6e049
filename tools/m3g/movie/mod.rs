//! Writing an animation a frame at a time, so that memory does not grow with its length.

mod apng;
mod changes;
mod gif;
mod numbered;
mod palette;
mod timing;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use m3g::{Frame, OutputFile};

use crate::failure::{Failure, Result};
use numbered::Pattern;
pub use timing::{FrameRate, Timing};

/// Where an animation goes, and in what form.
#[derive(Clone, Debug)]
pub enum Movie {
    Gif(PathBuf),
    Apng(PathBuf),
    Numbered(Pattern),
    /// RGBA bytes on standard output.
    Raw,
}

/// Takes the frames of one animation, in order.
type Sink<'a> = &'a mut dyn FnMut(&Frame) -> Result;

impl Movie {
    /// The kind of animation that a name stands for, if it stands for one.
    pub fn named(path: &Path) -> Option<Self> {
        match crate::input::extension(path).as_str() {
            _ if path == Path::new("-") => Some(Self::Raw),
            "gif" => Some(Self::Gif(path.to_owned())),
            "apng" => Some(Self::Apng(path.to_owned())),
            _ => Pattern::parse(path).map(Self::Numbered),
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

    /// A file that recording would replace.
    pub fn first_existing(&self, timing: &Timing) -> Option<PathBuf> {
        match self {
            Self::Gif(path) | Self::Apng(path) => Some(path.clone()).filter(|path| path.exists()),
            Self::Numbered(pattern) => (0..timing.count())
                .map(|number| pattern.path(number))
                .find(|path| path.exists()),
            Self::Raw => None,
        }
    }

    /// Writes the frames that `film` hands over: as many as `timing` counts, each like `model` in
    /// size and alpha. If either fails, no GIF or APNG is left behind.
    pub fn record(
        &self,
        model: &Frame,
        timing: &Timing,
        film: impl FnOnce(Sink<'_>) -> Result,
    ) -> Result {
        match self {
            Self::Gif(path) | Self::Apng(path) => {
                let failed = |error| Failure::writing(path, error);
                let mut file = OutputFile::create(path).map_err(failed)?;
                if matches!(self, Self::Gif(_)) {
                    let mut gif =
                        gif::Writer::new(&mut file, model, timing.rate).map_err(failed)?;
                    film(&mut |frame| gif.write(frame).map_err(failed))?;
                    gif.finish().map_err(failed)?;
                } else {
                    let mut apng = apng::Writer::new(&mut file, model, timing).map_err(failed)?;
                    film(&mut |frame| apng.write(frame).map_err(failed))?;
                    apng.finish().map_err(failed)?;
                }
                file.commit().map_err(failed)
            }
            Self::Numbered(pattern) => {
                let mut number = 0;
                film(&mut |frame| {
                    let path = pattern.path(number);
                    number += 1;
                    frame
                        .save_png(&path)
                        .map_err(|error| Failure::writing(&path, error))
                })
            }
            Self::Raw => {
                let mut out = io::stdout().lock();
                if out.is_terminal() {
                    return Err(Failure::usage(
                        "-o - writes raw pixels; pipe them to a program such as ffmpeg",
                    ));
                }
                film(&mut |frame| Ok(out.write_all(frame.pixels())?))?;
                Ok(out.flush()?)
            }
        }
    }
}
