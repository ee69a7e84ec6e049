//! Room for unoptimised kernels.
//!
//! Without optimisation every temporary of every inlined vector operation gets its own place on the
//! stack, and one kernel takes up to 2.7 MB. A test's thread has 2 MB, and on Windows the main one
//! has 1 MB. The build script says whether this build is such a one.

use std::{panic, thread};

/// Whether the kernels may need more stack than the calling thread has.
pub(super) const MAY_BE_SHORT: bool = cfg!(unoptimized);

const SIZE: usize = if MAY_BE_SHORT { 16 << 20 } else { 1 << 20 };

/// A thread that this build of the kernels fits on.
pub(super) fn roomy_thread(number: usize) -> thread::Builder {
    thread::Builder::new()
        .name(format!("m3g-{number}"))
        .stack_size(SIZE)
}

/// Runs `work` on a [`roomy_thread`] and waits for it, or runs it here if there is none to be had.
/// Inlining it, or `work` into it, would put the large frame on the caller's stack after all.
#[inline(never)]
pub(super) fn with_room(work: &mut (dyn FnMut() + Send)) {
    let outcome = thread::scope(|scope| {
        let thread = roomy_thread(0).spawn_scoped(scope, &mut *work);
        thread.map(thread::ScopedJoinHandle::join)
    });
    match outcome {
        Ok(Ok(())) => {}
        Ok(Err(payload)) => panic::resume_unwind(payload),
        Err(_) => std::hint::black_box(work)(),
    }
}

#[cfg(all(test, unoptimized))]
mod tests {
    use std::hint::black_box;

    use super::*;

    /// Inlined, its array would lie on the caller's stack too.
    #[inline(never)]
    fn take_four_megabytes() -> u8 {
        black_box(&mut [7; 4 << 20])[0]
    }

    #[test]
    fn work_may_take_more_stack_than_its_caller_has() {
        let mut last = 0;
        with_room(&mut || last = take_four_megabytes());
        assert_eq!(last, 7);
    }
}
