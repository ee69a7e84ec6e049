//! The transport, the ruler, and a lane for each controller.

use egui::{
    Align, Align2, ComboBox, CursorIcon, Layout, Rangef, Rect, RichText, ScrollArea, Sense, Stroke,
    Ui, UiBuilder, pos2, vec2,
};

use super::context::{Action, Context};
use super::scale::Scale;
use crate::console::counted;
use crate::theme;
use crate::view::command::{Command, Direction};
use m3g::player::Document;
use m3g::player::Lane;
use m3g::player::Transport;

const ROW_HEIGHT: f32 = 30.0;
const LANE_HEIGHT: f32 = 18.0;
const GAP: f32 = 4.0;
/// The half shows that the list goes on.
const MOST_LANES_SHOWN: f32 = 4.5;
/// The room beside the ruler, for the buttons and for the time.
const LEFT: f32 = 250.0;
const RIGHT: f32 = 130.0;

pub fn height(cx: &Context<'_>) -> f32 {
    ROW_HEIGHT + lanes_height(cx).map_or(0.0, |height| height + GAP)
}

fn lanes_height(cx: &Context<'_>) -> Option<f32> {
    // A phone's screen needs the height, to be shown at twice its size.
    let is_hidden = cx.layout.hides_lanes || cx.layout.are_hidden || cx.shown.display.phone;
    let count = cx
        .shown
        .document
        .as_ref()
        .filter(|_| !is_hidden)?
        .lanes()
        .len();
    Some(LANE_HEIGHT * (count as f32).min(MOST_LANES_SHOWN))
}

pub fn show(cx: &mut Context<'_>, ui: &mut Ui) {
    let whole = ui.max_rect();
    ui.spacing_mut().item_spacing.y = GAP;
    let scale = Scale {
        across: Rangef::new(whole.left() + LEFT, whole.right() - RIGHT),
        length: cx.shown.transport.length(),
    };
    let lanes_height = lanes_height(cx);
    if let Some(height) = lanes_height {
        lanes(cx, ui, scale, height);
    }
    let (_, row) = ui.allocate_space(vec2(whole.width(), ROW_HEIGHT));
    let ruler = Rect::from_x_y_ranges(scale.across, row.y_range());
    let mut left = ui.new_child(
        UiBuilder::new()
            .max_rect(row.with_max_x(ruler.left()))
            .layout(Layout::left_to_right(Align::Center)),
    );
    buttons(cx, &mut left);
    scrub(cx.shown.transport, ui, ruler, scale);

    let Some(document) = &cx.shown.document else {
        return;
    };
    let (painter, transport) = (
        ui.painter_at(ruler.expand2(vec2(4.0, 0.0))),
        &cx.shown.transport,
    );
    painter.rect_filled(ruler, 3.0, theme::WELL);
    scale.ticks(&painter, ruler);
    let marks = Rangef::new(ruler.bottom() - 10.0, ruler.bottom() - 3.0);
    let playing = document
        .lanes()
        .iter()
        .filter(|lane| document.is_on(lane.controller));
    if lanes_height.is_none() {
        scale.marks(
            &painter,
            playing.flat_map(|lane| &lane.keys),
            marks,
            theme::FAINT,
        );
    }
    scale.marks(
        &painter,
        &document.selection_keys(),
        marks,
        theme::SELECTION,
    );

    // The playhead has a clip of its own, so that nothing else is drawn again when it moves.
    let head = Rect::from_x_y_ranges(
        Rangef::point(scale.x(transport.time())).expand(5.0),
        whole.top()..=ruler.bottom(),
    );
    let painter = ui.painter_at(head);
    painter.vline(
        head.center().x,
        head.y_range(),
        Stroke::new(2.0, theme::ACCENT),
    );
    painter.circle_filled(
        pos2(head.center().x, ruler.bottom() - 6.5),
        5.0,
        theme::ACCENT,
    );
    let time = format!(
        "{} / {} s",
        seconds(transport.time()),
        seconds(transport.length())
    );
    let clock = row.with_min_x(ruler.right() + 6.0);
    ui.painter_at(clock).text(
        clock.right_center(),
        Align2::RIGHT_CENTER,
        time,
        egui::FontId::monospace(11.5),
        theme::TEXT,
    );
}

fn seconds(time: i32) -> String {
    format!("{}.{:03}", time / 1000, time % 1000)
}

fn buttons(cx: &mut Context<'_>, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.x = 1.0;
    cx.button(ui, Command::ToStart, "⏮");
    cx.button(ui, Command::Step(Direction::Back), "⏪");
    let play = RichText::new(if cx.shown.transport.is_playing() {
        "⏸"
    } else {
        "⏵"
    })
    .size(18.0);
    ui.allocate_ui_with_layout(
        vec2(34.0, 26.0),
        Layout::centered_and_justified(egui::Direction::TopDown),
        |ui| {
            cx.button(ui, Command::PlayOrPause, play);
        },
    );
    cx.button(ui, Command::Step(Direction::Forward), "⏩");
    ui.spacing_mut().item_spacing.x = 4.0;
    cx.button(ui, Command::Loop, "🔁");
    let speed = &mut cx.shown.transport.speed;
    ComboBox::from_id_salt("speed")
        .width(58.0)
        .selected_text(format!("{speed}×"))
        .show_ui(ui, |ui| {
            for &choice in Transport::SPEEDS {
                ui.selectable_value(speed, choice, format!("{choice}×"));
            }
        });
    cx.layout.hides_lanes ^= ui
        .selectable_label(!cx.layout.hides_lanes, "☰")
        .on_hover_text("Controllers")
        .clicked();
}

fn scrub(transport: &mut Transport, ui: &Ui, area: Rect, scale: Scale) {
    let response = ui
        .interact(area, ui.id().with("scrub"), Sense::CLICK | Sense::DRAG)
        .on_hover_cursor(CursorIcon::ResizeHorizontal);
    if let Some(pointer) = response.interact_pointer_pos() {
        transport.seek(scale.time(pointer.x));
    }
}

fn lanes(cx: &mut Context<'_>, ui: &mut Ui, scale: Scale, height: f32) {
    let Some(document) = &mut cx.shown.document else {
        return;
    };
    let (count, mut switched) = (document.lanes().len(), None);

    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical()
            .min_scrolled_height(height)
            .max_height(height)
            .auto_shrink(false);
        let area = list.show_rows(ui, LANE_HEIGHT, count, |ui, rows| {
            for lane in &document.lanes()[rows] {
                if lane_row(document, lane, ui, scale) {
                    switched = Some(lane.controller);
                }
            }
        });
        scrub(
            cx.shown.transport,
            ui,
            Rect::from_x_y_ranges(scale.across, area.inner_rect.y_range()),
            scale,
        );
    });
    let Some(controller) = switched else { return };
    cx.actions.push(if ui.input(|input| input.modifiers.shift) {
        Action::SoloClip(controller)
    } else {
        Action::ToggleClip(controller)
    });
}

/// Returns whether its switch was clicked.
fn lane_row(document: &Document, lane: &Lane, ui: &mut Ui, scale: Scale) -> bool {
    let (_, row) = ui.allocate_space(vec2(ui.available_width(), LANE_HEIGHT));
    let mut is_on = document.is_on(lane.controller);
    let (bar, marks) = if is_on {
        (
            theme::CHOSEN.gamma_multiply(0.7),
            theme::TEXT.gamma_multiply(0.7),
        )
    } else {
        (theme::RAISED, theme::FAINT)
    };
    let track = Rect::from_x_y_ranges(scale.across, row.y_range().shrink(2.0));
    ui.painter().rect_filled(track, 2.0, theme::WELL);
    ui.painter().rect_filled(
        Rect::from_x_y_ranges(
            scale.x(lane.active.start)..=scale.x(lane.active.end),
            track.y_range(),
        ),
        2.0,
        bar,
    );
    scale.marks(ui.painter(), &lane.keys, track.y_range().shrink(4.0), marks);
    let tracks = counted(lane.track_count, "track");
    ui.painter().text(
        row.right_center() - vec2(14.0, 0.0),
        Align2::RIGHT_CENTER,
        tracks,
        theme::small(),
        theme::FAINT,
    );

    let label = UiBuilder::new().id_salt(lane.controller).max_rect(
        row.with_max_x(track.left() - 6.0)
            .with_min_x(row.left() + 6.0),
    );
    let mut ui = ui.new_child(label.layout(Layout::left_to_right(Align::Center)));
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    let name = document
        .labels()
        .caption(lane.controller)
        .replace("AnimationController", "Controller");
    ui.checkbox(&mut is_on, RichText::new(name).small())
        .on_hover_text("Shift-click to play this alone")
        .clicked()
}
