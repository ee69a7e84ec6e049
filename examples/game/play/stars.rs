//! The stars, and the sparks that they burst into: sprites that come and go.

use std::f32::consts::{FRAC_PI_2, TAU};

use m3g::glam::{Vec2, Vec3};
use m3g::*;

use super::art::{self, faded, ramp};
use super::island::{self, Island};

const GRAB_RADIUS: f32 = 1.0;
const SPARKS: usize = 14;
const SPARK_SECONDS: f32 = 0.8;
const GOLD: Color = Color::from_rgb(0xffc81e);

pub struct Stars {
    /// The parent of every star and spark.
    layer: Handle<Group>,
    /// A star that is in no world, and so is never drawn. Those that are, are copies of it.
    pattern: Handle<Group>,
    spark: Sprite3D,
    left: Vec<(Handle<Group>, Vec3)>,
    sparks: Vec<Spark>,
}

struct Spark {
    node: Handle<Sprite3D>,
    velocity: Vec3,
    age: f32,
}

impl Stars {
    pub fn new(scene: &mut Scene, world: Handle<World>) -> Result<Self> {
        let look = art::translucent(scene, Blending::Alpha, 3)?;
        let look = scene.add(look);
        let image = art::image(scene, 256, paint_star)?;
        let sprite = Sprite3D::scaled(scene, image, look)?;

        let pattern = scene.add(Group::new());
        add_beacon(scene, pattern)?;
        let star = scene.spawn(pattern, sprite.clone().with_scale(Vec3::splat(1.7)))?;
        let bob = art::cycle(Interpolation::Spline, 1800, |angle| {
            Vec3::Y * 0.15 * angle.sin()
        })?;
        let clock = scene.add(AnimationController::new());
        scene.add_animation(star, Property::Translation, bob, clock)?;

        Ok(Self {
            layer: scene.spawn(world, Group::new())?,
            pattern,
            spark: sprite.with_scale(Vec3::splat(0.5)),
            left: Vec::new(),
            sparks: Vec::new(),
        })
    }

    /// Puts every star in its place.
    pub fn scatter(&mut self, scene: &mut Scene, island: &Island) -> Result<()> {
        self.left
            .drain(..)
            .try_for_each(|(star, _)| scene.remove(star))?;
        self.sparks
            .drain(..)
            .try_for_each(|spark| scene.remove(spark.node))?;
        for place in island::star_places() {
            let place = island.ground(scene, place)?.point + Vec3::Y * 1.1;
            let star = scene.duplicate(self.pattern)?;
            scene[star].set_translation(place);
            scene.add_child(self.layer, star)?;
            self.left.push((star, place));
        }
        Ok(())
    }

    pub fn places(&self) -> impl Iterator<Item = Vec3> {
        self.left.iter().map(|&(_, place)| place)
    }

    pub fn update(&mut self, scene: &mut Scene, fox: Vec3, step: f32) -> Result<()> {
        for (star, place) in self
            .left
            .extract_if(.., |(_, place)| place.distance(fox) < GRAB_RADIUS)
        {
            scene.remove(star)?;
            for n in 0..SPARKS {
                let node = scene.spawn(self.layer, self.spark.clone().with_translation(place))?;
                let out = art::sunflower(n, SPARKS) * 4.0;
                self.sparks.push(Spark {
                    node,
                    velocity: Vec3::new(out.x, 7.0 - out.length(), out.y),
                    age: 0.0,
                });
            }
        }
        for spark in &mut self.sparks {
            spark.age += step;
            spark.velocity.y -= 9.0 * step;
            scene[spark.node].translate(spark.velocity * step);
            scene[spark.node].set_alpha_factor(ramp(SPARK_SECONDS, 0.3, spark.age))?;
        }
        let mut spent = self
            .sparks
            .extract_if(.., |spark| spark.age > SPARK_SECONDS);
        spent.try_for_each(|spark| scene.remove(spark.node))
    }
}

/// A shaft of light that shows from afar where a star is.
fn add_beacon(scene: &mut Scene, star: Handle<Group>) -> Result<()> {
    let mut shaft = shapes::cone(0.16, 16.0, 8);
    let glow = |point: &Vec3| faded(Color::from_rgb(0xffe680), 0.5 * ramp(8.0, -8.0, point.y));
    shaft.colors = shaft.positions.iter().map(glow).collect();
    let look = art::translucent(scene, Blending::Alpha, 2)?;
    let look = scene.add(look);
    let shaft = shaft.to_mesh(scene, look)?;
    scene
        .spawn(star, shaft.with_translation(Vec3::Y * 8.0))
        .map(drop)
}

/// Five points with an orange rim, in a halo.
pub fn paint_star(point: Vec2) -> Color {
    // Fold the plane, so that one edge of one point stands for all ten.
    let fifth = TAU / 5.0;
    let angle =
        ((point.to_angle() - FRAC_PI_2 + fifth / 2.0).rem_euclid(fifth) - fifth / 2.0).abs();
    let (tip, notch) = (Vec2::X * 0.72, Vec2::from_angle(fifth / 2.0) * 0.36);
    let inside =
        (Vec2::from_angle(angle) * point.length() - tip).dot((notch - tip).perp().normalize());

    let face = GOLD.lerp(Color::from_rgb(0xfffbd0), ramp(0.1, 0.35, inside));
    let body = Color::from_rgb(0xe87a10).lerp(face, ramp(0.04, 0.06, inside));
    let halo = faded(
        Color::from_rgb(0xfff2a8),
        0.75 * ramp(1.0, 0.2, point.length()),
    );
    halo.lerp(body, ramp(-0.01, 0.01, inside))
}
