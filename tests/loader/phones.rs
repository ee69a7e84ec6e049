//! Loading as phones do: the faults that Nokia's loader lets pass, and those that it does not.

use std::collections::HashMap;

use m3g::*;

use crate::bytes::*;
use crate::{assert_repaired, load};

fn phone(source: &Source) -> Result<(Scene, Loaded), LoadError> {
    load(&Loader::new().with_strictness(Strictness::Phone), source)
}

/// The last object of a file that has one fault, which only a strict loader refuses.
#[track_caller]
fn tolerated<T: ObjectType + Clone>(file: &[u8], words: &str) -> T {
    assert_repaired(file, words);
    let (scene, loaded) = phone(&Source::from_bytes("a.m3g", file)).unwrap();
    assert_eq!(loaded.warnings().len(), 1);
    scene[loaded.find_root::<T>().unwrap()].clone()
}

#[test]
fn a_third_bias_of_two_component_coordinates_is_ignored() {
    let buffer = Object::new(21)
        .u8s(&[255; 4])
        .u32s(&[0])
        .f32s(&[0.0, 0.0, 0.0, 1.0]);
    let buffer = buffer.u32s(&[0, 0, 1, 2]).f32s(&[0.5, 0.5, 0.5, 1.0]);
    let buffer: VertexBuffer =
        tolerated(&file(&[byte_array(2, &[0; 6]), buffer]), "third component");
    assert_eq!(
        buffer.tex_coords(0).unwrap().bias.to_array(),
        [0.5, 0.5, 0.0]
    );
}

#[test]
fn unknown_encodings_are_read_as_the_highest_known() {
    let array = Object::new(20).u8s(&[1, 2, 7, 2, 0, 1, 2, 10, 20]);
    let array: VertexArray = tolerated(&file(&[array]), "unknown value 7");
    assert_eq!(array.data(), VertexData::Bytes(&[1, 2, 11, 22]));

    let keys = Object::new(19).u8s(&[176, 192, 9]).u32s(&[1, 0, 0, 1, 1]);
    let keys = keys.f32s(&[1.0, 2.0]).u32s(&[0]).u8s(&[255, 255]);
    let keys: KeyframeSequence = tolerated(&file(&[keys]), "unknown value 9");
    assert_eq!(keys.keyframe(0), Some((0, &[3.0][..])));
}

#[test]
fn a_camera_of_no_known_kind_and_no_parameters_is_the_default_one() {
    let camera: Camera = tolerated(&file(&[Object::node(5).u8s(&[0])]), "projection");
    assert_eq!(camera.projection(), Camera::new().projection());
}

#[test]
fn missing_pixels_and_spare_indices_do_no_harm() {
    let image: Image2D = tolerated(&file(&[rgb_image(2, 1, &[9; 4])]), "6 bytes");
    assert_eq!(image.pixels(), [9, 9, 9, 9, 0, 0]);

    let strips = Object::new(11)
        .u8s(&[128])
        .list(&[0, 1, 2, 70000])
        .list(&[3]);
    let strips: TriangleStripArray = tolerated(&file(&[strips]), "70000");
    assert!(strips.triangles().eq([[0, 1, 2]]));
}

#[test]
fn of_the_flawed_cases_phones_take_wrong_sizes_but_no_wrong_values() {
    for (name, is_taken) in [
        ("size-zero", true),
        ("size-too-large", true),
        ("trailing-bytes", true),
        ("legacy-author", true),
        ("texture-backslash", true),
        ("bad-checksum", false),
        ("negative-zero", false),
        ("camera-too-wide", false),
        ("texture-odd-size", false),
        ("texture-missing", false),
        ("texture-url", false),
    ] {
        let (folder, expected) = cases("tests/cases/odd")
            .into_iter()
            .find(|(folder, _)| folder.ends_with(name))
            .unwrap();
        let source = Source::file(
            folder.join(expected["file"].as_str().unwrap()),
            &Limits::default(),
        );
        assert_eq!(phone(&source.unwrap()).is_ok(), is_taken, "{name}");
    }
}

#[test]
fn a_reference_to_nothing_or_to_no_image_is_an_error_that_names_it() {
    for contents in [None, Some(b"junk".to_vec())] {
        let mut files = HashMap::from([("a.m3g".to_owned(), textured_square("skin.png"))]);
        files.extend(contents.map(|junk| ("skin.png".to_owned(), junk)));
        let source = Source::resolve(files, "a.m3g", &Limits::default()).unwrap();
        assert!(phone(&source).unwrap_err().to_string().contains("skin.png"));
    }
}
