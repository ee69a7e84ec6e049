//! What M3G 2.0 lets an import keep: floats, every primitive mode, large meshes and morphing skins.

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::gltf::Exporter;
use m3g::*;
use serde_json::json;

use crate::asset::{Asset, TRIANGLE, data_uri, png};
use crate::{Model, export, to_world};

/// The import, and the import of its export.
fn both_ways(asset: &Asset, name: &str) -> [Model; 2] {
    let first = Model::import_exactly(asset.bytes());
    let second = export(&first.scene, first.loaded.roots(), name).1;
    [first, second]
}

fn only_mesh(model: &Model) -> &Mesh {
    let [mesh] = model.all::<Mesh>()[..] else {
        panic!("there is not just one mesh")
    };
    &model.scene[mesh]
}

fn bits(floats: &[f32]) -> Vec<u32> {
    floats.iter().map(|it| it.to_bits()).collect()
}

fn stored_bits(scene: &Scene, array: Handle<VertexArray>) -> Vec<u32> {
    bits(scene[array].get(0..scene[array].vertex_count()).unwrap())
}

fn row(count: usize) -> Vec<[f32; 3]> {
    (0..count)
        .map(|at| [at as f32, (at % 2) as f32, 0.0])
        .collect()
}

#[test]
fn floats_keep_every_bit() {
    let positions = [
        [-0.0, 1e-40, 0.1],
        [16_777_215.0, -1e30, 1.0 / 3.0],
        [1e-7, 0.0, -2.7],
    ];
    let normals = [
        [0.6, -0.0, 0.8],
        [0.577_350_26; 3],
        [-0.267_261_24, 0.534_522_5, 0.801_783_74],
    ];
    let coordinates = [[-0.0, 1e-9], [1000.1, -0.7], [0.999_999_94, 0.0]];
    let mut asset = Asset::triangle();
    asset.attribute("POSITION", &positions);
    asset.attribute("NORMAL", &normals);
    asset.attribute("TEXCOORD_0", &coordinates);
    for model in both_ways(&asset, "floats") {
        let buffer = &model.scene[only_mesh(&model).vertex_buffer()];
        let scaled = [buffer.positions().unwrap(), buffer.tex_coords(0).unwrap()];
        assert!(
            scaled
                .iter()
                .all(|it| (it.scale, it.bias) == (1.0, Vec3::ZERO))
        );
        for (array, wanted) in [
            (scaled[0].array, positions.as_flattened()),
            (buffer.normals().unwrap(), normals.as_flattened()),
            (scaled[1].array, coordinates.as_flattened()),
        ] {
            assert_eq!(stored_bits(&model.scene, array), bits(wanted));
        }
    }
}

#[test]
fn every_mode_gives_the_primitives_that_gltf_defines() {
    use PrimitiveType::*;
    // The places in the list of indices. A triangle may start at any corner; here it is the least.
    let modes: [(_, &[u32]); 7] = [
        (PointSprites, &[0, 1, 2, 3, 4, 5]),
        (Lines, &[0, 1, 2, 3, 4, 5]),
        (Lines, &[0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 0]),
        (Lines, &[0, 1, 1, 2, 2, 3, 3, 4, 4, 5]),
        (Triangles, &[0, 1, 2, 3, 4, 5]),
        (Triangles, &[0, 1, 2, 1, 3, 2, 2, 3, 4, 3, 5, 4]),
        (Triangles, &[0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5]),
    ];
    for (mode, (kind, wanted)) in modes.into_iter().enumerate() {
        for indices in [None, Some([6, 2, 0, 5, 1, 4])] {
            let mut asset = Asset::triangle();
            asset.attribute("POSITION", &row(6 + usize::from(indices.is_some())));
            asset.primitive()["mode"] = mode.into();
            indices.inspect(|it| asset.indices(it));
            let order = indices.unwrap_or([0, 1, 2, 3, 4, 5]);
            for model in both_ways(&asset, &format!("mode-{mode}")) {
                let buffer = &model.scene[only_mesh(&model).submeshes()[0].index_buffer];
                let positions = model
                    .scene
                    .deformed_positions(model.all::<Mesh>()[0])
                    .unwrap();
                let place = |vertex: u32| {
                    let x = positions[vertex as usize].x as u32;
                    order.iter().position(|&it| it == x).unwrap() as u32
                };
                let mut found = Vec::from_iter(buffer.indices().map(place));
                for corners in found.chunks_mut(3).filter(|_| kind == Triangles) {
                    let least = (0..3).min_by_key(|&at| corners[at]).unwrap();
                    corners.rotate_left(least);
                }
                assert_eq!(
                    (buffer.primitive_type(), &found[..]),
                    (kind, wanted),
                    "mode {mode}"
                );
                assert_eq!(model.warnings, []);
            }
        }
    }
}

#[test]
fn a_large_mesh_stays_whole() {
    // Index 65,535 is the first that glTF does not allow in 16 bits.
    for count in [65_536, 66_000] {
        let mut asset = Asset::triangle();
        asset.attribute("POSITION", &row(count));
        asset.json["materials"][0] = json!({"extensions": {"KHR_materials_unlit": {}}});
        asset.primitive()["mode"] = 5.into();
        for model in both_ways(&asset, &format!("vertices-{count}")) {
            let (mesh, scene) = (only_mesh(&model), &model.scene);
            let positions = scene[mesh.vertex_buffer()].positions().unwrap().array;
            assert!(stored_bits(scene, positions) == bits(row(count).as_flattened()));
            let triangles = &scene[mesh.submeshes()[0].index_buffer];
            assert_eq!(triangles.triangle_count(), count - 2);
            assert_eq!(triangles.indices().max(), Some(count as u32 - 1));
        }
    }
}

#[test]
fn a_skin_morphs_first_and_then_follows_its_joints() {
    let shares = [0.0, 0.3, 0.999];
    let changes = [Vec3::Z, Vec3::new(0.5, 0.25, 0.0), Vec3::NEG_X];
    let (turn, binds) = (
        Quat::from_rotation_z(1.0),
        [Vec3::NEG_X, Vec3::new(0.0, -2.0, 0.5)].map(Mat4::from_translation),
    );
    for mode in [0, 3, 4] {
        let mut asset = Asset::triangle();
        asset.influences(&shares.map(|share| ([0, 1], share)));
        let target = asset.floats(&changes.map(<[f32; 3]>::from));
        asset.primitive()["targets"] = json!([{"POSITION": target}]);
        asset.primitive()["mode"] = mode.into();
        let matrices = asset.floats(&binds.map(|it| it.to_cols_array()));
        asset.json["skins"] = json!([{"joints": [1, 2], "inverseBindMatrices": matrices}]);
        asset.json["nodes"] = json!([
            {"mesh": 0, "skin": 0},
            {"translation": [1, 0, 0], "children": [2]},
            {"translation": [0, 1, 0]},
        ]);
        asset.json["scenes"][0]["nodes"] = json!([0, 1]);
        asset.animate("Go", (0, "weights"), "LINEAR", &[0.0, 1.0], &[[0.0], [1.0]]);
        let turns = [Quat::IDENTITY, turn].map(<[f32; 4]>::from);
        asset.animate("Go", (2, "rotation"), "LINEAR", &[0.0, 1.0], &turns);

        for model in both_ways(&asset, &format!("morphing-skin-{mode}")) {
            let buffer = &model.scene[only_mesh(&model).vertex_buffer()];
            let weights = stored_bits(&model.scene, buffer.bone_weights().unwrap());
            assert_eq!(weights[4..8], bits(&[1.0 - 0.3, 0.3, 0.0, 0.0]));
            for time in [0, 250, 900] {
                let (scene, mesh, t) = (model.at(time), model.all::<Mesh>()[0], time as f32 / 1e3);
                let upper = Mat4::from_translation(Vec3::X);
                let lower = upper * Mat4::from_translation(Vec3::Y) * Mat4::from_rotation_z(t);
                let found = scene.deformed_positions(mesh).unwrap();
                for (at, share) in shares.into_iter().enumerate() {
                    let skinning = upper * binds[0] * (1.0 - share) + lower * binds[1] * share;
                    let wanted = skinning.transform_point3(TRIANGLE[at] + changes[at] * t);
                    let found = to_world(&scene, mesh.into()).transform_point3(found[at]);
                    assert!(
                        found.abs_diff_eq(wanted, 1e-5),
                        "{found} for {wanted} at {time}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_texture_keeps_its_odd_size_and_its_mirroring() {
    let pixels = Vec::from_iter((0..15).map(|at| at * 17));
    let mut asset = Asset::triangle();
    asset.texture(
        json!({"uri": data_uri(&png(5, &pixels))}),
        json!({"wrapS": 33648, "wrapT": 33071}),
    );
    for model in both_ways(&asset, "odd-texture") {
        let texture = &model.scene[model.all::<Texture2D>()[0]];
        let image = &model.scene[texture.image()];
        assert_eq!(
            (texture.wrap_s(), texture.wrap_t()),
            (Wrap::Mirror, Wrap::Clamp)
        );
        assert_eq!((image.width(), image.pixels()), (5, &pixels[..]));
        assert_eq!(model.warnings, []);
    }
    asset.primitive()["mode"] = 0.into();
    Model::import_exactly(asset.bytes()).warns("all of a texture on each point");
}

#[test]
fn a_point_size_of_another_meaning_is_passed_over() {
    for mode in [0, 4] {
        let mut asset = Asset::triangle();
        asset.attribute("_POINT_SIZE", &[[2.0, 3.0]; 3]);
        asset.primitive()["mode"] = mode.into();
        let model = Model::import_exactly(asset.bytes());
        assert_eq!(
            model.scene[only_mesh(&model).vertex_buffer()].default_point_size(),
            1.0
        );
    }
    let mut asset = Asset::triangle();
    asset.attribute("_POINT_SIZE", &[[2.0], [3.0], [4.0]]);
    assert_eq!(asset.import().warnings, []);
}

#[test]
fn only_version_2_sorts_what_is_blended() {
    let mut asset = Asset::triangle();
    asset.json["materials"][0] = json!({"alphaMode": "BLEND"});
    let sorts = |model: &Model| model.scene[model.all::<Appearance>()[0]].is_depth_sort_enabled();
    assert!(both_ways(&asset, "blended").iter().all(sorts));
    assert!(!sorts(&asset.import()));
}

#[test]
fn a_float_that_gltf_cannot_hold_is_an_error() -> Result<()> {
    for corner in [[f32::NAN, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, 0.0]] {
        let mut scene = Scene::new();
        let array = scene.add(VertexArray::from_vertices(&[corner])?);
        let buffer = scene.add(VertexBuffer::new());
        scene.set_positions(buffer, ScaledArray::new(array, 1.0, Vec3::ZERO))?;
        let points = scene.add(IndexBuffer::list(PrimitiveType::PointSprites, [0])?);
        let mesh = scene.add(Mesh::new(buffer, points, None));
        let error = Exporter::new().export(&scene, &[mesh]).unwrap_err();
        assert!(error.to_string().contains("NaN or infinite"), "{error}");
    }
    Ok(())
}
