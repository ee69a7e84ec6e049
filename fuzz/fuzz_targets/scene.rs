//! A damaged file that still loads goes on through everything that uses a scene.
#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use m3g_fuzz::mutant;

fuzz_target!(|file: &[u8]| {
    let source = mutant::among_neighbours(file.to_vec());
    if let Some((scene, loaded)) = source.as_ref().and_then(mutant::load) {
        m3g_fuzz::exercise(scene, &loaded, file[file.len() - 4].into());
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
