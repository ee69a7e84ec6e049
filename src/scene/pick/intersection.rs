//! The result of a pick.

use glam::{Vec2, Vec3};

use super::Ray;
use crate::scene::{Handle, Node, TEXTURE_UNITS};

/// Where a ray meets a mesh or a sprite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RayIntersection {
    pub(super) node: Handle<Node>,
    pub(super) ray: Ray,
    pub(super) distance: f32,
    pub(super) submesh: usize,
    pub(super) triangle: usize,
    pub(super) normal: Vec3,
    pub(super) face_normal: Vec3,
    pub(super) tex_coords: [Vec2; TEXTURE_UNITS],
}

impl RayIntersection {
    /// The mesh or sprite that was hit.
    #[doc(alias = "getIntersected")]
    pub fn node(&self) -> Handle<Node> {
        self.node
    }

    /// The ray, in the space of the node that was picked from.
    #[doc(alias = "getRay")]
    pub fn ray(&self) -> Ray {
        self.ray
    }

    /// How far along the ray the hit is, in lengths of its direction. Through a camera, 0 is the
    /// near plane and 1 the far plane.
    #[doc(alias = "getDistance")]
    pub fn distance(&self) -> f32 {
        self.distance
    }

    /// The point that was hit, in the ray's space.
    pub fn point(&self) -> Vec3 {
        self.ray.at(self.distance)
    }

    /// The index of the submesh; 0 for a sprite.
    #[doc(alias = "getSubmeshIndex")]
    pub fn submesh(&self) -> usize {
        self.submesh
    }

    /// The index of the triangle among the submesh's [triangles](crate::IndexBuffer::triangle_indices);
    /// 0 for a sprite.
    pub fn triangle(&self) -> usize {
        self.triangle
    }

    /// The interpolated vertex normal at unit length, in the space of the node that was hit.
    /// Sprites, and meshes without normals, give +Z.
    #[doc(alias = "getNormalX", alias = "getNormalY", alias = "getNormalZ")]
    pub fn normal(&self) -> Vec3 {
        self.normal
    }

    /// The unit normal of the triangle itself, in the ray's space, on the side that the ray came
    /// from: the slope of the ground, or what to bounce off. A sprite faces back along the ray.
    pub fn face_normal(&self) -> Vec3 {
        self.face_normal
    }

    /// The texture coordinates of `unit`, after the texture's transform and before wrapping; zero
    /// without any, and `None` if the unit does not exist. For a sprite, unit 0 has the place in
    /// the whole image.
    #[doc(alias = "getTextureS", alias = "getTextureT")]
    pub fn tex_coords(&self, unit: usize) -> Option<Vec2> {
        self.tex_coords.get(unit).copied()
    }
}
