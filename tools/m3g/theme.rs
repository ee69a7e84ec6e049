//! The colours and type of the viewer and of contact sheets.

use egui::{Color32, CornerRadius, FontId, Shadow, Stroke, TextStyle, Theme, vec2};

/// Behind pictures.
pub const WELL: Color32 = Color32::from_rgb(0x13, 0x15, 0x19);
pub const PANEL: Color32 = Color32::from_rgb(0x1e, 0x21, 0x27);
pub const RAISED: Color32 = Color32::from_rgb(0x2c, 0x30, 0x39);
pub const HOVERED: Color32 = Color32::from_rgb(0x3a, 0x40, 0x4c);
pub const TEXT: Color32 = Color32::from_rgb(0xe4, 0xe7, 0xee);
pub const FAINT: Color32 = Color32::from_rgb(0x96, 0x9e, 0xad);
pub const ACCENT: Color32 = Color32::from_rgb(0x5a, 0xa9, 0xff);
/// Behind what is switched on or chosen.
pub const CHOSEN: Color32 = Color32::from_rgb(0x27, 0x52, 0x86);
/// The selected node, in the picture and on the timeline.
pub const SELECTION: Color32 = Color32::from_rgb(0xff, 0xa0, 0x28);
pub const WARNING: Color32 = Color32::from_rgb(0xec, 0xc0, 0x58);
pub const ERROR: Color32 = Color32::from_rgb(0x9c, 0x2b, 0x2b);
/// Of the X, Y and Z axes, and of the components of keys.
pub const AXES: [Color32; 3] = [
    Color32::from_rgb(0xf2, 0x5f, 0x5c),
    Color32::from_rgb(0x86, 0xd1, 0x5a),
    Color32::from_rgb(0x58, 0x94, 0xf5),
];

pub fn body() -> FontId {
    FontId::proportional(13.0)
}

pub fn small() -> FontId {
    FontId::proportional(11.5)
}

pub fn context() -> egui::Context {
    let egui = egui::Context::default();
    egui.set_theme(Theme::Dark);
    egui.style_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Body, body()),
            (TextStyle::Button, body()),
            (TextStyle::Small, small()),
            (TextStyle::Heading, FontId::proportional(16.0)),
            (TextStyle::Monospace, FontId::monospace(11.5)),
        ]);
        style.interaction.selectable_labels = false;
        style.spacing.button_padding = vec2(7.0, 3.0);
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.indent = 14.0;

        let visuals = &mut style.visuals;
        (
            visuals.panel_fill,
            visuals.window_fill,
            visuals.extreme_bg_color,
        ) = (PANEL, PANEL, WELL);
        (visuals.selection.bg_fill, visuals.selection.stroke) =
            (CHOSEN, Stroke::new(1.0, Color32::WHITE));
        (visuals.weak_text_color, visuals.hyperlink_color) = (Some(FAINT), ACCENT);
        (visuals.window_shadow, visuals.popup_shadow) = (Shadow::NONE, Shadow::NONE);
        visuals.window_stroke = Stroke::new(1.0, HOVERED);
        // A blinking cursor would keep the window awake.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
        widgets.noninteractive.fg_stroke.color = TEXT;
        for (widget, fill) in [
            (&mut widgets.inactive, RAISED),
            (&mut widgets.hovered, HOVERED),
            (&mut widgets.active, CHOSEN),
            (&mut widgets.open, HOVERED),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, Stroke::NONE);
            (
                widget.fg_stroke.color,
                widget.corner_radius,
                widget.expansion,
            ) = (TEXT, CornerRadius::same(4), 0.0);
        }
    });
    egui
}

/// Lays out one line, with its start left out if it is wider than `width`. The end of a path says
/// more than its start.
pub fn tail(
    painter: &egui::Painter,
    text: &str,
    color: Color32,
    width: f32,
) -> std::sync::Arc<egui::Galley> {
    let letters: Vec<char> = m3g::Escaped(text).to_string().chars().collect();
    let widths: Vec<f32> = painter.fonts_mut(|fonts| {
        letters
            .iter()
            .map(|&it| fonts.glyph_width(&small(), it))
            .collect()
    });
    if widths.iter().sum::<f32>() <= width {
        return painter.layout_no_wrap(letters.iter().collect(), small(), color);
    }
    let mut room = width - small().size;
    let kept = widths.iter().rev().take_while(|&width| {
        room -= width;
        room >= 0.0
    });
    let shown = ['…'].iter().chain(&letters[letters.len() - kept.count()..]);
    painter.layout_no_wrap(shown.collect(), small(), color)
}
