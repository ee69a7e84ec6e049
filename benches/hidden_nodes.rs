//! What still nodes that are out of view add to a frame.
//!
//! ```text
//! cargo bench --bench hidden_nodes [-- SCENE...]
//! ```
//!
//! Each benchmark scene is timed as it is and with ten times its nodes, turn and turn about. The new
//! nodes are copies of its meshes and sprites, put beyond the far plane: once in groups of their
//! own, and once as direct children of the world, where no group's bounds can stand for them.

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use m3g::glam::{Mat4, Vec3};
use m3g::{Class, Frame, Graphics3D, Group, Handle, Loader, Mesh, Node, Scene, Sprite3D, World};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const SCENES: [&str; 7] = [
    "handset", "crowd", "fill", "sprites", "terrain", "city", "dense",
];
const WARM_UP_FRAMES: usize = 5;
const FRAMES: usize = 60;
const GROUP_SIZE: usize = 64;

#[derive(serde::Deserialize)]
struct Settings {
    bench_size: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Padding {
    Grouped,
    Flat,
}

fn main() -> Result {
    println!(
        "{:8} {:>7} {:>9} {:>8} {:>8}",
        "scene", "nodes", "frame, ms", "grouped", "flat"
    );
    let wanted = Vec::from_iter(
        std::env::args()
            .skip(1)
            .filter(|word| !word.starts_with('-')),
    );
    for name in SCENES {
        if !wanted.is_empty() && !wanted.iter().any(|word| word == name) {
            continue;
        }
        let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("bench")
            .join(name);
        let Settings { bench_size } =
            serde_json::from_slice(&std::fs::read(folder.join("expected.json"))?)?;
        let (width, height) = bench_size.split_once('x').ok_or("no size")?;
        let frame = Frame::new(width.parse()?, height.parse()?)?;
        let mut scene = Scene::new();
        let loaded = Loader::new().load_file(&mut scene, folder.join("scene.m3g"))?;
        let world: Handle<World> = loaded.find_root().ok_or("no world")?;
        let nodes = scene.subtree(world).count();

        let [grouped, flat] = [Padding::Grouped, Padding::Flat]
            .map(|padding| padded(&scene, world, 9 * nodes, padding));
        let [plain, grouped, flat] = median_ms([scene, grouped?, flat?], world, frame)?;
        println!(
            "{name:8} {nodes:7} {plain:9.3} {:7.2}x {:7.2}x",
            grouped / plain,
            flat / plain
        );
    }
    Ok(())
}

fn padded(scene: &Scene, world: Handle<World>, count: usize, padding: Padding) -> Result<Scene> {
    let models: Vec<Handle<Node>> = scene
        .subtree(world)
        .filter(|node| node.class().is::<Mesh>() || node.class() == Class::Sprite3D)
        .collect();
    let camera = scene[world].active_camera().ok_or("no camera")?;
    let far = scene[camera]
        .projection()
        .matrix()?
        .inverse()
        .project_point3(Vec3::Z)
        .length();

    let (mut padded, mut parent) = (scene.clone(), Handle::<Group>::from(world));
    for (n, &model) in models.iter().cycle().take(count).enumerate() {
        if padding == Padding::Grouped && n % GROUP_SIZE == 0 {
            parent = padded.spawn(world, Group::new())?;
        }
        // Made afresh from the parts, so that no animation and no skeleton comes along.
        let copy: Handle<Node> = match (model.downcast::<Mesh>(), model.downcast::<Sprite3D>()) {
            (Some(mesh), _) => {
                let copy =
                    Mesh::from_submeshes(scene[mesh].vertex_buffer(), scene[mesh].submeshes())?;
                padded.spawn(parent, copy)?.into()
            }
            (_, Some(sprite)) => {
                let copy =
                    Sprite3D::scaled(scene, scene[sprite].image(), scene[sprite].appearance())?;
                padded.spawn(parent, copy)?.into()
            }
            _ => unreachable!("only meshes and sprites were listed"),
        };
        let away = Vec3::new((n % 256) as f32, -10.0 * far, (n / 256) as f32);
        padded[copy].set_transform(Mat4::from_translation(away))?;
    }
    Ok(padded)
}

fn median_ms(scenes: [Scene; 3], world: Handle<World>, mut frame: Frame) -> Result<[f64; 3]> {
    let mut runs = scenes.map(|scene| (scene, Graphics3D::new(), Vec::new()));
    for number in 0..WARM_UP_FRAMES + FRAMES {
        for (scene, g3d, times) in &mut runs {
            let start = Instant::now();
            let camera = scene[world].active_camera().ok_or("no camera")?;
            scene.animate(world, 33 * number as i32)?;
            scene.align_to(world, camera)?;
            g3d.bind(&mut frame).render_world(scene, world)?;
            times.push(start.elapsed().as_secs_f64() * 1000.0);
        }
        let triangles = runs.each_ref().map(|(_, g3d, _)| g3d.stats().triangles);
        assert_eq!(
            triangles, [triangles[0]; 3],
            "the new nodes must stay out of view"
        );
    }
    Ok(runs.map(|(_, _, mut times)| {
        let timed = &mut times[WARM_UP_FRAMES..];
        timed.sort_by(f64::total_cmp);
        timed[FRAMES / 2]
    }))
}
