//! Getting from one node's space to another's.

use glam::{Affine3, Mat4, Vec3};

use super::error::fault;
use super::transform::invert_affine;
use super::{Bounds, Class, Error, Extent, Handle, Mesh, Node, Result, Scene, Slot, Sprite3D};

impl Scene {
    /// The transform from the space of `from` to the space of `to`.
    ///
    /// # Errors
    /// If the two are in different trees, or the path down to `to` has no inverse.
    #[doc(alias = "getTransformTo")]
    pub fn transform_to(
        &self,
        from: impl Into<Handle<Node>>,
        to: impl Into<Handle<Node>>,
    ) -> Result<Mat4> {
        self.affine_to(from.into(), to.into()).map(Mat4::from)
    }

    /// The transform from the space of `node` to that of its [`root`](Self::root), whose own
    /// transform takes no part.
    pub fn world_transform(&self, node: impl Into<Handle<Node>>) -> Result<Mat4> {
        let node = node.into();
        self.transform_to(node, self.root(node))
    }

    /// Where the origin of `node` is in the space of its [`root`](Self::root).
    pub fn world_position(&self, node: impl Into<Handle<Node>>) -> Result<Vec3> {
        Ok(self.world_transform(node)?.w_axis.truncate())
    }

    /// Each node of the [`subtree`](Self::subtree) of `top` with its transform to `top`, in time
    /// proportional to their number however deep they lie.
    pub fn world_transforms(
        &self,
        top: impl Into<Handle<Node>>,
    ) -> impl Iterator<Item = (Handle<Node>, Mat4)> {
        let mut path: Vec<(Slot, Affine3)> = Vec::new();
        self.subtree(top).map(move |node| {
            let parent = self.arena.links(node.slot()).parent;
            while path.pop_if(|(above, _)| Some(*above) != parent).is_some() {}
            let to_top = path.last().map_or(Affine3::IDENTITY, |(_, above)| {
                *above * self[node].to_parent()
            });
            path.push((node.slot(), to_top));
            (node, to_top.into())
        })
    }

    /// A box around what is drawn of `node` and its descendants, in the space of `node`.
    ///
    /// Meshes count as they are now morphed or skinned, and scaled sprites whichever way they
    /// face. Descendants that are switched off, and meshes that cannot be drawn, are left out.
    pub fn bounds(&self, node: impl Into<Handle<Node>>) -> Result<Bounds> {
        Ok(self.bounds_through(self.slot_of(node.into())?, Affine3::IDENTITY))
    }

    /// Like [`bounds`](Self::bounds), in the space of the node's [`root`](Self::root).
    pub fn world_bounds(&self, node: impl Into<Handle<Node>>) -> Result<Bounds> {
        let node = node.into();
        let to_root = self.affine_to(node, self.root(node))?;
        Ok(self.bounds_through(node.slot(), to_root))
    }

    fn bounds_through(&self, top: Slot, transform: Affine3) -> Bounds {
        let mut bounds = self.own_bounds(top, &transform).unwrap_or_default();
        self.snapshot()
            .walk(top, transform, &mut Vec::new(), |above, slot, placement| {
                let transform = placement
                    .is_rendering_enabled
                    .then(|| *above * placement.to_parent)?;
                bounds = bounds.union(self.own_bounds(slot, &transform).unwrap_or_default());
                Some(transform)
            });
        bounds
    }

    fn own_bounds(&self, slot: Slot, transform: &Affine3) -> Option<Bounds> {
        let &Extent {
            bounds: own,
            is_unbounded,
            ..
        } = self.snapshot().own_extent(slot);
        if own.is_empty() {
            return None;
        }
        if let Some(sprite) = self.arena.at::<Sprite3D>(slot) {
            let side = transform
                .matrix3
                .x_axis
                .length()
                .max(transform.matrix3.y_axis.length());
            let half = if sprite.is_scaled() { side / 2.0 } else { 0.0 };
            return Some(Bounds::around([
                transform.translation - half,
                transform.translation + half,
            ]));
        }
        let mesh = self.arena.handle_at::<Mesh>(slot)?;
        if mesh.class() == Class::Mesh && !is_unbounded {
            return own.through(transform);
        }
        let positions = self.deformed_positions(mesh).ok()?;
        Some(Bounds::around(
            positions
                .into_iter()
                .map(|position| transform.transform_point3(position)),
        ))
    }

    pub(crate) fn affine_to(&self, from: Handle<Node>, to: Handle<Node>) -> Result<Affine3> {
        let (start, end) = (self.slot_of(from)?, self.slot_of(to)?);
        let meeting = self
            .common_ancestor(start, end)
            .ok_or_else(|| apart(from, to))?;
        let up = self.path_product(start, meeting);
        if end == meeting {
            return Ok(up);
        }
        Ok(down_to(to, &self.path_product(end, meeting))? * up)
    }

    pub(super) fn common_ancestor(&self, a: Slot, b: Slot) -> Option<Slot> {
        let (a, b) = (self.arena.lineage(a), self.arena.lineage(b));
        let (depth_a, depth_b) = (a.clone().count(), b.clone().count());
        let level = depth_a.min(depth_b);
        a.skip(depth_a - level)
            .zip(b.skip(depth_b - level))
            .find_map(|(a, b)| (a == b).then_some(a))
    }

    /// The transform from `node` to its ancestor `top`.
    pub(super) fn path_product(&self, node: Slot, top: Slot) -> Affine3 {
        let path = self.arena.lineage(node).take_while(|&slot| slot != top);
        let steps = path
            .filter_map(|slot| self.arena.at::<Node>(slot))
            .map(|node| node.to_parent());
        steps
            .reduce(|below, above| above * below)
            .unwrap_or(Affine3::IDENTITY)
    }
}

pub(super) fn apart(a: Handle<Node>, b: Handle<Node>) -> Error {
    fault!(InvalidState, "{a} and {b} are not in the same tree")
}

/// The transform from an ancestor to `node`, given the way `up`.
pub(super) fn down_to(node: Handle<Node>, up: &Affine3) -> Result<Affine3> {
    invert_affine(up).ok_or_else(|| fault!(Arithmetic, "the transform of {node} has no inverse"))
}
