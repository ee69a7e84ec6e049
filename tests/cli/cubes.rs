//! A scene whose picture can be worked out by hand, and the means to find things in pictures.
//!
//! A parallel camera shows 10 units from top to bottom, with the origin in the middle. Three unlit
//! cubes of side 1 stand before it.

use m3g::glam::{Vec2, Vec3};
use m3g::{
    AnimationController, Appearance, Background, Camera, Color, Interpolation, KeyframeSequence,
    Property, Saver, Scene, World, shapes,
};

pub type Rgb = [u8; 3];

pub const SKY: Rgb = [0, 60, 70];
/// Goes from (−3, 0) at 0 ms to (3, 0) at 1000 ms.
pub const RUNNER: Rgb = [255, 0, 0];
/// Is stored at (−3, −3). From 400 ms it goes from (0, −3) to (3, −3), and its controller stops at 600.
pub const LATECOMER: Rgb = [0, 255, 0];
/// Stands at (0, 3), and 2 units behind the others.
pub const POST: Rgb = [255, 255, 0];

pub fn file() -> Vec<u8> {
    with_runner(RUNNER)
}

pub fn with_runner(runner: Rgb) -> Vec<u8> {
    build(runner).unwrap()
}

fn build(runner: Rgb) -> m3g::Result<Vec<u8>> {
    let mut scene = Scene::new();
    let sky = scene.add(Background::new().with_color(SKY.into()));
    let world = scene.add(World::new().with_background(sky));
    let camera = Camera::parallel(10.0, 1.0, 1.0, 40.0)?.with_translation(Vec3::Z * 20.0);
    scene.spawn(
        world,
        camera.clone().with_translation(Vec3::new(2.0, 0.0, 20.0)),
    )?;
    let camera = scene.spawn(world, camera)?;
    scene[world].set_active_camera(camera);

    let plain = scene.add(Appearance::new());
    let mut cube = |color: Rgb, place: [f32; 3]| {
        let mesh = shapes::cube(1.0)
            .with_color(Color::from(color))
            .to_mesh(&mut scene, plain)?;
        scene.spawn(world, mesh.with_translation(place.into()))
    };
    let (runner, latecomer) = (cube(runner, [0.0; 3])?, cube(LATECOMER, [-3.0, -3.0, 0.0])?);
    cube(POST, [0.0, 3.0, -2.0])?;
    for (node, active, keys) in [
        (
            runner,
            0..0,
            [(0, [-3.0, 0.0, 0.0]), (1000, [3.0, 0.0, 0.0])],
        ),
        (
            latecomer,
            400..600,
            [(400, [0.0, -3.0, 0.0]), (599, [3.0, -3.0, 0.0])],
        ),
    ] {
        let controller = scene.add(AnimationController::new());
        scene[controller].set_active_interval(active)?;
        scene.add_animation(
            node,
            Property::Translation,
            KeyframeSequence::from_keys(Interpolation::Linear, keys)?,
            controller,
        )?;
    }
    Saver::new().to_bytes(&scene, &[world])
}

#[derive(Clone, PartialEq, Eq)]
pub struct Pixels {
    pub width: usize,
    pub rgba: Vec<[u8; 4]>,
}

/// The smallest rectangle round some pixels. `max` lies just outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: Vec2,
    pub max: Vec2,
}

impl Pixels {
    pub fn of(image: &m3g::Image2D) -> Self {
        Self {
            width: image.width() as usize,
            rgba: image.colors().map(Color::to_array).collect(),
        }
    }

    pub fn size(&self) -> Vec2 {
        Vec2::new(self.width as f32, (self.rgba.len() / self.width) as f32)
    }

    /// The top left corner of each opaque pixel of a colour.
    pub fn places(&self, [r, g, b]: Rgb) -> impl Iterator<Item = Vec2> {
        let matching = self
            .rgba
            .iter()
            .enumerate()
            .filter(move |(_, pixel)| **pixel == [r, g, b, 255]);
        matching.map(|(at, _)| Vec2::new((at % self.width) as f32, (at / self.width) as f32))
    }

    pub fn area(&self, color: Rgb) -> Option<Area> {
        let pixels = self.places(color).map(|min| Area {
            min,
            max: min + 1.0,
        });
        pixels.reduce(|a, b| Area {
            min: a.min.min(b.min),
            max: a.max.max(b.max),
        })
    }

    /// Whether the cube of a colour is at a point of the scene, as the scene's own camera shows it.
    /// The picture is wherever the sky is, or else everywhere.
    pub fn has_cube(&self, color: Rgb, x: f32, y: f32) -> bool {
        let picture = self.area(SKY).unwrap_or(Area {
            min: Vec2::ZERO,
            max: self.size(),
        });
        let expected = picture.centre() + Vec2::new(x, -y) * picture.size().y / 10.0;
        self.area(color)
            .is_some_and(|cube| cube.centre().distance(expected) <= 1.5)
    }
}

impl Area {
    pub fn centre(self) -> Vec2 {
        (self.min + self.max) / 2.0
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }
}
