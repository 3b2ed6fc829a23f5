//! Cleaning up when Ctrl-C or `kill` ends the process. A hang-up is left alone, for `nohup`'s sake.

use std::path::PathBuf;
use std::process::Child;
use std::sync::{Mutex, MutexGuard, PoisonError, Weak};

/// What must not outlive the process.
pub struct Cleanup {
    pub temporaries: Vec<PathBuf>,
    /// The references are weak, so a finished job need not remove its entry.
    pub children: Vec<Weak<Mutex<Child>>>,
}

static CLEANUP: Mutex<Cleanup> = Mutex::new(Cleanup {
    temporaries: Vec::new(),
    children: Vec::new(),
});

/// Keeps any signal from ending the process while the result is held.
pub fn hold_off() -> MutexGuard<'static, Cleanup> {
    #[cfg(not(target_family = "wasm"))]
    {
        static WATCHING: std::sync::Once = std::sync::Once::new();
        WATCHING.call_once(handlers::install);
    }
    CLEANUP.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(not(target_family = "wasm"))]
mod handlers {
    use std::sync::Weak;

    const SIGINT: i32 = 2;

    pub fn install() {
        // This fails, as it should, in a background job, for which the shell has Ctrl-C ignored.
        let _ = ctrlc::try_set_handler(|| end_by(SIGINT));

        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGTERM, SIGXFSZ};
            // Once SIGXFSZ is caught, a write past the limit on file size is an ordinary error.
            if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGXFSZ]) {
                let _ = std::thread::Builder::new().spawn(move || {
                    if signals.forever().any(|signal| signal == SIGTERM) {
                        end_by(SIGTERM);
                    }
                });
            }
        }
    }

    fn end_by(signal: i32) {
        let cleanup = super::hold_off();
        for path in &cleanup.temporaries {
            let _ = std::fs::remove_file(path);
        }
        for child in cleanup.children.iter().filter_map(Weak::upgrade) {
            if let Ok(mut process) = child.lock() {
                let _ = process.kill();
            }
        }
        // A shell leaves its loop only if the command really died of the signal.
        #[cfg(unix)]
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
}
