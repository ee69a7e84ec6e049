//! Drawing on several threads, watched through the span that each tile is drawn in. The watcher is
//! the whole process's, so these tests are on their own.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use m3g::glam::Vec4;
use m3g::gles::{Clear, Context, Pass, Surface};
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{TestScene, read};
use tracing::{Event, Metadata, Subscriber, span};

/// What a thread does before it draws a tile.
enum TileAction {
    Nothing,
    /// Waits until this many threads have come, so that none can draw everything alone.
    Meet(usize, HashSet<ThreadId>),
    Panic,
}

static ACTION: Mutex<TileAction> = Mutex::new(TileAction::Nothing);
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
        ACTION.clear_poison();
        *lock(&ACTION) = TileAction::Nothing;
        turn
    }
}

impl Subscriber for Watcher {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.name() == "tiles"
    }

    fn enter(&self, _: &span::Id) {
        let mut action = lock(&ACTION);
        match &mut *action {
            TileAction::Nothing => return,
            TileAction::Meet(_, met) => met.insert(thread::current().id()),
            TileAction::Panic => panic!("a fault in a kernel"),
        };
        ARRIVAL.notify_all();
        let is_early = |action: &mut TileAction| matches!(action, TileAction::Meet(count, met) if met.len() < *count);
        let waited = ARRIVAL.wait_timeout_while(action, Duration::from_secs(60), is_early);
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
        picture(&mut context, &Random::new(0).scene(), |_| ());
    }
    context
}

/// Large enough to be shared out among eight threads.
fn picture(
    context: &mut Context,
    scene: &TestScene,
    before_reading: impl FnOnce(&mut Pass<'_>),
) -> Vec<u8> {
    let mut surface = Surface::new(563, 362, scene.config).unwrap();
    let pass = &mut context.begin(&mut surface);
    pass.clear(Clear::all(Vec4::splat(0.5)));
    scene.draws.iter().for_each(|figure| figure.record(pass));
    before_reading(pass);
    read(pass)
}

#[test]
fn each_thread_draws_tiles_and_the_bytes_are_the_same() {
    let _turn = Watcher::take();
    let mut contexts = [1, 2, 3, 8].map(|threads| (threads, context(threads)));
    for seed in 0..100 {
        let scene = Random::new(seed).scene();
        let [expected, others @ ..] = contexts.each_mut().map(|(threads, context)| {
            *lock(&ACTION) = TileAction::Meet(*threads, HashSet::new());
            let picture = picture(context, &scene, |_| ());
            assert!(matches!(&*lock(&ACTION), TileAction::Meet(_, met) if met.len() == *threads));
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
    let scene = Random::new(1).scene();
    for threads in [1, 3] {
        let mut context = context(threads);
        let expected = picture(&mut context, &scene, |_| ());
        *lock(&ACTION) = TileAction::Panic;
        let faulty = AssertUnwindSafe(|| picture(&mut context, &scene, |pass| pass.flush()));
        assert!(panic::catch_unwind(faulty).is_err());
        *lock(&ACTION) = TileAction::Nothing;
        assert!(picture(&mut context, &scene, |_| ()) == expected);
    }
}
