//! Installs automata-lib into a virtual environment of its own, and runs it.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use serde_json::json;

use crate::automaton::Automaton;
use crate::measure::{Outcome, REPEAT_FOR, in_own_process, scratch};
use crate::rules::Language;
use crate::tuning::{Join, Tuning};

pub(crate) const VERSION: &str = "9.2.0";
/// About what Python takes to import the library and to sample, which is no part of the count.
const START_UP: Duration = Duration::from_millis(500);

static PYTHON: LazyLock<PathBuf> = LazyLock::new(|| {
    let home = scratch(&format!("automata-lib-{VERSION}"));
    let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let import = Command::new(&python).args(["-c", "import automata.fa.dfa"]).output();
    if !import.is_ok_and(|output| output.status.success()) {
        set_up(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&home));
        set_up(Command::new(&python).args(["-m", "pip", "install", &format!("automata-lib=={VERSION}")]));
    }
    python
});

fn set_up(command: &mut Command) {
    let cause = match command.output() {
        Ok(output) if output.status.success() => return,
        Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
        Err(error) => error.to_string(),
    };
    eprintln!("error: automata-lib needs Python 3 with venv, and access to PyPI. {command:?} said:\n{cause}");
    std::process::exit(1);
}

pub(crate) fn count(language: &Language, tuning: Tuning, cap: Duration) -> Outcome {
    let job = json!({
        "symbols": language.symbols,
        "shortest": language.lengths.start(),
        "longest": language.lengths.end(),
        "rules": Automaton::of_each_rule(language),
        "in_pairs": tuning.join == Join::InPairs,
        "minify": tuning.is_thorough,
        "repeat_for": REPEAT_FOR.as_secs_f64(),
    });
    let mut python = Command::new(&*PYTHON);
    match in_own_process(python.args(["-c", include_str!("automata_lib.py")]), &job, cap + START_UP) {
        Outcome::Stopped { peak_kib, .. } => Outcome::Stopped { after: cap, peak_kib },
        outcome => outcome,
    }
}
