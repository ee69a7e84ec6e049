//! Playing GIF and APNG files back.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use super::SIDE;
use crate::cubes::Pixels;

fn blank() -> Pixels {
    Pixels {
        width: SIDE,
        rgba: vec![[0; 4]; SIDE * SIDE],
    }
}

/// Each frame as a player shows it, and its delay in hundredths of a second.
pub fn play_gif(path: &Path) -> (Vec<Pixels>, Vec<u16>) {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(File::open(path).unwrap()).unwrap();
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    let mut canvas = blank();
    let frames = decoder.into_iter().map(Result::unwrap).map(|frame| {
        let [left, top, width] = [frame.left, frame.top, frame.width].map(usize::from);
        for (at, &pixel) in frame
            .buffer
            .as_chunks::<4>()
            .0
            .iter()
            .enumerate()
            .filter(|(_, pixel)| pixel[3] != 0)
        {
            canvas.rgba[(top + at / width) * SIDE + left + at % width] = pixel;
        }
        let shown = canvas.clone();
        if frame.dispose == gif::DisposalMethod::Background {
            canvas.rgba.fill([0; 4]);
        }
        (shown, frame.delay)
    });
    frames.unzip()
}

/// Each frame as a player shows it, and its delay in seconds.
pub fn play_apng(path: &Path) -> (Vec<Pixels>, Vec<f32>) {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path).unwrap()));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut canvas = blank();
    let mut bytes = vec![0; SIDE * SIDE * 4];
    let frames = (0..reader.info().animation_control.unwrap().num_frames).map(|_| {
        let length = reader.next_frame(&mut bytes).unwrap().buffer_size();
        let control = reader.info().frame_control.unwrap();
        assert_eq!(
            (control.blend_op, control.dispose_op),
            (png::BlendOp::Source, png::DisposeOp::None)
        );
        let [left, top, width] =
            [control.x_offset, control.y_offset, control.width].map(|it| it as usize);
        for (at, &pixel) in bytes[..length].as_chunks().0.iter().enumerate() {
            canvas.rgba[(top + at / width) * SIDE + left + at % width] = pixel;
        }
        (
            canvas.clone(),
            f32::from(control.delay_num) / f32::from(control.delay_den),
        )
    });
    frames.unzip()
}
