//! What is valid M3G, but beyond Nokia's loader.

use super::plan::Plan;
use crate::scene::error::ensure;
use crate::scene::{Handle, Object3D, ObjectRef, Property, Result, Scene};

const TEXTURE_UNITS: usize = 2;
const BONES: usize = 256;

pub(super) fn check(scene: &Scene, plan: &Plan, object: Handle<Object3D>) -> Result<()> {
    let at_most = |count: usize, most: usize, what: &str| {
        ensure!(
            count <= most,
            InvalidState,
            "{object} has {count} {what}, but Nokia's engine takes at most {most}"
        );
        Ok(())
    };
    match scene.object(object) {
        Some(ObjectRef::Appearance(appearance)) => at_most(
            plan.gaps.entries(|unit| appearance.texture(unit)).len(),
            TEXTURE_UNITS,
            "texture units",
        ),
        Some(ObjectRef::VertexBuffer(buffer)) => at_most(
            plan.gaps.entries(|unit| buffer.tex_coords(unit)).len(),
            TEXTURE_UNITS,
            "texture units",
        ),
        Some(ObjectRef::SkinnedMesh(mesh)) => at_most(mesh.bones().len(), BONES, "bones"),
        Some(ObjectRef::Background(background)) => {
            ensure!(
                background.is_color_clear_enabled() == background.is_depth_clear_enabled(),
                InvalidState,
                "{object} clears only one of colour and depth, and Nokia's engine reads the two flags swapped"
            );
            Ok(())
        }
        Some(ObjectRef::MorphingMesh(mesh)) => {
            ensure!(
                mesh.weights().iter().all(|&weight| weight == 0.0)
                    || scene
                        .live_tracks(object)
                        .any(|track| scene[track].property() == Property::MorphWeights),
                InvalidState,
                "{object} has weights that no track sets, and Nokia's engine drops stored weights"
            );
            Ok(())
        }
        _ => Ok(()),
    }
}
