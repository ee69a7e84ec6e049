//! Finding the lights of a tree without walking the rest of it.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use glam::Affine3;

use super::Snapshot;
use crate::scene::arena::Arena;
use crate::scene::{Camera, Handle, Light, Node, Slot};

#[derive(Clone, Copy)]
struct Step {
    slot: Slot,
    depth: usize,
}

/// The forest cut down to the lights and their ancestors.
#[derive(Default)]
pub(super) struct LightPaths {
    lights: BTreeSet<Handle<Light>>,
    is_current: bool,
    /// In tree order, one tree after another.
    steps: Vec<Step>,
    /// Scratch space: by slot, whether a node is yet to be listed.
    is_wanted: Vec<bool>,
}

impl LightPaths {
    pub fn add(&mut self, light: Handle<Light>) {
        self.lights.insert(light);
    }

    pub fn remove(&mut self, light: Handle<Light>) {
        self.lights.remove(&light);
        self.invalidate();
    }

    pub fn invalidate(&mut self) {
        self.is_current = false;
    }

    pub fn refresh(&mut self, arena: &Arena) {
        if std::mem::replace(&mut self.is_current, true) {
            return;
        }
        self.steps.clear();
        self.is_wanted.resize(arena.slot_count(), false);
        for light in &self.lights {
            arena
                .lineage(light.slot())
                .all(|slot| !std::mem::replace(&mut self.is_wanted[slot as usize], true));
        }
        for light in &self.lights {
            if !self.is_wanted[light.slot() as usize] {
                continue;
            }
            let root = arena.lineage(light.slot()).last();
            let mut next = root.map(|slot| Step { slot, depth: 0 });
            while let Some(step) = next {
                let is_wanted = std::mem::take(&mut self.is_wanted[step.slot as usize]);
                if is_wanted {
                    self.steps.push(step);
                }
                let child = arena.links(step.slot).first_child.filter(|_| is_wanted);
                next = child
                    .map(|slot| Step {
                        slot,
                        depth: step.depth + 1,
                    })
                    .or_else(|| {
                        let mut climb = arena.lineage(step.slot).zip((0..=step.depth).rev());
                        climb.find_map(|(above, depth)| {
                            Some(Step {
                                slot: arena.links(above).next?,
                                depth,
                            })
                        })
                    });
            }
        }
    }
}

/// Scratch space for [`Snapshot::lights`].
#[derive(Debug, Default)]
pub(crate) struct LightSearch {
    /// From the root down to the camera.
    camera_path: Vec<Slot>,
    /// By depth, for the nodes above the one being visited.
    path: Vec<Visit>,
    found: Vec<(Handle<Light>, Visit)>,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    to_world: Affine3,
    is_enabled: bool,
    /// The depth of the nearest ancestor shared with the camera.
    kinship: usize,
    order: usize,
}

impl Snapshot<'_> {
    /// The effectively enabled lights at and below `top`, with their transforms to it: first those under
    /// the camera's parent, then outward to the root, and otherwise in tree order.
    pub fn lights(
        self,
        top: Handle<Node>,
        camera: Handle<Camera>,
        search: &mut LightSearch,
    ) -> impl Iterator<Item = (Handle<Light>, Affine3)> {
        let LightSearch {
            camera_path,
            path,
            found,
        } = search;
        camera_path.clear();
        camera_path.extend(self.scene.ancestors(camera).map(Handle::slot));
        camera_path.reverse();
        path.clear();
        found.clear();

        let tree = self
            .cache
            .lights
            .steps
            .iter()
            .skip_while(|step| step.slot != top.slot())
            .enumerate();
        let top_depth = self.scene.ancestors(top).count();
        for (order, step) in tree.take_while(|(order, step)| *order == 0 || step.depth > top_depth)
        {
            path.truncate(step.depth - top_depth);
            let (placement, above) = (self.placement(step.slot), path.last());
            let is_above_camera = camera_path.get(step.depth) == Some(&step.slot);
            let visit = Visit {
                to_world: above.map_or(Affine3::IDENTITY, |above| {
                    above.to_world * placement.to_parent
                }),
                is_enabled: placement.is_rendering_enabled
                    && above.is_none_or(|above| above.is_enabled),
                kinship: above
                    .filter(|_| !is_above_camera)
                    .map_or(step.depth, |above| above.kinship),
                order,
            };
            path.push(visit);
            found.extend(
                self.handle(step.slot)
                    .filter(|_| visit.is_enabled)
                    .map(|light| (light, visit)),
            );
        }
        found.sort_unstable_by_key(|(_, visit)| (Reverse(visit.kinship), visit.order));
        found.iter().map(|(light, visit)| (*light, visit.to_world))
    }
}
