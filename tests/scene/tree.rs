//! Parents and children, and dropping objects.

use crate::support::*;

#[test]
fn children_keep_the_order_they_were_added_in() {
    let (mut scene, world) = scene_with_world();
    let [a, b, c] = [(); 3].map(|()| group_at(&mut scene, world, Vec3::ZERO));
    let below_a = group_at(&mut scene, a, Vec3::ZERO);
    scene.add_child(world, a).unwrap();
    assert_eq!(Vec::from_iter(scene.children(world)), [a, b, c]);
    assert_eq!(Vec::from_iter(scene.descendants(world)), [a, below_a, b, c]);
    assert_eq!(Vec::from_iter(scene.subtree(a)), [a, below_a]);
    assert_eq!(Vec::from_iter(scene.ancestors(below_a)), [a, world.into()]);

    scene.remove_child(world, b).unwrap();
    assert_eq!((scene.parent(b), scene.child_count(world)), (None, 2));
    scene.add_child(world, b).unwrap();
    assert_eq!(Vec::from_iter(scene.children(world)), [a, c, b]);
}

#[test]
fn a_node_has_one_parent_and_is_not_its_own_ancestor() {
    let mut scene = Scene::new();
    let [top, other] = [(); 2].map(|()| scene.add(Group::new()));
    let child = group_at(&mut scene, top, Vec3::ZERO);
    assert_fails(scene.add_child(other, other), InvalidArgument);
    assert_fails(scene.add_child(child, top), InvalidArgument);
    assert_fails(scene.add_child(other, child), InvalidArgument);
    assert_fails(scene.spawn(top, World::new()), InvalidArgument);
    assert_eq!(scene.len(), 3);

    scene.remove_child(other, child).unwrap();
    assert_eq!(scene.root(child), top);
}

#[test]
fn a_skeleton_is_a_free_group_and_keeps_its_bones() {
    let (mut scene, world) = scene_with_world();
    let (mesh, bone) = skinned_square(&mut scene, Vec3::ZERO);
    let skeleton = scene[mesh].skeleton();
    assert_eq!(scene.parent(skeleton).unwrap(), mesh);
    for taken in [world.into(), skeleton] {
        let square = square(&mut scene);
        assert_fails(scene.add_skinned_mesh(square, taken), InvalidArgument);
    }

    let limb = group_at(&mut scene, skeleton, Vec3::ZERO);
    let finger = group_at(&mut scene, limb, Vec3::ZERO);
    scene.add_bone(mesh, finger, 1, 0..1).unwrap();
    for needed in [skeleton, bone, limb] {
        assert_fails(scene.detach(needed), InvalidArgument);
        assert_fails(scene.remove(needed), InvalidArgument);
    }
    assert_fails(scene.remove_child(skeleton, limb), InvalidArgument);

    let sword = group_at(&mut scene, bone, Vec3::ZERO);
    scene.remove_child(bone, sword).unwrap();
    scene.remove(mesh).unwrap();
    assert!(!scene.contains(finger) && scene.contains(sword));
}

#[test]
fn iterating_over_a_class_takes_in_its_subclasses() {
    let (mut scene, world) = scene_with_world();
    skinned_square(&mut scene, Vec3::ZERO);
    spawn_square(&mut scene, world, Vec3::ZERO);
    assert_eq!(scene.iter::<Mesh>().count(), 2);
    assert_eq!(scene.iter::<SkinnedMesh>().count(), 1);
    assert_eq!(scene.iter::<Group>().count(), 3);
    assert_eq!(scene.iter::<Object3D>().count(), scene.len());
}

#[test]
fn removing_drops_a_subtree_and_collecting_drops_its_parts() {
    let (mut scene, world) = scene_with_world();
    let branch = group_at(&mut scene, world, Vec3::ZERO);
    let leaf = spawn_square(&mut scene, branch, Vec3::ZERO);
    let vertices = scene[leaf].vertex_buffer();
    scene.remove(branch).unwrap();
    assert!(!scene.contains(leaf) && scene.contains(vertices));
    assert_eq!(scene.child_count(world), 0);
    assert_eq!((scene.collect([world]), scene.len()), (4, 1));
}

#[test]
fn alignment_references_keep_nodes_alive_but_parents_do_not() {
    let (mut scene, world) = scene_with_world();
    let [kept, target, other] = [(); 3].map(|()| group_at(&mut scene, world, Vec3::ZERO));
    scene
        .set_alignment(kept, Alignment::to(AlignmentTarget::Origin, target), None)
        .unwrap();
    assert_eq!(scene.collect([kept]), 2);
    assert!(scene.contains(target) && !scene.contains(other));
    assert_eq!(scene.parent(kept), None);
}
