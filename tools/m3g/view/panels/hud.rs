//! What floats over the picture: figures, axes, messages and progress.

use egui::{
    Align, Align2, Color32, FontId, Frame, Layout, Painter, Pos2, ProgressBar, Rect, RichText,
    Stroke, Ui, UiBuilder, vec2,
};
use m3g::Escaped;
use m3g::glam::Mat4;

use super::context::{Action, Context};
use super::widgets::grouped;
use crate::console::counted;
use crate::theme;

const MARGIN: f32 = 10.0;
const SHADE: Color32 = Color32::from_black_alpha(140);

pub fn show(cx: &mut Context<'_>, ui: &mut Ui, room: Rect) {
    let (painter, inside) = (ui.painter_at(room), room.shrink(MARGIN));
    match &cx.shown.document {
        Some(document) => {
            // Painters with clips of their own keep what changes apart from what does not.
            statistics(cx, &ui.painter_at(inside.expand(1.0)), inside.left_bottom());
            axes(
                &painter,
                &document.player.camera_to_world(),
                inside.right_bottom() - vec2(28.0, 28.0),
            );
        }
        None if !cx.shown.is_loading => welcome(&painter, room.center()),
        None => {}
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        painter.rect(
            inside,
            8.0,
            SHADE,
            Stroke::new(2.0, theme::ACCENT),
            egui::StrokeKind::Inside,
        );
        let text = "Drop a model to open it, or an image to texture the selection";
        painter.text(
            room.center(),
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(16.0),
            theme::TEXT,
        );
    }
    ui.scope_builder(
        UiBuilder::new()
            .max_rect(inside)
            .layout(Layout::top_down(Align::Min)),
        |ui| messages(cx, ui),
    );
}

fn welcome(painter: &Painter, centre: Pos2) {
    let (title, hint) = (
        "Drop a model, a JAR or a folder here",
        "Ctrl+O opens one by name.  H lists the shortcuts.",
    );
    painter.text(
        centre,
        Align2::CENTER_BOTTOM,
        title,
        FontId::proportional(22.0),
        theme::TEXT,
    );
    painter.text(
        centre + vec2(0.0, 10.0),
        Align2::CENTER_TOP,
        hint,
        theme::body(),
        theme::FAINT,
    );
}

fn statistics(cx: &Context<'_>, painter: &Painter, corner: Pos2) {
    let (stats, times) = (cx.shown.picture.stats(), &cx.shown.frame_times);
    let parts = [
        cx.shown
            .picture
            .size()
            .map(|size| format!("{}×{}", size.width, size.height)),
        Some(match stats.triangles {
            1 => counted(1, "triangle"),
            count => format!("{} triangles", grouped(count)),
        }),
        (stats.lines > 0).then(|| counted(stats.lines, "line")),
        (stats.points > 0).then(|| counted(stats.points, "point")),
        Some(counted(stats.draws, "draw")),
        (stats.sprites > 0).then(|| counted(stats.sprites, "sprite")),
        Some(format!("{:.1} ms", times.mean().as_secs_f32() * 1000.0)),
        times
            .per_second()
            .filter(|_| cx.shown.transport.is_playing())
            .map(|rate| format!("{rate:.0} fps")),
    ];
    let text = painter.layout_no_wrap(
        Vec::from_iter(parts.into_iter().flatten()).join("  ·  "),
        theme::small(),
        theme::TEXT,
    );
    let plate = Align2::LEFT_BOTTOM.anchor_size(corner, text.size() + vec2(14.0, 8.0));
    painter.rect_filled(plate, 4.0, SHADE);
    painter.galley(plate.min + vec2(7.0, 4.0), text, theme::TEXT);
}

/// The world's axes as the camera sees them.
fn axes(painter: &Painter, camera_to_world: &Mat4, centre: Pos2) {
    let mut axes = [0, 1, 2].map(|axis| {
        (
            axis,
            camera_to_world.row(axis).truncate().normalize_or_zero(),
        )
    });
    axes.sort_by(|(_, a), (_, b)| a.z.total_cmp(&b.z));
    for (axis, direction) in axes {
        let (tip, color) = (
            centre + vec2(direction.x, -direction.y) * 22.0,
            theme::AXES[axis],
        );
        painter.line_segment([centre, tip], Stroke::new(2.0, color));
        painter.circle_filled(tip, 7.0, color);
        painter.text(
            tip,
            Align2::CENTER_CENTER,
            ["X", "Y", "Z"][axis],
            FontId::monospace(10.0),
            Color32::BLACK,
        );
    }
}

fn messages(cx: &mut Context<'_>, ui: &mut Ui) {
    let card = |fill| {
        Frame::new()
            .fill(fill)
            .corner_radius(5)
            .inner_margin(egui::Margin::symmetric(10, 7))
    };
    if let Some(error) = cx.shown.error {
        card(theme::ERROR).show(ui, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                if ui
                    .add(egui::Button::new("🗙").frame(false))
                    .on_hover_text("Dismiss  (Escape)")
                    .clicked()
                {
                    cx.actions.push(Action::DismissError);
                }
                ui.vertical(|ui| ui.label(RichText::new(error).color(Color32::WHITE)));
            });
        });
    }
    let posing = cx
        .shown
        .document
        .as_ref()
        .and_then(|document| document.player.fault());
    if let Some(fault) = posing.or(cx.shown.picture.fault.as_ref()) {
        card(theme::ERROR).show(ui, |ui| {
            ui.label(RichText::new(Escaped(fault).to_string()).color(Color32::WHITE))
        });
    }
    for (number, export) in cx.shown.exports.iter().enumerate() {
        let is_cancelled = card(theme::PANEL).show(ui, |ui| {
            ui.label(format!("Writing {}", Escaped(export.path.display())));
            ui.horizontal(|ui| {
                ui.add(
                    ProgressBar::new(export.share_done())
                        .desired_width(180.0)
                        .show_percentage(),
                );
                ui.button("Cancel").clicked()
            })
        });
        if is_cancelled.inner.inner {
            cx.actions.push(Action::CancelExport(number));
        }
    }
    let loading = cx.shown.is_loading.then_some("Loading…");
    if let Some(news) = loading.or(cx.shown.toast) {
        card(theme::CHOSEN).show(ui, |ui| ui.label(news));
    }
}
