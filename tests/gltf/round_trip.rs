//! The conformance cases, out to glTF and back.
//!
//! `M3G_CASES` names another folder of cases for the test of motion.

use std::path::{Path, PathBuf};

use m3g::glam::Vec3;
use m3g::gltf::Exporter;
use m3g::{Bounds, Class, Frame, Graphics3D, Handle, Image2D, Loader, Mesh, Node, Scene, World};
use serde_json::Value;

use crate::{Model, points, posed, separation, to_world};

const GENERATED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/generated");
/// Of the scene's size, and of the length of a node's axes.
const TOLERANCE: f32 = 0.005;

struct Case {
    folder: PathBuf,
    name: String,
    expected: Value,
}

impl Case {
    fn all(folder: impl AsRef<Path>) -> Vec<Self> {
        let case = |folder: PathBuf| {
            let expected =
                serde_json::from_slice(&std::fs::read(folder.join("expected.json")).ok()?).unwrap();
            Some(Self {
                name: folder.file_name()?.to_str()?.to_owned(),
                folder,
                expected,
            })
        };
        folder
            .as_ref()
            .read_dir()
            .unwrap()
            .filter_map(|entry| case(entry.unwrap().path()))
            .collect()
    }

    /// With a user ID of its own on every node.
    fn load(&self, field: &str) -> Model {
        let (mut scene, path) = (
            Scene::new(),
            self.folder.join(self.expected[field].as_str().unwrap()),
        );
        let loaded = Loader::new()
            .with_lenient(true)
            .load_file(&mut scene, path)
            .unwrap();
        for (node, id) in Vec::from_iter(scene.iter::<Node>().map(|(node, _)| node))
            .into_iter()
            .zip(1..)
        {
            scene[node].set_user_id(id);
        }
        Model {
            scene,
            loaded,
            warnings: Vec::new(),
        }
    }

    fn moments(&self) -> impl Iterator<Item = (i32, &Value)> {
        let moments = self.expected["moments"].as_array().unwrap().iter();
        moments.map(|moment| (moment["time"].as_i64().unwrap() as i32, moment))
    }

    /// Whether `model` draws what Nokia's engine drew, by the rule of the conformance cases.
    fn is_drawn_by(&self, model: &Model) -> bool {
        self.moments().all(|(time, moment)| {
            let mut scene = model.at(time);
            let path = self.folder.join(moment["frame"].as_str().unwrap());
            let wanted: Handle<Image2D> = Loader::new()
                .load_file(&mut scene, path)
                .unwrap()
                .find_root()
                .unwrap();
            let wanted = &scene[wanted];
            let mut frame = Frame::new(wanted.width(), wanted.height()).unwrap();
            Graphics3D::new()
                .bind(&mut frame)
                .render_world(&scene, model.world())
                .unwrap();
            let is_off = |(index, wanted): (u32, m3g::Color)| {
                let found = frame
                    .pixel(index % frame.width(), index / frame.width())
                    .unwrap();
                (found.to_vec3() - wanted.to_vec3()).abs().max_element() > 8.5 / 255.0
            };
            let off = (0..)
                .zip(wanted.colors())
                .filter(|&pixel| is_off(pixel))
                .count();
            100.0 * off as f64
                <= moment["off_percent"].as_f64().unwrap() * wanted.colors().len() as f64
        })
    }
}

/// The greatest error of any node's pose or vertices at `time`, as a share.
fn error(original: &Model, back: &Model, time: i32) -> f32 {
    let (before, after) = (original.at(time), back.at(time));
    let tops = original
        .loaded
        .roots()
        .iter()
        .filter_map(|root| root.downcast::<Node>());
    let nodes = Vec::from_iter(
        tops.flat_map(|top| before.subtree(top))
            .filter(|it| it.class() != Class::World),
    );
    let shape = |scene: &Scene, node: Handle<Node>| {
        node.downcast::<Mesh>()
            .map_or(Vec::new(), |mesh| points(scene, mesh))
    };
    let size = Bounds::around(nodes.iter().flat_map(|&node| shape(&before, node)))
        .size()
        .max_element()
        .max(1e-3);
    let mut worst: f32 = 0.0;
    for node in nodes {
        let twins = after
            .iter::<Node>()
            .filter(|(_, twin)| twin.user_id() == before[node].user_id());
        let twins = Vec::from_iter(twins.map(|(twin, _)| twin));
        let (wanted, found) = (to_world(&before, node), to_world(&after, twins[0]));
        let reach = (0..3)
            .map(|axis| wanted.col(axis).length())
            .fold(1e-6, f32::max);
        let misses = (0..4).map(|axis| {
            wanted.col(axis).distance(found.col(axis)) / if axis < 3 { reach } else { size }
        });
        worst = misses.fold(worst, f32::max);
        if node.class() != Class::Sprite3D {
            let found: Vec<Vec3> = twins.iter().flat_map(|&twin| shape(&after, twin)).collect();
            worst = worst.max(separation(&shape(&before, node), &found, TOLERANCE * size) / size);
        }
    }
    worst
}

#[test]
fn every_case_keeps_its_poses_and_deformed_vertices() {
    let mut errors = Vec::new();
    for case in Case::all(std::env::var_os("M3G_CASES").unwrap_or(GENERATED.into())) {
        let is_animated = case.expected["counts"]["AnimationTrack"].is_u64();
        let more = [77, 613, 999, 1371].into_iter().filter(|_| is_animated);
        let times = Vec::from_iter(case.moments().map(|(time, _)| time).chain(more));
        let has_two_files = case.expected["file"] != case.expected["scene"];
        let fields = [
            ("scene", case.expected["scene"].is_string()),
            ("file", has_two_files && is_animated),
        ];
        for (field, _) in fields.into_iter().filter(|&(_, is_wanted)| is_wanted) {
            let original = case.load(field);
            let back = Model::round_trip(&original.scene, original.loaded.roots());
            errors.extend(
                times
                    .iter()
                    .map(|&time| (error(&original, &back, time), case.name.clone(), time)),
            );
        }
    }
    errors.sort_by(|a, b| b.0.total_cmp(&a.0));
    assert!(errors.len() > 100);
    println!(
        "the greatest errors, with case and time: {:?}",
        &errors[..5]
    );
    assert!(errors[0].0 <= TOLERANCE);
}

#[test]
fn cases_keep_their_picture_unless_a_warning_says_what_is_lost() {
    let (mut kept, mut lost) = (Vec::new(), Vec::new());
    for case in Case::all(GENERATED) {
        let original = case.load("scene");
        let exported = Exporter::new()
            .export(&original.scene, original.loaded.roots())
            .unwrap();
        let is_lossy = |warning: &m3g::gltf::Warning| {
            let message = warning.message();
            message.contains("becomes a quad")
                || message.contains("value at time 0") && !message.contains("Pickability")
        };
        if !exported.warnings().iter().any(is_lossy) {
            let list = if case.is_drawn_by(&Model::import(exported.to_gltf())) {
                &mut kept
            } else {
                &mut lost
            };
            list.push(case.name);
        }
    }
    assert!(lost.is_empty(), "{lost:?}");
    assert_eq!(
        kept.iter()
            .filter(|name| name.starts_with("animate-"))
            .count(),
        3
    );
    assert_eq!(
        kept.iter()
            .filter(|name| name.starts_with("texture-"))
            .count(),
        11
    );
}

#[test]
fn plain_gltf_alone_keeps_the_picture_of_unlit_textured_cases() {
    let names = [
        "modulate",
        "replace",
        "palette",
        "wrapping",
        "mipmap-linear",
        "mipmap-nearest",
    ];
    let cases = Case::all(GENERATED).into_iter().filter(|case| {
        names
            .iter()
            .any(|name| case.name == format!("texture-{name}"))
    });
    let mut count = 0;
    for case in cases {
        let original = case.load("scene");
        let text = Exporter::new()
            .export(&original.scene, original.loaded.roots())
            .unwrap()
            .to_gltf();
        let mut back = Model::import(text.replace("M3G_state", "ANY_other"));
        let world: Handle<World> = back.world();
        let background = original.scene[original.world()]
            .background()
            .map(|it| back.scene.add(original.scene[it].clone()));
        back.scene[world].set_background(background);
        assert!(case.is_drawn_by(&back), "{}", case.name);
        count += 1;
    }
    assert_eq!(count, names.len());
}

#[test]
fn the_demo_keeps_its_motion() {
    let mut scene = Scene::new();
    let loaded = Loader::new()
        .load_file(
            &mut scene,
            concat!(env!("CARGO_MANIFEST_DIR"), "/assets/demo.m3g"),
        )
        .unwrap();
    let exported = Exporter::new().export(&scene, loaded.roots()).unwrap();
    crate::assert_warns(exported.warnings(), "morph weights leave 0 to 1");
    let back = Model::import(exported.to_glb());
    let skinned = |scene: &Scene| {
        Vec::from_iter(
            scene
                .iter::<m3g::SkinnedMesh>()
                .flat_map(|(mesh, _)| points(scene, mesh.into())),
        )
    };
    for time in [0, 450, 3100] {
        let (wanted, found) = (
            skinned(&posed(&scene, loaded.roots(), time)),
            skinned(&back.at(time)),
        );
        let reach = TOLERANCE * Bounds::around(wanted.iter().copied()).size().max_element();
        assert!(
            !wanted.is_empty() && separation(&wanted, &found, reach) <= reach,
            "at {time}"
        );
    }
}
