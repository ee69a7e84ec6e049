//! Runs the examples and the game. They are included as modules, so that one binary serves all.

#[allow(dead_code, reason = "`main` only writes out what is tested")]
#[path = "../../examples"]
mod examples {
    pub mod animation_blending;
    pub mod animation_events;
    pub mod build_scene;
    pub mod cube_map;
    pub mod hello_world;
    pub mod immediate_mode;
    pub mod level_of_detail;
    pub mod picking;
    pub mod render_to_texture;
}
mod game;
mod guide;
#[path = "../../examples/game/play/mod.rs"]
mod play;

use std::collections::HashSet;

use examples::*;
use m3g::{Color, Frame, Graphics3D, Loader, Result, Saver, Scene};

fn colors(frame: &Frame) -> HashSet<[u8; 4]> {
    frame.pixels().as_chunks().0.iter().copied().collect()
}

#[test]
fn hello_world_shows_a_scene_that_moves() {
    let (first, later) = (
        hello_world::picture(0).unwrap(),
        hello_world::picture(1200).unwrap(),
    );
    assert!(colors(&first).len() > 1000);
    assert_ne!(first, later);
}

#[test]
fn the_built_scene_has_a_red_ball_and_survives_saving() -> Result<()> {
    let draw = |scene: &Scene, world| -> Result<Frame> {
        let mut frame = Frame::new(160, 120)?;
        Graphics3D::new()
            .bind(&mut frame)
            .render_world(scene, world)?;
        Ok(frame)
    };
    let mut scene = Scene::new();
    let world = build_scene::build(&mut scene)?;
    let frame = draw(&scene, world)?;
    let [red, green, ..] = frame.pixel(88, 64).unwrap().to_array();
    assert!(red > 100 && green < 60, "{red}, {green}");
    assert_eq!(frame.pixel(0, 0), Some(Color::rgb(150, 190, 230)));

    let file = Saver::new().to_bytes(&scene, &[world])?;
    let loaded = Loader::new().load_bytes(&mut scene, &file).unwrap();
    // A file holds a rotation as an angle and an axis, which rounds differently from a quaternion.
    let again = draw(&scene, loaded.find_root().unwrap())?;
    let channels = frame.pixels().iter().zip(again.pixels());
    let changed = channels
        .filter(|(before, after)| before.abs_diff(**after) > 1)
        .count();
    assert!(changed < 20, "{changed} channels changed");
    Ok(())
}

#[test]
fn immediate_mode_gives_each_cube_its_colour() -> Result<()> {
    let (frame, stats) = immediate_mode::picture()?;
    assert_eq!((stats.draws, stats.triangles), (35, 35 * 12));
    // The middle cube faces the camera, and the light comes from 0.4 radians above that.
    let lit = |channel: f32| (channel * 0.4_f32.cos()).round() as u8;
    let seen = frame.pixel(320, 240).unwrap().to_array();
    for (seen, wanted) in seen.into_iter().zip([140.0, 140.0, 220.0].map(lit)) {
        assert!(seen.abs_diff(wanted) <= 1, "{seen} is not {wanted}");
    }
    Ok(())
}

#[test]
fn the_cube_shows_the_other_world() -> Result<()> {
    let seen = colors(&render_to_texture::picture()?);
    assert!(seen.contains(&render_to_texture::STUDIO.to_array()));
    assert!(seen.contains(&render_to_texture::RING.to_array()));
    Ok(())
}

#[test]
fn bounces_grow_in_step_with_the_fade() -> Result<()> {
    let (frame, heights) = animation_blending::trail()?;
    let peaks: Vec<_> = heights.into_iter().skip(10).step_by(20).collect();
    assert_eq!(peaks, [0.5, 0.5, 0.75, 1.25, 1.75, 2.25, 2.5, 2.5]);
    assert_eq!(colors(&frame).len(), 2);
    Ok(())
}

#[test]
fn picking_names_what_is_hit() -> Result<()> {
    let expected = [
        "A click in the middle hits the crate, at height 1.0",
        "A click at the top hits nothing",
        "A stone lands on the crate, at height 2.0",
        "A ghost lands on the floor, at height 0.0",
    ];
    assert_eq!(picking::report()?, expected);
    Ok(())
}

#[test]
fn farther_balls_are_coarser() -> Result<()> {
    // 180 pixels over tan 22.5° is 435, which is 60 to a unit at 7.2 units and 25 at 17.4.
    assert_eq!(
        level_of_detail::picture()?.1,
        [60.0, 25.0, 25.0, 25.0, 0.0, 0.0, 0.0]
    );
    Ok(())
}

#[test]
fn footfalls_keep_their_spacing_on_the_ground() -> Result<()> {
    let times = [200, 700, 1200, 1700, 2100, 2350, 2600, 2850];
    let line = |step: usize| {
        format!(
            "{} ms: {} foot at {step}.4",
            times[step],
            ["left", "right"][step % 2]
        )
    };
    assert_eq!(
        animation_events::report()?,
        Vec::from_iter((0..8).map(line))
    );
    Ok(())
}

#[test]
fn the_ball_shows_what_is_behind_the_camera() -> Result<()> {
    assert!(colors(&cube_map::picture()?).contains(&cube_map::HIDDEN_POST.to_array()));
    Ok(())
}
