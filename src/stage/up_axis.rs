//! Guessing which way is up. M3G has no rule, and games use Y or Z.

use glam::{Mat4, Vec3};

use super::pieces::Piece;
use super::{StageOptions, UpClue, visibility_fixes};
use crate::{Bounds, Handle, Node, Scene, World};

/// A model thinner than this share of its width and length is a sheet.
pub(super) const FLAT: f32 = 0.01;

/// The axis, and what speaks for it if that is more than the options.
pub(super) fn choose(
    scene: &Scene,
    world: Handle<World>,
    camera_to_world: Option<Mat4>,
    pieces: &[Piece],
    options: &StageOptions,
) -> (Vec3, Option<UpClue>) {
    if options.is_up_certain {
        return (options.up, None);
    }
    if let Some(up) = camera_to_world.and_then(|camera| held_upright(&camera, options.up)) {
        return (up, None);
    }
    let bounds = pieces
        .iter()
        .map(|piece| piece.bounds)
        .fold(Bounds::EMPTY, Bounds::union);
    let size = bounds.size();
    if size.y < FLAT * size.x.min(size.z) {
        // Ground that has been laid flat for M3G, whatever the exporter's habit.
        return (Vec3::Y, None);
    }
    if !options.is_game_file {
        return (options.up, None);
    }
    let (up, clue) = turned(scene, world)
        .map(|up| (up, UpClue::Turn))
        .or_else(|| Some((ground(scene, pieces, &bounds)?, UpClue::Ground)))
        .or_else(|| Some((base(&bounds)?, UpClue::Base)))
        .unwrap_or((options.up, UpClue::Exporter));
    (up, Some(clue))
}

/// Y or Z, whichever a camera holds upright. A level camera's X axis is square to up, and its top
/// does not point down.
fn held_upright(camera_to_world: &Mat4, preferred: Vec3) -> Option<Vec3> {
    let [right, top] = [camera_to_world.x_axis, camera_to_world.y_axis]
        .map(|axis| axis.truncate().normalize_or_zero());
    let fits = |up: &Vec3| right.dot(*up).abs() < 0.1 && top.dot(*up) > 0.1;
    [preferred, Vec3::Y, Vec3::Z].into_iter().find(fits)
}

/// Exporters go from one habit to the other by giving each top node a quarter turn about X.
fn turned(scene: &Scene, world: Handle<World>) -> Option<Vec3> {
    let tops = Vec::from_iter(
        scene
            .children(world)
            .filter(|&top| scene.subtree(top).any(visibility_fixes::is_model)),
    );
    let most_take = |from: Vec3, to: Vec3| {
        let takes = |top: &&Handle<Node>| {
            scene[**top]
                .composite_transform()
                .transform_vector3(from)
                .normalize_or_zero()
                .dot(to)
                > 0.999
        };
        2 * tops.iter().filter(takes).count() > tops.len()
    };
    [(Vec3::Y, Vec3::Z), (Vec3::Z, Vec3::Y)]
        .into_iter()
        .find(|&(from, to)| most_take(from, to))
        .map(|(_, to)| to)
}

/// A landscape is low, and has a top but no underside.
fn ground(scene: &Scene, pieces: &[Piece], bounds: &Bounds) -> Option<Vec3> {
    let (mut open, mut all) = (Vec3::ZERO, 0.0);
    for piece in pieces {
        piece.for_each_face(scene, |face| {
            (open, all) = (open + face.area, all + face.area.length())
        });
    }
    let size = bounds.size();
    // A sheet that faces +Z is more often a sign or a sprite than a floor.
    let is_ground = |up: &Vec3| {
        open.dot(*up) > 0.3 * all && (FLAT..0.5).contains(&(size.dot(*up) / size.max_element()))
    };
    [Vec3::Y, Vec3::Z].into_iter().find(is_ground)
}

/// Artists stand a model on the origin: on one side of it in height, and around it otherwise.
fn base(bounds: &Bounds) -> Option<Vec3> {
    let origin = -bounds.min / bounds.size();
    let (stands, straddles) = (
        |share: f32| share.abs() < 0.05,
        |share: f32| (0.2..0.8).contains(&share),
    );
    match origin {
        Vec3 { x, y, z } if stands(y) && straddles(x) && straddles(z) => Some(Vec3::Y),
        Vec3 { x, y, z } if stands(z) && straddles(x) && straddles(y) => Some(Vec3::Z),
        _ => None,
    }
}
