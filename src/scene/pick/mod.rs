//! Picking: the nearest mesh or sprite on a ray.
//!
//! A ray goes down the tree of cached bounds, nearest child first, and is carried into the space
//! of each node it enters. At a mesh it meets a hierarchy of that mesh's triangles.

mod bvh;
mod intersection;
mod meshes;
mod ray;
mod surface;

use glam::{Affine3, DVec4, Mat4, Vec2, Vec3};

use super::error::{ensure, fault};
use super::{Camera, Handle, Node, Result, Scene, Slot, Sprite3D, SpriteQuad, TEXTURE_UNITS};
pub use intersection::RayIntersection;
pub use ray::Ray;
pub(super) use surface::{PosedSurface, Surfaces};

impl Scene {
    /// The nearest mesh on `ray` in the subtree of `top`, in whose space the ray is given.
    ///
    /// A mesh can be hit if it is pickable, as are its ancestors up to `top`, its scope meets
    /// `scope`, and the submesh has an appearance whose culling shows that side. It is hit as it
    /// is now morphed or skinned. Being drawn or not makes no difference, but only triangles
    /// count, and only the chosen [level of detail](crate::LevelOfDetail).
    ///
    /// A ray skips whole groups by their bounds, but looks at each child of a group that it enters.
    /// Thousands of meshes are best kept in groups of near neighbours.
    ///
    /// ```
    /// use m3g::{Appearance, Node, Ray, Scene, World, glam::Vec3, shapes};
    ///
    /// let mut scene = Scene::new();
    /// let world = scene.add(World::new());
    /// let plain = scene.add(Appearance::new());
    /// let crate_mesh = shapes::cube(2.0).to_mesh(&mut scene, plain)?;
    /// scene.spawn(world, crate_mesh)?;
    ///
    /// let down = Ray::new(Vec3::new(0.0, 5.0, 0.0), Vec3::NEG_Y);
    /// let hit = scene.cast_ray(world, Node::ALL_SCOPES, down)?.expect("the cube is below");
    /// assert!((hit.point().y - 1.0).abs() < 1e-4);
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the direction is zero, a candidate mesh is inconsistent, or the ray reaches a node whose
    /// transform has no inverse.
    #[doc(alias = "pick")]
    pub fn cast_ray(
        &self,
        top: impl Into<Handle<Node>>,
        scope: u32,
        ray: Ray,
    ) -> Result<Option<RayIntersection>> {
        let top = self.slot_of(top.into())?;
        ensure!(
            ray.direction != Vec3::ZERO,
            InvalidArgument,
            "the ray's direction is zero"
        );
        if !(ray.origin.is_finite() && ray.direction.is_finite()) {
            return Ok(None);
        }
        meshes::cast(self, top, scope, ray)
    }

    /// The nearest mesh or scaled sprite that `camera` sees at `point` of the viewport, where
    /// (0, 0) is the top left and (1, 1) the bottom right.
    ///
    /// Meshes count as in [`cast_ray`](Self::cast_ray). A sprite is hit where its image passes
    /// its alpha test.
    ///
    /// # Errors
    /// As [`camera_ray`](Self::camera_ray) and [`cast_ray`](Self::cast_ray).
    pub fn pick(
        &self,
        top: impl Into<Handle<Node>>,
        scope: u32,
        point: Vec2,
        camera: Handle<Camera>,
    ) -> Result<Option<RayIntersection>> {
        let top = top.into();
        let view = View::new(self, point, camera)?;
        let ray = view.ray.through(&self.affine_to(camera.into(), top)?);
        ensure!(
            ray.direction != Vec3::ZERO,
            Arithmetic,
            "the transform of {camera} has no inverse"
        );
        let mut nearest = self.cast_ray(top, scope, ray)?;

        let snapshot = self.snapshot();
        if !self[top].is_picking_enabled() {
            return Ok(None);
        }
        let mut sprites = Vec::from_iter(
            top.downcast::<Sprite3D>()
                .map(|sprite| (sprite, Affine3::IDENTITY)),
        );
        snapshot.walk(
            top.slot(),
            Affine3::IDENTITY,
            &mut Vec::new(),
            |above, slot, placement| {
                let to_top = (placement.is_picking_enabled && placement.extent.sprite_reach > 0.0)
                    .then(|| *above * placement.to_parent)?;
                sprites.extend(snapshot.handle(slot).map(|sprite| (sprite, to_top)));
                Some(to_top)
            },
        );
        sprites
            .retain(|&(sprite, _)| self[sprite].is_scaled() && self[sprite].scope() & scope != 0);
        if sprites.is_empty() {
            return Ok(nearest);
        }
        let to_camera = self.affine_to(top, camera.into())?;
        for (sprite, to_top) in sprites {
            let Some(hit) = view.hit_sprite(self, sprite, &(to_camera * to_top).into(), ray)?
            else {
                continue;
            };
            let wins = |best: RayIntersection| {
                hit.distance < best.distance
                    || (hit.distance == best.distance
                        && self.precedes(sprite.slot(), best.node.slot()))
            };
            if nearest.is_none_or(wins) {
                nearest = Some(hit);
            }
        }
        Ok(nearest)
    }

    /// The ray through `point` of the viewport of `camera`, in the space of `space`. It starts on
    /// the near plane and reaches the far plane at distance 1.
    ///
    /// # Errors
    /// If the two nodes are in different trees, or the projection or the transform between them
    /// has no inverse.
    pub fn camera_ray(
        &self,
        space: impl Into<Handle<Node>>,
        point: Vec2,
        camera: Handle<Camera>,
    ) -> Result<Ray> {
        Ok(View::new(self, point, camera)?
            .ray
            .through(&self.affine_to(camera.into(), space.into())?))
    }

    /// Whether `a` comes before `b` in tree order, which settles ties.
    fn precedes(&self, a: Slot, b: Slot) -> bool {
        let meeting = self.common_ancestor(a, b);
        let branch = |node| {
            self.arena
                .lineage(node)
                .take_while(|&above| Some(above) != meeting)
                .last()
        };
        match (branch(a), branch(b)) {
            (Some(a), Some(b)) => {
                std::iter::successors(Some(a), |&node| self.arena.links(node).next)
                    .any(|node| node == b)
            }
            (_, below) => below.is_some(),
        }
    }
}

/// One point of a camera's view.
struct View {
    projection: Mat4,
    ndc: Vec2,
    /// In camera space.
    ray: Ray,
}

impl View {
    fn new(scene: &Scene, point: Vec2, camera: Handle<Camera>) -> Result<Self> {
        let projection = scene.try_get(camera)?.projection().matrix()?;
        let inverse = super::transform::inverse_in_doubles(&projection);
        let inverse = inverse
            .ok_or_else(|| fault!(Arithmetic, "the projection of {camera} has no inverse"))?;
        let ndc = Vec2::new(2.0 * point.x - 1.0, 1.0 - 2.0 * point.y);
        let [near, far] =
            [-1.0, 1.0].map(|depth| inverse * DVec4::new(ndc.x.into(), ndc.y.into(), depth, 1.0));
        let origin = near.truncate() / near.w;
        // A far plane at infinity is a direction already.
        let direction = if far.w == 0.0 {
            far.truncate()
        } else {
            far.truncate() / far.w - origin
        };
        Ok(Self {
            projection,
            ndc,
            ray: Ray::new(origin.as_vec3(), direction.as_vec3()),
        })
    }

    fn hit_sprite(
        &self,
        scene: &Scene,
        handle: Handle<Sprite3D>,
        model_view: &Mat4,
        ray: Ray,
    ) -> Result<Option<RayIntersection>> {
        let sprite = &scene[handle];
        let place =
            SpriteQuad::new(sprite, model_view, &self.projection, Vec2::ONE).and_then(|quad| {
                let distance = (quad.eye.z - self.ray.origin.z) / self.ray.direction.z;
                Some((distance, quad.image_point(sprite.crop(), self.ndc)?))
            });
        let (Some((distance, point)), Some(appearance)) = (place, sprite.appearance()) else {
            return Ok(None);
        };
        let image = scene.try_get(sprite.image())?;
        let compositing = scene
            .try_get(appearance)?
            .compositing_mode()
            .map(|mode| scene.try_get(mode))
            .transpose()?;
        let passes = |alpha: f32| {
            compositing.is_none_or(|mode| mode.alpha_test().passes(alpha, mode.alpha_threshold()))
        };
        let pixel = image
            .pixel(point.x as u32, point.y as u32)
            .filter(|_| point.min_element() >= 0.0);
        let is_hit =
            distance > 0.0 && pixel.is_some_and(|pixel| passes(f32::from(pixel.a) / 255.0));

        let mut tex_coords = [Vec2::ZERO; TEXTURE_UNITS];
        tex_coords[0] = point / Vec2::new(image.width() as f32, image.height() as f32);
        Ok(is_hit.then(|| RayIntersection {
            node: handle.into(),
            ray,
            distance,
            submesh: 0,
            triangle: 0,
            normal: Vec3::Z,
            face_normal: -ray.direction.normalize_or_zero(),
            tex_coords,
        }))
    }
}
