//! Any bytes behind the signature of a PNG or JPEG image.
#![no_main]

use libfuzzer_sys::fuzz_target;
use m3g::Source;
use m3g_fuzz::mutant;

fuzz_target!(|image: &[u8]| {
    if image.starts_with(b"\x89PNG") || image.starts_with(b"\xff\xd8") {
        mutant::load(&Source::from_bytes("fuzz", image));
    }
});
