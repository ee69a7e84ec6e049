//! Putting skeletons back into their rest pose.
//!
//! A file has no bind matrices: the pose that it stores is the rest pose. A skinned mesh remembers
//! how each node on the way to its bones stood when they were bound, and that is what is written.
//! It can still miss a bone's rest pose, if bones were bound in different poses or have changed
//! parents since. Such a bone is moved to where it must be.

use std::collections::HashMap;

use glam::{DMat4, Mat4, Vec3};

use super::plan::Plan;
use crate::scene::error::ensure;
use crate::scene::{Handle, Node, Pose, Result, Scene, SkinnedMesh};

/// How far a bone may be from its rest pose, as a share of the size of its transform.
const TOLERANCE: f64 = 1e-4;

/// The placements to write in place of the present ones.
pub(super) type RestPoses = HashMap<Handle<Node>, Pose>;

pub(super) fn rest_poses(scene: &Scene, plan: &Plan) -> Result<RestPoses> {
    let mut poses = RestPoses::new();
    for mesh in plan.objects().filter_map(Handle::downcast) {
        settle(scene, mesh, &mut poses)?;
    }
    Ok(poses)
}

fn settle(scene: &Scene, mesh: Handle<SkinnedMesh>, poses: &mut RestPoses) -> Result<()> {
    let skin = &scene[mesh];
    let mut to_mesh = HashMap::from([(Handle::<Node>::from(mesh), DMat4::IDENTITY)]);
    for bone in skin.bones() {
        let lineage = std::iter::once(bone.node()).chain(scene.ancestors(bone.node()));
        let path: Vec<_> = lineage
            .clone()
            .take_while(|node| !to_mesh.contains_key(node))
            .collect();
        let above = lineage
            .clone()
            .nth(path.len())
            .and_then(|node| to_mesh.get(&node));
        let mut above = above.copied().unwrap_or(DMat4::IDENTITY);
        for &node in path.iter().rev() {
            // A skeleton within this one has been settled already, and may not move again.
            let settled = poses.get(&node).copied();
            let mut placement = settled
                .or_else(|| skin.rest_placements().get(&node).copied())
                .unwrap_or_else(|| scene[node].placement());
            if let Some(rest) = skin.bone_transform(node) {
                let wanted = rest.as_dmat4().inverse();
                if !is_near(above * placement.composite().as_dmat4(), wanted) {
                    ensure!(
                        settled.is_none(),
                        InvalidState,
                        "the bone {node} has two rest poses, but a file holds one"
                    );
                    placement = reaching(above.inverse() * wanted, placement.matrix);
                }
            }
            above *= placement.composite().as_dmat4();
            to_mesh.insert(node, above);
            poses.insert(node, placement);
        }
    }
    Ok(())
}

/// A placement whose composite is `wanted`. It keeps `matrix` if it can, because tracks overwrite
/// the other parts and were made to work with that one.
fn reaching(wanted: DMat4, matrix: Mat4) -> Pose {
    let (scale, rotation, translation) =
        (wanted * matrix.as_dmat4().inverse()).to_scale_rotation_translation();
    let (axis, radians) = rotation.to_axis_angle();
    let orientation = (radians.to_degrees() as f32, axis.as_vec3());
    let split = Pose {
        translation: translation.as_vec3(),
        orientation,
        scale: scale.as_vec3(),
        matrix,
    };
    if is_near(split.composite().as_dmat4(), wanted) {
        return split;
    }
    let matrix = glam::Affine3::from_mat4(wanted.as_mat4()).into();
    Pose {
        translation: Vec3::ZERO,
        orientation: (0.0, Vec3::Z),
        scale: Vec3::ONE,
        matrix,
    }
}

fn is_near(found: DMat4, wanted: DMat4) -> bool {
    let size = [wanted.x_axis, wanted.y_axis, wanted.z_axis]
        .map(|axis| axis.length())
        .into_iter()
        .fold(0.0, f64::max);
    let reach = size + wanted.w_axis.truncate().length();
    let close = |column: usize, scale: f64| {
        found
            .col(column)
            .abs_diff_eq(wanted.col(column), TOLERANCE * scale)
    };
    (0..3).all(|column| close(column, size)) && close(3, reach)
}
