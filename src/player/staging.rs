//! Staging a model as suits its format.

use super::error::Result;
use super::model::Model;
use crate::{BindOptions, Frame, Graphics3D, Stage, StageOptions, StageWarning};

impl Model {
    /// The options for a picture of this shape, with the habits of its format and its exporter.
    pub fn stage_options(&self, aspect_ratio: f32) -> StageOptions {
        let options = StageOptions::new(aspect_ratio).with_game_file(self.is_m3g());
        if self.is_m3g() {
            options.with_exporter(self.loaded.exporter())
        } else {
            options
        }
    }

    /// Draws it antialiased and with whatever it lacks supplied, at time 0 unless nothing shows
    /// then. `g3d` keeps nothing of it.
    ///
    /// # Errors
    /// If it has nothing that can be shown.
    pub fn draw_thumbnail(mut self, g3d: &mut Graphics3D, frame: &mut Frame) -> Result {
        self.apply_namesake_texture();
        let options = self.stage_options(frame.aspect_ratio());
        self.draw_thumbnail_with(&options, g3d, frame)
    }

    /// As [`draw_thumbnail`](Self::draw_thumbnail), with these options and no search for a texture.
    ///
    /// # Errors
    /// If it has nothing that can be shown.
    pub fn draw_thumbnail_with(
        &self,
        options: &StageOptions,
        g3d: &mut Graphics3D,
        frame: &mut Frame,
    ) -> Result {
        let mut draw = |options: &StageOptions| {
            let mut scene = self.scene.clone();
            let stage = Stage::for_renderer(&mut scene, self.loaded.roots(), options, g3d)?;
            stage.prepare(&mut scene, g3d, frame.height())?;
            let bind = BindOptions::new()
                .with_antialias(true)
                .with_stencil_buffer(stage.needs_stencil_buffer());
            g3d.bind_with(&mut *frame, bind)
                .render_world(&scene, stage.world())?;
            Ok::<_, crate::Error>(stage.warnings().iter().find_map(|warning| match warning {
                StageWarning::BlankMoment(time) => Some(*time),
                _ => None,
            }))
        };
        let drawn = draw(options).and_then(|later| {
            later.map_or(Ok(None), |time| draw(&options.clone().with_time(time)))
        });
        g3d.clear_caches();
        drawn.map(drop).map_err(|error| self.error(error))
    }

    pub(super) fn is_m3g(&self) -> bool {
        self.source.check_identifier().is_ok()
    }
}
