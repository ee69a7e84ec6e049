//! Putting skeletons back into their rest pose.
//!
//! A file has no bind matrices: the pose that it stores is the rest pose. A skinned mesh remembers
//! how each node on the way to its bones stood when they were bound, and that is what is written.
//! It can still miss a bone's rest pose, if bones were bound in different poses or have changed
//! parents since. Such a bone is moved to where it must be.

use std::collections::HashMap;

use glam::{Affine3, DMat4, Mat4, Vec3};

use super::plan::Plan;
use crate::scene::error::ensure;
use crate::scene::{Handle, Node, Pose, Result, Scene, SkinnedMesh, invert_affine};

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
    // In floats, as whoever reads the file will multiply them.
    let mut to_mesh = HashMap::from([(Handle::<Node>::from(mesh), Affine3::IDENTITY)]);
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
        let mut above = above.copied().unwrap_or(Affine3::IDENTITY);
        for &node in path.iter().rev() {
            // A skeleton within this one has been settled already, and may not move again.
            let settled = poses.get(&node).copied();
            let mut placement = settled
                .or_else(|| skin.rest_placements().get(&node).copied())
                .unwrap_or_else(|| scene[node].placement());
            let placed = |placement: Pose| above * Affine3::from_mat4(placement.composite());
            if let Some(rest) = skin.bone_transform(node)
                && !is_at_rest(placed(placement), rest)
            {
                ensure!(
                    settled.is_none(),
                    InvalidState,
                    "the bone {node} has two rest poses, but a file holds one"
                );
                let wanted = (rest.as_dmat4() * Mat4::from(above).as_dmat4()).inverse();
                placement = reaching(wanted, placement.matrix);
                ensure!(
                    is_at_rest(placed(placement), rest),
                    Arithmetic,
                    "floats cannot place the bone {node} in its rest pose, under the bones above it"
                );
            }
            above = placed(placement);
            to_mesh.insert(node, above);
            poses.insert(node, placement);
        }
    }
    Ok(())
}

/// Whether a bone that stands at `to_mesh` gets `rest` as its rest transform when it is read.
fn is_at_rest(to_mesh: Affine3, rest: Mat4) -> bool {
    // An extreme scale does not survive being inverted twice, but its one inverse is the same.
    invert_affine(&to_mesh).is_some_and(|inverse| {
        Mat4::from(inverse) == rest
            || is_near(Mat4::from(to_mesh).as_dmat4(), rest.as_dmat4().inverse())
    })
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
    let matrix = Affine3::from_mat4(wanted.as_mat4()).into();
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
