//! Which animations play, alone and together.

use m3g::glam::Vec3;
use m3g::{
    AnimationController, Appearance, Interpolation, KeyframeSequence, Property, Saver, Scene,
    World, shapes,
};
use serde_json::json;

use crate::bytes::folder;
use crate::run;

/// Two nodes. Each clip has a name, and holds a node at z = 2 or z = 4.
fn gltf(clips: &[(&str, usize, usize)]) -> Vec<u8> {
    let clips = Vec::from_iter(clips.iter().map(|&(name, node, z)| {
        json!({"name": name, "samplers": [{"input": 0, "output": z / 2}],
            "channels": [{"sampler": 0, "target": {"node": node, "path": "translation"}}]})
    }));
    let point = |offset| json!({"componentType": 5126, "count": 1, "type": "VEC3", "bufferView": 0, "byteOffset": offset});
    let file = json!({"asset": {"version": "2.0"}, "nodes": [{}, {}], "animations": clips,
        "buffers": [{"byteLength": 24, "uri": "data:;base64,AAAAAAAAAAAAAABAAAAAAAAAAAAAAIBA"}],
        "bufferViews": [{"buffer": 0, "byteLength": 24}],
        "accessors": [{"componentType": 5126, "count": 1, "type": "SCALAR"}, point(0), point(12)]});
    file.to_string().into_bytes()
}

#[test]
fn clips_play_together_apart_and_blend_on_one_node() {
    let file = gltf(&[("Punch #1", 0, 2), ("Kick #1", 0, 4), ("Nod", 1, 4)]);
    let here = folder(&[("a.gltf", &file[..])]);
    for (options, places) in [
        (&[][..], [2, 4]),
        (&["--play", "Punch #1"], [2, 0]),
        (&["--play", "Kick #1"], [4, 0]),
        (
            &["--play", "Punch #1", "--play", "Kick #1", "--play", "Nod"],
            [3, 4],
        ),
    ] {
        let out = run(&here, &[&["dump", "a.gltf"], options].concat())
            .succeeds()
            .out;
        for z in 2..=6 {
            let is_there = out.contains(&format!(r#""translation":[0.0,0.0,{z}.0]"#));
            assert_eq!(is_there, places.contains(&z), "{options:?}: {out}");
        }
    }
}

/// A cube with two clips that are off. Both scale it, and the first also moves it.
fn cube() -> m3g::Result<Vec<u8>> {
    let mut scene = Scene::new();
    let (world, plain) = (scene.add(World::new()), scene.add(Appearance::new()));
    let cube = shapes::cube(1.0).to_mesh(&mut scene, plain)?;
    let cube = scene.spawn(world, cube)?;
    let idle = AnimationController::new().with_weight(0.0)?;
    let [first, second] = [11, 12].map(|id| scene.add(idle.clone().with_user_id(id)));
    for (clip, property, value) in [
        (first, Property::Scale, 2.0),
        (first, Property::Translation, 7.0),
        (second, Property::Scale, 4.0),
    ] {
        let keys = KeyframeSequence::from_keys(
            Interpolation::Linear,
            [(0, Vec3::splat(value)), (100, Vec3::ONE)],
        )?;
        scene.add_animation(cube, property, keys, clip)?;
    }
    Ok(Saver::new().to_bytes(&scene, &[world]).unwrap())
}

#[test]
fn only_what_two_clips_share_is_averaged() {
    let here = folder(&[("a.m3g", &cube().unwrap()[..])]);
    run(
        &here,
        &[
            "dump", "a.m3g", "--time", "0", "--play", "11", "--play", "12",
        ],
    )
    .prints(r#""scale":[3.0,3.0,3.0]"#)
    .prints(r#""translation":[7.0,7.0,7.0]"#);
}

#[test]
fn a_still_movie_names_the_clips_that_are_off() {
    let here = folder(&[("a.m3g", &cube().unwrap()[..])]);
    for options in [&["-o", "a.gif"][..], &["-o", "b.gif", "--to", "80"]] {
        run(
            &here,
            &[&["render", "a.m3g", "--size", "16x16"], options].concat(),
        )
        .warns(r#"--play starts an animation that is switched off: "11", "12""#);
    }
}
