//! A short, seeded run of what the fuzz targets do at length.

use m3g::{Graphics3D, Source};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::bytes::cases;
use crate::mutant::{exercise, inflated, load, repair_checksums};

const MUTANTS_OF_EACH: usize = 12;

/// Edges of counts, indices and floats.
const WORDS: [u32; 12] = [
    0,
    1,
    2,
    0xffff,
    0x7fff_ffff,
    0x8000_0000,
    u32::MAX,
    f32::MAX.to_bits(),
    f32::MIN.to_bits(),
    f32::MIN_POSITIVE.to_bits(),
    f32::INFINITY.to_bits(),
    1e20_f32.to_bits(),
];

/// A place in the fields of a random object: bulk data would otherwise take nearly every hit.
fn place(file: &[u8], random: &mut impl FnMut(usize) -> usize) -> usize {
    let length_at = |at: usize| u32::from_le_bytes(*file[at + 1..].first_chunk().unwrap()) as usize;
    let (mut records, mut section) = (Vec::new(), 12);
    while section < file.len() {
        let (mut at, end) = (section + 9, section + length_at(section));
        while at < end - 4 {
            records.push((at + 5, length_at(at)));
            at += 5 + length_at(at);
        }
        section = end;
    }
    let (start, length) = records[random(records.len())];
    start + random(length.min(160))
}

#[test]
fn damaged_files_load_or_are_refused_and_never_panic() {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut random = |bound: usize| rng.next_u32() as usize % bound;
    let mut g3d = Graphics3D::new();
    let (mut loaded, mut refused) = (0, 0);
    for (case, expected) in cases("tests/cases/generated") {
        let original =
            inflated(&std::fs::read(case.join(expected["file"].as_str().unwrap())).unwrap());
        for number in 0..MUTANTS_OF_EACH {
            let mut file = original.clone();
            for _ in 0..=random(3) {
                let at = place(&original, &mut random);
                match random(3) {
                    0 => file[at] = random(256) as u8,
                    1 => file[at] ^= 1 << random(8),
                    _ => {
                        file[at..at + 4].copy_from_slice(&WORDS[random(WORDS.len())].to_le_bytes())
                    }
                }
            }
            repair_checksums(&mut file);
            // Shown only if the test fails.
            println!("mutant {number} of {}", case.display());
            match load(&Source::from_bytes("mutant", file)) {
                Some((scene, result)) => {
                    exercise(
                        &mut g3d,
                        scene,
                        &result,
                        [0, 700, i32::MAX, i32::MIN][number % 4],
                    );
                    loaded += 1;
                }
                None => refused += 1,
            }
        }
    }
    assert!(
        loaded > 200 && refused > 200,
        "{loaded} loaded and {refused} were refused"
    );
}
