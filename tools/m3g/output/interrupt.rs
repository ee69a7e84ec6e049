//! Leaving no partial file behind when a signal ends the command.

/// Starts a thread that removes unfinished files, and then lets the signal take its course. If the
/// system has no thread to spare, signals end the command at once, as they otherwise would.
#[cfg(unix)]
pub fn discard_outputs_on_signal() {
    use std::sync::mpsc;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    let (hand_over, handed) = mpsc::channel::<Signals>();
    let waiter = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(move || {
            if let Some(signal) = handed
                .recv()
                .ok()
                .and_then(|mut signals| signals.forever().next())
            {
                _ = m3g::OutputFile::discard_all(|| emulate_default_handler(signal));
            }
        });
    // Where nothing tells, a hang-up is taken to be ignored, since `nohup` relies on that.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM]
        .into_iter()
        .filter(|signal| ignored >> (signal - 1) & 1 == 0);
    if let Ok(signals) = waiter.and_then(|_| Signals::new(wanted)) {
        _ = hand_over.send(signals);
    }
}

/// A bit for each signal that the command was started to ignore, as `nohup` and `&` arrange.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn discard_outputs_on_signal() {}
