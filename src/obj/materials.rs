//! MTL files.

use glam::{Vec2, Vec3};

use super::statements::{first_word, numbers, statements};
use crate::LimitExceeded;
use crate::loader::Budget;

/// Colours are as they are displayed.
#[derive(Clone, Default)]
pub(crate) struct Material {
    pub name: String,
    pub diffuse: Option<Vec3>,
    pub specular: Option<Vec3>,
    pub emissive: Option<Vec3>,
    pub shininess: Option<f32>,
    dissolve: Option<f32>,
    transparency: Option<f32>,
    pub diffuse_map: Option<Map>,
    pub emissive_map: Option<Map>,
    pub opacity_map: Option<Map>,
    pub has_bump_map: bool,
}

/// An image, and how it is laid on.
#[derive(Clone)]
pub(crate) struct Map {
    pub file: String,
    pub scale: Vec2,
    pub offset: Vec2,
    pub is_clamped: bool,
}

impl Material {
    /// Some exporters write `Tr 1` for opaque, and nobody means a surface to be invisible.
    pub fn opacity(&self) -> f32 {
        let rest = self.transparency.filter(|&it| it < 1.0).map(|it| 1.0 - it);
        self.dissolve.or(rest).unwrap_or(1.0).clamp(0.0, 1.0)
    }
}

/// Every exporter has statements of its own, so what is not understood is passed over.
pub(crate) fn read(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Material>, LimitExceeded> {
    let mut all = Vec::new();
    for statement in statements(bytes) {
        let (keyword, text) = (
            statement.keyword().to_ascii_lowercase(),
            statement.arguments(),
        );
        if keyword == "newmtl" {
            budget.spend_bytes(size_of::<Material>() as u64)?;
            all.push(Material {
                name: text.to_owned(),
                ..Material::default()
            });
        }
        let Some(material) = all.last_mut() else {
            continue;
        };
        match keyword.as_str() {
            "kd" => material.diffuse = color(text),
            "ks" => material.specular = color(text),
            "ke" => material.emissive = color(text),
            "ns" => material.shininess = numbers(text).next(),
            "d" => material.dissolve = numbers(text.trim_start_matches("-halo")).next(),
            "tr" => material.transparency = numbers(text).next(),
            "map_kd" => material.diffuse_map = map(text),
            "map_ke" => material.emissive_map = map(text),
            "map_d" => material.opacity_map = map(text),
            "bump" | "map_bump" | "norm" => material.has_bump_map = true,
            _ => {}
        }
    }
    Ok(all)
}

/// One number is a grey.
fn color(text: &str) -> Option<Vec3> {
    let mut channels = numbers(text);
    let red = channels.next()?;
    let [green, blue] = [(); 2].map(|()| channels.next().unwrap_or(red));
    Some(Vec3::new(red, green, blue).clamp(Vec3::ZERO, Vec3::ONE))
}

/// Options come first, and all the rest is the name, which may have spaces.
fn map(text: &str) -> Option<Map> {
    // Each option looks through the rest of the line, and no sound line is this long.
    let mut text = &text[..text.floor_char_boundary(4096)];
    let (mut scale, mut offset, mut is_clamped) = (Vec2::ONE, Vec2::ZERO, false);
    loop {
        let (option, mut rest) = first_word(text);
        match option {
            "-s" | "-o" | "-t" | "-mm" => {
                let given = Vec::from_iter(numbers(rest).take(3));
                given.iter().for_each(|_| rest = first_word(rest).1);
                let pair = |or| Vec2::from([0, 1].map(|at| given.get(at).copied().unwrap_or(or)));
                match option {
                    "-s" => scale = pair(1.0),
                    "-o" => offset = pair(0.0),
                    _ => {}
                }
            }
            "-clamp" | "-blendu" | "-blendv" | "-bm" | "-boost" | "-cc" | "-colorspace"
            | "-imfchan" | "-texres" | "-type" => {
                let value;
                (value, rest) = first_word(rest);
                is_clamped |= (option, value) == ("-clamp", "on");
            }
            _ => break,
        }
        text = rest;
    }
    let file = text.trim_matches('"').to_owned();
    (!file.is_empty()).then_some(Map {
        file,
        scale,
        offset,
        is_clamped,
    })
}
