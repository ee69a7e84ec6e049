//! `m3g view`: a window that shows and plays a file.
//!
//! `window` is all that knows of the window system. It runs [`app::App`] once a frame, which lays
//! out the `panels` with egui and turns keys and buttons into [`command::Command`]s. The open file
//! is a [`document::Document`], whose [`player::Player`] poses it and whose [`picture::Picture`] is
//! drawn only when something has changed. Slow work runs on threads that wake the window when they
//! are done, so nothing polls.

mod actions;
mod app;
mod command;
mod document;
mod export;
mod guides;
mod lanes;
mod names;
mod opening;
mod overlays;
mod panels;
mod picture;
mod player;
mod screen;
mod switches;
mod thumbnails;
mod topology;
mod transport;
mod watch;
mod window;

use std::path::PathBuf;
use std::sync::Arc;

use crate::shot::Size;
use crate::time;
pub use window::run;

pub const EXAMPLES: &str = "\
In the window, H lists the shortcuts. The file is loaded again whenever it changes on disk.

Examples:
  m3g view car.m3g
  m3g view game.jar
  m3g view models --size 1600x900";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Models, JARs or folders; without one, drop it on the window
    #[arg(value_name = "FILE|JAR|FOLDER", value_hint = clap::ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    /// Let references reach anything inside this folder, which must hold the file
    #[arg(long, value_name = "DIR", requires = "files", value_hint = clap::ValueHint::DirPath)]
    root: Option<PathBuf>,

    /// Put this image on the meshes that have texture coordinates: PNG, JPEG or M3G, also in a JAR
    #[arg(long, value_name = "FILE", requires = "files", value_hint = clap::ValueHint::FilePath)]
    texture: Option<PathBuf>,

    /// Start paused at this world time: milliseconds, or such as 1.5s
    #[arg(long, value_name = "TIME", requires = "files", value_parser = |text: &str| time::within(text, 0..=i32::MAX))]
    time: Option<i32>,

    /// The size of the window, before the screen's scaling
    #[arg(long, value_name = "WxH", default_value = "1280x720")]
    size: Size,
}

/// Asks for a frame, from any thread.
type Waker = Arc<dyn Fn() + Send + Sync>;
