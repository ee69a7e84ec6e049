//! Small frames as plain data, directed or random, for the tests of the core and of `tools/mesa`.

#![expect(missing_docs, reason = "only tests use it")]

mod extensions;
pub mod geometry;
mod random;
pub mod rng;
mod shading;
pub mod variants;

use m3g::glam::{Mat4, Vec3, Vec4};
use m3g::gles::*;

/// More than one tile each way, and no multiple of a block.
pub const WIDTH: u32 = 83;
pub const HEIGHT: u32 = 70;

/// A draw and its state.
#[derive(Clone, Debug)]
pub struct TestDraw {
    pub state: State,
    pub vertices: Vertices,
    pub indices: Indices,
    pub modelview: Mat4,
    pub palette: Vec<Mat4>,
    pub color: Vec4,
    pub alpha_scale: f32,
}

impl TestDraw {
    /// The vertices in their own order, in white and in the default state.
    pub fn new(primitive: Primitive, positions: Array) -> Self {
        Self {
            state: State::default(),
            indices: Indices::sequential(primitive, 0..positions.len() as u32),
            vertices: Vertices::new(positions),
            modelview: Mat4::IDENTITY,
            palette: Vec::new(),
            color: Vec4::ONE,
            alpha_scale: 1.0,
        }
    }

    /// A rectangle over the whole viewport, at a z from −1 to 1.
    pub fn full_screen(z: f32, color: Vec4) -> Self {
        let corners = array([
            [-1.0, -1.0, z],
            [1.0, -1.0, z],
            [-1.0, 1.0, z],
            [1.0, 1.0, z],
        ]);
        Self {
            color,
            ..Self::new(Primitive::TriangleStrip, corners)
        }
    }

    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub fn record(&self, pass: &mut Pass<'_>) {
        let state = pass.prepare(&self.state);
        let mut draw = Draw::new(&self.vertices, &self.indices).with_modelview(self.modelview);
        (draw.palette, draw.color, draw.alpha_scale) =
            (&self.palette, self.color, self.alpha_scale);
        pass.draw(state, draw).unwrap();
    }
}

pub fn array<T: Component, const N: usize>(vertices: impl IntoIterator<Item = [T; N]>) -> Array {
    Array::new(N, Vec::from_iter(vertices).as_flattened()).unwrap()
}

/// The default of a type, changed.
pub fn default_with<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut value = T::default();
    change(&mut value);
    value
}

/// What one picture of a test scene shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffer {
    Color,
    Depth,
    Stencil,
}

/// Draws over a backdrop that leaves many values in every buffer.
#[derive(Clone, Debug)]
pub struct TestScene {
    pub config: Config,
    pub draws: Vec<TestDraw>,
    /// Made after the first draw.
    pub clear: Option<Clear>,
}

impl TestScene {
    /// One draw, on a surface with the buffers that it needs.
    pub fn of(figure: TestDraw) -> Self {
        let config = default_with(|config: &mut Config| {
            config.stencil = figure.state.stencil_test.is_some()
        });
        Self {
            config,
            draws: vec![figure],
            clear: None,
        }
    }

    /// Draws it, and gives what `look` makes of the pass as that shows each buffer in turn.
    pub fn draw<T>(
        &self,
        context: &mut Context,
        mut look: impl FnMut(&mut Pass<'_>, Buffer) -> T,
    ) -> Vec<T> {
        let mut surface = Surface::new(WIDTH, HEIGHT, self.config).unwrap();
        let pass = &mut context.begin(&mut surface);
        backdrop(pass);
        for (n, figure) in self.draws.iter().enumerate() {
            figure.record(pass);
            self.clear
                .filter(|_| n == 0)
                .into_iter()
                .for_each(|clear| pass.clear(clear));
        }
        let mut seen = vec![look(pass, Buffer::Color)];
        if self.config.depth {
            reveal(pass, |state, bit| {
                state.depth_test = Some(DepthTest::read_only(Compare::Less));
                (f32::from(bit) * 0.231 - 0.687, Vec3::splat(24.0))
            });
            seen.push(look(pass, Buffer::Depth));
        }
        if self.config.stencil {
            reveal(pass, |state, bit| {
                state
                    .stencil_test
                    .insert(StencilTest::new(Compare::Equal, 0xff))
                    .read_mask = 1 << bit;
                (
                    0.0,
                    Vec3::AXES[usize::from(bit % 3)] * f32::from(33_u8 << (bit / 3)),
                )
            });
            seen.push(look(pass, Buffer::Stencil));
        }
        seen
    }

    /// Our picture of each buffer.
    pub fn pictures(&self, context: &mut Context) -> Vec<Vec<u8>> {
        self.draw(context, |pass, _| read(pass))
    }
}

pub fn read(pass: &mut Pass<'_>) -> Vec<u8> {
    pass.read_pixels(Rect::from_size(pass.width(), pass.height()))
        .unwrap()
}

/// Patches of colours that every format holds exactly, each with its own alpha, depth and stencil.
fn backdrop(pass: &mut Pass<'_>) {
    const STENCILS: [u8; 6] = [0, 1, 2, 0x55, 0xfe, 0xff];
    pass.clear(Clear::all(Vec4::ZERO));
    for n in 0..12 {
        let channel =
            |step: i32| [0.0, 66.0, 123.0, 189.0, 255.0][(n * step + n / 5) as usize % 5] / 255.0;
        let green = [0.0, 65.0, 130.0, 255.0][n as usize * 3 % 4] / 255.0;
        let mut clear = Clear::all(Vec4::new(channel(1), green, channel(2), channel(3)));
        clear.depth = Some([1.0, 0.5, 0.9, 0.7, 0.3][n as usize % 5]);
        clear.stencil = Some(STENCILS[n as usize % 6]);
        clear.scissor = Some(Rect::new(n % 4 * 21, n / 4 * 23, 21, 23));
        pass.clear(clear);
    }
}

/// Shows a buffer that cannot be read, by adding eight full-screen quads that each pass a test of their own.
/// `quad` sets that test, and gives the quad's z and its colour from 0 to 255.
fn reveal(pass: &mut Pass<'_>, quad: impl Fn(&mut State, u8) -> (f32, Vec3)) {
    pass.clear(default_with(|clear: &mut Clear| {
        clear.color = Some(Vec4::W)
    }));
    for n in 0..8 {
        let mut state = State::default();
        state.blend = Blend::Factors(BlendFactor::One, BlendFactor::One);
        let (z, color) = quad(&mut state, n);
        TestDraw {
            state,
            ..TestDraw::full_screen(z, (color / 255.0).extend(0.0))
        }
        .record(pass);
    }
}
