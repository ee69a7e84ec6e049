//! A steady frame allocates nothing. The count is the whole process's, so this test is on its own.

use std::alloc::{GlobalAlloc, Layout, System};
use std::error::Error;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use m3g::{BindOptions, Frame, Graphics3D, Handle, Loader, Scene, World};

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: both calls are passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Ordering::Relaxed);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `alloc` above, and so from the system's allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

const TIMES: [i32; 8] = [0, 130, 470, 860, 1200, 3300, 5100, 7700];

/// The allocations in animating, aligning and drawing a file at each of [`TIMES`], once the working
/// memory has grown to fit.
fn steady_allocations(
    file: &Path,
    threads: usize,
    options: BindOptions,
) -> Result<usize, Box<dyn Error>> {
    let mut scene = Scene::new();
    let world: Handle<World> = Loader::new()
        .load_file(&mut scene, file)?
        .find_root()
        .ok_or("no world")?;
    let camera = scene[world].active_camera().ok_or("no camera")?;
    // Large enough to be worth the second thread.
    let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(400, 300)?);
    g3d.set_threads(NonZeroUsize::try_from(threads)?)?;
    let mut lap = || -> m3g::Result<usize> {
        let before = ALLOCATIONS.load(Ordering::Relaxed);
        for time in TIMES {
            scene.animate(world, time)?;
            scene.align_to(world, camera)?;
            g3d.bind_with(&mut frame, options)
                .render_world(&scene, world)?;
        }
        Ok(ALLOCATIONS.load(Ordering::Relaxed) - before)
    };
    assert!(lap()? > 0, "the first frames must be seen to allocate");
    Ok(lap()? + lap()?)
}

#[test]
fn a_steady_frame_allocates_nothing() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut runs = Vec::new();
    for (threads, antialias) in [(1, false), (2, false), (2, true)] {
        runs.push((root.join("assets/demo.m3g"), threads, antialias));
    }
    for case in root.join("tests/cases/generated").read_dir()? {
        runs.push((case?.path().join("scene.m3g"), 1, false));
    }
    // Scattered vertices, morphing, two-sided cut-outs and rectangles.
    for name in ["statues", "morphs", "forest", "sprites"] {
        runs.push((
            root.join("benches/scenes").join(name).join("scene.m3g"),
            1,
            false,
        ));
    }
    for (file, threads, antialias) in runs {
        let count =
            steady_allocations(&file, threads, BindOptions::new().with_antialias(antialias))?;
        assert_eq!(count, 0, "{} on {threads} threads", file.display());
    }
    Ok(())
}
