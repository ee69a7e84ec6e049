//! What an object refers to, and finding by user ID.

use crate::support::*;

macro_rules! erased {
    ($($handle:expr),+) => { [$($handle.erase()),+] };
}

#[test]
fn tracks_come_first_and_repeats_stay() {
    let (mut scene, world) = scene_with_world();
    let camera = scene.spawn(world, Camera::new()).unwrap();
    let background = scene.add(Background::new());
    scene[world].set_active_camera(camera);
    scene[world].set_background(background);
    let controller = play(&mut scene, world, Property::Alpha, constant(&[1.0]));
    let track = scene[world].animation_tracks().next().unwrap();
    assert_eq!(
        scene.references(world),
        erased![track, camera, camera, background]
    );
    assert_eq!(
        scene.references(track),
        erased![scene[track].sequence(), controller]
    );
}

#[test]
fn parents_and_alignment_references_do_not_count() {
    let (mut scene, world) = scene_with_world();
    let node = group_at(&mut scene, world, Vec3::ZERO);
    scene
        .set_alignment(node, Alignment::to(AlignmentTarget::XAxis, world), None)
        .unwrap();
    assert!(scene.references(node).is_empty());
}

#[test]
fn an_appearance_lists_its_parts_without_the_missing_ones() {
    let mut scene = Scene::new();
    let (texture, material) = (texture(&mut scene), scene.add(Material::new()));
    let (fog, polygons) = (scene.add(Fog::new()), scene.add(PolygonMode::new()));
    let compositing = scene.add(CompositingMode::new());
    let mut appearance = Appearance::new().with_material(material).with_fog(fog);
    appearance.set_polygon_mode(polygons);
    appearance.set_compositing_mode(compositing);
    appearance.set_texture(1, texture).unwrap();
    let appearance = scene.add(appearance);
    let parts = erased![compositing, polygons, fog, material, texture];
    assert_eq!(scene.references(appearance), parts);
    assert_eq!(scene.references(texture), erased![scene[texture].image()]);
}

#[test]
fn meshes_list_their_buffers_and_then_targets_or_the_skeleton() {
    let mut scene = Scene::new();
    let square = square(&mut scene);
    let (vertices, submesh) = (square.vertex_buffer(), square.submeshes()[0]);
    let (indices, plain) = (submesh.index_buffer, submesh.appearance.unwrap());
    let square = square.with_submesh(indices, None);

    let (target, skeleton) = (scene.add(VertexBuffer::new()), scene.add(Group::new()));
    let morphing = scene.add(MorphingMesh::new(square.clone(), [target]).unwrap());
    let skinned = scene.add_skinned_mesh(square, skeleton).unwrap();
    assert_eq!(
        scene.references(morphing),
        erased![vertices, indices, plain, indices, target]
    );
    assert_eq!(
        scene.references(skinned),
        erased![vertices, indices, plain, indices, skeleton]
    );
}

#[test]
fn finding_is_depth_first_whatever_is_switched_off() {
    let (mut scene, world) = scene_with_world();
    let hidden = Group::new().with_rendering_enabled(false).with_scope(0);
    let hidden = scene.spawn(world, hidden).unwrap();
    let shallow = scene.spawn(world, Light::new().with_user_id(7)).unwrap();
    let mesh = spawn_square(&mut scene, hidden, Vec3::ZERO);
    let deep = scene[mesh].vertex_buffer();
    scene[deep].set_user_id(7);
    assert_eq!(scene.find::<Object3D>(world, 7), Some(deep.erase()));
    assert_eq!(scene.find(world, 7), Some(shallow));
    assert_eq!(scene.find::<Light>(hidden, 7), None);
    assert_eq!(scene.find::<Object3D>(world, 8), None);
}

#[test]
fn user_id_zero_is_found_like_any_other() {
    let (mut scene, world) = scene_with_world();
    let child = group_at(&mut scene, world, Vec3::ZERO);
    assert_eq!(scene.find::<Object3D>(world, 0), Some(world.erase()));
    scene[world].set_user_id(-1);
    assert_eq!(scene.find::<Object3D>(world, 0), Some(child.erase()));
}

#[test]
fn an_active_camera_is_found_outside_the_tree_too() {
    let (mut scene, world) = scene_with_world();
    let camera = scene.add(Camera::new().with_user_id(3));
    scene[world].set_active_camera(camera);
    assert_eq!(scene.find(world, 3), Some(camera));
}
