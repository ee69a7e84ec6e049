//! Random combinations of state.

use m3g::glam::camera::rh::proj::opengl::{orthographic, perspective};
use m3g::glam::{Mat4, Vec4};
use m3g::gles::*;

use super::geometry::DISTANCE;
use super::rng::Random;
use super::variants::*;
use super::{TestDraw, TestScene, default_with};

impl Random {
    /// Two draws that share a random state, and often a plain solid one among them.
    pub fn scene(&mut self) -> TestScene {
        let config = default_with(|config: &mut Config| {
            config.color = if self.chance(60) {
                ColorFormat::Rgba8
            } else {
                self.pick(COLOR_FORMATS)
            };
            (config.depth, config.stencil) = (self.chance(90), self.chance(35));
            config.samples = if self.chance(10) {
                Samples::Four
            } else {
                Samples::One
            };
        });
        let primitive = if self.chance(50) {
            self.pick(&PRIMITIVES[4..])
        } else {
            self.pick(PRIMITIVES)
        };
        let mut first = self.figure(primitive);
        first.state = self.state();
        if self.chance(10) {
            self.skin(&mut first);
        }
        if primitive == Primitive::Points {
            first.vertices.point_sizes =
                self.maybe(40, |rng| rng.point_sizes(first.vertices.positions.len()));
        }
        let second = first.clone().with(|second| {
            second.modelview *= Mat4::from_axis_angle(self.direction(), self.within(0.5..2.5));
            second.color = self.color();
            second.alpha_scale = self.maybe(20, |rng| rng.within(0.2..1.0)).unwrap_or(1.0);
        });
        let mut draws = vec![first, second];
        if self.chance(50) {
            let solid = self.solid(draws[0].state.projection);
            draws.insert(self.pick(&[0, 1, 2]), solid);
        }
        TestScene {
            config,
            draws,
            clear: self.maybe(10, Self::clear),
        }
    }

    fn solid(&mut self, projection: Mat4) -> TestDraw {
        self.figure(Primitive::Triangles).with(|solid| {
            solid.vertices = Vertices::new(solid.vertices.positions.clone());
            solid.state.projection = projection;
            solid.state.depth_test = Some(DepthTest::new(Compare::Less));
        })
    }

    fn clear(&mut self) -> Clear {
        default_with(|clear: &mut Clear| {
            clear.color = self.maybe(50, Self::color);
            clear.depth = self.maybe(50, |rng| rng.0.f32());
            clear.stencil = self.maybe(50, |rng| rng.0.u8(..));
            clear.scissor = self.maybe(70, Self::rect);
            clear.color_mask = self.color_mask(50);
            clear.stencil_mask = self.pick(&[0xff, 0x0f, 0xa6]);
        })
    }

    fn state(&mut self) -> State {
        let mut state = State::default();
        let (near, far) = (self.within(60.0..190.0), self.within(260.0..500.0));
        state.projection = if self.chance(75) {
            perspective(self.within(0.5..1.2), 1.2, near, far)
        } else {
            orthographic(-110.0, 100.0, -90.0, 95.0, near, far)
        };
        state.viewport = self.maybe(15, Self::rect);
        state.scissor = self.maybe(15, Self::rect);
        state.depth_range = self
            .maybe(15, |rng| [rng.within(0.0..0.3), rng.within(0.7..1.0)])
            .unwrap_or([0.0, 1.0]);
        if self.chance(5) {
            state.depth_range.reverse();
        }
        if self.chance(15) {
            state.clip_planes = state.clip_planes.map(|_| self.maybe(30, Self::clip_plane));
        }
        state.lighting = self.maybe(40, Self::lighting);
        state.normal = self.direction();
        state.shading = if self.chance(15) {
            Shading::Flat
        } else {
            Shading::Smooth
        };
        state.cull = self.maybe(25, |rng| rng.pick(&[Face::Front, Face::Back]));
        state.front_face = self.pick(&[Winding::Clockwise, Winding::CounterClockwise]);
        state.polygon_offset = self.maybe(10, |rng| {
            PolygonOffset::new(rng.within(-3.0..3.0), rng.within(-1e5..1e5))
        });
        state.points = self.point_style();
        state.lines.width = self.within(0.5..5.0);
        state.lines.smooth = self.chance(15);
        let units = self.pick(&[0, 0, 30, 30, 50, 90]);
        state.textures = state
            .textures
            .map(|_| self.maybe(units, Self::texture_unit));
        state.fog = self.maybe(25, Self::fog);
        self.fragment_operations(&mut state);
        state
    }

    fn fragment_operations(&mut self, state: &mut State) {
        let multisample = &mut state.multisample;
        (multisample.enabled, multisample.alpha_to_coverage) = (self.chance(85), self.chance(20));
        (multisample.alpha_to_one, multisample.invert_coverage) =
            (self.chance(20), self.chance(10));
        multisample.coverage = self.pick(&[1.0, 1.0, 1.0, 0.25, 0.5, 0.75]);
        state.alpha_test = self.maybe(15, |rng| AlphaTest::new(rng.pick(COMPARES), rng.color().w));
        state.stencil_test = self.maybe(70, |rng| {
            let compare = if rng.chance(40) {
                Compare::Always
            } else {
                rng.pick(COMPARES)
            };
            let mut test = StencilTest::new(compare, rng.pick(&[0, 1, 2, 0x55, 0x80, 0xff]));
            [test.read_mask, test.write_mask] =
                [(); 2].map(|()| rng.pick(&[0xff, 0xff, 0x0f, 0xa6]));
            [test.on_fail, test.on_depth_fail, test.on_pass] =
                [(); 3].map(|()| rng.pick(STENCIL_OPS));
            test
        });
        state.depth_test = self.maybe(65, |rng| {
            let compare = if rng.chance(65) {
                rng.pick(&[Compare::Less, Compare::LessOrEqual])
            } else {
                rng.pick(COMPARES)
            };
            if rng.chance(80) {
                DepthTest::new(compare)
            } else {
                DepthTest::read_only(compare)
            }
        });
        state.blend = match self.0.u8(0..20) {
            0 => Blend::Logic(self.pick(LOGIC_OPS)),
            1..3 => Blend::ALPHA,
            3 => Blend::ALPHA_ADD,
            4..9 => Blend::Factors(
                self.pick(&source_factors()),
                self.pick(&destination_factors()),
            ),
            _ => Blend::Replace,
        };
        state.dither = self.chance(30);
        state.color_mask = self.color_mask(12);
    }

    fn color_mask(&mut self, percent: u8) -> ColorMask {
        let [red, green, blue, alpha] = [(); 4].map(|()| self.0.bool());
        if self.chance(percent) {
            ColorMask {
                red,
                green,
                blue,
                alpha,
            }
        } else {
            ColorMask::ALL
        }
    }

    fn clip_plane(&mut self) -> Vec4 {
        let normal = self.direction();
        normal.extend(normal.z * DISTANCE + self.within(10.0..60.0))
    }

    fn point_style(&mut self) -> PointStyle {
        default_with(|style: &mut PointStyle| {
            style.size = self.within(1.0..12.0);
            style.shape = self.pick(&[
                PointShape::Square,
                PointShape::Square,
                PointShape::Sprite,
                PointShape::Sprite,
                PointShape::Smooth,
            ]);
            if self.chance(40) {
                style.attenuation = [
                    self.within(0.1..1.0),
                    self.within(0.0..0.003),
                    self.within(0.0..0.00002),
                ];
            }
            style.size_range = self
                .maybe(30, |rng| [rng.within(1.0..5.0), rng.within(5.0..10.0)])
                .unwrap_or([0.0, 64.0]);
            style.fade_threshold = self.pick(&[1.0, 1.0, 5.0]);
        })
    }
}
