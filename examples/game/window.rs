//! The window, the keys and the clock.

use std::collections::HashSet;
use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::time::{Duration, Instant};

use m3g::glam::Vec2;
use m3g::{BindOptions, Graphics3D, Target};
use softbuffer::{Context, Surface};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::{KeyEvent, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::{Window, WindowId};

use crate::play::{Controls, Game};
use crate::{FRAMES_A_SECOND, HEIGHT, WIDTH};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const TITLE: &str = "Star Island";
/// After a stall the game slows down, rather than let the fox leap through a rock.
const LONGEST_STEP: Duration = Duration::from_millis(50);

struct App {
    game: Game,
    g3d: Graphics3D,
    surface: Option<Surface<Rc<Window>, Rc<Window>>>,
    held: HashSet<KeyCode>,
    /// Keys that went down since the last frame, so that the briefest tap counts.
    tapped: HashSet<KeyCode>,
    /// The game plays itself until a key is pressed.
    has_player: bool,
    last_frame: Instant,
    next_frame: Instant,
    /// When the present count of frames began, and that count.
    tally: (Instant, u32),
    outcome: Outcome,
}

pub fn run(game: Game) -> Outcome {
    let events = EventLoop::new()
        .map_err(|error| format!("cannot open a window (--headless needs none): {error}"))?;
    let mut app = App {
        game,
        g3d: Graphics3D::new(),
        surface: None,
        held: HashSet::new(),
        tapped: HashSet::new(),
        has_player: false,
        last_frame: Instant::now(),
        next_frame: Instant::now(),
        tally: (Instant::now(), 0),
        outcome: Ok(()),
    };
    events.run_app(&mut app)?;
    app.outcome
}

impl App {
    fn open(&mut self, events: &ActiveEventLoop) -> Outcome {
        let window = Window::default_attributes().with_title(TITLE);
        let window = Rc::new(
            events.create_window(window.with_inner_size(PhysicalSize::new(WIDTH, HEIGHT)))?,
        );
        self.surface = Some(Surface::new(&Context::new(window.clone())?, window)?);
        Ok(())
    }

    fn key(&mut self, key: KeyCode, is_down: bool) -> Outcome {
        if !is_down {
            self.held.remove(&key);
            return Ok(());
        }
        self.held.insert(key);
        self.tapped.insert(key);
        if key == KeyCode::KeyR || !self.has_player {
            self.has_player = true;
            self.game.restart()?;
        }
        Ok(())
    }

    fn controls(&self) -> Controls {
        use KeyCode::*;
        let any = |keys: &[KeyCode]| {
            keys.iter()
                .any(|key| self.held.contains(key) || self.tapped.contains(key))
        };
        let axis = |less, more| f32::from(any(more)) - f32::from(any(less));
        Controls {
            steer: Vec2::new(
                axis(&[ArrowLeft, KeyA], &[ArrowRight, KeyD]),
                axis(&[ArrowDown, KeyS], &[ArrowUp, KeyW]),
            ),
            run: any(&[ShiftLeft, ShiftRight]),
            jump: any(&[Space]),
        }
    }

    fn update(&mut self) -> Outcome {
        let now = Instant::now();
        let step = (now - self.last_frame).min(LONGEST_STEP);
        self.last_frame = now;
        if !self.has_player && self.game.is_won() {
            self.game.restart()?;
        }
        let controls = if self.has_player {
            self.controls()
        } else {
            self.game.autopilot()
        };
        self.tapped.clear();
        Ok(self.game.update(controls, step.as_secs_f32())?)
    }

    fn draw(&mut self) -> Outcome {
        let Some(surface) = &mut self.surface else {
            return Ok(());
        };
        let PhysicalSize { width, height } = surface.window().inner_size();
        // A minimised window has no pixels.
        let Some((columns, rows)) = NonZeroU32::new(width).zip(NonZeroU32::new(height)) else {
            return Ok(());
        };
        surface.resize(columns, rows)?;

        let mut pixels = surface.buffer_mut()?;
        let target = Target::xrgb32(&mut pixels, width, height, width as usize)?;
        // Every pixel is drawn anew, so the old ones need not be read.
        let options = BindOptions::new().with_overwrite(true);
        self.game.draw(&mut self.g3d.bind_with(target, options))?;
        pixels.present()?;

        let (since, frames) = &mut self.tally;
        *frames += 1;
        if since.elapsed().as_secs() >= 1 {
            let rate = *frames as f32 / since.elapsed().as_secs_f32();
            surface
                .window()
                .set_title(&format!("{TITLE}, {rate:.0} frames a second"));
            self.tally = (Instant::now(), 0);
        }
        Ok(())
    }

    fn exit_on_error(&mut self, events: &ActiveEventLoop, outcome: Outcome) {
        if outcome.is_err() {
            self.outcome = outcome;
            events.exit();
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let outcome = self.open(events);
        self.exit_on_error(events, outcome);
    }

    /// A window of plain pixels has no vertical sync to wait for, so a timer sets the pace.
    fn new_events(&mut self, events: &ActiveEventLoop, _: StartCause) {
        let now = Instant::now();
        if now >= self.next_frame {
            self.next_frame = (self.next_frame + Duration::from_secs(1) / FRAMES_A_SECOND).max(now);
            self.surface
                .iter()
                .for_each(|surface| surface.window().request_redraw());
        }
        events.set_control_flow(ControlFlow::WaitUntil(self.next_frame));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let mut outcome = Ok(());
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::Focused(false) => self.held.clear(),
            WindowEvent::KeyboardInput {
                event:
                    KeyEvent {
                        physical_key: PhysicalKey::Code(key),
                        state,
                        repeat: false,
                        ..
                    },
                is_synthetic: false,
                ..
            } => match key {
                KeyCode::Escape => events.exit(),
                _ => outcome = self.key(key, state.is_pressed()),
            },
            WindowEvent::RedrawRequested => outcome = self.update().and_then(|()| self.draw()),
            _ => {}
        }
        self.exit_on_error(events, outcome);
    }
}
