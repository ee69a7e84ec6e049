//! Judging a view by drawing a thumbnail of it.

use crate::{Background, BindOptions, Color, Frame, Graphics3D, Handle, Result, Scene, World};

const HEIGHT: u32 = 48;
/// A colour that no model is likely to come out as.
const UNTOUCHED: Color = Color::rgb(0x83, 0x7d, 0x81);
/// A pixel with no channel as bright as this reads as black.
const DARK: u8 = 30;

pub(super) struct Probe<'a> {
    g3d: &'a mut Graphics3D,
    frame: Frame,
    options: BindOptions,
}

/// What a thumbnail shows of the models.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CoverageStats {
    /// The share of the picture that they cover.
    pub coverage: f32,
    /// The share of that which reads as black.
    pub shadow: f32,
}

impl<'a> Probe<'a> {
    pub fn new(g3d: &'a mut Graphics3D, aspect_ratio: f32, has_stencil: bool) -> Result<Self> {
        Ok(Self {
            g3d,
            options: BindOptions::new().with_stencil_buffer(has_stencil),
            frame: Frame::new(
                (HEIGHT as f32 * aspect_ratio.clamp(0.5, 2.0)) as u32,
                HEIGHT,
            )?,
        })
    }

    /// Looks through the world's active camera. A view that cannot be drawn shows nothing.
    pub fn look(&mut self, scene: &Scene, world: Handle<World>) -> CoverageStats {
        let backdrop = Background::new().with_color(UNTOUCHED);
        if self
            .g3d
            .bind_with(&mut self.frame, self.options)
            .render_world_over(scene, world, Some(&backdrop))
            .is_err()
        {
            return CoverageStats::default();
        }
        let pixels = self.frame.pixels().as_chunks().0;
        let covered = pixels
            .iter()
            .filter(|&&pixel| pixel != UNTOUCHED.to_array());
        let count = covered.clone().count() as f32;
        let black = covered.filter(|&&[r, g, b, _]| r.max(g).max(b) < DARK);
        CoverageStats {
            coverage: count / pixels.len() as f32,
            shadow: black.count() as f32 / count.max(1.0),
        }
    }
}
