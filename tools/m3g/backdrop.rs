//! A colour, or nothing at all, in place of a world's background.

use std::str::FromStr;

use m3g::{Background, BindOptions, Color, Frame, Graphics3D, Handle};

use crate::failure::Result;
use crate::setup::RenderSetup;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backdrop {
    Solid(Color),
    Transparent,
}

/// Draws the frames of a set-up, over its own background or a [`Backdrop`].
#[derive(Debug)]
pub struct OffscreenRenderer<'a> {
    pub g3d: &'a mut Graphics3D,
    options: BindOptions,
    frame: Frame,
    matte: Option<Matte>,
}

/// The alpha that M3G writes is no measure of cover: an opaque surface may have any, and blending
/// squares it. So the scene is drawn over black and over white, and the difference tells.
#[derive(Debug)]
struct Matte {
    background: Handle<Background>,
    over_white: Frame,
}

impl<'a> OffscreenRenderer<'a> {
    pub fn new(g3d: &'a mut Graphics3D, options: BindOptions, frame: Frame) -> Self {
        Self {
            g3d,
            options,
            frame,
            matte: None,
        }
    }

    pub fn set_backdrop(&mut self, setup: &mut RenderSetup, backdrop: Backdrop) -> Result {
        let scene = &mut setup.model.scene;
        let background = scene.add(Background::new());
        scene[setup.world].set_background(background);
        match backdrop {
            Backdrop::Solid(color) => scene[background].set_color(color),
            Backdrop::Transparent => {
                let clear = Frame::with_alpha(self.frame.width(), self.frame.height());
                let clear = clear.map_err(|error| setup.model.error(error))?;
                let over_white = std::mem::replace(&mut self.frame, clear);
                self.matte = Some(Matte {
                    background,
                    over_white,
                });
            }
        }
        Ok(())
    }

    /// The latest frame. Its size and kind never change once drawing has begun.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    pub fn draw(&mut self, setup: &mut RenderSetup) -> Result<&Frame> {
        let Self {
            g3d,
            options,
            frame,
            matte,
        } = self;
        let options = &setup.prepare(g3d, frame.height(), *options)?;
        let Some(Matte {
            background,
            over_white,
        }) = matte
        else {
            setup.draw(&mut g3d.bind_with(&mut *frame, *options))?;
            return Ok(frame);
        };
        for (color, target) in [
            (Color::BLACK, &mut *frame),
            (Color::WHITE, &mut *over_white),
        ] {
            setup.model.scene[*background].set_color(color);
            setup.draw(&mut g3d.bind_with(target, *options))?;
        }
        let whites = over_white.pixels().as_chunks().0;
        for (pixel, white) in frame.pixels_mut().as_chunks_mut().0.iter_mut().zip(whites) {
            *pixel = lift(*pixel, *white);
        }
        Ok(frame)
    }
}

/// The colour and straight alpha that look like `black` over black and like `white` over white.
fn lift(black: [u8; 4], white: [u8; 4]) -> [u8; 4] {
    let seen_through = |channel: usize| white[channel].saturating_sub(black[channel]);
    let alpha = 255 - seen_through(0).min(seen_through(1)).min(seen_through(2));
    let divisor = u32::from(alpha.max(1));
    let straight =
        |channel: usize| ((u32::from(black[channel]) * 255 + divisor / 2) / divisor).min(255) as u8;
    [straight(0), straight(1), straight(2), alpha]
}

impl FromStr for Backdrop {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        match (text, u32::from_str_radix(digits, 16)) {
            ("transparent", _) => Ok(Self::Transparent),
            ("black", _) => Ok(Self::Solid(Color::BLACK)),
            ("white", _) => Ok(Self::Solid(Color::WHITE)),
            (_, Ok(rgb)) if is_hex => Ok(Self::Solid(Color::from_rgb(rgb))),
            _ => Err("give transparent, black, white or six hex digits, such as 87ceeb"),
        }
    }
}
