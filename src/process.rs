//! The threads and the signals of a command that takes its time.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};
use throng_runtime::Problem;

use crate::console;

/// What shells give for a program that Ctrl-C ended.
pub const INTERRUPTED_STATUS: u8 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C only asks the work to end, and a second ends the program.
pub fn catch_interrupt() {
    let interrupt = || {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED_STATUS.into());
        }
    };
    if let Err(error) = ctrlc::set_handler(interrupt) {
        console::say(Problem::warning(format!("Ctrl-C would leave the files unfinished: {error}")));
    }
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// So many, or one for each core.
pub fn threads(count: Option<u16>) -> Result<ThreadPool, Problem> {
    let pool = ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from)).build();
    pool.map_err(|error| Problem::error(error.to_string()).with_mend("ask for fewer `--threads`"))
}
