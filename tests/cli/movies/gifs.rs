//! The timing and the colours of GIFs.

use m3g::{
    AnimationController, Appearance, Background, Blending, Color, Image2D, ImageFormat,
    Interpolation, KeyframeSequence, MeshData, Property, Saver, Scene, World, shapes,
};

use super::players::play_gif;
use super::{SIDE, model, raw, render, studio};
use crate::bytes::folder;

fn rainbow_ball() -> MeshData {
    let ball = shapes::sphere(1.0, 24);
    let colors: Vec<_> = ball
        .positions
        .iter()
        .map(|&it| Color::from_vec4((it * 0.5 + 0.5).extend(1.0)))
        .collect();
    ball.with_colors(colors)
}

#[test]
fn a_gif_lasts_as_long_as_the_animation_at_any_rate() {
    let here = studio();
    for (options, count) in [("-o a.gif", 25), ("-o a.gif --fps 30", 30)] {
        render(&here, options).succeeds();
        let (_, delays) = play_gif(&here.path().join("a.gif"));
        assert_eq!((delays.len(), delays.iter().sum::<u16>()), (count, 100));
    }
}

#[test]
fn a_gif_of_many_colours_stays_close_and_keeps_its_background_exact() {
    let here = model(rainbow_ball(), Blending::Replace);
    let options = "--turntable --fps 2 --background 204060";
    render(&here, &format!("{options} -o a.gif")).succeeds();
    let (exact, (shown, _)) = (raw(&here, options), play_gif(&here.path().join("a.gif")));
    assert_eq!((exact.len(), shown.len()), (8, 8));
    for (exact, shown) in exact.iter().zip(&shown) {
        assert!(std::collections::HashSet::<_>::from_iter(&exact.rgba).len() > 1000);
        assert!(
            exact
                .places([0x20, 0x40, 0x60])
                .eq(shown.places([0x20, 0x40, 0x60]))
        );
        let errors = exact
            .rgba
            .as_flattened()
            .iter()
            .zip(shown.rgba.as_flattened())
            .map(|(a, b)| a.abs_diff(*b));
        // The 216 fixed colours of the web are 51 apart, and so off by 12.75 on average.
        let channels = 3 * (SIDE * SIDE - exact.places([0x20, 0x40, 0x60]).count());
        let mean = errors.clone().map(f32::from).sum::<f32>() / channels as f32;
        assert!(mean < 12.75 / 2.0 && errors.max().unwrap() < 51, "{mean}");
    }
}

#[test]
fn what_crosses_a_gifs_sky_leaves_no_trail() {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let gradient =
        Image2D::from_fn(ImageFormat::Rgb, 1, 100, |_, y| Color::rgb(y as u8, 0, 100)).unwrap();
    let gradient = scene.add(gradient);
    let sky = scene.add(Background::new().with_image(&scene, gradient).unwrap());
    scene[world].set_background(sky);
    let plain = scene.add(Appearance::new());
    let ball = rainbow_ball().to_mesh(&mut scene, plain).unwrap();
    let (ball, controller) = (
        scene.spawn(world, ball).unwrap(),
        scene.add(AnimationController::new()),
    );
    let keys = KeyframeSequence::from_keys(
        Interpolation::Linear,
        [(0, [0.0; 3]), (1000, [3.0, 0.0, 0.0])],
    )
    .unwrap();
    scene
        .add_animation(ball, Property::Translation, keys, controller)
        .unwrap();
    let here = folder(&[("a.m3g", &Saver::new().to_bytes(&scene, &[world]).unwrap())]);

    render(&here, "--fps 10 -o a.gif").succeeds();
    let (exact, shown) = (
        raw(&here, "--fps 10").pop().unwrap(),
        play_gif(&here.path().join("a.gif")).0.pop().unwrap(),
    );
    for (exact, shown) in exact.rgba.chunks(SIDE).zip(shown.rgba.chunks(SIDE)) {
        assert!(
            exact
                .iter()
                .zip(shown)
                .all(|(pixel, shade)| *pixel != exact[0] || *shade == shown[0])
        );
    }
}
