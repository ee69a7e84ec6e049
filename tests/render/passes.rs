//! Cube maps, supplied mipmap levels, and the passes that draw into them.

use m3g::glam::{Quat, Vec3};
use m3g::gles::Rect;
use m3g::*;

use crate::Result;
use crate::rig::*;

fn flat(side: u32, color: Color) -> Result<Image2D> {
    Ok(Image2D::from_fn(ImageFormat::Rgb, side, side, |_, _| {
        color
    })?)
}

/// What a sheet that faces the camera shows of `texture`, with `vector` as its normal and its texture coordinates.
fn looked_up(rig: &mut Rig, texture: TextureCube, vector: Vec3) -> Result<Option<Color>> {
    let look = Appearance::new().with_cube_texture(0, rig.scene.add(texture))?;
    let sheet = rig.show(
        &cover(WHOLE, -40.0).transformed(glam::Mat4::from_scale(Vec3::new(0.1, 0.1, 1.0))),
        look,
    )?;
    let (buffer, vectors) = (
        rig.scene[sheet].vertex_buffer(),
        rig.scene
            .add(VertexArray::from_vertices(&[vector.to_array(); 4])?),
    );
    rig.scene
        .set_tex_coords(buffer, 0, ScaledArray::new(vectors, 1.0, Vec3::ZERO))?;
    rig.scene.set_normals(buffer, vectors)?;
    rig.scene.remove_child(rig.world, sheet)?;
    rig.scene.add_child(
        rig.scene
            .parent(rig.camera)
            .unwrap()
            .downcast::<Group>()
            .unwrap(),
        sheet,
    )?;
    let pixel = rig.render()?.pixel(32, 32);
    rig.scene.remove(sheet)?;
    Ok(pixel)
}

#[test]
fn a_direction_picks_its_face_and_texel() -> Result {
    let mut rig = Rig::new()?;
    let face = |face| {
        Image2D::from_fn(ImageFormat::Rgb, 4, 4, |x, y| {
            Color::rgb(x as u8, y as u8, face)
        })
        .unwrap()
    };
    let cube = rig.scene.add(ImageCube::new([0, 1, 2, 3, 4, 5].map(face))?);
    // Each has (a, b) = (0.75, −0.25) by the table of OpenGL ES, which is texel (3, 1).
    let (a, b) = (0.75, -0.25);
    for (direction, face) in [
        [1.0, -b, -a],
        [-1.0, -b, a],
        [a, 1.0, b],
        [a, -1.0, -b],
        [a, -b, 1.0],
        [-a, -b, -1.0],
    ]
    .into_iter()
    .zip(0..)
    {
        assert_eq!(
            looked_up(&mut rig, TextureCube::new(cube), direction.into())?,
            Some(Color::rgb(3, 1, face))
        );
    }
    Ok(())
}

#[test]
fn normals_and_reflections_look_up_in_world_space() -> Result {
    let mut rig = Rig::new()?;
    let cube = rig
        .scene
        .add(ImageCube::from_fn(ImageFormat::Rgb, 128, |it| {
            Color::from_vec4((it * 0.5 + 0.5).extend(1.0))
        })?);
    let turn = Quat::from_rotation_y(1.0) * Quat::from_rotation_x(0.4);
    let mount = rig
        .scene
        .spawn(rig.world, Group::new().with_rotation(turn))?;
    rig.scene.remove_child(rig.world, rig.camera)?;
    rig.scene.add_child(mount, rig.camera)?;
    let normal = Vec3::new(0.36, 0.48, 0.8);
    for (direction, expected) in [
        (CubeDirection::Normal, normal),
        (CubeDirection::Reflection, Vec3::NEG_Z.reflect(normal)),
    ] {
        let texture = TextureCube::new(cube)
            .with_direction(direction)
            .with_filtering(LevelFilter::BaseLevel, ImageFilter::Linear);
        let seen = looked_up(&mut rig, texture, normal)?.unwrap().to_vec3() * 2.0 - 1.0;
        assert!(
            seen.abs_diff_eq(turn * expected, 0.04),
            "{direction:?}: {seen}"
        );
    }
    Ok(())
}

#[test]
fn a_pass_into_a_cube_sees_each_thing_in_its_direction() -> Result {
    let mut rig = Rig::new()?;
    let scene = &mut rig.scene;
    let (room, plain) = (scene.add(Group::new()), scene.add(Appearance::new()));
    let eye = Vec3::new(3.0, -2.0, 5.0);
    let camera = Camera::perspective(30.0, 2.0, 0.1, 50.0)?
        .with_translation(eye)
        .with_rotation(Quat::from_rotation_y(1.0));
    let camera = scene.spawn(room, camera)?;
    let directions = [
        [1.0, 0.6, 0.2],
        [-1.0, 0.6, 0.2],
        [0.6, 1.0, 0.2],
        [0.6, -1.0, 0.2],
        [0.2, -0.6, 1.0],
        [0.2, -0.6, -1.0],
    ];
    let balls = Vec::from_iter(
        directions
            .map(Vec3::from)
            .into_iter()
            .zip((1..).map(|it| Color::rgb(it * 40, 0, 9))),
    );
    for &(direction, color) in &balls {
        let ball = shapes::sphere(1.0, 12)
            .with_color(color)
            .to_mesh(scene, plain)?;
        scene.spawn(room, ball.with_translation(eye + direction * 10.0))?;
    }
    let cube = scene.add(ImageCube::mutable(ImageFormat::Rgb, 64)?);
    let target = scene.add(RenderTarget::cube(cube));
    let pass = scene.add(
        RenderPass::new()
            .with_scene(Some(room.into()))
            .with_camera(camera)
            .with_target(target),
    );
    rig.g3d.render_pass(scene, pass)?;
    for (direction, color) in balls {
        assert_eq!(
            looked_up(&mut rig, TextureCube::new(cube), direction)?,
            Some(color),
            "{direction}"
        );
    }
    Ok(())
}

#[test]
fn supplied_levels_are_used_unless_the_image_is_not_mipmapped() -> Result {
    let colors = [
        Color::rgb(255, 0, 0),
        Color::rgb(0, 255, 0),
        Color::rgb(0, 0, 255),
    ];
    let mut rig = Rig::new()?;
    let image = flat(SIDE, colors[0])?
        .with_level(1, flat(SIDE / 2, colors[1])?)?
        .with_level(2, flat(SIDE / 4, colors[2])?)?;
    assert!(image.clone().with_level(1, flat(SIDE, colors[1])?).is_err());
    let image = rig.scene.add(image);
    let look = rig.textured(image, |it| {
        it.with_filtering(LevelFilter::Nearest, ImageFilter::Nearest)
    })?;
    // The last is not supplied, and so is made from level 0.
    let places = [0, 1, 2, 3].map(|level| Rect::from_size(SIDE >> level, SIDE >> level));
    for (place, z) in places.into_iter().zip(0_u8..) {
        rig.show(&cover(place, z.into()), look.clone())?;
    }
    assert_patches(
        &rig.render()?,
        &[0, 1, 2, 3].map(|level| (places[level], colors[level % 3])),
    );
    rig.scene[image].set_mipmapped(false);
    assert_patches(&rig.render()?, &[(WHOLE, colors[0])]);
    Ok(())
}

#[test]
fn a_pass_draws_into_its_viewport_of_its_level_and_leaves_the_callers_state() -> Result {
    let mut rig = Rig::new()?;
    let patch = rig.patch(Rect::from_size(32, 32), 0.0, Color::rgb(255, 0, 0))?;
    let scene = &mut rig.scene;
    let image = scene.add(Image2D::mutable(ImageFormat::Rgb, 2 * SIDE, 2 * SIDE)?);
    let (target, background) = (
        scene.add(RenderTarget::flat(image).with_level(1)),
        scene.add(Background::new().with_color(Color::rgb(0, 0, 255))),
    );
    let pass = RenderPass::new()
        .with_scene(Some(rig.world.into()))
        .with_target(target)
        .with_background(background);
    let pass = scene.add(pass.with_viewport(Some(Crop::new(8, 16, 20, 40))));
    let refusal = rig.g3d.render_pass(scene, pass).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::InvalidState, "{refusal}");
    scene[pass].set_camera(rig.camera);
    rig.g3d.render_pass(scene, pass)?;

    rig.scene.remove(patch)?;
    let look = rig.textured(image, |it| {
        it.with_filtering(LevelFilter::Nearest, ImageFilter::Nearest)
    })?;
    rig.show(&cover(WHOLE, 0.0), look)?;
    assert_patches(
        &rig.render()?,
        &[
            (WHOLE, Color::WHITE),
            (Rect::new(8, 16, 20, 40), Color::rgb(0, 0, 255)),
            (Rect::new(8, 16, 10, 20), Color::rgb(255, 0, 0)),
        ],
    );
    Ok(())
}
