//! A scene keeps plans and bounds from frame to frame. A clone starts without any, so after any
//! edits the two must agree.

use proptest::prelude::*;

use crate::support::*;

/// The `choice`th object of a class, counting round and round.
fn some<T: ObjectType>(scene: &Scene, choice: usize) -> Option<Handle<T>> {
    let count = scene.iter::<T>().count();
    Some(scene.iter().nth(choice.checked_rem(count)?)?.0)
}

/// Makes one edit. Many are refused or find nothing to work on, which is as good.
fn edit(scene: &mut Scene, world: Handle<World>, (kind, a, b): (u8, usize, usize)) -> Option<()> {
    let offset = vec3((a % 5) as f32 - 2.0, (b % 5) as f32 - 2.0, (a % 7) as f32);
    let (group, node) = (some::<Group>(scene, a)?, some::<Node>(scene, b)?);
    match kind {
        0 => _ = group_at(scene, group, offset),
        1 | 2 => _ = spawn_square(scene, group, offset),
        3 => {
            let (mesh, _) = skinned_square(scene, offset);
            scene.add_child(group, mesh).ok()?;
        }
        4 => {
            let target = buffer(scene, &square_at(3, 2));
            let mesh = MorphingMesh::new(square(scene), [target]).ok()?;
            let mesh = scene.spawn(group, mesh).ok()?;
            play(scene, mesh, Property::MorphWeights, slide(offset));
        }
        5 => scene[node].translate(offset),
        6 => scene
            .detach(node)
            .and_then(|()| scene.add_child(group, node))
            .ok()?,
        7 => scene
            .remove(Some(node).filter(|&node| node != world)?)
            .ok()?,
        8 => scene
            .duplicate(node)
            .and_then(|copy| scene.add_child(group, copy))
            .ok()?,
        9 => _ = play(scene, node, Property::Translation, slide(offset)),
        10 => {
            let track = scene[node].animation_tracks().next()?;
            scene[node].remove_animation_track(track);
        }
        11 => {
            let material = scene.add(Material::new());
            play(scene, material, Property::DiffuseColor, slide(Vec3::ONE));
            let appearance = some::<Appearance>(scene, a)?;
            scene[appearance].set_material(material);
        }
        12 => {
            let (mesh, appearance) = (some::<Mesh>(scene, a)?, some::<Appearance>(scene, b));
            scene[mesh]
                .set_appearance(0, appearance.filter(|_| b % 4 > 0))
                .ok()?;
        }
        13 => {
            let (track, controller) = (some::<AnimationTrack>(scene, a)?, some(scene, b));
            scene[track].set_controller(controller.filter(|_| b % 3 > 0));
        }
        14 => {
            let controller = some::<AnimationController>(scene, a)?;
            scene[controller].set_speed(offset.y, 100);
        }
        15 => {
            let keys = some::<KeyframeSequence>(scene, a)?;
            scene[keys].set_keyframe(0, 0, &offset.to_array()).ok()?;
        }
        16 => {
            let array = some::<VertexArray>(scene, a)?;
            let moved = square_at(offset.x as i16, offset.y as i16);
            scene[array].set(0, moved.as_flattened()).ok()?;
        }
        17 => scene
            .set_positions(some(scene, a)?, unscaled(some(scene, b)?))
            .ok()?,
        18 => scene.add_bone(some(scene, a)?, node, 2, 0..2).ok()?,
        19 => {
            let facing = Alignment::to(AlignmentTarget::Origin, world);
            scene
                .set_alignment(node, Some(facing).filter(|_| a % 3 > 0), None)
                .ok()?;
        }
        20 => {
            let (mesh, other) = (some::<Mesh>(scene, a)?, some::<Mesh>(scene, b)?);
            scene[mesh] = scene[other].clone();
        }
        21 => scene[node].set_picking_enabled(a % 2 == 0),
        _ => _ = scene.collect([world]),
    }
    Some(())
}

/// Plays a frame, and describes all that can be seen of it.
fn observe(scene: &mut Scene, world: Handle<World>, time: i32) -> String {
    let played = (scene.animate(world, time), scene.align(world));
    let poses = Vec::from_iter(
        scene
            .iter::<Node>()
            .map(|(_, node)| node.composite_transform()),
    );
    let colors = Vec::from_iter(
        scene
            .iter::<Material>()
            .map(|(_, material)| material.diffuse()),
    );
    let aim = |(mesh, _): (Handle<Mesh>, _)| scene.world_bounds(mesh).map(|bounds| bounds.center());
    let targets = Vec::from_iter(scene.iter::<Mesh>().map(aim));
    let hit = |at: &Vec3| scene.cast_ray(world, 1, Ray::new(*at + 30.0, Vec3::splat(-1.0)));
    let hits = Vec::from_iter(targets.iter().flatten().map(hit));
    format!("{played:?}\n{poses:?}\n{colors:?}\n{targets:?}\n{hits:?}")
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_edited_scene_agrees_with_its_clone(
        frames in prop::collection::vec(
            prop::collection::vec((0_u8..23, 0_usize..999, 0_usize..999), 0..4),
            1..50,
        ),
    ) {
        let (mut scene, world) = scene_with_world();
        for (edits, time) in frames.into_iter().zip((0..).step_by(19)) {
            for step in edits {
                edit(&mut scene, world, step);
            }
            let expected = observe(&mut scene.clone(), world, time);
            prop_assert_eq!(observe(&mut scene, world, time), expected);
        }
    }
}
