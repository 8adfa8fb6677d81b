//! Archives a directory, by any plan that the rules allow.
//!
//! ```text
//! cargo run --release --example archive
//! cargo run --release --example archive -- DIR --plan '[scan, pack {checksum, compress * 8}, manifest]'
//! cargo run --release --example archive -- DIR --plan '[scan, manifest, pack {checksum, compress}]'
//! ```
//!
//! The last plan is refused before any step runs. This file is all that concerns Meronomic: `steps.rs` is
//! plain file handling, and `options.rs` reads the command line.

mod options;
mod steps;

use std::io::{Write, stdout};
use std::process::ExitCode;

use meronomic::{Instance, Parallel, Plan, Sequential, plan, primitives, reduce, space};

use options::{Options, USAGE};
use steps::{Job, Result};

/// A step gets the job, and which of its parallel instances it is, so that they can share the files.
type Work = fn(&Job, Instance) -> Result<()>;

primitives! {
    SCAN: Work = steps::scan;
    CHECKSUM: Work = steps::checksum;
    COMPRESS: Work = steps::compress;
    MANIFEST: Work = steps::manifest;
    VERIFY: Work = steps::verify;
}

/// One or more of each, side by side, on at most 64 threads.
const PACK: Parallel<Work> = reduce!({CHECKSUM+, COMPRESS+}, p.len() <= 64);

/// The orders that make a sound archive.
const ARCHIVE: Sequential<Work> = space!([SCAN, PACK, MANIFEST, VERIFY*]);

/// Checked by the compiler: swap two of these steps and the example no longer builds.
const USUAL: Plan<Work> = plan!(ARCHIVE, [SCAN, PACK {CHECKSUM * 2, COMPRESS * 4}, MANIFEST, VERIFY]);

fn archive() -> Result<()> {
    let Some(options) = Options::from_command_line()? else {
        return Ok(writeln!(stdout(), "{USAGE}\n\nThe default plan is {USUAL}")?);
    };

    // A plan from outside is checked here, against the same rules.
    let plan = match &options.plan {
        Some(text) => ARCHIVE.parse_bytes(text).map_err(|error| format!("the plan is refused: {error}"))?,
        None => USUAL,
    };
    writeln!(stdout(), "Plan:    {plan}")?;

    let job = Job::start(&options.directory)?;
    let outcome = plan.run(|step| step.action()(&job, step.instance()));
    job.progress.finish_and_clear();
    outcome.map_err(|error| format!("{error}\nThe unfinished archive is in {}", job.output.display()))?;

    Ok(job.report(&mut stdout())?)
}

fn main() -> ExitCode {
    match archive() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
