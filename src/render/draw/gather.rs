//! Walking a tree, and queueing what is in view.

use glam::{Affine3, Mat4, Vec2, Vec4};

use super::frustum::{Containment, LocalFrustum, is_upright};
use super::sprite_layout::{SpriteLayout, Texels};
use super::{Item, Queue, RankedState, View, appearance};
use crate::gles::Pass;
use crate::render::FrameStats;
use crate::render::cache::{Caches, Page};
use crate::scene::{Extent, Placement, Slot, Snapshot};
use crate::{Class, Handle, Mesh, Node, Result, Scene, Sprite3D};

/// What a node passes on to its children.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub modelview: Affine3,
    pub alpha: f32,
}

/// A node whose children are being visited.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parent {
    branch: Branch,
    /// `None` if they need no testing.
    frustum: Option<LocalFrustum>,
}

impl Parent {
    #[inline]
    fn test(&self, extent: &Extent) -> Containment {
        self.frustum
            .as_ref()
            .map_or(Containment::Inside, |frustum| frustum.test(extent))
    }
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

impl Gatherer<'_, '_> {
    /// Queues `top` and its descendants, with `to_world` in place of its own transform.
    pub fn tree(&mut self, top: Handle<Node>, to_world: &Mat4) -> Result<()> {
        let snapshot = self.scene.snapshot();
        let _span = tracing::debug_span!("cull").entered();
        let placement = snapshot.placement(top.slot());
        // A level of detail that is drawn by itself shows, whether or not it is the chosen one.
        let is_shown = placement.is_rendering_enabled || self.scene[top].is_rendering_enabled();
        let Some(root) = self.begin(to_world).filter(|_| is_shown) else {
            return Ok(());
        };
        let root = Branch {
            alpha: placement.alpha_factor,
            ..root
        };
        let (frustum, layout) = (
            &self.view.frustum,
            SpriteLayout::new(self.view, self.queue.projective),
        );
        self.queue.sprites.steps = layout.steps;
        self.queue.sprites.is_upright = is_upright(&self.view.projection);

        self.stats.nodes_visited += 1;
        let (own, has_children) = (
            snapshot.own_extent(top.slot()),
            snapshot.children(top.slot()).next().is_some(),
        );
        let parent =
            Parent {
                branch: root,
                frustum: self.queue.projective.is_none().then(|| {
                    frustum.in_space(&root.modelview, has_children || own.sprite_reach > 0.0)
                }),
            };
        if !own.is_nothing() {
            match parent.test(own) {
                Containment::Crossing | Containment::Inside => self.node(
                    snapshot,
                    &layout,
                    (top.slot(), placement),
                    &root,
                    distance(own, &root),
                )?,
                Containment::Outside => self.stats.nodes_culled += 1,
            }
        }

        if !has_children {
            return Ok(());
        }
        let (mut stack, mut outcome) = (std::mem::take(&mut self.queue.stack), Ok(()));
        let is_in_view =
            |parent: &Parent, extent: &Extent| parent.test(extent) != Containment::Outside;
        let visit = |parent: &Parent, slot, placement: &Placement| {
            self.stats.nodes_visited += 1;
            if !placement.is_rendering_enabled || placement.extent.is_nothing() || outcome.is_err()
            {
                return None;
            }
            // A sprite is tested exactly, and more cheaply, once it has been laid out.
            let containment = if placement.class == Class::Sprite3D {
                Containment::Inside
            } else {
                parent.test(&placement.extent)
            };
            if containment == Containment::Outside {
                self.stats.nodes_culled += 1;
                return None;
            }
            let above = &parent.branch;
            let branch = Branch {
                modelview: above.modelview * placement.to_parent,
                alpha: above.alpha * placement.alpha_factor,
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
            snapshot.children(slot).next().map(|_| Parent {
                branch,
                frustum: (containment == Containment::Crossing).then(|| {
                    frustum.in_space(&branch.modelview, placement.extent.sprite_reach > 0.0)
                }),
            })
        };
        let passed_over = snapshot.walk_where(top.slot(), parent, &mut stack, is_in_view, visit);
        self.stats.nodes_culled += passed_over;
        self.queue.stack = stack;
        outcome
    }

    /// The state at the top of the call, or `None` if its matrix is not finite.
    pub(super) fn begin(&mut self, to_world: &Mat4) -> Option<Branch> {
        let to_eye = self.view.world_to_eye * *to_world;
        // The rare projective matrix, such as a planar shadow's, is applied last, and nothing is culled.
        self.queue.projective = (to_eye.row(3) != Vec4::W).then_some(to_eye);
        to_eye.is_finite().then(|| match self.queue.projective {
            None => Branch {
                modelview: Affine3::from_mat4(to_eye),
                alpha: 1.0,
            },
            Some(_) => Branch {
                modelview: Affine3::IDENTITY,
                alpha: 1.0,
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
        let scope = self.view.scope;
        // On an error the general path is taken too, and says where it is.
        let is_queued = |simple| {
            self.simple_mesh(simple, placement.scope, branch, distance)
                .is_ok()
        };
        if placement.scope & scope == 0
            || (placement.class == Class::Mesh && snapshot.simple_mesh(slot).is_some_and(is_queued))
        {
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
        let (crop, page) = (sprite.crop(), Page::holding(sprite.crop()));
        let state = queue
            .sprite_states
            .number((appearance, sprite.image(), page), || {
                let image = scene.try_get(sprite.image())?;
                let texture = caches.texture(image, page, false)?;
                let texels = Texels {
                    origin: page.origin(image).as_ivec2(),
                    size: Vec2::new(texture.width() as f32, texture.height() as f32),
                };
                let (state, rank) =
                    appearance::sprite_state(scene, scene.try_get(appearance)?, view, texture)?;
                Ok((
                    RankedState {
                        id: pass.prepare(&state),
                        rank,
                    },
                    texels,
                ))
            })?;
        let (prepared, texels) = queue.sprite_states[state];
        if let Some(quad) = quad.cropped(crop, texels) {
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
