//! `view`: the real window, driven by xdotool under Xvfb and judged by the pixels on screen.
//!
//! These need more than Rust, so `.ci/steps/viewer` runs them. Each step waits for what it expects
//! to see, however long a busy machine takes.

mod desktop;
mod drop;

use std::fs;
use std::time::{Duration, Instant};

use m3g::glam::Vec2;

use crate::bytes::{jar, png};
use crate::cubes::{self, Area, LATECOMER, POST, Pixels, RUNNER, Rgb, SKY};
use crate::picture;
use desktop::Desktop;
use drop::drop_file;

const SELECTION: Rgb = [0xff, 0xa0, 0x28];
const ERROR: Rgb = [0x9c, 0x2b, 0x2b];
const BOUNDS: Rgb = [0xf5, 0xe0, 0x5a];
const MAGENTA: Rgb = [255, 0, 255];
const CYAN: Rgb = [0, 255, 255];

/// The scene of cubes, paused at its start, in a window of 1280×720.
fn cubes_at_rest() -> (Desktop, Pixels) {
    let mut desktop = Desktop::start(&[("a.m3g", &cubes::file())], "a.m3g --time 0", "1");
    let screen = desktop.see("the opened file", |it| {
        it.has_cube(RUNNER, -3.0, 0.0) && it.has_cube(LATECOMER, -3.0, -3.0)
    });
    (desktop, screen)
}

fn on_ruler(milliseconds: f32) -> Vec2 {
    Vec2::new(258.0 + 884.0 * milliseconds / 1000.0, 700.0)
}

fn centre(screen: &Pixels, color: Rgb) -> Vec2 {
    screen.area(color).map_or(Vec2::NAN, Area::centre)
}

/// Whether pixels of a colour lie along all four sides of the cube of another.
fn surrounds(screen: &Pixels, rim: Rgb, cube: Rgb) -> bool {
    screen.area(cube).is_some_and(|cube| {
        let sides = [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y]
            .map(|way| cube.centre() + way * cube.size() / 2.0);
        let places = Vec::from_iter(screen.places(rim));
        sides
            .iter()
            .all(|side| places.iter().any(|place| place.distance(*side) < 4.0))
    })
}

fn shows_error(screen: &Pixels) -> bool {
    screen.places(ERROR).count() > 500
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn scrubbing_in_any_order_shows_what_playing_would() {
    let (mut desktop, _) = cubes_at_rest();
    for (time, latecomer) in [(750.0, 3.0), (250.0, -3.0), (500.0, 1.5), (0.0, -3.0)] {
        desktop.click(on_ruler(time));
        desktop.see("the scrubbed pose", |it| {
            it.has_cube(RUNNER, time * 0.006 - 3.0, 0.0) && it.has_cube(LATECOMER, latecomer, -3.0)
        });
    }
    desktop.xdotool("key Right Right Right Left");
    desktop.see("two steps", |it| it.has_cube(RUNNER, -2.604, 0.0));
    desktop.xdotool("key shift+Right");
    desktop.see("the next key", |it| {
        it.has_cube(RUNNER, -0.6, 0.0) && it.has_cube(LATECOMER, 0.0, -3.0)
    });

    desktop.xdotool("key l space");
    desktop.see("playing to the end", |it| {
        it.has_cube(RUNNER, 3.0, 0.0) && it.has_cube(LATECOMER, 3.0, -3.0)
    });
    desktop.click(Vec2::new(22.0, 654.0));
    desktop.see("the first controller off", |it| {
        it.has_cube(RUNNER, 0.0, 0.0) && it.has_cube(LATECOMER, 3.0, -3.0)
    });

    desktop.xdotool("keydown shift");
    desktop.click(Vec2::new(22.0, 654.0));
    desktop.see("the first controller alone", |it| {
        it.has_cube(RUNNER, 0.594, 0.0) && it.has_cube(LATECOMER, -3.0, -3.0)
    });
    desktop.xdotool("keyup shift");

    let mut quiet = (desktop.activity(), Instant::now());
    desktop.wait("a second of sleep", |it| {
        let now = it.activity();
        if now != quiet.0 {
            quiet = (now, Instant::now());
        }
        (quiet.1.elapsed() > Duration::from_secs(1)).then_some(())
    });
    desktop.xdotool("key ctrl+q");
    assert_eq!(desktop.exit_status(), Some(0));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_reload_keeps_the_orbit_and_the_selection_and_a_broken_file_keeps_the_window() {
    let (mut desktop, screen) = cubes_at_rest();
    // Without antialiasing, which a slow machine leaves out of some frames, one view has one picture.
    desktop.xdotool("key m");
    desktop.click(centre(&screen, POST));
    desktop.see("an outline", |it| {
        surrounds(it, SELECTION, POST) && !surrounds(it, SELECTION, RUNNER)
    });

    // Half a turn shows the scene from behind, with the runner on the right.
    let middle = centre(&screen, SKY);
    desktop.drag(1, middle, Vec2::X * 450.0);
    desktop.see("the orbit", |it| centre(it, RUNNER).x > middle.x + 50.0);

    fs::write(desktop.path("next"), cubes::with_runner(MAGENTA)).unwrap();
    fs::rename(desktop.path("next"), desktop.path("a.m3g")).unwrap();
    let reloaded = desktop.see("the reload", |it| {
        centre(it, MAGENTA).x > middle.x + 50.0 && it.area(RUNNER).is_none()
    });
    desktop.see("the selection kept", |it| {
        it.places(SELECTION)
            .any(|place| place.distance(centre(it, POST)) < 60.0)
    });

    fs::write(desktop.path("a.m3g"), &cubes::file()[..90]).unwrap();
    desktop.see("an error over the last good model", |it| {
        shows_error(it) && it.area(MAGENTA) == reloaded.area(MAGENTA)
    });
    fs::write(desktop.path("a.m3g"), cubes::with_runner(CYAN)).unwrap();
    desktop.see("the mended file", |it| {
        !shows_error(it) && it.area(CYAN) == reloaded.area(MAGENTA)
    });
    desktop.xdotool("key c");
    desktop.see("the file's camera again", |it| it.has_cube(CYAN, -3.0, 0.0));

    desktop.xdotool("key f Escape");
    let width = |screen: &Pixels| screen.area(POST).map_or(0.0, |area| area.size().x);
    let framed = desktop.see("the selection framed", |it| {
        width(it) > 300.0
            && centre(it, POST).distance(middle) < 3.0
            && !surrounds(it, SELECTION, POST)
    });
    desktop.drag(3, middle, Vec2::new(-100.0, 0.0));
    desktop.see("the pan", |it| centre(it, POST).x < middle.x - 50.0);
    desktop.xdotool("click --repeat 4 5");
    desktop.see("a wider view", |it| {
        (50.0..width(&framed) * 0.7).contains(&width(it))
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn dropped_files_open_and_dropped_images_texture_the_selection() {
    let archive = jar(&[
        ("a", &cubes::with_runner(MAGENTA)),
        ("b", &cubes::with_runner(CYAN)),
    ]);
    let files = [
        ("broken.m3g", &cubes::file()[..90]),
        ("a.m3g", &cubes::file()),
        ("skin", &png(3, [0, 128, 128])),
        ("a.jar", &archive),
    ];
    let mut desktop = Desktop::start(&files, "broken.m3g", "1");
    let drop = |desktop: &mut Desktop, name| {
        let file = desktop.path(name);
        drop_file(desktop, &file).unwrap();
    };
    desktop.see("the error of a broken file", shows_error);
    drop(&mut desktop, "a.m3g");
    desktop.see("the dropped model", |it| {
        !shows_error(it) && it.has_cube(POST, 0.0, 3.0)
    });
    desktop.xdotool("key End");
    let screen = desktop.see("the last pose", |it| it.has_cube(RUNNER, 3.0, 0.0));
    desktop.click(centre(&screen, POST));
    desktop.see("an outline", |it| surrounds(it, SELECTION, POST));
    drop(&mut desktop, "skin");
    desktop.see("yellow times teal", |it| {
        it.has_cube([0, 128, 0], 0.0, 3.0) && it.has_cube(RUNNER, 3.0, 0.0)
    });
    desktop.xdotool("key v");
    desktop.see("the selection hidden", |it| {
        it.area([0, 128, 0]).is_none() && it.has_cube(RUNNER, 3.0, 0.0)
    });

    drop(&mut desktop, "a.jar");
    let is_shown = |screen: &Pixels, color| screen.places(color).count() > 2000;
    let screen = desktop.see("one model and the other's thumbnail", |it| {
        is_shown(it, MAGENTA) && it.area(CYAN).is_some_and(|it| it.max.x < 250.0)
    });
    desktop.click(centre(&screen, CYAN));
    desktop.see("the second model", |it| {
        is_shown(it, CYAN) && !is_shown(it, MAGENTA)
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_screenshot_replaces_a_file_only_when_told_to() {
    let (mut desktop, screen) = cubes_at_rest();
    fs::write(desktop.path("a.png"), "the artist's texture").unwrap();
    let is_asking = |screen: &Pixels| screen.area(SKY).is_none();
    desktop.xdotool("key ctrl+s");
    desktop.see("the dialog", is_asking);
    desktop.xdotool("key Return");
    let asked = desktop.see("the question", |it| is_asking(it) && shows_error(it));
    assert_eq!(
        fs::read(desktop.path("a.png")).unwrap(),
        b"the artist's texture"
    );
    desktop.click(centre(&asked, ERROR));
    desktop.wait("the screenshot", |it| {
        fs::read(it.path("a.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
            .then_some(())
    });
    let saved = Pixels::of(&picture(desktop.path("a.png")));
    assert!(
        saved.has_cube(RUNNER, -3.0, 0.0)
            && saved.size().distance(screen.area(SKY).unwrap().size()) < 3.0
    );

    for (name, start) in [
        ("b.gif", &b"GIF89a"[..]),
        ("b.glb", b"glTF"),
        ("b.m3g", b"\xabJSR184"),
    ] {
        desktop.see("the dialog closed", |it| !is_asking(it));
        desktop.xdotool("key ctrl+e");
        desktop.see("the dialog", is_asking);
        desktop.xdotool(&format!("type {name}"));
        desktop.xdotool("key Return");
        assert!(
            desktop
                .wait("the export", |it| fs::read(it.path(name)).ok())
                .starts_with(start)
        );
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_picture_follows_the_window_and_the_screens_density() {
    let mut desktop = Desktop::start(
        &[("a.m3g", &cubes::file())],
        "a.m3g --time 0 --size 520x400",
        "2",
    );
    let fills = |screen: &Pixels, width: f32| {
        screen.has_cube(RUNNER, -3.0, 0.0)
            && screen
                .area(SKY)
                .is_some_and(|it| it.max.x == width && it.min.y >= 70.0)
    };
    desktop.see("a window of twice the size", |it| fills(it, 1040.0));
    desktop.xdotool(&format!("windowsize {} 1080 880", desktop.window));
    desktop.see("a larger picture", |it| fills(it, 1080.0));

    desktop.xdotool("key p");
    let phone = desktop.see("a phone's screen, doubled", |it| {
        it.area(SKY).map(Area::size) == Some(Vec2::new(480.0, 640.0)) && it.has_cube(POST, 0.0, 3.0)
    });
    assert_eq!(phone.area(POST).unwrap().size(), Vec2::splat(64.0));
    desktop.xdotool("key b");
    desktop.see("bounds", |it| {
        [RUNNER, LATECOMER, POST]
            .iter()
            .all(|&cube| surrounds(it, BOUNDS, cube))
    });
}
