//! A world in which one unit is one pixel, so that a test can say exactly what it expects.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::Rect;
use m3g::{
    Appearance, Background, Blending, Camera, Color, CompositingMode, Frame, Graphics3D, Handle,
    Image2D, ImageFormat, Mesh, MeshData, Scene, Texture2D, World, shapes,
};

use crate::Result;

pub const SIDE: u32 = 64;
pub const WHOLE: Rect = Rect::from_size(SIDE, SIDE);

/// A parallel camera at the origin that sees from −32 to 32 along X and Y, and from −50 to 50
/// along Z. Greater Z is nearer.
pub struct Rig {
    pub scene: Scene,
    pub world: Handle<World>,
    pub camera: Handle<Camera>,
    pub g3d: Graphics3D,
}

impl Rig {
    pub fn new() -> Result<Self> {
        let mut scene = Scene::new();
        let world = scene.add(World::new());
        let camera = scene.spawn(world, Camera::parallel(SIDE as f32, 1.0, -50.0, 50.0)?)?;
        scene[world].set_active_camera(camera);
        let mut g3d = Graphics3D::new();
        g3d.set_camera(camera, Mat4::IDENTITY)?;
        Ok(Self {
            scene,
            world,
            camera,
            g3d,
        })
    }

    /// A mesh in the world.
    pub fn show(&mut self, shape: &MeshData, appearance: Appearance) -> Result<Handle<Mesh>> {
        let appearance = self.scene.add(appearance);
        let mesh = shape.to_mesh(&mut self.scene, appearance)?;
        Ok(self.scene.spawn(self.world, mesh)?)
    }

    /// A plain mesh that covers exactly these pixels.
    pub fn patch(&mut self, pixels: Rect, z: f32, color: Color) -> Result<Handle<Mesh>> {
        self.show(&cover(pixels, z).with_color(color), Appearance::new())
    }

    pub fn blended(&mut self, blending: Blending) -> Appearance {
        let mode = CompositingMode::new().with_blending(blending);
        Appearance::new()
            .with_compositing_mode(self.scene.add(mode.with_depth_write_enabled(false)))
    }

    pub fn textured(
        &mut self,
        image: Handle<Image2D>,
        change: impl FnOnce(Texture2D) -> Texture2D,
    ) -> Result<Appearance> {
        let texture = change(Texture2D::new(&self.scene, image)?);
        Ok(Appearance::new().with_texture(self.scene.add(texture)))
    }

    pub fn set_background(&mut self, background: Background) -> Handle<Background> {
        let background = self.scene.add(background);
        self.scene[self.world].set_background(background);
        background
    }

    pub fn render(&mut self) -> Result<Frame> {
        let mut frame = Frame::new(SIDE, SIDE)?;
        self.g3d
            .bind(&mut frame)
            .render_world(&self.scene, self.world)?;
        Ok(frame)
    }
}

/// The rectangle that covers these pixels in a [`Rig`].
pub fn cover(pixels: Rect, z: f32) -> MeshData {
    let (width, height, half) = (pixels.width as f32, pixels.height as f32, SIDE as f32 / 2.0);
    let centre = Vec3::new(
        pixels.x as f32 + width / 2.0 - half,
        half - pixels.y as f32 - height / 2.0,
        z,
    );
    shapes::quad(width, height).transformed(Mat4::from_translation(centre))
}

/// The colour of a texel of [`chart`].
pub fn charted(x: u32, y: u32) -> Color {
    Color::rgb(
        x as u8,
        y as u8,
        if (x + y).is_multiple_of(2) { 255 } else { 55 },
    )
}

/// An image in which every texel is unlike every other, and far from its neighbours.
pub fn chart(width: u32, height: u32) -> Result<Image2D> {
    Ok(Image2D::from_fn(ImageFormat::Rgb, width, height, charted)?)
}

pub fn holds(rect: Rect, x: u32, y: u32) -> bool {
    !rect
        .intersection(Rect::new(x as i32, y as i32, 1, 1))
        .is_empty()
}

#[track_caller]
pub fn assert_pixels(frame: &Frame, expected: impl Fn(u32, u32) -> Color) {
    for (x, y) in (0..frame.height()).flat_map(|y| (0..frame.width()).map(move |x| (x, y))) {
        assert_eq!(frame.pixel(x, y), Some(expected(x, y)), "at ({x}, {y})");
    }
}

/// Asserts that the frame is these rectangles, painted in order over black.
#[track_caller]
pub fn assert_patches(frame: &Frame, patches: &[(Rect, Color)]) {
    assert_pixels(frame, |x, y| {
        let top = patches.iter().rfind(|(rect, _)| holds(*rect, x, y));
        top.map_or(Color::BLACK, |&(_, color)| color)
    });
}

/// Asserts red, green and blue, from 0 to 255, to within what eight bits allow.
#[track_caller]
pub fn assert_near(pixel: Option<Color>, expected: [f32; 3]) {
    let actual = pixel.expect("the pixel is in the frame").to_vec3() * 255.0;
    assert!(
        actual.abs_diff_eq(expected.into(), 1.6),
        "{actual} should be {expected:?}"
    );
}
