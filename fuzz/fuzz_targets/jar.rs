//! Any bytes as a JAR: each entry is read, and each model that a scan finds is loaded.
#![no_main]

use libfuzzer_sys::fuzz_target;
use m3g::{Jar, Source};
use m3g_fuzz::mutant;

fuzz_target!(|archive: &[u8]| {
    let source = Source::from_bytes("fuzz.jar", archive);
    let Ok(jar) = Jar::new(&source, &mutant::tight_limits()) else {
        return;
    };
    for path in jar.paths() {
        let is_plain = |part| !matches!(part, "" | "." | "..");
        assert!(path.split('/').all(is_plain), "{path:?}");
        _ = jar.source(path);
    }
    for model in jar.scan().iter().flat_map(|contents| &contents.files) {
        mutant::load(model);
    }
});
