//! `m3g sheet`: every model of some files, JARs or folders on one picture.

use std::io::Write;
use std::num::NonZeroU32;
use std::path::PathBuf;

use egui::{Align2, LayerId, RawInput, pos2, vec2};
use m3g::gles::{MAX_SIDE, PixelsMut, Rect};
use m3g::{Frame, Graphics3D};

use crate::adjust::{Adjust, Texture};
use crate::failure::{Failure, Result};
use crate::input::Inputs;
use crate::output::{Guard, Media, names, still};
use crate::painter::{self, Painter};
use crate::setup::Size;
use crate::{console, theme};
use m3g::player::{Catalog, Entry, Model};

pub const EXAMPLES: &str = "\
A model that cannot be drawn gets a marked cell and a warning.

Examples:
  m3g sheet game.jar -o sheet.png
  m3g sheet models --size 320x240 --columns 4 -o sheet.png
  m3g sheet game.jar --texture 'game.jar!/atlas.png' --up z
  m3g sheet level.m3g --parts";

const GAP: u32 = 8;
const LABEL_HEIGHT: u32 = 20;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    /// The PNG, JPEG, WebP or GIF file to write, or - for a PNG on standard output [default: sheet.png, unless that exists]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// The size of each model's picture, in pixels
    #[arg(long, value_name = "WxH", default_value = "200x150")]
    size: Size,

    /// The number of pictures in a row [default: what makes the sheet about square]
    #[arg(long, value_name = "N")]
    columns: Option<NonZeroU32>,
    /// Give each part of a model a picture of its own, as suits a kit
    #[arg(long)]
    parts: bool,
    #[command(flatten)]
    adjust: Adjust,
}

/// One picture.
struct Cell {
    label: String,
    /// The place of its model in the catalog.
    entry: usize,
    /// Its place among the parts of that.
    part: Option<usize>,
}

/// Where the pictures go.
#[derive(Clone, Copy, Debug)]
struct Grid {
    cell: Size,
    columns: u32,
    rows: u32,
}

pub fn run(args: &Args) -> Result {
    let output = &args
        .output
        .clone()
        .map_or_else(|| names::unless_taken("sheet.png".into()), Ok)?;
    let format = Media::of(output, None)?.still();
    let format = format.ok_or_else(|| {
        Failure::usage("a sheet is one picture; end its name with .png, .jpg or .webp")
    })?;
    let Catalog {
        entries, skipped, ..
    } = args.inputs.open()?;
    let (cells, texture) = (args.cells(&entries), args.adjust.texture()?);
    let mut warnings = Vec::from_iter(skipped.into_iter().map(Failure::from));
    let grid = Grid::new(cells.len() as u32, args.size, args.columns);
    let mut sheet = grid.blank_sheet()?;
    let (mut g3d, mut picture) = (Graphics3D::new(), args.size.frame()?);

    let progress = console::progress(cells.len(), "models");
    let mut failed = Vec::new();
    let mut number = 0;
    for of_one_model in cells.chunk_by(|a, b| a.entry == b.entry) {
        let model = args.load(&entries[of_one_model[0].entry]);
        for cell in of_one_model {
            let model = model.as_ref().cloned().map_err(Failure::unusable);
            match model.and_then(|model| {
                args.draw(model, cell.part, texture.as_ref(), &mut g3d, &mut picture)
            }) {
                Ok(()) => paste(&picture, &mut sheet, grid.place(number)),
                Err(failure) => {
                    failed.push(number);
                    warnings.push(failure);
                }
            }
            number += 1;
            progress.inc(1);
        }
    }
    drop(progress);
    console::warn_all(&warnings);
    if failed.len() == cells.len() {
        return Err(match args.inputs.only() {
            Some(input) => {
                Failure::in_file(input.file.display(), "none of its models can be drawn")
            }
            None => Failure::unusable("none of the models can be drawn"),
        });
    }
    label(&mut sheet, &mut g3d, grid, &cells, &failed).map_err(Failure::unusable)?;
    if names::is_standard_output(output) {
        let mut out = console::binary_output()
            .ok_or_else(|| Failure::usage("a picture is not written to a terminal"))?;
        return Ok(still::write(&sheet, format, &mut out).and_then(|()| out.flush())?);
    }
    Guard::of(
        entries
            .iter()
            .map(|entry| &entry.source)
            .chain(texture.iter().map(|it| &it.source)),
    )
    .check(output)?;
    still::save(&sheet, format, output)?;
    if args.output.is_none() {
        console::status(format_args!("wrote {}", output.display()));
    }
    Ok(())
}

impl Args {
    fn load(&self, entry: &Entry) -> Result<Model> {
        self.adjust.isolate(Model::load(entry.source.clone())?)
    }

    fn cells(&self, entries: &[Entry]) -> Vec<Cell> {
        let mut cells = Vec::new();
        for (number, entry) in entries.iter().enumerate() {
            let model = self.parts.then(|| self.load(entry).ok()).flatten();
            let Some(model) = model.filter(|model| model.parts().len() > 1) else {
                cells.push(Cell {
                    label: entry.label.clone(),
                    entry: number,
                    part: None,
                });
                continue;
            };
            let labels = model.labels();
            cells.extend(model.parts().into_iter().enumerate().map(|(part, node)| {
                let file = if entries.len() > 1 {
                    format!("{}: ", entry.label)
                } else {
                    String::new()
                };
                Cell {
                    label: file + &labels.caption(node),
                    entry: number,
                    part: Some(part),
                }
            }));
        }
        cells
    }

    fn draw(
        &self,
        mut model: Model,
        part: Option<usize>,
        texture: Option<&Texture>,
        g3d: &mut Graphics3D,
        picture: &mut Frame,
    ) -> Result {
        if let Some(part) = part {
            model.isolate(model.parts()[part])?;
        }
        if texture.is_none() {
            model.apply_namesake_texture();
        }
        let options = self
            .adjust
            .stage_options(&mut model, texture, picture.aspect_ratio());
        Ok(model.draw_thumbnail_with(&options, g3d, picture)?)
    }
}

impl Grid {
    fn new(count: u32, cell: Size, columns: Option<NonZeroU32>) -> Self {
        let shape = (cell.height + LABEL_HEIGHT + GAP) as f32 / (cell.width + GAP) as f32;
        let columns = columns
            .map_or((count as f32 * shape).sqrt().ceil() as u32, NonZeroU32::get)
            .min(count);
        Self {
            cell,
            columns,
            rows: count.div_ceil(columns),
        }
    }

    fn blank_sheet(self) -> Result<Frame> {
        let side =
            |cells: u32, pitch: u32| u64::from(cells) * u64::from(pitch + GAP) + u64::from(GAP);
        let (width, height) = (
            side(self.columns, self.cell.width),
            side(self.rows, self.cell.height + LABEL_HEIGHT),
        );
        if width.max(height) > MAX_SIDE.into() {
            return Err(Failure::usage(format_args!(
                "the sheet would be {width}x{height}, and a side may be {MAX_SIDE} at most; give a smaller --size or other --columns"
            )));
        }
        let mut sheet = Size {
            width: width as u32,
            height: height as u32,
        }
        .frame()?;
        sheet
            .pixels_mut()
            .as_chunks_mut()
            .0
            .fill(theme::PANEL.to_array());
        Ok(sheet)
    }

    fn place(self, number: usize) -> Rect {
        let (Size { width, height }, number) = (self.cell, number as u32);
        let x = GAP + number % self.columns * (width + GAP);
        let y = GAP + number / self.columns * (height + LABEL_HEIGHT + GAP);
        Rect::new(x as i32, y as i32, width, height)
    }
}

fn paste(picture: &Frame, sheet: &mut Frame, place: Rect) {
    let stride = sheet.width() as usize * 4;
    let rows = sheet.pixels_mut().chunks_mut(stride).skip(place.y as usize);
    for (row, line) in rows.zip(picture.pixels().chunks(place.width as usize * 4)) {
        row[place.x as usize * 4..][..line.len()].copy_from_slice(line);
    }
}

fn label(
    sheet: &mut Frame,
    g3d: &mut Graphics3D,
    grid: Grid,
    cells: &[Cell],
    failed: &[usize],
) -> Result<(), m3g::gles::Error> {
    let (width, height) = (sheet.width(), sheet.height());
    let input = RawInput {
        screen_rect: Some(egui::Rect::from_min_size(
            pos2(0.0, 0.0),
            vec2(width as f32, height as f32),
        )),
        max_texture_side: Some(painter::TEXTURE_SIDE),
        ..RawInput::default()
    };
    let egui = theme::context();
    let output = egui.run(input, |egui| {
        let lines = egui.layer_painter(LayerId::background());
        for (number, Cell { label, .. }) in cells.iter().enumerate() {
            let Rect {
                x,
                y,
                width,
                height,
            } = grid.place(number);
            let cell = egui::Rect::from_min_size(
                pos2(x as f32, y as f32),
                vec2(width as f32, height as f32),
            );
            if failed.binary_search(&number).is_ok() {
                let lines = lines.with_clip_rect(cell);
                lines.rect_filled(cell, 0.0, theme::ERROR);
                lines.text(
                    cell.center(),
                    Align2::CENTER_CENTER,
                    "cannot be drawn",
                    theme::body(),
                    theme::TEXT,
                );
            }
            let text = theme::tail(&lines, label, theme::TEXT, cell.width());
            lines.galley(
                cell.center_bottom() + vec2(-text.size().x / 2.0, 4.0),
                text,
                theme::TEXT,
            );
        }
    });
    let mut painter = Painter::default();
    painter.update(&egui, output.shapes, output.textures_delta)?;
    let pixels = PixelsMut::rgba8(sheet.pixels_mut(), width, height, width as usize * 4)?;
    painter.paint(g3d.context_mut(), pixels, Rect::from_size(width, height))
}
