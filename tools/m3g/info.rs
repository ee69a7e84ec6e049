//! `m3g info`: what a file holds, or which files a JAR, pack or folder holds.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use m3g::{
    AnimationController, AnimationTrack, Escaped, Group, Handle, Image2D, Mesh, Morphing, Node,
    Object3D, ObjectRef, PrimitiveType, Projection, Property, Scene, Source, Version,
};

use crate::console::{self, counted};
use crate::failure::{self, Result};
use crate::input::{self, Inputs};
use crate::output::{ReportArgs, seal};
use m3g::player::Labels;
use m3g::player::{Container, Model};

pub const EXAMPLES: &str = "\
Examples:
  m3g info car.m3g
  m3g info game.jar models              list the models inside
  m3g info 'game.jar!/levels.bin#2'";

/// Deeper levels are numbered instead of indented, which keeps the output linear.
const DEEPEST_INDENT: usize = 32;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    report: ReportArgs,
}

pub fn run(args: &Args) -> Result {
    args.report.with(|report| {
        failure::for_each(args.inputs.iter().enumerate(), |(number, input)| {
            let found = input.open()?;
            console::warn_all(&found.skipped);
            let first = found.first()?;
            let model = (found.container == Container::None)
                .then(|| input::load(first.source.clone()))
                .transpose()?;
            let files = Vec::from_iter(found.entries.iter().map(|entry| entry.source.clone()));
            report.add(&files, |out| {
                if number > 0 {
                    writeln!(out)?;
                }
                match &model {
                    Some(model) => describe(out, model),
                    None => list(out, &found.name, &files),
                }
            })
        })
    })
}

fn list(out: &mut dyn Write, name: &str, files: &[Source]) -> io::Result<()> {
    writeln!(
        out,
        "{}: {}",
        Escaped(name),
        counted(files.len(), "M3G file")
    )?;
    let lengths = files
        .iter()
        .map(|file| Escaped(file.name()).to_string().chars().count());
    let width = lengths.max().unwrap_or(0).min(72);
    for file in files {
        let summary = match Model::load(file.clone()) {
            Ok(model) => summary(&model),
            Err(error) => format!("cannot be loaded: {error}"),
        };
        writeln!(
            out,
            "  {:width$}  {:>8} bytes  {summary}",
            Escaped(file.name()),
            file.bytes().len()
        )?;
    }
    Ok(())
}

fn summary(model: &Model) -> String {
    let scene = &model.scene;
    let counts = [
        (scene.iter::<Image2D>().count(), "image"),
        (scene.iter::<AnimationTrack>().count(), "animation track"),
        (model.loaded.warnings().len(), "warning"),
    ];
    let meshes = Vec::from_iter(scene.iter::<Mesh>().map(|(_, mesh)| mesh));
    let present = primitives(scene, &meshes)
        .into_iter()
        .chain(counts)
        .filter(|&(count, _)| count > 0);
    let parts = [(model.loaded.objects().count(), "object")]
        .into_iter()
        .chain(present);
    parts
        .map(|(count, noun)| counted(count, noun))
        .collect::<Vec<_>>()
        .join(", ")
}

fn describe(out: &mut dyn Write, model: &Model) -> io::Result<()> {
    let labels = model.labels();
    writeln!(
        out,
        "{}: {} bytes, {}",
        Escaped(model.source.name()),
        model.source.bytes().len(),
        summary(model)
    )?;
    let exporter = seal::removed_from(model.loaded.exporter());
    writeln!(
        out,
        "Exporter: {}",
        Escaped(if exporter.is_empty() {
            "not stated"
        } else {
            &exporter
        })
    )?;
    if model.loaded.version() > Version::V1 {
        writeln!(out, "Format: M3G {}", model.loaded.version())?;
    }
    for file in model.loaded.referenced_files() {
        writeln!(out, "Refers to: {}", Escaped(file.name()))?;
    }

    writeln!(out, "\nObjects")?;
    let mut counts = BTreeMap::new();
    model
        .loaded
        .objects()
        .for_each(|(_, object)| *counts.entry(object.class()).or_insert(0) += 1);
    for (class, count) in counts {
        writeln!(out, "  {count:>6}  {class}")?;
    }

    writeln!(out, "\nTree")?;
    tree(out, model, &labels)?;
    animations(out, &model.scene, &labels)
}

fn tree(out: &mut dyn Write, model: &Model, labels: &Labels) -> io::Result<()> {
    let scene = &model.scene;
    // A node that is only referred to, as a camera outside its world is, tops a tree too.
    let is_loose = |object: &Handle<Object3D>| {
        object
            .downcast::<Node>()
            .is_some_and(|node| scene.parent(node).is_none())
    };
    let others = model
        .loaded
        .roots()
        .iter()
        .filter(|root| !root.class().is::<Node>());
    let tops: Vec<_> = labels
        .objects()
        .iter()
        .filter(|object| is_loose(object))
        .chain(others)
        .collect();
    let mut pending: Vec<_> = tops.into_iter().rev().map(|&top| (top, 1)).collect();
    while let Some((object, depth)) = pending.pop() {
        let indent = 2 * depth.min(DEEPEST_INDENT);
        let level = if depth > DEEPEST_INDENT {
            format!("[level {depth}] ")
        } else {
            String::new()
        };
        let details = details(scene, labels, object).join(", ");
        let colon = if details.is_empty() { "" } else { ": " };
        writeln!(
            out,
            "{:indent$}{level}{}{colon}{details}",
            "",
            labels.title(object)
        )?;

        let first = pending.len();
        let children = object
            .downcast::<Node>()
            .into_iter()
            .flat_map(|node| scene.children(node));
        pending.extend(children.map(|child| (child.erase(), depth + 1)));
        pending[first..].reverse();
    }
    Ok(())
}

fn details(scene: &Scene, labels: &Labels, object: Handle<Object3D>) -> Vec<String> {
    let mut details = Vec::new();
    if let Some(mesh) = object.downcast::<Mesh>().map(|mesh| &scene[mesh]) {
        let present = primitives(scene, &[mesh])
            .into_iter()
            .filter(|&(count, _)| count > 0);
        details.extend(present.map(|(count, noun)| counted(count, noun)));
        details.extend(texturing(scene, mesh).map(str::to_owned));
    }
    let picture =
        |image: &Image2D| format!("{}x{} {:?}", image.width(), image.height(), image.format());
    details.extend(match scene.object(object) {
        Some(ObjectRef::Camera(camera)) => Some(match camera.projection() {
            Projection::Perspective { fovy, .. } => format!("perspective, {fovy:.0} degrees"),
            Projection::Parallel { .. } => "parallel".to_owned(),
            Projection::Screen { .. } => "screen".to_owned(),
            _ => "generic".to_owned(),
        }),
        Some(ObjectRef::Light(light)) => Some(format!("{:?}", light.mode()).to_lowercase()),

        Some(ObjectRef::SkinnedMesh(mesh)) => Some(counted(mesh.bones().len(), "bone")),
        Some(ObjectRef::Sprite3D(sprite)) => Some(picture(&scene[sprite.image()])),
        Some(ObjectRef::Image2D(image)) => Some(picture(image)),
        Some(ObjectRef::ImageCube(cube)) => {
            Some(format!("six of {0}x{0} {1:?}", cube.side(), cube.format()))
        }
        Some(ObjectRef::RenderPass(pass)) => pass
            .scene()
            .map(|top| format!("draws {}", labels.title(top))),
        Some(ObjectRef::World(world)) => world
            .active_camera()
            .map(|camera| format!("seen by {}", labels.title(camera))),
        _ => None,
    });
    let targets = object
        .downcast::<Mesh>()
        .and_then(|mesh| scene.morphing(mesh))
        .map(Morphing::targets);
    details.extend(targets.map(|targets| counted(targets.len(), "morph target")));
    if object
        .downcast::<Group>()
        .is_some_and(|group| scene[group].lod().is_some())
    {
        details.push("levels of detail".to_owned());
    }
    if object
        .downcast::<Node>()
        .is_some_and(|node| scene[node].collision_shape().is_some())
    {
        details.push("collision shape".to_owned());
    }
    if scene[object].animation_tracks().len() > 0 {
        details.push("animated".to_owned());
    }
    if object
        .downcast::<Node>()
        .is_some_and(|node| !scene[node].is_rendering_enabled())
    {
        details.push("hidden".to_owned());
    }
    details
}

/// How many of each kind the meshes have.
fn primitives(scene: &Scene, meshes: &[&Mesh]) -> [(usize, &'static str); 3] {
    let kinds = [
        (PrimitiveType::Triangles, "triangle"),
        (PrimitiveType::Lines, "line"),
        (PrimitiveType::PointSprites, "point"),
    ];
    kinds.map(|(kind, noun)| {
        let buffers = meshes
            .iter()
            .flat_map(|mesh| mesh.submeshes())
            .map(|submesh| &scene[submesh.index_buffer]);
        (
            buffers
                .filter(|it| it.primitive_type() == kind)
                .map(|it| it.primitive_count())
                .sum(),
            noun,
        )
    })
}

fn texturing(scene: &Scene, mesh: &Mesh) -> Option<&'static str> {
    let mut appearances = mesh
        .submeshes()
        .iter()
        .filter_map(|submesh| submesh.appearance);
    if appearances.clone().any(|appearance| {
        scene[appearance]
            .cube_textures()
            .iter()
            .any(Option::is_some)
    }) {
        Some("cube-mapped")
    } else if appearances.any(|appearance| scene[appearance].textures().iter().any(Option::is_some))
    {
        Some("textured")
    } else {
        scene[mesh.vertex_buffer()]
            .tex_coords(0)
            .map(|_| "texture coordinates but no texture")
    }
}

/// The tracks that one controller drives.
#[derive(Default)]
struct Animation {
    duration: i32,
    loops: bool,
    events: usize,
    tracks: BTreeMap<Property, usize>,
}

fn animations(out: &mut dyn Write, scene: &Scene, labels: &Labels) -> io::Result<()> {
    let mut animations: HashMap<Option<Handle<AnimationController>>, Animation> = HashMap::new();
    for (_, track) in scene.iter::<AnimationTrack>() {
        let (animation, sequence) = (
            animations.entry(track.controller()).or_default(),
            &scene[track.sequence()],
        );
        animation.duration = animation.duration.max(sequence.duration().unwrap_or(0));
        animation.loops |= sequence.repeat_mode().loops();
        animation.events += sequence.events().len();
        *animation.tracks.entry(track.property()).or_default() += 1;
    }
    let mut animations: Vec<_> = animations.into_iter().collect();
    animations.sort_by_key(|&(controller, _)| (controller.is_none(), controller));

    writeln!(
        out,
        "\nAnimations{}",
        if animations.is_empty() { ": none" } else { "" }
    )?;
    for (
        controller,
        Animation {
            duration,
            loops,
            events,
            tracks,
        },
    ) in animations
    {
        let title = controller.map_or("No controller, so never played".to_owned(), |it| {
            labels.title(it)
        });
        let timing = controller
            .map(|it| timing(&scene[it], duration))
            .unwrap_or(format!("{duration} ms"));
        let tracks: Vec<_> = tracks
            .iter()
            .map(|(property, count)| format!("{count} {property:?}"))
            .collect();
        writeln!(
            out,
            "  {title}: {timing}, {}; tracks: {}{}",
            if loops { "looping" } else { "once" },
            tracks.join(", "),
            if events > 0 {
                format!("; {}", counted(events, "event"))
            } else {
                String::new()
            }
        )?;
    }
    Ok(())
}

fn timing(controller: &AnimationController, duration: i32) -> String {
    let mut text = match controller.speed() {
        1.0 => format!("{duration} ms"),
        0.0 => format!("{duration} ms, paused"),
        speed => format!(
            "{:.0} ms ({duration} at speed {speed})",
            f64::from(duration) / f64::from(speed.abs())
        ),
    };
    if controller.weight() != 1.0 {
        text += &format!(", weight {}", controller.weight());
    }
    let active = controller.active_interval();
    if !active.is_empty() {
        text += &format!(", active from {} to {} ms", active.start, active.end);
    }
    text
}
