//! The `boxwood` command. It uses only what the library makes public.

mod cli;

use std::process::ExitCode;
use std::{panic, thread};

/// The stack that Linux and macOS give the main thread. Windows gives it an eighth of that, which
/// is less than the library is tested with.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    if !cfg!(windows) {
        return cli::main();
    }
    match thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(cli::main)
    {
        Ok(command) => command
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => cli::main(),
    }
}
