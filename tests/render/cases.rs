//! Frames recorded from Nokia's engine.
//!
//! `M3G_MORE_CASES` may name another folder of cases.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{env, fs};

use m3g::gles::{Rect, SimdLevel};
use m3g::{BindOptions, Frame, Graphics3D, Handle, Loader, Scene, World};

use crate::Result;

/// A pixel is off when a channel differs by more than this.
const CHANNEL_SLACK: u8 = 8;
/// The most that the other pixels may differ by, on average.
const MEAN_SLACK: f64 = 1.5;
/// A smaller target is drawn on one thread, however many are allowed.
const THREADED_PIXELS: u32 = 128 * 1024;

#[derive(serde::Deserialize)]
struct Expected {
    scene: Option<String>,
    moments: Vec<Moment>,
}

#[derive(serde::Deserialize)]
struct Moment {
    time: i32,
    frame: Option<String>,
    off_percent: Option<f64>,
}

struct Case {
    name: String,
    file: PathBuf,
    time: i32,
    picture: Frame,
    off_percent: f64,
}

fn cases() -> Result<Vec<Case>> {
    let mut sets = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/generated")];
    sets.extend(env::var_os("M3G_MORE_CASES").map(PathBuf::from));
    let mut cases = Vec::new();
    for set in sets {
        let before = cases.len();
        for folder in fs::read_dir(&set)? {
            cases.extend(cases_in(&folder?.path())?);
        }
        assert!(cases.len() > before, "{} holds no case", set.display());
    }
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(cases)
}

fn cases_in(folder: &Path) -> Result<Vec<Case>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let expected: Expected = serde_json::from_slice(&fs::read(folder.join("expected.json"))?)?;
    let mut cases = Vec::new();
    for Moment {
        time,
        frame,
        off_percent,
    } in expected.moments
    {
        if let (Some(scene), Some(frame), Some(off_percent)) = (&expected.scene, frame, off_percent)
        {
            cases.push(Case {
                name: format!("{} at {time} ms", folder.display()),
                file: folder.join(scene),
                time,
                picture: read_png(&folder.join(frame))?,
                off_percent,
            });
        }
    }
    Ok(cases)
}

fn read_png(path: &Path) -> Result<Frame> {
    let mut scene = Scene::new();
    let image = Loader::new()
        .load_file(&mut scene, path)?
        .find_root::<m3g::Image2D>();
    let image = &scene[image.ok_or("a PNG is an image")?];
    let mut frame = Frame::new(image.width(), image.height())?;
    for (pixel, color) in frame
        .pixels_mut()
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(image.colors())
    {
        *pixel = color.to_array();
    }
    Ok(frame)
}

impl Case {
    fn pose(&self, scene: &mut Scene) -> Result<Handle<World>> {
        let loaded = Loader::new()
            .with_lenient(true)
            .load_file(scene, &self.file)?;
        let world: Handle<World> = loaded.find_root().ok_or("no world")?;
        let camera = scene[world].active_camera().ok_or("no camera")?;
        scene.animate(world, self.time)?;
        scene.align_to(world, camera)?;
        Ok(world)
    }

    /// Draws into the corner of a target that is large enough to be given to a second thread.
    fn draw(
        &self,
        g3d: &mut Graphics3D,
        scene: &Scene,
        world: Handle<World>,
        antialias: bool,
    ) -> Result<Frame> {
        let (width, height) = (self.picture.width(), self.picture.height());
        let mut frame = Frame::new(width, height.max(THREADED_PIXELS / width))?;
        let mut target = g3d.bind_with(&mut frame, BindOptions::new().with_antialias(antialias));
        target.set_viewport(Rect::from_size(width, height))?;
        target.render_world(scene, world)?;
        target.release();
        Ok(frame)
    }

    /// How `frame` falls short of the recorded one, if it does.
    fn fault(&self, frame: &Frame) -> Option<String> {
        let [ours, theirs] = [frame, &self.picture].map(|frame| frame.pixels().as_chunks::<4>().0);
        let gaps = ours
            .iter()
            .zip(theirs)
            .map(|(a, b)| [0, 1, 2].map(|n| a[n].abs_diff(b[n])));
        let close: Vec<_> = gaps
            .filter(|gap| gap.iter().all(|&gap| gap <= CHANNEL_SLACK))
            .collect();
        let off = 100.0 * (theirs.len() - close.len()) as f64 / theirs.len() as f64;
        let channels = close.as_flattened();
        let mean = channels.iter().copied().map(f64::from).sum::<f64>() / channels.len() as f64;
        (off > self.off_percent || mean > MEAN_SLACK).then(|| {
            format!(
                "{}: {off:.2}% off (limit {}%), mean {mean:.2}",
                self.name, self.off_percent
            )
        })
    }
}

#[test]
fn every_level_and_thread_count_draws_the_recorded_frames_in_the_same_bytes() -> Result {
    let mut renderers = Vec::new();
    for (level, threads) in SimdLevel::available().flat_map(|level| [(level, 1), (level, 2)]) {
        let mut g3d = Graphics3D::new();
        g3d.set_simd_level(level)?;
        g3d.set_threads(NonZeroUsize::try_from(threads)?)?;
        renderers.push(g3d);
    }
    let mut faults = Vec::new();
    // With debug assertions, drawing is a hundred times slower.
    let step = if cfg!(debug_assertions) { 19 } else { 1 };
    for (number, case) in cases()?.iter().enumerate().step_by(step) {
        let mut scene = Scene::new();
        let world = case.pose(&mut scene)?;
        // No antialiased frame was recorded, but those too must agree. A sample of them is enough.
        for antialias in [false].into_iter().chain((number % 8 == 0).then_some(true)) {
            let first = case.draw(&mut renderers[0], &scene, world, antialias)?;
            faults.extend(case.fault(&first).filter(|_| !antialias));
            for g3d in &mut renderers[1..] {
                if case.draw(g3d, &scene, world, antialias)? != first {
                    let (name, level, threads) = (&case.name, g3d.simd_level(), g3d.threads());
                    faults.push(format!(
                        "{name}: other bytes with {level}, {threads} threads, antialias {antialias}"
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}
