//! The `conform` example, run as a user would.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use flate2::write::GzEncoder;
use meronomic_tests::mined::{Checker, Declare, Log};
use serde_json::{Value, json};

use crate::example::build;

static CONFORM: LazyLock<PathBuf> = LazyLock::new(|| build(&["--example=conform", "--features=declare"]));

const MODEL: &str = "Init[Order]\nResponse[Order, Prüfen & pay] | | |\nAbsence2[Order]";
const CSV: &str = "case,activity,time\n\
    1,Order,2024-01-09 10:00\n2,Prüfen & pay,2024-01-09 10:05\n3,Order,2024-01-09 10:06\n\
    2,Order,2024-01-09 10:10\n1,Prüfen & pay,2024-01-10 09:00\n";

struct Run {
    status: i32,
    out: String,
    err: String,
}

/// Runs with the model, the log if there is one, and then `options`.
fn conform(model: &str, log: Option<&[u8]>, options: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model.decl"), model).unwrap();
    let mut command = Command::new(&*CONFORM);
    command.current_dir(&folder).arg("model.decl");
    if let Some(log) = log {
        fs::write(folder.path().join("log"), log).unwrap();
        command.arg("log");
    }
    let output = command.args(options).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

#[track_caller]
fn report(model: &str, log: impl AsRef<[u8]>, options: &[&str]) -> Value {
    let run = conform(model, Some(log.as_ref()), &[options, &["--json"]].concat());
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
}

fn xes(traces: &[&[&str]]) -> String {
    let name = |name: &str| format!("<string key='concept:name' value=\"{}\"/>", name.replace('&', "&amp;"));
    let trace = |(events, number): (&&[&str], u32)| {
        let events: String = events.iter().map(|it| format!("<event>{}</event>\n", name(it))).collect();
        format!("<trace>{}\n{events}</trace>\n", name(&number.to_string()))
    };
    format!(
        "<?xml version='1.0' encoding='UTF-8'?>\n<log>{}</log>",
        traces.iter().zip(1..).map(trace).collect::<String>()
    )
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn with_no_arguments_it_checks_the_sample_that_the_manual_shows() {
    let output = Command::new(&*CONFORM).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && text.contains("Traces that conform: 4 of 8"), "{text}");
    assert!(include_str!("../../../docs/run-time.md").replace('\r', "").contains(&text), "{text}");
}

#[test]
fn a_log_gives_the_same_report_however_it_was_saved() {
    let expected = json!({
        "traces": 3, "conforming": 1, "events": 5,
        "rules": [
            { "rule": "Response[Order, Prüfen & pay] | | |", "broken_by": 2, "first": { "trace": "2", "event": null } },
            { "rule": "Init[Order]", "broken_by": 1, "first": { "trace": "2", "event": 1 } },
            { "rule": "Absence2[Order]", "broken_by": 0, "first": null },
        ],
        "unknown_activities": [], "left_out": [], "satisfiable": true, "conflict": null,
    });
    let xes = xes(&[&["Order", "Prüfen & pay"], &["Prüfen & pay", "Order"], &["Order"]]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let (header, rows) = CSV.split_once('\n').unwrap();
    let decoy = "<string key='note' value='x'><string key='concept:name' value='Order'/></string></event>";
    let logs: Vec<Vec<u8>> = vec![
        CSV.into(),
        gzip(CSV),
        CSV.trim_end().replace('\n', "\r").into(),
        format!("\u{feff}sep=;\r\nOrders;;\r\n\r\n{};;\r\n", CSV.replace(',', ";").replace('\n', "\r\n"))
            .into(),
        utf16(&format!("\u{feff}{}", CSV.replace(',', "\t"))),
        CSV.replace(",Order,", ", \"Order\",")
            .replace("ü", "u\u{308}")
            .replace("2024-01-", "2024/01/")
            .into(),
        format!("Case ID,concept:name,Complete Timestamp\n{rows}").into(),
        CSV.replace("\n3,", &format!("\n{header}\n3,")).into(),
        CSV.replace("\n3,", &format!("\n\u{feff}{header}\n3,")).into(),
        format!("case,activity,completeTime,startTime\n{rows}").into(),
        format!("{header},note\n{}", rows.replace(":06", ":06,\"two, or\nmore, lines\"")).into(),
        // The rows of trace 1 are swapped, and so would its times be without their offsets.
        "case,activity,time\n1,Prüfen & pay,2024-01-09T09:30Z\n1,Order,2024-01-09T10:00+01:00\n\
         2,Prüfen & pay,2024-01-09T09:00Z\n2,Order,2024-01-09 09:00 UTC\n3,Order,2024-01-09T09:00Z"
            .into(),
        xes.clone().into(),
        gzip(&xes),
        utf16(&xes),
        xes.replace("UTF-8", "ISO-8859-1").chars().map(|it| it as u8).collect(),
        xes.replace("</event>", decoy).replace("ü", "&#252;").into(),
        xes.replace("<log>", "<log><global scope='event'><string key='concept:name' value='?'/></global>")
            .into(),
    ];
    for log in logs {
        assert_eq!(report(MODEL, &log, &[]), expected, "{}", String::from_utf8_lossy(&log));
    }
    let odd = CSV
        .replace(header, "Nr,Schritt,Zeit")
        .replace("2024-01-09", "09.01.2024")
        .replace("2024-01-10", "01.02.2024");
    let options = ["--case=nr", "--activity=Schritt", "--time=Zeit", "--time-format=%d.%m.%Y %H:%M"];
    assert_eq!(report(MODEL, odd, &options), expected);
}

#[test]
fn the_status_tells_whether_all_conform_and_a_log_may_be_piped() {
    assert_eq!(conform(MODEL, Some(CSV.as_bytes()), &[]).status, 1);
    let model = concat!(env!("CARGO_MANIFEST_DIR"), "/../meronomic/examples/conform/sample.decl");
    let draw = Command::new(&*CONFORM).args([model, "--generate=50"]).stdout(Stdio::piped()).spawn();
    let mut draw = draw.unwrap();
    let check =
        Command::new(&*CONFORM).args([model, "-"]).stdin(draw.stdout.take().unwrap()).output().unwrap();
    assert!(draw.wait().unwrap().success() && check.status.success());
    assert!(String::from_utf8(check.stdout).unwrap().contains("50 of 50 (100.0%)"));
}

#[test]
fn a_bad_log_gets_its_place_and_cause() {
    let good = xes(&[&["Order"], &["Order", "Pay"]]);
    let gzipped = gzip(&good);
    let cases: Vec<(Vec<u8>, &str)> = vec![
        ("".into(), "log: this log is empty"),
        ("case,activity,time\n".into(), "no trace"),
        ("id,step\n1,Order".into(), "--case and --activity, from `id`, `step`"),
        ("case,activity,Activity\n1,a,b".into(), "several columns"),
        ("case,activity,date,time\n1,a,2024-01-01,10:00".into(), "two columns"),
        ("title\r\ncase,activity\r\n1,a\r\n\r\n1,\r\n".into(), "line 5: `activity` is blank"),
        ("case,activity\n1,cut, dry".into(), "line 2: this row has 3 fields"),
        ("case,activity,note\n1,a,\n1,a,\"6 inch\n2,b,\n".into(), "line 3: a quote is never closed"),
        ("case,activity,note\n1,a,\"6 inch\n2,b,size 3\"\n".into(), "line 2: a quote runs on to line 3"),
        ("case,note,activity\n1,\"6 inch,a\n2,size 3\",b\n".into(), "line 2: a quote runs on to line 3"),
        ("case,activity,time\n1,a,2024-01-02T10:00[Europe/Paris]".into(), "names a zone but no offset"),
        ("case,activity,time\n1,a,2024-01-02T10:00Z\n1,a,2024-01-02T10:30".into(), "line 3: the time"),
        ("case,activity,time\n1,a,01/02/2024".into(), "line 2: the time `01/02/2024` is not written like"),
        ("case,activity,time\n1,a,2024-01-02\n1,a,45293".into(), "line 3: the time `45293`"),
        (b"case,activity\n1,caf\xe9".into(), "line 2: `activity` is not UTF-8"),
        (b"PK\x03\x04".into(), "ZIP"),
        ("<html></html>".into(), "not `<html>`"),
        ("<log><event/></log>".into(), "directly in a `<trace>`"),
        (good.replace("</log>", "").into(), "cut short"),
        (good.replace("'concept:name' value=\"Pay", "'name' value=\"Pay").into(), "trace 2, event 2, byte"),
        (good.replace("Pay", "&pay;").into(), "trace 2, event 2, byte"),
        (gzipped[..gzipped.len() - 12].into(), "log: "),
    ];
    for (log, cause) in cases {
        let run = conform(MODEL, Some(&log), &[]);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{cause}: {}", run.err);
    }
}

#[test]
fn a_doubtful_reading_is_told_or_needs_an_option() {
    let said = |log: &str, options| conform(MODEL, Some(log.as_bytes()), options).err;
    assert!(said("case,activity,date\n1,Order,31012024", &[]).contains("`date`, read as plain numbers"));
    assert_eq!(said("case,activity,date\n1,Order,31012024", &["--time=date"]), "");
    let zoned = "case,activity,time\n1,Order,2024-01-01 09:30 Europe/London";
    assert!(said(zoned, &["--time-format=%Y-%m-%d %H:%M %Q"]).contains("names a zone but no offset"));
    assert!(said(&xes(&[&["Order"]]), &["--case=id"]).contains("this trace has no `id`"));
    assert_eq!(report(MODEL, "case,activity,note\n1,Order,\"x\na,b,c\"", &["--multiline"])["events"], 1);
}

#[test]
fn names_that_the_model_lacks_are_listed_as_text() {
    let run = conform(MODEL, Some(b"case,activity\n\x1b[2J,order\n\x1b[2J,\x1b[31m\n"), &["--row-order"]);
    assert!(
        run.out.contains("1  order (the model has `Order`)") && run.out.contains("\\u{1b}[31m"),
        "{}",
        run.out
    );
    assert!(!run.out.contains('\x1b') && run.err.is_empty());
}

#[test]
fn a_model_with_no_member_is_explained() {
    let model = "Existence[a]\nChoice[a, c]\nResponse[a, b]\nAbsence[b]";
    for options in [&[][..], &["--generate=1"]] {
        let Run { status, out, err } = conform(model, None, options);
        assert!(
            status == 1
                && (out + &err).ends_with(":\n    Existence[a]\n    Response[a, b]\n    Absence[b]\n")
        );
    }
    let report = report(model, "case,activity\n1,a", &[]);
    assert_eq!(report["conflict"], json!(["Existence[a]", "Response[a, b]", "Absence[b]"]));
    assert!(conform("Existence30[a]", None, &["--generate=1"]).err.contains("raise --max-length"));
}

#[test]
fn a_condition_stops_it_or_is_listed() {
    let model = "Init[Order]\nAbsence[Order] |A.sum > 9 |";
    let run = conform(model, Some(CSV.as_bytes()), &[]);
    assert!(
        run.status == 2 && run.err.contains("model.decl: line 2:") && run.err.contains("--skip-conditions")
    );
    let left_out = &report(model, CSV, &["--skip-conditions"])["left_out"];
    assert_eq!(*left_out, json!([{ "line": 2, "rule": "Absence[Order] |A.sum > 9 |" }]));
}

#[test]
fn generated_names_stay_text_and_read_back() {
    let names = ["=1+1", "'@x", "a, \"b\"", "<b>&amp;", "tab\tü"];
    let model: String = names.iter().map(|name| format!("activity {name}\nExactly1[{name}]\n")).collect();
    for (format, written) in [("csv", "\"'=1+1\""), ("xes", "&lt;b&gt;&amp;amp;")] {
        let log = conform(&model, None, &["--generate=7", "--format", format]).out;
        assert!(log.contains(written) && !log.contains(",\"="), "{log}");
        let report = report(&model, log, &[]);
        assert_eq!(
            [&report["conforming"], &report["events"], &report["unknown_activities"]],
            [&json!(7), &json!(35), &json!([])]
        );
    }
}

#[test]
fn each_conforming_trace_is_drawn_equally_often() {
    let options = ["--generate=7000", "--format=csv", "--max-length=3", "--seed=1"];
    let draw = || conform("activity b\nInit[a]", None, &options).out;
    let (log, mut traces, mut times) = (draw(), HashMap::<_, String>::new(), HashMap::<_, u32>::new());
    for row in log.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()) {
        traces.entry(row[0]).or_default().push_str(row[1]);
    }
    traces.into_values().for_each(|trace| *times.entry(trace).or_default() += 1);
    assert!(times.len() == 7 && times.values().all(|times| (880..1120).contains(times)), "{times:?}");
    assert_eq!(log, draw());
}

#[test]
fn on_a_mined_model_each_rule_breaks_as_often_as_a_direct_checker_says() {
    let log = Log::generate(3, 14, 600);
    let model = Declare::mine(&log, 0.9);
    let (mut checker, mut broken, mut conforming) = (Checker::new(14), vec![0; model.constraints.len()], 0);
    let mut csv = String::from("case,activity\n");
    for (number, trace) in log.traces.iter().enumerate() {
        csv.extend(trace.iter().map(|it| format!("{number},\"{}\"\n", log.activities[usize::from(*it)])));
        conforming += u64::from(checker.conforms(&model.constraints, trace));
        broken
            .iter_mut()
            .zip(&model.constraints)
            .for_each(|(sum, it)| *sum += u64::from(!checker.conforms(&[*it], trace)));
    }
    let text = model.to_string();
    let mut rules: Vec<_> = text.lines().skip(model.activities.len()).zip(broken).collect();
    // A line that stands twice is one rule.
    let mut seen = HashSet::new();
    rules.retain(|(text, _)| seen.insert(*text));
    rules.sort_by_key(|(_, times)| u64::MAX - times);

    let report = report(&text, csv, &[]);
    let found = report["rules"].as_array().unwrap().iter();
    assert_eq!(found.len(), rules.len());
    for (found, expected) in found.zip(rules) {
        assert_eq!((found["rule"].as_str().unwrap(), found["broken_by"].as_u64().unwrap()), expected);
    }
    assert!(report["conforming"] == conforming && (1..600).contains(&conforming));
}
