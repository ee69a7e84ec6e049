//! A short, seeded run of what the fuzz targets do at length.
//!
//! `M3G_MORE_MUTANTS` multiplies the number of mutants.

use m3g::Graphics3D;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::bytes::cases;
use crate::mutant::{among_neighbours, exercise, inflated, load, repair_checksums};
use crate::seeds;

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
    start + random(length.min(200))
}

/// Damages each named file `count` times, of which some must load and some must not.
fn mutate(originals: impl IntoIterator<Item = (String, Vec<u8>)>, count: usize) {
    let count = count * std::env::var("M3G_MORE_MUTANTS").map_or(1, |more| more.parse().unwrap());
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut random = |bound: usize| rng.next_u32() as usize % bound;
    let mut g3d = Graphics3D::new();
    let (mut loaded, mut refused) = (0, 0);
    for (name, original) in originals {
        for number in 0..count {
            let mut file = original.clone();
            for _ in 0..=random(3) {
                let at = place(&original, &mut random);
                match random(4) {
                    0 => file[at] = random(256) as u8,
                    1 => file[at] ^= 1 << random(8),
                    // The constant or the object next door is most often a valid one.
                    2 => file[at] = file[at].wrapping_add_signed([-2, -1, 1, 2][random(4)]),
                    _ => {
                        file[at..at + 4].copy_from_slice(&WORDS[random(WORDS.len())].to_le_bytes())
                    }
                }
            }
            repair_checksums(&mut file);
            // Shown only if the test fails.
            println!("mutant {number} of {name}");
            match load(&among_neighbours(file).unwrap()) {
                Some((scene, result)) => {
                    let time = [0, 700, i32::MAX, i32::MIN][number % 4];
                    exercise(&mut g3d, scene, &result, time);
                    loaded += 1;
                }
                None => refused += 1,
            }
        }
    }
    let tally = format!("{loaded} loaded and {refused} were refused");
    println!("{tally}");
    assert!(loaded > 200 && refused > 200, "{tally}");
}

#[test]
fn damaged_files_load_or_are_refused_and_never_panic() {
    let originals = cases("tests/cases/generated")
        .into_iter()
        .map(|(case, expected)| {
            let file = std::fs::read(case.join(expected["file"].as_str().unwrap())).unwrap();
            (case.display().to_string(), inflated(&file))
        });
    mutate(originals, 12);
}

#[test]
fn damaged_version_2_files_load_or_are_refused_and_never_panic() {
    mutate(
        seeds::all().map(|(name, file)| (name.to_owned(), file.bytes())),
        200,
    );
}
