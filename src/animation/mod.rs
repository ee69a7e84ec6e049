//! Keyframe animation.
//!
//! M3G defines `animate` as a walk over everything that a root reaches. Here that walk is made
//! once, into a flat plan of the animated properties, and made again only when references change.
//! A frame then costs nothing for objects without tracks, and reads its input in order.

mod apply;
mod batch;
mod cross_fade;
pub(crate) mod curve;
mod events;
mod length;
mod plan;
pub(crate) mod quaternion;
mod sample;

use std::collections::HashMap;

use crate::scene::{Handle, Object3D, Result, Scene};
pub use cross_fade::CrossFade;
pub use events::AnimationEvent;
pub use length::MAX_EXPORT_DURATION;
use plan::Plan;

/// What a scene keeps from one `animate` to the next.
#[derive(Default)]
struct Plans {
    structure: u64,
    by_root: HashMap<Handle<Object3D>, Plan>,
}

impl Scene {
    /// Sets every animated property that `root` reaches to its value at `world_time`.
    ///
    /// Times may come in any order. A property takes the weighted sum of its active tracks, and
    /// keeps its value while it has none. The result says for how much world time from now no
    /// value will change: 1 during smooth motion, and [`i32::MAX`] if none ever will.
    ///
    /// A controller that has tracks of its own is animated before those that it plays. An object
    /// whose [animation is off](Object3D::is_animation_enabled) is passed over, with what only it
    /// leads to.
    ///
    /// ```
    /// use m3g::glam::Vec3;
    /// use m3g::{AnimationController, Group, Interpolation, KeyframeSequence, Property, Scene};
    ///
    /// let mut scene = Scene::new();
    /// let lift = scene.add(Group::new());
    /// let controller = scene.add(AnimationController::new());
    /// let keys = [(0, Vec3::ZERO), (1000, Vec3::Y)];
    /// let keys = KeyframeSequence::from_keys(Interpolation::Linear, keys)?;
    /// scene.add_animation(lift, Property::Translation, keys, controller)?;
    ///
    /// scene.animate(lift, 250)?;
    /// assert_eq!(scene[lift].translation().y, 0.25);
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sequence of an active track has no duration, or its valid keys are out of order or
    /// beyond the duration. Nothing is changed then.
    pub fn animate(&mut self, root: impl Into<Handle<Object3D>>, world_time: i32) -> Result<i32> {
        let _span = tracing::trace_span!("animate").entered();
        self.with_plan(root.into(), |scene, plan| plan.play(scene, world_time))
    }

    fn with_plan<T>(
        &mut self,
        root: Handle<Object3D>,
        run: impl FnOnce(&mut Self, &mut Plan) -> Result<T>,
    ) -> Result<T> {
        self.try_get(root)?;
        let revision = self.revision();
        let mut plans: Box<Plans> = self.animation.take();
        if std::mem::replace(&mut plans.structure, revision.structure) != revision.structure {
            plans.by_root.clear();
        }
        self.prune(&mut plans.by_root, root);
        let plan = plans
            .by_root
            .entry(root)
            .or_insert_with(|| Plan::new(self, [root]));
        let outcome = run(self, plan);
        self.animation.put(plans);
        outcome
    }

    /// Animates all that several roots reach, such as [those of a file](crate::Loaded::roots), once
    /// each however much they share. Nothing is kept for the next call, so a game should put what it
    /// animates on every frame under one root.
    ///
    /// # Errors
    /// As [`animate`](Self::animate).
    pub fn animate_all<T>(&mut self, roots: &[Handle<T>], world_time: i32) -> Result<i32> {
        roots
            .iter()
            .try_for_each(|root| self.try_get(root.erase()).map(drop))?;
        Plan::new(self, roots.iter().map(|root| root.erase())).play(self, world_time)
    }
}
