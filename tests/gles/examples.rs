//! Runs the examples of `docs/gles.md`, each with and without what it shows.

#[allow(dead_code, reason = "`main` only writes out what is tested")]
#[path = "../../examples"]
mod programs {
    pub mod bump_mapping;
    pub mod particles;
    pub mod shadows_and_mirror;
}

use m3g::Frame;
use m3g::glam::Vec3;
use programs::shadows_and_mirror::Effects;
use programs::*;

/// How many pixels are clearly darker in `frame` than in `other`, and how many are brighter.
fn darker_and_brighter(frame: &Frame, other: &Frame) -> (usize, usize) {
    let brightness = |frame: &Frame| {
        Vec::from_iter(
            frame
                .pixels()
                .chunks(4)
                .map(|pixel| pixel.iter().copied().map(i32::from).sum::<i32>()),
        )
    };
    let changes = Vec::from_iter(
        brightness(frame)
            .into_iter()
            .zip(brightness(other))
            .map(|(this, other)| this - other),
    );
    (
        changes.iter().filter(|&&change| change < -30).count(),
        changes.iter().filter(|&&change| change > 30).count(),
    )
}

#[test]
fn shadows_only_darken_and_the_mirror_shows_the_scene_again() {
    let picture = |shadows, reflection| {
        shadows_and_mirror::picture(Effects {
            shadows,
            reflection,
        })
        .unwrap()
    };
    let (darker, brighter) = darker_and_brighter(&picture(true, true), &picture(false, true));
    assert!(
        darker > 3000 && brighter == 0,
        "{darker} darker and {brighter} brighter"
    );

    let reds = |frame: Frame| {
        frame
            .pixels()
            .chunks(4)
            .filter(|pixel| pixel[0] / 3 * 2 > pixel[1].max(pixel[2]))
            .count()
    };
    let (with, without) = (reds(picture(false, true)), reds(picture(false, false)));
    assert!(
        with > without + without / 4,
        "{with} red pixels against {without}"
    );
}

#[test]
fn bumps_turn_their_other_side_to_the_other_light() {
    let [left, right] = [-1.0, 1.0].map(|x| bump_mapping::picture(Vec3::new(x, 0.0, 0.6)).unwrap());
    let (darker, brighter) = darker_and_brighter(&left, &right);
    assert!(
        darker > 5000 && brighter > 5000,
        "{darker} darker and {brighter} brighter"
    );
}

#[test]
fn sparks_add_light_and_move() {
    let [none, early, late] = [0.0, 1.5, 2.0].map(|seconds| particles::picture(seconds).unwrap());
    let (darker, brighter) = darker_and_brighter(&late, &none);
    assert!(
        darker == 0 && brighter > 5000,
        "{darker} darker and {brighter} brighter"
    );
    assert_ne!(early, late);
}
