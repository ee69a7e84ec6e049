//! From nothing to one picture.
//!
//! Our side is a whole process, from `exec` to a PNG on disk. llvmpipe's is only loading the driver,
//! making a context and drawing the frame, with its shader cache on disk already warm.

use std::io::{self, Read};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use clap::Args;
use m3g::{Frame, Graphics3D, Loader, Scene, Stage, StageOptions};
use m3g_mesa::{Api, Driver, Mesa, Tuning};

use crate::{Result, child, median_ms, megabytes};

const SIZE: (u32, u32) = (240, 320);

#[derive(Args)]
pub struct Options {
    /// The file to draw, at 240x320
    file: PathBuf,
    /// The `m3g` command [default: the one beside this program]
    #[arg(long)]
    m3g: Option<PathBuf>,
    /// The runs of each side that are timed
    #[arg(long, default_value_t = 21, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

pub fn print_table(options: &Options) -> Result<()> {
    let picture = env::temp_dir().join(format!("versus-{}.png", process::id()));
    let mut ours = Command::new(
        options
            .m3g
            .clone()
            .unwrap_or(env::current_exe()?.with_file_name("m3g")),
    );
    ours.arg("render")
        .arg(&options.file)
        .arg(format!("--size={}x{}", SIZE.0, SIZE.1))
        .arg("-o")
        .arg(&picture);
    ours.stderr(Stdio::null());
    let mut peer = child("first-frame")?;
    peer.arg(&options.file);

    let (mut times, mut peaks) = ([Vec::new(), Vec::new()], [0, 0]);
    for round in 0..=options.runs {
        let (peer, ours) = (run(&mut peer)?, run(&mut ours)?);
        if round > 0 {
            times[0].push(Duration::from_nanos(peer.output.trim().parse()?));
            times[1].push(ours.time);
            peaks = [peaks[0].max(peer.peak_bytes), peaks[1].max(ours.peak_bytes)];
        }
    }
    fs::remove_file(picture)?;
    let [peer_ms, ours_ms] = times.map(|times| median_ms(&times));
    println!("{:<38}{:>10}{:>10}", "", "median ms", "peak MB");
    println!(
        "{:<38}{peer_ms:>10.1}{:>10.1}",
        "llvmpipe, start-up and first frame",
        megabytes(peaks[0])
    );
    println!(
        "{:<38}{ours_ms:>10.1}{:>10.1}",
        "m3g render, whole process",
        megabytes(peaks[1])
    );
    println!("{:<38}{:>9.1}×", "ratio", peer_ms / ours_ms);
    Ok(())
}

/// Prints the nanoseconds from before Mesa is loaded until its first frame is finished.
pub fn print_first_frame(file: &Path) -> Result<()> {
    let (mut scene, mut g3d, mut frame) =
        (Scene::new(), Graphics3D::new(), Frame::new(SIZE.0, SIZE.1)?);
    let loaded = Loader::new()
        .with_lenient(true)
        .load_file(&mut scene, file)?;
    let stage = Stage::new(
        &mut scene,
        loaded.roots(),
        &StageOptions::new(frame.aspect_ratio()),
    )?;
    let mut target = g3d.bind(&mut frame);
    target.render_world(&scene, stage.world())?;

    let tuning = Tuning::Speed {
        threads: thread::available_parallelism()?.get(),
    };
    let start = Instant::now();
    let mut mesa = Mesa::new(Driver::load(tuning)?, Api::Es)?;
    mesa.replay(target.pass())?;
    mesa.finish()?;
    println!("{}", start.elapsed().as_nanos());
    target.pass().discard_commands();
    Ok(())
}

struct Run {
    time: Duration,
    output: String,
    /// The most that was resident at once.
    peak_bytes: usize,
}

#[allow(unsafe_code)]
fn run(command: &mut Command) -> Result<Run> {
    let (start, mut output) = (Instant::now(), String::new());
    let spawned = command.stdout(Stdio::piped()).spawn();
    let mut process =
        spawned.map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    process
        .stdout
        .take()
        .ok_or("no pipe to the child")?
        .read_to_string(&mut output)?;
    let mut status = 0;
    // SAFETY: All zeros is a valid `rusage`, and `wait4` writes only through the two pointers.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (
            libc::wait4(process.id() as libc::pid_t, &mut status, 0, &mut usage),
            usage,
        )
    };
    if waited < 0 {
        return Err(io::Error::last_os_error().into());
    }
    match ExitStatus::from_raw(status) {
        status if status.success() => Ok(Run {
            time: start.elapsed(),
            output,
            peak_bytes: usage.ru_maxrss as usize * 1024,
        }),
        status => Err(format!("{command:?} failed: {status}").into()),
    }
}
