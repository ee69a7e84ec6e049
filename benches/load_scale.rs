//! Whether loading grows linearly: a file of 200,000 objects against one of 20,000.
//!
//! Each load runs in a fresh process, so that it pays for its own memory and the peak is its own.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use m3g::glam::Vec3;
use m3g::*;

type Outcome<T = ()> = std::result::Result<T, Box<dyn Error>>;

const COUNTS: [usize; 2] = [20_000, 200_000];
const RUNS: usize = 9;

fn main() -> Outcome {
    if let [_, flag, file] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--load"
    {
        return load_once(file);
    }
    let folder = tempfile::tempdir()?;
    let mut results = Vec::new();
    for count in COUNTS {
        let file = folder.path().join("scene.m3g");
        write_scene(count, &file)?;
        let runs = (0..RUNS)
            .map(|_| measure(&file))
            .collect::<Outcome<Vec<_>>>()?;
        let (ms, mib) = runs
            .into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or("no runs")?;
        println!("{count:>7} objects: {ms:7.1} ms, {mib:6.1} MiB");
        results.push((ms, mib));
    }
    println!(
        "ratio: time {:.1}, memory {:.1}",
        results[1].0 / results[0].0,
        results[1].1 / results[0].1
    );
    Ok(())
}

/// Animated, lit triangles that share nothing but a controller: nine objects each.
fn write_scene(count: usize, file: &Path) -> Outcome {
    let mut scene = Scene::new();
    let (world, clock) = (
        scene.add(World::new()),
        scene.add(AnimationController::new()),
    );
    while scene.len() < count {
        let place = Vec3::X * scene.len() as f32;
        let corners = scene.add(VertexArray::from_vertices(&[
            [0_i16, 0, 0],
            [1, 0, 0],
            [0, 1, 0],
        ])?);
        let buffer = scene.add(VertexBuffer::new());
        scene.set_positions(buffer, ScaledArray::new(corners, 1.0, place))?;
        let strip = scene.add(TriangleStripArray::implicit(0, [3])?);
        let material = scene.add(Material::new());
        let appearance = scene.add(Appearance::new().with_material(material));
        let group = scene.spawn(world, Group::new())?;
        scene.spawn(group, Mesh::new(buffer, strip, appearance))?;
        let keys =
            KeyframeSequence::from_keys(Interpolation::Linear, [(0, place), (1000, -place)])?;
        scene.add_animation(group, Property::Translation, keys, clock)?;
    }
    Ok(Saver::new().save_file(&scene, &[world], file)?)
}

fn measure(file: &Path) -> Outcome<(f64, f64)> {
    let output = Command::new(std::env::current_exe()?)
        .arg("--load")
        .arg(file)
        .output()?;
    let line = String::from_utf8(output.stdout)?;
    let (ms, mib) = line.trim().split_once(' ').ok_or("the load failed")?;
    Ok((ms.parse()?, mib.parse()?))
}

fn load_once(file: &str) -> Outcome {
    let (before, start) = (peak_mib(), Instant::now());
    let mut scene = Scene::new();
    Loader::new().load_file(&mut scene, file)?;
    println!(
        "{} {}",
        start.elapsed().as_secs_f64() * 1000.0,
        peak_mib() - before
    );
    Ok(())
}

/// The most memory that this process has held; NaN where the system does not say.
fn peak_mib() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kib = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    });
    kib.map_or(f64::NAN, |kib: f64| kib / 1024.0)
}
