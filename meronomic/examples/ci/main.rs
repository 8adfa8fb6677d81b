//! Checks a Cargo workspace as a CI service would: a graph of jobs, each started once its inputs have passed.
//!
//! ```text
//! cargo run --example ci
//! cargo run --example ci -- DIR --jobs 2 --keep-going
//! cargo run --example ci -- --mermaid
//! ```
//!
//! This file is all that concerns Meronomic: `jobs.rs` runs the commands, and `board.rs` shows progress.

mod board;
mod jobs;

use std::io::{self, Write, stdout};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use meronomic::{Event, Sequential, SkipReason, primitives, space};

use board::{Board, Verdict};
use jobs::{Job, Workspace};

primitives! {
    SETUP: Job = Workspace::make_scratch;
    FMT: Job = |workspace| workspace.cargo("fmt --all --check -- --color never");
    CLIPPY: Job = |workspace| workspace.cargo("clippy --workspace --all-targets -- -D warnings");
    DOC: Job = |workspace| workspace.cargo("doc --workspace --no-deps");
    BUILD: Job = |workspace| workspace.cargo("test --workspace --no-run");
    TEST: Job = |workspace| workspace.cargo("test --workspace");
    RELEASE: Job = |workspace| workspace.cargo("build --workspace --release");
    CLEAN: Job = Workspace::remove_scratch;
}

const CI: Sequential<Job> = space!(graph(
    SETUP -> (FMT, CLIPPY, DOC, BUILD),
    BUILD -> TEST,
    (FMT, CLIPPY, DOC, TEST) -> RELEASE -> CLEAN
));

/// Runs fmt, clippy, doc and test on a Cargo workspace, and builds a release if they pass.
///
/// Exits with 0 if no job failed, 1 if one did, and 2 on bad arguments.
#[derive(Parser)]
struct Options {
    /// The workspace
    #[arg(default_value = ".", value_parser = jobs::cargo_directory)]
    dir: PathBuf,
    /// Run at most this many jobs at once [default: no limit]
    #[arg(short, long)]
    jobs: Option<NonZeroUsize>,
    /// After a failure, still run the jobs that do not wait for it
    #[arg(short, long)]
    keep_going: bool,
    /// Build the release only on this Git branch
    #[arg(long, default_value = "main", value_name = "NAME")]
    release_branch: String,
    /// Print the graph as a Mermaid flowchart, and run nothing
    #[arg(long)]
    mermaid: bool,
}

fn ci(options: &Options) -> Result<(), Box<dyn std::error::Error>> {
    let workspace = Workspace::new(&options.dir);
    let mut schedule =
        CI.schedule()?.always(CLEAN).when(RELEASE, || workspace.is_on(&options.release_branch));
    if let Some(jobs) = options.jobs {
        schedule = schedule.jobs(jobs.get());
    }
    if options.keep_going {
        schedule = schedule.keep_going();
    }
    if options.mermaid {
        return Ok(write!(stdout(), "{}", schedule.to_mermaid())?);
    }

    let board = Board::new(schedule.plan().steps().map(|step| step.name()));
    let show = |event: Event<'_, io::Error, Job>| match event {
        Event::Started(step) => board.start(step.name()),
        Event::Finished(step) => board.end(step.name(), Verdict::Passed),
        Event::Skipped(step, SkipReason::Condition(_)) => {
            let reason = format!("this is not the branch `{}`; see --release-branch", options.release_branch);
            board.end(step.name(), Verdict::Skipped(reason))
        }
        Event::Skipped(step, reason) => board.end(step.name(), Verdict::Skipped(reason.to_string())),
        failed => board.end(failed.step().name(), Verdict::Failed),
    };
    let outcome = schedule.watch(show).run(|step| step.action()(&workspace));
    board.summarise(&mut stdout())?;

    // The summary has already listed the skipped jobs.
    outcome.map_err(|error| match error.failures() {
        [] => error.into(),
        failures => failures.iter().map(ToString::to_string).collect::<Vec<_>>().join("\nerror: ").into(),
    })
}

fn main() -> ExitCode {
    match ci(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
