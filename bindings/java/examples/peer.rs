//! The Rust side of `cargo xtask java bench`. It draws the frames that `Versus.java` asks for.
//!
//! Its arguments are the demo, a file to save the cube in, and the number of threads. Each line of
//! input is a workload, a width, a height and some times. It answers with the nanoseconds that each
//! frame took, and then the sum of the last frame's green.

use std::error::Error;
use std::io::stdin;
use std::time::Instant;

use m3g::glam::{Mat4, Vec3};
use m3g::*;

const COLUMNS: i32 = 25;
const ROWS: i32 = 20;

struct Peer {
    scene: Scene,
    g3d: Graphics3D,
    world: Handle<World>,
    cube: Handle<Mesh>,
    camera: Handle<Camera>,
    light: Handle<Light>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [demo, cube_file, threads] = &arguments[..] else {
        return Err("run `cargo xtask java bench`".into());
    };
    let mut peer = Peer::new(demo, cube_file)?;
    peer.g3d.set_threads(threads.parse()?)?;
    println!("ready");

    let mut pixels = Vec::new();
    for line in stdin().lines() {
        let line = line?;
        let [workload, width, height, times @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("{line:?} is no request").into());
        };
        let draw = match *workload {
            "RETAINED" => Peer::retained,
            _ => Peer::immediate,
        };
        let (width, height): (u32, u32) = (width.parse()?, height.parse()?);
        pixels.resize((width * height) as usize, 0);
        let mut answer = String::new();
        for time in times {
            let (time, start) = (time.parse()?, Instant::now());
            let target = Target::argb32(&mut pixels, width, height, width as usize)?;
            draw(&mut peer, target.opaque(), time)?;
            answer += &format!("{} ", start.elapsed().as_nanos());
        }
        let green = pixels.iter().map(|pixel| u64::from(pixel >> 8 & 0xff));
        println!("{answer}{}", green.sum::<u64>());
    }
    Ok(())
}

impl Peer {
    fn new(demo: &str, cube_file: &str) -> Result<Self, Box<dyn Error>> {
        let mut scene = Scene::new();
        let demo = Loader::new().load_file(&mut scene, demo)?;
        let material = scene.add(Material::new());
        let look = scene.add(Appearance::new().with_material(material));
        let cube = shapes::cube(0.7).to_mesh(&mut scene, look)?;
        let cube = scene.add(cube);
        let camera = scene.add(Camera::perspective(45.0, 1.25, 1.0, 100.0)?);
        let light = scene.add(Light::directional());
        let roots = [cube.erase(), camera.erase(), light.erase()];
        Saver::new().save_file(&scene, &roots, cube_file)?;
        Ok(Self {
            scene,
            g3d: Graphics3D::new(),
            world: demo.find_root().ok_or("the demo has no world")?,
            cube,
            camera,
            light,
        })
    }

    fn retained(&mut self, target: Target<'_>, time: i32) -> Result<()> {
        self.scene.animate(self.world, time)?;
        self.g3d.bind(target).render_world(&self.scene, self.world)
    }

    fn immediate(&mut self, target: Target<'_>, time: i32) -> Result<()> {
        let (scene, cube) = (&self.scene, &self.scene[self.cube]);
        let (vertices, triangles) = (cube.vertex_buffer(), cube.submeshes()[0].index_buffer);
        let look = cube.appearance(0).expect("the cube was given one");
        let mut target = self.g3d.bind(target);
        target.clear(scene, None)?;
        target.set_camera(self.camera, Mat4::IDENTITY)?;
        target.lights_mut().clear();
        target.lights_mut().add(self.light, Mat4::IDENTITY);
        for number in 0..COLUMNS * ROWS {
            let (x, y) = (number % COLUMNS - COLUMNS / 2, number / COLUMNS - ROWS / 2);
            let matrix = Mat4::from_translation(Vec3::new(x as f32, y as f32, -26.0));
            let matrix = matrix.post_rotate((time / 10 + number) as f32, Vec3::ONE)?;
            target.render_submesh(scene, vertices, triangles, look, matrix)?;
        }
        Ok(())
    }
}
