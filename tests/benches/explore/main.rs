//! Counting, sampling, satisfiability and monitoring beside automata-lib (Python), OxiDD, MONA and
//! regex-automata.
//!
//! ```text
//! cargo bench -p meronomic-tests --bench explore --features peers
//! cargo bench -p meronomic-tests --bench explore --features peers -- count satisfy models sepsis.decl
//! ```
//!
//! | Argument | Chooses |
//! |---|---|
//! | `count`, `satisfy`, `monitor`, `growth` | sections |
//! | `models`, `workloads`, or a name such as `grid` | cases |
//! | `FILE.decl` | that model, in place of the generated ones |
//! | `--cap=60` | the seconds after which a contender is stopped |
//! | `--all-tunings` | every tuning of each peer, in place of those known to win; it takes far longer |
//!
//! It needs Python 3, and uses `mona` and `valgrind` if they are installed.

mod automaton;
mod bdd;
mod case;
mod dense;
mod measure;
mod mona;
mod ours;
mod python;
mod race;
mod rules;
mod sections;
mod table;
mod tuning;

use std::env;
use std::process::ExitCode;
use std::time::Duration;

use case::Case;
use measure::{Job, Report, Task};
use race::Race;
use rules::language;
use table::{Target, heading};

/// Makes this program a contender, which reads a [`Job`] and prints a [`Report`], or `null` at a limit.
const CONTEND: &str = "--contend";
const CAP: Duration = Duration::from_secs(4);

type Section = fn(&[Case], &mut Race) -> Vec<Target>;

const SECTIONS: [(&str, Section); 4] = [
    ("count", sections::count),
    ("satisfy", sections::satisfy),
    ("monitor", sections::monitor),
    ("growth", sections::growth),
];

fn contend(Job { subject, task }: Job) -> Option<Report> {
    match task {
        Task::Count { max_length } => ours::count(&subject, max_length),
        Task::Satisfy => ours::satisfy(&subject),
        Task::Bdd { max_length, tuning } => {
            bdd::count(&language(&subject, max_length).arranged(tuning), tuning)
        }
        Task::Monitor(words) => Some(ours::monitor(&subject, &words)),
        Task::Dense(words) => Some(dense::monitor(&language(&subject, usize::MAX), &words)),
        Task::Follow(words, times) => Some(ours::follow(&subject, &words, times)),
    }
}

fn run(arguments: Vec<String>) -> Result<(), String> {
    let (mut race, mut paths, mut filters) = (Race::new(CAP), Vec::new(), Vec::new());
    for argument in arguments {
        match argument.strip_prefix("--cap=") {
            Some(seconds) => {
                race.cap = Duration::from_secs(seconds.parse().map_err(|_| "`--cap` takes whole seconds")?);
            }
            None if argument == "--all-tunings" => race.tries_all_tunings = true,
            None if argument.ends_with(".decl") => paths.push(argument),
            None => filters.push(argument),
        }
    }
    let mut cases = Case::all(&paths)?;
    let sections = SECTIONS.map(|(name, _)| name);
    let choices: Vec<_> =
        ["models", "workloads"].into_iter().chain(cases.iter().map(|case| case.name)).collect();
    let names = [&sections, &choices[..]].concat();
    if let Some(unknown) = filters.iter().find(|filter| !names.contains(&filter.as_str())) {
        return Err(format!("{unknown:?} is no section or case; choose from {}", names.join(", ")));
    }
    let is_named = |name: &str| filters.iter().any(|filter| filter == name);
    let is_chosen = |name, among: &[&str]| is_named(name) || !among.iter().copied().any(is_named);
    cases.retain(|case| {
        is_chosen(case.name, &choices) || is_named(if case.is_model() { "models" } else { "workloads" })
    });

    println!(
        "Medians. Each contender has its own process, one thread and {:?}. automata-lib {} is Python, so a \
         speed-up over it is largely one of language.",
        race.cap,
        python::VERSION
    );
    let chosen = SECTIONS.iter().filter(|(name, _)| is_chosen(name, &sections));
    let targets: Vec<_> = chosen.flat_map(|(_, section)| section(&cases, &mut race)).collect();
    race.print();
    if !targets.is_empty() {
        heading("Targets", &["Target", "Result"]);
        targets.iter().for_each(Target::print);
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if arguments == [CONTEND] {
        let report = contend(serde_json::from_reader(std::io::BufReader::new(std::io::stdin())).unwrap());
        println!("{}", serde_json::to_string(&report).unwrap());
    } else if let Err(message) = run(arguments) {
        eprintln!("error: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
