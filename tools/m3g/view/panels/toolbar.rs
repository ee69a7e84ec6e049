//! The buttons along the top.

use egui::{Align, Button, ComboBox, Layout, RichText, Ui};

use super::context::Context;
use crate::console::counted;
use crate::theme;
use crate::view::command::Command;
use crate::view::overlays::Overlay;
use m3g::player::Document;
use m3g::player::Viewpoint;

pub const HEIGHT: f32 = 22.0;
/// In a narrower window the display switches fold into a menu.
const WIDTH_FOR_ALL: f32 = 1160.0;

pub fn show(cx: &mut Context<'_>, ui: &mut Ui) {
    let is_wide = ui.available_width() >= WIDTH_FOR_ALL;
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().interact_size.y = HEIGHT;
    ui.horizontal(|ui| {
        named_buttons(cx, ui, [Command::Open]);
        ui.add_enabled_ui(cx.shown.document.is_some(), |ui| {
            named_buttons(cx, ui, [Command::Screenshot, Command::Export]);
            ui.separator();
            if let Some(document) = &mut cx.shown.document {
                cameras(document, ui);
            }
            let switches = Overlay::ALL
                .map(Command::Toggle)
                .into_iter()
                .chain([Command::Antialias, Command::Phone]);
            if is_wide {
                cx.button(ui, Command::FrameAll, "Frame all");
                cx.button(ui, Command::FrameSelection, "Frame selection");
                let is_z_up = cx
                    .shown
                    .document
                    .as_ref()
                    .is_some_and(|it| it.player.orbit().up.z > 0.5);
                cx.button(ui, Command::SwapUp, if is_z_up { "Z up" } else { "Y up" });
                ui.separator();
                named_buttons(cx, ui, switches);
            } else {
                let framing = [Command::FrameAll, Command::FrameSelection, Command::SwapUp];
                ui.menu_button("View", |ui| {
                    named_buttons(
                        cx,
                        ui,
                        framing.into_iter().chain(switches).chain([Command::Panels]),
                    )
                });
            }
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            cx.button(ui, Command::Help, "?");
            if is_wide {
                named_buttons(cx, ui, [Command::Panels]);
            }
            warnings(cx, ui);
        });
    });
}

fn named_buttons(cx: &mut Context<'_>, ui: &mut Ui, commands: impl IntoIterator<Item = Command>) {
    commands
        .into_iter()
        .for_each(|command| cx.button(ui, command, command.name()));
}

fn cameras(document: &mut Document, ui: &mut Ui) {
    let mut titles: Vec<_> = (1..)
        .zip(document.player.cameras())
        .map(|(number, &camera)| format!("{number}: {}", document.labels().caption(camera)))
        .collect();
    let (free, player) = (titles.len(), &mut document.player);
    titles.push("Free camera".to_owned());
    let mut chosen = if let Viewpoint::Stored(index) = player.viewpoint() {
        index
    } else {
        free
    };
    let menu = ComboBox::from_id_salt("camera").width(130.0).truncate();
    let response = ui.scope(|ui| {
        ui.set_max_width(130.0);
        menu.show_index(ui, &mut chosen, titles.len(), |index| &titles[index])
    });
    match response
        .inner
        .on_hover_text(Command::NextCamera.hint(ui.ctx()))
        .changed()
    {
        true if chosen == free => player.return_to_free_camera(),
        true => player.look_from(Viewpoint::Stored(chosen)),
        false => {}
    }
}

/// A count of the warnings, which opens a list of them.
fn warnings(cx: &Context<'_>, ui: &mut Ui) {
    let count = cx.shown.warnings.len();
    if count > 0 && cx.shown.document.is_some() {
        let badge = Button::new(RichText::new(counted(count, "warning")).color(theme::WELL))
            .fill(theme::WARNING);
        egui::Popup::menu(&ui.add(badge))
            .layout(Layout::top_down(Align::Min))
            .width(420.0)
            .show(|ui| {
                let list = egui::ScrollArea::vertical().max_height(360.0);
                list.show(ui, |ui| {
                    super::summary::messages(cx.shown.warnings.iter(), theme::WARNING, ui)
                });
            });
    }
}
