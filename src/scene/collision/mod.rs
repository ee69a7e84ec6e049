//! Collisions between the volumes of two branches.
//!
//! The volumes of one branch go into a hierarchy of boxes. The other is walked by its cached
//! bounds, and entered only where those meet one of the boxes. Pairs whose boxes meet get the exact
//! test.

mod box_tree;
mod convex;
mod shape;

use std::cell::Cell;

use glam::{Affine3, Vec3};
use rustc_hash::FxHashSet;

use super::spaces::apart;
use super::{Bounds, Extent, Handle, Mesh, Node, Result, Scene, Slot, TraversalStack};
use box_tree::BoxTree;
use convex::{Placed, Volume};
pub use shape::{CollisionShape, Orientations};

/// Two nodes whose volumes meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Collision {
    /// The node of the first branch.
    pub collider: Handle<Node>,
    /// The node of the second.
    pub collidee: Handle<Node>,
}

/// One side of a query.
#[derive(Clone, Copy)]
struct Branch {
    top: Slot,
    scope: u32,
    to_common: Affine3,
}

impl Scene {
    /// Every pair of a node in the subtree of `colliders` and another in that of `collidees` whose
    /// volumes meet, ordered by the age of the nodes. Only nodes whose scope meets that of their
    /// side count. The subtrees may overlap, or be the same; each pair is then given once.
    ///
    /// A node with a [collision shape](Node::collision_shape) stands for all below it. Any other
    /// mesh collides by the sphere or else the box that it declares, or by the box around what it
    /// draws, which turns with it. Triangles are never tested.
    ///
    /// The time taken follows the number of colliders and of pairs that are near each other, so
    /// make the colliders the smaller side.
    ///
    /// ```
    /// use m3g::{Appearance, Node, Scene, World, glam::Vec3, shapes};
    ///
    /// let mut scene = Scene::new();
    /// let world = scene.add(World::new());
    /// let plain = scene.add(Appearance::new());
    /// let cube = shapes::cube(1.0).to_mesh(&mut scene, plain)?;
    /// let ship = scene.spawn(world, cube.clone())?;
    /// let rock = scene.spawn(world, cube.clone().with_translation(Vec3::X * 0.9))?;
    /// scene.spawn(world, cube.with_translation(Vec3::X * 5.0))?;
    ///
    /// let hits = scene.collisions(ship, Node::ALL_SCOPES, world, Node::ALL_SCOPES)?;
    /// assert!(matches!(hits[..], [hit] if hit.collidee == rock));
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two are in different trees.
    #[doc(alias = "collide", alias = "Collisions")]
    pub fn collisions(
        &self,
        colliders: impl Into<Handle<Node>>,
        collider_scope: u32,
        collidees: impl Into<Handle<Node>>,
        collidee_scope: u32,
    ) -> Result<Vec<Collision>> {
        let mut found = Vec::new();
        let branches = self.branches([
            (colliders.into(), collider_scope),
            (collidees.into(), collidee_scope),
        ])?;
        self.any_collision(branches, |collision| {
            found.push(collision);
            false
        });
        found.sort_unstable();
        Ok(found)
    }

    /// Whether there are any [`collisions`](Self::collisions). It stops at the first.
    ///
    /// # Errors
    /// If the two are in different trees.
    pub fn collides(
        &self,
        colliders: impl Into<Handle<Node>>,
        collider_scope: u32,
        collidees: impl Into<Handle<Node>>,
        collidee_scope: u32,
    ) -> Result<bool> {
        let branches = self.branches([
            (colliders.into(), collider_scope),
            (collidees.into(), collidee_scope),
        ])?;
        Ok(self.any_collision(branches, |_| true))
    }

    /// Gives `node` the tightest collision shape around the meshes of its subtree, as they are
    /// now posed. A shape below it stands for its branch, and nodes that do not collide are left out.
    ///
    /// # Errors
    /// If there is nothing to fit it around, a mesh is inconsistent, or the directions all lie in
    /// one plane.
    #[doc(alias = "generateCollisionShape")]
    pub fn generate_collision_shape(
        &mut self,
        node: impl Into<Handle<Node>>,
        orientations: Orientations,
    ) -> Result<()> {
        let (top, mut points) = (node.into(), Vec::new());
        let mut pending = vec![(top, Affine3::IDENTITY)];
        self.slot_of(top)?;
        while let Some((node, to_top)) = pending.pop() {
            let placed = |&point: &Vec3| to_top.transform_point3(point);
            if let Some(shape) = self[node].collision_shape().filter(|_| node != top) {
                points.extend(shape.corners().iter().map(placed));
                continue;
            }
            if let Some(mesh) = node.downcast::<Mesh>() {
                let deformed = self.deformed(mesh)?;
                let positions = deformed.positions();
                for submesh in self[mesh].submeshes() {
                    let used = deformed
                        .vertices
                        .primitives(submesh.index_buffer)?
                        .vertices();
                    points.extend(used.map(|vertex| placed(&positions[vertex as usize])));
                }
            }
            let children = self
                .children(node)
                .filter(|&child| self[child].is_collision_enabled());
            pending.extend(children.map(|child| (child, to_top * self[child].to_parent())));
        }
        let shape =
            CollisionShape::around(orientations, points).map_err(|error| error.within(top))?;
        self[top].set_collision_shape(shape);
        Ok(())
    }

    /// The two sides, in the space of their nearest common ancestor.
    fn branches(&self, sides: [(Handle<Node>, u32); 2]) -> Result<[Branch; 2]> {
        let [(a, _), (b, _)] = sides;
        let common = self
            .common_ancestor(self.slot_of(a)?, self.slot_of(b)?)
            .ok_or_else(|| apart(a, b))?;
        Ok(sides.map(|(top, scope)| Branch {
            top: top.slot(),
            scope,
            to_common: self.path_product(top.slot(), common),
        }))
    }

    /// Offers `accept` each collision until it takes one, and says if it did.
    fn any_collision(
        &self,
        [colliders, collidees]: [Branch; 2],
        mut accept: impl FnMut(Collision) -> bool,
    ) -> bool {
        let mut volumes = Vec::new();
        self.for_each_volume(
            colliders,
            |_| true,
            |bounds, node, placed| volumes.push((bounds, (node, placed))),
        );
        let (tree, mut tested, is_done) = (
            BoxTree::new(volumes),
            FxHashSet::default(),
            Cell::new(false),
        );
        let is_near = |bounds: &Bounds| !is_done.get() && tree.any(bounds, &mut |_| true);
        self.for_each_volume(collidees, is_near, |bounds, collidee, placed| {
            let mut test = |&(collider, other): &(Handle<Node>, Placed)| {
                collider != collidee
                    && tested.insert((collider.min(collidee), collider.max(collidee)))
                    && other.meets(&placed)
                    && accept(Collision { collider, collidee })
            };
            is_done.set(is_done.get() || tree.any(&bounds, &mut test));
        });
        is_done.get()
    }

    /// Visits the volumes of a branch with their boxes, but may pass over those that are not near.
    fn for_each_volume<'a>(
        &'a self,
        branch: Branch,
        is_near: impl Fn(&Bounds) -> bool,
        mut visit: impl FnMut(Bounds, Handle<Node>, Placed<'a>),
    ) {
        let snapshot = self.snapshot();
        let mut enter = |slot: Slot, transform: Affine3| {
            let node = snapshot.handle::<Node>(slot)?;
            let volume = self.volume(node);
            if let Some(volume) = volume.filter(|_| self[node].scope() & branch.scope != 0)
                && let Some(bounds) = volume.bounds().through(&transform)
            {
                visit(padded(bounds), node, Placed { volume, transform });
            }
            (!matches!(volume, Some(Volume::Shape(_)))).then_some(transform)
        };
        if !snapshot.placement(branch.top).is_collision_enabled
            || enter(branch.top, branch.to_common).is_none()
        {
            return;
        }
        let is_wanted = |above: &Affine3, extent: &Extent| {
            extent.is_unbounded
                || (!extent.is_nothing()
                    && extent
                        .bounds
                        .through(above)
                        .is_none_or(|bounds| is_near(&padded(bounds))))
        };
        snapshot.walk_where(
            branch.top,
            branch.to_common,
            &mut TraversalStack::default(),
            is_wanted,
            |above, slot, placement| {
                (placement.is_collision_enabled && is_wanted(above, &placement.extent))
                    .then(|| enter(slot, *above * placement.to_parent))?
            },
        );
    }

    fn volume(&self, handle: Handle<Node>) -> Option<Volume<'_>> {
        let node = &self[handle];
        if let Some(shape) = node.collision_shape() {
            return Some(Volume::Shape(shape));
        }
        let own = self
            .snapshot()
            .own_extent(handle.downcast::<Mesh>()?.slot());
        if own.bounds.is_empty() {
            return None;
        }
        let declared = node
            .bounding_sphere()
            .map(Volume::Sphere)
            .or(node.bounding_box().map(Volume::Box));
        declared.or_else(|| {
            Some(Volume::Box(if own.is_unbounded {
                self.bounds(handle).ok()?
            } else {
                own.bounds
            }))
        })
    }
}

/// A little larger, so that rounding never parts the boxes of volumes that touch.
fn padded(bounds: Bounds) -> Bounds {
    let margin = bounds.min.abs().max(bounds.max.abs()) * 1e-6;
    if bounds.is_empty() {
        bounds
    } else {
        Bounds {
            min: bounds.min - margin,
            max: bounds.max + margin,
        }
    }
}
