//! The small shapes that tell the classes of node apart.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};
use m3g::Class;

use crate::theme;

pub fn paint(painter: &Painter, class: Class, centre: Pos2, dimmed: impl Fn(Color32) -> Color32) {
    let polygon = |corners: &[(f32, f32)], color| {
        painter.add(Shape::convex_polygon(
            corners.iter().map(|&(x, y)| centre + vec2(x, y)).collect(),
            dimmed(color),
            Stroke::NONE,
        ))
    };
    let triangle = [(0.0, -5.0), (5.0, 4.0), (-5.0, 4.0)];
    match class {
        Class::Mesh => polygon(&triangle, theme::AXES[1]),
        Class::SkinnedMesh => polygon(&triangle, Color32::from_rgb(0xff, 0x8a, 0xdc)),
        Class::MorphingMesh => polygon(&triangle, Color32::from_rgb(0x5c, 0xd8, 0xd0)),
        Class::Sprite3D => polygon(
            &[(0.0, -5.0), (5.0, 0.0), (0.0, 5.0), (-5.0, 0.0)],
            Color32::from_rgb(0xb8, 0x9c, 0xff),
        ),
        Class::Light => painter.circle_filled(centre, 4.0, dimmed(theme::WARNING)),
        Class::Camera => {
            polygon(&[(0.0, 0.0), (5.5, -3.5), (5.5, 3.5)], theme::ACCENT);
            polygon(
                &[(-5.5, -3.5), (2.0, -3.5), (2.0, 3.5), (-5.5, 3.5)],
                theme::ACCENT,
            )
        }
        Class::World => painter.circle_stroke(centre, 4.5, Stroke::new(1.3, dimmed(theme::TEXT))),
        _ => painter.rect_stroke(
            Rect::from_center_size(centre, vec2(8.0, 8.0)),
            1.5,
            Stroke::new(1.0, dimmed(theme::FAINT)),
            egui::StrokeKind::Inside,
        ),
    };
}
