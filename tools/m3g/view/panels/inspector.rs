//! The selected node, with a section for each object that it refers to.

use std::collections::{HashMap, HashSet};

use egui::{
    CollapsingHeader, Color32, ColorImage, Label, Rect, RichText, Sense, Shape, Stroke,
    TextureHandle, TextureOptions, Ui, pos2, vec2,
};
use m3g::{
    AnimationTrack, Class, CubeFace, Handle, Image2D, ImageCube, KeyframeSequence, Mesh, Node,
    Object3D, RenderPass,
};

use super::{fields, summary, widgets::grouped};
use crate::console::counted;
use crate::theme;
use m3g::player::Document;

/// The longer side of a preview, in points; it holds twice as many texels.
const PREVIEW_SIDE: u32 = 128;
const MOST_KEYS_PLOTTED: usize = 256;

#[derive(Default)]
pub struct Inspector {
    /// By the image, or the cube and its face.
    previews: HashMap<(Handle<Object3D>, Option<CubeFace>), TextureHandle>,
}

impl Inspector {
    pub fn show(&mut self, document: &Document, node: Handle<Node>, ui: &mut Ui) {
        let scene = document.player.scene();
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 15.0;
        ui.spacing_mut().indent = 12.0;
        ui.add(Label::new(RichText::new(document.labels().caption(node)).heading()).truncate());
        if let Some(detail) = document.labels().detail(node) {
            ui.label(RichText::new(detail).small().weak());
        }
        ui.add_space(6.0);
        if let Some(mesh) = node.downcast::<Mesh>().map(|mesh| &scene[mesh]) {
            let counts = summary::primitive_counts(scene, [mesh]);
            for (name, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
                fields::row(ui, name, None, &grouped(count));
            }
            fields::row(
                ui,
                "Vertices",
                None,
                &grouped(scene[mesh.vertex_buffer()].vertex_count()),
            );
        }
        self.contents(document, node.erase(), ui);
    }

    /// Passes are in no tree, so they are listed with the file.
    pub fn show_passes(&mut self, document: &Document, ui: &mut Ui) {
        for (pass, _) in document.player.scene().iter::<RenderPass>() {
            CollapsingHeader::new(heading(document, pass.erase()))
                .id_salt(pass)
                .show(ui, |ui| self.contents(document, pass.erase(), ui));
        }
    }

    fn contents(&mut self, document: &Document, object: Handle<Object3D>, ui: &mut Ui) {
        let scene = document.player.scene();
        if let Some(image) = object.downcast::<Image2D>() {
            self.preview((object, None), &scene[image], PREVIEW_SIDE, ui);
        }
        if let Some(cube) = object.downcast::<ImageCube>() {
            ui.horizontal_wrapped(|ui| {
                for face in CubeFace::ALL {
                    self.preview(
                        (object, Some(face)),
                        scene[cube].face(face),
                        PREVIEW_SIDE / 2,
                        ui,
                    );
                }
            });
        }
        fields::show(scene, object, ui);

        // Nodes are left to the tree.
        let (mut references, mut listed) = (scene.references(object), HashSet::new());
        references.retain(|&it| !it.class().is::<Node>() && listed.insert(it));
        references.sort_by_key(|it| rank(it.class()));
        let mut classes = HashSet::new();
        for reference in references {
            let is_first = classes.insert(reference.class());
            let is_open = reference.class() == Class::AnimationTrack
                || is_first
                    && matches!(
                        reference.class(),
                        Class::Appearance
                            | Class::Material
                            | Class::Texture2D
                            | Class::TextureCube
                            | Class::Image2D
                            | Class::ImageCube
                            | Class::Background
                    );
            ui.add_space(3.0);
            let title = heading(document, reference);
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            CollapsingHeader::new(title)
                .id_salt(reference)
                .default_open(is_open)
                .show(ui, |ui| {
                    // Which channel plays is the owner's choice.
                    let owner = &scene[object];
                    for (track, channel) in owner.animation_tracks().zip(owner.animation_channels())
                    {
                        if track.erase() == reference {
                            plot(&scene[scene[track].sequence()], channel, ui);
                        }
                    }
                    self.contents(document, reference, ui)
                });
        }
    }

    fn preview(
        &mut self,
        key: (Handle<Object3D>, Option<CubeFace>),
        image: &Image2D,
        side: u32,
        ui: &mut Ui,
    ) {
        let longer = image.width().max(image.height());
        let size = vec2(image.width() as f32, image.height() as f32) * side as f32 / longer as f32;
        let texture = self.previews.entry(key).or_insert_with(|| {
            ui.ctx().load_texture(
                "preview",
                over_checks(image, size * 2.0),
                TextureOptions::LINEAR,
            )
        });
        ui.add_space(2.0);
        ui.image((texture.id(), size.max(vec2(1.0, 1.0))));
        ui.add_space(3.0);
    }
}

/// What is most often looked for comes first, and bare geometry last.
fn rank(class: Class) -> usize {
    let order = [
        Class::Image2D,
        Class::AnimationTrack,
        Class::Appearance,
        Class::Texture2D,
        Class::Material,
    ];
    order
        .iter()
        .position(|&it| it == class)
        .unwrap_or(order.len())
}

fn heading(document: &Document, object: Handle<Object3D>) -> RichText {
    let (scene, name) = (document.player.scene(), document.labels().caption(object));
    match object
        .downcast::<AnimationTrack>()
        .map(|track| &scene[track])
    {
        Some(track) => {
            let keys = counted(scene[track.sequence()].keyframe_count(), "key");
            RichText::new(format!("{:?} track, {keys}", track.property())).color(theme::SELECTION)
        }
        None if name.starts_with(object.class().name()) => RichText::new(name),
        None => RichText::new(format!("{} “{name}”", object.class())),
    }
}

/// The image at another size, over a chequerboard that shows its alpha.
fn over_checks(image: &Image2D, size: egui::Vec2) -> ColorImage {
    let [width, height] = [size.x, size.y].map(|side| (side as u32).max(1));
    let texels = (0..height)
        .flat_map(|y| (0..width).map(move |x| (x, y)))
        .map(|(x, y)| {
            let [r, g, b, a] = image
                .pixel(x * image.width() / width, y * image.height() / height)
                .unwrap_or_default()
                .to_array();
            Color32::from_gray(if (x / 16 + y / 16) % 2 == 0 { 70 } else { 100 })
                .blend(Color32::from_rgba_unmultiplied(r, g, b, a))
        });
    ColorImage::new([width as usize, height as usize], texels.collect())
}

/// The keys of the first four components against sequence time, joined by straight lines.
fn plot(sequence: &KeyframeSequence, channel: usize, ui: &mut Ui) {
    let (frame, _) = ui.allocate_exact_size(vec2(ui.available_width() - 8.0, 56.0), Sense::empty());
    ui.painter().rect_filled(frame, 3.0, theme::WELL);
    let (first, count) = (sequence.valid_range().0, sequence.keyframe_count());
    let keys: Vec<_> = (first..first + sequence.valid_keyframes().count())
        .step_by(count.div_ceil(MOST_KEYS_PLOTTED))
        .filter_map(|index| sequence.channel_keyframe(channel, index % count))
        .collect();
    let point =
        |(time, values): &(i32, &[f32]), component: usize| pos2(*time as f32, -values[component]);
    let components = 0..sequence.component_count().min(4);
    let all: Vec<_> = components
        .clone()
        .flat_map(|component| keys.iter().map(move |key| point(key, component)))
        .collect();
    if !all.iter().all(|point| point.is_finite()) {
        return;
    }
    let to_frame = egui::emath::RectTransform::from_to(
        Rect::from_points(&all).expand(1e-3),
        frame.shrink(6.0),
    );
    for (line, color) in all
        .chunks(keys.len().max(1))
        .zip(theme::AXES.into_iter().chain([theme::TEXT]))
    {
        let line: Vec<_> = line.iter().map(|&point| to_frame * point).collect();
        ui.painter().extend(
            line.windows(2)
                .map(|ends| Shape::line_segment([ends[0], ends[1]], Stroke::new(1.0, color))),
        );
        ui.painter().extend(
            line.iter()
                .map(|&point| Shape::circle_filled(point, 1.5, color)),
        );
    }
    ui.add_space(3.0);
}
