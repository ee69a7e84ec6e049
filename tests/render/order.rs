//! The order of draws, and the states that they share.

use std::collections::HashSet;

use m3g::glam::Vec3;
use m3g::gles::{Command, Rect};
use m3g::{Appearance, BindOptions, Blending, Color, Frame, Light, Material};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_near, assert_patches, cover};

#[test]
fn blended_meshes_keep_tree_order_unless_sorting_is_asked_for() -> Result {
    let mut rig = Rig::new()?;
    for (z, color) in [(-10.0, Color::RED), (-20.0, Color::BLUE)] {
        let glass = rig.blended(Blending::Alpha);
        rig.show(&cover(WHOLE, z).with_color(color.with_alpha(128)), glass)?;
    }
    assert_near(rig.render()?.pixel(9, 9), [64.0, 0.0, 128.0]);
    rig.g3d.set_back_to_front_sorting_enabled(true);
    assert_near(rig.render()?.pixel(9, 9), [128.0, 0.0, 64.0]);
    Ok(())
}

#[test]
fn sorting_holds_on_both_sides_of_a_parallel_camera_and_within_layers() -> Result {
    let mut rig = Rig::new()?;
    rig.g3d.set_back_to_front_sorting_enabled(true);
    let strip = |width| Rect::from_size(width, SIDE);
    let panes = [
        (0, 20.0, strip(20), Color::RED),
        (0, 10.0, strip(30), Color::GREEN),
        (1, -30.0, strip(10), Color::WHITE),
        (0, -10.0, strip(40), Color::BLUE),
    ];
    for (layer, z, pixels, color) in panes {
        let glass = rig.blended(Blending::Alpha).with_layer(layer)?;
        rig.show(&cover(pixels, z).with_color(color), glass)?;
    }
    assert_patches(
        &rig.render()?,
        &[3, 1, 0, 2].map(|n| (panes[n].2, panes[n].3)),
    );
    Ok(())
}

#[test]
fn without_a_depth_buffer_the_last_in_the_tree_is_on_top() -> Result {
    let mut rig = Rig::new()?;
    for (z, color) in [
        (-10.0, Color::RED),
        (-30.0, Color::GREEN),
        (-20.0, Color::BLUE),
    ] {
        rig.patch(WHOLE, z, color)?;
    }
    let (mut frame, flat) = (
        Frame::new(SIDE, SIDE)?,
        BindOptions::new().with_depth_buffer(false),
    );
    rig.g3d
        .bind_with(&mut frame, flat)
        .render_world(&rig.scene, rig.world)?;
    assert_patches(&frame, &[(WHOLE, Color::BLUE)]);
    Ok(())
}

#[test]
fn opaque_meshes_go_near_to_far_with_one_state_for_each_set_of_lights() -> Result {
    let mut rig = Rig::new()?;
    rig.scene
        .spawn(rig.world, Light::directional().with_scope(0b011))?;
    let lit = Appearance::new().with_material(rig.scene.add(Material::new()));
    let first = rig.show(&cover(WHOLE, 0.0), lit)?;
    for n in 0..300 {
        let place = Vec3::NEG_Z * (n * 7 % 9 * 5) as f32;
        let copy = rig.scene[first]
            .clone()
            .with_translation(place)
            .with_scope(1 << (n % 3));
        rig.scene.spawn(rig.world, copy)?;
    }

    let mut frame = Frame::new(8, 8)?;
    let mut target = rig.g3d.bind(&mut frame);
    target.render_world(&rig.scene, rig.world)?;
    let draws = target
        .pass()
        .commands()
        .filter_map(|command| match command {
            Command::Draw { id, draw, .. } => Some((id, -draw.modelview.w_axis.z)),
            _ => None,
        });
    let (states, distances): (HashSet<_>, Vec<_>) = draws.unzip();
    assert_eq!((states.len(), distances.len()), (2, 301));
    assert!(distances.is_sorted());
    Ok(())
}
