//! The `m3g` command.

mod adjust;
mod allocator;
mod backdrop;
mod bench;
mod completions;
mod console;
mod convert;
mod dump;
mod engine;
mod extract;
mod failure;
mod hints;
mod info;
mod input;
mod output;
mod painter;
mod pick;
mod play;
mod render;
mod setup;
mod sheet;
mod theme;
mod time;
mod validate;
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  m3g view car.m3g
  m3g render car.m3g -o car.png
  m3g info game.jar
  m3g render 'game.jar!/levels.bin#2' --texture grass.png -o level.png

Exit status: 0 for success, 1 for a file that cannot be used, 2 for wrong usage.";

/// Show, inspect and check M3G (JSR 184) files, loose or inside game JARs
#[derive(Debug, Parser)]
#[command(name = "m3g", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Report on standard error how long each stage takes
    #[arg(short, long, global = true, display_order = 100)]
    verbose: bool,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Open a window that shows and plays a file, or the models of a JAR or folder
    #[command(after_help = view::EXAMPLES)]
    View(view::Args),
    /// Draw a picture or an animation of a file
    #[command(after_help = render::EXAMPLES)]
    Render(render::Args),
    /// Draw every model of a JAR or folder on one labelled sheet
    #[command(after_help = sheet::EXAMPLES)]
    Sheet(sheet::Args),
    /// Describe files, or list the models in a JAR, pack or folder
    #[command(after_help = info::EXAMPLES)]
    Info(info::Args),
    /// Print every field of every object as JSON
    #[command(after_help = dump::EXAMPLES)]
    Dump(dump::Args),
    /// Say what lies under points of the picture
    #[command(after_help = pick::EXAMPLES)]
    Pick(pick::Args),
    /// List every way in which a file departs from the specification
    #[command(after_help = validate::EXAMPLES)]
    Validate(validate::Args),
    /// Write out the M3G files of a JAR or pack, with their textures
    #[command(after_help = extract::EXAMPLES)]
    Extract(extract::Args),
    /// Convert between M3G and glTF: one file, or all in a JAR or folder
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Args),
    /// Time the frames of a file
    #[command(after_help = bench::EXAMPLES)]
    Bench(bench::Args),
    /// Print a completion script for a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
}

fn main() -> ExitCode {
    allocator::share_one_arena();
    let cli = Cli::parse();
    if cli.verbose {
        tracing_subscriber::fmt()
            .with_max_level(tracing::Level::DEBUG)
            .with_span_events(tracing_subscriber::fmt::format::FmtSpan::CLOSE)
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_writer(std::io::stderr)
            .log_internal_errors(false)
            .init();
    }
    output::interrupt::discard_outputs_on_signal();
    let outcome = match cli.command {
        Command::View(args) => view::run(args),
        Command::Sheet(args) => sheet::run(&args),
        Command::Render(args) => render::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Dump(args) => dump::run(&args),
        Command::Pick(args) => pick::run(&args),
        Command::Validate(args) => validate::run(&args),
        Command::Extract(args) => extract::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Completions(args) => completions::run(&args),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
