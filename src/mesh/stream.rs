//! Making a file's blocks on all cores, and writing them in order.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

/// Each worker holds one block. More than this many would only wait for the disk.
const MOST_WORKERS: usize = 6;

/// Writes the block that `fill` makes of each job. `fill` is given a buffer that may hold an
/// earlier block, which saves clearing it.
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
        return jobs.iter().try_for_each(|job| {
            fill(job, &mut block);
            out.write_all(&block)
        });
    }
    thread::scope(|scope| {
        let mut channels = Vec::new();
        for worker in 0..workers {
            let ((send_full, full), (send_empty, empty)) = (sync_channel(1), sync_channel(1));
            let fill = &fill;
            // A worker stops when its channel closes, which is how a failed write ends them all.
            let work = move || {
                jobs[worker..]
                    .iter()
                    .step_by(workers)
                    .try_fold(Vec::new(), |mut block, job| {
                        fill(job, &mut block);
                        send_full.send(block).ok()?;
                        empty.recv().ok()
                    })
            };
            thread::Builder::new().spawn_scoped(scope, work)?;
            channels.push((full, send_empty));
        }
        for (full, send_empty) in channels.iter().cycle().take(jobs.len()) {
            let block = full.recv().map_err(io::Error::other)?;
            out.write_all(&block)?;
            send_empty.send(block).map_err(io::Error::other)?;
        }
        Ok(())
    })
}
