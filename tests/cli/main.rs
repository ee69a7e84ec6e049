//! The `m3g` command, run as its users run it.
#![cfg(feature = "cli")]

mod archives;
#[path = "../support/bytes.rs"]
mod bytes;
mod clips;
mod convert;
mod cubes;
mod extract;
mod game_files;
mod inspect;
mod movies;
mod odd;
mod pictures;
#[cfg(unix)]
mod process;
mod replacing;
mod sheets;
mod terminal;
mod usage;
mod version2;
#[cfg(unix)]
mod videos;
#[cfg(target_os = "linux")]
mod window;

use std::path::Path;
use std::process::Command;

use m3g::{Color, Image2D, Loader, Scene};

/// How a run of the command ended.
#[derive(Debug)]
struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

fn command(folder: impl AsRef<Path>, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_m3g"));
    command.current_dir(folder).args(args);
    command
}

/// Runs the command in `folder`.
fn run(folder: impl AsRef<Path>, args: &[&str]) -> Run {
    finish(&mut command(&folder, args))
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    Run {
        status: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    #[track_caller]
    fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{self:#?}");
        self
    }

    /// Asserts the exit status, and that standard error gives the cause in these words.
    #[track_caller]
    fn fails(self, status: i32, words: &str) {
        assert_eq!(self.status, Some(status), "{self:#?}");
        assert!(self.err.contains(words), "no {words:?} in {self:#?}");
    }

    #[track_caller]
    fn prints(self, words: &str) -> Self {
        assert!(self.out.contains(words), "no {words:?} in {self:#?}");
        self
    }

    #[track_caller]
    fn warns(self, words: &str) -> Self {
        assert!(self.err.contains(words), "no {words:?} in {self:#?}");
        self.succeeds()
    }

    #[track_caller]
    fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.succeeds().out).unwrap()
    }
}

fn picture(path: impl AsRef<Path>) -> Image2D {
    let mut scene = Scene::new();
    let loaded = Loader::new().load_file(&mut scene, path).unwrap();
    scene[loaded.find_root::<Image2D>().unwrap()].clone()
}

/// Whether a fiftieth of the picture is of this colour.
fn shows(path: impl AsRef<Path>, [r, g, b]: [u8; 3]) -> bool {
    let picture = picture(path);
    let matching = picture.colors().filter(|&it| it == Color::rgb(r, g, b));
    matching.count() * 50 > picture.colors().len()
}

/// The paths of all files below `folder`, in order.
fn files_in(folder: impl AsRef<Path>) -> Vec<String> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.as_ref().to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.is_symlink() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let below = path.strip_prefix(&folder).unwrap();
            files.push(below.to_string_lossy().replace('\\', "/"));
        }
    }
    files.sort();
    files
}

/// A file of one group, which its user ID tells from others.
fn marked(id: u32) -> Vec<u8> {
    bytes::file(&[bytes::group(&[]).user_id(id)])
}
