//! Nothing recurses over the tree, so no depth overflows the stack.

use crate::support::*;

const DEPTH: usize = 100_000;

fn exercise_a_deep_chain() {
    let (mut scene, world) = scene_with_world();
    let camera = Camera::parallel(4.0, 1.0, -10.0, 10.0).unwrap();
    let camera = scene.spawn(world, camera).unwrap();
    scene[world].set_active_camera(camera);
    let top = group_at(&mut scene, world, Vec3::ZERO);
    let bottom = (1..DEPTH).fold(top, |parent, _| group_at(&mut scene, parent, Vec3::ZERO));
    let leaf = spawn_square(&mut scene, bottom, Vec3::ZERO);
    scene[leaf].set_user_id(7);
    scene.spawn(bottom, Light::new()).unwrap();
    play(
        &mut scene,
        leaf,
        Property::Translation,
        slide(Vec3::Z * 4.0),
    );
    scene
        .set_alignment(leaf, None, Alignment::to(AlignmentTarget::XAxis, camera))
        .unwrap();

    scene.animate(world, 500).unwrap();
    scene.align(world).unwrap();
    assert_near(scene[leaf].rotation() * Vec3::Y, Vec3::X);
    assert_eq!(scene.world_position(leaf).unwrap(), Vec3::Z * 2.0);
    assert_near(scene.bounds(world).unwrap().center(), Vec3::Z * 2.0);
    let hit = scene.pick(world, 1, Vec2::splat(0.5), camera).unwrap();
    assert_eq!(hit.unwrap().node(), leaf);

    let mut frame = Frame::new(4, 4).unwrap();
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(&scene, world)
        .unwrap();
    assert_eq!(frame.pixel(2, 2), Some(Color::WHITE));
    assert_eq!(scene.world_transforms(top).count(), DEPTH + 2);
    assert!(
        serde_json::to_string(&Dump::new(&scene, top))
            .unwrap()
            .len()
            < 1000
    );
    let file = Saver::new()
        .with_compression(false)
        .to_bytes(&scene, &[world])
        .unwrap();
    assert!(file.len() > DEPTH);

    let copy = scene.duplicate_animated(top).unwrap();
    assert_ne!(scene.find::<Mesh>(copy, 7).unwrap(), leaf);
    let skin = square(&mut scene);
    let skin = scene.add_skinned_mesh(skin, copy).unwrap();
    let bone = scene.subtree(copy).last().unwrap();
    scene.add_bone(skin, bone, 1, 0..4).unwrap();
    scene[bone].translate(Vec3::Z * 5.0);
    assert_eq!(height_at(&scene, skin, 0.0, 0.0), Some(5.0));

    scene.remove(top).unwrap();
    drop(scene.clone());
    assert!(scene.collect([world]) > DEPTH);
    assert_eq!(scene.len(), 2);
}

#[test]
fn a_chain_of_a_hundred_thousand_nodes_fits_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    thread.spawn(exercise_a_deep_chain).unwrap().join().unwrap();
}
