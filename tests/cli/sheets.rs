//! `sheet`, and `view` without a display.

use m3g::glam::Vec2;

use crate::bytes::{folder, jar};
use crate::cubes::{self, Pixels, Rgb};
use crate::{files_in, picture, run};

const COLORS: [Rgb; 4] = [[255, 0, 255], [0, 255, 255], [0, 0, 255], [255, 128, 0]];
/// From one cell to the next, for pictures of 100×60: a gap of 8, and a label of 20.
const PITCH: Vec2 = Vec2::new(108.0, 88.0);

fn cell_of(sheet: &Pixels, color: Rgb) -> Option<[f32; 2]> {
    sheet
        .area(color)
        .map(|area| (area.centre() / PITCH).floor().to_array())
}

/// Which pixels under the picture in a column of the first row are bright.
fn label(sheet: &Pixels, column: usize) -> Vec<bool> {
    let rows = sheet.rgba.chunks(sheet.width).skip(68).take(20);
    rows.flat_map(|row| &row[8 + 108 * column..][..100])
        .map(|pixel| pixel[1] > 120)
        .collect()
}

#[test]
fn a_folder_is_searched_to_any_depth_and_into_its_jars() {
    let [a, b, c, hidden] = COLORS.map(cubes::with_runner);
    let here = folder(&[
        ("models/a.m3g", &a),
        ("models/b/no-extension", &b),
        ("models/broken.m3g", &a[..a.len() / 2]),
        (
            "models/game.jar",
            &jar(&[("notes", b"no model"), ("c", &c)]),
        ),
        ("models/notes.txt", b"no model"),
        ("models/.git/hidden.m3g", &hidden),
    ]);
    let ended = run(
        &here,
        &[
            "sheet",
            "models",
            "--size",
            "100x60",
            "--columns",
            "3",
            "-o",
            "sheet.png",
        ],
    );
    assert_eq!(ended.warns("broken.m3g").err.lines().count(), 1);
    let sheet = Pixels::of(&picture(here.path().join("sheet.png")));
    assert_eq!(sheet.size(), PITCH * Vec2::new(3.0, 2.0) + 8.0);
    assert_eq!(
        COLORS.map(|color| cell_of(&sheet, color)),
        [Some([0.0, 0.0]), Some([1.0, 0.0]), Some([0.0, 1.0]), None]
    );
}

#[test]
fn each_picture_is_labelled_with_its_entrys_name() {
    let model = cubes::file();
    let archive = jar(&[
        ("i", &model),
        ("much/longer", &model),
        (&"endless".repeat(50), &model),
    ]);
    let here = folder(&[("game.jar", &archive)]);
    run(
        &here,
        &[
            "sheet",
            "game.jar",
            "--size",
            "100x60",
            "--columns",
            "9",
            "-o",
            "sheet.png",
        ],
    )
    .succeeds();
    let sheet = Pixels::of(&picture(here.path().join("sheet.png")));
    let mut ink =
        [0, 1, 2].map(|column| label(&sheet, column).into_iter().filter(|&it| it).count());
    ink.sort_unstable();
    assert!(
        ink[0] > 0 && ink[0] * 5 < ink[1] && ink[1] < ink[2],
        "{ink:?}"
    );
}

#[test]
fn a_sheet_with_nothing_to_show_or_too_much_is_not_written() {
    let model = cubes::file();
    let here = folder(&[
        ("empty/notes.txt", b"no model"),
        ("bad/a.m3g", &model[..40]),
        ("good/a", &model),
    ]);
    run(&here, &["sheet", "empty", "-o", "sheet.png"]).fails(1, "holds no model");
    run(&here, &["sheet", "bad", "-o", "sheet.png"]).fails(1, "none of its models");
    run(
        &here,
        &["sheet", "good", "--size", "8190x8", "-o", "sheet.png"],
    )
    .fails(2, "smaller --size");
    assert_eq!(files_in(&here).len(), 3);
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_the_viewer_points_to_render() {
    let mut view = crate::command(".", &["view"]);
    let output = view
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET")
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(
        message.contains("no display") && message.contains("m3g render"),
        "{message}"
    );
}
