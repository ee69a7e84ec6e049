//! The ES core by itself. Its comparison with Mesa is in `tools/mesa`.

mod coverage;
mod determinism;
mod errors;
mod examples;
mod extremes;
mod formulas;
mod scattered;

use m3g::glam::camera::rh::proj::opengl::orthographic;
use m3g::glam::{Mat4, Vec2, Vec4};
use m3g::gles::{Clear, Config, Context, Pass, Surface};
use m3g_test_scenes::{HEIGHT, TestDraw, WIDTH};

/// The projection under which x and y are pixels from the top left.
pub fn in_pixels() -> Mat4 {
    orthographic(0.0, WIDTH as f32, HEIGHT as f32, 0.0, -1.0, 1.0)
}

/// Fewer of them with debug assertions, where drawing is a hundred times slower.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count / if cfg!(debug_assertions) { 25 } else { 1 }
}

/// The pixels of a surface that was transparent black before it was drawn on.
struct Picture(Surface);

impl Picture {
    fn new(config: Config, draw: impl FnOnce(&mut Pass<'_>)) -> Self {
        let (mut context, mut surface) =
            (Context::new(), Surface::new(WIDTH, HEIGHT, config).unwrap());
        let mut pass = context.begin(&mut surface);
        pass.clear(Clear::all(Vec4::ZERO));
        draw(&mut pass);
        drop(pass);
        Self(surface)
    }

    fn of(config: Config, draws: &[TestDraw]) -> Self {
        Self::new(config, |pass| {
            draws.iter().for_each(|figure| figure.record(pass))
        })
    }

    fn pixels(&self) -> &[[u8; 4]] {
        self.0.pixels().as_chunks().0
    }

    fn at(&self, x: u32, y: u32) -> [u8; 4] {
        self.pixels()[(y * WIDTH + x) as usize]
    }

    /// Each pixel with the place of its centre.
    fn placed(&self) -> impl Iterator<Item = (Vec2, [u8; 4])> {
        let centre = |n: u32| Vec2::new((n % WIDTH) as f32, (n / WIDTH) as f32) + 0.5;
        (0..).map(centre).zip(self.pixels().iter().copied())
    }
}
