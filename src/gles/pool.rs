//! A work-stealing pool of threads that help the calling one.
//!
//! A frame is a few phases of a millisecond or less, and waking a thread takes a twentieth of one.
//! A general pool such as rayon's puts the caller to sleep and wakes it again for every frame. Here
//! the caller starts on the work at once, helpers join when they can, and nobody waits for a helper
//! that comes too late. Nothing is allocated after the threads have started.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::spin::spin_until;
use super::stack::roomy_thread;
use super::unchecked::ScopedTask;

/// Beyond this many threads, some share a run of the items.
const MAX_QUEUES: usize = 16;
/// Where address space is limited, the threads' stacks must leave this much for the frame.
const SPARE_BYTES: usize = 32 << 20;

#[derive(Default)]
struct Shared {
    task: ScopedTask,
    /// Counts the tasks offered.
    round: AtomicUsize,
    closing: AtomicBool,
}

#[derive(Default)]
pub(super) struct Pool {
    shared: Arc<Shared>,
    helpers: Vec<JoinHandle<()>>,
}

/// Keeps what different threads write on different cache lines.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct PaddedMutex<T>(Mutex<T>);

impl<T> PaddedMutex<T> {
    pub fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Pool {
    /// The caller counts as one.
    pub fn threads(&self) -> usize {
        self.helpers.len() + 1
    }

    pub fn grow_to(&mut self, threads: usize) -> io::Result<()> {
        for number in self.threads()..threads {
            let mut spare = Vec::<u8>::new();
            spare.try_reserve_exact(SPARE_BYTES)?;
            drop(std::hint::black_box(spare));
            let shared = Arc::clone(&self.shared);
            let builder = roomy_thread(number);
            self.helpers
                .push(builder.spawn(move || help(&shared, number))?);
        }
        Ok(())
    }

    /// Works through `items` with as many threads as there is scratch memory for.
    ///
    /// Each thread has a run of the items to itself, the same one every time, so what it wrote
    /// there is still in its own cache. When that is done it takes from the far end of the others.
    pub fn for_each<T: Send, M: Send>(
        &self,
        scratch: &[PaddedMutex<M>],
        items: &mut [T],
        work: impl Fn(&mut M, &mut T) + Sync,
    ) {
        if let [only] = scratch {
            let mut only = only.lock();
            return items.iter_mut().for_each(|item| work(&mut only, item));
        }
        let count = scratch.len().min(MAX_QUEUES);
        let mut parts = items.chunks_mut(items.len().div_ceil(count).max(1));
        let queues: [_; MAX_QUEUES] =
            std::array::from_fn(|_| PaddedMutex::new(parts.next().unwrap_or_default().iter_mut()));
        self.run(scratch.len(), &|number| {
            let Some(mut scratch) = scratch.get(number).map(PaddedMutex::lock) else {
                return;
            };
            for step in 0..count {
                let queue = &queues[(number + step) % count];
                let next = || match step {
                    0 => queue.lock().next(),
                    _ => queue.lock().next_back(),
                };
                std::iter::from_fn(next).for_each(|item| work(&mut scratch, item));
            }
        });
    }

    /// Calls `task` with 0 here, and with its own number on each helper that comes in time.
    fn run(&self, threads: usize, task: &(dyn Fn(usize) + Sync)) {
        let caught = PaddedMutex::new(None);
        let on_helper = |number| {
            if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| task(number))) {
                *caught.lock() = Some(payload);
            }
        };
        self.shared.task.offer(&on_helper, || {
            self.wake(threads - 1);
            task(0);
        });
        if let Some(payload) = caught.lock().take() {
            panic::resume_unwind(payload);
        }
    }

    fn wake(&self, helpers: usize) {
        self.shared.round.fetch_add(1, Ordering::Release);
        for helper in self.helpers.iter().take(helpers) {
            helper.thread().unpark();
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.shared.closing.store(true, Ordering::Release);
        self.wake(self.helpers.len());
        for helper in self.helpers.drain(..) {
            // A helper hands its panics on, so there is nothing to learn here.
            let _ = helper.join();
        }
    }
}

fn help(shared: &Shared, number: usize) {
    let mut seen = 0;
    while !shared.closing.load(Ordering::Acquire) {
        let news = || Some(shared.round.load(Ordering::Acquire)).filter(|&round| round != seen);
        let Some(round) = spin_until(news) else {
            thread::park();
            continue;
        };
        seen = round;
        shared.task.take_part(number);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    fn pool(threads: usize) -> (Pool, Vec<PaddedMutex<()>>) {
        let mut pool = Pool::default();
        pool.grow_to(threads).unwrap();
        (pool, (0..threads).map(|_| PaddedMutex::default()).collect())
    }

    #[test]
    fn every_item_is_worked_on_once() {
        let (pool, scratch) = pool(MAX_QUEUES + 2);
        for threads in 1..=scratch.len() {
            for len in [0, 1, 5, 17, 100] {
                let mut items = vec![0; len];
                pool.for_each(&scratch[..threads], &mut items, |(), item| *item += 1);
                assert_eq!(items, vec![1; len], "{threads} threads");
            }
        }
    }

    #[test]
    fn a_panic_on_a_helper_reaches_the_caller_and_the_pool_lives_on() {
        let (pool, scratch) = pool(2);
        let both = Barrier::new(2);
        for _ in 0..2 {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
                pool.for_each(&scratch, &mut [0, 1], |(), &mut item| {
                    both.wait();
                    assert_eq!(item, 0);
                });
            }));
            assert!(outcome.is_err());
        }
    }
}
