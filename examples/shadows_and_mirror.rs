//! Stencil shadows and a planar mirror around an M3G scene.
//!
//! ```text
//! cargo run --example shadows_and_mirror
//! ```
//!
//! The stencil buffer serves both. Its top bit marks the pixels of the mirror, and the bits below
//! count the shadow volumes that a pixel's surface lies in.

use m3g::glam::{Mat4, Vec2, Vec3, Vec4};
use m3g::gles::{
    Array, Blend, Blit, Clear, ColorMask, Compare, DepthTest, Draw, Face, Indices, Primitive,
    StencilOp, StencilTest, Vertices,
};
use m3g::*;

const TO_SUN: Vec3 = Vec3::new(-0.7, 1.0, -0.15);
/// The mirror stands in the plane z = 0, and faces +Z.
const MIRROR: [[f32; 2]; 4] = [[-2.6, 0.0], [2.0, 0.0], [-2.6, 2.2], [2.0, 2.2]];
const IN_MIRROR: u8 = 0x80;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    picture(Effects {
        shadows: true,
        reflection: true,
    })?
    .save_png("shadows_and_mirror.png")?;
    println!("wrote shadows_and_mirror.png");
    Ok(())
}

/// What is added to the scene.
#[derive(Clone, Copy, Debug)]
pub struct Effects {
    /// Whether the shapes cast shadows.
    pub shadows: bool,
    /// Whether the mirror shows anything.
    pub reflection: bool,
}

/// Three shapes on a floor, before a mirror.
pub fn picture(effects: Effects) -> Result<Frame> {
    let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(480, 270)?);
    let set = Set::new(frame.aspect_ratio(), effects.shadows, g3d.lights_mut())?;
    let (scene, eye) = (&set.scene, set.scene[set.camera].composite_transform());
    let mirror = Shape::new(Primitive::TriangleStrip, 2, MIRROR.as_flattened())?;

    let options = BindOptions::new()
        .with_stencil_buffer(true)
        .with_antialias(true);
    let mut target = g3d.bind_with(&mut frame, options);
    target
        .pass()
        .clear(Clear::all(Vec4::new(0.13, 0.15, 0.2, 1.0)));
    target.set_camera(set.camera, eye)?;

    if effects.reflection {
        // Mark the mirror's pixels.
        let mut marking = target.gles_state(scene)?;
        (marking.color_mask, marking.depth_test) = (ColorMask::NONE, None);
        marking
            .stencil_test
            .insert(StencilTest::new(Compare::Always, IN_MIRROR))
            .on_pass = StencilOp::Replace;
        mirror.draw(&mut target, &marking, Vec4::ONE)?;

        // In those, draw what is in front of the mirror as the camera's reflection sees it.
        target.set_camera(
            set.camera,
            Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0)) * eye,
        )?;
        let within = StencilTest::new(Compare::LessOrEqual, IN_MIRROR);
        target.set_overrides(
            Overrides::new()
                .with_stencil_test(within)
                .with_clip_plane(Vec4::Z)
                .with_mirrored(true),
        );
        set.draw(&mut target, IN_MIRROR)?;

        let mut unmark = Clear::default();
        unmark.stencil = Some(0);
        target.pass().clear(unmark);
        target.set_camera(set.camera, eye)?;
        target.set_overrides(Overrides::new());
    }

    // The glass tints the reflection, and its depth takes the place of the reflection's.
    let mut glass = target.gles_state(scene)?;
    (glass.blend, glass.depth_test) = (Blend::ALPHA, Some(DepthTest::new(Compare::Always)));
    mirror.draw(&mut target, &glass, Vec4::new(0.6, 0.8, 1.0, 0.2))?;
    set.draw(&mut target, 0)?;
    target.release();
    Ok(frame)
}

/// An M3G scene, and the volume that its shapes hide from the sun.
struct Set {
    scene: Scene,
    root: Handle<Group>,
    camera: Handle<Camera>,
    shadow_volume: Option<Shape>,
}

impl Set {
    fn new(aspect_ratio: f32, shadows: bool, lights: &mut Lights) -> Result<Self> {
        let at = |x, y, z| Mat4::from_translation(Vec3::new(x, y, z));
        let casters = [
            (
                shapes::torus(0.5, 0.18, 24)
                    .transformed(at(-1.2, 1.0, 1.6) * Mat4::from_rotation_x(0.9)),
                Color::rgb(230, 50, 40),
            ),
            (
                shapes::cube(0.8).transformed(at(0.3, 0.401, 1.3) * Mat4::from_rotation_y(0.5)),
                Color::rgb(70, 130, 230),
            ),
            (
                shapes::cone(0.4, 1.2, 24).transformed(at(1.4, 0.601, 2.3)),
                Color::rgb(240, 200, 70),
            ),
        ];
        let floor = (
            shapes::plane(7.0, 4.0).transformed(at(0.0, 0.0, 2.0)),
            Color::rgb(205, 200, 190),
        );

        let mut scene = Scene::new();
        let root = scene.add(Group::new());
        for (shape, color) in casters.iter().chain([&floor]) {
            let material = scene.add(Material::matte(*color));
            let appearance = scene.add(Appearance::new().with_material(material));
            let mesh = shape.to_mesh(&mut scene, appearance)?;
            scene.spawn(root, mesh)?;
        }
        let sun = Light::directional()
            .with_intensity(0.7)
            .looking_at(-TO_SUN, Vec3::Y);
        let to_world = sun.composite_transform();
        lights.add(scene.add(sun), to_world);
        lights.add(
            scene.add(Light::ambient().with_intensity(0.45)),
            Mat4::IDENTITY,
        );

        let camera = Camera::perspective(36.0, aspect_ratio, 1.0, 40.0)?
            .with_translation(Vec3::new(2.6, 3.2, 7.0));
        let camera = scene.add(camera.looking_at(Vec3::new(0.0, 0.65, 1.0), Vec3::Y));
        let sides: Vec<_> = casters
            .iter()
            .flat_map(|(shape, _)| shadow_sides(shape))
            .collect();
        let shadow_volume = shadows
            .then(|| Shape::new(Primitive::Triangles, 3, sides.as_flattened()))
            .transpose()?;
        Ok(Self {
            scene,
            root,
            camera,
            shadow_volume,
        })
    }

    /// Draws the scene with its shadows, in the pixels whose stencil value is `base`.
    fn draw(&self, target: &mut BoundTarget<'_>, base: u8) -> Result<()> {
        target.render_node(&self.scene, self.root, Mat4::IDENTITY)?;
        let Some(volume) = &self.shadow_volume else {
            return Ok(());
        };

        // On the way from the eye to a surface, count up into each volume and down out of it.
        let mut counting = target.gles_state(&self.scene)?;
        (counting.color_mask, counting.depth_test) =
            (ColorMask::NONE, Some(DepthTest::read_only(Compare::Less)));
        for (culled, step) in [
            (Face::Back, StencilOp::Increment),
            (Face::Front, StencilOp::Decrement),
        ] {
            counting.cull = Some(culled);
            counting
                .stencil_test
                .insert(StencilTest::new(Compare::LessOrEqual, base))
                .on_pass = step;
            volume.draw(target, &counting, Vec4::ONE)?;
        }

        // Darken where the count has risen. At the far plane, `Greater` leaves the sky out.
        let mut darkening = gles::State::default();
        darkening.stencil_test = Some(StencilTest::new(Compare::Less, base));
        (darkening.blend, darkening.depth_test) =
            (Blend::ALPHA, Some(DepthTest::read_only(Compare::Greater)));
        let mut shade = Blit::new(
            Vec2::ZERO,
            Vec2::new(target.width() as f32, target.height() as f32),
        );
        (shade.color, shade.depth) = (Vec4::W * 0.45, 1.0);
        Ok(target.pass().draw_texture(&darkening, shade)?)
    }
}

/// The sides of a prism from each triangle that faces away from the sun to below the floor.
fn shadow_sides(shape: &MeshData) -> impl Iterator<Item = [f32; 3]> {
    let triangles = shape
        .triangles
        .iter()
        .map(|corners| corners.map(|n| shape.positions[n as usize]));
    let unlit = triangles.filter(|&[a, b, c]| (b - a).cross(c - a).dot(TO_SUN) < 0.0);
    let edges = unlit.flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
    // Starting a little way off keeps a volume clear of the faces that cast it.
    let (near, far) = (TO_SUN * -0.02, TO_SUN * -2.0);
    edges.flat_map(move |(a, b)| {
        [a + near, b + near, b + far, a + near, b + far, a + far].map(Into::into)
    })
}

/// Positions in world space, to be drawn through the current M3G camera.
struct Shape(Vertices, Indices);

impl Shape {
    fn new(primitive: Primitive, components: usize, positions: &[f32]) -> Result<Self> {
        let positions = Array::new(components, positions)?;
        let indices = Indices::sequential(primitive, 0..positions.len() as u32);
        Ok(Self(Vertices::new(positions), indices))
    }

    fn draw(&self, target: &mut BoundTarget<'_>, state: &gles::State, color: Vec4) -> Result<()> {
        let draw = Draw::new(&self.0, &self.1)
            .with_modelview(target.view_matrix()?)
            .with_color(color);
        let state = target.pass().prepare(state);
        Ok(target.pass().draw(state, draw)?)
    }
}
