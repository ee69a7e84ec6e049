//! How the fox moves, and how its animations follow that.

use m3g::glam::{FloatExt, Quat, Vec2, Vec3, Vec3Swizzles};
use m3g::*;

use super::art::{self, faded, ramp};
use super::figure::Figure;
use super::island::Island;
use super::{Controls, ease, gait};

// In metres and seconds.
const WALK_SPEED: f32 = 2.8;
const RUN_SPEED: f32 = 7.5;
const JUMP_SPEED: f32 = 9.0;
const GRAVITY: f32 = 22.0;
/// How far ahead the fox feels for obstacles.
const REACH: f32 = 0.4;
const HIGHEST_STEP: f32 = 0.45;
const DEEPEST_WADE: f32 = -0.5;

pub struct Fox {
    pub position: Vec3,
    /// Whether something stood in the way at the last step.
    pub is_blocked: bool,
    pub gaits: Gaits,
    heading: Vec2,
    speed: f32,
    /// The upward speed, while in the air.
    flight: Option<f32>,
    /// Goes from 0 to 1 after a jump, and back on landing.
    airborne: f32,
    /// The place in the loop of the legs, from 0 to 1.
    stride: f32,
    mesh: Handle<SkinnedMesh>,
    shadow: Handle<Mesh>,
}

pub struct Gaits {
    pub stand: Handle<AnimationController>,
    pub walk: Handle<AnimationController>,
    pub run: Handle<AnimationController>,
    pub jump: Handle<AnimationController>,
}

impl Fox {
    pub fn new(scene: &mut Scene, world: Handle<World>, lit: Handle<Appearance>) -> Result<Self> {
        let figure = Figure::new(scene, lit)?;
        scene.add_child(world, figure.mesh)?;
        Ok(Self {
            position: Vec3::ZERO,
            is_blocked: false,
            gaits: Gaits {
                stand: gait::STAND.add(scene, &figure)?,
                walk: gait::WALK.add(scene, &figure)?,
                run: gait::RUN.add(scene, &figure)?,
                jump: gait::JUMP.add(scene, &figure)?,
            },
            heading: Vec2::NEG_Y,
            speed: 0.0,
            flight: None,
            airborne: 0.0,
            stride: 0.0,
            mesh: figure.mesh,
            shadow: add_shadow(scene, world)?,
        })
    }

    pub fn place(&mut self, position: Vec3) {
        (self.position, self.heading) = (position, Vec2::NEG_Y);
        (self.speed, self.flight, self.airborne, self.stride) = (0.0, None, 0.0, 0.0);
    }

    pub fn middle(&self) -> Vec3 {
        self.position + Vec3::Y
    }

    /// Takes one step toward `wish`, a direction seen from above.
    pub fn advance(
        &mut self,
        scene: &Scene,
        island: &Island,
        wish: Vec2,
        controls: Controls,
        step: f32,
    ) -> Result<()> {
        let mut goal = 0.0;
        if let Some(wish) = wish.try_normalize() {
            self.heading = self.heading.rotate_towards(wish, 11.0 * step);
            goal = if controls.run { RUN_SPEED } else { WALK_SPEED };
        }
        self.speed = ease(self.speed, goal, 6.0, step);
        let stride_length = 1.6_f32.lerp(3.2, self.haste());
        self.stride = (self.stride + self.speed * step / stride_length).fract();

        self.walk(scene, island, self.speed * step)?;
        let floor = island.ground(scene, self.position.xz())?.point.y;
        self.rise_or_fall(floor, controls.jump, step);
        Ok(())
    }

    /// Goes straight on if it can, and otherwise slides along the obstacle.
    fn walk(&mut self, scene: &Scene, island: &Island, distance: f32) -> Result<()> {
        let allowed = DEEPEST_WADE..self.position.y + HIGHEST_STEP;
        for swerve in [0.0, 0.7, -0.7, 1.3, -1.3] {
            let way = Vec2::from_angle(swerve).rotate(self.heading);
            let next = self.position.xz() + way * distance * swerve.cos();
            let is_open = |place| {
                island
                    .ground(scene, place)
                    .map(|ground| allowed.contains(&ground.point.y))
            };
            if is_open(next)? && is_open(next + way * REACH)? {
                self.position = Vec3::new(next.x, self.position.y, next.y);
                self.is_blocked = swerve != 0.0;
                return Ok(());
            }
        }
        self.is_blocked = true;
        Ok(())
    }

    fn rise_or_fall(&mut self, floor: f32, jump: bool, step: f32) {
        let is_over_a_drop = self.position.y - floor > HIGHEST_STEP;
        self.flight = match self.flight {
            Some(rise) => Some(rise - GRAVITY * step),
            None if jump => Some(JUMP_SPEED),
            None => is_over_a_drop.then_some(0.0),
        };
        self.position.y = match self.flight {
            Some(rise) => (self.position.y + rise * step).max(floor),
            None => floor,
        };
        // A slope may rise faster than the jump does, but only a fall ends in a landing.
        self.flight = self
            .flight
            .filter(|&rise| rise > 0.0 || self.position.y > floor);
        self.airborne = ease(self.airborne, f32::from(self.flight.is_some()), 14.0, step);
    }

    /// 0 at a walk and 1 at a run.
    fn haste(&self) -> f32 {
        ramp(WALK_SPEED, RUN_SPEED, self.speed)
    }

    /// Sets the nodes and controllers for `Scene::animate`.
    pub fn pose(&self, scene: &mut Scene, island: &Island, world_time: i32) -> Result<()> {
        scene[self.mesh].set_translation(self.position);
        scene[self.mesh].look_at(self.position + self.heading.extend(0.0).xzy(), Vec3::Y);

        // A bone takes the weighted sum of its tracks, so the four weights add up to 1.
        let gaits = &self.gaits;
        let (grounded, moving) = (1.0 - self.airborne, ramp(0.0, WALK_SPEED, self.speed));
        scene[gaits.stand].set_weight(grounded * (1.0 - moving))?;
        scene[gaits.walk].set_weight(grounded * moving * (1.0 - self.haste()))?;
        scene[gaits.run].set_weight(grounded * moving * self.haste())?;
        scene[gaits.jump].set_weight(self.airborne)?;
        // The legs keep pace with the ground, not with the clock.
        for gait in [gaits.walk, gaits.run] {
            scene[gait].set_position(self.stride * gait::LOOP_MS as f32, world_time);
        }

        let ground = island.ground(scene, self.position.xz())?;
        let shadow = &mut scene[self.shadow];
        shadow.set_translation(ground.point + Vec3::Y * 0.06);
        shadow.set_rotation(Quat::from_rotation_arc(Vec3::Y, ground.normal));
        shadow.set_alpha_factor(ramp(5.0, 0.0, self.position.y - ground.point.y))
    }
}

fn add_shadow(scene: &mut Scene, world: Handle<World>) -> Result<Handle<Mesh>> {
    let blot = art::image(scene, 32, |point| {
        faded(
            Color::rgb(10, 30, 40),
            0.45 * ramp(1.0, 0.4, point.length()),
        )
    })?;
    let blot =
        Texture2D::new(scene, blot)?.with_filtering(LevelFilter::BaseLevel, ImageFilter::Linear);
    let look = art::translucent(scene, Blending::Alpha, 2)?.with_texture(scene.add(blot));
    let look = scene.add(look);
    let shadow = shapes::plane(1.2, 1.2).to_mesh(scene, look)?;
    scene.spawn(world, shadow)
}
