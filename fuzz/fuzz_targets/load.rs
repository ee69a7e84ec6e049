//! Any bytes, as a file and as a pack, loaded strictly and leniently.
#![no_main]

use libfuzzer_sys::fuzz_target;
use m3g_fuzz::mutant;

fuzz_target!(|data: &[u8]| {
    let mut file = data.to_vec();
    if file.starts_with(b"\xabJSR") {
        mutant::repair_checksums(&mut file);
    }
    let Some(source) = mutant::among_neighbours(file) else {
        return;
    };
    mutant::load(&source);

    let mut inside = source.unpack();
    inside.retain(|part| part.bytes().len() < data.len());
    for file in &inside {
        mutant::load(file);
    }
});
