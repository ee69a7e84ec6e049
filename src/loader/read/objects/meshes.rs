//! Plain, morphing and skinned meshes.

use super::{Link, Made, Reader, Result, Stop};
use crate::scene::{BoneBinding, IndexBuffer, Mesh, MorphingMesh, Node, Pose, Submesh};

/// What drawing keeps for each vertex of a mesh that deforms: a position and a normal in floats.
const BYTES_PER_DEFORMED_VERTEX: u64 = 24;
/// Morphing reads every target, however many share an array. Beyond this many, each is charged as
/// the least array of its own.
const FREE_TARGETS: usize = 256;
const BYTES_PER_TARGET_VERTEX: u64 = 3;

pub(super) fn plain(r: &mut Reader<'_>) -> Made {
    let mesh = mesh(r)?;
    Ok(r.add(mesh))
}

pub(super) fn morphing(r: &mut Reader<'_>) -> Made {
    let mesh = deforming_mesh(r)?;
    let (mut targets, mut weights) = (Vec::new(), Vec::new());
    for _ in 0..r.elements("morph targets", 8)? {
        targets.push(r.required("morph target")?);
        weights.push(r.f32("morph weight")?);
    }
    let vertices = r.scene[mesh.vertex_buffer()].vertex_count() as u64;
    r.spend(
        targets.len().saturating_sub(FREE_TARGETS),
        vertices * BYTES_PER_TARGET_VERTEX,
    )?;
    let morphing = MorphingMesh::new(mesh.clone(), targets);
    let Some(mut morphing) = r.repair_or_fail(morphing, "it becomes a plain mesh")? else {
        return Ok(r.add(mesh));
    };
    r.check(morphing.set_weights(&weights))?;
    Ok(r.add(morphing))
}

pub(super) fn skinned(r: &mut Reader<'_>) -> Made {
    let mesh = deforming_mesh(r)?;
    let skeleton = match r.link("skeleton")? {
        Link::To { object, height } => r.rise_above(height).map(|()| object)?,
        Link::Null => return Err(r.null().into()),
        Link::Lost => return Err(Stop::Lost),
    };
    let skinned = r.scene.add_skinned_mesh(mesh, skeleton);
    let skinned = r.check(skinned)?;

    let count = r.elements("bone records", 16)?;
    // Finding a rest pose climbs the skeleton. Charging for the climb keeps loading linear.
    r.spend(count, 8 * u64::from(r.height))?;
    let (mut bindings, mut fields) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for _ in 0..count {
        let (bone, field) = (r.listed::<Node>("bone")?, r.field);
        let (first, length) = (
            r.u32("first vertex")? as usize,
            r.u32("vertex count")? as usize,
        );
        let weight = r.i32("bone weight")?;
        if let Some(bone) = bone {
            bindings.push(BoneBinding::new(
                bone,
                weight,
                first..first.saturating_add(length),
            ));
            fields.push(field);
        }
    }
    if r.scene.add_bones(skinned, &bindings).is_err() {
        // One by one, to find which are at fault and to keep the others.
        for (binding, field) in bindings.into_iter().zip(fields) {
            r.field = field;
            let bound = r.scene.add_bones(skinned, &[binding]);
            r.repair_or_fail(bound, "the bone record is skipped")?;
        }
    }
    r.spend(
        r.scene[skinned].rest_placements().len(),
        2 * size_of::<Pose>() as u64,
    )?;
    Ok(skinned.erase())
}

fn deforming_mesh(r: &mut Reader<'_>) -> Result<Mesh> {
    let mesh = mesh(r)?;
    r.spend(
        r.scene[mesh.vertex_buffer()].vertex_count(),
        BYTES_PER_DEFORMED_VERTEX,
    )?;
    Ok(mesh)
}

fn mesh(r: &mut Reader<'_>) -> Result<Mesh> {
    let vertices = r.required("vertex buffer")?;
    let count = r.elements("submeshes", 8)?;
    let mut submeshes = Vec::with_capacity(count);
    for _ in 0..count {
        let indices = r.listed::<IndexBuffer>("index buffer")?;
        let appearance = r.optional("appearance")?;
        submeshes.extend(indices.map(|indices| Submesh::new(indices, appearance)));
    }
    match Mesh::from_submeshes(vertices, submeshes) {
        // Each of its submeshes has been reported.
        Err(_) if count > 0 => Err(Stop::Lost),
        mesh => r
            .repair_or_fail(mesh, "the mesh is left out")?
            .ok_or(Stop::Lost),
    }
}
