//! What a contender is asked, what it reports, and the process that it runs in.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::case::Subject;
use crate::tuning::Tuning;

/// Quick work is repeated for this long.
pub(crate) const REPEAT_FOR: Duration = Duration::from_millis(150);

#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub subject: Subject,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    Count {
        max_length: usize,
    },
    Satisfy,
    Bdd {
        max_length: usize,
        tuning: Tuning,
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
    Stopped {
        after: Duration,
        peak_kib: Option<u64>,
    },
    /// It reached a limit of its own.
    GaveUp,
    /// It is not installed.
    Absent,
}

impl Outcome {
    pub(crate) fn report(&self) -> Option<&Report> {
        if let Self::Finished(report) = self { Some(report) } else { None }
    }

    pub(crate) fn peak_kib(&self) -> Option<u64> {
        match self {
            Self::Finished(Report { peak_kib, .. }) | Self::Stopped { peak_kib, .. } => *peak_kib,
            Self::GaveUp | Self::Absent => None,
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

/// The answer of `run`, and the median of the times that it gives. `None` if it gives up.
pub(crate) fn repeat(mut run: impl FnMut() -> Option<(String, Duration)>) -> Option<Report> {
    let start = Instant::now();
    let (answer, first) = run()?;
    let (peak_kib, mut times) = (peak_kib(std::process::id()), vec![first]);
    while start.elapsed() < REPEAT_FOR && times.len() < 10_000 {
        times.push(run()?.1);
    }
    times.sort();
    Some(Report { answer, seconds: times[times.len() / 2].as_secs_f64(), seconds_per_sample: None, peak_kib })
}

pub(crate) fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// `input` as JSON, in a file that can stand as a process's standard input.
pub(crate) fn as_input(input: &impl Serialize) -> File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&serde_json::to_vec(input).unwrap()).and_then(|()| file.rewind()).unwrap();
    file
}

/// What `command` prints and how long it takes, unless it has to be stopped at the cap.
pub(crate) fn until(command: &mut Command, cap: Duration) -> Result<(String, Duration), Outcome> {
    let start = Instant::now();
    let mut child = match command.stdout(Stdio::piped()).spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Err(Outcome::Absent),
        child => child.unwrap(),
    };
    let (mut stdout, (sender, receiver)) = (child.stdout.take().unwrap(), mpsc::channel());
    thread::spawn(move || {
        let mut output = String::new();
        stdout.read_to_string(&mut output).unwrap();
        _ = sender.send((output, start.elapsed()));
    });
    let Ok((output, time)) = receiver.recv_timeout(cap) else {
        let peak_kib = peak_kib(child.id());
        child.kill().and_then(|()| child.wait()).unwrap();
        return Err(Outcome::Stopped { after: cap, peak_kib });
    };
    let status = child.wait().unwrap();
    // MONA aborts where an automaton outgrows its tables, and loses its message unless it writes to a terminal.
    if command.get_program() == "mona" && status.code().is_none() || output.contains("out of memory") {
        return Err(Outcome::GaveUp);
    }
    assert!(status.success(), "{:?} failed with {status}: {output}", command.get_program());
    Ok((output, time))
}

/// Runs a contender that reads `input` and prints its [`Report`].
pub(crate) fn in_own_process(command: &mut Command, input: &impl Serialize, cap: Duration) -> Outcome {
    match until(command.stdin(as_input(input)), cap) {
        Ok((output, _)) => {
            serde_json::from_str::<Option<_>>(&output).unwrap().map_or(Outcome::GaveUp, Outcome::Finished)
        }
        Err(outcome) => outcome,
    }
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
        Some((String::new(), time))
    })
    .expect("it never gives up");
    report.seconds /= members.iter().map(Vec::len).sum::<usize>() as f64;
    report.answer = altered.iter().map(|word| if accepts(word) { '1' } else { '0' }).collect();
    report
}

pub(crate) fn spell<S>(words: &[Vec<u8>], symbol: impl Fn(u8) -> S) -> Vec<Vec<S>> {
    words.iter().map(|word| word.iter().copied().map(&symbol).collect()).collect()
}
