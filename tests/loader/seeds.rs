//! The version 2.0 files that mutation and fuzzing start from, which together hold every type.
//!
//! The fuzz targets read them from `tests/cases/seeds`. `M3G_WRITE_SEEDS=1` writes them there anew.

use std::collections::BTreeSet;
use std::path::Path;

use m3g::{LoadErrorKind, Loader};

use crate::bytes::{Object, reference};
use crate::bytes2::{kind::*, *};
use crate::{load, mutant};

const SQUARE: [[f32; 3]; 4] = [
    [-1.0, -1.0, 0.0],
    [1.0, -1.0, 0.0],
    [-1.0, 1.0, 0.0],
    [1.0, 1.0, 0.0],
];
const SHAPE: (u32, [[f32; 13]; 2]) = (0x1fff, [[-1.5; 13], [1.5; 13]]);

fn strip(file: &mut File) -> u32 {
    file.add(indices(
        STRIP_ARRAY,
        TRIANGLES,
        (129, &[4]),
        (193, &[0, 1, 1, 1]),
    ))
}

fn appearance(file: &mut File, textures: &[u32]) -> u32 {
    file.add(
        appearance_base(APPEARANCE, 0, 0)
            .u32s(&[0; 3])
            .list(textures),
    )
}

/// Adds a world of `nodes`, a camera and a light. Returns the world and the camera.
fn world(file: &mut File, nodes: &[u32], background: u32) -> [u32; 2] {
    let camera = file.add(
        node!(CAMERA, translation: [0.0, 0.0, 4.0])
            .u8s(&[50])
            .f32s(&[60.0, 1.5, 1.0, 20.0]),
    );
    let light =
        node!(LIGHT, translation: [1.0, 1.0, 3.0], alignment: ([145, 144], [file.next() + 1, 0]));
    let light = file.add(
        light
            .f32s(&[1.0, 0.0, 0.0])
            .u8s(&[255, 255, 255, 131])
            .f32s(&[1.0, 45.0, 1.0]),
    );
    let world = node!(WORLD).children(&[nodes, &[camera, light]].concat(), None);
    [file.add(world.u32s(&[camera, background])), camera]
}

/// A track of `channels` channels and two keys, with an event.
fn animation(file: &mut File, controller: u32, property: u16, channels: u32, value: &[f32]) -> u32 {
    let value = value.repeat(channels as usize);
    let later = Vec::from_iter(value.iter().map(|value| value * 1.5));
    let keys = sequence(194, 0, [value.len() as u32 / channels, 2, channels]);
    let keys = file.add(
        keys.u32s(&[0])
            .f32s(&value)
            .u32s(&[900])
            .f32s(&later)
            .u32s(&[1, 400, 7]),
    );
    file.add(track(keys, controller, property))
}

/// Every type of vertex and of primitive, with levels of detail and volumes.
fn geometry() -> File {
    let mut f = File::default();
    let positions = f.add(floats(&SQUARE.map(|[x, y, z]| [x, y, z, 1.0])));
    let normals = f.add(array(HALF, 3, 0, 4).u16s(&[0, 0, 0x3c00].repeat(4)));
    let colors = f.add(array(FIXED, 4, 1, 4).u32s(&[0x2000; 16]));
    let point_sizes = f.add(floats(&[[1.0], [2.0], [4.0], [8.0]]));
    let rich = f.add(
        buffer!(positions: positions, normals: normals, colors: colors, point_sizes: point_sizes),
    );
    let flat = f.add(array(SHORT, 2, 0, 4).numbers(2, &[0, 0, 1, 0, 0, 1, 1, 1]));
    let flat = f.add(buffer!(positions: flat));
    let points = f.add(object(POINT_SPRITE_MODE).f32s(&[1.5, 1.0, 0.5, 0.25, 1.0, 16.0]));
    let polygons = f.add(
        object(POLYGON_MODE)
            .u8s(&[162, 165, 168, 1, 0, 1])
            .f32s(&[2.0]),
    );
    let material = f.add(object(MATERIAL).u8s(&[128; 13]).f32s(&[8.0]).u8s(&[1]));
    let fog = f.add(object(FOG).u8s(&[9, 9, 99, 82]).f32s(&[0.125]));
    let look = f.add(appearance_base(APPEARANCE, 0, polygons).u32s(&[fog, points, material, 0]));
    let submeshes = [
        list(POINTS, 4),
        list(LINES, 2),
        indices(INDEX_BUFFER, LINES, (130, &[2, 3]), (130, &[0, 1, 2, 3, 0])),
        indices(
            INDEX_BUFFER,
            TRIANGLES,
            (1, &[2]),
            (128, &[0, 1, 2, 2, 1, 3]),
        ),
        indices(STRIP_ARRAY, TRIANGLES, (131, &[]), (192, &[0, 1, 1, 1])),
    ]
    .map(|indices| [f.add(indices), look]);
    let fine =
        f.add(node!(MESH, resolution: 2.0, shape: SHAPE).geometry(rich, &submeshes, &[], &[]));
    let coarse = node!(MESH, resolution: 0.5, sphere: [0.0, 0.0, 0.0, 2.0]);
    let coarse = f.add(coarse.geometry(flat, &submeshes[3..], &[], &[]));
    let levels = node!(GROUP, bounding_box: [-2.0, 2.0, -2.0, 2.0, -2.0, 2.0]);
    let levels = f.add(levels.children(&[fine, coarse], Some([0.25, 1.0])));
    let obstacle =
        f.add(node!(GROUP, translation: [1.0, 0.0, 0.0], shape: SHAPE).children(&[], None));
    world(&mut f, &[levels, obstacle], 0);
    f
}

/// Bone tables, ranges and morph subsets, all in motion.
fn deforming() -> File {
    let mut f = File::default();
    let clock = f.add(controller());
    let moving = animation(&mut f, clock, 275, 2, &[0.25, 0.125, 0.0]);
    let weights = f.add(
        sequence(193, 1, [1, 2, 2])
            .f32s(&[0.0, 1.0])
            .u32s(&[0])
            .u8s(&[0, 9])
            .u32s(&[900])
            .u8s(&[255, 99])
            .u32s(&[0]),
    );
    let weights = f.add(track(weights, clock, 266));
    let positions = f.add(floats(&SQUARE));
    let normals = f.add(floats(&[[0.0, 0.0, 1.0]; 4]));
    let bones = [
        array(BYTE, 2, 0, 4).u8s(&[0, 1, 0, 1, 0, 1, 1, 0]),
        floats(&[[1.0, 0.0], [1.0, 0.0], [1.0, 0.0], [0.75, 0.25]]),
    ]
    .map(|array| f.add(array));
    let base = f.add(buffer!(positions: positions, normals: normals, bones: bones));
    let [small, whole] = [
        floats(&[[-2.0, -1.0, 0.0], [2.0, 2.0, 0.0]]),
        floats(&SQUARE.map(|[x, y, _]| [x, y, x])),
    ]
    .map(|array| {
        let positions = f.add(array);
        [(f.add(buffer!(positions: positions)), 0.5)]
    });
    let parts = [[strip(&mut f), appearance(&mut f, &[])]];
    let mut skeleton = || {
        let tip = f.add(group(&[]).tracks(&[[moving, 1]]));
        [f.add(group(&[tip]).tracks(&[[moving, 0]])), tip]
    };
    let [a, b, c] = [skeleton(), skeleton(), skeleton()];
    let meshes = [
        node!(SKINNED_MESH)
            .tracks(&[[weights, 1]])
            .geometry(base, &parts, &small, &[0, 3])
            .u32s(&[a[0]])
            .u8s(&[0])
            .list(&a),
        node!(SKINNED_MESH)
            .geometry(base, &parts, &[], &[])
            .u32s(&[b[0]])
            .u8s(&[0])
            .list(&b),
        node!(SKINNED_MESH)
            .geometry(base, &parts, &whole, &[])
            .u32s(&[c[0]])
            .u8s(&[1])
            .u32s(&[2, c[0], 0, 4, 1, c[1], 2, 2, 3]),
        node!(MESH)
            .tracks(&[[weights, 0]])
            .geometry(base, &parts, &small, &[1, 2]),
        node!(MORPHING_MESH)
            .geometry(base, &parts, &whole, &[])
            .targets(&whole),
    ]
    .map(|mesh| f.add(mesh));
    world(&mut f, &meshes, 0);
    f
}

/// Each property that 2.0 can animate.
fn animated() -> File {
    let mut f = File::default();
    let master = f.add(controller());
    let timing =
        [277, 278, 279].map(|property| [animation(&mut f, master, property, 1, &[1.0]), 0]);
    let clock = f.add(controller().tracks(&timing));
    let mut tracks = |property, value: &[f32]| [animation(&mut f, clock, property, 1, value), 0];
    let slabs = [[-1.0, 1.0]; 13];
    let volumes = [
        tracks(280, &[-2.0, 2.0].repeat(3)),
        tracks(281, &[0.0, 0.0, 0.0, 3.0]),
        tracks(282, slabs.as_flattened()),
    ];
    let (clearing, size) = (
        [tracks(283, &[0.65]), tracks(285, &[2.0])],
        tracks(284, &[2.0]),
    );
    let positions = f.add(array(BYTE, 3, 0, 3).u8s(&[0, 0, 0, 1, 0, 0, 1, 1, 0]));
    let vertices = f.add(buffer!(positions: positions).tracks(&[size]));
    let look = appearance(&mut f, &[]);
    let parts = [list(POINTS, 3), list(TRIANGLES, 1)].map(|list| [f.add(list), look]);
    let mesh = f.add(node!(MESH, shape: SHAPE).tracks(&volumes).geometry(
        vertices,
        &parts,
        &[],
        &[],
    ));
    let background = f.add(background(0, 255, [255, 0, 255, 255]).tracks(&clearing));
    world(&mut f, &[mesh], background);
    f
}

/// Images, textures, compositing and passes.
fn textured() -> File {
    let mut f = File::default();
    let noise: [u8; 32] = std::array::from_fn(|at| (at * 73 + 41) as u8);
    let etc = f.add(image(RGB_ETC | Y_UP, [5, 3], &[&noise[..16]]));
    let packed = f.add(image(
        RGBA4444,
        [4, 2],
        &[&noise[..16], &noise[..4], &noise[..2]],
    ));
    let paletted = f.add(
        image_base(IMAGE, RGB565 | NO_MIPMAPS, false, [2, 1])
            .byte_list(&noise[..4])
            .levels(&[&[0, 1]]),
    );
    let canvas = f.add(image_base(IMAGE, RGBA, true, [8, 8]));
    let cube = (0..6).fold(
        image_base(IMAGE_CUBE, LUMINANCE, false, [2, 2]),
        |cube, face| cube.levels(&[&noise[face..face + 4], &[9]]),
    );
    let cube = f.add(cube);
    let mirror = f.add(image_base(IMAGE_CUBE, RGB, true, [4, 4]));
    let combiner = f.add(
        object(COMBINER)
            .u8s(&[20, 2])
            .u16s(&[31, 30, 28 + 512])
            .u8s(&[22, 1])
            .u16s(&[31 + 256]),
    );
    let units = [
        [
            texture(etc, [209, 211], [242, 240], 0),
            texture(packed, [209, 209], [241, 242], combiner),
        ],
        [
            texture(canvas, [210, 210], [241, 241], 0),
            texture_base(TEXTURE_CUBE, cube, [209, 209]),
        ],
    ]
    .map(|textures| textures.map(|texture| f.add(texture)));
    let blender = f.add(object(BLENDER).u8s(&[88, 113, 112, 89, 116, 123, 9, 99, 199, 255]));
    let stencil = (0..2).fold(object(STENCIL), |stencil, _| {
        stencil.u16s(&[517]).u32s(&[1, 255, 255]).u8s(&[65, 69, 70])
    });
    let stencil = f.add(stencil);
    let mode = f.add(compositing_mode(
        71,
        [513, 516],
        [blender, stencil],
        [255, 255, 0, 255],
    ));
    let positions = f.add(floats(&SQUARE));
    let vertices = f.add(buffer!(positions: positions, tex_coords: &[positions, positions]));
    let strip = strip(&mut f);
    let parts = units.map(|units| {
        [
            strip,
            f.add(
                appearance_base(APPEARANCE, mode, 0)
                    .u32s(&[0; 3])
                    .list(&units),
            ),
        ]
    });
    let mesh = f.add(node!(MESH).geometry(vertices, &parts, &[], &[]));
    let sprite = f.add(
        node!(SPRITE)
            .u32s(&[packed, parts[0][1]])
            .u8s(&[1])
            .u32s(&[0, 0, 4, 2]),
    );
    let screen = f.add(node!(CAMERA).u8s(&[51]).f32s(&[-4.0, -4.0, 8.0, 8.0]));
    let background = f.add(background(paletted, 255, [255; 4]));
    let [world, camera] = world(&mut f, &[mesh, sprite, screen], background);
    let [level, face] = [(canvas, [1, 0]), (mirror, [0, 58])]
        .map(|(image, place)| f.add(object(RENDER_TARGET).u32s(&[image]).u8s(&place)));
    f.add(pass(
        [world, screen, background, level],
        64 + 128,
        Some([1, 1, 3, 2]),
    ));
    f.add(pass([world, camera, 0, face], 2, None));
    f.add(pass([world, camera, background, mirror], 64, None));
    f
}

/// What is skipped or stood in for.
fn shaded() -> File {
    let mut f = File::default();
    let video = f.add(object(DYNAMIC_IMAGE));
    f.add(image_base(DYNAMIC_IMAGE, RGB, true, [4, 2]));
    let video = f.add(texture(video, [208, 210], [241, 241], 0));
    let positions = f.add(floats(&SQUARE));
    let vertices = buffer!(positions: positions, tex_coords: &[0, positions]).without(4);
    let vertices = f.add(
        vertices
            .u32s(&[1])
            .text("heat")
            .u32s(&[positions])
            .u8s(&[1, 0])
            .f32s(&[0.0; 4]),
    );
    let strip = strip(&mut f);
    let parts = [
        [strip, add_shaders(&mut f, 0)],
        [strip, appearance(&mut f, &[0, video])],
    ];
    let mesh = f.add(node!(MESH).geometry(vertices, &parts, &[], &[]));
    world(&mut f, &[mesh], 0);
    f
}

/// What [`referring`] picks from: a skinned mesh, its bone, a group and their buffer.
fn library() -> File {
    let mut f = File::default();
    let positions = f.add(floats(&SQUARE));
    let vertices = f.add(buffer!(positions: positions, tex_coords: &[positions]).user_id(4));
    let parts = [[strip(&mut f), appearance(&mut f, &[])]];
    let bone = f.add(group(&[]).user_id(2));
    let skeleton = f.add(group(&[bone]));
    let mesh = node!(SKINNED_MESH)
        .user_id(1)
        .geometry(vertices, &parts, &[], &[]);
    let mesh = f.add(mesh.u32s(&[skeleton]).u8s(&[1]).u32s(&[1, bone, 0, 4, 1]));
    let holder = f.add(group(&[mesh]).user_id(3));
    f.add(group(&[holder]));
    f
}

fn referring() -> File {
    let mut f = File::default();
    let [mesh, vertices] = f.add_by_ids("parts/library.m3g", [1, 4]);
    f.add_by_ids("parts/library.m3g", [2]);
    let skin = f.add(external_image("parts/skin.png", RGBA5551 | NO_MIPMAPS));
    let ring = f.add(reference("parts/ring.m3g"));
    let skin = f.add(texture(skin, [209, 209], [242, 241], 0));
    let parts = [[strip(&mut f), appearance(&mut f, &[skin])]];
    let own = f.add(node!(MESH).geometry(vertices, &parts, &[], &[]));
    world(&mut f, &[mesh, own, ring], 0);
    f
}

pub fn all() -> [(&'static str, File); 7] {
    [
        ("library", library()),
        ("geometry", geometry()),
        ("deforming", deforming()),
        ("animated", animated()),
        ("textured", textured()),
        ("shaded", shaded()),
        ("referring", referring()),
    ]
}

#[test]
fn the_stored_seeds_are_those_of_the_builder() {
    for (name, file) in all() {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/cases/seeds/{name}.m3g"));
        if std::env::var_os("M3G_WRITE_SEEDS").is_some() {
            std::fs::write(&path, file.bytes()).unwrap();
        }
        assert!(std::fs::read(path).unwrap() == file.bytes(), "{name}");
    }
}

#[test]
fn the_seeds_hold_every_type() {
    let objects = all().into_iter().flat_map(|(_, file)| file.objects);
    let kinds = BTreeSet::from_iter(objects.map(|object: Object| object.kind));
    assert_eq!(kinds, (1..=37).chain(253..=255).collect());
}

#[test]
fn each_seed_is_valid_and_plays_and_saves_without_an_error() {
    let mut g3d = m3g::Graphics3D::new();
    for (name, file) in all() {
        println!("{name}");
        let source = mutant::among_neighbours(file.bytes()).unwrap();
        assert_eq!(Loader::new().validate(&source), []);
        let (scene, loaded) = load(&Loader::new(), &source).unwrap();
        let mut kinds = loaded
            .warnings()
            .iter()
            .map(|warning| warning.fault().kind());
        assert!(kinds.all(|kind| kind == LoadErrorKind::Unsupported));
        assert_eq!(mutant::exercise(&mut g3d, scene, &loaded, 700), [""; 0]);
    }
}
