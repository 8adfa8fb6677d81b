//! Finds the header of a CSV log: its line, its delimiter and its columns.

use crate::Result;
use crate::options::Columns;
use crate::report::letters;

// The usual names, as their `letters`, the most telling first.
const CASE: &[&str] =
    &["caseconceptname", "caseid", "case", "traceid", "trace", "casename", "caseidentifier", "casekey"];
const ACTIVITY: &[&str] =
    &["conceptname", "eventconceptname", "activity", "activityname", "eventname", "event", "task", "action"];
const TIME: &[&str] = &[
    "timetimestamp",
    "eventtimetimestamp",
    "timestamp",
    "completetimestamp",
    "completetime",
    "endtimestamp",
    "endtime",
    "eventtime",
    "datetime",
    "starttimestamp",
    "starttime",
];
/// Taken only if there is just one of them, since each may hold half of a time.
const HALVES: [&str; 2] = ["date", "time"];

/// A title or a `sep=;` may stand above the header.
const LINES_SEARCHED: usize = 20;

pub(super) struct Header {
    /// Where it starts, or where the blank lines just above it do.
    pub offset: usize,
    pub lines_above: u64,
    pub delimiter: u8,
    pub names: Vec<String>,
    pub case: usize,
    pub activity: usize,
    pub time: Option<usize>,
}

impl Header {
    /// `head` is the start of the log, with `\n` for each line ending.
    pub(super) fn find(head: &[u8], wanted: &Columns) -> Result<Self> {
        let (mut offset, mut widest) = (0, Vec::new());
        for (lines_above, line) in (0..).zip(head.split_inclusive(|byte| *byte == b'\n').take(LINES_SEARCHED))
        {
            for delimiter in *b",;\t|" {
                let names = split(&head[offset..], delimiter);
                let case = column(&names, wanted.case.as_deref(), CASE, "--case")?;
                let activity = column(&names, wanted.activity.as_deref(), ACTIVITY, "--activity")?;
                if let (Some(case), Some(activity)) = (case, activity) {
                    let time = time_column(&names, wanted)?;
                    return Ok(Self { offset, lines_above, delimiter, names, case, activity, time });
                }
                let is_wider = names.iter().filter(|name| !name.is_empty()).count() > widest.len();
                widest = if is_wider { names } else { widest };
            }
            offset += line.len();
        }
        Err(match widest[..] {
            [] => "this log is empty".into(),
            _ => format!(
                "found no header with columns for the case and the activity; name them with --case and --activity, \
                 from {}",
                listed(&widest)
            )
            .into(),
        })
    }
}

/// The fields of the first row of `text`.
fn split(text: &[u8], delimiter: u8) -> Vec<String> {
    let row = super::reader(text, delimiter).into_byte_records().next().and_then(|row| row.ok());
    row.iter().flatten().map(|name| super::field(&String::from_utf8_lossy(name)).to_owned()).collect()
}

fn column(names: &[String], given: Option<&str>, usual: &[&str], option: &str) -> Result<Option<usize>> {
    let all =
        |fits: &dyn Fn(&str) -> bool| Vec::from_iter((0..names.len()).filter(|index| fits(&names[*index])));
    let exact = given.map(|given| all(&|name| name == given));
    let loose =
        given.map_or_else(|| usual.iter().map(|it| it.to_string()).collect(), |given| vec![letters(given)]);
    let loose = loose.iter().map(|wanted| all(&|name| !wanted.is_empty() && letters(name) == *wanted));
    match exact.into_iter().chain(loose).find(|found| !found.is_empty()).as_deref() {
        None => Ok(None),
        Some([only]) => Ok(Some(*only)),
        Some(found) => Err(format!(
            "several columns are called `{}`; rename one, and choose with {option}",
            names[found[0]]
        )
        .into()),
    }
}

fn time_column(names: &[String], wanted: &Columns) -> Result<Option<usize>> {
    if wanted.row_order {
        return Ok(None);
    }
    let find = |usual| column(names, wanted.time.as_deref(), usual, "--time");
    match (find(TIME)?, find(&HALVES[..1])?, find(&HALVES[1..])?) {
        (Some(found), ..) | (None, Some(found), None) | (None, None, Some(found)) => Ok(Some(found)),
        (None, Some(_), Some(_)) => {
            Err("the date and the time are in two columns; join them, or pass --row-order".into())
        }
        (None, None, None) if wanted.time.is_some() || wanted.time_format.is_some() => {
            Err(format!("found no column for the time; name it with --time, from {}", listed(names)).into())
        }
        (None, None, None) => Ok(None),
    }
}

fn listed(names: &[String]) -> String {
    let shown = names.iter().take(20).map(|name| format!("`{name:.40}`"));
    shown.collect::<Vec<_>>().join(", ") + if names.len() > 20 { " and more" } else { "" }
}
