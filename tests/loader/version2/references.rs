//! Objects picked by user ID, and images loaded in a given format.

use std::collections::HashMap;

use m3g::{
    Color, Group, Image2D, ImageFormat, Limits, LoadErrorKind, Loader, Material, Scene, Source,
    Version,
};
use serde_json::json;

use super::{assert_dump, numbered};
use crate::bytes::{self, png, reference};
use crate::bytes2::*;
use crate::load;

/// `file`, beside one named `other`.
pub fn beside(file: Vec<u8>, other: Vec<u8>) -> Source {
    let files = HashMap::from([("a".to_owned(), file), ("other".to_owned(), other)]);
    Source::resolve(files, "a", &Limits::default()).unwrap()
}

fn picking<const N: usize>(uri: &str, ids: [u32; N]) -> File {
    let mut file = File::default();
    file.add_by_ids(uri, ids);
    file
}

#[test]
fn each_user_id_takes_a_number_and_the_rest_of_the_file_is_dropped() {
    let named = |id, children| bytes::group(children).user_id(id);
    let library = bytes::file(&[
        named(1, &[]),
        named(2, &[2]),
        named(3, &[3]),
        bytes::material(1.0).user_id(4),
        named(2, &[]),
    ]);
    let mut f = picking("other", [4, 2]);
    f.add(group(&[3]));
    let (scene, loaded) = load(&Loader::new(), &beside(f.bytes(), library.clone())).unwrap();
    assert_eq!(scene[numbered::<Material>(&loaded, 2)].user_id(), 4);
    let below = scene.descendants(numbered::<Group>(&loaded, 4));
    assert_eq!(
        Vec::from_iter(below.map(|node| scene[node].user_id())),
        [2, 1]
    );
    assert_eq!(scene.len(), 4);

    let mut f = picking("other", [9, 1]);
    f.add(group(&[2, 3]));
    let source = beside(f.bytes(), library);
    let error = load(&Loader::new(), &source).unwrap_err();
    assert!(
        error.kind() == LoadErrorKind::Reference && error.to_string().contains("user ID 9"),
        "{error}"
    );
    let (scene, loaded) = load(&Loader::new().with_lenient(true), &source).unwrap();
    assert_eq!(scene.child_count(numbered::<Group>(&loaded, 4)), 1);
}

#[test]
fn an_external_image_takes_the_format_asked_for() {
    let asking = |format, other| {
        load(
            &Loader::new(),
            &beside(file(&[external_image("other", format)]), other),
        )
    };
    let result = asking(RGB565 | NO_MIPMAPS, png(1, [255, 0, 0])).unwrap();
    assert_dump(
        &result,
        2,
        &json!({"format": "Rgb565", "mipmapped": false, "pixels": [0, 0xf8]}),
    );
    let result = asking(
        RGBA,
        bytes::file(&[bytes::rgb_image(1, 1, &[1, 2, 3]).user_id(6)]),
    )
    .unwrap();
    assert_dump(&result, 2, &json!({"user_id": 6, "pixels": [1, 2, 3, 255]}));
    assert_eq!(
        asking(RGB, file(&[group(&[])])).unwrap_err().kind(),
        LoadErrorKind::Reference
    );
}

#[test]
fn versions_mix_unless_the_loader_is_held_to_the_first() {
    let source = beside(
        bytes::file(&[reference("other"), bytes::group(&[2])]),
        file(&[group(&[])]),
    );
    assert_eq!(load(&Loader::new(), &source).unwrap().0.len(), 2);
    let error = load(&Loader::new().with_version(Version::V1), &source).unwrap_err();
    assert_eq!(
        (error.kind(), error.file()),
        (LoadErrorKind::Version, "other")
    );
}

#[test]
fn an_empty_uri_finds_the_callers_objects_and_no_file_harms_them() {
    let mut scene = Scene::new();
    let top = scene.add(Group::new().with_user_id(1));
    let child = scene.spawn(top, Group::new().with_user_id(2)).unwrap();
    let image = Image2D::from_fn(ImageFormat::Rgb, 1, 1, |_, _| Color::RED).unwrap();
    let image = scene.add(image.with_user_id(3));
    let loader = Loader::new().with_reference_objects(&[top.erase(), image.erase()]);
    let loaded = loader
        .load_bytes(&mut scene, &picking("", [3, 2]).bytes())
        .unwrap();
    assert_eq!(loaded.roots(), [image.erase(), child.erase()]);

    let mut failing = picking("", [1]);
    failing.add(group(&[2]));
    failing.add(object(99));
    for (file, other, loads) in [
        (failing.bytes(), Vec::new(), false),
        (
            file(&[reference("other")]),
            picking("", [3, 1]).bytes(),
            true,
        ),
        (
            picking("other", [2]).bytes(),
            picking("", [1]).bytes(),
            true,
        ),
        (
            file(&[external_image("other", LUMINANCE)]),
            picking("", [3]).bytes(),
            true,
        ),
    ] {
        assert_eq!(loader.load(&mut scene, &beside(file, other)).is_ok(), loads);
        assert!(scene.contains(top) && scene.parent(top).is_none());
        assert_eq!(scene.parent(child), Some(top.into()));
        assert_eq!(scene[image].format(), ImageFormat::Rgb);
    }
}
