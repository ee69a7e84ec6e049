//! The game plays itself, with no window.

use m3g::glam::{Vec2, Vec3Swizzles};
use m3g::{Color, Frame, Graphics3D, Result};

use crate::colors;
use crate::play::{Controls, Game};

const STEP: f32 = 1.0 / 60.0;

fn hold(game: &mut Game, controls: Controls, seconds: f32) -> Result<()> {
    (0..(seconds / STEP) as u32).try_for_each(|_| game.update(controls, STEP))
}

fn clearance(game: &Game) -> Result<f32> {
    let fox = game.fox.position;
    Ok(fox.y - game.island.ground(&game.scene, fox.xz())?.point.y)
}

#[test]
fn a_round_can_be_won_at_any_frame_rate_and_leaves_nothing_behind() -> Result<()> {
    let mut game = Game::new()?;
    let objects = game.scene.len();
    for rate in [20, 60, 144] {
        assert_eq!((game.score(), game.is_won()), (0, false));
        for _ in 0..120 * rate {
            game.update(game.autopilot(), 1.0 / rate as f32)?;
            assert!(
                clearance(&game)? >= 0.0,
                "the fox is in the ground at {}",
                game.fox.position
            );
            if game.is_won() {
                break;
            }
        }
        assert_eq!(
            (game.score(), game.is_won()),
            (15, true),
            "stuck at {}",
            game.fox.position
        );
        game.restart()?;
        assert_eq!(game.scene.len(), objects);
    }
    Ok(())
}

#[test]
fn the_gait_blends_from_standing_through_walking_to_running() -> Result<()> {
    let mut game = Game::new()?;
    let weights = |game: &Game| {
        let gaits = &game.fox.gaits;
        [gaits.stand, gaits.walk, gaits.run, gaits.jump]
            .map(|gait| (game.scene[gait].weight() * 10.0).round() as u8)
    };
    assert_eq!(weights(&game), [10, 0, 0, 0]);
    let walk = Controls {
        steer: Vec2::Y,
        ..Controls::default()
    };
    hold(&mut game, walk, 1.0)?;
    assert_eq!(weights(&game), [0, 10, 0, 0]);
    hold(&mut game, Controls { run: true, ..walk }, 0.13)?;
    assert_eq!(weights(&game), [0, 5, 5, 0]);
    hold(&mut game, Controls { run: true, ..walk }, 0.5)?;
    assert_eq!(weights(&game), [0, 0, 10, 0]);
    assert_eq!(clearance(&game)?, 0.0);

    hold(
        &mut game,
        Controls {
            jump: true,
            ..Controls::default()
        },
        0.4,
    )?;
    assert_eq!(weights(&game), [0, 0, 0, 10]);
    assert!(clearance(&game)? > 1.0);
    Ok(())
}

#[test]
fn the_fox_wades_but_never_leaves_the_island() -> Result<()> {
    let mut game = Game::new()?;
    for jump in [false, true] {
        game.restart()?;
        hold(
            &mut game,
            Controls {
                steer: Vec2::NEG_Y,
                run: true,
                jump,
            },
            4.0,
        )?;
        hold(&mut game, Controls::default(), 2.0)?;
        assert!(
            (-0.5..0.0).contains(&game.fox.position.y),
            "{}",
            game.fox.position
        );
    }
    Ok(())
}

#[test]
fn the_picture_shows_the_fox_and_the_score_at_any_size() -> Result<()> {
    let (mut game, mut g3d) = (Game::new()?, Graphics3D::new());
    let mut draw = |game: &mut Game, width, height| -> Result<Frame> {
        let mut frame = Frame::new(width, height)?;
        game.draw(&mut g3d.bind(&mut frame))?;
        Ok(frame)
    };
    // The white pixels of the top left corner.
    let score = |frame: &Frame| -> Vec<_> {
        let corner = (8..24).flat_map(|y| (32..90).map(move |x| (x, y)));
        corner
            .filter(|&(x, y)| frame.pixel(x, y) == Some(Color::WHITE))
            .collect()
    };
    let first = draw(&mut game, 426, 240)?;
    let is_fur =
        |&[red, green, blue, _]: &[u8; 4]| red > 200 && (90..140).contains(&green) && blue < 60;
    let around_the_fox = (120..180).flat_map(|y| (195..230).map(move |x| (x, y)));
    let fur = around_the_fox.filter(|&(x, y)| is_fur(&first.pixel(x, y).unwrap().to_array()));
    assert!(fur.count() > 30 && colors(&first).len() > 1000);

    while game.score() == 0 {
        game.update(game.autopilot(), STEP)?;
    }
    let later = draw(&mut game, 426, 240)?;
    assert!(score(&later).len() > 100);
    assert_ne!(score(&first), score(&later));
    draw(&mut game, 1, 1)?;
    draw(&mut game, 30, 500).map(drop)
}
