//! Star Island: run a fox round an island and collect its stars, against the clock.
//!
//! ```text
//! cargo run --release --example game                  # arrows or WASD, Shift, Space, R, Esc
//! cargo run --release --example game -- --headless    # plays itself, and times its frames
//! ```
//!
//! `docs/guide.md` walks through this code. `play` is the game, and knows nothing of windows.

mod play;
mod window;

use std::error::Error;
use std::time::Instant;

use m3g::{Frame, Graphics3D};

use play::Game;

const WIDTH: u32 = 1280;
const HEIGHT: u32 = 720;
const FRAMES_A_SECOND: u32 = 60;

fn main() -> Result<(), Box<dyn Error>> {
    match std::env::args().nth(1).as_deref() {
        None => window::run(Game::new()?),
        Some("--headless") => play_headless(Game::new()?),
        Some(other) => Err(format!("unknown option {other}: the only one is --headless").into()),
    }
}

/// Plays one round as fast as it can be drawn, and saves a frame of it.
fn play_headless(mut game: Game) -> Result<(), Box<dyn Error>> {
    let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(WIDTH, HEIGHT)?);
    let mut times = Vec::new();
    while !game.is_won() {
        let start = Instant::now();
        game.update(game.autopilot(), 1.0 / FRAMES_A_SECOND as f32)?;
        game.draw(&mut g3d.bind(&mut frame))?;
        times.push(start.elapsed());
        if times.len() == 150 {
            frame.save_png("game.png")?;
        }
    }
    times.sort();
    let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
    println!(
        "{} stars in {} frames of {WIDTH}x{HEIGHT}; wrote game.png",
        game.score(),
        times.len()
    );
    println!("a frame took {median:.1?} at the median, and {slow:.1?} at the 99th percentile");
    Ok(())
}
