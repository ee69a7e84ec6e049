//! Copying objects and branches.

use crate::support::*;

fn child(scene: &Scene, parent: impl Into<Handle<Node>>, index: usize) -> Handle<Node> {
    scene.children(parent).nth(index).unwrap()
}

#[test]
fn bulk_data_is_copied() {
    let mut scene = Scene::new();
    let original = array(&mut scene, &[[1_i8, 2]]);
    let copy = scene.duplicate(original).unwrap();
    scene[copy].set(0, &[3_i8, 4]).unwrap();
    assert_eq!(scene[original].data(), VertexData::Bytes(&[1, 2]));
    assert_eq!(scene[copy].data(), VertexData::Bytes(&[3, 4]));
}

#[test]
fn a_branch_is_copied_without_its_parent_and_shares_its_parts() {
    let (mut scene, world) = scene_with_world();
    let branch = group_at(&mut scene, world, Vec3::X);
    let mesh = spawn_square(&mut scene, branch, Vec3::Y);
    play(&mut scene, mesh, Property::Translation, slide(Vec3::X));
    scene[mesh].set_user_id(5);
    scene[mesh].set_user_object("crate");
    scene[mesh].user_parameters_mut().insert(1, vec![2]);

    let before = scene.len();
    let copy = scene.duplicate(branch).unwrap();
    assert_eq!((scene.len(), scene.parent(copy)), (before + 2, None));
    assert_eq!(scene[copy].translation(), Vec3::X);
    let copied: Handle<Mesh> = scene.find(copy, 5).unwrap();
    assert_ne!(copied, mesh);
    assert_eq!(scene.references(copied), scene.references(mesh));
    assert_eq!(scene[copied].user_object(), Some(&"crate"));
    assert_eq!(scene[copied].user_parameters()[&1], [2]);
}

#[test]
fn only_references_into_the_branch_are_redirected() {
    let (mut scene, world) = scene_with_world();
    let camera = scene.spawn(world, Camera::new()).unwrap();
    scene[world].set_active_camera(camera);
    let (billboard, outside) = (
        group_at(&mut scene, world, Vec3::X),
        scene.add(Group::new()),
    );
    let up = Alignment::to(AlignmentTarget::YAxis, outside);
    scene
        .set_alignment(
            billboard,
            Alignment::to(AlignmentTarget::Origin, camera),
            up,
        )
        .unwrap();

    let copy = scene.duplicate(world).unwrap();
    let (new_camera, new_billboard) = (child(&scene, copy, 0), child(&scene, copy, 1));
    assert_eq!(scene[copy].active_camera().unwrap(), new_camera);
    assert_eq!(
        scene[new_billboard].z_alignment().unwrap().reference,
        Some(new_camera)
    );
    assert_eq!(scene[new_billboard].y_alignment(), Some(up));
    assert_eq!(scene[world].active_camera(), Some(camera));
}

#[test]
fn a_skinned_copy_follows_its_own_bones() {
    let mut scene = Scene::new();
    let (mesh, bone) = skinned_square(&mut scene, Vec3::ZERO);
    scene[bone].set_translation(Vec3::Z);
    assert_eq!(height_at(&scene, mesh, 0.0, 0.0), Some(1.0));

    let copy = scene.duplicate(mesh).unwrap();
    let copied_bone = child(&scene, scene[copy].skeleton(), 0);
    assert_eq!(scene[copy].bones()[0].node(), copied_bone);
    scene[bone].set_translation(Vec3::Z * 2.0);
    assert_eq!(height_at(&scene, copy, 0.0, 0.0), Some(1.0));
    scene[copied_bone].set_translation(Vec3::Z * 3.0);
    assert_eq!(height_at(&scene, copy, 0.0, 0.0), Some(3.0));
    assert_eq!(height_at(&scene, mesh, 0.0, 0.0), Some(2.0));
}

#[test]
fn an_animated_copy_is_played_apart_from_the_original() {
    let (mut scene, world) = scene_with_world();
    let original = group_at(&mut scene, world, Vec3::ZERO);
    let controller = play(
        &mut scene,
        original,
        Property::Translation,
        slide(Vec3::X * 8.0),
    );
    scene[controller].set_user_id(9);
    let copies = [
        scene.duplicate(original),
        scene.duplicate_animated(original),
    ];
    let [in_step, apart] = copies.map(Result::unwrap);
    scene.add_child(world, in_step).unwrap();
    scene.add_child(world, apart).unwrap();

    let own: Handle<AnimationController> = scene.find(apart, 9).unwrap();
    scene[own].set_speed(2.0, 0);
    scene.animate(world, 250).unwrap();
    let along = [original, in_step, apart].map(|node| scene[node].translation().x);
    assert_eq!(along, [2.0, 2.0, 4.0]);
    assert_eq!(scene.iter::<KeyframeSequence>().count(), 1);
}
