//! Opening, playing and exporting through the library, from memory.
#![cfg(feature = "player")]

#[path = "../support/bytes.rs"]
mod bytes;

use m3g::glam::Vec3;
use m3g::player::*;
use m3g::{
    AnimationController, Appearance, Color, Frame, Graphics3D, Handle, Interpolation,
    KeyframeSequence, Mesh, Property, Saver, Scene, Source, World, shapes,
};

const CUBE: i32 = 7;
const SLIDE: i32 = 1;
const RISE: i32 = 2;

/// A cube that slides to x = 6 while `SLIDE` is active, from 0 to 601 ms. `RISE` is switched off.
/// `padding` objects come before it in the file.
fn file(padding: usize) -> Vec<u8> {
    let mut scene = Scene::new();
    let (world, plain) = (scene.add(World::new()), scene.add(Appearance::new()));
    for _ in 0..padding {
        scene.spawn(world, m3g::Group::new()).unwrap();
    }
    let cube = shapes::cube(1.0).to_mesh(&mut scene, plain).unwrap();
    let cube = scene.spawn(world, cube.with_user_id(CUBE)).unwrap();
    for (id, end, weight, active) in [(SLIDE, Vec3::X, 1.0, 0..601), (RISE, Vec3::Y, 0.0, 0..0)] {
        let mut controller = AnimationController::new().with_user_id(id);
        controller.set_weight(weight).unwrap();
        controller.set_active_interval(active).unwrap();
        let keys = KeyframeSequence::from_keys(
            Interpolation::Linear,
            [(0, Vec3::ZERO), (1000, end * 10.0)],
        );
        let controller = scene.add(controller);
        scene
            .add_animation(cube, Property::Translation, keys.unwrap(), controller)
            .unwrap();
    }
    Saver::new().to_bytes(&scene, &[world]).unwrap()
}

fn model(bytes: Vec<u8>) -> Model {
    Model::load(Source::from_bytes("a", bytes)).unwrap()
}

fn document(padding: usize) -> Document {
    Document::new(model(file(padding)), 1.0).unwrap()
}

fn find<T: m3g::ObjectType>(document: &Document, id: i32) -> Handle<T> {
    document
        .player
        .scene()
        .find(document.player.world(), id)
        .unwrap()
}

#[track_caller]
fn assert_cube_at(document: &mut Document, time: i32, expected: Vec3) {
    document.player.seek(time);
    let place = document.player.scene()[find::<Mesh>(document, CUBE)].translation();
    assert!(place.abs_diff_eq(expected, 1e-4), "{place} at {time} ms");
}

#[test]
fn a_catalog_goes_by_content() {
    let (model, pack) = (file(0), [file(0), file(1)].concat());
    let jar = bytes::jar(&[
        ("cars/1", &model),
        ("Main.class", b"code"),
        ("levels", &pack),
    ]);
    for (bytes, container, labels) in [
        (model, Container::None, &["x"][..]),
        (pack, Container::Pack, &["x#1", "x#2"]),
        (jar, Container::Archive, &["cars/1", "levels#1", "levels#2"]),
    ] {
        let catalog = Catalog::from_bytes("x", bytes).unwrap();
        assert_eq!(catalog.container, container);
        assert_eq!(
            Vec::from_iter(catalog.entries.iter().map(|entry| &entry.label)),
            labels
        );
        let refusal = catalog.single().err().map(|error| error.kind().clone());
        assert_eq!(
            refusal,
            (container == Container::Archive).then_some(ErrorKind::Ambiguous)
        );
    }
}

#[test]
fn a_folder_is_searched_in_order_and_its_names_open() {
    let jar = bytes::jar(&[("m", &file(0))]);
    let here = bytes::folder(&[
        ("b/game.jar", &jar),
        ("a", &file(0)),
        ("notes", b"no"),
        (".git/c", &file(0)),
    ]);
    let catalog = Catalog::open(&here, None).unwrap();
    let labels = Vec::from_iter(
        catalog
            .entries
            .iter()
            .map(|entry| entry.label.replace('\\', "/")),
    );
    assert_eq!(labels, ["a", "b/game.jar!/m"]);
    for (label, entry) in labels.iter().zip(&catalog.entries) {
        let name = here.path().join(label);
        assert_eq!(Some(file_of(&name)), entry.file.as_deref());
        assert_eq!(Model::open(name).unwrap().source.bytes(), file(0));
    }
}

#[test]
fn a_time_has_the_pose_of_playing_from_zero_however_it_is_reached() {
    let mut document = document(0);
    for (time, x) in [(5000, 6.0), (300, 3.0), (700, 6.0), (0, 0.0), (601, 6.0)] {
        assert_cube_at(&mut document, time, Vec3::X * x);
    }
}

#[test]
fn clips_switch_and_the_timeline_follows() {
    let mut document = document(0);
    let [slide, rise] = [SLIDE, RISE].map(|id| find(&document, id));
    assert_eq!((document.length(), document.is_on(rise)), (601, false));
    document.solo(rise).unwrap();
    assert_eq!((document.length(), document.is_on(slide)), (1000, false));
    assert_cube_at(&mut document, 500, Vec3::Y * 5.0);
    let lane = |clip| {
        document
            .lanes()
            .iter()
            .find(|lane| lane.controller == clip)
            .map(|lane| (lane.active.clone(), lane.keys.clone()))
    };
    assert_eq!(
        [lane(slide), lane(rise)],
        [Some((0..601, vec![0])), Some((0..1000, vec![0, 1000]))]
    );
    document.toggle(rise).unwrap();
    assert_cube_at(&mut document, 500, Vec3::ZERO);
}

#[test]
fn an_unknown_clip_changes_nothing() {
    let mut model = model(file(0));
    assert_eq!(
        model.play_only(&["2", "Run"]).unwrap_err().kind(),
        &ErrorKind::UnknownClip
    );
    assert_eq!(model.animation_length(), Some(601));
    model.play_only(&["2"]).unwrap();
    assert_eq!(model.animation_length(), Some(1000));
}

#[test]
fn state_carries_over_to_a_file_whose_numbers_have_shifted() {
    let (mut earlier, mut later) = (document(0), document(3));
    earlier.selection = Some(find(&earlier, CUBE));
    earlier.solo(find(&earlier, RISE)).unwrap();
    let teal = Source::from_bytes("skin", bytes::png(2, [0, 160, 150]));
    earlier
        .override_texture(ImageFile::load(&teal).unwrap())
        .unwrap();
    earlier.player.seek(400);

    later.restore_state(&earlier);
    assert_eq!(
        (later.selection, later.player.time()),
        (Some(find(&later, CUBE)), 400)
    );
    assert_cube_at(&mut later, 400, Vec3::Y * 4.0);
    later.player.frame(later.selection);
    let mut frame = Frame::new(16, 16).unwrap();
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(later.player.scene(), later.player.world())
        .unwrap();
    assert_eq!(frame.pixel(8, 8), Some(Color::rgb(0, 160, 150)));
}

#[test]
fn every_format_opens_again_with_its_motion() {
    for &format in Format::ALL {
        let encoded = model(file(0))
            .encode(format, &EncodeOptions::default())
            .unwrap();
        assert_eq!(encoded.bytes.starts_with(b"{"), format == Format::Gltf);
        assert_cube_at(
            &mut Document::new(model(encoded.bytes), 1.0).unwrap(),
            300,
            Vec3::X * 3.0,
        );
    }
}
