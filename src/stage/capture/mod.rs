//! Turning the render calls of a frame into one world.

mod parts;

use glam::{Mat4, Quat, Vec3};

use crate::{
    Appearance, Background, Graphics3D, Group, Handle, IndexBuffer, Mesh, Node, Result, Scene,
    Submesh, VertexBuffer, World,
};
use parts::Parts;

/// Collects what a frame draws as a world of its own, which can be saved or exported.
///
/// Tell it of each render call. It copies the objects as they are at that moment, so the world is
/// still: it has no tracks, and morphed and skinned meshes become plain ones in their pose. What lies
/// out of view is included; what is switched off, out of the camera's scope or inconsistent is not.
/// The camera and the lights are those of the call with the most triangles.
///
/// ```
/// use m3g::glam::{Mat4, Vec3};
/// use m3g::*;
///
/// let (mut scene, g3d) = (Scene::new(), Graphics3D::new());
/// let look = scene.add(Appearance::new());
/// let cube = shapes::cube(1.0).to_mesh(&mut scene, look)?;
/// let cube = scene.add(cube);
///
/// let mut capture = FrameCapture::new();
/// for x in [-2.0, 2.0] {
///     capture.add_node(&g3d, &scene, cube, Mat4::from_translation(Vec3::X * x))?;
/// }
/// assert_eq!(capture.scene().bounds(capture.world())?.size().x, 5.0);
/// let file = Saver::new().to_bytes(capture.scene(), &[capture.world()])?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct FrameCapture {
    parts: Parts,
    world: Handle<World>,
    /// The camera and the lights.
    view: Vec<Handle<Node>>,
    /// Those of the call that they come from.
    view_triangles: usize,
}

impl FrameCapture {
    /// An empty capture.
    pub fn new() -> Self {
        let mut parts = Parts::default();
        let world = parts.scene.add(World::new());
        Self {
            parts,
            world,
            view: Vec::new(),
            view_triangles: 0,
        }
    }

    /// The scene that holds the copies.
    pub fn scene(&self) -> &Scene {
        &self.parts.scene
    }

    /// The top of the copies.
    pub fn world(&self) -> Handle<World> {
        self.world
    }

    /// Notes a [`clear`](crate::BoundTarget::clear). The last background that clears colour is kept.
    ///
    /// # Errors
    /// If a handle is stale.
    pub fn add_background(&mut self, scene: &Scene, background: Handle<Background>) -> Result<()> {
        if scene.try_get(background)?.is_color_clear_enabled() {
            let copy = self.parts.background(scene, background)?;
            self.parts.scene[self.world].set_background(copy);
        }
        Ok(())
    }

    /// Notes a [`render_world`](crate::BoundTarget::render_world) that `g3d` has just made.
    ///
    /// # Errors
    /// If a handle is stale.
    pub fn add_world(
        &mut self,
        g3d: &Graphics3D,
        scene: &Scene,
        world: Handle<World>,
    ) -> Result<()> {
        if let Some(background) = scene.try_get(world)?.background() {
            self.add_background(scene, background)?;
        }
        self.add_node(g3d, scene, world, Mat4::IDENTITY)
    }

    /// Notes a [`render_node`](crate::BoundTarget::render_node). A file cannot hold a projective
    /// `to_world`, such as a planar shadow's, so that call is left out.
    ///
    /// # Errors
    /// If a handle is stale.
    pub fn add_node(
        &mut self,
        g3d: &Graphics3D,
        scene: &Scene,
        node: impl Into<Handle<Node>>,
        to_world: Mat4,
    ) -> Result<()> {
        let node = node.into();
        scene.try_get(node)?;
        let (scope, mut top) = (camera_scope(g3d, scene), None);
        let mut pending = vec![(node, None::<Handle<Group>>)];
        while let Some((node, parent)) = pending.pop() {
            let is_placed = parent.is_none() || scene[node].composite_transform().is_finite();
            let is_shown = match parent {
                Some(_) => scene.snapshot().placement(node.slot()).is_rendering_enabled,
                None => scene[node].is_rendering_enabled(),
            };
            if !(is_shown && is_placed) {
                continue;
            }
            let Some(copy) = self.parts.node(scene, node, scope)? else {
                continue;
            };
            match parent {
                Some(parent) => self.parts.scene.add_child(parent, copy)?,
                None => top = Some(copy),
            }
            if let Some(group) = copy.downcast() {
                let first = pending.len();
                pending.extend(scene.children(node).map(|child| (child, Some(group))));
                pending[first..].reverse();
            }
        }
        top.map_or(Ok(()), |top| self.add_call(g3d, scene, top, to_world))
    }

    /// Notes a [`render_submesh_in_scope`](crate::BoundTarget::render_submesh_in_scope).
    ///
    /// # Errors
    /// If a handle is stale.
    pub fn add_submesh(
        &mut self,
        g3d: &Graphics3D,
        scene: &Scene,
        (vertices, triangles, appearance): (
            Handle<VertexBuffer>,
            Handle<IndexBuffer>,
            Handle<Appearance>,
        ),
        to_world: Mat4,
        scope: u32,
    ) -> Result<()> {
        if scope & camera_scope(g3d, scene) == 0 {
            return Ok(());
        }
        let submesh = self
            .parts
            .submesh(scene, Submesh::new(triangles, appearance))?;
        let mut mesh = Mesh::from_submeshes(self.parts.vertices(scene, vertices)?, [submesh])?;
        mesh.set_scope(scope);
        let mesh = self.parts.scene.add(mesh);
        self.add_call(g3d, scene, mesh.into(), to_world)
    }

    fn add_call(
        &mut self,
        g3d: &Graphics3D,
        scene: &Scene,
        top: Handle<Node>,
        to_world: Mat4,
    ) -> Result<()> {
        if !self.place(top, to_world)? {
            return Ok(());
        }
        let copies = self.scene();
        let meshes = copies.subtree(top).filter_map(Handle::downcast::<Mesh>);
        let submeshes = meshes.flat_map(|mesh| copies[mesh].submeshes());
        let triangles = submeshes
            .map(|submesh| copies[submesh.index_buffer].primitive_count())
            .sum();
        if triangles > self.view_triangles || self.view.is_empty() {
            self.view_triangles = triangles;
            self.take_view(g3d, scene)?;
        }
        Ok(())
    }

    fn take_view(&mut self, g3d: &Graphics3D, scene: &Scene) -> Result<()> {
        self.parts.scene[self.world].set_active_camera(None);
        for node in self.view.drain(..) {
            self.parts.scene.remove(node)?;
        }
        if let Some((camera, to_world)) = g3d.camera() {
            let camera = self.parts.still_node(scene.try_get(camera)?.clone())?;
            if self.place(camera.into(), to_world)? {
                self.parts.scene[self.world].set_active_camera(camera);
                self.view.push(camera.into());
            }
        }
        for (light, to_world) in g3d.lights().iter() {
            let light = self.parts.still_node(scene.try_get(light)?.clone())?;
            if self.place(light.into(), to_world)? {
                self.view.push(light.into());
            }
        }
        Ok(())
    }

    /// Puts a copy in the world with this as its whole transform, or drops it if no node can have that.
    fn place(&mut self, node: Handle<Node>, to_world: Mat4) -> Result<bool> {
        let copies = &mut self.parts.scene;
        let placed = &mut copies[node];
        placed.set_translation(Vec3::ZERO);
        placed.set_rotation(Quat::IDENTITY);
        placed.set_scale(Vec3::ONE);
        if to_world.is_finite() && placed.set_transform(to_world).is_ok() {
            copies.add_child(self.world, node).map(|()| true)
        } else {
            copies.remove(node).map(|()| false)
        }
    }
}

impl Default for FrameCapture {
    fn default() -> Self {
        Self::new()
    }
}

fn camera_scope(g3d: &Graphics3D, scene: &Scene) -> u32 {
    let camera = g3d.camera().and_then(|(camera, _)| scene.get(camera));
    camera.map_or(Node::ALL_SCOPES, |camera| camera.scope())
}
