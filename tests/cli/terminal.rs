//! What reaches the terminal, and what happens when nobody reads it.

use std::io::Read;
use std::process::Stdio;

use crate::bytes::{self, assemble, folder, jar, material, section, textured_square};
use crate::{command, run};

/// Sets the window's title, rings the bell, and clears the screen in the 8-bit way.
const NOISE: &str = "\u{1b}]0;title\u{7}\u{9b}2J\r\u{7f}";

#[test]
fn control_characters_are_printed_as_escapes() {
    let authored = assemble(NOISE.as_bytes(), false, &[section(&bytes::square(2, &[]))]);
    let archive = jar(&[(NOISE, &textured_square(NOISE.trim_end_matches('\u{7f}')))]);
    let here = folder(&[("a.m3g", &authored), ("a.jar", &archive)]);
    for line in [
        "info a.m3g",
        "dump a.m3g",
        "info a.jar",
        "info a.jar#1",
        "dump a.jar",
        "validate a.jar",
        "render a.jar --size 8x8 -o a.png",
        "extract a.jar -o out",
        &format!("info {NOISE}"),
    ] {
        let ended = run(&here, &line.split(' ').collect::<Vec<_>>());
        let text = ended.out + &ended.err;
        assert!(text.contains("title"), "{line:?}: {text:?}");
        assert!(
            text.chars().all(|it| it == '\n' || !it.is_control()),
            "{line:?}: {text:?}"
        );
    }
    assert_eq!(run(&here, &["dump", "a.m3g"]).json()["authoring"], NOISE);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly_with_its_verdict() {
    // Each gives far more text than a pipe holds.
    let file = |shininess| bytes::file(&vec![material(shininess); 20_000]);
    let here = folder(&[("valid.m3g", &file(1.0)), ("flawed.m3g", &file(500.0))]);
    for (args, status) in [
        (["dump", "valid.m3g"], 0),
        (["info", "valid.m3g"], 0),
        (["validate", "flawed.m3g"], 1),
    ] {
        let mut child = command(&here, &args)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!(
            (
                ended.status.code(),
                &*String::from_utf8_lossy(&ended.stderr)
            ),
            (Some(status), ""),
            "{args:?}"
        );
    }
}

#[test]
fn warnings_that_differ_only_in_numbers_are_given_once() {
    let here = folder(&[("a.m3g", &bytes::file(&vec![material(500.0); 50]))]);
    let ended = run(&here, &["info", "a.m3g"]).warns("and 49 more like it");
    assert_eq!(ended.err.lines().count(), 1);
}

#[test]
fn a_flood_of_warnings_is_cut_short() {
    let lost = (0..50).map(|number| bytes::reference(&format!("lost{number}.png")));
    let here = folder(&[("a.m3g", &bytes::file(&Vec::from_iter(lost)))]);
    let ended = run(&here, &["info", "a.m3g"]).warns("and 30 more");
    assert_eq!(ended.err.lines().count(), 21);
}

#[test]
fn messages_number_objects_as_dump_does() {
    // The camera, object 8, is not in the world.
    let world = bytes::Object::node(22).list(&[7]).u32s(&[8, 0]);
    let objects = [
        bytes::square(2, &[]),
        vec![bytes::perspective_camera(60.0), world],
    ]
    .concat();
    let here = folder(&[("a.m3g", &bytes::file(&objects))]);
    run(&here, &["render", "a.m3g", "--as-stored", "-o", "a.png"]).fails(1, "Camera #8");
}
