//! What there is to animate under one root, and in which order.

use rustc_hash::FxHashSet;

use super::batch::{Batch, Source};
use crate::scene::{AnimationController, Handle, Object3D, Result, Scene};

pub(super) struct Plan {
    /// The controllers that are animated themselves, each after those that play its tracks.
    controllers: Vec<(Handle<AnimationController>, Batch)>,
    others: Batch,
}

impl Plan {
    pub fn new(scene: &Scene, roots: impl IntoIterator<Item = Handle<Object3D>>) -> Self {
        let (mut controllers, mut others) = (Vec::new(), Vec::new());
        for target in scene
            .animated_from(roots)
            .filter(|&target| !scene[target].track_links().is_empty())
        {
            match target.downcast() {
                Some(controller) => controllers.push(controller),
                None => others.push(target),
            }
        }
        let batch = |controller: Handle<AnimationController>| {
            (controller, Batch::new(scene, [controller.erase()]))
        };
        Self {
            controllers: drivers_first(scene, controllers)
                .into_iter()
                .map(batch)
                .collect(),
            others: Batch::new(scene, others),
        }
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        let batches = self
            .controllers
            .iter()
            .map(|(_, batch)| batch)
            .chain([&self.others]);
        batches.flat_map(Batch::sources)
    }

    /// Applies the tracks, or none of them, and returns for how long their values hold.
    pub fn play(&mut self, scene: &mut Scene, world_time: i32) -> Result<i32> {
        let before = Vec::from_iter(
            self.controllers
                .iter()
                .map(|&(controller, _)| (controller, scene[controller].timing())),
        );
        let mut batches = self
            .controllers
            .iter_mut()
            .map(|(_, batch)| batch)
            .chain([&mut self.others]);
        batches
            .try_fold(i32::MAX, |validity, batch| {
                Ok(validity.min(batch.play(scene, world_time)?))
            })
            .inspect_err(|_| {
                before
                    .into_iter()
                    .for_each(|(controller, timing)| *scene[controller].timing_mut() = timing);
            })
    }
}

/// Orders `controllers` depth first, each after those of its tracks. In a circle, the one that was
/// reached first comes last.
fn drivers_first(
    scene: &Scene,
    controllers: Vec<Handle<AnimationController>>,
) -> Vec<Handle<AnimationController>> {
    enum Step {
        Enter,
        Leave,
    }
    let mut waiting = FxHashSet::from_iter(controllers.iter().copied());
    let mut steps = Vec::from_iter(controllers.into_iter().rev().map(|it| (Step::Enter, it)));
    let mut order = Vec::new();
    while let Some((step, controller)) = steps.pop() {
        match step {
            Step::Leave => order.push(controller),
            Step::Enter if waiting.remove(&controller) => {
                steps.push((Step::Leave, controller));
                let drivers = scene
                    .live_tracks(controller)
                    .filter_map(|track| scene[track].controller());
                steps.extend(drivers.map(|driver| (Step::Enter, driver)));
            }
            Step::Enter => {}
        }
    }
    order
}
