//! The arguments of `m3g view`.

use std::path::PathBuf;

use crate::setup::Size;
use crate::time;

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
    pub files: Vec<PathBuf>,

    /// Let references reach anything inside this folder, which must hold the file
    #[arg(long, value_name = "DIR", requires = "files", value_hint = clap::ValueHint::DirPath)]
    pub root: Option<PathBuf>,

    /// Put this image on the meshes that have texture coordinates: PNG, JPEG or M3G, also in a JAR
    #[arg(long, value_name = "FILE", requires = "files", value_hint = clap::ValueHint::FilePath)]
    pub texture: Option<PathBuf>,

    /// Start paused at this world time: milliseconds, or such as 1.5s
    #[arg(long, value_name = "TIME", requires = "files", value_parser = |text: &str| time::within(text, 0..=i32::MAX))]
    pub time: Option<i32>,

    /// The size of the window, before the screen's scaling
    #[arg(long, value_name = "WxH", default_value = "1280x720")]
    pub size: Size,
}
