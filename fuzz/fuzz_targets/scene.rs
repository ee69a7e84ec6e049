//! A damaged file that still loads goes on through animation, rendering, picking and saving.
#![no_main]

#[path = "../../tests/support/mutant.rs"]
mod mutant;

use std::num::NonZeroUsize;
use std::sync::{LazyLock, Mutex};

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use m3g::{Graphics3D, Source};

/// One renderer for the whole run, as a game has, so that its caches meet stale objects too.
static RENDERER: LazyLock<Mutex<Graphics3D>> = LazyLock::new(|| {
    let mut g3d = Graphics3D::new();
    g3d.set_threads(NonZeroUsize::MIN).unwrap();
    Mutex::new(g3d)
});

fuzz_target!(|file: &[u8]| {
    if let Some((scene, loaded)) = mutant::load(&Source::from_bytes("fuzz", file)) {
        let times = [0, 333, 1200, -70, i32::MAX, i32::MIN];
        let time = times[usize::from(file[file.len() - 4]) % times.len()];
        mutant::exercise(&mut RENDERER.lock().unwrap(), scene, &loaded, time);
    }
});

// Inserting or removing bytes nearly always breaks the lengths, and `load` covers that. Here the
// sections are inflated and one short run of bytes is changed in place.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    const RUN: usize = 24;
    let mut file = mutant::inflated(&data[..size]);
    if file.len() <= RUN || file.len() > max_size {
        return fuzzer_mutate(data, size, max_size);
    }
    let start = seed as usize % (file.len() - RUN);
    fuzzer_mutate(&mut file[start..start + RUN], RUN, RUN);
    mutant::repair_checksums(&mut file);
    data[..file.len()].copy_from_slice(&file);
    file.len()
});
