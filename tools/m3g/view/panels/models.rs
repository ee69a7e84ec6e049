//! The models of a JAR or folder, as a grid of thumbnails.

use egui::{Align2, Color32, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};
use m3g::Escaped;

use super::context::{Action, Context};
use crate::console::counted;
use crate::setup::Size;
use crate::theme;
use crate::view::thumbnails::Thumbnail;

const PICTURE: Vec2 = vec2(112.0, 78.0);
const CELL: Vec2 = vec2(PICTURE.x + 4.0, PICTURE.y + 22.0);
/// A name shorter than this leaves room for the end of its folder's.
const SHORT_NAME: usize = 8;

pub fn show(cx: &mut Context<'_>, ui: &mut Ui) {
    let count = cx.shown.catalog.entries.len();
    super::widgets::caption(ui, &counted(count, "model"));
    ui.spacing_mut().item_spacing = Vec2::ZERO;
    let columns = ((ui.available_width() / CELL.x) as usize).max(1);
    let has_moved = cx.layout.revealed_model.replace(cx.shown.current) != Some(cx.shown.current);
    ScrollArea::vertical().auto_shrink(false).show_rows(
        ui,
        CELL.y,
        count.div_ceil(columns),
        |ui, rows| {
            if has_moved {
                let top = ui.cursor().min
                    + vec2(
                        0.0,
                        ((cx.shown.current / columns) as f32 - rows.start as f32) * CELL.y,
                    );
                ui.scroll_to_rect(Rect::from_min_size(top, CELL), None);
            }
            for row in rows {
                ui.horizontal(|ui| {
                    (row * columns..count)
                        .take(columns)
                        .for_each(|number| cell(cx, number, ui))
                });
            }
        },
    );
}

fn cell(cx: &mut Context<'_>, number: usize, ui: &mut Ui) {
    let (rect, response) = ui.allocate_exact_size(CELL, Sense::CLICK);
    let (entry, painter) = (&cx.shown.catalog.entries[number], ui.painter());
    let picture = Rect::from_min_size(rect.min + vec2(2.0, 2.0), PICTURE);
    let pixels = (PICTURE * ui.pixels_per_point()).round();
    let mut hint = entry.label.as_str();
    match cx.shown.thumbnails.get(
        ui.ctx(),
        entry,
        Size {
            width: pixels.x as u32,
            height: pixels.y as u32,
        },
    ) {
        Thumbnail::Ready(texture) => {
            painter.image(
                texture.id(),
                picture,
                Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                Color32::WHITE,
            );
        }
        Thumbnail::Pending => {
            painter.rect_filled(picture, 0.0, theme::WELL);
        }
        Thumbnail::Failed(cause) => {
            hint = cause;
            painter.rect_filled(picture, 0.0, theme::WELL);
            painter.text(
                picture.center(),
                Align2::CENTER_CENTER,
                "cannot be drawn",
                theme::small(),
                theme::WARNING,
            );
        }
    }
    let is_current = number == cx.shown.current;
    if is_current || response.hovered() {
        painter.rect_stroke(
            picture,
            0.0,
            Stroke::new(
                2.0,
                if is_current {
                    theme::ACCENT
                } else {
                    theme::HOVERED
                },
            ),
            StrokeKind::Outside,
        );
    }
    let name = entry.label.rsplit(['/', '\\']).next().unwrap_or_default();
    let label = theme::tail(
        painter,
        if name.len() < SHORT_NAME {
            &entry.label
        } else {
            name
        },
        if is_current {
            theme::TEXT
        } else {
            theme::FAINT
        },
        PICTURE.x,
    );
    painter.galley(
        picture.center_bottom() + vec2(-label.size().x / 2.0, 3.0),
        label,
        theme::TEXT,
    );
    if response.on_hover_text(Escaped(hint).to_string()).clicked() {
        cx.actions.push(Action::OpenEntry(number));
    }
}
