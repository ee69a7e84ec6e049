//! The draws that directed cases start from.

use m3g::glam::camera::rh::proj::opengl::perspective;
use m3g::glam::{Mat4, Quat, Vec3};
use m3g::gles::*;

use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{TestDraw, array};

const CORNERS: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]];

fn in_perspective(figure: TestDraw) -> TestDraw {
    figure.with(|figure| {
        figure.state.projection = perspective(0.9, 1.2, 1.5, 5.0);
        let turn = Quat::from_rotation_x(-0.6) * Quat::from_rotation_z(0.2);
        figure.modelview = Mat4::from_rotation_translation(turn, Vec3::new(0.03, 0.07, -2.5));
    })
}

/// A tilted square with a colour and an alpha at each corner. Its coordinates pass both edges of a
/// texture.
pub fn card() -> TestDraw {
    in_perspective(TestDraw::new(Primitive::TriangleStrip, array(CORNERS))).with(|card| {
        card.vertices.colors = Some(array::<u8, 4>([
            [250, 40, 90, 250],
            [30, 220, 60, 170],
            [70, 90, 240, 90],
            [230, 210, 170, 20],
        ]));
        card.vertices.tex_coords.fill(Some(array(
            CORNERS.map(|corner| corner.map(|side| side * 0.8 + 0.5)),
        )));
    })
}

/// The card, with four by four texels of noise on its first unit.
pub fn textured_card(format: PixelFormat) -> TestDraw {
    card().with(|card| card.state.textures[0] = Some(noise(1, format)))
}

pub fn noise(seed: u64, format: PixelFormat) -> TextureUnit {
    let mut rng = Random::new(seed);
    let mut unit = TextureUnit::new(
        Texture::new(4, 4, format, &rng.bytes(16 * format.bytes_per_pixel())).unwrap(),
    );
    unit.color = rng.color();
    unit
}

pub fn first_unit(figure: &mut TestDraw) -> &mut TextureUnit {
    figure.state.textures[0].as_mut().unwrap()
}

/// Twelve coloured vertices that zigzag round a ring, for any primitive to join.
pub fn star(primitive: Primitive) -> TestDraw {
    let corner = |n: u8| {
        let (angle, radius) = (
            f32::from(n) * 0.5,
            if n.is_multiple_of(2) { 1.0 } else { 0.45 },
        );
        [radius * angle.cos(), radius * angle.sin()]
    };
    let mut rng = Random::new(2);
    in_perspective(TestDraw::new(primitive, array((0..12).map(corner)))).with(|star| {
        star.vertices.colors = Some(array((0..12).map(|_| rng.color().to_array())));
        star.state.points.size = 7.0;
    })
}

/// A lit dome of 9 by 9 vertices, under one white light that cannot make it overbright.
pub fn dome() -> TestDraw {
    let grid = || (0..81_u8).map(|n| [n % 9, n / 9].map(|step| f32::from(step) / 4.0 - 1.0));
    let positions = array(grid().map(|[x, y]| [x, y, 0.4 * (1.0 - x * x - y * y)]));
    let cells = (0..71_u8)
        .filter(|n| n % 9 != 8)
        .flat_map(|n| [n, n + 1, n + 9, n + 9, n + 1, n + 10]);
    in_perspective(TestDraw::new(Primitive::Triangles, positions)).with(|dome| {
        dome.indices = Indices::new(Primitive::Triangles, &Vec::from_iter(cells));
        dome.vertices.normals =
            Some(array(grid().map(|[x, y]| {
                Vec3::new(0.8 * x, 0.8 * y, 1.0).normalize().to_array()
            })));
        let lighting = dome.state.lighting.insert(Lighting::default());
        lighting.material.diffuse = Vec3::new(0.6, 0.5, 0.4).extend(0.8);
        lighting.lights[0] = Some(Light::default());
    })
}
