//! Showing any file well, however little it brings.
//!
//! Most files from games are a model and nothing else, and the cameras and lights that exporters
//! leave in the others often miss the model. No rule about the numbers tells a deliberate view from
//! a useless one, so the stage looks: it draws a thumbnail, and steps in only if that is empty.

mod blank;
mod cameras;
mod capture;
mod framing;
mod gallery;
mod lighting;
mod loose_texture;
mod models;
mod motion;
mod options;
mod orbit;
mod outliers;
mod passes;
mod pieces;
mod probe;
mod shading;
mod stand_ins;
mod up_axis;
mod visibility_fixes;
mod warning;

pub use capture::FrameCapture;
pub use options::{CameraChoice, StageOptions};
pub use orbit::Orbit;
pub use warning::{StageWarning, UpClue};
#[cfg(feature = "player")]
pub(crate) use {
    loose_texture::apply as put_texture, stand_ins::lacks_texture, visibility_fixes::is_model,
};

use crate::{
    Background, Bounds, Camera, Color, Graphics3D, Group, Handle, Image2D, Node, Object3D,
    RenderPass, Result, Scene, Stencil, World,
};
use probe::Probe;

/// Shows both black and white models.
const STUDIO_GREY: Color = Color::rgb(0x4a, 0x50, 0x5c);

/// A world, a camera and lights for whatever a file holds.
///
/// Making one changes the scene. It fits the cameras to the picture, supplies what is missing (a
/// world, a camera that frames the model, lights, appearances) and hides what cannot be drawn,
/// with a [warning](Self::warnings) for each. A file with no model shows its images.
///
/// ```
/// use m3g::{Frame, Graphics3D, Loader, Scene, Stage, StageOptions};
///
/// let mut scene = Scene::new();
/// let loaded = Loader::new().load_file(&mut scene, "assets/demo.m3g")?;
/// let mut frame = Frame::new(320, 180)?;
/// let stage = Stage::new(&mut scene, loaded.roots(), &StageOptions::new(frame.aspect_ratio()))?;
///
/// stage.animate(&mut scene, 1200)?;
/// Graphics3D::new().bind(&mut frame).render_world(&scene, stage.world())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stage {
    world: Handle<World>,
    stored_cameras: Vec<Handle<Camera>>,
    free_camera: Handle<Camera>,
    /// What [`CameraChoice::Auto`] came to.
    best_camera: Handle<Camera>,
    camera: Handle<Camera>,
    orbit: Orbit,
    /// Boxes that hold the model between them, and fit a view more tightly than one round it all.
    boxes: Vec<Bounds>,
    /// The box round every mesh, skies and strays included.
    surroundings: Bounds,
    /// How many of those there are.
    outliers: usize,
    /// Why +Z is up, if that is a guess.
    up_clue: Option<UpClue>,
    aspect_ratio: f32,
    /// Those that have a target.
    passes: Vec<Handle<RenderPass>>,
    has_lod: bool,
    has_stencil: bool,
    warnings: Vec<StageWarning>,
}

impl Stage {
    /// Stages the objects that `roots` lead to, and animates them to the options' time.
    ///
    /// # Errors
    /// If there is nothing to show, if the options name a camera that does not exist or an
    /// impossible aspect ratio, or if the animation leads to a pose that cannot be aligned.
    pub fn new(
        scene: &mut Scene,
        roots: &[Handle<Object3D>],
        options: &StageOptions,
    ) -> Result<Self> {
        Self::for_renderer(scene, roots, options, &mut Graphics3D::new())
    }

    /// As [`new`](Self::new), but draws its trial pictures with the renderer that will draw the real
    /// ones, so that textures and vertices are converted only once. That changes the renderer's
    /// current camera and lights, as rendering any world does.
    ///
    /// # Errors
    /// As for `new`.
    pub fn for_renderer(
        scene: &mut Scene,
        roots: &[Handle<Object3D>],
        options: &StageOptions,
        g3d: &mut Graphics3D,
    ) -> Result<Self> {
        let _span = tracing::debug_span!("stage").entered();
        let orbit = Orbit::new().with_up(options.up);
        let free_camera = orbit.camera(options.aspect_ratio, Bounds::EMPTY)?;
        let mut warnings = Vec::new();
        let (world, is_gallery) = match models::gather(scene, roots, options, &mut warnings)? {
            Some(world) => (world, false),
            None => (
                gallery::hang(scene, roots, options.aspect_ratio, &mut warnings)?,
                true,
            ),
        };
        let stored_cameras = cameras::usable(scene, world, &mut warnings);
        let free_camera = scene.spawn(world, free_camera)?;
        let camera = stored_cameras.first().copied().unwrap_or(free_camera);
        let passes = passes::usable(scene, roots, g3d, &mut warnings);
        let animated = passes
            .iter()
            .map(|pass| pass.erase())
            .chain([world.erase()]);
        motion::drop_broken_tracks(scene, animated, &mut warnings);
        let has_stencil = scene.find_all::<Stencil>(world).next().is_some();
        motion::drop_broken_alignments(scene, world, camera, &mut warnings)?;
        let mut stage = Self {
            world,
            stored_cameras,
            free_camera,
            best_camera: camera,
            camera,
            orbit,
            boxes: Vec::new(),
            surroundings: Bounds::EMPTY,
            outliers: 0,
            up_clue: None,
            aspect_ratio: options.aspect_ratio,
            passes,
            has_lod: scene
                .find_all::<Group>(world)
                .any(|group| scene[group].lod().is_some()),
            has_stencil,
            warnings,
        };
        stage.set_aspect_ratio(scene, options.aspect_ratio)?;
        stage.activate(scene, camera)?;
        stage.animate(scene, options.time)?;
        stage.measure(scene, options)?;

        let mut probe = Probe::new(g3d, options.aspect_ratio, has_stencil)?;
        if !stage.frame_model(scene, &mut probe, is_gallery)? {
            stage.explain_blank(scene, &mut probe, options)?;
        }
        stage.choose_best_camera(scene, &mut probe, options.camera)?;
        stage.select_camera(scene, options.camera)?;
        stage.animate(scene, options.time)?;
        if stage.camera == free_camera && stage.best_camera == free_camera {
            visibility_fixes::lift_fog(scene, world, stage.orbit.distance, &mut stage.warnings);
        }
        if stage.camera == free_camera && !is_gallery {
            stage.explain_framing();
        }
        if options.is_game_file && stage.stored_cameras.is_empty() {
            stage.light_plain_meshes(scene)?;
        }
        stage.supply_lights(scene, &mut probe)?;
        stage.dress_background(scene, options.background)?;
        Ok(stage)
    }

    /// The world to render.
    pub fn world(&self) -> Handle<World> {
        self.world
    }

    /// What had to be supplied, replaced or left out.
    pub fn warnings(&self) -> &[StageWarning] {
        &self.warnings
    }

    /// Animates the world to a time, then aligns it to the camera in use. Returns for how long
    /// nothing will change.
    ///
    /// # Errors
    /// Those of [`Scene::animate`] and [`Scene::align_to`].
    pub fn animate(&self, scene: &mut Scene, time: i32) -> Result<i32> {
        let mut validity = scene.animate(self.world, time)?;
        for &pass in &self.passes {
            validity = validity.min(scene.animate(pass, time)?);
        }
        scene.align_to(self.world, self.camera)?;
        Ok(validity)
    }

    /// Puts an image on the meshes at and below `top`, as [`StageOptions::texture`] does for a whole
    /// file. Other meshes keep their look, whatever they share with these. Returns whether any of
    /// them could take it, which needs texture coordinates.
    ///
    /// # Errors
    /// If the image is not in the scene.
    pub fn apply_texture(
        scene: &mut Scene,
        top: impl Into<Handle<Node>>,
        image: Handle<Image2D>,
    ) -> Result<bool> {
        let meshes: Vec<_> = scene.subtree(top).filter_map(Handle::downcast).collect();
        loose_texture::apply(scene, &meshes, image)
    }

    fn dress_background(&self, scene: &mut Scene, color: Option<Color>) -> Result<()> {
        let stored = scene.try_get(self.world)?.background();
        let is_artists_view =
            self.camera != self.free_camera && !self.warnings.contains(&StageWarning::NoLight);
        let is_bare = |background: &Background| {
            background.image().is_none()
                && background.color().opaque() == Color::BLACK
                && background.animation_tracks().len() == 0
        };
        let color = color.or_else(|| {
            (!is_artists_view
                && stored
                    .and_then(|stored| scene.get(stored))
                    .is_none_or(is_bare))
            .then_some(STUDIO_GREY)
        });
        match (color, stored) {
            (Some(color), _) => {
                let background = scene.add(Background::new().with_color(color));
                scene[self.world].set_background(background);
            }
            // A game that turns these off has drawn something of its own first.
            (None, Some(stored)) => {
                let background = scene.try_get_mut(stored)?;
                background.set_color_clear_enabled(true);
                background.set_depth_clear_enabled(true);
            }
            (None, None) => {}
        }
        Ok(())
    }
}
