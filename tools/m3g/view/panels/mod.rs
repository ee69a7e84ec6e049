//! The parts of the window. They are lent what they show, and return what the user asks for.

mod chooser;
mod context;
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
mod widgets;

use egui::{CentralPanel, Frame, Margin, SidePanel, TopBottomPanel};

use crate::theme;
pub use chooser::{Chooser, Purpose};
pub use context::{Action, Shown};
use context::{Context, Layout};

const LEFT_WIDTH: f32 = 250.0;
const RIGHT_WIDTH: f32 = 290.0;
/// Side panels give way so that the picture keeps this width.
const LEAST_PICTURE_WIDTH: f32 = 300.0;

/// What the panels remember from frame to frame.
#[derive(Default)]
pub struct Panels {
    pub layout: Layout,
    pub chooser: Option<Chooser>,
    tree: tree::Tree,
    inspector: inspector::Inspector,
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

    pub fn show(&mut self, shown: Shown<'_>, egui: &egui::Context) -> Vec<Action> {
        let mut context = Context {
            shown,
            layout: &mut self.layout,
            actions: Vec::new(),
        };
        let cx = &mut context;
        let frame = |x, y| {
            Frame::new()
                .fill(theme::PANEL)
                .inner_margin(Margin::symmetric(x, y))
        };
        TopBottomPanel::top("toolbar")
            .exact_height(toolbar::HEIGHT + 14.0)
            .frame(frame(8, 7))
            .show(egui, |ui| toolbar::show(cx, ui));
        if cx.shown.transport.length() > 0 {
            // A panel left to find its own height takes a frame to do so, and the picture would jump.
            TopBottomPanel::bottom("timeline")
                .exact_height(timeline::height(cx) + 10.0)
                .frame(frame(8, 5))
                .show(egui, |ui| timeline::show(cx, ui));
        }
        if let Some(document) = &mut cx.shown.document {
            document.player.seek(cx.shown.transport.time());
        }

        let room = if cx.layout.are_hidden {
            0.0
        } else {
            egui.content_rect().width() - LEAST_PICTURE_WIDTH
        };
        let has_list = cx.shown.catalog.entries.len() > 1;
        if room >= LEFT_WIDTH && (has_list || cx.shown.document.is_some()) {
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
                        .show_inside(ui, |ui| models::show(cx, ui));
                }
                CentralPanel::default()
                    .frame(frame(8, 8))
                    .show_inside(ui, |ui| {
                        if let Some(document) = &mut cx.shown.document {
                            self.tree.show(document, ui);
                        }
                    });
            });
        }
        if let Some(document) = cx
            .shown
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
                    Some(node) => self.inspector.show(document, node, ui),
                    None => {
                        summary::show(document, cx.shown.warnings, ui);
                        self.inspector.show_passes(document, ui);
                    }
                });
            });
        }
        CentralPanel::default().frame(Frame::NONE).show(egui, |ui| {
            let room = ui.max_rect();
            viewport::show(cx, ui, self.chooser.is_none());
            hud::show(cx, ui, room);
        });
        help::show(&mut cx.layout.shows_help, egui);
        let chosen = chooser::show(&mut self.chooser, cx.shown.document.as_deref(), egui);
        cx.actions.extend(chosen);
        context.actions
    }
}
