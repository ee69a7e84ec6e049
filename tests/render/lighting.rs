//! Rules of lighting that the recorded frames cannot tell apart.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::Rect;
use m3g::{Appearance, Color, Handle, Light, Material, Mesh, PolygonMode};

use crate::Result;
use crate::rig::{Rig, WHOLE, assert_near, assert_patches, cover};

fn wall(rig: &mut Rig, pixels: Rect, material: Material) -> Result<Handle<Mesh>> {
    let lit = Appearance::new().with_material(rig.scene.add(material));
    rig.show(&cover(pixels, 0.0), lit)
}

fn mirror_finish(shininess: f32) -> Result<Material> {
    let material = Material::new()
        .with_diffuse(Color::BLACK)
        .with_specular(Color::WHITE);
    Ok(material.with_shininess(shininess)?)
}

fn light_from(source: Vec3) -> Light {
    Light::directional().looking_at(-source, Vec3::Y)
}

#[test]
fn there_is_no_highlight_from_a_light_behind_the_surface() -> Result {
    // In both places the half vector is some 45° from the normal.
    for (height, shininess, expected) in [
        (0.1, 0.0, 255.0),
        (0.1, 2.0, 140.2),
        (-0.1, 0.0, 0.0),
        (-0.1, 2.0, 0.0),
    ] {
        let mut rig = Rig::new()?;
        wall(&mut rig, WHOLE, mirror_finish(shininess)?)?;
        rig.scene
            .spawn(rig.world, light_from(Vec3::new(1.0, 0.0, height)))?;
        assert_near(rig.render()?.pixel(32, 32), [expected; 3]);
    }
    Ok(())
}

#[test]
fn local_camera_lighting_needs_both_the_hint_and_the_callers_consent() -> Result {
    for (hint, consent) in [(false, false), (true, false), (false, true), (true, true)] {
        let mut rig = Rig::new()?;
        let material = rig.scene.add(mirror_finish(2.0)?);
        let mode = rig
            .scene
            .add(PolygonMode::new().with_local_camera_lighting_enabled(hint));
        rig.show(
            &cover(WHOLE, -32.0),
            Appearance::new()
                .with_material(material)
                .with_polygon_mode(mode),
        )?;
        rig.scene.spawn(rig.world, Light::directional())?;
        rig.g3d.set_local_camera_lighting_enabled(consent);
        // From each corner the eye is at cos θ = 1/√3, and cos²(θ/2) = (1 + cos θ)/2.
        let expected = if hint && consent {
            (1.0 + 3.0_f32.sqrt().recip()) / 2.0
        } else {
            1.0
        };
        assert_near(rig.render()?.pixel(32, 32), [255.0 * expected; 3]);
    }
    Ok(())
}

#[test]
fn the_first_eight_lights_shine_ambient_ones_included() -> Result {
    let mut rig = Rig::new()?;
    wall(
        &mut rig,
        WHOLE,
        Material::new()
            .with_diffuse(Color::RED)
            .with_ambient(Color::GREEN),
    )?;
    for _ in 0..10 {
        rig.scene
            .spawn(rig.world, Light::ambient().with_intensity(10.0 / 255.0))?;
        rig.scene
            .spawn(rig.world, Light::directional().with_intensity(10.0 / 255.0))?;
    }
    assert_near(rig.render()?.pixel(32, 32), [40.0, 40.0, 0.0]);
    Ok(())
}

#[test]
fn meshes_that_share_an_appearance_get_the_lights_of_their_own_scopes() -> Result {
    let mut rig = Rig::new()?;
    let first = wall(
        &mut rig,
        Rect::from_size(8, 8),
        Material::new().with_diffuse(Color::WHITE),
    )?;
    for (scope, color) in [(1, Color::RED), (2, Color::GREEN)] {
        rig.scene.spawn(
            rig.world,
            Light::directional().with_color(color).with_scope(scope),
        )?;
    }
    let mut expected = vec![(Rect::from_size(8, 8), Color::rgb(255, 255, 0))];
    for (x, scope, color) in [
        (10, 1, Color::RED),
        (20, 6, Color::GREEN),
        (30, 5, Color::RED),
        (40, 4, Color::BLACK),
    ] {
        let copy = rig.scene[first]
            .clone()
            .with_scope(scope)
            .with_translation(Vec3::X * x as f32);
        rig.scene.spawn(rig.world, copy)?;
        expected.push((Rect::new(x, 0, 8, 8), color));
    }
    assert_patches(&rig.render()?, &expected);
    Ok(())
}

#[test]
fn a_light_of_immediate_mode_stays_live() -> Result {
    let mut rig = Rig::new()?;
    let mesh = wall(&mut rig, WHOLE, Material::new().with_diffuse(Color::WHITE))?;
    let light = rig.scene.add(Light::directional());
    rig.g3d
        .lights_mut()
        .add(light, Mat4::from_rotation_y(60_f32.to_radians()));
    let mut frame = m3g::Frame::new(4, 4)?;
    for (color, enabled, expected) in [
        (Color::RED, true, [127.5, 0.0, 0.0]),
        (Color::BLUE, true, [0.0, 0.0, 127.5]),
        (Color::BLUE, false, [0.0; 3]),
    ] {
        rig.scene[light].set_color(color);
        rig.scene[light].set_rendering_enabled(enabled);
        rig.g3d
            .bind(&mut frame)
            .render_node(&rig.scene, mesh, Mat4::IDENTITY)?;
        assert_near(frame.pixel(2, 2), expected);
    }
    Ok(())
}

#[test]
fn a_mesh_is_lit_alike_at_any_scale() -> Result {
    for scale in [1e-18, 1e-13, 1.0, 1e13, 1e18] {
        let mut rig = Rig::new()?;
        let white = rig.scene.add(Material::new().with_diffuse(Color::WHITE));
        let mut shape = cover(WHOLE, 0.0);
        shape
            .positions
            .iter_mut()
            .for_each(|corner| *corner /= scale);
        let mesh = rig.show(&shape, Appearance::new().with_material(white))?;
        rig.scene[mesh].set_scale(Vec3::splat(scale));
        rig.scene
            .spawn(rig.world, light_from(Vec3::new(0.6, 0.0, 0.8)))?;
        assert_near(rig.render()?.pixel(32, 32), [204.0; 3]);
    }
    Ok(())
}

/// At this size, trying every light for every mesh would take minutes.
#[test]
fn the_one_light_in_scope_is_found_among_very_many() -> Result {
    const COUNT: u32 = 60_000;
    const DOT: Rect = Rect::from_size(1, 1);
    let mut rig = Rig::new()?;
    let first = wall(&mut rig, DOT, Material::new().with_diffuse(Color::WHITE))?;
    rig.scene[first].set_scope(2);
    for number in 1..COUNT {
        let copy = rig.scene[first].clone().with_scope(4 * number + 2);
        rig.scene.spawn(rig.world, copy)?;
        rig.scene.spawn(
            rig.world,
            Light::directional().with_color(Color::RED).with_scope(1),
        )?;
    }
    rig.scene.spawn(
        rig.world,
        Light::directional().with_color(Color::GREEN).with_scope(2),
    )?;
    assert_patches(&rig.render()?, &[(DOT, Color::GREEN)]);
    Ok(())
}
