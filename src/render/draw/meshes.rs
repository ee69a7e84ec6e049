//! Queueing the submeshes of a mesh.

use std::num::NonZeroU32;

use glam::Mat4;

use super::gather::{Branch, Gatherer};
use super::lighting::SetId;
use super::{Geometry, Item, Primitives, RankedState, appearance};
use crate::render::cache::Caches;
use crate::render::order;
use crate::scene::{SimpleMesh, Snapshot, Vertices};
use crate::{Appearance, Class, Handle, IndexBuffer, Mesh, PrimitiveType, Result, VertexBuffer};

/// What the submeshes of a mesh share.
#[derive(Clone, Copy)]
struct Instance<'a> {
    branch: &'a Branch,
    distance: f32,
    buffer: Handle<VertexBuffer>,
    vertices: u32,
    lights: SetId,
}

impl Gatherer<'_, '_> {
    /// Queues a submesh that belongs to no mesh.
    pub fn loose_submesh(
        &mut self,
        (buffer, triangles, appearance): (
            Handle<VertexBuffer>,
            Handle<IndexBuffer>,
            Handle<Appearance>,
        ),
        scope: u32,
        to_world: &Mat4,
    ) -> Result<()> {
        let Some(branch) = self
            .begin(to_world)
            .filter(|_| scope & self.view.scope != 0)
        else {
            return Ok(());
        };
        let instance = self.rigid_instance(buffer, scope, &branch, 0.0)?;
        self.submesh(instance, triangles, appearance)
    }

    #[inline]
    pub(super) fn simple_mesh(
        &mut self,
        mesh: &SimpleMesh,
        scope: u32,
        branch: &Branch,
        distance: f32,
    ) -> Result<()> {
        let Some(appearance) = mesh.submesh.appearance else {
            return Ok(());
        };
        let instance = self.rigid_instance(mesh.vertices, scope, branch, distance)?;
        self.submesh(instance, mesh.submesh.index_buffer, appearance)
    }

    #[inline]
    fn rigid_instance<'a>(
        &mut self,
        buffer: Handle<VertexBuffer>,
        scope: u32,
        branch: &'a Branch,
        distance: f32,
    ) -> Result<Instance<'a>> {
        let (vertices, lights) = (
            self.rigid_vertices(buffer)?,
            self.queue.lights.for_scope(scope)?,
        );
        Ok(Instance {
            branch,
            distance,
            buffer,
            vertices,
            lights,
        })
    }

    #[inline]
    pub(super) fn mesh(
        &mut self,
        snapshot: Snapshot<'_>,
        handle: Handle<Mesh>,
        branch: &Branch,
        distance: f32,
    ) -> Result<()> {
        let mesh = &self.scene[handle];
        if mesh
            .submeshes()
            .iter()
            .all(|submesh| submesh.appearance.is_none())
        {
            return Ok(());
        }
        let buffer = mesh.vertex_buffer();
        let vertices = match handle.class() {
            Class::Mesh => self
                .rigid_vertices(buffer)
                .map_err(|error| error.within(handle))?,
            _ => self.deformed_vertices(snapshot, handle)?,
        };
        let instance = Instance {
            branch,
            distance,
            buffer,
            vertices,
            lights: self.queue.lights.for_scope(mesh.scope())?,
        };
        for (number, submesh) in mesh.submeshes().iter().enumerate() {
            if let Some(appearance) = submesh.appearance {
                let queued = self.submesh(instance, submesh.index_buffer, appearance);
                queued.map_err(|error| error.within(format_args!("{handle}, submesh {number}")))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn rigid_vertices(&mut self, buffer: Handle<VertexBuffer>) -> Result<u32> {
        self.queue.vertices.number(buffer, || {
            geometry(self.caches, &self.scene.vertices(buffer)?)
        })
    }

    fn deformed_vertices(&mut self, snapshot: Snapshot<'_>, mesh: Handle<Mesh>) -> Result<u32> {
        let source = self.scene.mesh_vertices(mesh)?;
        let mut geometry = geometry(self.caches, &source)?;
        if let Some((skinned, weights)) = mesh.downcast().zip(source.skin_weights()) {
            let palettes = &mut self.queue.palettes;
            let first = palettes.len();
            palettes.extend(snapshot.palette(skinned)?.iter().copied().map(Mat4::from));
            geometry.palette = first..palettes.len();
            geometry.vertices.skin = Some(self.caches.skin(&weights, source.count())?);
        }
        Ok(self.queue.vertices.push(geometry))
    }

    #[inline]
    fn submesh(
        &mut self,
        instance: Instance<'_>,
        triangles: Handle<IndexBuffer>,
        appearance: Handle<Appearance>,
    ) -> Result<()> {
        let Self {
            scene,
            view,
            pass,
            caches,
            queue,
            ..
        } = self;
        let Instance {
            branch,
            distance,
            buffer,
            vertices,
            lights,
        } = instance;
        let indices = queue.indices.number(triangles, || {
            let stored = scene.try_get(triangles)?;
            Ok(Primitives {
                indices: caches.indices(stored)?,
                kind: stored.primitive_type(),
                vertices_needed: stored.vertices_needed(),
            })
        })?;
        let (primitives, geometry) = (&queue.indices[indices], &queue.vertices[vertices]);
        if primitives.vertices_needed > geometry.count {
            return scene.vertices(buffer)?.primitives(triangles).map(drop);
        }
        let point_size =
            (primitives.kind == PrimitiveType::PointSprites).then_some(geometry.default_point_size);
        let look = (
            appearance,
            lights,
            point_size.and_then(|size| NonZeroU32::new(size.to_bits())),
        );
        let state = queue.mesh_states.number(look, || {
            let lighting = || queue.lights.lighting(lights);
            let appearance = scene.try_get(appearance)?;
            let (mut state, rank) =
                appearance::mesh_state(scene, appearance, view, caches, lighting)?;
            if let Some(size) = point_size {
                appearance::for_points(&mut state, scene, appearance, size)?;
            }
            Ok(RankedState {
                id: pass.prepare(&state),
                rank,
            })
        })?;
        let rank = queue.mesh_states[state].rank;
        let by_origin = rank.class == order::Class::Sorted;
        queue.order.push(
            rank,
            if by_origin {
                -branch.modelview.translation.z
            } else {
                distance
            },
        );
        queue.items.push(Item::Submesh {
            modelview: branch.modelview,
            alpha: branch.alpha,
            state,
            vertices,
            indices,
        });
        Ok(())
    }
}

fn geometry(caches: &mut Caches, source: &Vertices<'_>) -> Result<Geometry> {
    let vertices = caches.vertices(source)?;
    Ok(Geometry {
        vertices,
        count: source.count(),
        default_color: source.default_color().to_vec4(),
        default_point_size: source.buffer.default_point_size(),
        palette: 0..0,
    })
}
