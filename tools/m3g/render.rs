//! `m3g render`: a picture or an animation of a file.

use std::ops::Range;
use std::path::PathBuf;

use m3g::{CameraChoice, Escaped, Stage};

use crate::backdrop::{Backdrop, Easel};
use crate::console;
use crate::cues::Cues;
use crate::engine::EngineArgs;
use crate::failure::{Failure, Result};
use crate::input::Model;
use crate::movie::{FrameRate, Movie, Timing};
use crate::shot::{Shot, ShotArgs};

pub const EXAMPLES: &str = "\
Without --as-stored the camera is fitted to the picture, and whatever the file lacks (a World, a
camera that sees the model, lights) is supplied, with a warning for each.

Examples:
  m3g render car.m3g
  m3g render level.m3g --as-stored --size 240x320 --time 1200 -o level.png
  m3g render walker.m3g -o walker.gif
  m3g render car.m3g --turntable --antialias --background transparent -o car.apng
  m3g render intro.m3g --from 2000 --to 5000 --fps 60 -o frame-%04d.png
  m3g render intro.m3g -o - | ffmpeg -f rawvideo -pix_fmt rgba -s 640x480 -r 30 -i - intro.mp4";

/// A quicker turn is hard to follow.
const SHORTEST_TURN_MS: u32 = 4000;
/// Exporters write durations of days to mean "hold this", which nobody wants frames of.
const LONGEST_UNASKED_MS: i32 = 10 * 60 * 1000;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    shot: ShotArgs,

    /// A PNG picture, or an animation: NAME.gif, NAME.apng, NAME-%04d.png, or - for raw RGBA
    /// [default: the model's name with .png, here, unless that exists]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// The world time of a picture, in milliseconds [default: 0]
    #[arg(long, value_name = "MS", allow_negative_numbers = true)]
    time: Option<i32>,

    /// In place of the file's background: transparent, black, white or hex digits such as 87ceeb
    #[arg(long, value_name = "COLOR")]
    background: Option<Backdrop>,

    #[command(flatten)]
    engine: EngineArgs,

    #[command(flatten)]
    motion: Motion,
}

#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Animation")]
struct Motion {
    /// The world time of the first frame, in milliseconds [default: 0]
    #[arg(long, value_name = "MS", allow_negative_numbers = true)]
    from: Option<i32>,

    /// The world time to stop before [default: when the file's animation has played once]
    #[arg(long, value_name = "MS", allow_negative_numbers = true)]
    to: Option<i32>,

    /// Frames a second [default: 30, or 25 for a GIF]
    #[arg(long, value_name = "N")]
    fps: Option<FrameRate>,

    /// Go once round the model
    #[arg(long, conflicts_with_all = ["as_stored", "camera"])]
    turntable: bool,
}

pub fn run(args: &Args) -> Result {
    match args.output.as_deref().and_then(Movie::named) {
        Some(_) if args.time.is_some() => Err(Failure::usage(
            "--time is for one picture; an animation takes --from and --to",
        )),
        Some(movie) => args.film(&movie),
        None if args.motion != Motion::default() => Err(Failure::usage(
            "--from, --to, --fps and --turntable need an animation to write: -o NAME.gif, NAME.apng, NAME-%04d.png or -",
        )),
        None => args.photograph(),
    }
}

impl Args {
    fn photograph(&self) -> Result {
        let mut easel = self.easel()?;
        let mut shot = self.shot.shoot(self.time.unwrap_or(0), &mut easel.g3d)?;
        self.dress(&mut easel, &mut shot)?;
        let output = self
            .output
            .clone()
            .map_or_else(|| default_output(&shot.model), Ok)?;
        let saved = easel.draw(&mut shot)?.save_png(&output);
        saved.map_err(|error| Failure::writing(&output, error))?;
        if self.output.is_none() {
            console::status(format_args!("wrote {}", Escaped(output.display())));
        }
        Ok(())
    }

    fn film(&self, movie: &Movie) -> Result {
        let (rate, mut easel) = (movie.frame_rate(self.motion.fps)?, self.easel()?);
        let model = self.shot.load()?;
        let timing = Timing {
            span: self.motion.span(&model)?,
            rate,
        };
        let camera = if self.motion.turntable {
            CameraChoice::Free
        } else {
            self.shot.camera.unwrap_or_default()
        };
        let mut shot = self
            .shot
            .stage(model, timing.span.clone(), camera, &mut easel.g3d)?;
        self.dress(&mut easel, &mut shot)?;
        let turntable = shot
            .stage
            .as_ref()
            .filter(|_| self.motion.turntable)
            .map(Stage::turntable_orbit);

        let cues = Cues::of(&shot.model.scene);
        let progress = console::progress(timing.count() as usize, "frames");
        movie.record(&easel.frame().clone(), &timing, |write| {
            let mut played = timing.span.start.min(0);
            for (number, time) in timing.times().enumerate() {
                if let (Some(orbit), Some(stage)) = (turntable, &mut shot.stage) {
                    let orbit = orbit.turned(360.0 * number as f32 / timing.count() as f32, 0.0);
                    let turned = stage.set_orbit(&mut shot.model.scene, orbit);
                    turned.map_err(|error| shot.model.failure(error))?;
                }
                cues.route(played, time)
                    .try_for_each(|time| shot.animate(time))?;
                played = time;
                write(easel.draw(&mut shot)?)?;
                progress.inc(1);
            }
            Ok(())
        })
    }

    fn easel(&self) -> Result<Easel> {
        Ok(Easel::new(
            self.engine.start()?,
            self.engine.bind_options(),
            self.shot.size.frame()?,
        ))
    }

    fn dress(&self, easel: &mut Easel, shot: &mut Shot) -> Result {
        self.background
            .map_or(Ok(()), |backdrop| easel.set_backdrop(shot, backdrop))
    }
}

impl Motion {
    fn span(&self, model: &Model) -> Result<Range<i32>> {
        let from = self.from.unwrap_or(0);
        let to = match (self.to, model.animation_length()) {
            (Some(to), _) if to <= from => {
                return Err(Failure::usage(format_args!(
                    "--to {to} is not after the first frame, at {from}"
                )));
            }
            (Some(to), _) => to,
            (None, Some(length)) if length > LONGEST_UNASKED_MS => {
                let minutes = length / 60_000;
                return Err(Failure::usage(format_args!(
                    "the animation lasts {minutes} minutes; say with --to where to stop"
                )));
            }
            // Whole plays, so that the turn and the animation loop together.
            (None, length) if self.turntable => from.saturating_add_unsigned(
                SHORTEST_TURN_MS.next_multiple_of(length.map_or(1, i32::unsigned_abs)),
            ),
            (None, Some(length)) if length <= from => {
                return Err(Failure::usage(format_args!(
                    "the animation has played once by {length} ms; give --to to go on from {from}"
                )));
            }
            (None, Some(length)) => length,
            (None, None) => {
                model.warn_all(&[
                    "nothing moves, so there is one frame (--turntable goes round the model)",
                ]);
                from
            }
        };
        Ok(from..to)
    }
}

/// A model's texture often has this very name, so a file that is there is never replaced.
fn default_output(model: &Model) -> Result<PathBuf> {
    let output = PathBuf::from(format!("{}.png", model.stem()));
    if output.symlink_metadata().is_ok() {
        let message = format!("{} exists; name the picture with -o", output.display());
        return Err(Failure::usage(message));
    }
    Ok(output)
}
