//! The geometry of meshes.
//!
//! A mesh that fits keeps the numbers of its vertices and submeshes. One that is too large becomes
//! a group of parts, or if it is skinned, parts one inside the other.

use std::collections::HashMap;
use std::rc::Rc;

use glam::Vec3;

use super::parts::{Geometry, Triangle, divide};
use super::quantize::{Forms, forms_of};
use super::{Downgrade, Result, needs_version_2};
use crate::scene::{
    AnimationTrack, ComponentType, CompositingMode, Group, Handle, IndexBuffer, MAX_VERTICES, Mesh,
    Morphing, MorphingMesh, Node, PrimitiveType, Property, ScaledArray, Shading, SkinnedMesh,
    Submesh, TriangleStripArray, VertexArray, VertexBuffer,
};

/// An index buffer, and whether the order of its triangles is free.
type Indices = (Handle<IndexBuffer>, bool);

/// What has been made for one mesh, and serves others of the same buffers.
#[derive(Default)]
pub(super) struct Made {
    strips: HashMap<Indices, Handle<TriangleStripArray>>,
    parts: HashMap<(Forms, Vec<Indices>), Rc<[Geometry]>>,
    nothing: Option<Handle<TriangleStripArray>>,
}

/// A mesh as it was given, with its vertices quantised.
pub(super) struct Source {
    pub mesh: Handle<Mesh>,
    pub morphing: Option<Morphing>,
    pub forms: Forms,
    /// All of triangles.
    pub submeshes: Vec<Submesh>,
    /// For each, whether the order of its triangles, and of their corners, is free.
    pub may_reorder: Vec<bool>,
}

impl Downgrade<'_> {
    pub(super) fn mesh(&mut self, mesh: Handle<Mesh>) -> Result<()> {
        let (morphing, base) = (
            self.scene.morphing(mesh).cloned(),
            self.scene[mesh].vertex_buffer(),
        );
        let given = forms_of(base, morphing.as_ref());
        let indices = self.scene[mesh]
            .submeshes()
            .iter()
            .map(|submesh| submesh.index_buffer.erase());
        let buffers = given.iter().map(|form| form.erase()).chain(indices);
        if !buffers
            .chain([mesh.erase()])
            .any(|object| needs_version_2(self.scene, object))
        {
            return Ok(());
        }
        let count = match self.scene.mesh_vertices(mesh) {
            Ok(vertices) => vertices.count(),
            Err(error) => {
                self.warn(mesh, format_args!("it is left empty: {error}"));
                return self.empty(mesh);
            }
        };
        let submeshes = self.scene[mesh]
            .submeshes()
            .to_vec()
            .into_iter()
            .map(|submesh| self.triangles_only(mesh, submesh, count))
            .collect::<Result<Vec<_>>>()?;
        let source = Source {
            mesh,
            forms: self.quantized(base, morphing.as_ref())?,
            morphing,
            may_reorder: submeshes
                .iter()
                .map(|submesh| self.may_reorder(submesh))
                .collect(),
            submeshes,
        };
        match mesh.downcast() {
            Some(skinned) => self.skinned(skinned, &source),
            None if count <= MAX_VERTICES => self.whole(&source),
            None => self.split(&source),
        }
    }

    /// The submesh, or in place of one that is not of these vertices' triangles, one of nothing.
    fn triangles_only(
        &mut self,
        mesh: Handle<Mesh>,
        submesh: Submesh,
        count: usize,
    ) -> Result<Submesh> {
        let indices = &self.scene[submesh.index_buffer];
        let (is_of_triangles, fits) = (
            indices.primitive_type() == PrimitiveType::Triangles,
            indices.vertices_needed() <= count,
        );
        if is_of_triangles && fits {
            return Ok(submesh);
        }
        self.lose(
            mesh,
            !is_of_triangles,
            "points or lines",
            "they are left out",
        );
        if !fits {
            self.warn(
                mesh,
                "a submesh is left out, as it uses vertices that there are not",
            );
        }
        self.nothing()
    }

    /// A submesh that draws nothing, since a mesh needs one and the others keep their numbers.
    pub(super) fn nothing(&mut self) -> Result<Submesh> {
        let strips = match self.meshes.nothing {
            Some(known) => known,
            None => self.add_strips(vec![[0; 3]], false)?,
        };
        Ok(Submesh::new(*self.meshes.nothing.insert(strips), None))
    }

    /// Leaves a mesh with one vertex and no triangle, which is the least that can be drawn.
    pub(super) fn empty(&mut self, mesh: Handle<Mesh>) -> Result<()> {
        let (buffer, nothing) = (self.scene.add(VertexBuffer::new()), self.nothing()?);
        let origin = self.scene.add(VertexArray::new(1, 3, ComponentType::Byte)?);
        self.scene
            .set_positions(buffer, ScaledArray::new(origin, 1.0, Vec3::ZERO))?;
        let targets = self
            .scene
            .morphing(mesh)
            .map_or(0, |morphing| morphing.targets().len());
        if let Some(skinned) = mesh.downcast() {
            self.scene.rebind(skinned, Vec::new(), Vec::new());
        }
        self.set_geometry(mesh, &vec![buffer; 1 + targets], vec![nothing])
    }

    fn may_reorder(&self, submesh: &Submesh) -> bool {
        submesh
            .appearance
            .map(|appearance| &self.scene[appearance])
            .is_none_or(|appearance| {
                let mode = appearance.compositing_mode().map(|mode| &self.scene[mode]);
                !mode.is_some_and(CompositingMode::is_blended)
                    && appearance
                        .polygon_mode()
                        .is_none_or(|mode| self.scene[mode].shading() == Shading::Smooth)
            })
    }

    /// Rewrites a mesh whose vertices are few enough.
    pub(super) fn whole(&mut self, source: &Source) -> Result<()> {
        let mut submeshes = source.submeshes.clone();
        for (submesh, &may_reorder) in submeshes.iter_mut().zip(&source.may_reorder) {
            submesh.index_buffer = self
                .whole_strips(submesh.index_buffer, may_reorder)?
                .map_or(submesh.index_buffer, Into::into);
        }
        self.set_geometry(source.mesh, &source.forms, submeshes)
    }

    /// The same triangles as strips, if they are triangles and their indices are small enough.
    pub(super) fn whole_strips(
        &mut self,
        handle: Handle<IndexBuffer>,
        may_reorder: bool,
    ) -> Result<Option<Handle<TriangleStripArray>>> {
        let indices = &self.scene[handle];
        let ready = handle
            .downcast()
            .filter(|_| indices.narrow_indices().is_some());
        if let Some(strips) =
            ready.or_else(|| self.meshes.strips.get(&(handle, may_reorder)).copied())
        {
            return Ok(Some(strips));
        }
        if indices.primitive_type() != PrimitiveType::Triangles
            || indices.vertices_needed() > MAX_VERTICES
        {
            return Ok(None);
        }
        let user_id = indices.user_id();
        let strips = if indices.lengths().is_empty() {
            let triangles = indices
                .triangle_indices()
                .map(|corners| corners.map(|corner| corner as u16));
            self.add_strips(triangles.collect(), may_reorder)?
        } else {
            let strips = TriangleStripArray::new(
                Vec::from_iter(indices.vertices().map(|vertex| vertex as u16)),
                indices.lengths(),
            )?;
            self.scene.add(strips)
        };
        self.scene[strips].set_user_id(user_id);
        self.meshes.strips.insert((handle, may_reorder), strips);
        Ok(Some(strips))
    }

    /// The targets of a skinned mesh go, and so do the tracks of their weights.
    pub(super) fn set_geometry(
        &mut self,
        mesh: Handle<Mesh>,
        forms: &[Handle<VertexBuffer>],
        submeshes: Vec<Submesh>,
    ) -> Result<()> {
        self.scene[mesh].set_vertex_buffer(forms[0]);
        *self.scene[mesh].submeshes_mut() = submeshes;
        if let Some(mesh) = mesh.downcast::<MorphingMesh>() {
            let morphing = Morphing::new(&forms[1..])?.with_weights(self.scene[mesh].weights())?;
            *self.scene[mesh].morphing_mut() = morphing;
        } else if let Some(mesh) = mesh.downcast::<SkinnedMesh>() {
            self.scene[mesh].set_morphing(None);
            self.scene[mesh].retain_track_links(|link| link.property != Property::MorphWeights);
        }
        Ok(())
    }

    /// Those that have an area.
    pub(super) fn triangles(&mut self, source: &Source) -> Result<Vec<Triangle>> {
        let mut triangles = Vec::new();
        for (part, submesh) in source.submeshes.iter().zip(0..) {
            self.spend(
                self.scene[part.index_buffer].triangle_count(),
                size_of::<Triangle>(),
            )?;
            let corners = self.scene[part.index_buffer]
                .triangle_indices()
                .filter(|[a, b, c]| a != b && b != c && c != a);
            triangles.extend(corners.map(|corners| Triangle { submesh, corners }));
        }
        Ok(triangles)
    }

    fn split(&mut self, source: &Source) -> Result<()> {
        let buffers = source.submeshes.iter().map(|submesh| submesh.index_buffer);
        let key = (
            source.forms.clone(),
            buffers.zip(source.may_reorder.iter().copied()).collect(),
        );
        let parts = match self.meshes.parts.get(&key) {
            Some(known) => Rc::clone(known),
            None => divide(&self.triangles(source)?, &[])
                .iter()
                .map(|part| self.geometry(&source.forms, part, &source.may_reorder))
                .collect::<Result<_>>()?,
        };
        let mut group = Group::new();
        *group = Node::clone(&self.scene[source.mesh]);
        group.retain_track_links(|link| link.property != Property::MorphWeights);
        let group = self.scene.add(group);
        for geometry in parts.iter() {
            let part = self.add_part(source, geometry)?;
            self.scene.add_child(group, part)?;
        }
        self.scene.take_place_of(source.mesh.into(), group.into());
        self.groups.insert(source.mesh.into(), group.into());
        self.meshes.parts.insert(key, parts);
        Ok(())
    }

    /// A mesh of a part, which morphs as the whole did and has its scope, but no transform.
    pub(super) fn add_part(
        &mut self,
        source: &Source,
        geometry: &Geometry,
    ) -> Result<Handle<Node>> {
        self.budget.spend_object()?;
        let mesh = Mesh::from_submeshes(geometry.forms[0], source.submeshes_of(geometry))?
            .with_scope(self.scene[source.mesh].scope());
        let Some(morphing) = &source.morphing else {
            return Ok(self.scene.add(mesh).into());
        };
        let mesh = self.scene.add(MorphingMesh::with_morphing(
            mesh,
            Morphing::new(&geometry.forms[1..])?.with_weights(morphing.weights())?,
        ));
        self.weight_tracks(source.mesh)
            .into_iter()
            .try_for_each(|track| self.scene.add_animation_track(mesh, track))?;
        Ok(mesh.into())
    }

    pub(super) fn weight_tracks(&self, mesh: Handle<Mesh>) -> Vec<Handle<AnimationTrack>> {
        self.scene
            .live_tracks(mesh)
            .filter(|&track| self.scene[track].property() == Property::MorphWeights)
            .collect()
    }
}

impl Source {
    pub fn submeshes_of(&self, geometry: &Geometry) -> Vec<Submesh> {
        geometry
            .strips
            .iter()
            .map(|&(number, strips)| Submesh::new(strips, self.submeshes[number].appearance))
            .collect()
    }
}
