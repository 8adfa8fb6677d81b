//! What each piece of Rust means to `#[follows]`, by the verdicts of the real compiler on `functions.txt`.

use super::cargo::on_program;

/// Each line that ends in `// => TEXT` must give one error or warning with that text, and no other line any.
#[track_caller]
pub(crate) fn assert_verdicts(name: &str, source: &str) {
    let outcome = on_program("check", name, source);
    assert!(!outcome.crashed(), "{outcome:?}");
    let mut wrong = Vec::new();
    for (index, line) in source.lines().enumerate() {
        let found = outcome.diagnostics.iter().filter(|found| found.line == Some(index + 1));
        let messages: Vec<_> = found.map(|found| &found.message).collect();
        match (line.split_once("// => "), &messages[..]) {
            (None, []) => {}
            (Some((_, expected)), [only]) if only.contains(expected) => {}
            _ => wrong.push(format!("{line:.300}\n    {messages:?}")),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_function_gets_its_verdict() {
    assert_verdicts("verdicts", include_str!("functions.txt"));
}

#[test]
fn half_typed_code_gives_one_error_and_keeps_its_function() {
    let header = "primitives! { A, B; } const P: Sequential = space!([A, B]); fn a() {} fn b() {}";
    for (attribute, body, expected) in [
        ("P", "a(); let x = ; b();", "expected expression"),
        ("P", "a(); x.; b();", "unexpected token"),
        ("P", "a() b();", "expected one of"),
        ("P", "a(); let _: u8 = \"\"; b();", "mismatched types"),
        ("", "a(); b();", "name the policy first"),
        ("P, a =", "a(); b();", "unexpected end of input"),
        ("Q", "a(); b();", "cannot find value `Q`"),
        ("P", "a(); step!(Q); b();", "cannot find value `Q`"),
    ] {
        let function = format!("#[follows({attribute})] fn f(x: u8) -> u8 {{ {body} x }}");
        on_program("check", "half-typed-body", &format!("{header} {function} fn main() {{ f(1); }}"))
            .assert_one_error(expected);
    }
}
