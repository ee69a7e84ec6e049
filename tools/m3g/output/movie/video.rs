//! MP4 and WebM, made by the user's ffmpeg.
//!
//! ffmpeg goes back to fill in a file's index, so it cannot write to a pipe. It is given a temporary
//! file, and never sees the output's name, which it might take for an option or a protocol.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};

use m3g::Frame;

use super::FrameRate;
use crate::output::VideoFormat;

/// Players want even sides, and assume the colours of BT.709.
const FILTER: &str = "scale=ceil(iw/2)*2:ceil(ih/2)*2:out_color_matrix=bt709";

pub struct Writer {
    ffmpeg: Child,
    video: Scratch,
    log: File,
}

impl Writer {
    pub fn new(format: VideoFormat, model: &Frame, rate: FrameRate) -> io::Result<Self> {
        let (video, log) = (Scratch::new()?, tempfile::tempfile()?);
        let size = format!("{}x{}", model.width(), model.height());
        let container = match format {
            VideoFormat::Mp4 => "mp4",
            VideoFormat::Webm => "webm",
        };
        let ffmpeg = Command::new("ffmpeg")
            .args(["-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgba", "-s", &size])
            .args(["-framerate", &rate.to_string(), "-i", "pipe:0", "-vf", FILTER, "-colorspace", "bt709"])
            .args(["-pix_fmt", if model.has_alpha() { "yuva420p" } else { "yuv420p" }, "-f", container, "-y"])
            .arg(video.name())
            .stdin(Stdio::piped())
            .stdout(video.file().try_clone()?)
            .stderr(log.try_clone()?)
            .spawn()
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other(
                    "MP4 and WebM are made by ffmpeg, which is not on the PATH; install it, or write .gif or .apng",
                ),
                _ => io::Error::other(format!("ffmpeg cannot be started: {error}")),
            })?;
        Ok(Self { ffmpeg, video, log })
    }

    pub fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let mut input = self
            .ffmpeg
            .stdin
            .as_ref()
            .ok_or(io::ErrorKind::NotConnected)?;
        if input.write_all(frame.pixels()).is_err() {
            self.wait()?;
            return Err(io::Error::other("ffmpeg stopped before the last frame"));
        }
        Ok(())
    }

    pub fn finish(mut self, out: &mut impl Write) -> io::Result<()> {
        self.wait()?;
        self.video.file().rewind()?;
        match io::copy(&mut self.video.file(), out)? {
            0 => Err(io::Error::other("ffmpeg wrote nothing")),
            _ => Ok(()),
        }
    }

    /// Ends ffmpeg's input, and fails with its first complaint if it does.
    fn wait(&mut self) -> io::Result<()> {
        let status = self.ffmpeg.wait()?;
        if status.success() {
            return Ok(());
        }
        let mut log = Vec::new();
        self.log.rewind()?;
        self.log.read_to_end(&mut log)?;
        let complaint = String::from_utf8_lossy(&log)
            .lines()
            .next()
            .map_or(status.to_string(), str::to_owned);
        Err(io::Error::other(format!("ffmpeg failed: {complaint}")))
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        _ = self.ffmpeg.kill();
        _ = self.ffmpeg.wait();
    }
}

/// A file with no name, so that nothing is left however either process ends. ffmpeg has it as its
/// standard output, and opens that again to be able to seek.
#[cfg(unix)]
struct Scratch(File);

#[cfg(unix)]
impl Scratch {
    fn new() -> io::Result<Self> {
        tempfile::tempfile().map(Self)
    }

    fn file(&self) -> &File {
        &self.0
    }

    fn name(&self) -> OsString {
        "/dev/fd/1".into()
    }
}

#[cfg(not(unix))]
struct Scratch(tempfile::NamedTempFile);

#[cfg(not(unix))]
impl Scratch {
    fn new() -> io::Result<Self> {
        tempfile::NamedTempFile::new().map(Self)
    }

    fn file(&self) -> &File {
        self.0.as_file()
    }

    fn name(&self) -> OsString {
        self.0.path().into()
    }
}
