//! A model made ready to be looked at: what `render`, `pick` and `bench` have in common.

use std::num::NonZeroUsize;
use std::ops::Range;

use std::str::FromStr;

use m3g::{
    BindOptions, BoundTarget, CameraChoice, ErrorKind, Frame, Graphics3D, Handle, Limit, Limits,
    Source, Stage, Stencil, World,
};

use crate::adjust::Adjust;
use crate::failure::{Failure, Result};
use crate::input::{self};
use crate::play::Play;
use crate::{console, hints};

use m3g::player::Model;

/// The arguments that say how to look at a model.
#[derive(Debug, clap::Args)]
pub struct SetupArgs {
    #[command(flatten)]
    play: Play,

    /// The size of the picture, in pixels
    #[arg(long, value_name = "WxH", default_value = "640x480")]
    pub size: Size,

    /// Take the first World exactly as M3G defines it: add no camera or light, and keep its aspect
    #[arg(long, conflicts_with_all = ["texture", "node", "up"])]
    pub as_stored: bool,

    #[command(flatten)]
    adjust: Adjust,
    /// auto, free (one that frames the model), or a number: 1 is the file's active camera [default: auto]
    #[arg(long, value_name = "WHICH", conflicts_with = "as_stored", value_parser = camera_choice)]
    pub camera: Option<CameraChoice>,
}

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

/// A world with a camera.
#[derive(Debug)]
pub struct RenderSetup {
    has_stencil: bool,
    pub model: Model,
    pub world: Handle<World>,
    /// `None` if the world is taken as stored.
    pub stage: Option<Stage>,
    /// Where the image that was put on it came from.
    texture: Option<Source>,
}

impl SetupArgs {
    /// Loads a file with the chosen animations on, and prints the warnings.
    pub fn load(&self, source: Source) -> Result<Model> {
        self.adjust.isolate(self.play.choose(input::load(source)?)?)
    }

    /// Loads a file, poses it at `time`, and prints the warnings.
    pub fn load_at(&self, source: Source, time: i32, g3d: &mut Graphics3D) -> Result<RenderSetup> {
        let model = self.load(source)?;
        if time != 0
            && model.animation_length().is_none()
            && let Some(help) = hints::how_to_play(&model)
        {
            input::warn_about(&model, &[format!("nothing in the model moves ({help})")]);
        }
        self.stage(model, time..time, self.camera.unwrap_or_default(), g3d)
    }

    /// Poses a model at the start of `span`, framed for all of it, and prints the warnings.
    pub fn stage(
        &self,
        mut model: Model,
        span: Range<i32>,
        camera: CameraChoice,
        g3d: &mut Graphics3D,
    ) -> Result<RenderSetup> {
        let (time, has_stencil) = (span.start, model.scene.iter::<Stencil>().next().is_some());
        if self.as_stored {
            let world = model.loaded.find_root().or_else(|| first_world(&model));
            let world = world.ok_or_else(|| {
                model.error("there is no World to take as stored; leave out --as-stored")
            })?;
            let mut setup = RenderSetup {
                model,
                world,
                stage: None,
                texture: None,
                has_stencil,
            };
            setup.animate(time)?;
            return Ok(setup);
        }
        let texture = self.adjust.texture()?;
        if texture.is_none() {
            console::warn_all(model.apply_namesake_texture());
        }
        let options =
            self.adjust
                .stage_options(&mut model, texture.as_ref(), self.size.aspect_ratio());
        let options = options
            .with_time(time)
            .with_end_time((!span.is_empty()).then_some(span.end))
            .with_camera(camera);
        let stage = Stage::for_renderer(&mut model.scene, model.loaded.roots(), &options, g3d);
        let stage = stage.map_err(|error| match (camera, error.kind()) {
            (CameraChoice::Stored(index), ErrorKind::IndexOutOfBounds) => model.error(
                format_args!("there is no usable camera {}; try --camera free", index + 1),
            ),
            _ => model.error(error),
        })?;
        hints::warn_about_staging(&model, stage.warnings(), texture.is_some());
        Ok(RenderSetup {
            model,
            world: stage.world(),
            stage: Some(stage),
            texture: texture.map(|texture| texture.source),
            has_stencil,
        })
    }
}

impl RenderSetup {
    /// What it was made of.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.model.source].into_iter().chain(&self.texture)
    }

    /// Animates to `time`, then aligns.
    pub fn animate(&mut self, time: i32) -> Result {
        let fault = match &self.stage {
            Some(stage) => stage.animate(&mut self.model.scene, time).err(),
            None => self.model.pose(time).into_iter().next(),
        };
        fault.map_or(Ok(()), |fault| Err(self.model.error(fault).into()))
    }

    /// Does what must come before a picture `height` pixels high, and adds to `options` what that needs.
    pub fn prepare(
        &mut self,
        g3d: &mut Graphics3D,
        height: u32,
        options: BindOptions,
    ) -> Result<BindOptions> {
        let prepared = self.stage.as_ref().map_or(Ok(()), |stage| {
            stage.prepare(&mut self.model.scene, g3d, height)
        });
        prepared.map_err(|error| self.model.error(error))?;
        Ok(options.with_stencil_buffer(self.has_stencil))
    }

    /// Records the world as it is now posed.
    pub fn draw(&self, target: &mut BoundTarget<'_>) -> Result {
        let drawn = target.render_world(&self.model.scene, self.world);
        Ok(drawn.map_err(|error| self.model.error(error))?)
    }
}

impl Size {
    pub fn aspect_ratio(self) -> f32 {
        self.width as f32 / self.height as f32
    }

    pub fn frame(self) -> Result<Frame> {
        Frame::new(self.width, self.height).map_err(Failure::usage)
    }
}

fn camera_choice(text: &str) -> Result<CameraChoice, &'static str> {
    match (text, text.parse::<NonZeroUsize>()) {
        ("auto", _) => Ok(CameraChoice::Auto),
        ("free", _) => Ok(CameraChoice::Free),
        (_, Ok(number)) => Ok(CameraChoice::Stored(number.get() - 1)),
        _ => Err("give auto, free, or a number counted from 1"),
    }
}

/// A World that is no root, because something is aligned to it.
fn first_world(model: &Model) -> Option<Handle<World>> {
    model.scene.iter().map(|(world, _)| world).next()
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |side: &str| side.parse::<u32>().ok().filter(|&side| side > 0);
        let sides = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| side(width).zip(side(height)));
        let (width, height) = sides.ok_or("give a width and a height above 0, such as 640x480")?;
        let within = Limits::default().check(Limit::OutputSide, width.max(height).into());
        within
            .map(|()| Self { width, height })
            .map_err(|error| error.to_string())
    }
}
