//! Drawing on several threads, watched through the span that each tile is drawn in. The watcher is
//! the whole process's, so these tests are on their own.

#[path = "gles/sketch/mod.rs"]
#[allow(dead_code, reason = "the other tests use the rest")]
mod sketch;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use m3g::glam::Vec4;
use m3g::gles::{Clear, Context, Pass, Surface};
use sketch::dice::Dice;
use sketch::{Sketch, read};
use tracing::{Event, Metadata, Subscriber, span};

/// What a thread does before it draws a tile.
enum Errand {
    Nothing,
    /// Waits until this many threads have come, so that none can draw everything alone.
    Meet(usize, HashSet<ThreadId>),
    Panic,
}

static ERRAND: Mutex<Errand> = Mutex::new(Errand::Nothing);
static ARRIVAL: Condvar = Condvar::new();

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Watcher;

impl Watcher {
    /// Holds off the other tests until the guard is dropped.
    fn take() -> MutexGuard<'static, ()> {
        static INSTALL: Once = Once::new();
        static TURN: Mutex<()> = Mutex::new(());
        INSTALL.call_once(|| tracing::subscriber::set_global_default(Self).unwrap());
        let turn = lock(&TURN);
        ERRAND.clear_poison();
        *lock(&ERRAND) = Errand::Nothing;
        turn
    }
}

impl Subscriber for Watcher {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.name() == "tiles"
    }

    fn enter(&self, _: &span::Id) {
        let mut errand = lock(&ERRAND);
        match &mut *errand {
            Errand::Nothing => return,
            Errand::Meet(_, met) => met.insert(thread::current().id()),
            Errand::Panic => panic!("a fault in a kernel"),
        };
        ARRIVAL.notify_all();
        let is_early =
            |errand: &mut Errand| matches!(errand, Errand::Meet(count, met) if met.len() < *count);
        let waited = ARRIVAL.wait_timeout_while(errand, Duration::from_secs(60), is_early);
        assert!(
            !waited.unwrap().1.timed_out(),
            "the other threads never came"
        );
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn event(&self, _: &Event<'_>) {}
    fn exit(&self, _: &span::Id) {}
}

/// A context that has drawn enough to start its threads.
fn context(threads: usize) -> Context {
    let mut context = Context::new();
    context
        .set_threads(NonZeroUsize::new(threads).unwrap())
        .unwrap();
    for _ in 0..4 {
        picture(&mut context, &Dice::new(0).sketch(), |_| ());
    }
    context
}

/// Large enough to be shared out among eight threads.
fn picture(
    context: &mut Context,
    sketch: &Sketch,
    before_reading: impl FnOnce(&mut Pass<'_>),
) -> Vec<u8> {
    let mut surface = Surface::new(563, 362, sketch.config).unwrap();
    let pass = &mut context.begin(&mut surface);
    pass.clear(Clear::all(Vec4::splat(0.5)));
    sketch.figures.iter().for_each(|figure| figure.record(pass));
    before_reading(pass);
    read(pass)
}

#[test]
fn each_thread_draws_tiles_and_the_bytes_are_the_same() {
    let _turn = Watcher::take();
    let mut contexts = [1, 2, 3, 8].map(|threads| (threads, context(threads)));
    for seed in 0..100 {
        let sketch = Dice::new(seed).sketch();
        let [expected, others @ ..] = contexts.each_mut().map(|(threads, context)| {
            *lock(&ERRAND) = Errand::Meet(*threads, HashSet::new());
            let picture = picture(context, &sketch, |_| ());
            assert!(matches!(&*lock(&ERRAND), Errand::Meet(_, met) if met.len() == *threads));
            picture
        });
        assert!(
            others.iter().all(|picture| *picture == expected),
            "seed {seed}"
        );
    }
}

#[test]
fn a_panic_in_a_flush_unwinds_and_the_context_draws_on() {
    let _turn = Watcher::take();
    let sketch = Dice::new(1).sketch();
    for threads in [1, 3] {
        let mut context = context(threads);
        let expected = picture(&mut context, &sketch, |_| ());
        *lock(&ERRAND) = Errand::Panic;
        let faulty = AssertUnwindSafe(|| picture(&mut context, &sketch, |pass| pass.flush()));
        assert!(panic::catch_unwind(faulty).is_err());
        *lock(&ERRAND) = Errand::Nothing;
        assert!(picture(&mut context, &sketch, |_| ()) == expected);
    }
}
