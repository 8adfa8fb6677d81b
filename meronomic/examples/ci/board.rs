//! A live line for each job, and a summary at the end.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

pub(crate) enum Verdict {
    Passed,
    Failed,
    Skipped(String),
}

impl Verdict {
    const WORDS: [&str; 3] = ["passed", "failed", "skipped"];

    fn word(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Skipped(_) => "skipped",
        }
    }
}

struct Row {
    job: &'static str,
    bar: ProgressBar,
    /// The verdict's word, and the time or the reason.
    ending: OnceLock<(&'static str, String)>,
}

pub(crate) struct Board {
    bars: MultiProgress,
    rows: Vec<Row>,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl Board {
    pub(crate) fn new(jobs: impl Iterator<Item = &'static str>) -> Self {
        let bars = MultiProgress::new();
        let row = |job| {
            let bar =
                bars.add(ProgressBar::new_spinner().with_style(style("  {prefix:8} {msg}")).with_prefix(job));
            bar.set_message("waiting");
            Row { job, bar, ending: OnceLock::new() }
        };
        Self { rows: jobs.map(row).collect(), bars }
    }

    pub(crate) fn start(&self, job: &str) {
        let row = self.row(job);
        row.bar.reset_elapsed();
        row.bar.set_style(style("{spinner:.cyan} {prefix:8} running {elapsed}"));
        row.bar.enable_steady_tick(Duration::from_millis(100));
        self.log(job, "started");
    }

    pub(crate) fn end(&self, job: &str, verdict: Verdict) {
        let (row, word) = (self.row(job), verdict.word());
        let detail = match verdict {
            Verdict::Skipped(reason) => reason,
            Verdict::Passed | Verdict::Failed => format!("{:.1} s", row.bar.elapsed().as_secs_f64()),
        };
        row.bar.set_style(style("  {prefix:8} {msg}"));
        row.bar.finish_with_message(format!("{word:8} {detail}"));
        self.log(job, word);
        row.ending.get_or_init(|| (word, detail));
    }

    pub(crate) fn summarise(&self, out: &mut impl Write) -> io::Result<()> {
        self.bars.clear()?;
        let ended = || self.rows.iter().filter_map(|row| Some((row.job, row.ending.get()?)));
        for (job, (word, detail)) in ended() {
            writeln!(out, "{job:8} {word:8} {detail}")?;
        }
        let total = |word| format!("{} {word}", ended().filter(|(_, (own, _))| *own == word).count());
        writeln!(out, "\n{}", Verdict::WORDS.map(total).join(", "))
    }

    fn row(&self, job: &str) -> &Row {
        self.rows.iter().find(|row| row.job == job).expect("each job has a row")
    }

    /// Stands in for the bars where there is no terminal, as in the log of a CI service.
    fn log(&self, job: &str, news: &str) {
        if self.bars.is_hidden() {
            eprintln!("{job} {news}");
        }
    }
}
