//! Assertions, and the small objects that the tests are built from.

use std::fmt::Debug;

pub use m3g::ErrorKind::*;
pub use m3g::glam::{Mat4, Quat, Vec2, Vec3, Vec4, vec2, vec3};
pub use m3g::*;
use proptest::test_runner::{Config, RngSeed};

/// Whatever can be compared number by number.
pub trait Floats: Debug {
    fn floats(&self) -> Vec<f32>;
}

macro_rules! floats {
    ($($ty:ty => |$value:ident| $floats:expr;)+) => {
        $(impl Floats for $ty {
            fn floats(&self) -> Vec<f32> {
                let $value = self;
                Vec::from($floats)
            }
        })+
    };
}

floats! {
    f32 => |number| [*number];
    Vec2 => |vector| vector.to_array();
    Vec3 => |vector| vector.to_array();
    Mat4 => |matrix| matrix.to_cols_array();
    Vec<f32> => |numbers| numbers.clone();
    Bounds => |bounds| [bounds.min.to_array(), bounds.max.to_array()].concat();
    // A quaternion and its negative are one rotation.
    Quat => |rotation| Mat4::from_quat(*rotation).to_cols_array();
}

#[track_caller]
pub fn assert_within<T: Floats>(actual: T, expected: T, tolerance: f32) {
    let (given, wanted) = (actual.floats(), expected.floats());
    let is_near = |(a, b): (&f32, &f32)| (a - b).abs() <= tolerance * b.abs().max(1.0);
    assert!(
        given.len() == wanted.len() && given.iter().zip(&wanted).all(is_near),
        "got {actual:?}, expected {expected:?}"
    );
}

#[track_caller]
pub fn assert_near<T: Floats>(actual: T, expected: T) {
    assert_within(actual, expected, 1e-4);
}

#[track_caller]
pub fn assert_fails<T: Debug>(result: Result<T>, kind: ErrorKind) {
    let error = result.expect_err("the call should be refused");
    assert_eq!(error.kind(), kind, "{error}");
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(184),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn turn(degrees: f32, axis: Vec3) -> Quat {
    Quat::from_axis_angle(axis.normalize(), degrees.to_radians())
}

pub fn scene_with_world() -> (Scene, Handle<World>) {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    (scene, world)
}

pub fn group_at(
    scene: &mut Scene,
    parent: impl Into<Handle<Group>>,
    position: Vec3,
) -> Handle<Group> {
    let group = Group::new().with_translation(position);
    scene.spawn(parent, group).unwrap()
}

pub fn array<T: Component, const N: usize>(
    scene: &mut Scene,
    vertices: &[[T; N]],
) -> Handle<VertexArray> {
    scene.add(VertexArray::from_vertices(vertices).unwrap())
}

pub fn unscaled(array: Handle<VertexArray>) -> ScaledArray {
    ScaledArray::new(array, 1.0, Vec3::ZERO)
}

pub fn buffer(scene: &mut Scene, positions: &[[i16; 3]]) -> Handle<VertexBuffer> {
    let (buffer, positions) = (scene.add(VertexBuffer::new()), array(scene, positions));
    scene.set_positions(buffer, unscaled(positions)).unwrap();
    buffer
}

/// One strip over all of `positions`, with a plain appearance.
pub fn strip(scene: &mut Scene, positions: &[[i16; 3]]) -> Mesh {
    let indices = TriangleStripArray::implicit(0, [positions.len() as u32]).unwrap();
    let (indices, plain) = (scene.add(indices), scene.add(Appearance::new()));
    Mesh::new(buffer(scene, positions), indices, plain)
}

/// The corners of a square of side 2 that faces +Z, as a strip.
pub const fn square_at(x: i16, z: i16) -> [[i16; 3]; 4] {
    [[x - 1, -1, z], [x + 1, -1, z], [x - 1, 1, z], [x + 1, 1, z]]
}

pub fn square(scene: &mut Scene) -> Mesh {
    strip(scene, &square_at(0, 0))
}

pub fn spawn_square(scene: &mut Scene, parent: impl Into<Handle<Group>>, at: Vec3) -> Handle<Mesh> {
    let square = square(scene).with_translation(at);
    scene.spawn(parent, square).unwrap()
}

/// A square whose vertices all follow one bone, at `position` in the skeleton.
pub fn skinned_square(scene: &mut Scene, position: Vec3) -> (Handle<SkinnedMesh>, Handle<Group>) {
    let (skeleton, square) = (scene.add(Group::new()), square(scene));
    let mesh = scene.add_skinned_mesh(square, skeleton).unwrap();
    let bone = group_at(scene, skeleton, position);
    scene.add_bone(mesh, bone, 1, 0..4).unwrap();
    (mesh, bone)
}

pub fn image(scene: &mut Scene, width: u32, height: u32) -> Handle<Image2D> {
    scene.add(Image2D::mutable(ImageFormat::Rgba, width, height).unwrap())
}

pub fn texture(scene: &mut Scene) -> Handle<Texture2D> {
    let image = image(scene, 2, 2);
    scene.add(Texture2D::new(scene, image).unwrap())
}

pub fn sprite(scene: &mut Scene, width: u32, height: u32) -> Sprite3D {
    let (image, plain) = (image(scene, width, height), scene.add(Appearance::new()));
    Sprite3D::scaled(scene, image, plain).unwrap()
}

/// A sequence that is `value` at all times.
pub fn constant(value: &[f32]) -> KeyframeSequence {
    let mut keys = KeyframeSequence::new(1, value.len(), Interpolation::Step).unwrap();
    keys.set_keyframe(0, 0, value).unwrap();
    keys.with_duration(1).unwrap()
}

/// A straight move from the origin at time 0 to `end` at time 1000.
pub fn slide(end: Vec3) -> KeyframeSequence {
    KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::ZERO), (1000, end)]).unwrap()
}

/// Animates `property` of `target` under a new controller.
pub fn play(
    scene: &mut Scene,
    target: impl Into<Handle<Object3D>>,
    property: Property,
    keys: KeyframeSequence,
) -> Handle<AnimationController> {
    let controller = scene.add(AnimationController::new());
    scene
        .add_animation(target, property, keys, controller)
        .unwrap();
    controller
}

/// A ray along −Z from z = 10.
pub fn ray_at(x: f32, y: f32) -> Ray {
    Ray::new(vec3(x, y, 10.0), Vec3::NEG_Z)
}

pub fn cast(scene: &Scene, top: impl Into<Handle<Node>>, ray: Ray) -> Option<RayIntersection> {
    scene.cast_ray(top, Node::ALL_SCOPES, ray).unwrap()
}

/// The height above the XY plane of what [`ray_at`] hits.
pub fn height_at(scene: &Scene, top: impl Into<Handle<Node>>, x: f32, y: f32) -> Option<f32> {
    cast(scene, top, ray_at(x, y)).map(|hit| hit.point().z)
}
