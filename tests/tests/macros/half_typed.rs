//! What an editor checks while a call is being typed.

use std::collections::BTreeMap;

use super::cargo::on_program;
use super::samples::{DECLARATIONS, SAMPLES, balanced};
use super::source::Macro;

/// One line of code that makes the call, and then uses the result.
fn call(which: Macro, name: &str, input: &str) -> String {
    match which {
        Macro::Primitives | Macro::AssertSpace => format!("{name}! {{ {input} }}"),
        _ => format!("fn f() -> String {{ let made = {name}!({input}); format!(\"{{made:?}}\") }}"),
    }
}

#[test]
fn every_beginning_of_a_call_gives_at_most_one_error() {
    let mut lines = vec![DECLARATIONS.replace('\n', " ")];
    let mut whole_calls = Vec::new();
    for (which, name, input) in SAMPLES {
        let words: Vec<_> = input.split(' ').collect();
        for typed in 0..=words.len() {
            let call = call(which, name, &balanced(&words[..typed]));
            lines.push(format!("mod line{} {{ use super::*; {call} }}", lines.len()));
        }
        whole_calls.push(lines.len());
    }
    let outcome = on_program("check", "half-typed", &lines.join("\n"));
    assert!(!outcome.crashed(), "{outcome:?}");

    let mut by_line = BTreeMap::<_, Vec<_>>::new();
    for diagnostic in &outcome.diagnostics {
        by_line.entry(diagnostic.line.unwrap()).or_default().push(&diagnostic.message);
    }
    assert!(by_line.len() > lines.len() / 2);
    // This error comes from the compiler's last stage, so none was skipped.
    assert!(outcome.diagnostics.iter().any(|found| found.message.contains("evaluation panicked")));
    let is_wrong = |line: &usize, messages: &[&String]| {
        messages.len() > 1 || whole_calls.contains(line) || messages[0].contains("proc macro panicked")
    };
    let wrong: Vec<_> = by_line
        .iter()
        .filter(|(line, messages)| is_wrong(line, messages))
        .map(|(line, messages)| (&lines[line - 1], messages))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
