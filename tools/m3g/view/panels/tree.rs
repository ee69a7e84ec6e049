//! The scene tree.

use std::collections::HashMap;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, Rect, ScrollArea, Sense, Stroke, TextEdit, Ui, pos2, vec2};
use m3g::{Handle, Node, Scene};

use crate::theme;
use m3g::player::Document;

const ROW_HEIGHT: f32 = 20.0;
const INDENT: f32 = 9.0;
const MOST_CHILDREN_OPEN: usize = 12;

#[derive(Default)]
pub struct Tree {
    /// The nodes that have been opened or closed.
    is_open: HashMap<Handle<Node>, bool>,
    filter: String,
    /// The selection that has been scrolled to.
    revealed: Option<Handle<Node>>,
}

#[derive(Clone, Copy)]
struct Row {
    node: Handle<Node>,
    depth: usize,
    /// Whether it and all above it are visible.
    is_drawn: bool,
}

impl Tree {
    pub fn forget_document(&mut self) {
        (self.is_open, self.revealed) = (HashMap::new(), None);
    }

    pub fn show(&mut self, document: &mut Document, ui: &mut Ui) {
        ui.horizontal(|ui| {
            super::widgets::caption(ui, "Scene");
            ui.add(
                TextEdit::singleline(&mut self.filter)
                    .hint_text("Find")
                    .desired_width(f32::INFINITY),
            );
        });
        let newly_selected = document
            .selection
            .filter(|&node| self.revealed != Some(node));
        self.revealed = document.selection;
        for above in newly_selected
            .into_iter()
            .flat_map(|node| document.player.scene().ancestors(node))
        {
            self.is_open.insert(above, true);
        }
        let rows = self.rows(document);
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if let Some(at) =
            newly_selected.and_then(|node| rows.iter().position(|row| row.node == node))
        {
            list = list.vertical_scroll_offset(
                (at as f32 * ROW_HEIGHT - ui.available_height() / 2.0).clamp(
                    0.0,
                    (rows.len() as f32 * ROW_HEIGHT - ui.available_height()).max(0.0),
                ),
            );
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        list.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, shown| {
            rows[shown]
                .iter()
                .for_each(|&row| self.row(document, row, ui))
        });
    }

    /// Crowds start closed, so that the shape of the scene can be seen.
    fn is_open(&self, scene: &Scene, node: Handle<Node>) -> bool {
        let is_small = || {
            scene.parent(node).is_none() || scene.children(node).nth(MOST_CHILDREN_OPEN).is_none()
        };
        self.is_open.get(&node).copied().unwrap_or_else(is_small)
    }

    /// The open part of the tree, or the nodes that match the filter, as a flat list.
    fn rows(&self, document: &Document) -> Vec<Row> {
        let (player, labels) = (&document.player, document.labels());
        let (scene, filter) = (player.scene(), self.filter.trim().to_lowercase());
        let matches = |node| {
            format!(
                "{} {}",
                labels.caption(node),
                labels.detail(node).unwrap_or_default()
            )
            .to_lowercase()
            .contains(&filter)
        };
        let (mut rows, mut pending) = (
            Vec::new(),
            vec![Row {
                node: player.world().into(),
                depth: 0,
                is_drawn: true,
            }],
        );
        while let Some(mut row) = pending.pop() {
            row.is_drawn &= scene[row.node].is_rendering_enabled();
            if filter.is_empty() || matches(row.node) {
                rows.push(row);
            }
            if !filter.is_empty() || self.is_open(scene, row.node) {
                let (first, depth) = (pending.len(), row.depth + usize::from(filter.is_empty()));
                let children = scene
                    .children(row.node)
                    .filter(|&child| child.downcast() != Some(player.free_camera()));
                pending.extend(children.map(|node| Row { node, depth, ..row }));
                pending[first..].reverse();
            }
        }
        rows
    }

    fn row(
        &mut self,
        document: &mut Document,
        Row {
            node,
            depth,
            is_drawn,
        }: Row,
        ui: &mut Ui,
    ) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
        let left = rect.left() + (depth as f32 * INDENT).min(rect.width() * 0.4);
        let square =
            |x: f32| Rect::from_center_size(pos2(x, rect.center().y), vec2(18.0, ROW_HEIGHT));
        let eye = ui.interact(
            square(rect.right() - 20.0),
            response.id.with("eye"),
            Sense::CLICK,
        );
        if eye.clicked() {
            document.player.toggle_visibility(node);
        }
        if response.clicked() {
            (document.selection, self.revealed) = (Some(node), Some(node));
        }
        if response.double_clicked() {
            document.player.frame(Some(node));
        }

        let (scene, painter) = (document.player.scene(), ui.painter());
        if document.selection == Some(node) {
            painter.rect_filled(rect, 3.0, theme::CHOSEN);
        } else if response.contains_pointer() {
            painter.rect_filled(rect, 3.0, theme::RAISED);
        }
        if self.filter.trim().is_empty() && scene.children(node).next().is_some() {
            let arrow = ui.interact(square(left + 7.0), response.id.with("arrow"), Sense::CLICK);
            if arrow.clicked() {
                self.is_open.insert(node, !self.is_open(scene, node));
            }
            let glyph = if self.is_open(scene, node) {
                "⏷"
            } else {
                "⏵"
            };
            painter.text(
                arrow.rect.center(),
                Align2::CENTER_CENTER,
                glyph,
                theme::small(),
                theme::FAINT,
            );
        }
        let dimmed = |color: Color32| {
            if is_drawn {
                color
            } else {
                color.gamma_multiply(0.45)
            }
        };
        super::icon::paint(
            painter,
            node.class(),
            pos2(left + 21.0, rect.center().y),
            dimmed,
        );

        let text = Rect::from_x_y_ranges(left + 32.0..=eye.rect.left(), rect.y_range());
        let mut name = LayoutJob::simple_singleline(
            document.labels().caption(node),
            theme::body(),
            dimmed(theme::TEXT),
        );
        name.wrap = TextWrapping::truncate_at_width(text.width());
        let (name, detail) = (
            painter.layout_job(name),
            document.labels().detail(node).unwrap_or_default(),
        );
        let detail = painter.layout_no_wrap(detail, theme::small(), dimmed(theme::FAINT));
        for (x, line) in [
            (text.left() + name.size().x + 6.0, detail),
            (text.left(), name),
        ] {
            if x + line.size().x <= text.right() + 1.0 {
                painter.galley(
                    pos2(x, text.center().y - line.size().y / 2.0),
                    line,
                    theme::TEXT,
                );
            }
        }

        let color = if eye.hovered() {
            theme::TEXT
        } else {
            dimmed(theme::FAINT)
        };
        painter.text(
            eye.rect.center(),
            Align2::CENTER_CENTER,
            "👁",
            theme::body(),
            color,
        );
        if !scene[node].is_rendering_enabled() {
            painter.line_segment(
                [
                    eye.rect.center() + vec2(-6.0, 5.0),
                    eye.rect.center() + vec2(6.0, -5.0),
                ],
                Stroke::new(1.5, theme::FAINT),
            );
        }
    }
}
