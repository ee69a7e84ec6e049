//! Animated PNG, which keeps every colour and alpha exactly.

use std::io::{self, Write};

use m3g::Frame;

use super::Timing;
use super::changes::Patch;

pub struct Writer<W: Write> {
    png: png::Writer<W>,
    previous: Option<Frame>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, model: &Frame, timing: &Timing) -> io::Result<Self> {
        const FOREVER: u32 = 0;
        let mut encoder = png::Encoder::new(out, model.width(), model.height());
        encoder.set_color(if model.has_alpha() {
            png::ColorType::Rgba
        } else {
            png::ColorType::Rgb
        });
        encoder.set_animated(timing.count(), FOREVER)?;
        let (numerator, denominator) = timing.rate.period();
        encoder.set_frame_delay(numerator, denominator)?;
        Ok(Self {
            png: encoder.write_header()?,
            previous: None,
        })
    }

    pub fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let patch = Patch::changed(self.previous.as_ref(), frame);
        let channels = if frame.has_alpha() { 4 } else { 3 };
        let bytes: Vec<u8> = patch
            .pixels(frame)
            .flat_map(|pixel| pixel.into_iter().take(channels))
            .collect();
        // The encoder checks each new size against the old position.
        self.png.reset_frame_position()?;
        self.png
            .set_frame_dimension(patch.columns.len() as u32, patch.rows.len() as u32)?;
        self.png
            .set_frame_position(patch.columns.start as u32, patch.rows.start as u32)?;
        self.png.write_image_data(&bytes)?;
        self.previous = Some(frame.clone());
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        Ok(self.png.finish()?)
    }
}
