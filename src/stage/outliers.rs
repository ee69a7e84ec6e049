//! Telling a model from the sky around it, and from parts that a game has parked far away.

use glam::Vec3;

use super::pieces::Piece;
use crate::{Bounds, Scene};

/// A sky may be a dome, a band of hills, clouds and a ground.
const MOST_SKIES: usize = 6;
/// A stray lies this many times as far out as the rest reaches.
const STRAY_DISTANCE: f32 = 5.0;
/// At least this share of the triangles is the model.
const BULK: f32 = 0.7;

/// Removes the pieces that should not decide the framing.
pub(super) fn remove(scene: &Scene, pieces: &mut Vec<Piece>) {
    remove_skies(scene, pieces);
    remove_strays(pieces);
}

fn triangles(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.triangle_count).sum()
}

fn around(pieces: &[Piece]) -> Bounds {
    pieces
        .iter()
        .map(|piece| piece.bounds)
        .fold(Bounds::EMPTY, Bounds::union)
}

fn remove_skies(scene: &Scene, pieces: &mut Vec<Piece>) {
    pieces.sort_by(|a, b| a.bounds.radius().total_cmp(&b.bounds.radius()));
    let fewest = pieces.len().saturating_sub(MOST_SKIES).max(1);
    let kept = (fewest..pieces.len()).find(|&kept| {
        let (model, skies) = pieces.split_at(kept);
        // The more detail there is inside, the less room a sky needs to leave round it.
        let room = match triangles(model) / triangles(skies).max(1) {
            0 => return false,
            1..8 => 2.5,
            8..64 => 1.2,
            _ => 1.0,
        };
        let inner = around(model);
        skies[0].bounds.radius() >= room * inner.radius()
            && skies.iter().all(|sky| surrounds(scene, sky, &inner))
    });
    pieces.truncate(kept.unwrap_or(pieces.len()));
}

/// Whether a piece is made to be seen from `inner`, and does not hide that from a camera outside.
fn surrounds(scene: &Scene, sky: &Piece, inner: &Bounds) -> bool {
    // A camera that frames `inner` stands at about three of its radii.
    let holds_camera = sky.bounds.radius() > 6.0 * inner.radius();
    let (mut facing, mut all) = (0.0, 0.0);
    sky.for_each_face(scene, |face| {
        let is_facing = if face.is_two_sided {
            holds_camera
        } else {
            face.area.dot(inner.center() - face.corner) > 0.0
        };
        all += face.area.length();
        facing += if is_facing { face.area.length() } else { 0.0 };
    });
    facing > 0.9 * all
}

fn remove_strays(pieces: &mut Vec<Piece>) {
    if pieces.len() < 2 {
        return;
    }
    let (middle, total) = (median_center(pieces), triangles(pieces));
    let nearest = |piece: &Piece| {
        middle
            .clamp(piece.bounds.min, piece.bounds.max)
            .distance(middle)
    };
    pieces.sort_by(|a, b| nearest(a).total_cmp(&nearest(b)));
    let (mut reach, mut held) = (0.0_f32, 0);
    let last = pieces.windows(2).enumerate().position(|(index, pair)| {
        reach = reach.max(pair[0].bounds.center().distance(middle) + pair[0].bounds.radius());
        held += pair[0].triangle_count;
        let is_bulk = held as f32 >= BULK * total as f32 && 2 * (index + 1) >= pieces.len();
        is_bulk && reach > 0.0 && nearest(&pair[1]) > STRAY_DISTANCE * reach
    });
    pieces.truncate(last.map_or(pieces.len(), |last| last + 1));
}

/// On each axis, half the triangles lie to either side of it.
fn median_center(pieces: &[Piece]) -> Vec3 {
    let half = triangles(pieces) / 2;
    Vec3::from([0, 1, 2].map(|axis| {
        let mut centers = Vec::from_iter(
            pieces
                .iter()
                .map(|it| (it.bounds.center()[axis], it.triangle_count)),
        );
        centers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut passed = 0;
        let median = centers.into_iter().find(|&(_, count)| {
            passed += count;
            passed >= half
        });
        median.map_or(0.0, |(center, _)| center)
    }))
}
