//! World time, blending, and how long the result of `animate` holds.

use proptest::prelude::*;

use crate::support::*;

/// A node that is at x = t at sequence time t, from 0 to 1000.
fn slider() -> (Scene, Handle<World>, Handle<AnimationController>) {
    moved_by(slide(Vec3::X * 1000.0))
}

fn moved_by(keys: KeyframeSequence) -> (Scene, Handle<World>, Handle<AnimationController>) {
    let (mut scene, world) = scene_with_world();
    let controller = play(&mut scene, world, Property::Translation, keys);
    (scene, world, controller)
}

fn x_at(scene: &mut Scene, node: Handle<World>, time: i32) -> f32 {
    scene.animate(node, time).unwrap();
    scene[node].translation().x
}

/// Keys at times 100, 400 and 500, each with its time as its x.
fn stairs(interpolation: Interpolation) -> KeyframeSequence {
    let keys = [100, 400, 500].map(|time| (time, Vec3::X * time as f32));
    KeyframeSequence::from_keys(interpolation, keys).unwrap()
}

#[test]
fn changing_speed_makes_no_jump() {
    let mut controller = AnimationController::new().with_position(10.0, 100);
    controller.set_speed(-0.5, 140);
    assert_eq!(
        (controller.ref_world_time(), controller.position(140)),
        (140, 50.0)
    );
    assert_eq!(controller.position(340), -50.0);
    controller.set_speed(0.0, 160);
    assert_eq!(controller.position(i32::MIN), 40.0);
}

#[test]
fn setting_the_speed_every_frame_for_five_hours_loses_no_time() {
    const END: i32 = 5 * 3_600_000;
    let mut controller = AnimationController::new();
    (0..END)
        .step_by(16)
        .for_each(|time| controller.set_speed(0.05, time));
    assert_within(controller.position(END), 900_000.0, 1e-7);
}

#[test]
fn sequence_time_is_not_rounded() {
    let (mut scene, node, controller) = slider();
    scene[controller].set_speed(0.125, 0);
    assert_near(x_at(&mut scene, node, 3), 0.375);
}

#[test]
fn world_times_are_exact_at_both_ends_of_their_range() {
    let (mut scene, node, controller) = slider();
    scene[controller].set_position(0.0, i32::MAX - 7);
    assert_near(x_at(&mut scene, node, i32::MAX), 7.0);
    assert_eq!(x_at(&mut scene, node, i32::MIN), 0.0);
    scene[controller].set_position(0.0, i32::MIN);
    assert_near(x_at(&mut scene, node, i32::MIN + 3), 3.0);
    assert_eq!(x_at(&mut scene, node, i32::MAX), 1000.0);
    scene[controller]
        .set_active_interval(i32::MAX - 1..i32::MAX)
        .unwrap();
    assert_eq!(scene.animate(node, i32::MIN), Ok(i32::MAX));
}

#[test]
fn an_inactive_track_leaves_the_value_as_it_is() {
    let (mut scene, node, controller) = slider();
    scene[controller].set_active_interval(100..200).unwrap();
    scene[node].set_translation(Vec3::NEG_X);
    let seen = [99, 100, 199, 200, 0].map(|time| x_at(&mut scene, node, time).round());
    assert_eq!(seen, [-1.0, 100.0, 199.0, 199.0, 199.0]);

    scene[controller].set_active_interval(7..7).unwrap();
    assert_eq!(x_at(&mut scene, node, 500), 500.0);
    scene[controller].set_weight(0.0).unwrap();
    assert_eq!(x_at(&mut scene, node, 250), 500.0);
}

#[test]
fn tracks_are_summed_by_weight_and_not_averaged() {
    let (mut scene, node, first) = moved_by(constant(&[8.0, 0.0, 0.0]));
    scene[node].set_translation(Vec3::splat(100.0));
    scene[first].set_weight(0.5).unwrap();
    assert_eq!(x_at(&mut scene, node, 0), 4.0);
    let second = play(
        &mut scene,
        node,
        Property::Translation,
        constant(&[1.0, 0.0, 0.0]),
    );
    scene[second].set_weight(3.0).unwrap();
    assert_eq!(x_at(&mut scene, node, 0), 7.0);
}

#[test]
fn blended_quaternions_keep_their_signs() {
    let (mut scene, node) = scene_with_world();
    for rotation in [Quat::IDENTITY, turn(270.0, Vec3::Z)] {
        play(
            &mut scene,
            node,
            Property::Orientation,
            constant(&rotation.to_array()),
        );
    }
    scene.animate(node, 0).unwrap();
    assert_near(scene[node].rotation(), turn(135.0, Vec3::Z));
}

#[test]
fn an_invalid_sequence_fails_only_while_it_is_active_and_then_nothing_moves() {
    let mut disordered = slide(Vec3::X);
    disordered.set_keyframe(0, 1000, &[0.0; 3]).unwrap();
    disordered.set_keyframe(1, 999, &[0.0; 3]).unwrap();
    let endless = KeyframeSequence::new(1, 3, Interpolation::Step).unwrap();
    for keys in [
        disordered,
        endless,
        slide(Vec3::X).with_duration(999).unwrap(),
    ] {
        let (mut scene, node, _) = slider();
        let faulty = play(&mut scene, node, Property::Scale, keys);
        scene[faulty].set_active_interval(500..600).unwrap();
        assert_eq!(x_at(&mut scene, node, 250), 250.0);
        assert_fails(scene.animate(node, 500), InvalidState);
        assert_eq!(scene[node].translation().x, 250.0);
    }
}

#[test]
fn validity_runs_to_the_next_change() {
    let (mut scene, node, controller) = moved_by(stairs(Interpolation::Step));
    assert_eq!(
        [150, 399, 500].map(|time| scene.animate(node, time).unwrap()),
        [250, 1, i32::MAX]
    );
    scene[controller].set_speed(2.0, 0);
    assert_eq!(scene.animate(node, 75), Ok(125));
    scene[controller].set_speed(-1.0, 225);
    assert_eq!(scene.animate(node, 225), Ok(51));
    scene[controller].set_speed(0.0, 225);
    assert_eq!(scene.animate(node, 225), Ok(i32::MAX));

    let (mut scene, node, _) = moved_by(stairs(Interpolation::Linear));
    assert_eq!(
        [30, 150, 500].map(|time| scene.animate(node, time).unwrap()),
        [70, 1, i32::MAX]
    );
}

#[test]
fn validity_is_capped_by_the_active_interval() {
    let (mut scene, node, controller) = moved_by(stairs(Interpolation::Step));
    scene[controller].set_active_interval(150..200).unwrap();
    assert_eq!(
        [0, 160, 200].map(|time| scene.animate(node, time).unwrap()),
        [150, 40, i32::MAX]
    );
    let still = scene.add(Group::new());
    assert_eq!(scene.animate(still, 0), Ok(i32::MAX));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn nothing_changes_while_the_result_holds(
        is_stepped: bool,
        is_looped: bool,
        speed in -4.0_f32..4.0,
        (start, length) in (-300..600, 0..400),
        now in -700..700,
    ) {
        let keys = stairs(if is_stepped { Interpolation::Step } else { Interpolation::Spline });
        let mode = if is_looped { RepeatMode::Loop } else { RepeatMode::Constant };
        let (mut scene, node, controller) = moved_by(keys.with_repeat_mode(mode));
        scene[controller].set_speed(speed, 0);
        scene[controller].set_active_interval(start..start + length).unwrap();
        play(&mut scene, node, Property::Translation, constant(&[1.0; 3]));

        let validity = scene.animate(node, now).unwrap();
        let held = scene[node].translation().x;
        prop_assert!(validity > 0);
        for time in now..now + validity.min(600) {
            prop_assert_eq!(x_at(&mut scene, node, time), held);
        }
    }
}

#[test]
fn a_cross_fade_hands_over_and_can_turn_back() {
    let (mut scene, node, walk) = moved_by(constant(&[100.0, 0.0, 0.0]));
    let run = play(
        &mut scene,
        node,
        Property::Translation,
        constant(&[200.0, 0.0, 0.0]),
    );
    let mut faded = |fade: CrossFade, time| {
        fade.apply(&mut scene, time).unwrap();
        x_at(&mut scene, node, time)
    };
    let fade = CrossFade::new(walk, run, 1000, 400);
    assert_eq!(
        [i32::MIN, 1100, i32::MAX].map(|time| faded(fade, time)),
        [100.0, 125.0, 200.0]
    );
    let back = fade.reversed(1300);
    assert_eq!(
        [1300, 1400, 1600].map(|time| faded(back, time)),
        [175.0, 150.0, 100.0]
    );
    assert!(back.is_finished(1600) && !back.is_finished(1599));
    let cut = CrossFade::new(walk, run, 50, 0);
    assert_eq!([49, 50].map(|time| faded(cut, time)), [100.0, 200.0]);
}

#[test]
fn an_animations_length_is_in_world_time() {
    let (mut scene, node, controller) = moved_by(stairs(Interpolation::Linear));
    let track = scene[node].animation_tracks().next().unwrap();
    scene[controller].set_speed(0.5, 0);
    assert_eq!(
        (scene.track_span(track), scene.animation_length(node)),
        (Some(200..1000), Some(1000))
    );
    scene[controller].set_active_interval(300..700).unwrap();
    assert_eq!(scene.track_span(track), Some(300..700));
    scene[controller].set_weight(0.0).unwrap();
    assert_eq!(scene.animation_length(node), None);
}
