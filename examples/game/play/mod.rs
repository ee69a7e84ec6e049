//! The rules of the game, and the order of a frame.

mod art;
mod chase;
mod figure;
mod fox;
mod gait;
mod hud;
mod island;
mod outdoors;
mod props;
mod stars;

use m3g::glam::{Vec2, Vec3Swizzles};
use m3g::*;

use chase::ChaseCamera;
use fox::Fox;
use hud::{Anchor, Hud};
use island::Island;
use stars::Stars;

/// What the player asks for in one frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls {
    /// X is to the right of the picture, and Y into it.
    pub steer: Vec2,
    pub run: bool,
    pub jump: bool,
}

pub struct Game {
    pub scene: Scene,
    pub island: Island,
    pub fox: Fox,
    world: Handle<World>,
    camera: ChaseCamera,
    stars: Stars,
    hud: Hud,
    /// Seconds since this round began.
    clock: f32,
    /// What the clock said when the last star was taken.
    result: Option<f32>,
}

impl Game {
    pub fn new() -> Result<Self> {
        let mut scene = Scene::new();
        let world = scene.add(World::new());
        let lit = outdoors::add(&mut scene, world)?;
        let island = Island::new(&mut scene, world, lit)?;
        let mut game = Self {
            fox: Fox::new(&mut scene, world, lit)?,
            camera: ChaseCamera::new(&mut scene, world)?,
            stars: Stars::new(&mut scene, world)?,
            hud: Hud::new(&mut scene)?,
            scene,
            island,
            world,
            clock: 0.0,
            result: None,
        };
        game.restart()?;
        Ok(game)
    }

    pub fn restart(&mut self) -> Result<()> {
        (self.clock, self.result) = (0.0, None);
        self.fox
            .place(self.island.ground(&self.scene, island::START)?.point);
        self.camera.place_behind(self.fox.position);
        self.stars.scatter(&mut self.scene, &self.island)?;
        self.update(Controls::default(), 0.0)
    }

    /// Moves everything on by `step` seconds.
    pub fn update(&mut self, controls: Controls, step: f32) -> Result<()> {
        self.clock += step;
        let world_time = (self.clock * 1000.0) as i32;
        let (scene, island) = (&mut self.scene, &self.island);

        let (right, forward) = self.camera.axes(self.fox.position);
        let wish = right * controls.steer.x + forward * controls.steer.y;
        self.fox.advance(scene, island, wish, controls, step)?;
        self.fox.pose(scene, island, world_time)?;
        self.camera.follow(scene, self.fox.position, step);
        island.clear_view(scene, self.camera.eye)?;
        self.stars.update(scene, self.fox.middle(), step)?;
        scene.animate(self.world, world_time)?;

        if self.score() == island::STARS {
            self.result.get_or_insert(self.clock);
        }
        Ok(())
    }

    pub fn draw(&mut self, target: &mut BoundTarget<'_>) -> Result<()> {
        self.scene[self.camera.node].set_aspect(target.aspect_ratio())?;
        target.render_world(&self.scene, self.world)?;

        let score = format!("*{}/{}", self.score(), island::STARS);
        let seconds = self.result.unwrap_or(self.clock);
        let mut lines = vec![
            (Anchor::TopLeft, score),
            (Anchor::TopRight, format!("{seconds:.1}")),
        ];
        if self.is_won() {
            lines.push((Anchor::Middle, "ALL THE STARS!".into()));
            lines.push((Anchor::Bottom, "PRESS R TO PLAY AGAIN".into()));
        } else if self.score() < 2 {
            lines.push((
                Anchor::Bottom,
                "ARROWS: WALK   SHIFT: RUN   SPACE: JUMP".into(),
            ));
        }
        self.hud.draw(&mut self.scene, target, &lines)
    }

    pub fn score(&self) -> usize {
        island::STARS - self.stars.places().count()
    }

    pub fn is_won(&self) -> bool {
        self.result.is_some()
    }

    /// What a player would press to reach the nearest star.
    pub fn autopilot(&self) -> Controls {
        let ways = self.stars.places().map(|star| star - self.fox.position);
        let Some(way) = ways.min_by(|a, b| a.length().total_cmp(&b.length())) else {
            return Controls::default();
        };
        let (right, forward) = self.camera.axes(self.fox.position);
        let distance = way.xz().length();
        Controls {
            steer: Vec2::new(way.xz().dot(right), way.xz().dot(forward)),
            run: distance > 3.5,
            jump: self.fox.is_blocked || (distance < 2.8 && way.y > 1.9),
        }
    }
}

/// Moves `value` toward `goal`, by the same part of the way each second at any frame rate.
fn ease(value: f32, goal: f32, rate: f32, step: f32) -> f32 {
    goal + (value - goal) * (-rate * step).exp()
}
