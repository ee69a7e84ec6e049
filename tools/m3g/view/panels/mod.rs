//! The parts of the window.

mod chooser;
mod fields;
mod help;
mod hud;
mod icon;
mod inspector;
mod models;
mod scale;
mod summary;
mod timeline;
mod toolbar;
mod tree;
mod viewport;

use egui::{
    Button, CentralPanel, Frame, Margin, RichText, SidePanel, TopBottomPanel, Ui, WidgetText,
};

use super::app::App;
use super::command::Command;
use crate::theme;
pub use chooser::{Chooser, Purpose};

const LEFT_WIDTH: f32 = 250.0;
const RIGHT_WIDTH: f32 = 290.0;
/// Side panels give way so that the picture keeps this width.
const LEAST_PICTURE_WIDTH: f32 = 300.0;

/// What the panels remember from frame to frame.
#[derive(Default)]
pub struct Panels {
    pub are_hidden: bool,
    pub shows_help: bool,
    pub chooser: Option<Chooser>,
    hides_lanes: bool,
    /// Where the pointer was in the last frame of a drag in the picture.
    grip: Option<egui::Pos2>,
    tree: tree::Tree,
    inspector: inspector::Inspector,
    /// The model that the list was last scrolled to.
    revealed_model: Option<usize>,
}

impl Panels {
    /// Drops what refers to the objects of a document that has gone.
    pub fn forget_document(&mut self) {
        self.tree.forget_document();
        self.forget_images();
    }

    /// Drops the previews, whose handles a dropped image may have taken over.
    pub fn forget_images(&mut self) {
        self.inspector = inspector::Inspector::default();
    }
}

pub fn show(app: &mut App, egui: &egui::Context) {
    let frame = |x, y| {
        Frame::new()
            .fill(theme::PANEL)
            .inner_margin(Margin::symmetric(x, y))
    };
    TopBottomPanel::top("toolbar")
        .exact_height(toolbar::HEIGHT + 14.0)
        .frame(frame(8, 7))
        .show(egui, |ui| toolbar::show(app, ui));
    if app.transport.length() > 0 {
        // A panel left to find its own height takes a frame to do so, and the picture would jump.
        TopBottomPanel::bottom("timeline")
            .exact_height(timeline::height(app) + 10.0)
            .frame(frame(8, 5))
            .show(egui, |ui| timeline::show(app, ui));
    }
    if let Some(document) = &mut app.document {
        document.player.seek(app.transport.time());
    }

    let room = if app.panels.are_hidden {
        0.0
    } else {
        egui.content_rect().width() - LEAST_PICTURE_WIDTH
    };
    let has_list = app.catalog.entries.len() > 1;
    if room >= LEFT_WIDTH && (has_list || app.document.is_some()) {
        let panel = SidePanel::left("outline")
            .default_width(LEFT_WIDTH)
            .width_range(180.0..=(room / 2.0).max(LEFT_WIDTH));
        panel.frame(frame(0, 0)).show(egui, |ui| {
            ui.take_available_width();
            if has_list {
                let height = ui.available_height();
                let list = TopBottomPanel::top("models")
                    .resizable(true)
                    .default_height(height * 0.55)
                    .height_range(80.0..=height.max(160.0) - 80.0);
                list.frame(frame(8, 8))
                    .show_inside(ui, |ui| models::show(app, ui));
            }
            CentralPanel::default()
                .frame(frame(8, 8))
                .show_inside(ui, |ui| {
                    if let Some(document) = &mut app.document {
                        app.panels.tree.show(document, ui);
                    }
                });
        });
    }
    if let Some(document) = app
        .document
        .as_mut()
        .filter(|_| room >= LEFT_WIDTH + RIGHT_WIDTH)
    {
        let panel = SidePanel::right("inspector")
            .default_width(RIGHT_WIDTH)
            .width_range(220.0..=(room / 2.0).max(RIGHT_WIDTH));
        panel.frame(frame(10, 8)).show(egui, |ui| {
            let scroll = egui::ScrollArea::vertical()
                .id_salt(document.selection)
                .auto_shrink(false);
            scroll.show(ui, |ui| match document.selection {
                Some(node) => app.panels.inspector.show(document, node, ui),
                None => summary::show(document, &app.catalog.warnings, ui),
            });
        });
    }
    CentralPanel::default().frame(Frame::NONE).show(egui, |ui| {
        let room = ui.max_rect();
        viewport::show(app, ui);
        hud::show(app, ui, room);
    });
    help::show(&mut app.panels.shows_help, egui);
    chooser::show(app, egui);
}

/// A button that performs a command, lit while what that switches is on.
fn button(app: &mut App, ui: &mut Ui, command: Command, text: impl Into<WidgetText>) {
    let button = Button::selectable(app.switch(command) == Some(true), text.into());
    if ui
        .add(button)
        .on_hover_text(command.hint(ui.ctx()))
        .clicked()
    {
        app.perform(command);
    }
}

/// The title of a part of a panel.
fn caption(ui: &mut Ui, text: &str) {
    ui.label(
        RichText::new(text.to_uppercase())
            .small()
            .weak()
            .extra_letter_spacing(1.0),
    );
}

/// A count with its thousands set apart.
fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
