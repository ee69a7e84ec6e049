//! The three kinds of mesh.

use m3g::glam::Mat4;
use m3g::{
    Appearance, Handle, IndexBuffer, MAX_VERTICES, Mesh, MorphingMesh, Node, Scene, SkinnedMesh,
    Submesh, VertexBuffer,
};

use super::rules::{lineage, nth, unless_lost};
use crate::exception::{Kind, Result};
use crate::natives::Natives;

pub fn mesh(class: &mut Natives<Mesh>) {
    class.constructor(|scene, (vertices, triangles, appearances)| {
        Ok(scene.add(new_mesh(vertices, triangles, appearances)?))
    });
    class.getter("getVertexBuffer", Mesh::vertex_buffer);
    class.getter("getSubmeshCount", |it| it.submeshes().len());
    class.query("getIndexBuffer", |it, index| {
        nth("submesh", index, it.submeshes().iter()).map(|it| it.index_buffer)
    });
    class.query("getAppearance", |it, index| {
        nth("submesh", index, it.submeshes().iter()).map(|it| it.appearance)
    });
    class.linker(
        "setAppearance",
        |scene, this, (index, appearance): (_, Option<Handle<_>>)| {
            Ok(scene[this].set_appearance(index, appearance)?)
        },
    );
}

fn new_mesh(
    vertices: Handle<VertexBuffer>,
    triangles: Vec<Handle<IndexBuffer>>,
    appearances: Vec<Option<Handle<Appearance>>>,
) -> Result<Mesh> {
    let (needed, given) = (triangles.len(), appearances.len());
    if given < needed {
        let complaint = format_args!("there are {needed} submeshes, but {given} appearances");
        return Err(Kind::IllegalArgument.because(complaint));
    }
    let submeshes = triangles.into_iter().zip(appearances);
    let submeshes = submeshes.map(|(triangles, appearance)| Submesh::new(triangles, appearance));
    Ok(Mesh::from_submeshes(vertices, Vec::from_iter(submeshes))?)
}

pub fn morphing_mesh(class: &mut Natives<MorphingMesh>) {
    class.constructor(
        |scene, (base, targets, triangles, appearances): (_, Vec<Handle<_>>, _, _)| {
            let base = new_mesh(base, triangles, appearances)?;
            Ok(scene.add(MorphingMesh::new(base, targets)?))
        },
    );
    class.getter("getMorphTargetCount", |it| it.targets().len());
    class.query("getMorphTarget", |it, index| {
        nth("morph target", index, it.targets().iter().copied())
    });
    class.getter("weights", |it| it.weights().to_vec());
    class.setter("setWeights", |it, weights: Vec<f32>| {
        it.set_weights(&weights)
    });
}

pub fn skinned_mesh(class: &mut Natives<SkinnedMesh>) {
    class.constructor(|scene, (vertices, triangles, appearances, skeleton)| {
        let mesh = new_mesh(vertices, triangles, appearances)?;
        Ok(scene.add_skinned_mesh(mesh, skeleton)?)
    });
    class.getter("getSkeleton", SkinnedMesh::skeleton);
    class.method(
        "addTransform",
        |scene, this, (bone, weight, first, count): (Handle<Node>, i32, usize, u32)| {
            let vertices = first..first + count as usize;
            if vertices.end > MAX_VERTICES && weight > 0 && !vertices.is_empty() {
                return Err(Kind::IndexOutOfBounds.because(format_args!(
                    "the bone's vertex range {vertices:?} passes {MAX_VERTICES}"
                )));
            }
            let outcome = scene.add_bone(this, bone, weight, vertices);
            unless_lost(scene, || lineage(scene, bone), outcome).map(drop)
        },
    );
    class.method("boneMatrix", |scene, this, bone| {
        let rest = with_bone(scene, this, bone)?.bone_transform(bone);
        Ok(rest.unwrap_or(Mat4::IDENTITY))
    });
    class.method("boneIndices", |scene, this, bone| {
        let vertices = with_bone(scene, this, bone)?.bone_vertices(bone);
        Ok(Vec::from_iter(vertices.map(|(index, _)| index as i32)))
    });
    class.method("boneWeights", |scene, this, bone| {
        let vertices = with_bone(scene, this, bone)?.bone_vertices(bone);
        Ok(Vec::from_iter(vertices.map(|(_, weight)| weight)))
    });
}

/// The mesh, if its skeleton has this node.
fn with_bone(scene: &Scene, mesh: Handle<SkinnedMesh>, bone: Handle<Node>) -> Result<&SkinnedMesh> {
    let stranger = || Kind::IllegalArgument.because(format_args!("{bone} is not in the skeleton"));
    let mesh = &scene[mesh];
    let is_bone = scene.is_within(bone, mesh.skeleton());
    is_bone.then_some(mesh).ok_or_else(stranger)
}
