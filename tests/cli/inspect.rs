//! `info`, `dump`, `pick` and `validate`.

use m3g::glam::Vec3;
use m3g::*;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::bytes::{self, folder, material, perspective_camera};
use crate::run;

/// Holds `a.m3g`, in which a cube of side 2 and user ID 7 slides from x = 0 to x = 4 in a second.
/// Its near face is 4 from a camera that sees from 1 to 11.
fn sliding_cube() -> Result<TempDir> {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let camera = Camera::parallel(4.0, 1.0, 1.0, 11.0)?.with_translation(Vec3::Z * 5.0);
    let camera = scene.spawn(world, camera)?;
    scene[world].set_active_camera(camera);
    let plain = scene.add(Appearance::new());
    let cube = shapes::cube(2.0).to_mesh(&mut scene, plain)?;
    let cube = scene.spawn(world, cube.with_user_id(7).with_translation(Vec3::Y))?;
    let keys = KeyframeSequence::from_keys(
        Interpolation::Linear,
        [(0, Vec3::ZERO), (1000, Vec3::X * 4.0)],
    )?;
    let clock = scene.add(AnimationController::new());
    scene.add_animation(cube, Property::Translation, keys, clock)?;
    let file = Saver::new()
        .with_authoring("by a test")
        .to_bytes(&scene, &[world])?;
    Ok(folder(&[("a.m3g", &file)]))
}

fn of_class(dump: &Value, class: &str) -> Value {
    let mut objects = dump["objects"].as_array().unwrap().iter();
    objects
        .find(|object| object["class"] == class)
        .unwrap()
        .clone()
}

#[test]
fn info_gives_exporter_counts_tree_and_animations() -> Result<()> {
    run(sliding_cube()?, &["info", "a.m3g"])
        .succeeds()
        .prints("Exporter: by a test")
        .prints("3  VertexArray")
        .prints("\n    Mesh")
        .prints("12 triangles, texture coordinates but no texture, animated")
        .prints("1000 ms, once; tracks: 1 Translation");
    Ok(())
}

#[test]
fn dump_gives_the_pose_at_a_time_or_as_stored() -> Result<()> {
    let here = sliding_cube()?;
    let mesh = |option| of_class(&run(&here, &["dump", "a.m3g", option]).json(), "Mesh");
    assert_eq!(mesh("--time=250")["to_root"][3], 1.0);
    assert_eq!(mesh("--time=-250")["translation"], json!([0.0, 0.0, 0.0]));
    assert_eq!(mesh("--unanimated")["translation"], json!([0.0, 1.0, 0.0]));
    Ok(())
}

#[test]
fn dump_gives_bulk_data_only_on_request() {
    let here = folder(&[(
        "a.m3g",
        &bytes::file(&[bytes::byte_array(2, &[91, 92, 93, 94])]),
    )]);
    let array = |args| of_class(&run(&here, args).json(), "VertexArray");
    let (brief, full) = (
        array(&["dump", "a.m3g"]),
        array(&["dump", "a.m3g", "--arrays"]),
    );
    assert_eq!(brief["index"], 2);
    assert!(
        !brief.to_string().contains("93") && full.to_string().contains("93,94"),
        "{full}"
    );
}

#[test]
fn pick_answers_each_point_at_the_time_given() -> Result<()> {
    let here = sliding_cube()?;
    let pick = |time| {
        run(
            &here,
            &[
                "pick",
                "a.m3g",
                "--as-stored",
                "--time",
                time,
                "--at",
                "0.45,0.5",
                "--at",
                "0.9,0.5",
            ],
        )
        .json()
    };
    let (before, after) = (pick("0"), pick("500"));
    assert_eq!(
        (&before[0]["user_id"], &before[1]),
        (&json!(7), &Value::Null)
    );
    assert_eq!((&after[0], &after[1]["user_id"]), (&Value::Null, &json!(7)));
    assert!(
        (before[0]["distance"].as_f64().unwrap() - 0.3).abs() < 1e-5,
        "{before}"
    );
    Ok(())
}

#[test]
fn pick_sees_a_file_without_a_world_as_render_does() {
    let here = folder(&[("a.m3g", &bytes::file(&bytes::square(2, &[])))]);
    assert_eq!(
        run(&here, &["pick", "a.m3g", "--at", "0.5,0.5"]).json()[0]["index"],
        7
    );
    run(&here, &["pick", "a.m3g", "--as-stored", "--at", "0.5,0.5"]).fails(1, "no World");
}

#[test]
fn validate_lists_every_violation() {
    let flawed = bytes::file(&[material(500.0), material(1.0), perspective_camera(200.0)]);
    let here = folder(&[
        ("flawed.m3g", &flawed),
        ("valid.m3g", &bytes::file(&[material(1.0)])),
    ]);
    run(&here, &["validate", "valid.m3g"])
        .succeeds()
        .prints("valid.m3g: valid");
    let ended = run(&here, &["validate", "flawed.m3g"]);
    let ended = ended
        .prints("object 2 (Material)")
        .prints("object 4 (Camera)")
        .prints("2 violations");
    assert_eq!(ended.status, Some(1));
}
