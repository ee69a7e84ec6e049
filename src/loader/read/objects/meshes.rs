//! Plain, morphing and skinned meshes.

use super::{Link, Made, Reader, Result, Stop};
use crate::scene::{
    self, BoneBinding, Handle, IndexBuffer, MAX_VERTICES, Mesh, Morphing, MorphingMesh, Node, Pose,
    SkinnedMesh, Submesh,
};

/// What drawing keeps for each vertex of a mesh that deforms: a position and a normal in floats.
const BYTES_PER_DEFORMED_VERTEX: u64 = 24;
/// Morphing reads every target, however many share an array. Beyond this many, each is charged as
/// the least array of its own.
const FREE_TARGETS: usize = 256;
const BYTES_PER_TARGET_VERTEX: u64 = 3;

pub(super) fn plain(r: &mut Reader<'_>) -> Made {
    let mesh = mesh(r)?;
    let morphing = if r.is_v2() {
        morphing_since_2(r, &mesh)?
    } else {
        None
    };
    add(r, mesh, morphing)
}

pub(super) fn morphing(r: &mut Reader<'_>) -> Made {
    if r.is_v2() {
        let mesh = plain(r)?;
        // The only known exporter repeats the targets and their weights.
        if !r.is_spent() {
            r.list("repeated morph targets", 8)?;
        }
        return Ok(mesh);
    }
    let mesh = mesh(r)?;
    let targets = targets(r, &mesh)?;
    let morphing = r.repair_or_fail(targets, "it becomes a plain mesh")?;
    add(r, mesh, morphing)
}

fn add(r: &mut Reader<'_>, mesh: Mesh, morphing: Option<Morphing>) -> Made {
    let Some(morphing) = morphing else {
        return Ok(r.add(mesh));
    };
    spend_deforming(r, &mesh)?;
    Ok(r.add(MorphingMesh::with_morphing(mesh, morphing)))
}

/// The inner error is that of an empty list.
fn targets(r: &mut Reader<'_>, mesh: &Mesh) -> Result<scene::Result<Morphing>> {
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
    Ok(Morphing::new(targets).and_then(|morphing| morphing.with_weights(&weights)))
}

/// In version 2.0 any mesh may have targets, and a subset.
fn morphing_since_2(r: &mut Reader<'_>, mesh: &Mesh) -> Result<Option<Morphing>> {
    let morphing = targets(r, mesh)?.ok();
    let subset = r.list("morph subset", 4)?.as_chunks().0;
    r.spend(subset.len(), 32)?;
    let subset = Vec::from_iter(subset.iter().copied().map(u32::from_le_bytes));
    let Some(morphing) = morphing else {
        return Ok(None);
    };
    r.repair_or_fail(morphing.with_subset(&subset), "the mesh does not morph")
}

pub(super) fn skinned(r: &mut Reader<'_>) -> Made {
    let mesh = mesh(r)?;
    spend_deforming(r, &mesh)?;
    let morphing = if r.is_v2() {
        morphing_since_2(r, &mesh)?
    } else {
        None
    };
    let skeleton = match r.link("skeleton")? {
        Link::To { object, height } => r.rise_above(height).map(|()| object)?,
        Link::Null => return Err(r.null().into()),
        Link::Lost => return Err(Stop::Lost),
    };
    let skinned = r.scene.add_skinned_mesh(mesh, skeleton);
    let skinned = r.check(skinned)?;

    r.scene[skinned].set_morphing(morphing);
    if !r.is_v2() || r.bool("bone ranges flag")? {
        bone_ranges(r, skinned)?;
    } else {
        bone_table(r, skinned)?;
    }
    r.spend(
        r.scene[skinned].rest_placements().len(),
        2 * size_of::<Pose>() as u64,
    )?;
    Ok(skinned.erase())
}

fn bone_table(r: &mut Reader<'_>, skinned: Handle<SkinnedMesh>) -> Result<()> {
    let count = r.elements("bones", 4)?;
    // The skeleton takes the place of a bone that is lost, so that the others keep their numbers.
    let skeleton: Handle<Node> = r.scene[skinned].skeleton().into();
    let bones = (0..count)
        .map(|_| Ok(r.listed("bone")?.unwrap_or(skeleton)))
        .collect::<Result<Vec<_>>>()?;
    let set = r.scene.set_bones(skinned, &bones);
    r.repair_or_fail(set, "the mesh does not follow its bones")
        .map(drop)
}

fn bone_ranges(r: &mut Reader<'_>, skinned: Handle<SkinnedMesh>) -> Result<()> {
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
        let end = first.saturating_add(length);
        if end > MAX_VERTICES {
            r.field = field;
            r.repair_value(
                format_args!("has the vertex range {first}..{end}, which passes {MAX_VERTICES}"),
                "the bone record is skipped",
            )?;
        } else if let Some(bone) = bone {
            bindings.push(BoneBinding::new(bone, weight, first..end));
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
    Ok(())
}

fn spend_deforming(r: &mut Reader<'_>, mesh: &Mesh) -> Result<()> {
    r.spend(
        r.scene[mesh.vertex_buffer()].vertex_count(),
        BYTES_PER_DEFORMED_VERTEX,
    )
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
