//! Leaving out the animations and alignments that would be errors.

use std::collections::{HashMap, HashSet};

use super::StageWarning;
use crate::animation::curve::Curve;
use crate::{Camera, Handle, Object3D, Result, Scene, World};

pub(super) fn drop_broken_tracks(
    scene: &mut Scene,
    roots: impl Iterator<Item = Handle<Object3D>>,
    warnings: &mut Vec<StageWarning>,
) {
    let objects = Vec::from_iter(scene.reachable_from(roots));
    let (mut faults, mut broken) = (HashMap::new(), HashSet::new());
    for track in objects.iter().flat_map(|&object| scene.live_tracks(object)) {
        let sequence = scene[track].sequence();
        let fault = faults
            .entry(sequence)
            .or_insert_with(|| Curve::of(scene.get(sequence)?, 0).err());
        if let Some(cause) = fault
            && scene[track].controller().is_some()
            && broken.insert(track)
        {
            let cause = cause
                .clone()
                .within(format_args!("the sequence of {track}"));
            warnings.push(StageWarning::BrokenTrack { track, cause });
        }
    }
    for object in objects {
        if scene
            .live_tracks(object)
            .any(|track| broken.contains(&track))
        {
            scene[object].retain_animation_tracks(|track| !broken.contains(&track));
        }
    }
}

pub(super) fn drop_broken_alignments(
    scene: &mut Scene,
    world: Handle<World>,
    camera: Handle<Camera>,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    let (aligned, mut broken) = (scene.aligned_nodes(world.into()), Vec::new());
    scene.align_each(&aligned, camera.into(), |node, cause| {
        broken.push((node, cause))
    });
    for (node, cause) in broken {
        scene.set_alignment(node, None, None)?;
        let cause = cause.within(format_args!("aligning {node}"));
        warnings.push(StageWarning::BrokenAlignment { node, cause });
    }
    Ok(())
}
