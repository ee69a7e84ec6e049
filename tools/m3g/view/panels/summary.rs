//! What the inspector shows while nothing is selected: the file as a whole.

use egui::{Color32, Label, RichText, Ui};
use m3g::{
    AnimationTrack, Camera, Escaped, Image2D, ImageCube, Light, Mesh, Node, PrimitiveType, Scene,
    Sprite3D,
};

use super::fields;
use super::widgets::{caption, grouped};
use crate::theme;
use m3g::player::Document;

/// More than this are the same fault over and over.
const MOST_MESSAGES: usize = 50;

pub fn show(document: &Document, warnings: &[String], ui: &mut Ui) {
    let (model, scene) = (document.model(), &document.model().scene);
    ui.add(Label::new(RichText::new(crate::input::stem(&model.source)).heading()).truncate());
    let exporter = model
        .loaded
        .exporter()
        .lines()
        .next()
        .unwrap_or_default()
        .trim();
    if !exporter.is_empty() {
        let text = RichText::new(Escaped(exporter).to_string()).small().weak();
        ui.add(Label::new(text).truncate());
    }
    ui.add_space(6.0);

    let [triangles, lines, points] =
        primitive_counts(scene, scene.iter::<Mesh>().map(|(_, mesh)| mesh));
    let counts = [
        ("Bytes", model.source.bytes().len()),
        ("Objects", scene.len()),
        ("Nodes", scene.iter::<Node>().count()),
        ("Meshes", scene.iter::<Mesh>().count()),
        triangles,
        lines,
        points,
        (
            "Vertices",
            scene
                .iter::<Mesh>()
                .map(|(_, mesh)| scene[mesh.vertex_buffer()].vertex_count())
                .sum(),
        ),
        ("Sprites", scene.iter::<Sprite3D>().count()),
        ("Images", scene.iter::<Image2D>().count()),
        ("Cube images", scene.iter::<ImageCube>().count()),
        ("Cameras", scene.iter::<Camera>().count()),
        ("Lights", scene.iter::<Light>().count()),
        ("Tracks", scene.iter::<AnimationTrack>().count()),
    ];
    for (name, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
        fields::row(ui, name, None, &grouped(count));
    }
    let bounds = document.player.bounds();
    if !bounds.is_empty() {
        fields::row(
            ui,
            "Extent",
            None,
            &bounds
                .size()
                .to_array()
                .map(|side| fields::number(side.into()))
                .join(" × "),
        );
    }

    let warnings: Vec<_> = warnings.iter().collect();
    let remarks: Vec<_> = document.remarks().iter().map(|it| &it.text).collect();
    for (title, texts, color) in [
        ("Warnings", warnings, theme::WARNING),
        ("Notes", remarks, theme::TEXT),
    ] {
        if !texts.is_empty() {
            ui.add_space(10.0);
            caption(ui, title);
            messages(texts.into_iter(), color, ui);
        }
    }
    ui.add_space(10.0);
    ui.label(
        RichText::new("Click a node to inspect it. H lists the shortcuts.")
            .small()
            .weak(),
    );
}

/// How many of each kind the meshes have, with the title of its row.
pub fn primitive_counts<'a>(
    scene: &Scene,
    meshes: impl IntoIterator<Item = &'a Mesh>,
) -> [(&'static str, usize); 3] {
    let mut counts = [("Triangles", 0), ("Lines", 0), ("Points", 0)];
    for submesh in meshes.into_iter().flat_map(Mesh::submeshes) {
        let buffer = &scene[submesh.index_buffer];
        let row = match buffer.primitive_type() {
            PrimitiveType::Lines => 1,
            PrimitiveType::PointSprites => 2,
            _ => 0,
        };
        counts[row].1 += buffer.primitive_count();
    }
    counts
}

pub fn messages<'a>(mut texts: impl Iterator<Item = &'a String>, color: Color32, ui: &mut Ui) {
    for text in texts.by_ref().take(MOST_MESSAGES) {
        ui.add(
            Label::new(
                RichText::new(Escaped(text).to_string())
                    .small()
                    .color(color),
            )
            .wrap(),
        );
    }
    if let more @ 1.. = texts.count() {
        ui.weak(format!("and {more} more"));
    }
}
