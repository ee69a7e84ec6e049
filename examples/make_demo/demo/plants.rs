//! Trees and undergrowth. Each stands on the origin.

use m3g::glam::Vec3;

use super::noise::{ramp, smooth};
use super::shape::{Shape, rgb};

fn trunk(radius: f32, height: f32) -> Shape {
    Shape::lathe(
        5,
        &[
            (radius * 1.4, -0.05),
            (radius, height * 0.4),
            (radius * 0.8, height),
        ],
    )
    .painted(0x8a5a44)
}

fn lump(cuts: u16, radius: f32) -> Shape {
    Shape::geodesic(cuts).with_each(|vertex| {
        vertex.position *= radius * (0.8 + 0.4 * smooth(vertex.position * 2.3 + radius * 40.0))
    })
}

pub fn pine() -> Shape {
    let tiers = [
        (0.3, 0.2, 0x1f8a70),
        (0.24, 0.43, 0x2ba37a),
        (0.16, 0.66, 0x45bd82),
    ]
    .map(|(radius, base, color)| {
        Shape::lathe(
            7,
            &[
                (0.0, base + 0.05),
                (radius, base),
                (0.0, base + 0.2 + radius),
            ],
        )
        .turned(Vec3::Y, base)
        .painted(color)
    });
    Shape::join(tiers.into_iter().chain([trunk(0.045, 0.3)])).faceted()
}

pub fn blossom_tree() -> Shape {
    let crown = Shape::join([
        lump(2, 0.3).at(0.0, 0.68, 0.0),
        lump(2, 0.2).at(0.24, 0.52, 0.06),
        lump(2, 0.18).at(-0.22, 0.55, -0.08),
    ]);
    let crown = crown
        .faceted()
        .painted_by(|centre| rgb(0xf5699c).lerp(rgb(0xffc4d2), ramp(0.35, 0.95, centre.y)));
    Shape::join([crown, trunk(0.045, 0.55).faceted()])
}

pub fn boulder() -> Shape {
    Shape::join([
        lump(1, 0.11).at(0.0, 0.06, 0.0),
        lump(1, 0.06).at(0.12, 0.04, 0.04),
    ])
    .painted(0xb3aec4)
    .faceted()
}

pub fn toadstools() -> Shape {
    let toadstool = Shape::join([
        Shape::lathe(5, &[(0.03, 0.0), (0.02, 0.15)]).painted(0xfff1d8),
        Shape::lathe(7, &[(0.0, 0.14), (0.085, 0.13), (0.06, 0.19), (0.0, 0.21)]).painted(0xff4f4a),
    ]);
    Shape::join([
        toadstool.clone(),
        toadstool
            .scaled(Vec3::splat(0.65))
            .turned(Vec3::Z, -0.04)
            .at(0.09, 0.0, 0.03),
    ])
    .faceted()
}

pub fn flowers() -> Shape {
    let flowers = [(0.0, 0xfff3a8), (0.33, 0xffffff), (0.66, 0xffc93c)]
        .into_iter()
        .flat_map(|(turn, color)| {
            let stem = Shape::lathe(3, &[(0.014, 0.0), (0.004, 0.14)]).painted(0x7fd06a);
            let head = Shape::lathe(4, &[(0.0, 0.12), (0.027, 0.145), (0.0, 0.165)]).painted(color);
            [stem, head].map(|part| {
                part.turned(Vec3::Z, 0.03 + 0.07 * turn)
                    .at(-0.02, 0.0, 0.0)
                    .turned(Vec3::Y, turn)
            })
        });
    Shape::join(flowers).faceted()
}
