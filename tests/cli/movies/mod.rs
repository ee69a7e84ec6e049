//! `render`: animation, cameras and backgrounds.

mod gifs;
mod players;

use std::fs;
use std::io::Read;
use std::process::Stdio;

use m3g::glam::Vec2;
use m3g::{Appearance, Blending, Color, CompositingMode, MeshData, Saver, Scene, shapes};
use tempfile::TempDir;

use crate::bytes::folder;
use crate::cubes::{self, LATECOMER, POST, Pixels, RUNNER, SKY};
use crate::{Run, command, files_in, picture, run};
use players::{play_apng, play_gif};

const SIDE: usize = 100;

fn studio() -> TempDir {
    folder(&[("a.m3g", &cubes::file())])
}

fn arguments(options: &str) -> Vec<&str> {
    ["render", "a.m3g", "--size", "100x100"]
        .into_iter()
        .chain(options.split(' '))
        .collect()
}

fn render(here: &TempDir, options: &str) -> Run {
    run(here, &arguments(options))
}

fn raw(here: &TempDir, options: &str) -> Vec<Pixels> {
    let output = command(here, &arguments(options))
        .args(["-o", "-"])
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stdout.len().is_multiple_of(SIDE * SIDE * 4),
        "{options}"
    );
    let frames = output.stdout.as_chunks().0.chunks(SIDE * SIDE);
    frames
        .map(|rgba| Pixels {
            width: SIDE,
            rgba: rgba.to_vec(),
        })
        .collect()
}

fn still(here: &TempDir, options: &str) -> Pixels {
    render(here, &format!("{options} -o still.png")).succeeds();
    Pixels::of(&picture(here.path().join("still.png")))
}

fn model(mesh: MeshData, blending: Blending) -> TempDir {
    let mut scene = Scene::new();
    let compositing = scene.add(CompositingMode::new().with_blending(blending));
    let appearance = scene.add(Appearance::new().with_compositing_mode(compositing));
    let mesh = mesh.to_mesh(&mut scene, appearance).unwrap();
    let mesh = scene.add(mesh);
    folder(&[("a.m3g", &Saver::new().to_bytes(&scene, &[mesh]).unwrap())])
}

#[test]
fn the_animation_plays_once_unless_a_span_is_given() {
    let here = studio();
    for (options, first, step, count) in [
        ("--threads 1", 0.0, 1.0 / 30.0, 30),
        ("--fps 12.5 --as-stored", 0.0, 0.08, 13),
        ("--from 500 --to 800 --fps 10", 0.5, 0.1, 3),
        ("--from -200 --fps 5", -0.2, 0.2, 6),
    ] {
        let frames = raw(&here, options);
        assert_eq!(frames.len(), count, "{options}");
        for (number, frame) in frames.iter().enumerate() {
            let seconds: f32 = first + step * number as f32;
            assert!(
                frame.has_cube(RUNNER, -3.0 + 6.0 * seconds.max(0.0), 0.0),
                "{options}: frame {number}"
            );
        }
    }
}

#[test]
fn what_a_stopped_controller_leaves_does_not_depend_on_the_frames_before() {
    let here = studio();
    for options in ["--fps 30", "--fps 2", "--fps 1.25", "--from 900"] {
        let frames = raw(&here, &format!("{options} --to 1001"));
        assert!(
            frames.last().unwrap().has_cube(LATECOMER, 3.0, -3.0),
            "{options}"
        );
    }
}

#[test]
fn every_format_holds_the_same_frames() {
    for options in [
        "--fps 10",
        "--fps 10 --background transparent",
        "--fps 10 --from 900 --to 1300",
    ] {
        let here = studio();
        let frames = raw(&here, options);
        for name in ["a.GIF", "a.apng", "100%-%02d.png"] {
            assert_eq!(
                render(&here, &format!("{options} -o {name}"))
                    .succeeds()
                    .err,
                ""
            );
        }
        let count = frames.len();
        assert!(
            play_gif(&here.path().join("a.GIF")) == (frames.clone(), vec![10; count]),
            "{options}"
        );
        assert!(
            play_apng(&here.path().join("a.apng")) == (frames.clone(), vec![0.1; count]),
            "{options}"
        );
        let numbered = (0..count)
            .map(|number| Pixels::of(&picture(here.path().join(format!("100%-{number:02}.png")))));
        assert!(numbered.eq(frames), "{options}");
        assert_eq!(files_in(&here).len(), count + 3);
    }
}

#[test]
fn a_turntable_goes_once_round() {
    let mut dumbbell = MeshData::default();
    for (color, x) in [(RUNNER, -2.0), (POST, 2.0)] {
        let moved = m3g::Transform::from_translation([x, 0.0, 0.0].into());
        dumbbell.append(
            &shapes::cube(1.0)
                .with_color(color.into())
                .transformed(moved),
        );
    }
    let frames = raw(&model(dumbbell, Blending::Replace), "--turntable --fps 1");
    let places = |color| {
        Vec::from_iter(
            frames
                .iter()
                .map(|frame| frame.area(color).unwrap().centre()),
        )
    };
    let (runner, mut post): (Vec<Vec2>, _) = (places(RUNNER), places(POST));
    assert!(
        runner.len() == 4 && runner[0].distance(runner[1]) > 10.0,
        "{runner:?}"
    );
    // Half a turn later, each is where the other was.
    post.rotate_left(2);
    assert!(
        runner.iter().zip(&post).all(|(a, b)| a.distance(*b) <= 1.0),
        "{runner:?} {post:?}"
    );
}

#[test]
fn cameras_are_counted_from_the_active_one() {
    let here = studio();
    assert!(still(&here, "--camera 1").has_cube(POST, 0.0, 3.0));
    assert!(still(&here, "--camera 2").has_cube(POST, -2.0, 3.0));
    let free = still(&here, "--camera free");
    assert!(free.area(POST).is_some() && !free.has_cube(POST, 0.0, 3.0));
    render(&here, "--camera 3 -o a.png").fails(1, "no usable camera 3");
}

#[test]
fn a_background_takes_the_place_of_the_files() {
    let frame = still(&studio(), "--as-stored --background #87CEEB");
    assert_eq!(
        (frame.area(SKY), frame.places([0x87, 0xce, 0xeb]).count()),
        (None, SIDE * SIDE - 300)
    );
}

#[test]
fn transparency_is_how_much_shows_through_whatever_alpha_is_drawn() {
    for (blending, alpha) in [(Blending::Replace, 255), (Blending::Alpha, 102)] {
        let here = model(
            shapes::quad(1.0, 1.0).with_color(Color::rgba(255, 0, 0, 102)),
            blending,
        );
        let frame = still(&here, "--antialias --background transparent");
        assert_eq!(
            (
                frame.rgba[0][3],
                frame.rgba[SIDE * SIDE / 2 + SIDE / 2 + 10]
            ),
            (0, [255, 0, 0, alpha])
        );
        // Smoothed edges keep the model's colour, with no dark fringe.
        let edges: Vec<_> = frame
            .rgba
            .iter()
            .filter(|pixel| (1..alpha).contains(&pixel[3]))
            .collect();
        assert!(
            edges.len() > 50 && edges.iter().all(|pixel| pixel[0] > 240),
            "{edges:?}"
        );
    }
}

#[test]
fn a_file_without_motion_gives_one_frame_and_says_so() {
    let here = model(shapes::cube(1.0), Blending::Replace);
    render(&here, "-o a.apng").warns("nothing moves");
    assert_eq!(play_apng(&here.path().join("a.apng")).0.len(), 1);
}

#[test]
fn frames_come_as_they_are_drawn_and_stop_with_their_reader() {
    let here = studio();
    let mut endless = command(&here, &arguments("--to 2000000000 -o -"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    endless
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut vec![0; SIDE * SIDE * 4 * 3])
        .unwrap();
    assert!(endless.wait().unwrap().success());
}

#[test]
fn wrong_options_write_nothing_and_replace_nothing() {
    let here = studio();
    fs::write(here.path().join("a.gif"), "earlier").unwrap();
    for (options, status, words) in [
        ("--fps 10 -o a.png", 2, "need an animation"),
        ("--turntable", 2, "need an animation"),
        ("--time 5 -o a.gif", 2, "--from"),
        ("--from 5 --to 5 -o a.gif", 2, "not after"),
        ("--from 1000 -o a.gif", 2, "give --to"),
        ("--fps 60 -o a.gif", 2, "at most 50"),
        ("--fps NaN -o a.gif", 2, "0.1 to 240"),
        ("--turntable --camera 1 -o a.gif", 2, "--turntable"),
        ("--camera 0 -o a.gif", 2, "counted from 1"),
        ("--background +12345 -o a.gif", 2, "hex digits"),
        ("--camera 9 -o a.gif", 1, "camera 9"),
        ("-o missing/%d.png", 1, "cannot write missing"),
    ] {
        render(&here, options).fails(status, words);
    }
    assert_eq!(files_in(&here), ["a.gif", "a.m3g"]);
    assert_eq!(fs::read(here.path().join("a.gif")).unwrap(), b"earlier");
}
