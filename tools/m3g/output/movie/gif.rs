//! GIF, with a palette for each frame.

use std::io::{self, Write};

use gif::{DisposalMethod, EncodingError};
use m3g::Frame;

use super::FrameRate;
use super::changes::{Patch, Pixel};
use super::palette::{Palette, Rgb, Shades};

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
    /// How a player shows that.
    screen: Vec<Rgb>,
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
            screen: vec![[0; 3]; model.pixels().len() / 4],
        })
    }

    pub fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let patch = Patch::changed(self.previous.as_ref(), frame);
        let (pixels, before) = (
            frame.pixels().as_chunks().0,
            self.previous.as_ref().map(|it| it.pixels().as_chunks().0),
        );
        let to_draw = |at: usize| {
            let pixel @ [r, g, b, alpha]: Pixel = pixels[at];
            (alpha >= 128 && before.is_none_or(|before| before[at] != pixel)).then_some([r, g, b])
        };
        let palette = Palette::of(
            patch.offsets(frame).filter_map(to_draw),
            &self.staying(frame),
        );
        let clear = palette.colors.len() as u8;
        let indices = patch.offsets(frame).map(|at| {
            let index = to_draw(at).map(|color| palette.index(color));
            index
                .inspect(|&index| self.screen[at] = palette.colors[usize::from(index)])
                .unwrap_or(clear)
        });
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

    /// A run of one colour is judged by its first pixel.
    fn staying(&self, frame: &Frame) -> Shades {
        let mut shades = Shades::default();
        let Some(previous) = &self.previous else {
            return shades;
        };
        let [now, before] = [frame, previous].map(|it| it.pixels().as_chunks::<4>().0);
        let mut at = 0;
        for run in now.chunk_by(|a, b| a == b) {
            if before[at] == run[0] {
                let [r, g, b, _] = run[0];
                shades.add([r, g, b], self.screen[at], run.len());
            }
            at += run.len();
        }
        shades
    }

    pub fn finish(self) -> io::Result<()> {
        self.gif.into_inner().map(drop).map_err(to_io)
    }
}

pub fn write_still(out: impl Write, frame: &Frame) -> io::Result<()> {
    let mut gif = Writer::new(out, frame, USUAL_RATE)?;
    gif.write(frame)?;
    gif.finish()
}

fn to_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
