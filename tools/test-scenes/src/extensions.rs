//! The extension pack, laid over random scenes.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::*;

use super::TestScene;
use super::rng::Random;
use super::variants::*;

impl Random {
    /// A [`scene`](Self::scene) whose states use some of the extension pack.
    pub fn extended_scene(&mut self) -> TestScene {
        let mut scene = self.scene();
        for figure in &mut scene.draws {
            let state = &mut figure.state;
            self.extend_units(state);
            if let Some(front) = &mut state.stencil_test {
                let mut back = StencilTest::new(self.pick(COMPARES), self.pick(&[0, 2, 0xff]));
                (back.on_fail, back.write_mask) =
                    (self.pick(STENCIL_OPS), self.pick(&[0xff, 0xa6]));
                [front.on_pass, back.on_pass] = [(); 2].map(|()| self.pick(WRAPPING_STENCIL_OPS));
                state.back_stencil_test = self.chance(50).then_some(back);
            }
            if self.chance(50) {
                state.blend = Blend::separate(self.blend_function(), self.blend_function());
                state.blend_color = self.color();
            }
        }
        scene
    }

    /// A cube map of noise.
    pub fn cube_map(&mut self, side: u32, format: PixelFormat) -> Texture {
        let faces = [(); 6].map(|()| self.bytes((side * side) as usize * format.bytes_per_pixel()));
        Texture::cube(side, format, faces.each_ref().map(Vec::as_slice)).unwrap()
    }

    fn extend_units(&mut self, state: &mut State) {
        let units = CROSSBAR_SOURCES.iter().zip(&state.textures);
        let sources =
            Vec::from_iter(units.filter_map(|(&source, unit)| unit.as_ref().and(Some(source))));
        for unit in state.textures.iter_mut().flatten() {
            for wrap in [&mut unit.wrap_s, &mut unit.wrap_t] {
                *wrap = self.pick(&[*wrap, Wrap::MirroredRepeat]);
            }
            if self.chance(40) {
                let (side, format) = (self.pick(&[1, 2, 3, 4]), self.pick(PIXEL_FORMATS));
                unit.texture = self.cube_map(side, format);
            }
            unit.generation = self.maybe(40, |rng| rng.pick(GENERATIONS));
            if unit.generation.is_some() {
                unit.matrix = Mat4::from_axis_angle(self.direction(), self.within(0.0..3.0))
                    * Mat4::from_scale(Vec3::splat(0.7));
            }
            if let TextureFunction::Combine { color, alpha } = &mut unit.function {
                for combiner in [color, alpha] {
                    combiner.operands[self.pick(&[0, 1, 2])].0 = self.pick(&sources);
                }
            }
        }
    }

    fn blend_function(&mut self) -> BlendFunction {
        let (source, destination) = (
            self.pick(&source_factors()),
            self.pick(&destination_factors()),
        );
        let source = self
            .maybe(15, |rng| rng.pick(CONSTANT_FACTORS))
            .unwrap_or(source);
        BlendFunction::new(self.pick(BLEND_EQUATIONS), source, destination)
    }
}
