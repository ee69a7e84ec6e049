//! Seeded random combinations of state.

use std::ops::Range;

use m3g_mesa::Api;

use crate::comparable::ComparableScene;
use crate::harness::Harness;

fn try_seeds(seeds: Range<u64>) {
    let mut courts = [Api::Es, Api::Desktop].map(Harness::new);
    let mut failures = Vec::new();
    for seed in seeds {
        let ComparableScene { scene, api, limit } = ComparableScene::new(seed);
        let frame_pairs = courts[usize::from(api == Api::Desktop)].frame_pairs(&scene);
        failures.extend(
            frame_pairs
                .iter()
                .filter_map(|pair| pair.verdict(&format!("seed {seed}"), limit).err()),
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

macro_rules! batches {
    ($($name:ident: $seeds:expr,)+) => {$(
        #[test]
        fn $name() {
            try_seeds($seeds);
        }
    )+};
}

// In batches, so that they spread over the cores.
batches! {
    seeds_from_0: 0..500,
    seeds_from_500: 500..1000,
    seeds_from_1000: 1000..1500,
    seeds_from_1500: 1500..2000,
    the_extension_pack: 2000..2500,
}
