//! Making a file's blocks on several cores, and writing them in order.
//!
//! Workers take the jobs in turn. Each has one block of memory, which goes to the writer full and
//! comes back empty, so memory does not grow with the file.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

/// Each worker holds one block. More than this many would only wait for the disk.
const MOST_WORKERS: usize = 6;

/// Writes the block that `fill` makes of each job. `fill` is given a buffer that may still hold an
/// earlier block, and must replace all of it.
pub(super) fn write_in_order<J: Sync>(
    jobs: &[J],
    out: &mut dyn Write,
    fill: impl Fn(&J, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    let workers = rayon::current_num_threads()
        .min(MOST_WORKERS)
        .min(jobs.len());
    if workers <= 1 {
        let mut block = Vec::new();
        for job in jobs {
            fill(job, &mut block);
            out.write_all(&block)?;
        }
        return Ok(());
    }
    thread::scope(|scope| {
        let mut channels = Vec::new();
        for worker in 0..workers {
            let (send_full, receive_full) = sync_channel(1);
            let (send_empty, receive_empty) = sync_channel(1);
            let own_jobs = jobs[worker..].iter().step_by(workers);
            let fill = &fill;
            let run = move || work(own_jobs, fill, send_full, receive_empty);
            thread::Builder::new().spawn_scoped(scope, run)?;
            channels.push((receive_full, send_empty));
        }
        for job in 0..jobs.len() {
            let (receive_full, send_empty) = &channels[job % workers];
            let block = receive_full.recv().map_err(io::Error::other)?;
            out.write_all(&block)?;
            send_empty.send(block).map_err(io::Error::other)?;
        }
        Ok(())
    })
}

/// Fills one block for each job, and waits to be given it back. A worker stops when its channels
/// close, which is how a failed write ends them all.
fn work<'a, J: 'a>(
    jobs: impl Iterator<Item = &'a J>,
    fill: impl Fn(&J, &mut Vec<u8>),
    send_full: SyncSender<Vec<u8>>,
    receive_empty: Receiver<Vec<u8>>,
) {
    let mut block = Vec::new();
    for job in jobs {
        fill(job, &mut block);
        if send_full.send(block).is_err() {
            return;
        }
        let Ok(empty) = receive_empty.recv() else {
            return;
        };
        block = empty;
    }
}
