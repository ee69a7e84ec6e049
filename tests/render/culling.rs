//! Leaving out what cannot be seen, and nothing else.

use m3g::glam::{EulerRot, Quat, Vec3};
use m3g::gles::Rect;
use m3g::{
    Appearance, Blending, Color, Frame, FrameStats, Group, Image2D, ImageFormat, Sprite3D, shapes,
};
use proptest::prelude::*;

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_patches, cover};

#[test]
fn a_branch_out_of_view_costs_one_test_whatever_it_holds() -> Result {
    let mut rig = Rig::new()?;
    let mesh = rig.patch(Rect::from_size(8, 8), 0.0, Color::RED)?;
    rig.render()?;
    let alone = rig.g3d.stats();
    assert_eq!(
        (alone.nodes_culled, alone.draws, alone.triangles),
        (0, 1, 2)
    );

    let far_away = rig
        .scene
        .spawn(rig.world, Group::new().with_translation(Vec3::X * 100.0))?;
    for n in 0..1000 {
        let copy = rig.scene[mesh].clone().with_translation(Vec3::X * n as f32);
        rig.scene.spawn(far_away, copy)?;
    }
    rig.render()?;
    let FrameStats {
        nodes_visited,
        nodes_culled,
        draws,
        ..
    } = rig.g3d.stats();
    assert_eq!(
        (nodes_visited, nodes_culled, draws),
        (alone.nodes_visited + 1, 1, 1)
    );
    Ok(())
}

#[test]
fn most_of_a_wide_group_is_passed_over_and_the_rest_keeps_its_order_through_every_change() -> Result
{
    let mut rig = Rig::new()?;
    let glass = rig.blended(Blending::Alpha);
    let mut models = Vec::new();
    for color in [Color::RED, Color::GREEN, Color::BLUE] {
        let mesh = rig.show(
            &cover(Rect::from_size(16, 16), 0.0).with_color(color),
            glass.clone(),
        )?;
        models.push((rig.scene[mesh].clone(), color));
        rig.scene.remove(mesh)?;
    }
    let mut seed = 184_u32;
    let mut random = |limit: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % limit
    };
    let place = |rect: Rect| Vec3::new(rect.x as f32, -rect.y as f32, 0.0);

    // In tree order. Small rounds leave the cells as they are, and large ones wear them out.
    let mut tiles = Vec::new();
    for (round, changes) in [2000, 0, 30, 30, 30, 700, 10, 10].into_iter().enumerate() {
        for _ in 0..changes {
            let spread = if round > 0 && changes < 100 { 80 } else { 700 };
            let [x, y] = [(); 2].map(|()| random(spread) as i32 - spread as i32 / 2 + 24);
            let rect = Rect::new(x, y, 16, 16);
            let (action, chosen) = if round == 0 {
                (0, 0)
            } else {
                (random(4), random(tiles.len()))
            };
            if action == 0 {
                let (model, color) = &models[random(3)];
                let mesh = rig
                    .scene
                    .spawn(rig.world, model.clone().with_translation(place(rect)))?;
                tiles.push((mesh, rect, *color));
                continue;
            }
            let (mesh, _, color) = tiles[chosen];
            rig.scene[mesh].set_translation(place(rect));
            tiles[chosen].1 = rect;
            if action == 1 {
                rig.scene.remove(tiles.remove(chosen).0)?;
            } else if action == 2 {
                rig.scene.detach(tiles.remove(chosen).0)?;
                rig.scene.add_child(rig.world, mesh)?;
                tiles.push((mesh, rect, color));
            }
        }
        let patches = tiles
            .iter()
            .map(|&(_, rect, color)| (rect.intersection(WHOLE), color));
        assert_patches(
            &rig.render()?,
            &Vec::from_iter(patches.filter(|(rect, _)| !rect.is_empty())),
        );
        let stats = rig.g3d.stats();
        assert!(
            changes == 30 || stats.nodes_visited < tiles.len() / 3,
            "{stats:?} in round {round}"
        );
    }
    Ok(())
}

/// A translation, Euler angles and a scale.
type Pose = [[f32; 3]; 3];

/// Draws a chain of groups with a box and a sprite each: as it is, and as the middle of a view three
/// times as wide and high, in which little is culled.
fn frames(poses: &[Pose]) -> Result<[Frame; 2]> {
    let mut rig = Rig::new()?;
    let (plain, image) = (
        rig.scene.add(Appearance::new()),
        rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 1, 1)?),
    );
    let cube = shapes::cube(1.0).to_mesh(&mut rig.scene, plain)?;
    let mut parent = rig
        .scene
        .spawn(rig.world, Group::new().with_translation(Vec3::NEG_Z * 6.0))?;
    for &[translation, [x, y, z], scale] in poses {
        let group = Group::new()
            .with_translation(translation.into())
            .with_scale(scale.into());
        parent = rig.scene.spawn(
            parent,
            group.with_rotation(Quat::from_euler(EulerRot::XYZ, x, y, z)),
        )?;
        rig.scene.spawn(parent, cube.clone())?;
        let sprite = Sprite3D::scaled(&rig.scene, image, plain)?;
        rig.scene.spawn(parent, sprite.with_translation(Vec3::X))?;
    }
    let mut frames = [Frame::new(SIDE, SIDE)?, Frame::new(SIDE, SIDE)?];
    for (frame, zoom) in frames.iter_mut().zip([1, 3]) {
        let fovy = 2.0 * (0.4 * zoom as f32).atan().to_degrees();
        rig.scene[rig.camera].set_perspective(fovy, 1.0, 1.0, 12.0)?;
        let (mut target, corner) = (rig.g3d.bind(frame), -((zoom / 2 * SIDE) as i32));
        target.set_viewport(Rect::new(corner, corner, zoom * SIDE, zoom * SIDE))?;
        target.render_world(&rig.scene, rig.world)?;
    }
    Ok(frames)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(184),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn culling_changes_no_picture(poses in prop::collection::vec(prop::array::uniform3(prop::array::uniform3(-2.5_f32..2.5)), 1..5)) {
        let [culled, whole] = frames(&poses).unwrap();
        let [culled, whole] = [&culled, &whole].map(|frame| frame.pixels().as_chunks::<4>().0);
        // The two projections round differently, which may move an edge past a pixel's centre.
        prop_assert!(culled.iter().zip(whole).filter(|(a, b)| a != b).count() <= 2);
    }
}

#[test]
fn a_declared_volume_out_of_view_rejects_its_branch() -> Result {
    let away = Vec3::X * 40.0;
    for (reach, color) in [(7.0, Color::BLACK), (9.0, Color::WHITE)] {
        for is_round in [false, true] {
            let mut rig = Rig::new()?;
            let group = rig.scene.spawn(rig.world, m3g::Group::new())?;
            let patch = rig.patch(WHOLE, 0.0, Color::WHITE)?;
            rig.scene.remove_child(rig.world, patch)?;
            rig.scene.add_child(group, patch)?;
            rig.render()?;
            match is_round {
                true => {
                    rig.scene[group].set_bounding_sphere(m3g::BoundingSphere::new(away, reach))?
                }
                false => rig.scene[group]
                    .set_bounding_box(m3g::Bounds::new(away - reach, away + reach))?,
            }
            assert_eq!(rig.render()?.pixel(9, 9), Some(color));
        }
    }
    Ok(())
}
