//! Whatever changes between frames shows in the next, and what breaks harms nothing else.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::Rect;
use m3g::{
    Appearance, Color, Frame, Group, Handle, Image2D, ImageFilter, ImageFormat, LevelFilter, Light,
    Material, Mesh, Node, ScaledArray, Sprite3D, TriangleStripArray, VertexArray, VertexBuffer,
};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_patches, cover};

/// The strip that covers 8 by 8 pixels from (32 + `x`, 24).
fn square(x: i16) -> [i16; 12] {
    [x, 8, 0, x, 0, 0, x + 8, 8, 0, x + 8, 0, 0]
}

fn square_at(x: i32) -> (Rect, Color) {
    (Rect::new(32 + x, 24, 8, 8), Color::WHITE)
}

fn square_mesh(rig: &mut Rig, x: i16) -> Result<(Handle<Mesh>, Handle<VertexArray>)> {
    let scene = &mut rig.scene;
    let positions = scene.add(VertexArray::from_components(3, &square(x))?);
    let buffer = scene.add(VertexBuffer::new());
    scene.set_positions(buffer, ScaledArray::new(positions, 1.0, Vec3::ZERO))?;
    let (strip, plain) = (
        scene.add(TriangleStripArray::implicit(0, [4])?),
        scene.add(Appearance::new()),
    );
    Ok((
        scene.spawn(rig.world, Mesh::new(buffer, strip, plain))?,
        positions,
    ))
}

#[test]
fn changed_positions_show_even_if_the_mesh_was_culled() -> Result {
    let mut rig = Rig::new()?;
    let (mesh, positions) = square_mesh(&mut rig, 0)?;
    for x in [0, 10, 1000, -20] {
        rig.scene[positions].set(0, &square(x))?;
        assert_patches(&rig.render()?, &[square_at(x.into())]);
    }
    let buffer = rig.scene[mesh].vertex_buffer();
    rig.scene
        .set_positions(buffer, ScaledArray::new(positions, 1.0, Vec3::X * 25.0))?;
    assert_patches(&rig.render()?, &[square_at(5)]);
    Ok(())
}

#[test]
fn a_mesh_shows_a_new_appearance_and_new_submeshes() -> Result {
    let mut rig = Rig::new()?;
    let (mesh, _) = square_mesh(&mut rig, 0)?;
    let (first, unlit_black) = (
        rig.scene[mesh].submeshes()[0],
        rig.scene.add(Material::new()),
    );
    let black = rig.scene.add(Appearance::new().with_material(unlit_black));
    assert_patches(&rig.render()?, &[square_at(0)]);
    rig.scene[mesh].set_appearance(0, black)?;
    assert_patches(&rig.render()?, &[]);
    rig.scene[mesh] = rig.scene[mesh]
        .clone()
        .with_submesh(first.index_buffer, first.appearance);
    assert_patches(&rig.render()?, &[square_at(0)]);
    Ok(())
}

#[test]
fn an_array_changed_within_a_bind_leaves_earlier_calls_alone() -> Result {
    let mut rig = Rig::new()?;
    let (mesh, positions) = square_mesh(&mut rig, 0)?;
    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    for x in [-20, 0, 20] {
        rig.scene[positions].set(0, &square(x))?;
        target.render_node(&rig.scene, mesh, Mat4::IDENTITY)?;
    }
    target.release();
    assert_patches(&frame, &[-20, 0, 20].map(square_at));
    Ok(())
}

#[test]
fn a_changed_image_shows_in_sprites_and_at_every_mipmap_level() -> Result {
    let mut rig = Rig::new()?;
    let image = rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 16, 16)?);
    let plain = rig.scene.add(Appearance::new());
    let sprite = Sprite3D::unscaled(&rig.scene, image, plain)?;
    rig.scene.spawn(rig.world, sprite)?;
    let mipmapped = rig.textured(image, |texture| {
        texture.with_filtering(LevelFilter::Linear, ImageFilter::Linear)
    })?;
    let levels = [(0, 16), (20, 4), (30, 1)].map(|(x, side)| Rect::new(x, 0, side, side));
    for level in levels {
        rig.show(&cover(level, 0.0), mipmapped.clone())?;
    }
    for color in [Color::RED, Color::BLUE, Color::GREEN] {
        rig.scene[image].set(0, 0, 16, 16, &color.to_array()[..3].repeat(256))?;
        let patches = levels.into_iter().chain([Rect::new(24, 24, 16, 16)]);
        assert_patches(
            &rig.render()?,
            &Vec::from_iter(patches.map(|rect| (rect, color))),
        );
    }
    Ok(())
}

#[test]
fn one_renderer_tells_apart_scenes_their_clones_and_reused_slots() -> Result {
    let (mut rig, mut other) = (Rig::new()?, Rig::new()?);
    let (mesh, positions) = square_mesh(&mut rig, 0)?;
    square_mesh(&mut other, 10)?;
    let mut clone = rig.scene.clone();
    clone[positions].set(0, &square(-10))?;
    rig.scene[positions].set(0, &square(-20))?;

    let mut frame = Frame::new(SIDE, SIDE)?;
    for (scene, world, x) in [
        (&rig.scene, rig.world, -20),
        (&clone, rig.world, -10),
        (&other.scene, other.world, 10),
    ]
    .repeat(2)
    {
        rig.g3d.bind(&mut frame).render_world(scene, world)?;
        assert_patches(&frame, &[square_at(x)]);
    }
    rig.scene.remove(mesh)?;
    rig.scene.remove(positions)?;
    square_mesh(&mut rig, 20)?;
    assert_patches(&rig.render()?, &[square_at(20)]);
    Ok(())
}

#[test]
fn a_transform_that_is_not_finite_hides_its_own_node_and_harms_no_other() -> Result {
    const SOUND: Rect = Rect::new(4, 4, 20, 20);
    for poison in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let mut rig = Rig::new()?;
        let white = rig.scene.add(Material::new().with_diffuse(Color::WHITE));
        let sound = rig.show(&cover(SOUND, 0.0), Appearance::new().with_material(white))?;
        rig.scene
            .spawn(rig.world, Light::directional().with_color(Color::GREEN))?;
        let group = rig.scene.spawn(rig.world, Group::new())?;
        rig.scene.detach(sound)?;
        rig.scene.add_child(group, sound)?;

        let mesh = rig.patch(WHOLE, 10.0, Color::RED)?;
        let image = rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 8, 8)?);
        let sprite = Sprite3D::unscaled(&rig.scene, image, rig.scene[mesh].appearance(0))?;
        let victims: [Handle<Node>; 4] = [
            mesh.into(),
            rig.scene.add(sprite).into(),
            rig.scene.add(Light::omni()).into(),
            rig.scene.add(Light::directional()).into(),
        ];
        rig.scene.detach(mesh)?;
        victims
            .iter()
            .try_for_each(|&victim| rig.scene.add_child(group, victim))?;
        for (translation, scale) in [
            (Vec3::X * poison, Vec3::ONE),
            (Vec3::ZERO, Vec3::new(1.0, 1.0, poison)),
        ] {
            for victim in victims {
                rig.scene[victim].set_translation(translation);
                rig.scene[victim].set_scale(scale);
            }
            assert_patches(&rig.render()?, &[(SOUND, Color::GREEN)]);
        }

        let mut frame = Frame::new(SIDE, SIDE)?;
        rig.g3d
            .bind(&mut frame)
            .render_node(&rig.scene, sound, Mat4::IDENTITY * poison)?;
        assert_patches(&frame, &[]);
        rig.scene[rig.camera].set_translation(Vec3::splat(poison));
        assert!(rig.render().is_err());
    }
    Ok(())
}

#[test]
fn transforms_that_overflow_only_together_harm_nothing_in_front() -> Result {
    let mut rig = Rig::new()?;
    let huge = rig.patch(WHOLE, 0.0, Color::RED)?;
    let group = rig
        .scene
        .spawn(rig.world, Group::new().with_scale(Vec3::splat(1e30)))?;
    rig.scene.detach(huge)?;
    rig.scene.add_child(group, huge)?;
    rig.scene[huge].set_scale(Vec3::splat(1e30));
    rig.patch(WHOLE, 10.0, Color::GREEN)?;
    assert_patches(&rig.render()?, &[(WHOLE, Color::GREEN)]);
    Ok(())
}
