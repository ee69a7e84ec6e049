//! Draco, meshopt and WebP.
//!
//! `data/uncompressed.glb` is a torus. glTF-Transform made `draco.glb` of it and gltfpack
//! `meshopt.glb`. `draco-skin.glb` is also from glTF-Transform; its test says what went in.
#![cfg(all(feature = "draco", feature = "meshopt", feature = "webp"))]

use m3g::glam::Vec3;
use m3g::gltf::Importer;
use m3g::*;
use optimesh::{indexcodec, vertexcodec};
use serde_json::{Value, json};

use crate::asset::{Asset, TRIANGLE, data_uri};
use crate::{Model, assert_same_points, separation};

const DRACO: &[u8] = include_bytes!("data/draco.glb");
const DRACO_SKIN: &[u8] = include_bytes!("data/draco-skin.glb");
const MESHOPT: &[u8] = include_bytes!("data/meshopt.glb");
const KHR: &str = "KHR_meshopt_compression";

fn load(bytes: &[u8], most: u64) -> Result<(), LoadError> {
    let mut limits = Limits::default();
    limits.bytes = most;
    let importer = Importer::new()
        .with_version(Version::V2)
        .with_limits(limits);
    importer
        .load(&mut Scene::new(), &Source::from_bytes("", bytes))
        .map(drop)
}

#[test]
fn packed_files_move_as_their_plain_twin() {
    let plain = Model::import_exactly(include_bytes!("data/uncompressed.glb")).points(400);
    for file in [DRACO, MESHOPT] {
        let model = Model::import_exactly(file);
        assert_same_points(&model.points(400), &plain);
        assert!(separation(&model.points(0), &plain, 0.01) > 0.01);
        assert_eq!(model.warnings, []);
    }
}

/// The triangle's corners follow a joint that stands 5 along Z by 0, 0.2 and 1, as normalised
/// bytes. A target at weight 0.5 moves the first by −2 along X. All have the colour 55, 0, 255.
#[test]
fn draco_keeps_skins_morphs_and_normalised_integers() {
    let model = Model::import_exactly(DRACO_SKIN);
    let wanted = [-Vec3::X, Vec3::X + Vec3::Z, Vec3::Y + Vec3::Z * 5.0];
    assert_same_points(&model.points(0), &wanted);
    let mesh = &model.scene[model.all::<Mesh>()[0]];
    assert_eq!(
        model.scene[mesh.vertex_buffer()].default_color(),
        Color::rgb(128, 0, 255)
    );
}

/// Puts packed data behind an accessor, whose own view then lies in a buffer that is not there.
fn pack(asset: &mut Asset, accessor: usize, packed: &[u8], mut how: Value) {
    let data = asset.view(packed);
    let place = asset.json["bufferViews"][data].clone();
    how.as_object_mut()
        .unwrap()
        .extend(place.as_object().unwrap().clone());
    let view = json!({"buffer": 1, "byteLength": 1, "byteStride": how["byteStride"], "extensions": {KHR: how}});
    asset.json["accessors"][accessor]["bufferView"] = asset.push("bufferViews", view).into();
    asset.json["extensionsRequired"] = json!([KHR]);
    asset.json["buffers"] = json!([
        {"byteLength": asset.data().len(), "uri": data_uri(asset.data())},
        {"byteLength": 1, "uri": "absent.bin", "extensions": {KHR: {"fallback": true}}},
    ]);
}

fn packed_vertices(vertices: &[u8], stride: usize, version: i32) -> Vec<u8> {
    let mut packed = vec![0; 1024];
    let length =
        vertexcodec::encode_vertex_buffer_level(&mut packed, vertices, 3, stride, 2, version);
    packed[..length].to_vec()
}

/// What each filter makes of an element is worked out from the extension's text.
#[test]
fn each_meshopt_filter_gives_what_its_formula_says() {
    let shorts = |all: [i16; 4]| Vec::from_iter(all.iter().flat_map(|it| it.to_le_bytes()));
    let words = [0xff00_0003_u32, 0x0200_0001, 0x00ff_ffff].map(u32::to_le_bytes);
    let half = 0.5_f32.sqrt();
    for (filter, component, element, wanted) in [
        ("NONE", 5121, vec![255, 0, 51, 0], [1.0, 0.0, 0.2]),
        ("EXPONENTIAL", 5126, words.concat(), [1.5, 4.0, -1.0]),
        ("OCTAHEDRAL", 5120, vec![127, 127, 127, 0], [0.0, 0.0, -1.0]),
        (
            "OCTAHEDRAL",
            5122,
            shorts([500, 0, 1000, 0]),
            [half, 0.0, half],
        ),
        (
            "QUATERNION",
            5122,
            shorts([32767, 0, 0, 32764]),
            [half, half, 0.0],
        ),
        ("COLOR", 5121, vec![102, 51, 0, 255], [0.6, 0.4, 0.2]),
        (
            "COLOR",
            5123,
            shorts([409, 0, 205, 1023]),
            [0.1994, 0.6002, 0.1994],
        ),
    ] {
        for version in [0, 1] {
            let (mut asset, stride) = (Asset::triangle(), element.len());
            asset.json["accessors"][0]["componentType"] = component.into();
            asset.json["accessors"][0]["normalized"] = (component != 5126).into();
            let how =
                json!({"mode": "ATTRIBUTES", "filter": filter, "count": 3, "byteStride": stride});
            pack(
                &mut asset,
                0,
                &packed_vertices(&element.repeat(3), stride, version),
                how,
            );
            assert_same_points(
                &Model::import_exactly(asset.bytes()).points(0),
                &[wanted.into()],
            );
        }
    }
}

#[test]
fn meshopt_indices_come_in_both_modes_and_sizes() {
    type Encode = fn(&mut [u8], &[u32]) -> usize;
    for (mode, encode) in [
        ("TRIANGLES", indexcodec::encode_index_buffer as Encode),
        ("INDICES", indexcodec::encode_index_sequence),
    ] {
        for (component, stride) in [(5123, 2), (5125, 4)] {
            let (mut asset, mut packed) = (Asset::triangle(), [0; 64]);
            asset.attribute(
                "POSITION",
                &[[9.0; 3], [0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            );
            asset.indices(&[0; 3]);
            asset.json["accessors"][2]["componentType"] = component.into();
            let length = encode(&mut packed, &[1, 2, 3]);
            let how = json!({"mode": mode, "count": 3, "byteStride": stride});
            pack(&mut asset, 2, &packed[..length], how);
            assert_same_points(&asset.import().points(0), &TRIANGLE);
        }
    }
}

#[test]
fn faulty_meshopt_views_are_named() {
    for (key, value, words) in [
        ("byteStride", json!(0), "cannot have 3 elements of 0 bytes"),
        ("filter", json!("QUATERNION"), "of 12 bytes"),
        ("mode", json!("OTHER"), "unknown variant"),
        ("count", json!(1_u64 << 31), "over the limit"),
        ("count", json!(300), "damaged"),
    ] {
        let mut asset = Asset::triangle();
        let mut how = json!({"mode": "ATTRIBUTES", "count": 3, "byteStride": 12});
        how[key] = value;
        pack(&mut asset, 0, &packed_vertices(&[1; 36], 12, 0), how);
        let error = load(&asset.bytes(), 1 << 20).unwrap_err().to_string();
        assert!(
            error.contains(words) && error.contains("bufferViews[2]"),
            "{error}"
        );
    }
}

#[test]
fn draco_keeps_to_the_limits() {
    let error = load(DRACO, 100_000).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Limit(Limit::Bytes));
    assert!(error.to_string().contains("KHR_draco"), "{error}");
}

const TEXELS: [u8; 8] = [255, 0, 0, 255, 0, 200, 9, 128];

fn webp_asset(change: impl FnOnce(&mut Vec<u8>)) -> Asset {
    let (mut asset, mut file) = (Asset::triangle(), Vec::new());
    let encoder = image_webp::WebPEncoder::new(&mut file);
    encoder
        .encode(&TEXELS, 2, 1, image_webp::ColorType::Rgba8)
        .unwrap();
    change(&mut file);
    asset.texture(json!({"uri": data_uri(&file)}), json!({}));
    asset.json["textures"][0] = json!({"extensions": {"EXT_texture_webp": {"source": 0}}});
    asset.json["extensionsRequired"] = json!(["EXT_texture_webp"]);
    asset.json["materials"][0]["alphaMode"] = "MASK".into();
    asset
}

#[test]
fn webp_is_a_texture() {
    let model = webp_asset(|_| ()).import();
    assert_eq!(model.scene[model.all::<Image2D>()[0]].pixels(), TEXELS);
}

#[test]
fn an_animated_webp_is_refused() {
    let chunk =
        |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let asset = webp_asset(|file| {
        let frame = [
            &[0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0],
            &file[12..],
        ]
        .concat();
        let parts = [
            b"WEBP".to_vec(),
            chunk(b"VP8X", &[0x12, 0, 0, 0, 1, 0, 0, 0, 0, 0]),
            chunk(b"ANIM", &[0; 6]),
            chunk(b"ANMF", &frame),
        ];
        *file = chunk(b"RIFF", &parts.concat());
    });
    let error = load(&asset.bytes(), 1 << 20).unwrap_err().to_string();
    assert!(error.contains("it is an animation"), "{error}");
}

#[test]
fn damaged_streams_never_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut damage = |data: &mut [u8]| {
        // Headers come first, and decide most.
        let reach = data.len().min(1 << random.u32(5..14));
        data[random.usize(..reach)] = random.u8(..);
    };
    let mut refused = [0; 4];
    for _ in 0..2000 {
        for (number, file) in [DRACO, DRACO_SKIN, MESHOPT].into_iter().enumerate() {
            let mut file = file.to_vec();
            let start = file.windows(5).position(|it| it == b"DRACO");
            let start = start.unwrap_or_else(|| file.len() - 5800);
            damage(&mut file[start..]);
            refused[number] += u32::from(load(&file, 8 << 20).is_err());
        }
        let file = webp_asset(|file| damage(file)).bytes();
        refused[3] += u32::from(load(&file, 8 << 20).is_err());
    }
    assert!(refused.iter().all(|&count| count > 20), "{refused:?}");
}
