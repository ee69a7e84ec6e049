//! Random arrays and textures.
//!
//! Positions and texture coordinates run to ±[`RADIUS`], so that bytes can hold them as well as floats.

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::gles::*;

use super::rng::Random;
use super::variants::PIXEL_FORMATS;
use super::{TestDraw, array};

pub const RADIUS: f32 = 100.0;
/// From the eye to the middle of the draw.
pub const DISTANCE: f32 = 220.0;

const LEVEL_STEP: u8 = 20;
const SIGNED_TYPES: &[ComponentType] = &[
    ComponentType::Byte,
    ComponentType::Short,
    ComponentType::Fixed,
    ComponentType::Float,
];

/// Values as the bytes of a type. Integers take them rounded.
pub fn encode(component_type: ComponentType, values: &[f32]) -> Vec<u8> {
    let bytes = |value: f32| match component_type {
        ComponentType::Byte => vec![value.round() as i8 as u8],
        ComponentType::UnsignedByte => vec![value.round() as u8],
        ComponentType::Short => (value.round() as i16).to_ne_bytes().to_vec(),
        ComponentType::Fixed => ((value * 65536.0) as i32).to_ne_bytes().to_vec(),
        _ => value.to_ne_bytes().to_vec(),
    };
    values.iter().copied().flat_map(bytes).collect()
}

pub fn typed(component_type: ComponentType, components: usize, values: &[f32]) -> Array {
    let layout = ArrayLayout::packed(component_type, components);
    Array::from_bytes(
        layout,
        values.len() / components,
        &encode(component_type, values),
    )
    .unwrap()
}

/// An array of normals or colours, in which integers use their whole range.
pub fn normalized(component_type: ComponentType, components: usize, values: &[f32]) -> Array {
    let scale = match component_type {
        ComponentType::Byte => 127.0,
        ComponentType::UnsignedByte => 255.0,
        ComponentType::Short => 32767.0,
        _ => 1.0,
    };
    typed(
        component_type,
        components,
        &Vec::from_iter(values.iter().map(|value| value * scale)),
    )
}

/// Slow waves, which look alike at every size.
fn waves(rng: &mut Random, width: u32, height: u32) -> Vec<u8> {
    let channels = [(); 4].map(|()| {
        (
            rng.pick(&[-1.0, 0.0, 1.0]),
            rng.pick(&[-1.0, 1.0]),
            rng.0.f32(),
        )
    });
    let texel = |n: u32| {
        let (x, y) = (
            (n % width) as f32 / width as f32,
            (n / width) as f32 / height as f32,
        );
        channels.map(|(across, down, phase)| {
            (90.0 + 80.0 * ((x * across + y * down + phase) * std::f32::consts::TAU).sin()) as u8
        })
    };
    (0..width * height).flat_map(texel).collect()
}

impl Random {
    /// Noise in any format.
    pub fn texture(&mut self) -> Texture {
        let ([width, height], format) = (
            [(); 2].map(|()| self.pick(&[1, 2, 3, 4, 4, 7, 8, 8])),
            self.pick(PIXEL_FORMATS),
        );
        Texture::new(
            width,
            height,
            format,
            &self.bytes((width * height) as usize * format.bytes_per_pixel()),
        )
        .unwrap()
    }

    pub fn mipmapped_texture(&mut self) -> Texture {
        let [width, height] = [(); 2].map(|()| self.pick(&[64, 128]));
        let mut texture = Texture::new(
            width,
            height,
            PixelFormat::Rgba8,
            &waves(self, width, height),
        )
        .unwrap();
        texture.generate_mipmaps();
        // Each level is lighter than the one before, so that the level of detail shows.
        for level in 1..texture.level_count() {
            let lighter = Vec::from_iter(
                texture
                    .texels(level)
                    .unwrap()
                    .flatten()
                    .map(|channel| channel.saturating_add(LEVEL_STEP * level as u8)),
            );
            let whole = Rect::from_size((width >> level).max(1), (height >> level).max(1));
            texture
                .write(level, whole, PixelFormat::Rgba8, &lighter)
                .unwrap();
        }
        texture
    }

    /// Primitives about the middle of the view, with arrays of any type for most attributes.
    pub fn figure(&mut self, primitive: Primitive) -> TestDraw {
        let count = if primitive == Primitive::Points {
            36
        } else {
            12
        };
        let coordinates = |rng: &mut Self, components| {
            let values =
                Vec::from_iter((0..count * components).map(|_| rng.within(-RADIUS..RADIUS)));
            typed(rng.pick(SIGNED_TYPES), components, &values)
        };
        let components = self.pick(&[2, 3, 3, 3, 3]);
        let mut figure = TestDraw::new(primitive, coordinates(self, components));
        figure.vertices.tex_coords = [(); MAX_TEXTURE_UNITS].map(|()| {
            let components = self.pick(&[2, 2, 3]);
            self.maybe(90, |rng| coordinates(rng, components))
        });
        figure.vertices.normals = self.maybe(90, |rng| {
            let values = Vec::from_iter((0..count).flat_map(|_| rng.direction().to_array()));
            normalized(rng.pick(SIGNED_TYPES), 3, &values)
        });
        figure.vertices.colors = self.maybe(75, |rng| {
            let components = rng.pick(&[3, 4, 4, 4]);
            let values = Vec::from_iter(
                (0..count).flat_map(|_| rng.color().to_array().into_iter().take(components)),
            );
            normalized(
                rng.pick(&[
                    ComponentType::UnsignedByte,
                    ComponentType::Fixed,
                    ComponentType::Float,
                ]),
                components,
                &values,
            )
        });
        if self.chance(50) {
            let mut order = Vec::from_iter(0..count as u32);
            self.0.shuffle(&mut order);
            figure.indices = Indices::new(primitive, &order);
        }
        let turn = Quat::from_axis_angle(self.direction(), self.within(-0.9..0.9));
        let place = self.vec3(-20.0..20.0) - Vec3::Z * DISTANCE;
        figure.modelview =
            Mat4::from_scale_rotation_translation(Vec3::splat(self.within(1.0..1.4)), turn, place);
        figure.color = self.color();
        figure
    }

    /// Binds the vertices to five matrices that do not enlarge normals.
    pub fn skin(&mut self, figure: &mut TestDraw) {
        let bone = |rng: &mut Self| {
            let turn = Quat::from_axis_angle(rng.direction(), rng.within(0.0..0.6));
            Mat4::from_scale_rotation_translation(rng.vec3(1.0..1.2), turn, rng.vec3(-20.0..20.0))
        };
        figure.palette = (0..5).map(|_| bone(self)).collect();
        figure.vertices.skin = Some(Skin::new((0..figure.vertices.positions.len()).map(|_| {
            let weights = self.pick(&[
                [1.0, 0.0, 0.0, 0.0],
                [0.3, 0.0, 0.7, 0.0],
                [0.1, 0.2, 0.3, 0.4],
            ]);
            weights.map(|weight| Influence {
                matrix: self.0.u16(0..5),
                weight,
            })
        })));
    }

    pub fn point_sizes(&mut self, count: usize) -> Array {
        array((0..count).map(|_| [self.within(2.0..14.0)]))
    }
}
