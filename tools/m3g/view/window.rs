//! The window and its event loop.

use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::ViewportId;
use m3g::gles::MAX_SIDE;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use super::app::App;
use super::args::Args;
use super::screen::Screen;
use crate::failure::{Failure, Result};
use crate::setup::Size;
use crate::{painter, theme};

const SMALLEST: LogicalSize<u32> = LogicalSize::new(480, 320);
/// Software frames are not tied to the screen's, so they are paced by the clock.
const FRAME_PERIOD: Duration = Duration::from_micros(16_667);

struct Shell {
    app: App,
    size: Size,
    opened: Option<Opened>,
    /// When the latest frame was due, and when the next one is.
    last_frame: Instant,
    next_frame: Option<Instant>,
    outcome: Result,
}

struct Opened {
    window: Rc<Window>,
    surface: softbuffer::Surface<Rc<Window>, Rc<Window>>,
    input: egui_winit::State,
    screen: Screen,
    title: String,
    is_covered: bool,
}

pub fn run(args: Args) -> Result {
    let events = connect()?;
    let proxy = events.create_proxy();
    // Sending fails only once the window has closed.
    let waker = Arc::new(move || proxy.send_event(()).unwrap_or_default());
    let size = args.size;
    let mut shell = Shell {
        app: App::new(args, waker),
        size,
        opened: None,
        last_frame: Instant::now(),
        next_frame: None,
        outcome: Ok(()),
    };
    events.run_app(&mut shell).map_err(window_failure)?;
    shell.outcome
}

fn connect() -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    // Files cannot be dropped on winit's Wayland windows, so XWayland is the better choice.
    #[cfg(all(unix, not(target_vendor = "apple")))]
    if std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty()) {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(&mut builder);
    }
    builder.build().map_err(|error| {
        // winit puts the place in its own source before the cause.
        let error = error.to_string();
        let cause = error.split_once(": ").map_or(&*error, |(_, cause)| cause).trim_end_matches('.');
        Failure::unusable(format_args!(
            "there is no display to open a window on ({cause}); `m3g render FILE -o out.png` draws a picture without one, and `-o out.gif` an animation"
        ))
    })
}

fn window_failure(error: impl std::fmt::Display) -> Failure {
    Failure::unusable(format_args!("the window cannot be drawn: {error}"))
}

impl Shell {
    /// Asks for a frame after `delay`, or as soon after that as the frame rate allows.
    fn schedule(&mut self, delay: Duration) {
        if let Some(wanted) = Instant::now().checked_add(delay) {
            let due = wanted.max(self.last_frame + FRAME_PERIOD);
            self.next_frame = Some(self.next_frame.map_or(due, |earlier| earlier.min(due)));
        }
    }

    fn stop(&mut self, events: &ActiveEventLoop, outcome: Result) {
        self.outcome = outcome;
        events.exit();
    }
}

impl ApplicationHandler for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.opened.is_none() {
            match Opened::new(events, self.size) {
                Ok(opened) => self.opened = Some(opened),
                Err(failure) => self.stop(events, Err(failure)),
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.schedule(Duration::ZERO);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(opened) = &mut self.opened else {
            return;
        };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested => match opened.draw(&mut self.app) {
                Ok(_) if self.app.wants_to_quit => events.exit(),
                Ok(delay) => self.schedule(delay),
                Err(failure) => self.stop(events, Err(failure)),
            },
            event => {
                if let WindowEvent::Occluded(is_covered) = event {
                    opened.is_covered = is_covered;
                }
                if opened.input.on_window_event(&opened.window, &event).repaint {
                    self.schedule(Duration::ZERO);
                }
            }
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let now = Instant::now();
        if let (Some(due), Some(opened)) =
            (self.next_frame.take_if(|due| *due <= now), &self.opened)
        {
            // Counting from when it was due keeps late wake-ups from lowering the rate.
            self.last_frame = if now - due < FRAME_PERIOD { due } else { now };
            if !opened.is_covered {
                opened.window.request_redraw();
            }
        }
        events.set_control_flow(
            self.next_frame
                .map_or(ControlFlow::Wait, ControlFlow::WaitUntil),
        );
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.opened = None;
    }
}

impl Opened {
    fn new(events: &ActiveEventLoop, size: Size) -> Result<Self> {
        let attributes = Window::default_attributes()
            .with_title("m3g")
            .with_inner_size(LogicalSize::new(size.width, size.height))
            .with_min_inner_size(SMALLEST);
        let window = Rc::new(events.create_window(attributes).map_err(window_failure)?);
        let context = softbuffer::Context::new(window.clone()).map_err(window_failure)?;
        let surface = softbuffer::Surface::new(&context, window.clone()).map_err(window_failure)?;
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(
            theme::context(),
            ViewportId::ROOT,
            &window,
            scale,
            None,
            Some(painter::TEXTURE_SIDE),
        );
        window.request_redraw();
        Ok(Self {
            window,
            surface,
            input,
            screen: Screen::default(),
            title: String::new(),
            is_covered: false,
        })
    }

    /// Runs and shows one frame. Returns how long the next can wait.
    fn draw(&mut self, app: &mut App) -> Result<Duration> {
        let (started, size) = (Instant::now(), self.window.inner_size());
        let [Some(width), Some(height)] =
            [size.width, size.height].map(|side| NonZeroU32::new(side.min(MAX_SIDE)))
        else {
            return Ok(Duration::MAX);
        };
        let egui = self.input.egui_ctx().clone();
        let output = egui.run(self.input.take_egui_input(&self.window), |egui| {
            app.run(egui)
        });
        self.input
            .handle_platform_output(&self.window, output.platform_output);
        let title = app.title();
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }

        self.screen
            .update(&egui, output.shapes, output.textures_delta)
            .map_err(window_failure)?;
        self.surface.resize(width, height).map_err(window_failure)?;
        let mut buffer = self.surface.buffer_mut().map_err(window_failure)?;
        let (size, is_last_frame) = (
            Size {
                width: width.get(),
                height: height.get(),
            },
            buffer.age() == 1,
        );
        self.screen
            .compose(&mut app.picture, &mut buffer, size, is_last_frame)
            .map_err(window_failure)?;
        buffer.present().map_err(window_failure)?;
        app.frame_times.record(started);
        Ok(output
            .viewport_output
            .get(&ViewportId::ROOT)
            .map_or(Duration::MAX, |it| it.repaint_delay))
    }
}
