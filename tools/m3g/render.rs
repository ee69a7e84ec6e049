//! `m3g render`: a picture of a file.

use std::path::PathBuf;

use crate::engine::EngineArgs;
use crate::failure::{Failure, Result};
use crate::shot::ShotArgs;

pub const EXAMPLES: &str = "\
Without --as-stored the camera is fitted to the picture, and whatever the file lacks (a World, a
camera that sees the model, lights) is supplied, with a warning for each.

Examples:
  m3g render car.m3g -o car.png
  m3g render level.m3g --as-stored --size 240x320 --time 1200 -o level.png";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    shot: ShotArgs,

    /// The PNG file to write
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,

    /// The world time, in milliseconds
    #[arg(
        long,
        value_name = "MS",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    time: i32,

    #[command(flatten)]
    engine: EngineArgs,
}

pub fn run(args: &Args) -> Result {
    let mut g3d = args.engine.start()?;
    let shot = args.shot.shoot(args.time)?;
    let mut frame = args.shot.size.frame()?;
    shot.draw(&mut g3d.bind_with(&mut frame, args.engine.bind_options()))?;
    let saved = frame.save_png(&args.output);
    saved.map_err(|error| Failure::writing(&args.output, error))
}
