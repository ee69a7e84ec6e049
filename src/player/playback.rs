//! Seeking, and moving the camera.

use std::collections::BTreeMap;

use super::seek_points::SeekPoints;
use crate::{
    Bounds, Camera, CameraChoice, Graphics3D, Handle, Node, Orbit, Projection, Scene, Stage, World,
};
use glam::{Mat4, Vec2, Vec3};

/// Where a [`Player`] looks from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Viewpoint {
    /// One of the file's cameras, counted from 0.
    Stored(usize),
    /// The free camera, which keeps the whole model in the picture as the window changes.
    Framing,
    /// The free camera, where the user has put it.
    Free(Orbit),
}

/// A staged scene that can be posed at any time, in any order, and seen from anywhere.
#[derive(Clone, Debug)]
pub struct Player {
    /// The scene at time 0, to go back to.
    opening: Scene,
    scene: Scene,
    stage: Stage,
    seek_points: SeekPoints,
    time: i32,
    viewpoint: Viewpoint,
    /// The user's switches, which win over the file and its tracks.
    visibility: BTreeMap<Handle<Node>, bool>,
    revision: u64,
    fault: Option<crate::Error>,
}

impl Player {
    /// Takes a scene that has been staged at time 0.
    pub fn new(scene: Scene, stage: Stage) -> Self {
        let stored = stage
            .cameras()
            .iter()
            .position(|&camera| camera == stage.camera());
        Self {
            opening: scene.clone(),
            seek_points: SeekPoints::of(&scene),
            scene,
            stage,
            time: 0,
            viewpoint: stored.map_or(Viewpoint::Framing, Viewpoint::Stored),
            visibility: BTreeMap::new(),
            revision: 0,
            fault: None,
        }
    }

    /// Carries on from another player of the same file. `find` gives this one's node for one of
    /// that one's.
    pub(super) fn restore_state(
        &mut self,
        earlier: &Self,
        find: impl Fn(Handle<Node>) -> Option<Handle<Node>>,
    ) {
        let switches = earlier
            .visibility
            .iter()
            .filter_map(|(&node, &is_visible)| Some((find(node)?, is_visible)));
        self.visibility = switches
            .filter(|&(node, _)| self.scene.contains(node))
            .collect();
        self.revision = earlier.revision;
        self.set_aspect_ratio(earlier.stage.aspect_ratio());
        self.look_from(match earlier.viewpoint {
            Viewpoint::Stored(index) if index < self.cameras().len() => earlier.viewpoint,
            _ => Viewpoint::Free(earlier.orbit()),
        });
        self.seek(earlier.time);
    }

    /// The scene as it is now posed.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Call this before drawing a picture `height` pixels high; see [`Stage::prepare`].
    ///
    /// # Errors
    /// As that.
    pub fn prepare(&mut self, g3d: &mut Graphics3D, height: u32) -> crate::Result<()> {
        self.stage.prepare(&mut self.scene, g3d, height)
    }

    /// Whether the target that it is drawn on needs a stencil buffer.
    pub fn needs_stencil_buffer(&self) -> bool {
        self.stage.needs_stencil_buffer()
    }

    /// The world to draw.
    pub fn world(&self) -> Handle<World> {
        self.stage.world()
    }

    /// The file's own cameras, with the active one first.
    pub fn cameras(&self) -> &[Handle<Camera>] {
        self.stage.cameras()
    }

    /// The camera that staging added.
    pub fn free_camera(&self) -> Handle<Camera> {
        self.stage.free_camera()
    }

    /// The box round all that the model does.
    pub fn bounds(&self) -> Bounds {
        self.stage.bounds()
    }

    /// The world time of the pose.
    pub fn time(&self) -> i32 {
        self.time
    }

    /// Why the scene could not be posed as last asked.
    pub fn fault(&self) -> Option<&crate::Error> {
        self.fault.as_ref()
    }

    /// Where it looks from.
    pub fn viewpoint(&self) -> Viewpoint {
        self.viewpoint
    }

    /// A number that changes whenever the picture may.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Poses the scene as playing from 0 to `time` would have.
    pub fn seek(&mut self, time: i32) {
        if time == self.time {
            return;
        }
        if self.seek_points.needs_rewind(self.time, time) {
            (self.scene, self.time) = (self.opening.clone(), 0);
            self.look_from(self.viewpoint);
        }
        self.play_to(time);
    }

    /// Fits the cameras to a picture of this shape.
    pub fn set_aspect_ratio(&mut self, aspect_ratio: f32) {
        if aspect_ratio != self.stage.aspect_ratio() {
            self.set_view(aspect_ratio, self.viewpoint);
        }
    }

    /// Changes the viewpoint, unless the new one is impossible.
    pub fn look_from(&mut self, viewpoint: Viewpoint) {
        self.set_view(self.stage.aspect_ratio(), viewpoint);
    }

    /// Looks through the free camera, from where that was left.
    pub fn return_to_free_camera(&mut self) {
        self.look_from(Viewpoint::Free(self.stage.orbit()));
    }

    /// An impossible view, such as one zoomed out of the range of numbers, leaves the old one.
    fn set_view(&mut self, aspect_ratio: f32, viewpoint: Viewpoint) {
        let Self { scene, stage, .. } = self;
        let outcome = stage
            .set_aspect_ratio(scene, aspect_ratio)
            .and_then(|()| match viewpoint {
                Viewpoint::Stored(index) => stage.select_camera(scene, CameraChoice::Stored(index)),
                Viewpoint::Framing => stage.set_orbit(scene, stage.framing_orbit()),
                Viewpoint::Free(orbit) => stage.set_orbit(scene, orbit),
            });
        if outcome.is_ok() {
            self.viewpoint = viewpoint;
        }
        // Billboards and supplied lights turn with the camera.
        self.play_to(self.time);
    }

    fn play_to(&mut self, time: i32) {
        let mut route = self.seek_points.route(self.time, time);
        self.fault = route
            .try_for_each(|time| self.stage.animate(&mut self.scene, time).map(drop))
            .err();
        for (&node, &is_visible) in &self.visibility {
            self.scene[node].set_rendering_enabled(is_visible);
        }
        (self.time, self.revision) = (time, self.revision + 1);
    }

    /// Hides or shows a node, whatever its tracks say.
    pub fn toggle_visibility(&mut self, node: Handle<Node>) {
        let Some(fields) = self.scene.get_mut(node) else {
            return;
        };
        let is_visible = !fields.is_rendering_enabled();
        fields.set_rendering_enabled(is_visible);
        // A second click hands the node back to its tracks.
        if self.visibility.remove(&node).is_none() {
            self.visibility.insert(node, is_visible);
        }
        self.revision += 1;
    }

    /// Undoes every [`toggle_visibility`](Self::toggle_visibility).
    pub fn reset_visibility(&mut self) {
        Vec::from_iter(self.visibility.keys().copied())
            .into_iter()
            .for_each(|node| self.toggle_visibility(node));
    }

    /// The transform of the camera in use.
    pub fn camera_to_world(&self) -> Mat4 {
        self.scene
            .world_transform(self.stage.camera())
            .unwrap_or(Mat4::IDENTITY)
    }

    /// The orbit that sees what is seen now, so that leaving one of the file's cameras does not
    /// make the picture jump.
    pub fn orbit(&self) -> Orbit {
        let mut orbit = self.stage.orbit();
        if let Viewpoint::Stored(_) = self.viewpoint {
            let to_world = self.camera_to_world();
            let (eye, forward) = (
                to_world.w_axis.truncate(),
                -to_world.z_axis.truncate().normalize_or(Vec3::Z),
            );
            let bounds = self.bounds();
            orbit.distance = (bounds.center() - eye)
                .dot(forward)
                .max(bounds.radius() / 10.0);
            orbit.target = eye + forward * orbit.distance;
            if let Projection::Perspective { fovy, .. } =
                self.scene[self.stage.camera()].projection()
            {
                orbit.fovy = fovy;
            }
            orbit = orbit.facing(forward);
        }
        orbit
    }

    /// As [`orbit`](Self::orbit), but a camera of the file's is left to circle what it looks at.
    pub fn orbit_to_move(&self) -> Orbit {
        let mut orbit = self.orbit();
        if let (Viewpoint::Stored(_), Some((_, point))) =
            (self.viewpoint, self.pick(Vec2::splat(0.5)))
        {
            (orbit.distance, orbit.target) = (orbit.eye().distance(point), point);
        }
        orbit
    }

    /// Keeps the direction of view, and fills the picture with a node, or with everything.
    pub fn frame(&mut self, node: Option<Handle<Node>>) {
        let mut orbit = self.orbit();
        let Some(node) = node else {
            self.look_from(Viewpoint::Free(orbit));
            return self.look_from(Viewpoint::Framing);
        };
        match self.scene.world_bounds(node) {
            Ok(bounds) if bounds.radius() > 0.0 => {
                orbit = orbit
                    .fitted(&[bounds], self.stage.aspect_ratio())
                    .zoomed(0.85)
            }
            _ => orbit.target = self.scene.world_position(node).unwrap_or(orbit.target),
        }
        self.look_from(Viewpoint::Free(orbit));
    }

    /// The node that is seen at a point of the picture, and where in the world it is hit.
    pub fn pick(&self, point: Vec2) -> Option<(Handle<Node>, Vec3)> {
        // What a game may pick has nothing to do with what the eye sees.
        let mut scene = self.scene.clone();
        for node in self.scene.subtree(self.world()) {
            let is_drawn = scene[node].is_rendering_enabled()
                && scene[node].composite_transform().determinant() != 0.0;
            scene[node].set_picking_enabled(is_drawn);
        }
        let camera = self.stage.camera();
        let hit = scene
            .pick(self.world(), scene[camera].scope(), point, camera)
            .ok()??;
        Some((hit.node(), hit.point()))
    }
}
