//! Settings of the system's allocator.

/// glibc reserves 64 MB of address space for each thread that allocates, as starting one does. The
/// drawing threads allocate next to nothing, so all can share one arena.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the setting has no safe wrapper")]
pub fn share_one_arena() {
    // SAFETY: the call takes two integers, and `main` makes it before there is a second thread.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn share_one_arena() {}
