//! Checks an event log against a DECLARE model, or writes traces that conform to one.
//!
//! ```text
//! cargo run --release --features declare --example conform -- MODEL.decl LOG
//! ```

mod check;
mod generate;
mod input;
mod options;
mod report;
mod table;
mod time;
mod xes;

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use meronomic::borrowed::Sequential;
use meronomic::{Arena, LeftOutRule};

use self::check::Checker;
use self::input::{Format, Log};
use self::options::{Drawing, Options};
use self::report::{Report, printable};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SAMPLE_MODEL: &[u8] = include_bytes!("sample.decl");
const SAMPLE_LOG: &[u8] = include_bytes!("sample.csv");
/// Past the limit on a model, so that the reader refuses a file with no end.
const MOST_READ: u64 = (64 << 20) + 1;

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = run(&Options::parse(), &mut out).and_then(|passed| Ok(out.flush().map(|()| passed)?));
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            // Whoever closed the pipe has read enough.
            if error.downcast_ref::<io::Error>().is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe)
            {
                eprintln!("conform: {}", printable(&error.to_string()));
            }
            ExitCode::from(2)
        }
    }
}

/// Whether all is well.
fn run(options: &Options, out: &mut impl Write) -> Result<bool> {
    let arena = Arena::new();
    let (model, left_out) = match &options.model {
        Some(path) => read_model(&arena, path, options.skip_conditions).map_err(about(path))?,
        None => (arena.declare(SAMPLE_MODEL)?, Vec::new()),
    };
    if let Some(traces) = options.generate {
        return generate(model, &left_out, traces, &options.drawing, out);
    }

    let mut checker = Checker::new(model)?;
    match (&options.model, &options.log) {
        (_, Some(path)) => {
            input::open(path).and_then(|log| read_log(log, options, &mut checker)).map_err(about(path))?
        }
        (None, None) => {
            eprintln!("This is a sample, of orders in a web shop. To check your own log, see --help.\n");
            read_log(input::decode(SAMPLE_LOG)?, options, &mut checker)?;
        }
        (Some(_), None) => {}
    }
    let tally = checker.into_tally();
    // A conforming trace proves that there is a member, which spares the search.
    let conflict = if tally.has_member { Ok(None) } else { model.conflict() };
    let report = Report { model, left_out: &left_out, tally: &tally, conflict: &conflict };
    if options.json {
        report.write_json(out)?
    } else {
        report.write_text(out)?
    }
    Ok(match (&options.model, &options.log) {
        (_, Some(_)) => tally.conforming == tally.traces,
        (Some(_), None) => !matches!(conflict, Ok(Some(_))),
        (None, None) => true,
    })
}

fn generate(
    model: Sequential<'_>,
    left_out: &[LeftOutRule],
    traces: u64,
    drawing: &Drawing,
    out: &mut impl Write,
) -> Result<bool> {
    report::write_left_out(left_out, &mut io::stderr())?;
    let length = drawing.max_length.get();
    let catalog = model.computons(..=length);
    if let Some(catalog) = catalog.as_ref().ok().filter(|catalog| catalog.lengths().next().is_some()) {
        return generate::write(catalog, traces, drawing, out).map(|()| true);
    }
    if let Ok(Some(rules)) = model.conflict() {
        report::write_conflict(&rules, &mut io::stderr())?;
        return Ok(false);
    }
    Err(match catalog {
        Ok(_) => format!("no conforming trace is as short as {length} events; raise --max-length"),
        Err(_) => {
            format!("the traces of up to {length} events are too much work to count; lower --max-length")
        }
    }
    .into())
}

fn read_model<'s>(
    arena: &'s Arena,
    path: &Path,
    skip_conditions: bool,
) -> Result<(Sequential<'s>, Vec<LeftOutRule>)> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_READ).read_to_end(&mut bytes)?;
    if skip_conditions {
        return Ok(arena.declare_without_conditions(bytes)?);
    }
    let model = arena.declare(bytes);
    let in_our_words = |error: String| error.replace("`declare_without_conditions`", "--skip-conditions");
    Ok((model.map_err(|error| in_our_words(error.to_string()))?, Vec::new()))
}

fn read_log(log: Log<'_>, options: &Options, checker: &mut Checker<'_>) -> Result<()> {
    match log.format {
        Format::Xes => xes::read(log.text, &options.columns, checker)?,
        Format::Csv => table::read(log.text, &options.columns, checker)?,
    }
    if checker.traces() == 0 { Err("this log has no trace".into()) } else { Ok(()) }
}

fn about(path: &Path) -> impl Fn(Box<dyn Error>) -> String {
    move |error| format!("{}: {error}", path.display())
}
