//! Any bytes, as a file and as a pack, loaded strictly and leniently.
#![no_main]

use std::collections::HashMap;

use libfuzzer_sys::fuzz_target;
use m3g::Source;
use m3g_fuzz::mutant;

const PART: &[u8] =
    include_bytes!("../../tests/cases/generated/file-external-scene/parts/ring.m3g");
const SKIN: &[u8] =
    include_bytes!("../../tests/cases/generated/file-external-scene/parts/skin.png");

fuzz_target!(|data: &[u8]| {
    let limits = mutant::tight_limits();
    let mut file = data.to_vec();
    if file.starts_with(b"\xabJSR") {
        mutant::repair_checksums(&mut file);
    }
    // Neighbours, so that references have something to find.
    let files = [
        ("a.m3g", file),
        ("parts/ring.m3g", PART.into()),
        ("parts/skin.png", SKIN.into()),
    ];
    let files = HashMap::from(files.map(|(path, bytes)| (path.to_owned(), bytes)));
    let Ok(source) = Source::resolve(files, "a.m3g", &limits) else {
        return;
    };
    mutant::load(&source);

    let mut inside = source.unpack();
    inside.retain(|part| part.bytes().len() < data.len());
    for file in &inside {
        mutant::load(file);
    }
});
