//! `m3g render`: a picture of a file.

use std::path::{Path, PathBuf};

use m3g::{Escaped, Source};

use crate::console;
use crate::engine::EngineArgs;
use crate::failure::{Failure, Result};
use crate::shot::ShotArgs;

pub const EXAMPLES: &str = "\
Without --as-stored the camera is fitted to the picture, and whatever the file lacks (a World, a
camera that sees the model, lights) is supplied, with a warning for each.

Examples:
  m3g render car.m3g
  m3g render level.m3g --as-stored --size 240x320 --time 1200 -o level.png";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    shot: ShotArgs,

    /// The PNG file to write [default: the model's name with .png, here, unless that exists]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,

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
    let output = match &args.output {
        Some(output) => output.clone(),
        None => default_output(&shot.model.source)?,
    };
    let mut frame = args.shot.size.frame()?;
    shot.draw(&mut g3d.bind_with(&mut frame, args.engine.bind_options()))?;
    let saved = frame.save_png(&output);
    saved.map_err(|error| Failure::writing(&output, error))?;
    if args.output.is_none() {
        console::status(format_args!("wrote {}", Escaped(output.display())));
    }
    Ok(())
}

/// A model's texture often has this very name, so a file that is there is never replaced.
fn default_output(model: &Source) -> Result<PathBuf> {
    let stem = Path::new(model.path()).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy().replace(char::is_control, "_");
    let part = model.part().map(|part| format!("-{part}"));
    let output = PathBuf::from(format!("{stem}{}.png", part.unwrap_or_default()));
    if output.symlink_metadata().is_ok() {
        let message = format!("{} exists; name the picture with -o", output.display());
        return Err(Failure::usage(message));
    }
    Ok(output)
}
