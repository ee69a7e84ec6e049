//! What is drawn: the benchmark's scenes, or any file.

use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use serde::Deserialize;

use crate::Result;

/// When the pictures of a file that is no benchmark scene are compared, and how far they may be apart.
const FILE_MOMENT: Moment = Moment {
    time: 400,
    off_percent: 2.0,
};

#[derive(Args)]
pub struct Workload {
    /// Files to time in place of the benchmark scenes, staged as `m3g render` would
    files: Vec<PathBuf>,
    /// The size that such files are drawn at
    #[arg(long, default_value = "1280x720")]
    size: Size,
    /// The folder that holds a folder for each scene
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../../benches/scenes"), hide_default_value = true)]
    folder: PathBuf,
    /// The scenes, by name [default: all]
    #[arg(long, value_delimiter = ',')]
    scenes: Vec<String>,
    /// The frames that are timed, 33 ms of world time apart
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(i32).range(1..100_000))]
    pub frames: i32,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        text.split_once('x')
            .and_then(|(width, height)| {
                Some(Self {
                    width: width.parse().ok()?,
                    height: height.parse().ok()?,
                })
            })
            .ok_or_else(|| format!("{text:?} is not WIDTHxHEIGHT"))
    }
}

impl TryFrom<String> for Size {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Self, String> {
        text.parse()
    }
}

/// A file to draw. A benchmark scene's comes from its `expected.json`.
#[derive(Deserialize)]
pub struct Case {
    #[serde(skip)]
    pub name: String,
    /// Whether it may lack a world, or a camera that suits the size.
    #[serde(skip)]
    pub needs_staging: bool,
    #[serde(rename = "scene")]
    pub file: PathBuf,
    #[serde(rename = "bench_size")]
    pub size: Size,
    pub moments: [Moment; 1],
}

/// When the pictures are compared, and how far they may be apart.
#[derive(Clone, Copy, Deserialize)]
pub struct Moment {
    pub time: i32,
    pub off_percent: f64,
}

impl Case {
    pub fn of_file(file: &Path, size: Size) -> Self {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        Self {
            name: stem.escape_debug().to_string(),
            needs_staging: true,
            file: file.to_owned(),
            size,
            moments: [FILE_MOMENT],
        }
    }

    fn of_scene(folder: &Path, name: String) -> Result<Self> {
        let path = folder.join(&name).join("expected.json");
        let text = fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let case: Self = serde_json::from_slice(&text)?;
        Ok(Self {
            name,
            file: path.with_file_name(&case.file),
            ..case
        })
    }
}

impl Workload {
    pub fn cases(&self) -> Result<Vec<Case>> {
        let names = if self.scenes.is_empty() && self.files.is_empty() {
            self.all_scenes()?
        } else {
            self.scenes.clone()
        };
        let scenes = names
            .into_iter()
            .map(|name| Case::of_scene(&self.folder, name));
        let files = self
            .files
            .iter()
            .map(|file| Ok(Case::of_file(file, self.size)));
        scenes.chain(files).collect()
    }

    fn all_scenes(&self) -> Result<Vec<String>> {
        let folder = self.folder.display();
        let mut names = Vec::new();
        for entry in fs::read_dir(&self.folder).map_err(|error| format!("{folder}: {error}"))? {
            let entry = entry?;
            if entry.path().is_dir() {
                names.push(entry.file_name().to_string_lossy().into_owned());
            }
        }
        if names.is_empty() {
            return Err(format!("{folder} holds no scene").into());
        }
        names.sort();
        Ok(names)
    }
}
