//! Leaving out the animations and alignments that would be errors.

use super::StageWarning;
use crate::animation::check_keys;
use crate::{Camera, Handle, Result, Scene, World};

pub(super) fn drop_broken_tracks(
    scene: &mut Scene,
    world: Handle<World>,
    warnings: &mut Vec<StageWarning>,
) {
    let mut broken = Vec::new();
    for object in scene.reachable(world) {
        for track in scene[object].animation_tracks() {
            let sequence = scene
                .get(track)
                .filter(|track| track.controller().is_some())
                .and_then(|track| scene.get(track.sequence()));
            if let Some(Err(cause)) = sequence.map(check_keys) {
                broken.push((
                    object,
                    track,
                    cause.within(format_args!("the sequence of {track}")),
                ));
            }
        }
    }
    for (object, track, cause) in broken {
        scene[object].remove_animation_track(track);
        warnings.push(StageWarning::BrokenTrack { track, cause });
    }
}

pub(super) fn drop_broken_alignments(
    scene: &mut Scene,
    world: Handle<World>,
    camera: Handle<Camera>,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    if scene.align_to(world, camera).is_ok() {
        return Ok(());
    }
    let aligned = scene.subtree(world).filter(|&node| {
        scene[node]
            .z_alignment()
            .or(scene[node].y_alignment())
            .is_some()
    });
    // Descendants come first, so that a failure is the node's own.
    for node in Vec::from_iter(aligned).into_iter().rev() {
        if let Err(cause) = scene.align_to(node, camera) {
            scene.set_alignment(node, None, None)?;
            warnings.push(StageWarning::BrokenAlignment { node, cause });
        }
    }
    Ok(())
}
