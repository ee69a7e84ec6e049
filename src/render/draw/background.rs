//! Clearing to a colour or an image.

use glam::{DVec2, Vec4};

use super::Window;
use super::compositing::color_mask;
use super::texturing::unfiltered;
use crate::gles::{self, Blit, Clear, MAX_SIDE, Pass, State};
use crate::render::cache::{Caches, Page, Selection};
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
        dither: window.dither,
        ..Clear::default()
    };
    let mut picture = None;
    if let Some(background) = background {
        clear.color = background
            .is_color_clear_enabled()
            .then(|| background.color().to_vec4());
        clear.depth = background
            .is_depth_clear_enabled()
            .then_some(background.depth());
        if clear.color.is_some() {
            clear.color_mask = color_mask(background.color_clear_mask());
        }
        (clear.stencil, clear.stencil_mask) =
            (background.stencil(), background.stencil_clear_mask());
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

    let texture = if across.fits() && down.fits() {
        caches.texture(image, Page::FIRST, false)?
    } else {
        caches.selection(
            image,
            Selection {
                columns: across.texels(x),
                rows: down.texels(y),
            },
        )?
    };
    let mut unit = unfiltered(texture);
    (unit.wrap_s, unit.wrap_t, unit.function) =
        (across.wrap(), down.wrap(), gles::TextureFunction::Replace);
    let mut state = State {
        dither: window.dither,
        color_mask: color_mask(background.color_clear_mask()),
        ..State::default()
    };
    state.textures[0] = Some(unit);
    let (x, y) = (across.in_texture(x), down.in_texture(y));
    let mut blit = Blit::new(
        DVec2::new(x.first_pixel, y.first_pixel).as_vec2(),
        DVec2::new(x.pixels, y.pixels).as_vec2(),
    );
    blit.crops[0] = Some([
        DVec2::new(x.first_texel, y.first_texel).as_vec2(),
        DVec2::new(x.texels, y.texels).as_vec2(),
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
#[derive(Clone, Copy)]
struct Span {
    first_pixel: f64,
    pixels: f64,
    first_texel: f64,
    texels: f64,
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
            first_pixel: start,
            pixels: end - start,
            first_texel,
            texels: (end - start) * texels_per_pixel,
        })
    }

    /// Whether a texture can be as long as the image.
    fn fits(&self) -> bool {
        self.image <= MAX_SIDE
    }

    /// The texels of the image that its texture has: all if they fit, or else the one under each pixel.
    fn texels(&self, span: Span) -> impl ExactSizeIterator<Item = u32> + Clone {
        let count = if self.fits() {
            self.image
        } else {
            span.pixels as u32
        };
        (0..count).map(move |n| {
            let texel = span.first_texel + (f64::from(n) + 0.5) * span.texels / span.pixels;
            match self.mode {
                _ if self.fits() => n,
                ImageMode::Border => (texel as u32).min(self.image - 1),
                ImageMode::Repeat => (texel as u64 % u64::from(self.image)) as u32,
            }
        })
    }

    /// The span in terms of those texels.
    fn in_texture(&self, span: Span) -> Span {
        if self.fits() {
            span
        } else {
            Span {
                first_texel: 0.0,
                texels: span.pixels,
                ..span
            }
        }
    }

    fn wrap(&self) -> gles::Wrap {
        match self.mode {
            ImageMode::Border => gles::Wrap::ClampToEdge,
            ImageMode::Repeat => gles::Wrap::Repeat,
        }
    }
}
