//! Walking a tree, and queueing what is in view.

use glam::{Affine3, Mat4, Vec2, Vec4};

use super::frustum::{Frustum, Planes};
use super::lighting::SetId;
use super::sprite_layout::SpriteLayout;
use super::{Geometry, Item, Prepared, Queue, Triangles, View, appearance};
use crate::gles::Pass;
use crate::render::cache::Caches;
use crate::render::{FrameStats, Lights};
use crate::scene::{Extent, Placement, Slot, Snapshot, Vertices};
use crate::{
    Appearance, Class, Handle, IndexBuffer, Mesh, Node, Result, Scene, Sprite3D, VertexBuffer,
};

/// What a node passes on to its children.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    modelview: Affine3,
    alpha: f32,
    planes: Planes,
}

/// Fills a [`Queue`]. It prepares states in the pass, but draws nothing.
pub(in crate::render) struct Gatherer<'a, 'p> {
    pub scene: &'a Scene,
    pub view: &'a View,
    pub pass: &'a mut Pass<'p>,
    pub caches: &'a mut Caches,
    pub queue: &'a mut Queue,
    pub stats: &'a mut FrameStats,
}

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
    /// Queues `top` and its descendants, with `to_world` in place of its own transform.
    pub fn tree(&mut self, top: Handle<Node>, to_world: &Mat4, lights: &Lights) -> Result<()> {
        let snapshot = self.scene.snapshot();
        let _span = tracing::debug_span!("cull").entered();
        let placement = snapshot.placement(top.slot());
        let Some(root) = self
            .begin(to_world, lights)
            .filter(|_| placement.is_rendering_enabled)
        else {
            return Ok(());
        };
        let root = Branch {
            alpha: placement.alpha_factor,
            ..root
        };
        let (frustum, layout) = (
            Frustum::new(&self.view.projection),
            SpriteLayout::new(self.view, self.queue.projective),
        );
        self.queue.sprites.steps = layout.steps;

        self.stats.nodes_visited += 1;
        let own = snapshot.own_extent(top.slot());
        if !own.is_nothing() {
            match frustum.test(root.planes, own, &root.modelview) {
                Some(_) => self.node(
                    snapshot,
                    &layout,
                    (top.slot(), placement),
                    &root,
                    distance(own, &root),
                )?,
                None => self.stats.nodes_culled += 1,
            }
        }

        let (mut stack, mut outcome) = (std::mem::take(&mut self.queue.stack), Ok(()));
        snapshot.walk(top.slot(), root, &mut stack, |above, slot, placement| {
            self.stats.nodes_visited += 1;
            if !placement.is_rendering_enabled || placement.extent.is_nothing() || outcome.is_err()
            {
                return None;
            }
            // A sprite is tested exactly, and more cheaply, once it has been laid out.
            let planes = if placement.class == Class::Sprite3D {
                Planes::NONE
            } else {
                above.planes
            };
            let Some(planes) = frustum.test(planes, &placement.extent, &above.modelview) else {
                self.stats.nodes_culled += 1;
                return None;
            };
            let branch = Branch {
                modelview: above.modelview * placement.to_parent,
                alpha: above.alpha * placement.alpha_factor,
                planes,
            };
            if placement.class != Class::Group
                && let Err(error) = self.node(
                    snapshot,
                    &layout,
                    (slot, placement),
                    &branch,
                    distance(&placement.extent, above),
                )
            {
                outcome = Err(error);
            }
            Some(branch)
        });
        self.queue.stack = stack;
        outcome
    }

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
        lights: &Lights,
    ) -> Result<()> {
        let Some(branch) = self
            .begin(to_world, lights)
            .filter(|_| scope & self.view.scope != 0)
        else {
            return Ok(());
        };
        let (vertices, lights) = (
            self.rigid_vertices(buffer)?,
            self.queue.lights.for_scope(scope)?,
        );
        self.submesh(
            Instance {
                branch: &branch,
                distance: 0.0,
                buffer,
                vertices,
                lights,
            },
            triangles,
            appearance,
        )
    }

    /// The state at the top of the call, or `None` if its matrix is not finite.
    fn begin(&mut self, to_world: &Mat4, lights: &Lights) -> Option<Branch> {
        self.queue
            .lights
            .begin(self.scene, lights, &self.view.world_to_eye);
        let to_eye = self.view.world_to_eye * *to_world;
        // The rare projective matrix, such as a planar shadow's, is applied last, and nothing is culled.
        self.queue.projective = (to_eye.row(3) != Vec4::W).then_some(to_eye);
        to_eye.is_finite().then(|| match self.queue.projective {
            None => Branch {
                modelview: Affine3::from_mat4(to_eye),
                alpha: 1.0,
                planes: Planes::ALL,
            },
            Some(_) => Branch {
                modelview: Affine3::IDENTITY,
                alpha: 1.0,
                planes: Planes::NONE,
            },
        })
    }

    #[inline]
    fn node(
        &mut self,
        snapshot: Snapshot<'_>,
        layout: &SpriteLayout,
        (slot, placement): (Slot, &Placement),
        branch: &Branch,
        distance: f32,
    ) -> Result<()> {
        if placement.scope & self.view.scope == 0 {
            Ok(())
        } else if let Some(mesh) = snapshot.handle::<Mesh>(slot) {
            self.mesh(snapshot, mesh, branch, distance)
        } else if let Some(sprite) = snapshot.handle::<Sprite3D>(slot) {
            self.sprite(&self.scene[sprite], layout, branch)
                .map_err(|error| error.within(sprite))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn mesh(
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
            geometry(
                self.scene,
                self.caches,
                buffer,
                &self.scene.vertices(buffer)?,
            )
        })
    }

    fn deformed_vertices(&mut self, snapshot: Snapshot<'_>, mesh: Handle<Mesh>) -> Result<u32> {
        let source = self.scene.mesh_vertices(mesh)?;
        let mut geometry = geometry(
            self.scene,
            self.caches,
            self.scene[mesh].vertex_buffer(),
            &source,
        )?;
        if let Some(skinned) = mesh.downcast() {
            let palettes = &mut self.queue.palettes;
            let first = palettes.len();
            palettes.extend(snapshot.palette(skinned)?.iter().copied().map(Mat4::from));
            geometry.palette = first..palettes.len();
            geometry.vertices.skin = Some(self.caches.skin(
                skinned,
                &self.scene[skinned],
                source.count(),
            )?);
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
            Ok(Triangles {
                indices: caches.indices(triangles, stored)?,
                max_index: stored.max_index().into(),
            })
        })?;
        if queue.indices[indices].max_index >= queue.vertices[vertices].count {
            return scene.vertices(buffer)?.triangles(triangles).map(drop);
        }
        let state = queue.mesh_states.number((appearance, lights), || {
            let lighting = || queue.lights.lighting(lights);
            let (state, rank) =
                appearance::mesh_state(scene, scene.try_get(appearance)?, view, caches, lighting)?;
            Ok(Prepared {
                id: pass.prepare(&state),
                rank,
            })
        })?;
        queue.order.push(queue.mesh_states[state].rank, distance);
        queue.items.push(Item::Submesh {
            modelview: branch.modelview,
            alpha: branch.alpha,
            state,
            vertices,
            indices,
        });
        Ok(())
    }

    #[inline]
    fn sprite(&mut self, sprite: &Sprite3D, layout: &SpriteLayout, branch: &Branch) -> Result<()> {
        let Self {
            scene,
            view,
            pass,
            caches,
            queue,
            stats,
        } = self;
        let Some(appearance) = sprite.appearance() else {
            return Ok(());
        };
        let Some(quad) = layout.place(sprite, &branch.modelview, branch.alpha) else {
            stats.nodes_culled += 1;
            return Ok(());
        };
        let state = queue
            .sprite_states
            .number((appearance, sprite.image()), || {
                let (state, rank) = appearance::sprite_state(
                    scene,
                    scene.try_get(appearance)?,
                    view,
                    caches,
                    sprite.image(),
                )?;
                let image = scene.try_get(sprite.image())?;
                Ok((
                    Prepared {
                        id: pass.prepare(&state),
                        rank,
                    },
                    Vec2::new(image.width() as f32, image.height() as f32),
                ))
            })?;
        let (prepared, image_size) = queue.sprite_states[state];
        if let Some(quad) = quad.cropped(sprite.crop(), image_size) {
            queue.order.push(prepared.rank, -quad.origin.z);
            queue.items.push(Item::Sprite { quad, state });
        }
        Ok(())
    }
}

/// How far in front of the camera the centre of `extent` lies, given the branch of its space.
#[inline]
fn distance(extent: &Extent, space: &Branch) -> f32 {
    let centre = (extent.bounds.min + extent.bounds.max) * 0.5;
    -(space.modelview.matrix3.row(2).dot(centre) + space.modelview.translation.z)
}

fn geometry(
    scene: &Scene,
    caches: &mut Caches,
    buffer: Handle<VertexBuffer>,
    source: &Vertices<'_>,
) -> Result<Geometry> {
    let vertices = caches.vertices(scene, buffer, source)?;
    Ok(Geometry {
        vertices,
        count: source.count(),
        default_color: source.default_color().to_vec4(),
        palette: 0..0,
    })
}
