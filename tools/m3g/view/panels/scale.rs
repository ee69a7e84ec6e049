//! Time along the width of the timeline.

use egui::{Align2, Color32, Painter, Rangef, Rect, Stroke, pos2};

use crate::theme;

/// Maps between world time and the window.
#[derive(Clone, Copy)]
pub struct Scale {
    pub across: Rangef,
    pub length: i32,
}

impl Scale {
    pub fn x(self, time: i32) -> f32 {
        egui::lerp(self.across, time as f32 / self.length as f32)
    }

    pub fn time(self, x: f32) -> i32 {
        ((x - self.across.min) / self.across.span() * self.length as f32).round() as i32
    }

    /// Numbers at round times, as many as there is room for.
    pub fn ticks(self, painter: &Painter, ruler: Rect) {
        let least = 70.0 * self.length as f32 / self.across.span().max(1.0);
        let round = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i32.pow(power)));
        let step = round
            .into_iter()
            .find(|&step| step as f32 >= least)
            .unwrap_or(i32::MAX);
        for time in (0..self.length).step_by(step as usize) {
            let x = self.x(time);
            painter.vline(
                x,
                ruler.top()..=ruler.top() + 14.0,
                Stroke::new(1.0, theme::HOVERED),
            );
            if x + 36.0 < ruler.right() {
                painter.text(
                    pos2(x + 4.0, ruler.top() + 2.0),
                    Align2::LEFT_TOP,
                    format!("{} s", f64::from(time) / 1000.0),
                    theme::small(),
                    theme::FAINT,
                );
            }
        }
    }

    /// A mark for each key, but only one where several would touch.
    pub fn marks<'a>(
        self,
        painter: &Painter,
        keys: impl IntoIterator<Item = &'a i32>,
        height: Rangef,
        color: Color32,
    ) {
        const PITCH: f32 = 3.0;
        let mut columns = vec![None; (self.across.span() / PITCH) as usize + 1];
        for x in keys.into_iter().map(|&key| self.x(key)) {
            if let Some(column) = columns.get_mut(((x - self.across.min) / PITCH) as usize) {
                column.get_or_insert(
                    x.round()
                        .min(self.across.max - 1.0)
                        .max(self.across.min + 1.0),
                );
            }
        }
        let is_crowded = columns.iter().flatten().count() * 4 > columns.len();
        let (mut mesh, overhang) = (egui::Mesh::default(), if is_crowded { 0.0 } else { 1.0 });
        columns.into_iter().flatten().for_each(|x| {
            mesh.add_colored_rect(Rect::from_x_y_ranges(x - overhang..=x + 1.0, height), color)
        });
        painter.add(mesh);
    }
}
