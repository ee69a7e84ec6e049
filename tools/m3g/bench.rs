//! `m3g bench`: how long a frame takes.

use std::io::{self, Write};
use std::time::Instant;

use m3g::{Escaped, FrameStats, Graphics3D, Source};

use crate::console;
use crate::engine::EngineArgs;
use crate::failure::Result;
use crate::input::Inputs;
use crate::output::{self, ReportArgs};
use crate::setup::SetupArgs;

pub const EXAMPLES: &str = "\
A frame is animated, aligned and drawn to finished pixels. World time starts at 0 and advances by
33 ms a frame, and the first 5 frames are not counted.

Examples:
  m3g bench level.m3g --size 1280x720
  m3g bench level.m3g --as-stored --frames 200 --threads 1 --simd avx2 --json";

const WARM_UP_FRAMES: u32 = 5;
const FRAME_MS: u32 = 33;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    setup: SetupArgs,

    #[command(flatten)]
    report: ReportArgs,

    /// The number of frames to time
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    engine: EngineArgs,
}

#[derive(Debug, serde::Serialize)]
struct Report {
    file: String,
    median_ms: f64,
    min_ms: f64,
    max_ms: f64,
    /// The median of each stage.
    stages: Stages,
    frames: u32,
    width: u32,
    height: u32,
    threads: usize,
    simd: String,
    last_frame: FrameStats,
}

#[derive(Clone, Copy, Debug, serde::Serialize)]
struct Stages {
    /// Animating and aligning.
    animate_ms: f64,
    /// Traversing, culling, sorting and recording.
    record_ms: f64,
    /// From vertices to pixels.
    draw_ms: f64,
}

pub fn run(args: &Args) -> Result {
    let mut g3d = args.engine.start()?;
    args.report.with(|out| {
        args.inputs
            .for_each_model(|source| time(args, source, &mut g3d, out))
    })
}

fn time(args: &Args, source: Source, g3d: &mut Graphics3D, out: &mut output::Report<'_>) -> Result {
    g3d.clear_caches();
    let mut setup = args.setup.load_at(source, 0, g3d)?;
    let mut frame = args.setup.size.frame()?;
    let mut samples = Vec::with_capacity(args.frames as usize);
    for number in 0..WARM_UP_FRAMES + args.frames {
        let mut clock = Instant::now();
        setup.animate((number * FRAME_MS) as i32)?;
        let animate_ms = lap(&mut clock);
        let options = setup.prepare(g3d, frame.height(), args.engine.bind_options())?;
        let mut target = g3d.bind_with(&mut frame, options);
        setup.draw(&mut target)?;
        let record_ms = lap(&mut clock);
        target.release();
        let draw_ms = lap(&mut clock);
        if number >= WARM_UP_FRAMES {
            samples.push(Stages {
                animate_ms,
                record_ms,
                draw_ms,
            });
        }
    }

    let totals = || {
        samples
            .iter()
            .map(|lap| lap.animate_ms + lap.record_ms + lap.draw_ms)
    };
    let report = Report {
        file: setup.model.source.name().to_owned(),
        median_ms: median(totals()),
        min_ms: totals().fold(f64::INFINITY, f64::min),
        max_ms: totals().fold(0.0, f64::max),
        stages: Stages {
            animate_ms: median(samples.iter().map(|lap| lap.animate_ms)),
            record_ms: median(samples.iter().map(|lap| lap.record_ms)),
            draw_ms: median(samples.iter().map(|lap| lap.draw_ms)),
        },
        frames: args.frames,
        width: frame.width(),
        height: frame.height(),
        threads: g3d.threads().get(),
        simd: g3d.simd_level().to_string(),
        last_frame: g3d.stats(),
    };
    out.add(setup.sources(), |out| {
        if args.json {
            console::json(out, &report)?;
            writeln!(out)
        } else {
            describe(out, &report)
        }
    })
}

/// The milliseconds since `clock` was set, which is set anew.
fn lap(clock: &mut Instant) -> f64 {
    let start = std::mem::replace(clock, Instant::now());
    clock.duration_since(start).as_secs_f64() * 1000.0
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

fn describe(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let Report {
        median_ms,
        min_ms,
        max_ms,
        width,
        height,
        simd,
        ..
    } = report;
    let Stages {
        animate_ms,
        record_ms,
        draw_ms,
    } = report.stages;
    let frames = console::counted(report.frames as usize, "frame");
    let threads = console::counted(report.threads, "thread");
    let rate = 1000.0 / median_ms;
    writeln!(
        out,
        "{}: {frames} of {width}x{height}, {threads}, {simd}",
        Escaped(&report.file)
    )?;
    writeln!(
        out,
        "median   {median_ms:8.3} ms  ({rate:.0} a second; from {min_ms:.3} to {max_ms:.3} ms)"
    )?;
    writeln!(out, "  animate{animate_ms:8.3} ms")?;
    writeln!(out, "  record {record_ms:8.3} ms")?;
    writeln!(out, "  draw   {draw_ms:8.3} ms")?;
    let FrameStats {
        nodes_visited,
        nodes_culled,
        draws,
        triangles,
        ..
    } = report.last_frame;
    writeln!(
        out,
        "last frame: {nodes_visited} nodes visited, {nodes_culled} culled, {draws} draws, {triangles} triangles"
    )
}
