//! The calls that clear and draw.

use glam::Mat4;

use super::BoundTarget;
use crate::render::Lights;
use crate::render::bind_state::ViewInputs;
use crate::render::draw::{self, Gatherer};
use crate::render::graphics3d::Renderer;
use crate::render::settings::PlacedCamera;
use crate::scene::error::{ensure, fault};
use crate::{
    Appearance, Background, Class, Error, ErrorKind, Group, Handle, IndexBuffer, Mesh, Node,
    Result, Scene, VertexBuffer, World,
};

impl BoundTarget<'_> {
    /// Clears the visible part of the viewport to a background, or with `None` to transparent black
    /// and the greatest depth.
    ///
    /// # Errors
    /// If the target is an image, and the background's image has another format. A frame or a pixel
    /// buffer takes either format.
    pub fn clear(
        &mut self,
        scene: &Scene,
        background: impl Into<Option<Handle<Background>>>,
    ) -> Result<()> {
        let background = background
            .into()
            .map(|background| scene.try_get(background))
            .transpose()?;
        self.check_format(scene, background, ErrorKind::InvalidArgument)?;
        draw::clear(
            &mut self.pass,
            &self.state.window,
            scene,
            background,
            &mut self.renderer.caches,
        )
    }

    /// Clears to a world's background and draws the world through its active camera, by its own
    /// lights. That camera and those lights become the current ones. It does not animate or align.
    ///
    /// # Errors
    /// If the world has no active camera, that is not in the world or its transform has no inverse;
    /// if a mesh is inconsistent; or as [`clear`](Self::clear). Nothing is then drawn or changed.
    #[doc(alias = "render")]
    pub fn render_world(&mut self, scene: &Scene, world: Handle<World>) -> Result<()> {
        let background = scene
            .try_get(world)?
            .background()
            .map(|background| scene.try_get(background))
            .transpose()?;
        self.render_world_over(scene, world, background)
    }

    /// As [`render_world`](Self::render_world), with a background in place of the world's.
    pub(crate) fn render_world_over(
        &mut self,
        scene: &Scene,
        world: Handle<World>,
        background: Option<&Background>,
    ) -> Result<()> {
        self.check_format(scene, background, ErrorKind::InvalidState)?;
        let camera = scene.try_get(world)?.active_camera();
        let camera = camera.ok_or_else(|| fault!(InvalidState, "{world} has no active camera"))?;
        ensure!(
            scene.is_within(camera, world),
            InvalidState,
            "the active camera, {camera}, is not in {world}"
        );
        let placed = PlacedCamera::new(camera, scene.transform_to(camera, world)?)?;

        self.render_lit(scene, world.into(), placed, background)?;
        let Renderer {
            settings,
            spare_lights,
            ..
        } = &mut *self.renderer;
        settings.camera = Some(placed);
        std::mem::swap(&mut settings.lights, spare_lights);
        Ok(())
    }

    /// Clears, and draws a branch by its own lights, which are left in the spare ones.
    pub(super) fn render_lit(
        &mut self,
        scene: &Scene,
        top: Handle<Node>,
        camera: PlacedCamera,
        background: Option<&Background>,
    ) -> Result<()> {
        let mut lights = std::mem::take(&mut self.renderer.spare_lights);
        lights.clear();
        let snapshot = tracing::debug_span!("update").in_scope(|| scene.snapshot());
        for (light, to_world) in
            snapshot.lights(top, camera.handle, &mut self.renderer.queue.light_search)
        {
            lights.add(light, to_world.into());
        }
        let gathered = self.gather(scene, camera, Some(&lights), |gatherer| {
            gatherer.tree(top, &Mat4::IDENTITY)
        });
        self.renderer.spare_lights = lights;
        gathered?;
        draw::clear(
            &mut self.pass,
            &self.state.window,
            scene,
            background,
            &mut self.renderer.caches,
        )?;
        self.submit()
    }

    /// Draws a group, mesh or sprite and all below it, by the current camera and lights.
    ///
    /// `to_world` may be any matrix, and takes the place of the node's own transform. Its ancestors
    /// and the lights below it play no part, and nothing is cleared, even for a world.
    ///
    /// # Errors
    /// If the node is a camera or a light, there is no current camera, or a mesh is inconsistent.
    /// Nothing is then drawn.
    #[doc(alias = "render")]
    pub fn render_node(
        &mut self,
        scene: &Scene,
        node: impl Into<Handle<Node>>,
        to_world: Mat4,
    ) -> Result<()> {
        let node = node.into();
        scene.try_get(node)?;
        let is_drawable = node.class().is::<Group>()
            || node.class().is::<Mesh>()
            || node.class() == Class::Sprite3D;
        ensure!(
            is_drawable,
            InvalidArgument,
            "{node} cannot be drawn: it is not a group, a mesh or a sprite"
        );
        self.gather(scene, self.placed_camera()?, None, |gatherer| {
            gatherer.tree(node, &to_world)
        })?;
        self.submit()
    }

    /// Draws triangles that belong to no mesh, by the current camera and all the current lights.
    ///
    /// # Errors
    /// If there is no current camera, the vertices have no positions, or an index passes their end.
    #[doc(alias = "render")]
    pub fn render_submesh(
        &mut self,
        scene: &Scene,
        vertices: Handle<VertexBuffer>,
        triangles: impl Into<Handle<IndexBuffer>>,
        appearance: Handle<Appearance>,
        to_world: Mat4,
    ) -> Result<()> {
        self.render_submesh_in_scope(
            scene,
            vertices,
            triangles,
            appearance,
            to_world,
            Node::ALL_SCOPES,
        )
    }

    /// As [`render_submesh`](Self::render_submesh), with a scope that must share a bit with the
    /// camera's for anything to be drawn, and with a light's for that to shine on it.
    ///
    /// # Errors
    /// As [`render_submesh`](Self::render_submesh).
    #[doc(alias = "render")]
    pub fn render_submesh_in_scope(
        &mut self,
        scene: &Scene,
        vertices: Handle<VertexBuffer>,
        triangles: impl Into<Handle<IndexBuffer>>,
        appearance: Handle<Appearance>,
        to_world: Mat4,
        scope: u32,
    ) -> Result<()> {
        let parts = (vertices, triangles.into(), appearance);
        self.gather(scene, self.placed_camera()?, None, |gatherer| {
            gatherer.loose_submesh(parts, scope, &to_world)
        })?;
        self.submit()
    }

    /// Has `fill` queue its draws, by these lights or else the current ones, unless the view volume is empty.
    #[inline]
    fn gather(
        &mut self,
        scene: &Scene,
        camera: PlacedCamera,
        lights: Option<&Lights>,
        fill: impl FnOnce(&mut Gatherer<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let settings = &self.renderer.settings;
        let inputs = ViewInputs {
            pass: self.pass.id(),
            edition: scene.edition(),
            camera,
            window: self.state.window,
            depth_range: settings.depth_range,
            local_camera_lighting: settings.local_camera_lighting,
            overrides: self.state.overrides,
        };
        let is_prepared = self
            .renderer
            .latest
            .as_ref()
            .is_some_and(|(latest, _)| *latest == inputs)
            && self.renderer.queue_lights == *lights.unwrap_or(&settings.lights);
        if !is_prepared {
            self.renderer.latest = self.view(scene, camera)?.map(|view| (inputs, view));
        }
        let Renderer {
            settings,
            caches,
            queue,
            queue_lights,
            latest,
            stats,
            ..
        } = &mut *self.renderer;
        queue.begin(settings.back_to_front);
        let Some((_, view)) = latest else {
            return Ok(());
        };
        if !is_prepared {
            queue_lights.copy_from(lights.unwrap_or(&settings.lights));
            queue.reset(scene, queue_lights, view);
        }
        fill(&mut Gatherer {
            scene,
            view,
            pass: &mut self.pass,
            caches,
            queue,
            stats,
        })
    }

    fn submit(&mut self) -> Result<()> {
        let Renderer {
            caches,
            queue,
            stats,
            ..
        } = &mut *self.renderer;
        queue.submit(&mut self.pass, &mut caches.dynamic, stats)
    }

    fn check_format(
        &self,
        scene: &Scene,
        background: Option<&Background>,
        kind: ErrorKind,
    ) -> Result<()> {
        let (Some(wanted), Some(image)) = (
            self.state.image_format,
            background.and_then(Background::image),
        ) else {
            return Ok(());
        };
        match scene.try_get(image)?.format() {
            format if format.unpacked() == wanted.unpacked() => Ok(()),
            format => Err(Error::new(
                kind,
                format_args!("the background's image is {format:?}, but the target is {wanted:?}"),
            )),
        }
    }
}
