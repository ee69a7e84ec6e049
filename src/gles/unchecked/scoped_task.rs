//! A scoped task: a borrowed closure that threads which outlive it may call.

use std::sync::{PoisonError, RwLock, TryLockError};

use crate::gles::spin::spin_until;

type Task<'a> = &'a (dyn Fn(usize) + Sync);

/// The lock is the proof: a task is only ever called under a read lock, and taking it back needs the
/// write lock.
#[derive(Default)]
pub(in crate::gles) struct ScopedTask(RwLock<Option<Task<'static>>>);

impl ScopedTask {
    /// Offers `task` while `meanwhile` runs, then waits for those who took it.
    pub fn offer(&self, task: Task<'_>, meanwhile: impl FnOnce()) {
        struct Revoke<'a>(&'a ScopedTask);
        impl Drop for Revoke<'_> {
            fn drop(&mut self) {
                self.0.replace(None);
            }
        }
        let _revoke = Revoke(self);
        // SAFETY: only the lifetime changes. `_revoke` is dropped before `task` ends, also in a
        // panic. It clears the slot under the write lock, after which no call is running and none
        // can start, since `take_part` keeps no copy.
        let task = unsafe { std::mem::transmute::<Task<'_>, Task<'static>>(task) };
        self.replace(Some(task));
        meanwhile();
    }

    /// Calls the task, if one is on offer.
    pub fn take_part(&self, number: usize) {
        let slot = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(task) = *slot {
            task(number);
        }
    }

    fn replace(&self, task: Option<Task<'static>>) {
        // The others are on their last piece of work, which ends sooner than a sleeper could wake.
        let tried = spin_until(|| match self.0.try_write() {
            Ok(slot) => Some(slot),
            Err(TryLockError::Poisoned(error)) => Some(error.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        });
        *tried.unwrap_or_else(|| self.0.write().unwrap_or_else(PoisonError::into_inner)) = task;
    }
}
