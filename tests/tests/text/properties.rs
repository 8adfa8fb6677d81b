//! Seeded properties of the parser, against a plain model of the space `CI`.

use meronomic::{PlanError, PlanErrorKind};
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::files::encodings;
use super::spaces::*;

/// A plan in the notation of `CI`, which may break its rules.
struct Draft {
    /// As `Display` would write it.
    clean: String,
    /// The same with its groups shuffled.
    shuffled: String,
    steps: usize,
    is_legal: bool,
}

impl Draft {
    fn step(name: &str) -> Self {
        Self { clean: name.into(), shuffled: name.into(), steps: 1, is_legal: true }
    }

    fn times(self, count: usize) -> Self {
        let suffix = if count > 1 { format!(" * {count}") } else { String::new() };
        Self {
            clean: self.clean + &suffix,
            shuffled: self.shuffled + &suffix,
            steps: self.steps * count,
            ..self
        }
    }

    fn body(open: &str, elements: &[Self], close: &str, obeys_rules: bool, rng: &mut StdRng) -> Self {
        let clean: Vec<_> = elements.iter().map(|element| &element.clean[..]).collect();
        let mut shuffled: Vec<_> = elements.iter().map(|element| &element.shuffled[..]).collect();
        if close == "}" {
            shuffled.shuffle(rng);
        }
        Self {
            clean: format!("{open}{}{close}", clean.join(", ")),
            shuffled: format!("{open}{}{close}", shuffled.join(", ")),
            steps: elements.iter().map(|element| element.steps).sum(),
            is_legal: obeys_rules && elements.iter().all(|element| element.is_legal),
        }
    }
}

/// One to five of `names`, mostly starting with the first.
fn pick<'n>(names: &[&'n str], rng: &mut StdRng) -> Vec<&'n str> {
    let len = rng.random_range(1..=5);
    let one = |index| if index == 0 && rng.random_bool(0.8) { names[0] } else { *names.choose(rng).unwrap() };
    (0..len).map(one).collect()
}

fn shard(rng: &mut StdRng) -> Draft {
    let names = pick(&["READ", "SUM"], rng);
    let steps: Vec<_> = names.iter().copied().map(Draft::step).collect();
    Draft::body("SHARD [", &steps, "]", names[0] == "READ", rng)
}

fn checks(rng: &mut StdRng) -> Draft {
    let counts = [rng.random_range(0..=2), rng.random_range(1..=20), rng.random_range(0..=2)];
    let operands = [Draft::step("LINT"), Draft::step("UNIT_TEST"), shard(rng)].into_iter().zip(counts);
    let group: Vec<_> =
        operands.filter(|(_, count)| *count > 0).map(|(one, count)| one.times(count)).collect();
    Draft::body("CHECKS {", &group, "}", counts[0] <= 1, rng)
}

fn store(rng: &mut StdRng) -> Draft {
    let name = *["DISK", "CLOUD"].choose(rng).unwrap();
    let (open, close) = *[("STORE (", ")"), ("STORE [", "]"), ("STORE {", "}")].choose(rng).unwrap();
    Draft::body(open, &[Draft::step(name)], close, (name, close) != ("CLOUD", "]"), rng)
}

fn draft(rng: &mut StdRng) -> Draft {
    let names = pick(&["FETCH", "CHECKS", "STORE", "PUBLISH"], rng);
    let element = |&name: &&str| match name {
        "CHECKS" => checks(rng),
        "STORE" => store(rng),
        step => Draft::step(step),
    };
    let elements: Vec<_> = names.iter().map(element).collect();
    let is_unchecked = names.iter().take_while(|&&name| name != "CHECKS").any(|&name| name == "PUBLISH");
    Draft::body("[", &elements, "]", names[0] == "FETCH" && !is_unchecked, rng)
}

/// The same plan, typed carelessly.
fn retyped(text: &str, rng: &mut StdRng) -> String {
    let gaps = ["", " ", "\t ", "\u{a0}", "\n", "\r\n", " # ], é {\n"];
    let retype = |c: char| match c {
        ' ' => gaps.choose(rng).unwrap().to_string(),
        '_' => ["_", "-", " "].choose(rng).unwrap().to_string(),
        _ if rng.random() => c.to_string(),
        '*' => "×".into(),
        ']' | '}' | ')' => format!(",{}{c}", gaps.choose(rng).unwrap()),
        _ => c.to_lowercase().to_string(),
    };
    text.chars().map(retype).collect()
}

fn damaged(text: &str, rng: &mut StdRng) -> String {
    let strays: Vec<_> = "[]{}(),*×#@:_- \n\r01r\u{0}\u{1b}\u{301}\u{feff}é検🚀".chars().collect();
    let mut chars: Vec<_> = text.chars().collect();
    for _ in 0..rng.random_range(1..=3) {
        let (at, other) = (rng.random_range(0..chars.len()), rng.random_range(0..chars.len()));
        match rng.random_range(0..3) {
            0 => chars.insert(at, *strays.choose(rng).unwrap()),
            1 => chars.swap(at, other),
            _ => drop(chars.remove(at)),
        }
    }
    chars.into_iter().collect()
}

fn assert_points_into(error: &PlanError, text: &str) {
    let text = text.replace("\r\n", "\n");
    let line = text.split(['\n', '\r']).nth(error.line() - 1).expect("the line exists");
    assert!((1..=line.chars().count() + 1).contains(&error.column()), "{text:?}: {error}");
    assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

#[test]
fn a_plan_is_accepted_just_when_legal_however_it_is_typed() {
    let rng = &mut StdRng::seed_from_u64(1);
    let mut legal = 0;
    for _ in 0..1500 {
        let draft = draft(rng);
        let text = retyped(&draft.shuffled, rng);
        match CI.parse_bytes(encodings(&text).choose(rng).unwrap()) {
            Ok(plan) => {
                assert!(draft.is_legal, "{text}");
                assert_eq!((plan.to_string(), plan.steps().count()), (draft.clean.clone(), draft.steps));
                assert_eq!(CI.parse(&draft.clean), Ok(plan));
                legal += 1;
            }
            Err(error) => {
                let is_about_rules = error.kind() == PlanErrorKind::NotAMember;
                assert!(!draft.is_legal && is_about_rules, "{text}: {error}");
                assert_points_into(&error, &text);
            }
        }
    }
    assert!((300..1200).contains(&legal), "{legal} legal drafts test only one side");
}

#[test]
fn damaged_text_is_refused_in_place_or_read_with_nothing_lost() {
    let rng = &mut StdRng::seed_from_u64(2);
    let letters = |text: &str| {
        let code = text.split(['\n', '\r']).flat_map(|line| line.split('#').next());
        let mut letters: Vec<_> = code.flat_map(str::chars).filter(|c| c.is_alphabetic()).collect();
        letters.sort_unstable();
        letters
    };
    let mut accepted = 0;
    for _ in 0..10_000 {
        let text = damaged(&draft(rng).shuffled, rng);
        match CI.parse(&text) {
            Ok(plan) => {
                assert!(CI.contains(&plan.computon()), "{text:?}");
                assert_eq!(letters(&plan.to_string()), letters(&text.to_uppercase()), "{text:?}");
                assert_eq!(CI.parse(&plan.to_string()), Ok(plan));
                accepted += 1;
            }
            Err(error) => assert_points_into(&error, &text),
        }
    }
    assert!(accepted > 100, "only {accepted} damaged texts were accepted");
}

#[test]
fn random_bytes_are_refused() {
    let rng = &mut StdRng::seed_from_u64(3);
    for _ in 0..5000 {
        let mut bytes = [&b""[..], b"\xFF\xFE", b"\xFE\xFF", b"[FETCH, "].choose(rng).unwrap().to_vec();
        bytes.extend((0..rng.random_range(0..24)).map(|_| rng.random::<u8>()));
        let message = SHARD.parse_bytes(&bytes).unwrap_err().to_string();
        assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{bytes:?}");
    }
}
