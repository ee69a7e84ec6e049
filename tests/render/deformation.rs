//! Skinned and morphed meshes.

use m3g::glam::Vec3;
use m3g::gles::Rect;
use m3g::{Appearance, Color, Group, Handle, Light, Material, MeshData, SkinnedMesh};

use crate::Result;
use crate::rig::{Rig, WHOLE, assert_near, assert_patches, cover};

const TILE: Rect = Rect::from_size(8, 8);

/// A mesh whose four vertices follow each of `weights.len()` bones.
fn skinned(
    rig: &mut Rig,
    shape: &MeshData,
    appearance: Appearance,
    weights: &[i32],
) -> Result<(Handle<SkinnedMesh>, Vec<Handle<Group>>)> {
    let (appearance, skeleton) = (rig.scene.add(appearance), rig.scene.add(Group::new()));
    let mesh = shape.to_mesh(&mut rig.scene, appearance)?;
    let mesh = rig.scene.add_skinned_mesh(mesh, skeleton)?;
    rig.scene.add_child(rig.world, mesh)?;
    let mut bones = Vec::new();
    for &weight in weights {
        let bone = rig.scene.spawn(skeleton, Group::new())?;
        rig.scene.add_bone(mesh, bone, weight, 0..4)?;
        bones.push(bone);
    }
    Ok((mesh, bones))
}

fn tile_at(x: i32, y: i32) -> (Rect, Color) {
    (Rect { x, y, ..TILE }, Color::WHITE)
}

#[test]
fn normals_go_through_the_inverse_transpose_of_each_bone() -> Result {
    // Stretching X by 3 turns (1, 0, 1) into (1/3, 0, 1). With a bone at rest, it is (2/3, 0, 1).
    for (weights, slope) in [(&[1][..], 1.0 / 3.0), (&[1, 1], 2.0 / 3.0)] {
        let mut rig = Rig::new()?;
        let lit = Appearance::new()
            .with_material(rig.scene.add(Material::new().with_diffuse(Color::WHITE)));
        let shape = cover(WHOLE, 0.0).with_normals([Vec3::new(1.0, 0.0, 1.0).normalize(); 4]);
        let (_, bones) = skinned(&mut rig, &shape, lit, weights)?;
        rig.scene[bones[0]].set_scale(Vec3::new(3.0, 1.0, 1.0));
        rig.scene.spawn(rig.world, Light::directional())?;
        assert_near(
            rig.render()?.pixel(32, 32),
            [255.0 / f32::hypot(slope, 1.0); 3],
        );
    }
    Ok(())
}

#[test]
fn a_duplicate_follows_its_own_bones() -> Result {
    let mut rig = Rig::new()?;
    let (original, bones) = skinned(&mut rig, &cover(TILE, 0.0), Appearance::new(), &[1])?;
    assert_patches(&rig.render()?, &[tile_at(0, 0)]);

    let copy = rig.scene.duplicate(original)?;
    rig.scene.add_child(rig.world, copy)?;
    let its_bone = rig.scene[copy].bones()[0].node();
    rig.scene[bones[0]].set_translation(Vec3::X * 20.0);
    rig.scene[its_bone].set_translation(Vec3::Y * -30.0);
    assert_patches(&rig.render()?, &[tile_at(20, 0), tile_at(0, 30)]);
    Ok(())
}

#[test]
fn four_bones_of_the_greatest_weight_share_a_vertex_evenly() -> Result {
    let mut rig = Rig::new()?;
    let (_, bones) = skinned(
        &mut rig,
        &cover(TILE, 0.0),
        Appearance::new(),
        &[i32::MAX; 4],
    )?;
    for (bone, x) in bones.into_iter().zip([4.0, 8.0, 16.0, 32.0]) {
        rig.scene[bone].set_translation(Vec3::X * x);
    }
    assert_patches(&rig.render()?, &[tile_at(15, 0)]);
    Ok(())
}

#[test]
fn a_bone_added_after_the_first_frame_moves_its_vertices() -> Result {
    let mut rig = Rig::new()?;
    let (mesh, bones) = skinned(&mut rig, &cover(TILE, 0.0), Appearance::new(), &[1, 1])?;
    rig.scene[bones[0]].set_translation(Vec3::X * 40.0);
    assert_patches(&rig.render()?, &[tile_at(20, 0)]);
    rig.scene.add_bone(mesh, bones[1], 2, 0..4)?;
    assert_patches(&rig.render()?, &[tile_at(10, 0)]);
    Ok(())
}

#[test]
fn a_mesh_that_rests_out_of_view_is_drawn_once_it_is_deformed_into_it() -> Result {
    let mut rig = Rig::new()?;
    let (_, bones) = skinned(
        &mut rig,
        &cover(Rect { x: 500, ..TILE }, 0.0),
        Appearance::new(),
        &[1],
    )?;
    let plain = rig.scene.add(Appearance::new());
    let [base, target] = [200, 120].map(|x| cover(Rect { x, y: 30, ..TILE }, 0.0));
    let morphing = base.to_morphing_mesh(&mut rig.scene, &[target], plain)?;
    let morphing = rig.scene.spawn(rig.world, morphing)?;
    assert_patches(&rig.render()?, &[]);
    assert_eq!(rig.g3d.stats().draws, 0);

    rig.scene[bones[0]].set_translation(Vec3::X * -490.0);
    rig.scene[morphing].set_weights(&[2.0])?;
    assert_patches(&rig.render()?, &[tile_at(10, 0), tile_at(40, 30)]);
    Ok(())
}
