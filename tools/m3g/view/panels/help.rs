//! The list of shortcuts.

use egui::{Align2, Grid, RichText, Ui, Window};

use crate::theme;
use crate::view::command::BINDINGS;

const MOUSE: [(&str, &str); 5] = [
    ("Drag", "Orbit"),
    ("Right-drag", "Pan"),
    ("Wheel", "Zoom"),
    ("Click", "Select"),
    ("Double-click", "Select and frame"),
];

pub fn show(is_open: &mut bool, egui: &egui::Context) {
    let window = Window::new("Shortcuts")
        .open(is_open)
        .collapsible(false)
        .resizable(false);
    let frame = egui::Frame::window(&egui.style()).inner_margin(14);
    window
        .anchor(Align2::CENTER_CENTER, [0.0, 0.0])
        .frame(frame)
        .show(egui, |ui| {
            let mut groups = vec![(
                "Mouse",
                Vec::from(MOUSE.map(|(action, meaning)| (action.to_owned(), meaning))),
            )];
            groups.extend(BINDINGS.map(|(title, bindings)| {
                (
                    title,
                    bindings
                        .iter()
                        .map(|(_, key, name)| (egui.format_shortcut(key), *name))
                        .collect(),
                )
            }));
            let room = egui.content_rect().size() - egui::vec2(60.0, 90.0);
            egui::ScrollArea::both()
                .max_width(room.x)
                .min_scrolled_width(room.x)
                .max_height(room.y)
                .min_scrolled_height(room.y)
                .show(ui, |ui| {
                    ui.horizontal_top(|ui| {
                        for column in groups.chunks(2) {
                            ui.vertical(|ui| {
                                column
                                    .iter()
                                    .for_each(|(title, rows)| group(title, rows, ui))
                            });
                            ui.add_space(16.0);
                        }
                    });
                });
        });
}

fn group(title: &str, rows: &[(String, &str)], ui: &mut Ui) {
    super::widgets::caption(ui, title);
    Grid::new(title)
        .min_col_width(90.0)
        .spacing([12.0, 1.0])
        .show(ui, |ui| {
            for (key, meaning) in rows {
                ui.label(RichText::new(key).color(theme::ACCENT));
                ui.label(*meaning);
                ui.end_row();
            }
        });
    ui.add_space(10.0);
}
