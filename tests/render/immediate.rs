//! Immediate mode, alone and mixed with whole worlds.

use m3g::glam::{Mat4, Vec3, Vec4};
use m3g::gles::{Compare, Rect, StencilOp, StencilTest};
use m3g::{
    Appearance, Background, BindOptions, BoundTarget, Color, ErrorKind, Frame, Group, Light,
    Material, Mesh, Overrides, Scene, TriangleStripArray,
};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_patches, cover};

const LEFT: Rect = Rect::from_size(32, SIDE);
const BAR: Rect = Rect::new(0, 8, SIDE, 8);

#[test]
fn a_submesh_after_a_world_shares_its_camera_lights_and_depth() -> Result {
    let mut rig = Rig::new()?;
    rig.g3d.set_camera(None, Mat4::IDENTITY)?;
    rig.patch(LEFT, 10.0, Color::RED)?;
    let light = rig
        .scene
        .spawn(rig.world, Light::directional().with_color(Color::GREEN))?;
    rig.scene
        .spawn(rig.world, Light::ambient().with_rendering_enabled(false))?;
    let white = rig.scene.add(Material::new().with_diffuse(Color::WHITE));
    let lit = rig.scene.add(Appearance::new().with_material(white));
    let (vertices, triangles) = cover(BAR, 0.0).to_buffers(&mut rig.scene)?;

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    target.render_world(&rig.scene, rig.world)?;
    target.render_submesh(&rig.scene, vertices, triangles, lit, Mat4::IDENTITY)?;
    assert_eq!(target.release().draws, 2);

    assert_patches(&frame, &[(BAR, Color::GREEN), (LEFT, Color::RED)]);
    assert_eq!(rig.g3d.camera(), Some((rig.camera, Mat4::IDENTITY)));
    assert_eq!(
        Vec::from_iter(rig.g3d.lights().iter()),
        [(light, Mat4::IDENTITY)]
    );
    Ok(())
}

#[test]
fn each_call_sees_the_scene_as_it_is_then() -> Result {
    let mut rig = Rig::new()?;
    let plain = rig.scene.add(Appearance::new());
    let (vertices, triangles) = cover(BAR, 0.0).to_buffers(&mut rig.scene)?;
    let bars = [(0, Color::RED), (10, Color::GREEN), (20, Color::BLUE)];

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    for (down, color) in bars {
        rig.scene[vertices].set_default_color(color);
        let to_world = Mat4::from_translation(Vec3::NEG_Y * down as f32);
        target.render_submesh(&rig.scene, vertices, triangles, plain, to_world)?;
    }
    target.release();
    assert_patches(
        &frame,
        &bars.map(|(down, color)| {
            (
                Rect {
                    y: BAR.y + down,
                    ..BAR
                },
                color,
            )
        }),
    );
    Ok(())
}

#[test]
fn a_node_is_drawn_without_its_transform_its_ancestors_or_a_clear() -> Result {
    let mut rig = Rig::new()?;
    rig.set_background(Background::new().with_color(Color::BLUE));
    let mesh = rig.patch(BAR, 0.0, Color::RED)?;
    let hidden = rig
        .scene
        .spawn(rig.world, Group::new().with_rendering_enabled(false))?;
    rig.scene.detach(mesh)?;
    rig.scene.add_child(hidden, mesh)?;
    rig.scene[mesh].set_translation(Vec3::X * 500.0);

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    target.render_node(&rig.scene, mesh, Mat4::IDENTITY)?;
    target.render_node(&rig.scene, rig.world, Mat4::IDENTITY)?;
    target.release();
    assert_patches(&frame, &[(BAR, Color::RED)]);
    Ok(())
}

#[test]
fn a_node_may_be_placed_by_a_projective_matrix() -> Result {
    let mut rig = Rig::new()?;
    let mesh = rig.patch(WHOLE, 0.0, Color::RED)?;
    let halving = Mat4::from_diagonal(Vec4::new(1.0, 1.0, 1.0, 2.0));
    let mut frame = Frame::new(SIDE, SIDE)?;
    rig.g3d
        .bind(&mut frame)
        .render_node(&rig.scene, mesh, halving)?;
    assert_patches(&frame, &[(Rect::new(16, 16, 32, 32), Color::RED)]);
    Ok(())
}

#[test]
fn a_submesh_is_drawn_only_if_its_scope_meets_the_cameras() -> Result {
    let mut rig = Rig::new()?;
    rig.scene[rig.camera].set_scope(0b0110);
    let plain = rig.scene.add(Appearance::new());
    let (vertices, triangles) = cover(BAR, 0.0).to_buffers(&mut rig.scene)?;
    for (scope, color) in [(0b1001, Color::BLACK), (0b1100, Color::WHITE)] {
        let mut frame = Frame::new(SIDE, SIDE)?;
        let mut target = rig.g3d.bind(&mut frame);
        target.render_submesh_in_scope(
            &rig.scene,
            vertices,
            triangles,
            plain,
            Mat4::IDENTITY,
            scope,
        )?;
        target.release();
        assert_patches(&frame, &[(BAR, color)]);
    }
    Ok(())
}

#[test]
fn a_call_that_fails_names_the_cause_and_draws_nothing() -> Result {
    let mut rig = Rig::new()?;
    rig.set_background(Background::new().with_color(Color::BLUE));
    let sound = rig.patch(BAR, 0.0, Color::RED)?;
    let too_many = rig.scene.add(TriangleStripArray::implicit(0, [5])?);
    let broken = Mesh::new(
        rig.scene[sound].vertex_buffer(),
        too_many,
        rig.scene[sound].appearance(0),
    );
    let broken = rig.scene.spawn(rig.world, broken)?;

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    let error = target.render_world(&rig.scene, rig.world).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidState);
    assert!(error.to_string().contains(&broken.to_string()), "{error}");

    rig.scene.remove(broken)?;
    let mut kind_of_drawing = |node| {
        target
            .render_node(&rig.scene, node, Mat4::IDENTITY)
            .unwrap_err()
            .kind()
    };
    assert_eq!(
        kind_of_drawing(m3g::Handle::<m3g::Node>::from(broken)),
        ErrorKind::StaleHandle
    );
    assert_eq!(
        kind_of_drawing(rig.camera.into()),
        ErrorKind::InvalidArgument
    );
    assert_eq!(
        target
            .set_camera(rig.camera, Mat4::ZERO)
            .unwrap_err()
            .kind(),
        ErrorKind::Arithmetic
    );

    target.set_camera(None, Mat4::IDENTITY)?;
    rig.scene.detach(rig.camera)?;
    for call in [
        target.render_node(&rig.scene, sound, Mat4::IDENTITY),
        target.render_world(&rig.scene, rig.world),
    ] {
        assert_eq!(call.unwrap_err().kind(), ErrorKind::InvalidState);
    }
    target.release();
    assert_patches(&frame, &[]);
    Ok(())
}

#[test]
fn light_slots_are_emptied_but_never_reused() -> Result {
    let mut rig = Rig::new()?;
    let (light, lights) = (rig.scene.add(Light::new()), rig.g3d.lights_mut());
    assert_eq!(lights.add(light, Mat4::IDENTITY), 0);
    lights.set(0, None, Mat4::IDENTITY)?;
    assert_eq!(lights.add(light, Mat4::ZERO), 1);
    assert_eq!(
        (lights.len(), lights.get(0), lights.get(1)),
        (2, None, Some((light, Mat4::ZERO)))
    );
    assert_eq!(
        lights.set(2, light, Mat4::IDENTITY).unwrap_err().kind(),
        ErrorKind::IndexOutOfBounds
    );
    lights.clear();
    assert!(lights.is_empty());
    Ok(())
}

#[test]
fn overrides_hold_a_reflection_to_its_mirror() -> Result {
    let mut rig = Rig::new()?;
    let mirror = rig.patch(BAR, 20.0, Color::BLUE)?;
    let subject = rig.patch(LEFT, 0.0, Color::RED)?;
    let mut marking = StencilTest::new(Compare::Always, 1);
    marking.on_pass = StencilOp::Replace;
    let unseen = Overrides::new()
        .with_color_write(false)
        .with_depth_write(false);
    let reflected = Overrides::new()
        .with_mirrored(true)
        .with_clip_plane(Vec4::new(-1.0, 0.0, 0.0, 10.0));

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig
        .g3d
        .bind_with(&mut frame, BindOptions::new().with_stencil_buffer(true));
    target.set_overrides(unseen.with_stencil_test(marking));
    target.render_node(&rig.scene, mirror, Mat4::IDENTITY)?;
    target.set_overrides(reflected.with_stencil_test(StencilTest::new(Compare::Equal, 1)));
    target.render_node(
        &rig.scene,
        subject,
        Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0)),
    )?;
    target.release();
    assert_patches(&frame, &[(Rect::new(32, 8, 10, 8), Color::RED)]);
    Ok(())
}

/// What calls share is kept from one to the next, and each of these changes must end that.
#[test]
fn a_change_between_two_calls_shows_in_the_second() -> Result {
    let mut rig = Rig::new()?;
    let material = rig.scene.add(Material::new().with_diffuse(Color::WHITE));
    let lit = rig.scene.add(Appearance::new().with_material(material));
    let bar = cover(Rect::from_size(SIDE, 4), 0.0).to_mesh(&mut rig.scene, lit)?;
    let bar = rig.scene.add(bar);
    let [first, second] = [Color::RED, Color::WHITE]
        .map(|color| rig.scene.add(Light::directional().with_color(color)));
    let mut other_scene = rig.scene.clone();
    other_scene[material].set_diffuse(Color::rgb(0, 255, 255));

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    let mut expected = Vec::new();
    let mut draw = |target: &mut BoundTarget<'_>, scene: &Scene, (left, width), color| {
        let down = 4 * expected.len() as i32;
        expected.push((Rect::new(left, down, width, 4), color));
        target.render_node(
            scene,
            bar,
            Mat4::from_translation(Vec3::NEG_Y * down as f32),
        )
    };
    target.lights_mut().add(first, Mat4::IDENTITY);
    draw(&mut target, &rig.scene, (0, SIDE), Color::RED)?;
    rig.scene[first].set_color(Color::GREEN);
    draw(&mut target, &rig.scene, (0, SIDE), Color::GREEN)?;
    target.lights_mut().set(0, second, Mat4::IDENTITY)?;
    draw(&mut target, &rig.scene, (0, SIDE), Color::WHITE)?;
    draw(
        &mut target,
        &other_scene,
        (0, SIDE),
        Color::rgb(0, 255, 255),
    )?;
    rig.scene[material].set_diffuse(Color::BLUE);
    draw(&mut target, &rig.scene, (0, SIDE), Color::BLUE)?;
    target.set_camera(rig.camera, Mat4::from_translation(Vec3::NEG_X * 8.0))?;
    draw(&mut target, &rig.scene, (8, SIDE - 8), Color::BLUE)?;
    target.set_clip_rect(LEFT);
    draw(&mut target, &rig.scene, (8, 24), Color::BLUE)?;
    rig.scene[bar].set_scope(2);
    rig.scene[second].set_scope(1);
    draw(&mut target, &rig.scene, (8, 24), Color::BLACK)?;
    rig.scene[bar].set_scope(1);
    draw(&mut target, &rig.scene, (8, 24), Color::BLUE)?;
    target.set_overrides(Overrides::new().with_color_write(false));
    draw(&mut target, &rig.scene, (8, 24), Color::BLACK)?;
    target.release();
    assert_patches(&frame, &expected);
    Ok(())
}
