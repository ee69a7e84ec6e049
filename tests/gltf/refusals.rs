//! Bad files, the root rule and the limits.

use m3g::gltf::{Exporter, Importer};
use m3g::{Image2D, Limit, Limits, LoadErrorKind, Saver, Scene, Source};
use serde_json::{Value, json};

use crate::asset::{Asset, png};
use crate::playback::rich;

#[track_caller]
fn assert_refused(importer: &Importer, source: &Source, kind: LoadErrorKind, words: &str) {
    let mut scene = Scene::new();
    let error = importer.load(&mut scene, source).unwrap_err();
    assert!(
        error.kind() == kind && error.to_string().contains(words),
        "{:?}: {error}",
        error.kind()
    );
    assert!(scene.is_empty());
}

fn source(asset: &Asset) -> Source {
    Source::from_bytes("bad.gltf", asset.bytes())
}

#[test]
fn each_fault_is_named_with_its_place() {
    use LoadErrorKind::{Reference, Structure, Truncated, Unsupported, Value, Version};
    for (pointer, value, kind, words) in [
        (
            "/meshes/0/primitives/0/mode",
            json!(1),
            Unsupported,
            "only points or lines",
        ),
        (
            "/scenes",
            json!([{}]),
            Structure,
            "no scene of it has any nodes",
        ),
        (
            "/extensionsRequired",
            json!(["EXT_mesh_unheard_of"]),
            Unsupported,
            "requires EXT_mesh_unheard_of",
        ),
        ("/asset/version", json!("1.0"), Version, "version 1.0"),
        ("/nodes/0/mesh", json!("one"), Structure, "\"mesh\":\"one\""),
        (
            "/nodes/0/mesh",
            json!(4),
            Reference,
            "nodes[0] \"Thing\": there is no meshes[4]",
        ),
        ("/nodes/2/children", json!([1]), Value, "its own ancestor"),
        (
            "/meshes/0/primitives/0/attributes/POSITION",
            json!(99),
            Reference,
            "there is no accessors[99]",
        ),
        (
            "/accessors/0/count",
            json!(4),
            Value,
            "accessors[0]: it ends at byte 48, but bufferViews[0] has 36",
        ),
        (
            "/accessors/0/count",
            json!(2),
            Value,
            "has 3 elements for 2 positions",
        ),
        (
            "/accessors/0/type",
            json!("VEC2"),
            Value,
            "its type is Vec2",
        ),
        (
            "/bufferViews/0/byteOffset",
            json!(u64::MAX),
            Truncated,
            "bufferViews[0] ends at byte",
        ),
        (
            "/skins/0/joints",
            json!([1]),
            Reference,
            "there is no joints[1]",
        ),
        (
            "/scenes/0/nodes",
            json!([0]),
            Value,
            "not in the same scene",
        ),
        (
            "/animations/0/samplers/0/interpolation",
            json!("CUBICSPLINE"),
            Value,
            "8 numbers, where 2 keys need 24",
        ),
        (
            "/images/0/uri",
            json!("data:image/png;base64,@"),
            Value,
            "images[0]: the data URI is damaged",
        ),
    ] {
        let mut asset = rich();
        let (parent, field) = pointer.rsplit_once('/').unwrap();
        asset.json.pointer_mut(parent).unwrap()[field] = value;
        assert_refused(&Importer::new(), &source(&asset), kind, words);
    }
    let mut asset = Asset::triangle();
    asset.indices(&[0, 1, 3]);
    assert_refused(
        &Importer::new(),
        &source(&asset),
        Value,
        "it uses vertex 3, but there are only 3",
    );
    asset.attribute("POSITION", &[[0.0, 0.0, f32::INFINITY]; 4]);
    assert_refused(&Importer::new(), &source(&asset), Value, "NaN or infinite");
}

/// The JSON pointer of every value in `json`.
fn pointers(json: &Value, here: &str) -> Vec<String> {
    let members = json
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, value)| (key.clone(), value));
    let elements = json
        .as_array()
        .into_iter()
        .flatten()
        .enumerate()
        .map(|(index, value)| (index.to_string(), value));
    members
        .chain(elements)
        .flat_map(|(key, value)| pointers(value, &format!("{here}/{key}")))
        .chain([here.to_owned()])
        .collect()
}

#[test]
fn no_odd_value_anywhere_panics_or_leaves_anything_behind() {
    let theirs: Value = serde_json::from_slice(&rich().bytes()).unwrap();
    let mut model = rich().import();
    let camera = m3g::Camera::parallel(2.0, 1.0, -1.0, 1.0).unwrap();
    let world = model.world();
    model.scene.spawn(world, camera).unwrap();
    model.scene.spawn(world, m3g::Light::spot()).unwrap();
    let ours = Exporter::new()
        .with_duration(20)
        .export(&model.scene, &[world])
        .unwrap()
        .to_gltf();
    let odd = [
        json!(0),
        json!(1),
        json!(2),
        json!(-1),
        json!(u32::MAX),
        json!(1e39),
        json!([]),
        json!(null),
    ];
    let (mut taken, mut refused) = (0, 0);
    for (json, step) in [(theirs, 1), (serde_json::from_str(&ours).unwrap(), 5)] {
        let pointers = pointers(&json, "");
        for (pointer, value) in pointers
            .iter()
            .flat_map(|it| std::iter::repeat(it).zip(&odd))
            .step_by(step)
        {
            let (mut mutant, mut scene) = (json.clone(), Scene::new());
            *mutant.pointer_mut(pointer).unwrap() = value.clone();
            match Importer::new()
                .with_lenient(true)
                .load(&mut scene, &Source::from_bytes("", mutant.to_string()))
            {
                Ok(imported) => {
                    let roots = imported.loaded().roots();
                    scene.animate(roots[0], 300).unwrap();
                    _ = (
                        Saver::new().with_compression(false).to_bytes(&scene, roots),
                        Exporter::new().export(&scene, roots),
                    );
                    taken += 1;
                }
                Err(_) => {
                    assert!(scene.is_empty(), "{pointer} = {value}");
                    refused += 1;
                }
            }
        }
    }
    assert!(
        taken > 200 && refused > 200,
        "{taken} taken, {refused} refused"
    );
}

#[test]
fn a_binary_file_cut_anywhere_is_refused() {
    let model = Asset::triangle().import();
    let file = Exporter::new()
        .export(&model.scene, model.loaded.roots())
        .unwrap()
        .to_glb();
    for length in 4..file.len() {
        let mut cut = file[..length].to_vec();
        assert_refused(
            &Importer::new(),
            &Source::from_bytes("", cut.clone()),
            LoadErrorKind::Truncated,
            "truncated",
        );
        if let Some(declared) = cut.get_mut(8..12) {
            declared.copy_from_slice(&(length as u32).to_le_bytes());
            assert!(
                Importer::new()
                    .load(&mut Scene::new(), &Source::from_bytes("", cut))
                    .is_err()
            );
        }
    }
}

#[test]
fn references_stay_inside_the_root() {
    let top = tempfile::tempdir().unwrap();
    let (inside, limits) = (top.path().join("inside"), Limits::default());
    std::fs::create_dir(&inside).unwrap();
    let mut asset = Asset::triangle();
    asset.texture(json!({"uri": "../outside.png"}), json!({}));
    std::fs::write(top.path().join("outside.png"), png(1, &[5])).unwrap();
    std::fs::write(top.path().join("outside.bin"), asset.data()).unwrap();
    std::fs::write(inside.join("my data.bin"), asset.data()).unwrap();
    let mut with_buffer = |uri: &str| {
        asset.json["buffers"] = json!([{"byteLength": 1, "uri": uri}]);
        std::fs::write(inside.join("a.gltf"), asset.bytes()).unwrap();
        Source::file(inside.join("a.gltf"), &limits).unwrap()
    };
    let lenient = Importer::new().with_lenient(true);
    assert_refused(
        &lenient,
        &with_buffer("../outside.bin"),
        LoadErrorKind::OutsideRoot,
        "buffers[0]",
    );
    assert_refused(
        &lenient,
        &with_buffer("%2e%2e%2foutside.bin"),
        LoadErrorKind::OutsideRoot,
        "outside the root",
    );
    assert_refused(
        &lenient,
        &with_buffer("scheme:name.bin"),
        LoadErrorKind::Url,
        "never fetched",
    );

    let source = with_buffer("my%20data.bin");
    assert_refused(
        &Importer::new(),
        &source,
        LoadErrorKind::OutsideRoot,
        "images[0]",
    );
    let texture = |source: &Source| {
        let mut scene = Scene::new();
        let loaded = lenient.load(&mut scene, source).unwrap().into_loaded();
        (
            scene.iter::<Image2D>().next().unwrap().1.pixels() == [5],
            loaded.warnings().len(),
            loaded.referenced_files().len(),
        )
    };
    assert_eq!(texture(&source), (false, 1, 1));
    assert_eq!(
        texture(&Source::file_within(inside.join("a.gltf"), top.path(), &limits).unwrap()),
        (true, 0, 2)
    );
}

#[test]
fn limits_hold() {
    for (limit, tighten) in [
        (
            Limit::Bytes,
            (|limits| limits.bytes = 4000) as fn(&mut Limits),
        ),
        (Limit::ImageSide, |limits| limits.image_side = 2),
        (Limit::Objects, |limits| limits.objects = 10),
        (Limit::Depth, |limits| limits.depth = 3),
    ] {
        let mut limits = Limits::default();
        tighten(&mut limits);
        assert_refused(
            &Importer::new().with_lenient(true).with_limits(limits),
            &source(&rich()),
            LoadErrorKind::Limit(limit),
            "over the limit",
        );
    }
    // Without a view, an accessor is as many zeros as it says.
    let mut asset = Asset::triangle();
    asset.json["accessors"][0] =
        json!({"componentType": 5126, "type": "VEC3", "count": 1_u64 << 40});
    assert_refused(
        &Importer::new(),
        &source(&asset),
        LoadErrorKind::Limit(Limit::Bytes),
        "accessors[0]",
    );
}
