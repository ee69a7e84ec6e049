//! A fast software engine for M3G (JSR 184), the 3D scene graph and file format of Java phones.
//!
//! Build a scene graph in code or load it from an `.m3g` file, animate it, cast rays at it, and
//! draw it into memory. No GPU, window system or C code is involved, and the same scene gives the
//! same bytes at every SIMD level and thread count.
//!
//! # A first picture
//!
//! ```
//! use m3g::glam::{Vec2, Vec3};
//! use m3g::*;
//!
//! // A scene owns every object, and gives out handles to them.
//! let mut scene = Scene::new();
//! let world = scene.add(World::new());
//! let camera = Camera::perspective(45.0, 4.0 / 3.0, 0.1, 100.0)?;
//! let camera = scene.spawn(world, camera.with_translation(Vec3::Z * 5.0))?;
//! scene[world].set_active_camera(camera);
//! scene.spawn(world, Light::directional())?;
//!
//! // A red ball, which slides in from the left in one second.
//! let paint = scene.add(Material::matte(Color::RED));
//! let look = scene.add(Appearance::new().with_material(paint));
//! let ball = shapes::sphere(1.0, 24).to_mesh(&mut scene, look)?;
//! let ball = scene.spawn(world, ball)?;
//! let keys = [(0, Vec3::X * -5.0), (1000, Vec3::ZERO)];
//! let keys = KeyframeSequence::from_keys(Interpolation::Spline, keys)?;
//! let controller = scene.add(AnimationController::new());
//! scene.add_animation(ball, Property::Translation, keys, controller)?;
//!
//! // Each frame: animate, then draw.
//! let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(320, 240)?);
//! scene.animate(world, 1000)?;
//! g3d.bind(&mut frame).render_world(&scene, world)?;
//! assert!(frame.pixel(160, 120).is_some_and(|color| color.r > 240 && color.g == 0));
//!
//! // What is in the middle of the picture?
//! let hit = scene.pick(world, Node::ALL_SCOPES, Vec2::splat(0.5), camera)?;
//! assert!(hit.is_some_and(|hit| hit.node() == ball));
//! # Ok::<(), m3g::Error>(())
//! ```
//!
//! # Scenes and handles
//!
//! Objects refer to each other by [`Handle`], which is `Copy`. `scene[handle]` gives the object,
//! and each class dereferences to its base class: a [`Light`] has the methods of [`Node`],
//! [`Transformable`] and [`Object3D`]. What has to look at two objects at once, such as
//! [`add_child`](Scene::add_child) or [`transform_to`](Scene::transform_to), is a method of the
//! [`Scene`].
//!
//! An object stays until it is [removed](Scene::remove) or [collected](Scene::collect). Its handle
//! then gives an [`Error`] or `None`, and never another object. Indexing by it panics, as on a
//! slice. A call that fails has changed nothing.
//!
//! Coordinates are right-handed, and cameras and lights face −Z with +Y up. Angles are in degrees.
//! Images and viewports start at the top left. Vectors and matrices are those of [`glam`].
//!
//! # Where to look
//!
//! | To | Start at |
//! |---|---|
//! | Load or save a file | [`Loader`], [`Saver`] |
//! | Show any file, with a camera and light if it has none | [`Stage`] |
//! | Open anything, and play or seek it | `player`, with the feature of that name |
//! | Make geometry | [`shapes`], [`MeshData`], [`VertexBuffer`], [`IndexBuffer`] |
//! | Say how it looks | [`Appearance`], [`Material`], [`Texture2D`], [`TextureCube`], [`Sprite3D`] |
//! | Move about the tree | [`Scene::children`], [`Scene::find`], [`Scene::world_transform`] |
//! | Animate and blend | [`Scene::animate`], [`AnimationController`], [`CrossFade`], [`Scene::animation_events`] |
//! | Deform a mesh | [`SkinnedMesh`], [`MorphingMesh`] |
//! | Aim one node at another | [`Node::look_at`], [`Scene::align`] |
//! | Find the ground, or what was clicked | [`Scene::cast_ray`], [`Scene::pick`], [`Scene::bounds`] |
//! | Find what touches what | [`Scene::collisions`], [`CollisionShape`] |
//! | Draw far things more simply | [`LevelOfDetail`], [`Scene::select_lod`] |
//! | Draw into a window or a texture | [`Graphics3D`], [`Target`], [`RenderPass`] |
//! | Use the OpenGL ES 1.1 core by itself | [`gles`] |
//!
//! Coming from Java, search these pages for a method's name, such as `getTransformTo`.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `jar` | Loading from JAR archives |
//! | `gltf` | glTF import and export |
//! | `draco`, `meshopt` | `gltf`, and importing geometry that is compressed so |
//! | `webp` | `gltf`, and importing WebP textures |
//! | `obj` | `gltf`, and importing Wavefront OBJ with its MTL |
//! | `player` | All of those, and `player`: opening anything by content, clips, seeking and export |
//! | `cli` (default) | All of those, and the `m3g` command |
//! | `wayland` | The command's viewer on desktops without X11 |
//!
//! A game wants `default-features = false`.
//!
//! # Debug builds
//!
//! Drawing is very slow unless this crate is optimised, so put this in your `Cargo.toml`:
//!
//! ```toml
//! [profile.dev.package."*"]
//! opt-level = 3
//!
//! [profile.dev.package.m3g]
//! debug = false
//! debug-assertions = false
//! overflow-checks = false
//! ```
//!
//! Unoptimised, each frame also starts a thread, since drawing then needs more stack than the
//! calling one may have.

mod animation;
pub use animation::{AnimationEvent, CrossFade, MAX_EXPORT_DURATION};

mod loader;
pub use loader::*;

#[cfg(feature = "obj")]
mod obj;

mod output;
pub use output::OutputFile;

mod render;
pub use render::*;

mod scene;
pub use scene::*;

mod stage;
pub use stage::{CameraChoice, FrameCapture, Orbit, Stage, StageOptions, StageWarning, UpClue};

pub mod gles;
#[doc(no_inline)]
pub use gles::{ColorFormat, Rect, SimdLevel};

#[cfg(feature = "gltf")]
pub mod gltf;

#[cfg(feature = "player")]
pub mod player;

pub use glam;

#[cfg(doctest)]
#[doc = include_str!("../docs/files.md")]
struct FilesPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/rendering.md")]
struct RenderingPage;

#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../docs/guide.md")]
struct GuidePage;

#[cfg(doctest)]
#[doc = include_str!("../docs/gles.md")]
struct GlesPage;

#[cfg(all(doctest, feature = "gltf"))]
#[doc = include_str!("../docs/artists.md")]
struct ArtistsPage;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmePage;
