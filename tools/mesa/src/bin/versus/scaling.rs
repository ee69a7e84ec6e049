//! How our time and memory grow with ten times the nodes, the triangles or the pixels.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use m3g::glam::Vec3;
use m3g::gles::SimdLevel;
use m3g::{Frame, Group, Handle, Mesh, Node, Scene, Sprite3D};

use crate::case::{Case, Workload};
use crate::memory::{self, Usage};
use crate::player::{Player, Side, take_turns};
use crate::{Result, megabytes};

const FACTOR: usize = 10;
/// Beyond the far plane of every scene.
const OUT_OF_VIEW: Vec3 = Vec3::new(0.0, -100_000.0, 0.0);

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    workload: Workload,
    /// The threads that draw
    #[arg(long, default_value = "1")]
    threads: NonZeroUsize,
    /// What there is ten times as much of [default: each in turn]
    #[arg(long, value_delimiter = ',')]
    grow: Vec<Growth>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Growth {
    /// Nine still copies of the whole tree, out of view
    Nodes,
    /// As many still meshes out of view, with no group around them to be culled as one
    LooseNodes,
    /// Nine more of each mesh and sprite, in the same place
    Triangles,
    /// Each side of the frame √10 times as long
    Pixels,
}

pub fn print_table(options: &Options) -> Result<()> {
    let growths = if options.grow.is_empty() {
        Growth::value_variants()
    } else {
        &options.grow
    };
    println!(
        "{:<10}{:<12}{:>9}{:>11}{:>11}{:>10}{:>9}{:>13}{:>13}",
        "scene",
        "ten times",
        "nodes",
        "triangles",
        "pixels",
        "ms",
        "ratio",
        "resident MB",
        "reserved MB"
    );
    for case in options.workload.cases()? {
        let variants: Vec<_> = [None]
            .into_iter()
            .chain(growths.iter().copied().map(Some))
            .collect();
        let players = variants
            .iter()
            .map(|&growth| prepare(&case, growth, options.threads));
        let (mut players, memory): (Vec<_>, Vec<_>) = players.collect::<Result<_>>()?;
        let sides = players
            .iter_mut()
            .map(|player| Box::new(|time| player.draw(time, None)) as Side<'_>);
        let medians = take_turns(&mut sides.collect::<Vec<_>>(), options.workload.frames)?;
        for (
            n,
            Player {
                scene,
                world,
                g3d,
                frame,
                ..
            },
        ) in players.iter().enumerate()
        {
            println!(
                "{:<10}{:<12}{:>9}{:>11}{:>11}{:>10.3}{:>8.2}×{:>13.1}{:>13.1}",
                case.name,
                variants[n]
                    .and_then(|growth| growth.to_possible_value())
                    .as_ref()
                    .map_or("", |value| value.get_name()),
                scene.subtree(*world).count(),
                g3d.stats().triangles,
                frame.width() * frame.height(),
                medians[n],
                medians[n] / medians[0],
                megabytes(memory[n].resident),
                megabytes(memory[n].reserved),
            );
        }
    }
    println!("\nMemory is the peak over three frames, less the scene and the picture.");
    Ok(())
}

/// A player, and its working memory.
fn prepare(case: &Case, growth: Option<Growth>, threads: NonZeroUsize) -> Result<(Player, Usage)> {
    let mut player = Player::new(case, threads, SimdLevel::best())?;
    if let Some(growth) = growth {
        grow(&mut player, growth)?;
    }
    let usage = memory::usage(|| {
        [0, 500, 1000]
            .into_iter()
            .try_for_each(|time| player.draw(time, None))
    })?;
    Ok((player, usage))
}

fn grow(
    Player {
        scene,
        world,
        frame,
        ..
    }: &mut Player,
    growth: Growth,
) -> Result<()> {
    let top: Vec<_> = scene.children(*world).collect();
    let drawn: Vec<_> = scene
        .subtree(*world)
        .filter(|&node| is_drawn(node))
        .collect();
    match growth {
        Growth::Nodes => {
            for _ in 1..FACTOR {
                let group = scene.spawn(*world, Group::new().with_translation(OUT_OF_VIEW))?;
                for &node in &top {
                    let copy = still_copy(scene, node)?;
                    scene.add_child(group, copy)?;
                }
            }
        }
        Growth::LooseNodes => {
            let mut missing = scene.subtree(*world).count() * (FACTOR - 1);
            for &node in drawn.iter().cycle() {
                let copy = still_copy(scene, node)?;
                scene[copy].translate(OUT_OF_VIEW);
                scene.add_child(*world, copy)?;
                missing = missing.saturating_sub(scene.subtree(copy).count());
                if missing == 0 {
                    break;
                }
            }
        }
        Growth::Triangles => {
            for &node in &drawn.repeat(FACTOR - 1) {
                let copy = scene.duplicate(node)?;
                let parent = scene.parent(node).and_then(Handle::downcast::<Group>);
                scene.add_child(
                    parent.ok_or("a mesh hangs on something that is no group")?,
                    copy,
                )?;
            }
        }
        Growth::Pixels => {
            let longer = |side: u32| (f64::from(side) * (FACTOR as f64).sqrt()).round() as u32;
            *frame = Frame::new(longer(frame.width()), longer(frame.height()))?;
        }
    }
    Ok(())
}

fn is_drawn(node: Handle<Node>) -> bool {
    node.class().is::<Mesh>() || node.class().is::<Sprite3D>()
}

/// A copy of a branch with no animation, and with its lights off so that the picture stays the same.
fn still_copy(scene: &mut Scene, node: Handle<Node>) -> Result<Handle<Node>> {
    let copy = scene.duplicate(node)?;
    for node in scene.subtree(copy).collect::<Vec<_>>() {
        for track in scene[node].animation_tracks().collect::<Vec<_>>() {
            scene[node].remove_animation_track(track);
        }
        if node.class().is::<m3g::Light>() {
            scene[node].set_rendering_enabled(false);
        }
    }
    Ok(copy)
}
