//! What stands on the island, modelled from stock shapes. Each has its foot at the origin.

use m3g::glam::{Vec3, Vec3Swizzles};
use m3g::{Color, MeshData, shapes};

use super::art::{self, join, part};

pub fn pedestal() -> MeshData {
    let drum = |radius, height, y, rgb| {
        part(
            shapes::cylinder(radius, height, 8),
            Vec3::ONE,
            Vec3::Y * y,
            Color::from_rgb(rgb),
        )
    };
    join([
        drum(1.15, 2.0, -0.1, 0xb9b2b8),
        drum(1.3, 0.25, 1.0, 0xe8dfd2),
    ])
}

pub fn rock() -> MeshData {
    let stone = |scale: [f32; 3], place: [f32; 3]| {
        part(
            shapes::sphere(1.0, 6),
            scale,
            place,
            Color::from_rgb(0xaaa8b4),
        )
    };
    join([
        stone([1.0, 0.85, 0.8], [0.0, 0.1, 0.0]),
        stone([0.5, 0.45, 0.55], [0.9, 0.0, 0.4]),
    ])
}

pub fn trunk() -> MeshData {
    part(
        shapes::cylinder(0.22, 4.6, 6),
        Vec3::ONE,
        Vec3::Y * 1.8,
        Color::from_rgb(0x96603c),
    )
}

pub fn pine() -> MeshData {
    let tiers = [
        (1.6, 4.0, 0x23875a),
        (1.25, 5.0, 0x2c9c60),
        (0.85, 5.9, 0x3db26a),
    ];
    join(tiers.map(|(radius, y, rgb)| {
        part(
            shapes::cone(radius, 1.9, 7),
            Vec3::ONE,
            Vec3::Y * y,
            Color::from_rgb(rgb),
        )
    }))
}

pub fn blossom(rgb: u32) -> MeshData {
    let balls = [
        (1.4, [0.0, 4.6, 0.0]),
        (0.95, [1.05, 4.0, 0.2]),
        (0.85, [-0.8, 3.9, -0.6]),
    ];
    join(balls.map(|(radius, place)| {
        part(
            shapes::sphere(radius, 8),
            Vec3::ONE,
            place,
            Color::from_rgb(rgb),
        )
    }))
}

pub fn flowers(rgb: u32) -> MeshData {
    join((0..3).flat_map(|n| {
        let foot = (art::sunflower(n, 3) * 0.45).extend(0.0).xzy();
        [
            part(
                shapes::cone(0.05, 0.5, 3),
                Vec3::ONE,
                foot + Vec3::Y * 0.1,
                Color::from_rgb(0x3f9a3c),
            ),
            part(
                shapes::sphere(0.09, 5),
                [1.0, 0.6, 1.0],
                foot + Vec3::Y * 0.33,
                Color::from_rgb(rgb),
            ),
        ]
    }))
}
