//! A private X server with the viewer on it.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use m3g::glam::Vec2;
use tempfile::TempDir;

use crate::bytes::folder;
use crate::cubes::{LATECOMER, POST, Pixels, RUNNER};

/// Far more than anything takes. It is only reached by a test that fails.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Desktop {
    viewer: Process,
    _server: Process,
    pub display: String,
    pub window: String,
    files: TempDir,
    /// Where the server keeps its screen.
    screen: TempDir,
}

/// Ends with the test, however that ends.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Desktop {
    /// Runs `m3g view` with these arguments in a folder of `files`, on a screen of that `scale`.
    pub fn start(files: &[(&str, &[u8])], arguments: &str, scale: &str) -> Self {
        let (files, screen) = (folder(files), folder(&[]));
        let mut server = Command::new("Xvfb");
        server
            .args(
                "-displayfd 1 -screen 0 1400x900x24 -nolisten tcp -nocursor -noreset -fbdir"
                    .split(' '),
            )
            .arg(screen.path());
        let mut server = Process(
            server
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("Xvfb is needed"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap())
            .lines()
            .next()
            .expect("Xvfb did not start");
        let display = format!(":{}", number.unwrap());

        let mut viewer = crate::command(&files, &["view"]);
        viewer
            .args(arguments.split_whitespace())
            .env("DISPLAY", &display)
            .env("WINIT_X11_SCALE_FACTOR", scale);
        let viewer = Process(viewer.spawn().unwrap());
        let mut desktop = Self {
            viewer,
            _server: server,
            display,
            window: String::new(),
            files,
            screen,
        };
        desktop.window = desktop.wait("a window", |it| {
            it.try_xdotool("search --onlyvisible --name m3g")
        });
        // With no window manager, nobody else would give it the keyboard.
        desktop.xdotool(&format!("windowfocus --sync {}", desktop.window));
        desktop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.files.path().join(name)
    }

    pub fn xdotool(&self, line: &str) -> String {
        self.try_xdotool(line)
            .unwrap_or_else(|| panic!("xdotool {line} failed"))
    }

    fn try_xdotool(&self, line: &str) -> Option<String> {
        let output = Command::new("xdotool")
            .args(line.split(' '))
            .env("DISPLAY", &self.display)
            .output()
            .expect("xdotool is needed");
        output
            .status
            .success()
            .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn point_at(&self, point: Vec2) {
        self.xdotool(&format!("mousemove {} {}", point.x as i32, point.y as i32));
    }

    /// Presses and releases at once, so that no delay can turn the click into a hold.
    pub fn click(&self, point: Vec2) {
        self.xdotool(&format!(
            "mousemove {} {} mousedown 1 mouseup 1",
            point.x as i32, point.y as i32
        ));
    }

    /// Moves in small steps until the viewer answers, so that it sees the press apart from the release.
    pub fn drag(&mut self, button: u8, from: Vec2, by: Vec2) {
        let scene = |screen: Pixels| [RUNNER, LATECOMER, POST].map(|cube| screen.area(cube));
        let (before, mut steps) = (scene(self.screen()), [8.0, 16.0].into_iter().cycle());
        self.point_at(from);
        self.xdotool(&format!("mousedown {button}"));
        self.wait("the start of a drag", |it| {
            it.point_at(from + by.normalize() * steps.next()?);
            (scene(it.screen()) != before).then_some(())
        });
        self.point_at(from + by);
        self.xdotool(&format!("mouseup {button}"));
    }

    /// Polls until `condition` gives something. On failure the screen is saved to be looked at.
    #[track_caller]
    pub fn wait<T>(&mut self, what: &str, mut condition: impl FnMut(&Self) -> Option<T>) -> T {
        let started = Instant::now();
        loop {
            assert_eq!(
                self.viewer.0.try_wait().unwrap(),
                None,
                "the viewer ended before there was {what}"
            );
            if let Some(found) = condition(self) {
                return found;
            }
            if started.elapsed() > PATIENCE {
                let (screen, path) = (
                    self.screen(),
                    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{what}.png")),
                );
                let mut frame =
                    m3g::Frame::new(screen.size().x as u32, screen.size().y as u32).unwrap();
                frame
                    .pixels_mut()
                    .copy_from_slice(screen.rgba.as_flattened());
                frame.save_png(&path).unwrap();
                panic!(
                    "waited in vain for {what}; the screen is in {}",
                    path.display()
                );
            }
            sleep(Duration::from_millis(40));
        }
    }

    /// Waits until the screen shows something, and returns it.
    #[track_caller]
    pub fn see(&mut self, what: &str, shows: impl Fn(&Pixels) -> bool) -> Pixels {
        self.wait(what, |it| {
            shows(&it.screen()).then_some(())?;
            // The server may have been half way through that frame. It answers once it is done.
            it.xdotool("getmouselocation");
            Some(it.screen()).filter(&shows)
        })
    }

    /// Reads the server's XWD file: a header of big-endian words, a colour map, then BGRX.
    fn screen(&self) -> Pixels {
        let bytes = fs::read(self.screen.path().join("Xvfb_screen0")).unwrap();
        let word = |index: usize| u32::from_be_bytes(bytes.as_chunks().0[index]) as usize;
        let (header, width, colors) = (word(0), word(4), word(19));
        let pixels = bytes[header + 12 * colors..].as_chunks().0.iter();
        Pixels {
            width,
            rgba: pixels.map(|&[b, g, r, _]| [r, g, b, 255]).collect(),
        }
    }

    /// The scheduler's statistics for every thread of the viewer, which stand still while it sleeps.
    pub fn activity(&self) -> Vec<String> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.viewer.0.id())).unwrap();
        let status = threads
            .flatten()
            .filter_map(|thread| fs::read_to_string(thread.path().join("status")).ok());
        let is_telling = |line: &&str| line.contains("ctxt_switches") || line.starts_with("State");
        status
            .flat_map(|text| Vec::from_iter(text.lines().filter(is_telling).map(str::to_owned)))
            .collect()
    }

    pub fn exit_status(mut self) -> Option<i32> {
        let started = Instant::now();
        while self.viewer.0.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE {
            sleep(Duration::from_millis(40));
        }
        self.viewer
            .0
            .try_wait()
            .unwrap()
            .and_then(|status| status.code())
    }
}
