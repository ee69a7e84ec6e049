//! The score and the messages: a sprite for each letter, drawn over the world in immediate mode.

use std::collections::HashMap;

use m3g::glam::{Mat4, Vec2, Vec3};
use m3g::*;

use super::{art, stars};

const LETTERS: &str = "0123456789./:ABCDEFGHIJKLMNOPQRSTUVWXYZ!";
/// The letters side by side, in bands of 5 rows. Each takes 5 columns and a gap.
const FONT: &str = "\
.###. ..#.. ####. ####. #..#. ##### .###. ##### .###. .###. ..... ....# ..... .###.
#...# .##.. ....# ....# #..#. #.... #.... ....# #...# #...# ..... ...#. ..#.. #...#
#...# ..#.. .###. .###. ##### ####. ####. ...#. .###. .#### ..... ..#.. ..... #####
#...# ..#.. #.... ....# ...#. ....# #...# ..#.. #...# ....# ..... .#... ..#.. #...#
.###. .###. ##### ####. ...#. ####. .###. ..#.. .###. .###. ..#.. #.... ..... #...#
####. .#### ####. ##### ##### .#### #...# .###. ....# #...# #.... #...# #...# .###.
#...# #.... #...# #.... #.... #.... #...# ..#.. ....# #..#. #.... ##.## ##..# #...#
####. #.... #...# ####. ####. #..## ##### ..#.. ....# ###.. #.... #.#.# #.#.# #...#
#...# #.... #...# #.... #.... #...# #...# ..#.. #...# #..#. #.... #...# #..## #...#
####. .#### ####. ##### #.... .###. #...# .###. .###. #...# ##### #...# #...# .###.
####. .###. ####. .#### ##### #...# #...# #...# #...# #...# ##### ..#..
#...# #...# #...# #.... ..#.. #...# #...# #...# .#.#. .#.#. ...#. ..#..
####. #.#.# ####. .###. ..#.. #...# #...# #.#.# ..#.. ..#.. ..#.. ..#..
#.... #..#. #..#. ....# ..#.. #...# .#.#. ##.## .#.#. ..#.. .#... .....
#.... .##.# #...# ####. ..#.. .###. ..#.. #...# #...# ..#.. ##### ..#..";
const LETTERS_IN_A_BAND: usize = 14;
/// The side of a letter with its outline, and the distance from one letter to the next.
const SIDE: u32 = 7;
const PITCH: f32 = 6.0;

#[derive(Clone, Copy)]
pub enum Anchor {
    TopLeft,
    TopRight,
    Middle,
    Bottom,
}

pub struct Hud {
    camera: Handle<Camera>,
    /// Each sprite with its side, in pixels of the font. `*` is a star.
    sprites: HashMap<char, (Handle<Sprite3D>, f32)>,
}

impl Hud {
    pub fn new(scene: &mut Scene) -> Result<Self> {
        let over_all = CompositingMode::new()
            .with_blending(Blending::Alpha)
            .with_depth_test_enabled(false);
        let over_all = scene.add(over_all);
        let look = scene.add(Appearance::new().with_compositing_mode(over_all));

        let mut images = vec![('*', art::image(scene, 128, stars::paint_star)?, 11.0)];
        for (index, letter) in LETTERS.chars().enumerate() {
            images.push((letter, scene.add(outlined(index)?), SIDE as f32));
        }
        let mut sprites = HashMap::new();
        for (letter, image, side) in images {
            let sprite = Sprite3D::scaled(scene, image, look)?;
            sprites.insert(letter, (scene.add(sprite), side));
        }
        Ok(Self {
            camera: scene.add(Camera::new()),
            sprites,
        })
    }

    pub fn draw(
        &self,
        scene: &mut Scene,
        target: &mut BoundTarget<'_>,
        lines: &[(Anchor, String)],
    ) -> Result<()> {
        // Through this camera a unit is a pixel, counted from the bottom left.
        let screen = Vec2::new(target.width() as f32, target.height() as f32);
        scene[self.camera].set_parallel(screen.y, target.aspect_ratio(), -1.0, 1.0)?;
        let to_world = Mat4::from_translation((screen / 2.0).extend(0.0));
        target.set_camera(self.camera, to_world)?;

        let unit = (screen.y / 240.0)
            .round()
            .min((screen.x / 240.0).floor())
            .max(1.0);
        for (anchor, text) in lines {
            let (zoom, spot, alignment) = match anchor {
                Anchor::TopLeft => (2.0, Vec2::new(12.0 * unit, screen.y - 16.0 * unit), 0.0),
                Anchor::TopRight => (2.0, screen - Vec2::new(12.0, 16.0) * unit, 1.0),
                Anchor::Middle => (3.0, screen * Vec2::new(0.5, 0.7), 0.5),
                Anchor::Bottom => (1.0, Vec2::new(screen.x / 2.0, 12.0 * unit), 0.5),
            };
            let pixel = zoom * unit;
            let mut pen = spot - Vec2::X * alignment * text.len() as f32 * PITCH * pixel;
            for letter in text.chars() {
                let Some(&(sprite, side)) = self.sprites.get(&letter) else {
                    pen.x += PITCH * pixel;
                    continue;
                };
                // On whole pixels of the screen, letters stay crisp.
                let half = side * pixel / 2.0;
                let center = ((pen - Vec2::Y * half).floor() + half).extend(0.0);
                let size = Mat4::from_scale(Vec3::splat(side * pixel));
                target.render_node(scene, sprite, Mat4::from_translation(center) * size)?;
                pen.x += (side - 1.0) * pixel;
            }
        }
        Ok(())
    }
}

/// Letter `index` of the font, in white with a dark outline.
fn outlined(index: usize) -> Result<Image2D> {
    let band: Vec<_> = FONT
        .lines()
        .skip(index / LETTERS_IN_A_BAND * 5)
        .take(5)
        .collect();
    let left = index % LETTERS_IN_A_BAND * 6;
    let is_ink = |x: u32, y: u32| {
        (1..=5).contains(&x)
            && (1..=5).contains(&y)
            && band[y as usize - 1].as_bytes()[left + x as usize - 1] == b'#'
    };
    Image2D::from_fn(ImageFormat::Rgba, SIDE, SIDE, |x, y| {
        let is_near_ink = (x.saturating_sub(1)..=x + 1)
            .any(|x| (y.saturating_sub(1)..=y + 1).any(|y| is_ink(x, y)));
        match (is_ink(x, y), is_near_ink) {
            (true, _) => Color::WHITE,
            (false, true) => Color::from_rgb(0x23305a),
            (false, false) => Color::TRANSPARENT,
        }
    })
}
