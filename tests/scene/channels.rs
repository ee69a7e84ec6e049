//! What M3G 2.0 adds to sequences and their playback.

use crate::support::*;

fn ramp(end: f32) -> KeyframeSequence {
    KeyframeSequence::from_keys(Interpolation::Linear, [(0, [0.0]), (1000, [end])]).unwrap()
}

#[test]
fn each_channel_of_one_track_drives_its_own_object() {
    let (mut scene, world) = scene_with_world();
    let ends = [Vec3::X, Vec3::Y * 2.0, Vec3::Z * 4.0];
    let mut keys = KeyframeSequence::with_channels(3, 2, 3, Interpolation::Linear).unwrap();
    keys.set_keyframe_time(1, 1000).unwrap();
    for (channel, end) in ends.iter().enumerate() {
        keys.set_keyframe_value(channel, 1, &end.to_array())
            .unwrap();
    }
    assert_fails(keys.set_keyframe_value(3, 0, &[0.0; 3]), IndexOutOfBounds);
    assert_fails(keys.sample(0.0, 0), InvalidState);
    let keys = scene.add(keys.with_duration(1000).unwrap());
    let controller = scene.add(AnimationController::new());
    let mut track = AnimationTrack::new(&scene, keys, Property::Translation).unwrap();
    track.set_controller(controller);
    let track = scene.add(track);
    let nodes = [0, 1, 2].map(|channel| {
        let node = group_at(&mut scene, world, Vec3::ZERO);
        scene.add_animation_channel(node, track, channel).unwrap();
        node
    });
    assert_fails(
        scene.add_animation_channel(world, track, 3),
        IndexOutOfBounds,
    );
    assert_fails(
        scene.add_animation_channel(nodes[1], track, 1),
        InvalidArgument,
    );
    scene.add_animation_channel(nodes[0], track, 2).unwrap();
    scene.animate(world, 250).unwrap();
    for (node, end) in nodes.into_iter().zip([ends[0] + ends[2], ends[1], ends[2]]) {
        assert_near(scene[node].translation(), end / 4.0);
    }
}

#[test]
fn sampling_is_unweighted_and_changes_nothing() {
    let (mut scene, world) = scene_with_world();
    assert_near(ramp(8.0).sample(62.5, 0).unwrap(), vec![0.5]);
    assert_fails(ramp(8.0).sample(0.0, 1), IndexOutOfBounds);
    let controller = play(&mut scene, world, Property::Scale, ramp(8.0));
    scene[controller].set_speed(2.0, 0);
    scene[controller].set_weight(0.1).unwrap();
    scene[controller].set_active_interval(0..400).unwrap();
    let track = scene[world].animation_tracks().next().unwrap();
    assert_near(scene.sample_track(track, 250, 0).unwrap(), vec![4.0]);
    assert_fails(scene.sample_track(track, 400, 0), InvalidState);
    assert_eq!(scene[world].scale(), Vec3::ONE);
    assert_eq!(scene[controller].world_time(501.5), Some(251));
}

#[test]
fn each_lap_of_an_additive_loop_starts_where_the_last_ended() {
    let (mut scene, world) = scene_with_world();
    let keys = [
        (0, Vec3::X),
        (400, vec3(2.0, 5.0, 0.0)),
        (1000, Vec3::X * 4.0),
    ];
    let keys = KeyframeSequence::from_keys(Interpolation::Linear, keys).unwrap();
    play(
        &mut scene,
        world,
        Property::Translation,
        keys.with_repeat_mode(RepeatMode::AdditiveLoop),
    );
    for (time, x, y) in [
        (200, 1.5, 2.5),
        (1000, 4.0, 0.0),
        (3400, 11.0, 5.0),
        (-600, -1.0, 5.0),
    ] {
        scene.animate(world, time).unwrap();
        assert_near(scene[world].translation(), vec3(x, y, 0.0));
    }
}

#[test]
fn a_controller_is_animated_before_what_it_drives() {
    for (property, value, expected) in [
        (Property::AnimationWeight, 0.5, 2.0),
        (Property::AnimationSpeed, 0.5, 2.0),
        (Property::AnimationPosition, 200.0, 5.6),
    ] {
        let (mut scene, world) = scene_with_world();
        let driven = play(
            &mut scene,
            world,
            Property::Translation,
            slide(Vec3::X * 8.0),
        );
        play(&mut scene, driven, property, constant(&[value]));
        scene.animate(world, 500).unwrap();
        assert_near(scene[world].translation().x, expected);
    }
}

#[test]
fn a_controller_may_drive_its_own_weight() {
    let (mut scene, world) = scene_with_world();
    let controller = play(
        &mut scene,
        world,
        Property::Translation,
        slide(Vec3::X * 8.0),
    );
    scene
        .add_animation(
            controller,
            Property::AnimationWeight,
            constant(&[0.5]),
            controller,
        )
        .unwrap();
    scene.animate(world, 500).unwrap();
    assert_near(scene[world].translation().x, 2.0);
}

#[test]
fn a_branch_whose_animation_is_off_stands_still() {
    let (mut scene, world) = scene_with_world();
    let outer = group_at(&mut scene, world, Vec3::ZERO);
    let nodes = [world.into(), outer, group_at(&mut scene, outer, Vec3::ZERO)];
    for node in nodes {
        play(
            &mut scene,
            node,
            Property::Translation,
            slide(Vec3::X * 1000.0),
        );
    }
    for (is_on, time, expected) in [
        (true, 10, [10.0; 3]),
        (false, 20, [20.0, 10.0, 10.0]),
        (true, 30, [30.0; 3]),
    ] {
        scene[outer].set_animation_enabled(is_on);
        scene.animate(world, time).unwrap();
        assert_near(
            Vec3::from(nodes.map(|node| scene[node].translation().x)),
            expected.into(),
        );
    }
}

#[test]
fn volumes_point_sizes_and_clear_values_are_animated() {
    let (mut scene, world) = scene_with_world();
    let (background, buffer) = (scene.add(Background::new()), scene.add(VertexBuffer::new()));
    let stencil = scene.add(Stencil::new());
    for (target, property, value) in [
        (
            world.erase(),
            Property::BoundingBox,
            &[-1.0, 1.0, -2.0, 2.0, -3.0, 3.0][..],
        ),
        (
            world.erase(),
            Property::BoundingSphere,
            &[1.0, 2.0, 3.0, 4.0],
        ),
        (background.erase(), Property::Depth, &[0.25]),
        (background.erase(), Property::Stencil, &[7.0]),
        (stencil.erase(), Property::Stencil, &[9.0]),
        (buffer.erase(), Property::PointSize, &[6.0]),
    ] {
        play(&mut scene, target, property, constant(value));
        scene.animate(target, 0).unwrap();
    }
    let corner = vec3(1.0, 2.0, 3.0);
    assert_eq!(
        scene[world].bounding_box(),
        Some(Bounds::new(-corner, corner))
    );
    assert_eq!(
        scene[world].bounding_sphere(),
        Some(BoundingSphere::new(corner, 4.0))
    );
    assert_eq!(
        (scene[background].depth(), scene[background].stencil()),
        (0.25, Some(7))
    );
    assert_eq!(scene[stencil].back().reference, 9);
    assert_eq!(scene[buffer].default_point_size(), 6.0);
}

fn marked(repeat: RepeatMode) -> (Scene, Handle<World>, Handle<AnimationController>) {
    let (mut scene, world) = scene_with_world();
    let keys = slide(Vec3::X).with_repeat_mode(repeat);
    let keys = keys.with_event(700, 2).unwrap().with_event(0, 1).unwrap();
    let controller = play(&mut scene, world, Property::Translation, keys);
    (scene, world, controller)
}

fn heard(scene: &mut Scene, world: Handle<World>, times: std::ops::Range<i32>) -> Vec<(i32, i32)> {
    let events = scene.animation_events(world, times).unwrap();
    events.iter().map(|it| (it.world_time, it.id)).collect()
}

#[test]
fn events_come_once_a_lap_at_the_controllers_pace() {
    for (repeat, speed, expected) in [
        (RepeatMode::Constant, 1.0, &[(0, 1), (700, 2)][..]),
        (
            RepeatMode::Loop,
            1.0,
            &[(0, 1), (700, 2), (1000, 1), (1700, 2)],
        ),
        (RepeatMode::Loop, 0.5, &[(0, 1), (1400, 2)]),
        (
            RepeatMode::Loop,
            -1.0,
            &[(0, 1), (300, 2), (1000, 1), (1300, 2)],
        ),
        (RepeatMode::Loop, 0.0, &[]),
    ] {
        let (mut scene, world, controller) = marked(repeat);
        scene[controller].set_speed(speed, 0);
        assert_eq!(
            heard(&mut scene, world, 0..2000),
            expected,
            "{repeat:?} at {speed}"
        );
    }
}

#[test]
fn asking_frame_by_frame_misses_no_event_and_repeats_none() {
    for (speed, step) in [(1.0, 100), (0.37, 1), (-3.3, 17), (41.0, 33)] {
        let (mut scene, world, controller) = marked(RepeatMode::Loop);
        scene[controller].set_speed(speed, 123);
        let frames = (-3000 / step..3000 / step).map(|frame| frame * step..(frame + 1) * step);
        let each = Vec::from_iter(frames.flat_map(|times| heard(&mut scene, world, times)));
        assert!(each.len() >= 4);
        assert_eq!(
            each,
            heard(&mut scene, world, -3000 / step * step..3000 / step * step)
        );
    }
}

#[test]
fn only_what_plays_has_events() {
    let (mut scene, world, controller) = marked(RepeatMode::Loop);
    assert_fails(
        scene.animation_events(world, i32::MIN..i32::MAX),
        InvalidArgument,
    );
    scene[controller].set_active_interval(500..1000).unwrap();
    assert_eq!(heard(&mut scene, world, 0..9000), [(700, 2)]);
    scene[world].set_animation_enabled(false);
    assert_eq!(heard(&mut scene, world, 0..9000), []);
}
