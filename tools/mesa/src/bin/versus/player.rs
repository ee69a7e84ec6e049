//! A benchmark scene, and timing its frames.

use std::num::NonZeroUsize;
use std::time::Instant;

use m3g::gles::SimdLevel;
use m3g::{
    BindOptions, BoundTarget, Frame, Graphics3D, Handle, Loader, Scene, Stage, StageOptions, World,
};
use m3g_mesa::{Mesa, Order};

use crate::case::Case;
use crate::{Result, median, median_ms};

const FRAME_STEP_MS: i32 = 33;
const WARM_UP_FRAMES: i32 = 5;

/// The frames that one side draws before the next has its turn.
const TURN_FRAMES: i32 = 3;

/// A scene with a renderer and a frame of its own, so that no side warms another's caches.
pub struct Player {
    pub scene: Scene,
    pub world: Handle<World>,
    pub g3d: Graphics3D,
    pub frame: Frame,
    pub options: BindOptions,
}

impl Player {
    pub fn new(case: &Case, threads: NonZeroUsize, level: SimdLevel) -> Result<Self> {
        let mut scene = Scene::new();
        let frame = Frame::new(case.size.width, case.size.height)?;
        let loaded = Loader::new()
            .with_lenient(case.needs_staging)
            .load_file(&mut scene, &case.file)?;
        let world = if case.needs_staging {
            Stage::new(
                &mut scene,
                loaded.roots(),
                &StageOptions::new(frame.aspect_ratio()),
            )?
            .world()
        } else {
            loaded.find_root().ok_or("the scene has no world")?
        };
        let mut g3d = Graphics3D::new();
        g3d.set_threads(threads)?;
        g3d.set_simd_level(level)?;
        Ok(Self {
            scene,
            world,
            g3d,
            frame,
            options: BindOptions::new(),
        })
    }

    /// What a frame does on the calling thread alone: animating, culling and recording.
    pub fn record(&mut self, time: i32) -> Result<BoundTarget<'_>> {
        self.scene.animate(self.world, time)?;
        let camera = self.scene[self.world]
            .active_camera()
            .ok_or("the world has no camera")?;
        self.scene.align_to(self.world, camera)?;
        let mut target = self.g3d.bind_with(&mut self.frame, self.options);
        target.render_world(&self.scene, self.world)?;
        Ok(target)
    }

    /// One frame to finished pixels: ours, or with `mesa` llvmpipe's. All before the core is the same.
    pub fn draw(&mut self, time: i32, mesa: Option<(&mut Mesa, Order)>) -> Result<()> {
        let mut target = self.record(time)?;
        if let Some((mesa, order)) = mesa {
            mesa.replay_in(order, target.pass())?;
            target.pass().discard_commands();
            mesa.finish()?;
        }
        Ok(())
    }
}

/// Draws the frame of a world time.
pub type Side<'a> = Box<dyn FnMut(i32) -> Result<()> + 'a>;

/// The time of a frame on each side, in milliseconds.
///
/// The sides take turns, and a turn opens with a frame that is not timed, which wins the processor's
/// caches back. A machine's speed can change by half from one second to the next. So the first
/// side's time is its median, and each other's is that times its median ratio to it within a round.
pub fn take_turns(sides: &mut [Side<'_>], frames: i32) -> Result<Vec<f64>> {
    let mut turns: Vec<Vec<f64>> = vec![Vec::new(); sides.len()];
    for first in (0..frames).step_by(TURN_FRAMES as usize) {
        for (draw, turns) in sides.iter_mut().zip(&mut turns) {
            let (untimed, mut times) = (if first == 0 { WARM_UP_FRAMES } else { 1 }, Vec::new());
            for frame in first - untimed..frames.min(first + TURN_FRAMES) {
                let start = Instant::now();
                draw(frame * FRAME_STEP_MS)?;
                times.extend((frame >= first).then(|| start.elapsed()));
            }
            turns.push(median_ms(&times));
        }
    }
    let reference = turns.first().ok_or("there is nothing to time")?;
    let ratio = |turns: &Vec<f64>| {
        median(
            turns
                .iter()
                .zip(reference)
                .map(|(own, other)| own / other)
                .collect(),
        )
    };
    Ok(turns
        .iter()
        .map(|turns| ratio(turns) * median(reference.clone()))
        .collect())
}
