//! The command line.

use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, Parser};

use crate::input::Format;

/// Checks an event log against a DECLARE model. With no arguments it checks a sample.
#[derive(Parser)]
#[command(name = "conform")]
#[command(after_help = "Exit status: 0 if every trace conforms, 1 if one does not, 2 on an error. \
                        With no log, 1 if the model has a conflict.")]
pub(crate) struct Options {
    /// A .decl file. With no log, it is checked for a conflict
    pub model: Option<PathBuf>,
    /// An XES or CSV file, which may be gzipped, or - for standard input
    pub log: Option<PathBuf>,
    /// Write the report as JSON
    #[arg(long)]
    pub json: bool,
    /// Leave out the rules that have a data or time condition, and list them
    #[arg(long)]
    pub skip_conditions: bool,
    /// Write N conforming traces to standard output, each equally likely
    #[arg(long, value_name = "N", conflicts_with_all = ["log", "json"])]
    pub generate: Option<u64>,
    #[command(flatten, next_help_heading = "Reading a log")]
    pub columns: Columns,
    #[command(flatten, next_help_heading = "With --generate")]
    pub drawing: Drawing,
}

// Where a log keeps what is needed of it. `None` stands for the usual names.
#[derive(Args)]
#[group(requires = "log", conflicts_with = "generate")]
pub(crate) struct Columns {
    /// The CSV column or XES key that names each event
    #[arg(long, value_name = "NAME")]
    pub activity: Option<String>,
    /// The CSV column or XES key that names each trace
    #[arg(long, value_name = "NAME")]
    pub case: Option<String>,
    /// The CSV column that orders the events of a trace
    #[arg(long, value_name = "NAME")]
    pub time: Option<String>,
    /// How that column is written if not as ISO 8601, such as '%d/%m/%Y %H:%M'
    #[arg(long, value_name = "FORMAT")]
    pub time_format: Option<String>,
    /// Take a CSV log's events in the order of their rows
    #[arg(long, conflicts_with_all = ["time", "time_format"])]
    pub row_order: bool,
    /// Trust a quoted CSV field whose lines look like rows
    #[arg(long)]
    pub multiline: bool,
}

#[derive(Args)]
#[group(requires = "generate", conflicts_with_all = ["log", "json"])]
pub(crate) struct Drawing {
    /// The format to write
    #[arg(long, default_value = "xes")]
    pub format: Format,
    /// The longest trace to draw
    #[arg(long, value_name = "EVENTS", default_value = "20")]
    pub max_length: NonZero<usize>,
    /// Draw the same traces each time
    #[arg(long, value_name = "NUMBER")]
    pub seed: Option<u64>,
}
