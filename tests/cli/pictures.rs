//! `render`: loose textures, the root, and its output file.

use std::fs;

use crate::bytes::{self, folder, jar, png, rgb_image, textured_square};
use crate::{cubes, files_in, picture, run, shows};

const TEAL: [u8; 3] = [0, 160, 150];

fn bare_square() -> Vec<u8> {
    bytes::file(&bytes::square(2, &[]))
}

#[test]
fn a_loose_texture_may_be_of_any_size_and_lie_anywhere() {
    let here = folder(&[
        ("a.m3g", &bare_square()),
        ("skin.png", &png(3, TEAL)),
        ("skin.m3g", &bytes::file(&[rgb_image(1, 1, &TEAL)])),
        ("game.jar", &jar(&[("skin", &png(8, TEAL))])),
        ("notes.txt", b"no image"),
    ]);
    let render = |texture| {
        run(
            &here,
            &[
                "render",
                "a.m3g",
                "--size",
                "64x48",
                "-o",
                "a.png",
                "--texture",
                texture,
            ],
        )
    };
    for texture in ["skin.png", "skin.m3g", "game.jar!/skin"] {
        render(texture).succeeds();
        assert!(shows(here.path().join("a.png"), TEAL), "{texture}");
        fs::remove_file(here.path().join("a.png")).unwrap();
    }
    render("notes.txt").fails(1, "must be PNG, JPEG or M3G");
    render("a.m3g").fails(1, "holds no image");
    assert!(!here.path().join("a.png").exists());
}

#[test]
fn a_reference_above_the_root_needs_the_root_widened() {
    let here = folder(&[
        ("models/a.m3g", &textured_square("../skin.png")),
        ("skin.png", &png(2, TEAL)),
        ("other/kept", b""),
    ]);
    let render = |more: &[&str]| {
        run(
            &here,
            &[
                &["render", "models/a.m3g", "--size", "64x48", "-o", "a.png"],
                more,
            ]
            .concat(),
        )
    };
    render(&[]).warns("--root DIR widens the root");
    assert!(!shows(here.path().join("a.png"), TEAL));
    render(&["--root", "."]).succeeds();
    assert!(shows(here.path().join("a.png"), TEAL));
    render(&["--root", "other"]).fails(1, "other");
}

#[test]
fn without_a_name_the_picture_replaces_nothing() {
    let here = folder(&[("car.m3g", &bare_square())]);
    run(&here, &["render", "car.m3g"]).succeeds();
    let written = picture(here.path().join("car.png"));
    assert_eq!((written.width(), written.height()), (640, 480));

    fs::write(here.path().join("car.png"), "the artist's texture").unwrap();
    run(&here, &["render", "car.m3g"]).fails(2, "car.png exists");
    assert_eq!(
        fs::read(here.path().join("car.png")).unwrap(),
        b"the artist's texture"
    );
}

#[test]
fn a_failure_leaves_an_earlier_picture_alone() {
    let here = folder(&[("a.m3g", &bare_square()), ("a.png", b"earlier")]);
    run(&here, &["render", "a.m3g", "--as-stored", "-o", "a.png"]).fails(1, "no World");
    run(&here, &["render", "a.m3g", "-o", "missing/a.png"]).fails(1, "cannot write missing/a.png");
    assert_eq!(files_in(&here), ["a.m3g", "a.png"]);
    assert_eq!(fs::read(here.path().join("a.png")).unwrap(), b"earlier");
}

#[test]
fn a_picture_is_what_its_name_says() {
    let here = folder(&[("a.m3g", &cubes::file())]);
    for name in ["a.png", "a.jpg", "a.JPEG", "a.webp"] {
        run(&here, &["render", "a.m3g", "--size", "64x48", "-o", name]).succeeds();
    }
    let read = |name| fs::read(here.path().join(name)).unwrap();
    let exact = picture(here.path().join("a.png"));

    assert!(read("a.jpg").starts_with(b"\xff\xd8") && read("a.jpg") == read("a.JPEG"));
    let lossy = picture(here.path().join("a.jpg"));
    let errors = lossy
        .colors()
        .zip(exact.colors())
        .map(|(a, b)| a.to_vec3().distance(b.to_vec3()));
    assert!(errors.sum::<f32>() / (64.0 * 48.0) < 0.02);

    let mut decoder = image_webp::WebPDecoder::new(std::io::Cursor::new(read("a.webp"))).unwrap();
    let mut pixels = vec![0; decoder.output_buffer_size().unwrap()];
    decoder.read_image(&mut pixels).unwrap();
    assert!(
        pixels
            .into_iter()
            .eq(exact.colors().flat_map(m3g::Color::to_array))
    );

    run(&here, &["render", "a.m3g", "-o", "a.bmp"]).fails(2, ".png");
}
