//! Putting the picture and the panels together in the window's pixels, where they are out of date.

use egui::TexturesDelta;
use egui::epaint::ClippedShape;
use m3g::Color;
use m3g::gles::{Error, PixelsMut, Rect};

use super::picture::Picture;
use crate::painter::Painter;
use crate::setup::Size;
use crate::theme;

/// Each region costs a pass, and they overlap, so beyond this many the whole window is cheaper.
const MOST_REGIONS: usize = 8;

#[derive(Debug, Default)]
pub struct Screen {
    painter: Painter,
    stale: Vec<Rect>,
    /// The window and the picture's place in it, when they were last composed.
    layout: Option<(Rect, Option<Rect>)>,
}

impl Screen {
    pub fn update(
        &mut self,
        egui: &egui::Context,
        shapes: Vec<ClippedShape>,
        textures: TexturesDelta,
    ) -> Result<(), Error> {
        self.stale
            .extend(self.painter.update(egui, shapes, textures)?);
        Ok(())
    }

    /// `is_last_frame` says whether `pixels` still hold what the previous call left in them.
    pub fn compose(
        &mut self,
        picture: &mut Picture,
        pixels: &mut [u32],
        size: Size,
        is_last_frame: bool,
    ) -> Result<(), Error> {
        let whole = Rect::from_size(size.width, size.height);
        let layout = Some((whole, picture.place()));
        self.stale.extend(picture.take_change());
        let mut regions = outermost(self.stale.drain(..).map(|rect| rect.intersection(whole)));
        if std::mem::replace(&mut self.layout, layout) != layout
            || !is_last_frame
            || regions.len() > MOST_REGIONS
        {
            regions = vec![whole];
        }
        let (stride, well) = (
            size.width as usize,
            Color::from(theme::WELL.to_array()).with_alpha(0).to_argb(),
        );
        for region in regions {
            for (y, row) in (region.y..).zip(
                pixels
                    .chunks_mut(stride)
                    .skip(region.y as usize)
                    .take(region.height as usize),
            ) {
                let row = &mut row[region.x as usize..][..region.width as usize];
                row.fill(well);
                picture.copy_row(region.x, y, row);
            }
            let target = PixelsMut::xrgb32(pixels, size.width, size.height, stride)?;
            self.painter.paint(picture.context_mut(), target, region)?;
        }
        Ok(())
    }
}

/// The rectangles that are neither empty nor inside another.
fn outermost(rects: impl Iterator<Item = Rect>) -> Vec<Rect> {
    let holds = |outer: Rect, inner: Rect| outer.intersection(inner) == inner;
    let mut kept: Vec<Rect> = Vec::new();
    for rect in rects.filter(|rect| !rect.is_empty()) {
        if !kept.iter().any(|&other| holds(other, rect)) {
            kept.retain(|&other| !holds(rect, other));
            kept.push(rect);
        }
    }
    kept
}
