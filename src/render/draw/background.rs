//! Clearing to a colour or an image.

use glam::{Vec2, Vec4};

use super::Window;
use super::appearance::unfiltered;
use crate::gles::{self, Blit, Clear, Pass, State};
use crate::render::cache::Caches;
use crate::{Background, ImageMode, Result, Scene};

/// Where a pixel's centre falls exactly between two texels, this share of a texel makes sure that
/// rounding errors do not choose between them.
const TIE_BREAK: f64 = 1.0 / 512.0;

pub(in crate::render) fn clear(
    pass: &mut Pass<'_>,
    window: &Window,
    scene: &Scene,
    background: Option<&Background>,
    caches: &mut Caches,
) -> Result<()> {
    let visible = window.visible();
    let mut clear = Clear {
        color: Some(Vec4::ZERO),
        depth: Some(1.0),
        scissor: Some(visible),
        ..Clear::default()
    };
    let mut picture = None;
    if let Some(background) = background {
        clear.color = background
            .is_color_clear_enabled()
            .then(|| background.color().to_vec4());
        clear.depth = background.is_depth_clear_enabled().then_some(1.0);
        if background.is_color_clear_enabled() {
            picture = self::picture(window, scene, background, caches)?;
        }
    }
    pass.clear(clear);
    if let Some((state, blit)) = picture {
        pass.draw_texture(&state, blit)?;
    }
    Ok(())
}

/// The rectangle of the target that shows the image, if any does.
fn picture(
    window: &Window,
    scene: &Scene,
    background: &Background,
    caches: &mut Caches,
) -> Result<Option<(State, Blit)>> {
    let Some(handle) = background.image() else {
        return Ok(None);
    };
    let (image, crop) = (scene.try_get(handle)?, background.crop());
    let (viewport, visible) = (window.viewport, window.visible());
    let across = Axis {
        viewport: (viewport.x, viewport.width),
        visible: (visible.x, visible.width),
        crop: (crop.x, crop.width),
        image: image.width(),
        mode: background.image_mode_x(),
    };
    let down = Axis {
        viewport: (viewport.y, viewport.height),
        visible: (visible.y, visible.height),
        crop: (crop.y, crop.height),
        image: image.height(),
        mode: background.image_mode_y(),
    };
    let (Some(x), Some(y)) = (across.span(), down.span()) else {
        return Ok(None);
    };

    let mut unit = unfiltered(caches.texture(scene, handle, false)?);
    (unit.wrap_s, unit.wrap_t, unit.function) =
        (across.wrap(), down.wrap(), gles::TextureFunction::Replace);
    let mut state = State {
        dither: window.dither,
        ..State::default()
    };
    state.textures[0] = Some(unit);
    let mut blit = Blit::new(
        Vec2::new(x.first_pixel, y.first_pixel),
        Vec2::new(x.pixels, y.pixels),
    );
    blit.crops[0] = Some([
        Vec2::new(x.first_texel, y.first_texel),
        Vec2::new(x.texels, y.texels),
    ]);
    Ok(Some((state, blit)))
}

/// One direction of the mapping. Pairs are a start and a length.
struct Axis {
    viewport: (i32, u32),
    visible: (i32, u32),
    crop: (i32, i32),
    image: u32,
    mode: ImageMode,
}

/// The whole pixels that show the image, and the part of the image that they span.
struct Span {
    first_pixel: f32,
    pixels: f32,
    first_texel: f32,
    texels: f32,
}

impl Axis {
    fn span(&self) -> Option<Span> {
        if self.crop.1 <= 0 {
            return None;
        }
        let (origin, crop_start, image) = (
            f64::from(self.viewport.0),
            f64::from(self.crop.0),
            f64::from(self.image),
        );
        let texels_per_pixel = f64::from(self.crop.1) / f64::from(self.viewport.1);
        let mut start = f64::from(self.visible.0);
        let mut end = start + f64::from(self.visible.1);
        if self.mode == ImageMode::Border {
            let first_pixel_from =
                |texel: f64| origin + ((texel - crop_start) / texels_per_pixel - 0.5).ceil();
            (start, end) = (
                start.max(first_pixel_from(0.0)),
                end.min(first_pixel_from(image)),
            );
        }
        let mut first_texel = crop_start + (start - origin) * texels_per_pixel + TIE_BREAK;
        if self.mode == ImageMode::Repeat {
            // A crop that has scrolled for hours is too large for an `f32`.
            first_texel = first_texel.rem_euclid(image);
        }
        (start < end).then_some(Span {
            first_pixel: start as f32,
            pixels: (end - start) as f32,
            first_texel: first_texel as f32,
            texels: ((end - start) * texels_per_pixel) as f32,
        })
    }

    fn wrap(&self) -> gles::Wrap {
        match self.mode {
            ImageMode::Border => gles::Wrap::ClampToEdge,
            ImageMode::Repeat => gles::Wrap::Repeat,
        }
    }
}
