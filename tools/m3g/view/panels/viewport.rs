//! The picture, and what the mouse does in it.

use egui::{CursorIcon, PointerButton, Pos2, Response, Sense, Ui, pos2, vec2};
use m3g::glam::Vec2;

use super::context::Context;
use crate::painter;
use m3g::player::Document;
use m3g::player::Viewpoint;

const DEGREES_A_POINT: f32 = 0.4;
/// So many points of scrolling or dragging double the size of the model.
const POINTS_A_DOUBLING: f32 = 200.0;

/// `may_hurry` is false while a screenshot may be about to be taken.
pub fn show(cx: &mut Context<'_>, ui: &mut Ui, may_hurry: bool) {
    let Some(document) = &mut cx.shown.document else {
        return;
    };
    let scale = ui.pixels_per_point();
    let placement = cx
        .shown
        .display
        .placement(painter::to_pixels(ui.max_rect(), scale));
    let place = placement.place;
    let picture = egui::Rect::from_min_size(
        pos2(place.x as f32, place.y as f32),
        vec2(place.width as f32, place.height as f32),
    ) / scale;

    document
        .player
        .set_aspect_ratio(placement.size().aspect_ratio());
    let response = ui.interact(
        ui.max_rect(),
        ui.id().with("picture"),
        Sense::CLICK | Sense::DRAG,
    );
    let drag = dragged(&response, &mut cx.layout.grip);
    steer(document, &response, drag, picture.height());
    if let Some(pointer) = response
        .interact_pointer_pos()
        .filter(|_| response.clicked())
    {
        let point = (pointer - picture.min) / picture.size();
        let hit = picture
            .contains(pointer)
            .then(|| document.player.pick(Vec2::new(point.x, point.y)));
        document.selection = hit.flatten().map(|(node, _)| node);
        if response.double_clicked() && document.selection.is_some() {
            document.player.frame(document.selection);
        }
    }
    if let Some(delay) = cx
        .shown
        .picture
        .show(document, placement, cx.shown.display, may_hurry)
    {
        ui.ctx().request_repaint_after(delay);
    }
}

/// How far the pointer has been dragged since the last frame. egui's own figure drops the motion in
/// the frame of the release and adds that before the press, which shows when frames are slow.
fn dragged(response: &Response, grip: &mut Option<Pos2>) -> egui::Vec2 {
    let now = response
        .interact_pointer_pos()
        .filter(|_| response.dragged() || response.drag_stopped());
    let before = std::mem::replace(grip, now.filter(|_| response.dragged()));
    let before = before.or_else(|| response.ctx.input(|input| input.pointer.press_origin()));
    now.zip(before)
        .map_or(egui::Vec2::ZERO, |(now, before)| now - before)
}

fn steer(
    Document { player, .. }: &mut Document,
    response: &Response,
    drag: egui::Vec2,
    height: f32,
) {
    let (keys, scroll, pinch) = response.ctx.input(|input| {
        (
            input.modifiers,
            input.smooth_scroll_delta.y,
            input.zoom_delta(),
        )
    });
    let (mut turn, mut slide) = (egui::Vec2::ZERO, egui::Vec2::ZERO);
    let mut zoom = if response.hovered() {
        pinch * (scroll / POINTS_A_DOUBLING).exp2()
    } else {
        1.0
    };
    if keys.shift
        || response.dragged_by(PointerButton::Secondary)
        || response.drag_stopped_by(PointerButton::Secondary)
    {
        slide = drag / height;
    } else if keys.command {
        zoom *= (-drag.y / POINTS_A_DOUBLING).exp2();
    } else {
        turn = drag * DEGREES_A_POINT;
    }
    if response.dragged() {
        response.ctx.set_cursor_icon(CursorIcon::Grabbing);
    }
    if turn != egui::Vec2::ZERO || slide != egui::Vec2::ZERO || zoom != 1.0 {
        let orbit = player
            .orbit_to_move()
            .turned(-turn.x, turn.y)
            .panned(Vec2::new(slide.x, -slide.y))
            .zoomed(zoom);
        player.look_from(Viewpoint::Free(orbit));
    }
}
