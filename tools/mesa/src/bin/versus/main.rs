//! The benchmark against Mesa llvmpipe. `docs/performance.md` has the method and the figures.

mod case;
mod comparison;
mod features;
mod memory;
mod player;
mod scaling;
mod startup;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::time::Duration;

use clap::{Parser, Subcommand};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Times m3g against Mesa llvmpipe. Without a subcommand: the frames of the benchmark scenes.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Versus {
    #[command(subcommand)]
    mode: Option<Mode>,
    #[command(flatten)]
    comparison: comparison::Options,
}

#[derive(Subcommand)]
enum Mode {
    /// The whole `m3g render` process against llvmpipe's start-up and first frame
    Startup(startup::Options),
    /// Our time and memory with ten times the nodes, the triangles or the pixels
    Scaling(scaling::Options),
    /// What antialiasing, immediate mode and rewritten vertices cost, each against a frame without
    Features(features::Options),
    /// One thread count of the main table, as JSON. llvmpipe takes only one in a process.
    #[command(hide = true)]
    Comparison {
        #[arg(long)]
        only_threads: NonZeroUsize,
        #[command(flatten)]
        options: comparison::Options,
    },
    /// llvmpipe's side of `startup`
    #[command(hide = true)]
    FirstFrame { file: PathBuf },
}

fn main() -> ExitCode {
    let versus = Versus::parse();
    let outcome = match versus.mode {
        None => comparison::print_tables(&versus.comparison),
        Some(Mode::Comparison {
            only_threads,
            options,
        }) => comparison::print_json(&options, only_threads),
        Some(Mode::Startup(options)) => startup::print_table(&options),
        Some(Mode::FirstFrame { file }) => startup::print_first_frame(&file),
        Some(Mode::Features(options)) => features::print_table(&options),
        Some(Mode::Scaling(options)) => scaling::print_table(&options),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("versus: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// This program again, in one of its hidden modes.
fn child(mode: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(mode);
    Ok(command)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2].midpoint(values[(values.len() - 1) / 2])
}

fn median_ms(times: &[Duration]) -> f64 {
    median(
        times
            .iter()
            .map(|time| time.as_secs_f64() * 1000.0)
            .collect(),
    )
}

fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
