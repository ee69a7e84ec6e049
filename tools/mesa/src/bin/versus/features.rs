//! What a feature costs: frames that use it against the same frames without.

use std::num::NonZeroUsize;
use std::path::Path;

use clap::Args;
use m3g::glam::{Mat4, Quat, Vec3};
use m3g::gles::SimdLevel;
use m3g::{Appearance, Camera, Frame, Graphics3D, Handle, Light, Material, Scene, World, shapes};

use crate::Result;
use crate::case::{Case, Size};
use crate::comparison::parse_level;
use crate::player::{Player, Side, take_turns};

const SIZE: Size = Size {
    width: 1280,
    height: 720,
};
const DEMO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/demo.m3g");

/// The cubes along each side of a wall of 4,000.
const CUBES: [usize; 2] = [80, 50];

/// The vertices along each side of the sheet whose positions are rewritten.
const SHEET_SIDE: usize = 200;

#[derive(Args)]
pub struct Options {
    /// The threads that draw
    #[arg(long, default_value = "1")]
    threads: NonZeroUsize,
    /// The instruction set [default: the best]
    #[arg(long, value_parser = parse_level)]
    simd: Option<SimdLevel>,
    /// The frames that are timed
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(i32).range(1..100_000))]
    frames: i32,
}

/// Makes the side that has the feature, or the one that lacks it.
type Feature = fn(&Options, bool) -> Result<Side<'static>>;

pub fn print_table(options: &Options) -> Result<()> {
    let features: [(&str, Feature); 3] = [
        ("antialiasing the demo", demo),
        ("4,000 render_node calls, against a world", cubes),
        ("rewriting 40,000 positions", sheet),
    ];
    println!(
        "{:<42}{:>12}{:>10}{:>9}",
        "", "without, ms", "with, ms", "ratio"
    );
    for (name, side) in features {
        let mut sides = [side(options, false)?, side(options, true)?];
        let medians = take_turns(&mut sides, options.frames)?;
        let (without, with) = (medians[0], medians[1]);
        println!(
            "{name:<42}{without:>12.3}{with:>10.3}{:>8.2}×",
            with / without
        );
    }
    Ok(())
}

impl Options {
    fn level(&self) -> SimdLevel {
        self.simd.unwrap_or(SimdLevel::best())
    }
}

fn demo(options: &Options, antialias: bool) -> Result<Side<'static>> {
    let case = Case::of_file(Path::new(DEMO), SIZE);
    let mut player = Player::new(&case, options.threads, options.level())?;
    player.options.antialias = antialias;
    Ok(Box::new(move |time| player.draw(time, None)))
}

/// A lit world with nothing in it yet.
struct Studio {
    scene: Scene,
    world: Handle<World>,
    appearance: Handle<Appearance>,
    g3d: Graphics3D,
    frame: Frame,
}

impl Studio {
    /// The camera sees from −1 to 1 upward at the origin.
    fn new(options: &Options) -> Result<Self> {
        let (mut scene, mut g3d) = (Scene::new(), Graphics3D::new());
        let mut frame = Frame::new(SIZE.width, SIZE.height)?;
        g3d.set_threads(options.threads)?;
        g3d.set_simd_level(options.level())?;
        let world = scene.add(World::new());
        let camera = Camera::perspective(53.0, frame.aspect_ratio(), 0.1, 10.0)?;
        let camera = scene.spawn(world, camera.with_translation(Vec3::Z * 2.0))?;
        scene[world].set_active_camera(camera);
        scene.spawn(world, Light::directional())?;
        let material = scene.add(Material::new());
        let appearance = scene.add(Appearance::new().with_material(material));
        // This makes the camera and the light the current ones.
        g3d.bind(&mut frame).render_world(&scene, world)?;
        Ok(Self {
            scene,
            world,
            appearance,
            g3d,
            frame,
        })
    }

    fn draw_world(&mut self) -> Result<()> {
        Ok(self
            .g3d
            .bind(&mut self.frame)
            .render_world(&self.scene, self.world)?)
    }
}

/// The world's cubes stand still, so it has nothing to bring up to date.
fn cubes(options: &Options, immediate: bool) -> Result<Side<'static>> {
    let mut studio = Studio::new(options)?;
    let cube = shapes::cube(0.022).to_mesh(&mut studio.scene, studio.appearance)?;
    let cube = studio.scene.add(cube);
    let [columns, rows] = CUBES;
    let places = (0..columns * rows).map(|n| {
        let cell = Vec3::new((n % columns) as f32, (n / columns) as f32, 0.0);
        let centre = Vec3::new(columns as f32 - 1.0, rows as f32 - 1.0, 0.0) / 2.0;
        Mat4::from_rotation_translation(
            Quat::from_axis_angle(Vec3::ONE.normalize(), n as f32),
            (cell - centre) * 0.039,
        )
    });
    let places: Vec<_> = places.collect();
    if immediate {
        return Ok(Box::new(move |_| {
            let mut target = studio.g3d.bind(&mut studio.frame);
            target.clear(&studio.scene, None)?;
            for &place in &places {
                target.render_node(&studio.scene, cube, place)?;
            }
            Ok(())
        }));
    }
    for place in places {
        let copy = studio.scene.duplicate(cube)?;
        studio.scene[copy].set_transform(place)?;
        studio.scene.add_child(studio.world, copy)?;
    }
    Ok(Box::new(move |_| studio.draw_world()))
}

/// The same values are written each frame, so both sides draw one picture.
fn sheet(options: &Options, rewritten: bool) -> Result<Side<'static>> {
    let mut studio = Studio::new(options)?;
    let waves = |x: f32, z: f32| (x * 9.0).sin() * (z * 7.0).sin() * 0.05;
    let sheet = shapes::height_field(3.0, 1.8, SHEET_SIDE as u32 - 1, waves);
    let sheet = sheet.to_mesh(&mut studio.scene, studio.appearance)?;
    let sheet = studio.scene.spawn(studio.world, sheet)?;
    studio.scene[sheet].set_orientation(70.0, Vec3::X)?;

    let buffer = studio.scene[sheet].vertex_buffer();
    let positions = studio.scene[buffer]
        .positions()
        .ok_or("the sheet has no positions")?
        .array;
    let values = studio.scene[positions]
        .get::<i16>(0..SHEET_SIDE * SHEET_SIDE)?
        .to_vec();
    Ok(Box::new(move |_| {
        if rewritten {
            studio.scene[positions].set(0, &values)?;
        }
        studio.draw_world()
    }))
}
