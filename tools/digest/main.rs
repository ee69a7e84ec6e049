//! Draws each file named on the command line, and prints a hash of each frame.
//!
//! It fails unless every SIMD level and thread count gives the same bytes. It needs only the bare
//! library, so it is quick to build for another platform.

use std::error::Error;
use std::num::NonZeroUsize;

use m3g::{BindOptions, Frame, Graphics3D, Loader, Scene, SimdLevel, Stage, StageOptions};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Large enough to be given to a second thread.
const SIZE: (u32, u32) = (432, 324);
/// World times, and whether to antialias then.
const MOMENTS: [(i32, bool); 3] = [(0, false), (700, false), (1300, true)];

fn main() -> Result {
    let mut renderers = Vec::new();
    for level in SimdLevel::available() {
        eprintln!("{}: {level}", std::env::consts::ARCH);
        for threads in [1, 2] {
            let mut g3d = Graphics3D::new();
            g3d.set_simd_level(level)?;
            g3d.set_threads(NonZeroUsize::try_from(threads)?)?;
            renderers.push(g3d);
        }
    }
    for file in std::env::args().skip(1) {
        digest(&file, &mut renderers).map_err(|error| format!("{file}: {error}"))?;
    }
    Ok(())
}

fn digest(file: &str, renderers: &mut [Graphics3D]) -> Result {
    let mut scene = Scene::new();
    let loader = Loader::new().with_lenient(true);
    let loaded = loader.load_file(&mut scene, file)?;
    let blank = Frame::new(SIZE.0, SIZE.1)?;
    let options = StageOptions::new(blank.aspect_ratio());
    let stage = Stage::new(&mut scene, loaded.roots(), &options)?;
    for (time, antialias) in MOMENTS {
        stage.animate(&mut scene, time)?;
        let mut agreed = None;
        for g3d in &mut *renderers {
            let mut frame = blank.clone();
            g3d.bind_with(&mut frame, BindOptions::new().with_antialias(antialias))
                .render_world(&scene, stage.world())?;
            let first = agreed.get_or_insert_with(|| {
                println!("{:016x} {file} at {time} ms", fnv1a(frame.pixels()));
                frame.clone()
            });
            if *first != frame {
                let (level, threads) = (g3d.simd_level(), g3d.threads());
                let fault = format!("other bytes at {time} ms with {level}, {threads} threads");
                return Err(fault.into());
            }
        }
    }
    Ok(())
}

/// The standard library's hash may differ between two compilers.
fn fnv1a(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}
