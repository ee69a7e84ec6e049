//! How much memory a piece of work takes.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::Result;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

fn count(layout: Layout) {
    PEAK.fetch_max(
        LIVE.fetch_add(layout.size(), Relaxed) + layout.size(),
        Relaxed,
    );
}

// SAFETY: Every call is passed to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout);
        // SAFETY: The caller's promises are the ones needed.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout);
        // SAFETY: The caller's promises are the ones needed.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: The caller's promises are the ones needed.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Bytes above what there was before.
pub struct Usage {
    /// The most that was allocated at once, touched or not.
    pub reserved: usize,
    /// The most that was resident at once.
    pub resident: usize,
}

pub fn usage(work: impl FnOnce() -> Result<()>) -> Result<Usage> {
    // Freed pages would otherwise stay resident, and be used again unseen.
    #[cfg(target_env = "gnu")]
    // SAFETY: It has no preconditions.
    unsafe {
        libc::malloc_trim(0);
    }
    // This sets Linux's high-water mark back to what is resident now.
    fs::write("/proc/self/clear_refs", "5")?;
    let (resident, reserved) = (resident_peak()?, LIVE.load(Relaxed));
    PEAK.store(reserved, Relaxed);
    work()?;
    Ok(Usage {
        reserved: PEAK.load(Relaxed) - reserved,
        resident: resident_peak()?.saturating_sub(resident),
    })
}

fn resident_peak() -> Result<usize> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(line
        .ok_or("the system does not report resident memory")?
        .trim()
        .parse::<usize>()?
        * 1024)
}
