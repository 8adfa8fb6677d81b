//! `.decl` files.

use meronomic::DeclareErrorKind::{Condition, Encoding, Limit, NoActivity, Syntax, UnknownTemplate};
use meronomic::borrowed::{Computon, Sequential};
use meronomic::{Arena, DeclareError};

fn names(space: Sequential<'_>) -> Vec<&str> {
    space.operands().map(|operand| operand.name()).collect()
}

fn refusal(model: impl AsRef<[u8]>) -> DeclareError {
    Arena::new().declare(model).unwrap_err()
}

/// Every trace of `a`, `b` and `c` up to length 5.
fn traces() -> Vec<String> {
    let mut all = vec![String::new()];
    for index in 0..(1 + 3 + 9 + 27 + 81) {
        all.extend(["a", "b", "c"].map(|last| all[index].clone() + last));
    }
    all.split_off(1)
}

fn holds(rule: &str) -> Vec<String> {
    let arena = Arena::new();
    let model = arena.declare(format!("activity a\nactivity b\nactivity c\n{rule}")).unwrap();
    let computon =
        |trace: &str| Computon::sequence(trace.chars().map(|it| model.operand(&it.to_string()).unwrap()));
    traces().into_iter().filter(|trace| model.contains(&computon(trace).unwrap())).collect()
}

#[test]
fn each_template_means_what_declare_says() {
    fn count(trace: &str) -> usize {
        trace.matches('a').count()
    }
    fn response(trace: &str) -> bool {
        trace.rfind('a') <= trace.rfind('b')
    }
    fn precedence(trace: &str) -> bool {
        !trace.replace('c', "").starts_with('b')
    }
    fn alternate_response(trace: &str) -> bool {
        chain_response(&trace.replace('c', ""))
    }
    fn alternate_precedence(trace: &str) -> bool {
        chain_precedence(&trace.replace('c', ""))
    }
    fn chain_response(trace: &str) -> bool {
        !trace.replace("ab", "-").contains('a')
    }
    fn chain_precedence(trace: &str) -> bool {
        !trace.replace("ab", "-").contains('b')
    }
    type Meaning = fn(&str) -> bool;
    let templates: [(&[&str], Meaning); 24] = [
        (&["Existence[a]", "Existence1[a]", "Participation[a]", "AtLeast1[a]"], |t| count(t) >= 1),
        (&["Existence2[a]", "existence 2 [ a ]", "AtLeast2[a] | |"], |t| count(t) >= 2),
        (&["Absence[a]", "Absence1[a]", "AtMost0[a]"], |t| count(t) == 0),
        (&["Absence2[a]", "AtMostOne[a]", "AtMost1[a]", "AtMost[a]"], |t| count(t) <= 1),
        (&["Exactly2[a]"], |t| count(t) == 2),
        (&["Init[a]"], |t| t.starts_with('a')),
        (&["End[a]"], |t| t.ends_with('a')),
        (&["Choice[a, b]"], |t| t.contains(['a', 'b'])),
        (&["Exclusive Choice[a, b]"], |t| t.contains('a') != t.contains('b')),
        (&["Responded Existence[a, b]"], |t| !t.contains('a') || t.contains('b')),
        (&["Co-Existence[a, b]", "COEXISTENCE[a,b]|||"], |t| t.contains('a') == t.contains('b')),
        (&["Response[a, b]"], response),
        (&["Alternate Response[a, b]"], alternate_response),
        (&["Chain Response[a, b]"], chain_response),
        (&["Precedence[a, b]"], precedence),
        (&["Alternate Precedence[a, b]"], alternate_precedence),
        (&["Chain Precedence[a, b]"], chain_precedence),
        (&["Succession[a, b]"], |t| response(t) && precedence(t)),
        (&["Alternate Succession[a, b]"], |t| alternate_response(t) && alternate_precedence(t)),
        (&["Chain Succession[a, b]"], |t| chain_response(t) && chain_precedence(t)),
        (&["Not Response[a, b]", "NotPrecedence[a, b]", "not_succession[a, b]"], |t| {
            !t.replace('c', "").contains("ab")
        }),
        (&["Not Chain Response[a, b]", "Not Chain Precedence[a, b]", "NotChainSuccession[a, b]"], |t| {
            !t.contains("ab")
        }),
        (&["Not Responded Existence[a, b]", "NotCoExistence[a, b]"], |t| {
            !(t.contains('a') && t.contains('b'))
        }),
        (&["Absence0[a]"], |_| false),
    ];
    for (spellings, meaning) in templates {
        let expected: Vec<_> = traces().into_iter().filter(|trace| meaning(trace)).collect();
        for rule in spellings {
            assert_eq!(holds(rule), expected, "{rule}");
        }
    }
}

const MODEL: &str = "# A ward.\nactivity ER Triage\nbind ER Triage: org:group, Age\norg:group: A, B, C\n\
    Age: integer between 20 and 90\nrange: [1, 2]\ncost:float between 0 and 1\n\nAbsence2[ER Triage] | |\n\
    Chain Succession[1st:Prüfung, ER Triage] | | |\n";

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let marked = format!("\u{feff}{MODEL}");
    for bytes in [
        MODEL.into(),
        MODEL.trim_end().into(),
        MODEL.replace('\n', "\r\n").into(),
        MODEL.replace('\n', "\r").into(),
        MODEL.replace('\n', " \t\n\n\u{a0}").into(),
        MODEL.replace("activity ", "ACTIVITY\t ").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(MODEL, u16::to_le_bytes),
        marked.into(),
        [b"# Caf\xe9\nward: S\xfcd, Ost\n", MODEL.as_bytes()].concat(),
    ] {
        let arena = Arena::new();
        let model = arena.declare(&bytes).unwrap();
        assert_eq!(names(model), ["ER Triage", "1st:Prüfung"]);
        let rules = "where `Absence2[ER Triage] | |`, `Chain Succession[1st:Prüfung, ER Triage] | | |`";
        assert!(format!("{model:?}").ends_with(rules), "{model:?}");
    }
}

#[test]
fn case_tells_names_apart_and_what_cannot_be_seen_does_not() {
    let arena = Arena::new();
    let read = |text: &str| names(arena.declare(text).unwrap());
    assert_eq!(read("Response[pay, Pay]"), ["pay", "Pay"]);
    assert_eq!(read("Response[a  b, a\u{a0}b]\nactivity a b"), ["a b"]);
    assert_eq!(read("Response[café, cafe\u{301}]"), ["café"]);
    assert_eq!(read("activity a b\nactivity a  b\nResponse[a b, a  b]"), ["a b", "a  b"]);
    assert_eq!(
        read("activity cut, dry\nResponse[cut, dry, pack [x]] | | |\nInit[cut, dry]"),
        ["cut, dry", "pack [x]"]
    );
}

#[test]
fn a_condition_is_an_error_or_is_listed() {
    let text = "Init[a] | |\nResponse[a, b] |A.group is J |T.group is A |\n\nResponse[a, c] | | |0,5,s";
    let error = refusal(text);
    assert_eq!((error.kind(), error.line()), (Condition, Some(2)));
    assert!(error.to_string().starts_with("line 2: this rule has the condition `A.group is J`"), "{error}");

    let arena = Arena::new();
    let (model, left_out) = arena.declare_without_conditions(text).unwrap();
    assert_eq!(format!("{model:?}"), "seq(a, b, c) where `Init[a] | |`");
    assert_eq!(left_out.iter().map(|rule| rule.line()).collect::<Vec<_>>(), [2, 4]);
    assert_eq!(left_out[1].text(), "Response[a, c] | | |0,5,s");
}

#[test]
fn a_comment_after_a_rule_is_no_condition() {
    let arena = Arena::new();
    let text = "Response[a, b] | | | # b pays | or not\nInit[a] # first\nAbsence[b] |A.id is #1 |";
    let (model, left_out) = arena.declare_without_conditions(text).unwrap();
    assert_eq!(["[a, b]", "[a]", "[b]"].map(|plan| model.parse(plan).is_ok()), [true, false, false]);
    assert_eq!(left_out.iter().map(|rule| rule.line()).collect::<Vec<_>>(), [3]);
    assert!(arena.declare("Init[a [x] #1] # see [b]").unwrap().operand("a [x] #1").is_some());
}

#[test]
fn a_bad_line_gets_its_number_and_cause() {
    for (line, kind, cause) in [
        ("Responce[a, b]", UnknownTemplate, "did you mean `Response`?"),
        ("[a, b]", UnknownTemplate, "use one of DECLARE's"),
        ("Response[a]", Syntax, "`Response` takes two activities, but has 1"),
        ("Response[a, b, c]", Syntax, "but has 3"),
        ("Init[a, b]", Syntax, "`Init` takes one activity, but has 2"),
        ("Response[a, ]", Syntax, "name is missing"),
        ("activity", Syntax, "name is missing"),
        ("Response2[a, b]", Syntax, "takes no number"),
        ("Existence -1[a]", Syntax, "cannot be negative"),
        ("Existence1000001[a]", Limit, "the limit is 1000000"),
        ("Response[a, b", Syntax, "no closing `]`"),
        ("Response[a, b] A.x > 1", Syntax, "found `A.x > 1`"),
        ("Response[a, b] | | | |", Syntax, "4 bars"),
        ("Response[a, b] | | | |x", Condition, "`x`"),
        ("Init[a] Init[b]", Syntax, "one rule to a line"),
        ("Response[{a, b}]", Syntax, "one activity to a place"),
        ("Response(x:a, b)", Syntax, "is no activity, attribute or rule"),
        ("Response x:a, b] | | |", Syntax, "is no activity, attribute or rule"),
        ("1: Response[a, b]", Syntax, "is no activity, attribute or rule"),
        ("Response x:a, b", Syntax, "is no activity, attribute or rule"),
        ("T.org:group is A", Syntax, "is no activity, attribute or rule"),
        ("same org:group", Syntax, "is no activity, attribute or rule"),
        ("A.note is late: 2 |T.x > 1", Syntax, "is no activity, attribute or rule"),
        ("my model", Syntax, "a comment starts with `#`"),
        ("Init[a\u{1b}[2J]]", Syntax, "`a\\u{1b}[2J]` holds a control character"),
    ] {
        let error = refusal(format!("activity a\r\n\r{line}\nactivity"));
        assert_eq!((error.kind(), error.line()), (kind, Some(3)), "{line}: {error}");
        assert!(error.to_string().contains(cause), "{line}: {error}");
    }
    let error = refusal(b"# caf\xe9\nactivity caf\xe9\n");
    assert_eq!((error.kind(), error.line()), (Encoding, Some(2)));
    assert_eq!((refusal("# nothing").kind(), refusal("").line()), (NoActivity, None));
}

#[test]
fn each_size_has_a_limit() {
    let activities = |count| (0..count).map(|index| format!("activity a{index}\n")).collect::<String>();
    assert_eq!(Arena::new().declare(activities(1024)).unwrap().operands().len(), 1024);
    for (model, line) in [
        (activities(1025), Some(1025)),
        ("Init[a]\n".repeat(100_001), Some(100_001)),
        (format!("Init[{}]", "a".repeat(1025)), Some(1)),
        (" ".repeat((64 << 20) + 1), None),
    ] {
        let error = refusal(model);
        assert_eq!((error.kind(), error.line()), (Limit, line), "{error}");
    }
}

#[test]
fn a_model_with_no_member_is_explained_by_its_conflict() {
    let arena = Arena::new();
    let model = arena.declare("Existence[a]\nChoice[a, c]\nResponse[a, b] | | |\nAbsence[b]").unwrap();
    assert_eq!(model.conflict().unwrap().unwrap(), ["Existence[a]", "Response[a, b] | | |", "Absence[b]"]);
}
