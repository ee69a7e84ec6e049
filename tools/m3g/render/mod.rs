//! `m3g render`: a picture or an animation of each file.

mod batch;
mod motion;

use std::path::{Path, PathBuf};

use m3g::{CameraChoice, Escaped, Graphics3D, Source, Stage};

use crate::backdrop::{Backdrop, OffscreenRenderer};
use crate::engine::EngineArgs;
use crate::failure::{Failure, Result};
use crate::input::{self, Inputs};
use crate::output::movie::{Movie, Timing};
use crate::output::{Guard, Media, StillFormat, names, still};
use crate::setup::{RenderSetup, SetupArgs};
use crate::{console, time};
use m3g::player::SeekPoints;
use motion::Motion;

pub const EXAMPLES: &str = "\
Without --as-stored the camera is fitted to the picture, and whatever the file lacks (a World, a
camera that sees the model, lights) is supplied, with a warning for each.

Examples:
  m3g render car.m3g
  m3g render level.m3g --as-stored --size 240x320 --time 1.2s -o level.jpg
  m3g render walker.m3g -o walker.gif
  m3g render car.m3g --turntable --antialias --background transparent -o car.apng
  m3g render intro.m3g --from 2s --to 5s --fps 60 -o intro.mp4
  m3g render game.jar models --format webp -o pictures/";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    setup: SetupArgs,

    /// A picture: NAME.png, .jpg or .webp. An animation: NAME.gif, .apng, .mp4, .webm, NAME-%04d.png, or - for
    /// raw RGBA. For several models, a folder [default: each model's name, here, unless that exists]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::AnyPath)]
    output: Option<PathBuf>,

    /// The format, where no name gives it [default: png]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    format: Option<Media>,

    /// The world time of a picture: milliseconds, or such as 1.5s [default: 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = time::any)]
    time: Option<i32>,

    /// In place of the file's background: transparent, black, white or hex digits such as 87ceeb
    #[arg(long, value_name = "COLOR")]
    background: Option<Backdrop>,

    #[command(flatten)]
    engine: EngineArgs,

    #[command(flatten)]
    motion: Motion,
}

/// What to make of a model.
enum Product {
    Picture(PathBuf, StillFormat),
    Animation(Movie),
}

pub fn run(args: &Args) -> Result {
    if let [_, .., last] = &args.inputs.files[..]
        && args.output.is_none()
        && Media::named(last).is_some()
    {
        return Err(Failure::usage(format_args!(
            "to write {0}, say -o {0}",
            last.display()
        )));
    }
    let input = args.inputs.only().filter(|input| match &args.output {
        Some(output) if names::is_folder(output) => false,
        Some(output)
            if output.exists()
                || output.extension().is_some()
                || names::is_standard_output(output) =>
        {
            true
        }
        _ => !input.file.is_dir(),
    });
    let Some(input) = input else {
        return batch::run(args);
    };
    let named = args.output.as_deref().map(|output| {
        let media = Media::of(output, args.format)?;
        args.product(output, media, Movie::named(output, media))
    });
    let (named, mut g3d) = (named.transpose()?, args.engine.start()?);
    let source = input.single()?;
    if let Some(product) = named {
        return args.make(source, &product, &mut g3d, &mut Guard::default());
    }
    let media = args.format.unwrap_or(Media::Png);
    let output =
        names::unless_taken(format!("{}.{}", input::stem(&source), media.extension()).into())?;
    let product = args.product(&output, media, Movie::in_one_file(&output, media))?;
    args.make(source, &product, &mut g3d, &mut Guard::default())?;
    console::status(format_args!("wrote {}", Escaped(output.display())));
    Ok(())
}

impl Args {
    /// Checks that the options suit a file of this format, which is a `movie` or else a picture.
    fn product(&self, path: &Path, media: Media, movie: Option<Movie>) -> Result<Product> {
        if self.background == Some(Backdrop::Transparent) && !media.keeps_alpha() {
            return Err(Failure::usage(format_args!(
                "a .{} file cannot be transparent; give a colour, or write .png, .webp, .apng or .webm",
                media.extension()
            )));
        }
        match (movie, media.still()) {
            (Some(Movie::Raw), _) if self.format.is_some() => Err(Failure::usage(
                "-o - writes raw pixels; for a file on standard output, say -o /dev/stdout",
            )),
            (Some(_), _) if self.time.is_some() => Err(Failure::usage(
                "--time is for one picture; an animation takes --from and --to",
            )),
            (Some(movie), _) => Ok(Product::Animation(movie)),
            (None, Some(format)) if self.motion == Motion::default() => {
                Ok(Product::Picture(path.to_owned(), format))
            }
            (None, _) => Err(Failure::usage(
                "--from, --to, --fps and --turntable need an animation to write: -o NAME.gif, .apng, .mp4, .webm, NAME-%04d.png or -",
            )),
        }
    }

    /// What is read on the way is added to `guard`.
    fn make(
        &self,
        source: Source,
        product: &Product,
        g3d: &mut Graphics3D,
        guard: &mut Guard,
    ) -> Result {
        let mut renderer =
            OffscreenRenderer::new(g3d, self.engine.bind_options(), self.setup.size.frame()?);
        match product {
            Product::Picture(path, format) => {
                let mut setup = self
                    .setup
                    .load_at(source, self.time.unwrap_or(0), renderer.g3d)?;
                self.prepare(&mut renderer, &mut setup, guard)?;
                guard.check(path)?;
                still::save(renderer.draw(&mut setup)?, *format, path)
            }
            Product::Animation(movie) => self.record(source, movie, renderer, guard),
        }
    }

    fn record(
        &self,
        source: Source,
        movie: &Movie,
        mut renderer: OffscreenRenderer<'_>,
        guard: &mut Guard,
    ) -> Result {
        let rate = movie.frame_rate(self.motion.fps)?;
        let model = self.setup.load(source)?;
        let timing = Timing {
            span: self.motion.span(&model)?,
            rate,
        };
        let camera = if self.motion.turntable {
            CameraChoice::Free
        } else {
            self.setup.camera.unwrap_or_default()
        };
        let mut setup = self
            .setup
            .stage(model, timing.span.clone(), camera, renderer.g3d)?;
        self.prepare(&mut renderer, &mut setup, guard)?;
        let turntable = setup
            .stage
            .as_ref()
            .filter(|_| self.motion.turntable)
            .map(Stage::turntable_orbit);

        let seek_points = SeekPoints::of(&setup.model.scene);
        let progress = console::progress(timing.count() as usize, "frames");
        movie.record(guard, &renderer.frame().clone(), &timing, |write| {
            let mut played = timing.span.start.min(0);
            for (number, time) in timing.times().enumerate() {
                if let (Some(orbit), Some(stage)) = (turntable, &mut setup.stage) {
                    let orbit = orbit.turned(360.0 * number as f32 / timing.count() as f32, 0.0);
                    let turned = stage.set_orbit(&mut setup.model.scene, orbit);
                    turned.map_err(|error| setup.model.error(error))?;
                }
                seek_points
                    .route(played, time)
                    .try_for_each(|time| setup.animate(time))?;
                played = time;
                write(renderer.draw(&mut setup)?)?;
                progress.inc(1);
            }
            Ok(())
        })
    }

    fn prepare(
        &self,
        renderer: &mut OffscreenRenderer<'_>,
        setup: &mut RenderSetup,
        guard: &mut Guard,
    ) -> Result {
        guard.add(setup.sources().flat_map(Source::paths_read));
        self.background
            .map_or(Ok(()), |backdrop| renderer.set_backdrop(setup, backdrop))
    }
}
