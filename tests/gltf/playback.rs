//! Animations, skins and morph targets from other programs, against glTF's own formulas.

use std::f32::consts::FRAC_PI_2;

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::{AnimationController, Mesh, MorphingMesh, SkinnedMesh};
use serde_json::json;

use crate::asset::{Asset, TRIANGLE};
use crate::{Model, assert_same_points};

fn place(model: &Model, time: i32) -> Vec3 {
    model.at(time)[model.named::<Mesh>("Thing")].translation()
}

#[test]
fn rotations_take_the_short_way() {
    let mut asset = Asset::triangle();
    let keys = [Quat::IDENTITY, -Quat::from_rotation_z(FRAC_PI_2)].map(<[f32; 4]>::from);
    asset.animate("Turn", (0, "rotation"), "LINEAR", &[0.0, 1.0], &keys);
    assert_same_points(
        &asset.import().points(500),
        &TRIANGLE.map(|it| Quat::from_rotation_z(FRAC_PI_2 / 2.0) * it),
    );
}

#[test]
fn channels_hold_their_ends_and_the_animation_loops_unless_told_not_to() {
    let mut asset = Asset::triangle();
    asset.animate(
        "Go",
        (0, "translation"),
        "LINEAR",
        &[0.5, 1.0],
        &[[1.0, 0.0, 0.0], [3.0, 0.0, 0.0]],
    );
    asset.animate(
        "Go",
        (0, "scale"),
        "STEP",
        &[0.0, 1.0 / 3.0, 2.0],
        &[[1.0; 3], [2.0; 3], [2.0; 3]],
    );
    let model = asset.import();
    assert_eq!(
        [100, 750, 1900, 2750].map(|time| place(&model, time).x),
        [1.0, 2.0, 3.0, 2.0]
    );
    assert_eq!(
        [333, 334].map(|time| model.at(time)[model.named::<Mesh>("Thing")].scale().x),
        [1.0, 2.0]
    );
    asset.json["animations"][0]["extras"] = json!({"m3g_period": 0});
    assert_eq!(place(&asset.import(), 2750).x, 3.0);
}

#[test]
fn cubic_splines_follow_their_tangents() {
    let mut asset = Asset::triangle();
    // x = t³ for two seconds: it ends at 8, with a slope of 12.
    let x = |x: f32| [x, 0.0, 0.0];
    asset.animate(
        "Go",
        (0, "translation"),
        "CUBICSPLINE",
        &[0.0, 2.0],
        &[9.0, 0.0, 0.0, 12.0, 8.0, 9.0].map(x),
    );
    let model = asset.import();
    for time in (0..2000).step_by(37) {
        assert!(
            (place(&model, time).x - (time as f32 / 1000.0).powi(3)).abs() <= 0.0005 * 8.0,
            "at {time}"
        );
    }
}

#[test]
fn the_first_animation_plays_and_the_others_are_found_by_name() {
    let mut asset = Asset::triangle();
    asset.animate(
        "Walk",
        (0, "translation"),
        "LINEAR",
        &[0.0, 1.0],
        &[[0.0; 3], [2.0, 0.0, 0.0]],
    );
    asset.animate("Walk", (0, "scale"), "LINEAR", &[0.0], &[[5.0; 3]]);
    asset.animate(
        "Jump",
        (0, "translation"),
        "LINEAR",
        &[0.0, 1.0],
        &[[0.0; 3], [0.0, 2.0, 0.0]],
    );
    let mut model = asset.import();
    model.scene = model.at(500);
    assert_same_points(&model.points(500), &TRIANGLE.map(|it| it * 5.0 + Vec3::X));
    for (name, weight) in [("Walk", 0.0), ("Jump", 1.0)] {
        let controller = model.named::<AnimationController>(name);
        model.scene[controller].set_weight(weight).unwrap();
    }
    assert_same_points(&model.points(500), &TRIANGLE.map(|it| it + Vec3::Y));
}

#[test]
fn morph_weights_that_nothing_animates_get_a_track_for_nokia() {
    let mut asset = Asset::triangle();
    let targets = [Vec3::Z, Vec3::X * 3.0]
        .map(|shift| json!({"POSITION": asset.floats(&[shift.to_array(); 3])}));
    asset.primitive()["targets"] = json!(targets);
    asset.json["meshes"][0]["weights"] = json!([0.5, 1.0]);
    let mut model = asset.import();
    let mesh = model.named::<MorphingMesh>("Thing");
    model.scene[mesh].weights_mut().fill(0.0);
    assert_same_points(
        &model.points(0),
        &TRIANGLE.map(|it| it + Vec3::new(3.0, 0.0, 0.5)),
    );
}

const BINDS: [Mat4; 2] = [
    Mat4::from_cols_array(&[
        2., 0., 0., 0., 0., 2., 0., 0., 0., 0., 2., 0., 0., 0., 1., 1.,
    ]),
    Mat4::from_cols_array(&[
        1., 0., 0., 0., 0.5, 1., 0., 0., 0., 0., 1., 0., 0., -1., 0., 1.,
    ]),
];

/// The triangle on a shoulder and an elbow, which bends a quarter turn in a second. Neither stands
/// in its bind pose, and the mesh's own node has a transform that glTF says to ignore.
fn arm(shares: [f32; 3]) -> Asset {
    let mut asset = Asset::triangle();
    asset.influences(&shares.map(|share| ([0, 1], share)));
    asset.json["nodes"] = json!([
        {"name": "Thing", "mesh": 0, "skin": 0, "translation": [50, 0, 0]},
        {"children": [2], "translation": [0, 0, 3]},
        {"translation": [0, 2, 0]},
    ]);
    asset.json["scenes"][0]["nodes"] = json!([0, 1]);
    let binds = asset.floats(&BINDS.map(|it| it.to_cols_array()));
    asset.push(
        "skins",
        json!({"joints": [1, 2], "inverseBindMatrices": binds}),
    );
    asset.animate(
        "Bend",
        (2, "rotation"),
        "LINEAR",
        &[0.0, 1.0],
        &[0.0, FRAC_PI_2].map(|it| Quat::from_rotation_z(it).to_array()),
    );
    asset
}

fn skinned(points: [Vec3; 3], shares: [f32; 3], binds: [Mat4; 2], time: i32) -> [Vec3; 3] {
    let shoulder = Mat4::from_translation(Vec3::Z * 3.0);
    let elbow = shoulder
        * Mat4::from_rotation_translation(
            Quat::from_rotation_z(FRAC_PI_2 * time as f32 / 1000.0),
            Vec3::Y * 2.0,
        );
    [0, 1, 2].map(|at| {
        (shoulder * binds[0])
            .transform_point3(points[at])
            .lerp((elbow * binds[1]).transform_point3(points[at]), shares[at])
    })
}

#[test]
fn skins_may_share_joints_and_bind_them_in_any_pose() {
    let shares = [0.0, 0.3, 1.0];
    let mut asset = arm(shares);
    let plain = asset.push("skins", json!({"joints": [1, 2]}));
    asset.push("nodes", json!({"mesh": 0, "skin": plain}));
    asset.json["scenes"][0]["nodes"] = json!([0, 1, 3]);
    let model = asset.import();
    assert_eq!(model.all::<SkinnedMesh>().len(), 2);
    for time in [0, 400, 900] {
        let wanted =
            [BINDS, [Mat4::IDENTITY; 2]].map(|binds| skinned(TRIANGLE, shares, binds, time));
        assert_same_points(&model.points(time), wanted.as_flattened());
    }
}

#[test]
fn an_animation_alone_keeps_bones_on_their_joints() {
    let mut asset = arm([0.0, 0.3, 1.0]);
    asset.json["skins"][0]
        .as_object_mut()
        .unwrap()
        .remove("inverseBindMatrices");
    let mut model = asset.import();
    let rest = model.named::<AnimationController>(m3g::gltf::Importer::REST_POSE);
    model.scene[rest].set_weight(0.0).unwrap();
    assert_same_points(
        &model.points(400),
        &skinned(TRIANGLE, [0.0, 0.3, 1.0], [Mat4::IDENTITY; 2], 400),
    );
}

#[test]
fn a_skinned_mesh_morphs_too() {
    let shifts = [Vec3::Z, Vec3::X, Vec3::ZERO];
    for (shares, morphing_meshes) in [([1.0; 3], 1), ([0.0, 0.3, 1.0], 0)] {
        let mut asset = arm(shares);
        asset.primitive()["targets"] =
            json!([{"POSITION": asset.floats(&shifts.map(<[f32; 3]>::from))}]);
        asset.animate(
            "Bend",
            (0, "weights"),
            "LINEAR",
            &[0.0, 1.0],
            &[[0.0], [1.0]],
        );
        let model = asset.import();
        assert_eq!(model.all::<MorphingMesh>().len(), morphing_meshes);
        for time in [0, 400, 900] {
            let morphed = [0, 1, 2].map(|at| TRIANGLE[at] + shifts[at] * time as f32 / 1000.0);
            assert_same_points(&model.points(time), &skinned(morphed, shares, BINDS, time));
        }
    }
}

#[test]
fn a_joint_may_be_flat() {
    let mut asset = arm([0.0, 0.0, 1.0]);
    asset.json["nodes"][2]["scale"] = json!([0, 0, 0]);
    assert_same_points(
        &asset.import().points(0),
        &[
            Vec3::Z * 4.0,
            Vec3::new(2.0, 0.0, 4.0),
            Vec3::new(0.0, 2.0, 3.0),
        ],
    );
}

#[test]
fn a_skin_of_more_joints_than_nokia_takes_is_split() {
    const JOINTS: u16 = 300;
    let mut asset = Asset::triangle();
    asset.attribute(
        "POSITION",
        &TRIANGLE.map(<[f32; 3]>::from).repeat(JOINTS.into()),
    );
    asset.influences(&Vec::from_iter(
        (0..3 * JOINTS).map(|vertex| ([vertex / 3, 0], 0.0)),
    ));
    let joints = Vec::from_iter(
        (0..JOINTS).map(|joint| asset.push("nodes", json!({"translation": [0, 0, joint]}))),
    );
    asset.json["nodes"][0] = json!({"mesh": 0, "skin": asset.push("skins", json!({"joints": joints})), "children": joints});
    let model = asset.import();
    assert_eq!(model.all::<SkinnedMesh>().len(), 2);
    let wanted = (0..JOINTS).flat_map(|joint| TRIANGLE.map(|it| it + Vec3::Z * f32::from(joint)));
    assert_same_points(&model.points(0), &Vec::from_iter(wanted));
}

/// Has some of everything, for the tests that damage it.
pub fn rich() -> Asset {
    let mut asset = arm([0.0, 0.3, 1.0]);
    asset.primitive()["targets"] = json!([{"POSITION": asset.floats(&[[0.0, 0.0, 1.0]; 3])}]);
    asset.animate(
        "Puff",
        (0, "weights"),
        "CUBICSPLINE",
        &[0.0, 1.0],
        &[[0.0], [0.0], [1.0], [1.0], [1.0], [0.0]],
    );
    asset.texture(
        json!({"uri": crate::asset::data_uri(&crate::asset::png(3, &[1, 2, 3]))}),
        json!({"wrapS": 33648}),
    );
    asset.indices(&[0, 1, 2]);
    asset
}
