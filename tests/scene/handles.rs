//! Handles to removed objects, and handles from other scenes.

use crate::support::*;

/// Asserts that every call that takes a node turns `stray` away.
fn assert_turned_away(scene: &mut Scene, world: Handle<World>, stray: Handle<Group>) {
    let before = scene.len();
    assert!(!scene.contains(stray) && scene.object(stray).is_none());
    assert!(scene.get(stray).is_none() && scene.get_mut(stray).is_none());
    assert!(scene.parent(stray).is_none() && !scene.is_within(stray, world));
    assert_eq!(
        scene.subtree(stray).count() + scene.reachable(stray).count(),
        0
    );
    assert_eq!(scene.find::<Object3D>(stray, 0), None);
    assert!(serde_json::to_string(&Dump::new(scene, stray)).is_err());

    let facing = Alignment::to(AlignmentTarget::Origin, stray);
    let results = [
        scene.try_get(stray).map(drop),
        scene.add_child(world, stray),
        scene.spawn(stray, Group::new()).map(drop),
        scene.detach(stray),
        scene.remove(stray),
        scene.duplicate(stray).map(drop),
        scene.animate(stray, 0).map(drop),
        scene.align(stray),
        scene.align_to(world, stray),
        scene.set_alignment(world, facing, None),
        scene.transform_to(stray, world).map(drop),
        scene.world_position(stray).map(drop),
        scene.bounds(stray).map(drop),
        scene.cast_ray(stray, 1, ray_at(0.0, 0.0)).map(drop),
    ];
    results
        .into_iter()
        .for_each(|result| assert_fails(result, StaleHandle));
    assert_eq!(scene.len(), before);
}

#[test]
fn a_stale_handle_never_names_the_object_that_took_its_place() {
    let (mut scene, world) = scene_with_world();
    let gone = group_at(&mut scene, world, Vec3::X);
    scene.remove(gone).unwrap();
    assert_turned_away(&mut scene, world, gone);
    let successor = group_at(&mut scene, world, Vec3::Y);
    assert_ne!(gone, successor);
    assert_turned_away(&mut scene, world, gone);
}

#[test]
fn a_handle_from_another_scene_is_turned_away() {
    let [(mut scene, world), (mut other, other_world)] = [(); 2].map(|()| scene_with_world());
    group_at(&mut scene, world, Vec3::X);
    for _ in 0..3 {
        let foreign = group_at(&mut other, other_world, Vec3::X);
        assert_turned_away(&mut scene, world, foreign);
    }
}

#[test]
fn a_clone_answers_to_earlier_handles_only() {
    let (mut scene, world) = scene_with_world();
    let mesh = spawn_square(&mut scene, world, Vec3::Z);
    let mut clone = scene.clone();
    clone[mesh].translate(Vec3::Z);
    assert_eq!(height_at(&scene, world, 0.0, 0.0), Some(1.0));
    assert_eq!(height_at(&clone, world, 0.0, 0.0), Some(2.0));
    group_at(&mut clone, world, Vec3::X);
    let later = group_at(&mut scene, world, Vec3::X);
    assert_turned_away(&mut clone, world, later);
}

#[test]
#[should_panic = "Light #0 is not in this scene"]
fn indexing_by_a_stale_handle_panics() {
    let mut scene = Scene::new();
    let light = scene.add(Light::new());
    scene.remove(light).unwrap();
    scene[light].set_intensity(2.0);
}

#[test]
fn a_removed_part_is_an_error_when_it_is_needed() {
    for part in 0..3 {
        let (mut scene, world) = scene_with_world();
        let mesh = spawn_square(&mut scene, world, Vec3::ZERO);
        assert!(cast(&scene, world, ray_at(0.0, 0.0)).is_some());
        scene.remove(scene.references(mesh)[part]).unwrap();
        assert_fails(scene.cast_ray(world, 1, ray_at(0.0, 0.0)), StaleHandle);
    }
}

#[test]
fn a_track_stops_with_its_controller_and_fails_without_its_keys() {
    let (mut scene, world) = scene_with_world();
    let first = play(&mut scene, world, Property::Translation, slide(Vec3::X));
    scene.animate(world, 500).unwrap();
    scene.remove(first).unwrap();
    assert_eq!(scene.animate(world, 1000), Ok(i32::MAX));
    assert_eq!(scene[world].translation().x, 0.5);

    let second = scene.add(AnimationController::new());
    let track = scene
        .add_animation(world, Property::Scale, constant(&[2.0]), second)
        .unwrap();
    scene.remove(scene[track].sequence()).unwrap();
    assert_fails(scene.animate(world, 0), StaleHandle);
}

#[test]
fn downcasts_follow_the_class_hierarchy() {
    let (mut scene, world) = scene_with_world();
    let (world, texture) = (world.erase(), texture(&mut scene).erase());
    assert!(world.downcast::<Group>().is_some() && world.downcast::<Mesh>().is_none());
    assert!(texture.downcast::<Transformable>().is_some() && texture.downcast::<Node>().is_none());
    assert!(matches!(scene.object(world), Some(ObjectRef::World(_))));
}
