//! GIF, with a palette for each frame.

use std::io::{self, Write};

use gif::{DisposalMethod, EncodingError};
use m3g::Frame;

use super::FrameRate;
use super::changes::Patch;
use super::palette::{Palette, Rgb};

/// Delays are whole hundredths of a second, so this rate is steady where 30 would not be.
pub const USUAL_RATE: FrameRate = FrameRate::whole(25);
/// Browsers slow a shorter delay down to a tenth of a second.
pub const FASTEST_RATE: FrameRate = FrameRate::whole(50);

pub struct Writer<W: Write> {
    gif: gif::Encoder<W>,
    rate: FrameRate,
    written: u32,
    /// What the next frame is drawn over. Transparent frames are cleared away instead.
    previous: Option<Frame>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, model: &Frame, rate: FrameRate) -> io::Result<Self> {
        let mut gif = gif::Encoder::new(out, model.width() as u16, model.height() as u16, &[])
            .map_err(to_io)?;
        gif.set_repeat(gif::Repeat::Infinite).map_err(to_io)?;
        Ok(Self {
            gif,
            rate,
            written: 0,
            previous: None,
        })
    }

    pub fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let patch = Patch::changed(self.previous.as_ref(), frame);
        let mut before = self
            .previous
            .as_ref()
            .map(|previous| patch.pixels(previous));
        let shown: Vec<Option<Rgb>> = (patch.pixels(frame))
            .map(|pixel @ [r, g, b, alpha]| {
                let is_there_already = before.as_mut().and_then(Iterator::next) == Some(pixel);
                (alpha >= 128 && !is_there_already).then_some([r, g, b])
            })
            .collect();
        drop(before);

        let palette = Palette::of(shown.iter().flatten().copied());
        let clear = palette.colors.len() as u8;
        let indices = shown
            .iter()
            .map(|color| color.map_or(clear, |color| palette.index(color)));
        let [start, end] = [0, 1].map(|later| self.rate.start_of(self.written + later, 100));
        let encoded = gif::Frame {
            delay: (end - start) as u16,
            dispose: if frame.has_alpha() {
                DisposalMethod::Background
            } else {
                DisposalMethod::Keep
            },
            transparent: Some(clear),
            left: patch.columns.start as u16,
            top: patch.rows.start as u16,
            width: patch.columns.len() as u16,
            height: patch.rows.len() as u16,
            palette: Some([palette.colors.as_flattened(), &[0; 3]].concat()),
            buffer: indices.collect(),
            ..gif::Frame::default()
        };
        self.written += 1;
        self.previous = (!frame.has_alpha()).then(|| frame.clone());
        self.gif.write_frame(&encoded).map_err(to_io)
    }

    pub fn finish(self) -> io::Result<()> {
        self.gif.into_inner().map(drop).map_err(to_io)
    }
}

fn to_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
