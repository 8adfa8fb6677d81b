//! What a contender is asked, what it reports, and the process that it runs in.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

pub(crate) const TIME_CAP: Duration = Duration::from_secs(60);
/// Quick work is repeated for this long.
pub(crate) const REPEAT_FOR: Duration = Duration::from_secs(1);

#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub workload: String,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    Count {
        max_length: usize,
    },
    Bdd {
        max_length: usize,
    },
    Monitor(Words),
    Dense(Words),
    /// Follows the members so many times and does nothing else, for counting allocations.
    Follow(Words, usize),
}

/// Sequences of operand numbers.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Words {
    /// These are timed.
    pub members: Vec<Vec<u8>>,
    /// Members with a small change, on which the verdicts are compared.
    pub altered: Vec<Vec<u8>>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Report {
    /// A count in decimal, or a digit for each verdict.
    pub answer: String,
    pub seconds: f64,
    pub seconds_per_sample: Option<f64>,
    /// After the first run, so that repeats add nothing. Only Linux tells.
    pub peak_kib: Option<u64>,
}

pub(crate) enum Outcome {
    Finished(Report),
    Stopped { peak_kib: Option<u64> },
}

impl Outcome {
    pub(crate) fn report(&self) -> Option<&Report> {
        if let Self::Finished(report) = self { Some(report) } else { None }
    }

    pub(crate) fn peak_kib(&self) -> Option<u64> {
        match self {
            Self::Finished(Report { peak_kib, .. }) | Self::Stopped { peak_kib } => *peak_kib,
        }
    }
}

fn peak_kib(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()
}

pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

/// The answer of `run`, and the median of the times that it gives.
pub(crate) fn repeat(mut run: impl FnMut() -> (String, Duration)) -> Report {
    let start = Instant::now();
    let (answer, first) = run();
    let (peak_kib, mut times) = (peak_kib(std::process::id()), vec![first]);
    while start.elapsed() < REPEAT_FOR && times.len() < 10_000 {
        times.push(run().1);
    }
    times.sort();
    Report { answer, seconds: times[times.len() / 2].as_secs_f64(), seconds_per_sample: None, peak_kib }
}

pub(crate) fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// `input` as JSON, in a file that can stand as a process's standard input.
pub(crate) fn as_input(input: &impl Serialize) -> File {
    use std::io::{Seek, Write};
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&serde_json::to_vec(input).unwrap()).and_then(|()| file.rewind()).unwrap();
    file
}

/// Runs a contender that reads `input` and prints its [`Report`], and stops it at the cap.
pub(crate) fn in_own_process(command: &mut Command, input: &impl Serialize) -> Outcome {
    let mut child = command.stdin(as_input(input)).stdout(Stdio::piped()).spawn().unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > TIME_CAP {
            let peak_kib = peak_kib(child.id());
            child.kill().and_then(|()| child.wait()).unwrap();
            return Outcome::Stopped { peak_kib };
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{command:?} failed: {}", output.status);
    Outcome::Finished(serde_json::from_slice(&output.stdout).unwrap())
}

/// The time per step of `accepts` on the members, and its verdict on every word.
pub(crate) fn follow<S>(
    words: &Words,
    symbol: impl Fn(u8) -> S,
    mut accepts: impl FnMut(&[S]) -> bool,
) -> Report {
    let [members, altered] = [&words.members, &words.altered].map(|words| spell(words, &symbol));
    let mut report = repeat(|| {
        let (accepted, time) = timed(|| members.iter().filter(|word| accepts(word)).count());
        assert_eq!(accepted, members.len(), "a member was refused");
        (String::new(), time)
    });
    report.seconds /= members.iter().map(Vec::len).sum::<usize>() as f64;
    report.answer = altered.iter().map(|word| if accepts(word) { '1' } else { '0' }).collect();
    report
}

pub(crate) fn spell<S>(words: &[Vec<u8>], symbol: impl Fn(u8) -> S) -> Vec<Vec<S>> {
    words.iter().map(|word| word.iter().copied().map(&symbol).collect()).collect()
}
