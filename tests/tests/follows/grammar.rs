//! Random functions over all of Rust's control flow, which call what `runtime.txt` defines.
//!
//! Every branch that the check takes can really be taken, except in the forms that are marked as inexact.

use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

pub(crate) struct Function {
    pub is_async: bool,
    pub body: String,
    pub is_exact: bool,
}

// In a form, each of these is replaced by something random:
// `@` a step's name, `%S` statements, `%C` a `bool`, `%N` a number, `%J` a jump, `%L` and `%B` the statements of a
// loop and of a labelled block, whose label is `%'`, and `%F` and `%A` those of a closure and an `async` block.
const SIMPLE: [&str; 14] = [
    "@();",
    "@();",
    "@();",
    "It.@();",
    "step!(^);",
    "pair();",
    "fallible::@()?;",
    "fallible::@().map_err(|fault| fault).context(\"\")?;",
    "other()?;",
    "ensure!(maybe());",
    "later::@().await;",
    "later_fallible::@().await?;",
    "if maybe() { %J }",
    "if maybe() { @(); %J }",
];
const COMPOUND: [&str; 31] = [
    "if %C { %S }",
    "if %C { %S } else { %S }",
    "if %C { %S } else if %C { %S } else { %S %J }",
    "if let Some(_) = option(%N) && %C { %S } else { %S }",
    "match (maybe(), maybe()) { (true, _) if %C => { %S } (_, true) => { %S } _ => { %S } }",
    "match option(%N) { #[cfg(any())] _ => { %S } Some(_) => { %S } None => { %J } }",
    "let Some(_) = option(%N) else { %S %J };",
    "%': while %C { %L }",
    "%': while let Some(_) = option(%N) { %L }",
    "%': for _ in some(%N) { %L }",
    "%': loop { %L if maybe() { break; } }",
    "%': loop { %L }",
    "%': { %B }",
    "unsafe { %S }",
    "let _ = %C;",
    "let _ = %N;",
    "let _ = %N;",
    "*slot(%N) = %N;",
    "#[cfg(all())] { %S }",
    "#[cfg(any())] { %S }",
    "let _ = (|| -> Outcome { %F other() })();",
    "(|_: usize| -> Outcome { %F other() })(%N)?;",
    "let _: Outcome = async { %A other() }.await;",
    "(async || -> Outcome { %A other() })().await?;",
    "assert!(%C, \"{}\", %N);",
    "let _ = format!(\"{} {named}\", %N, named = %N);",
    "let _ = option(0).ok_or(Fault::Other).map(|size| size + 1)?;",
    // Inexact: the order of `+=` depends on types, and the others on values or the profile.
    "~*slot(%N) += %N;",
    "~*wrapped(%N) += std::num::Wrapping(%N);",
    "~match (0, 0) { (0, _) | (_, 0) if %C => { %S } _ => {} }",
    "~debug_assert!(%C);",
];
const CONDITIONS: [&str; 7] = [
    "(%C && %C)",
    "(%C || %C)",
    "!(%C)",
    "((%C & %C) != maybe())",
    "((%C == %C) != maybe())",
    "({ %S maybe() })",
    "~matches!(option(%N), Some(_) if %C)",
];
const NUMBERS: [&str; 15] = [
    "(%N + %N)",
    "sum(%N, %N)",
    "usize::max(%N, %N)",
    "(%N).min(%N)",
    "(%N, %N).1",
    "[%N, %N][%N]",
    "(Pair { second: %N, first: %N }).first",
    "(Pair { second: %N, ..Pair { first: %N, second: 0 } }).first",
    "(%N..%N).len()",
    "(%C as usize * 0)",
    "(if %C { %N } else { %N })",
    "({ %S %N })",
    "vec![%N; %N].len()",
    "(fallible::@()?, 0usize).1",
    "({ fn unused() {} *&%N })",
];

#[derive(Clone, Default)]
struct Place {
    /// Each with whether it is a loop's, the innermost last.
    labels: Vec<(usize, bool)>,
    may_await: bool,
    is_in_closure: bool,
}

struct Writer<'r> {
    rng: &'r mut StdRng,
    /// How many more compound forms may come.
    room: usize,
    labels: usize,
    is_exact: bool,
}

pub(crate) fn function(rng: &mut StdRng) -> Function {
    let (is_async, room) = (rng.random_ratio(1, 4), rng.random_range(1..=5));
    let mut writer = Writer { rng, room, labels: 0, is_exact: true };
    let ends = ["Ok(())", "Ok(())", "Ok(())", "if maybe() { Ok(()) } else { Err(Fault::Other) }"];
    let form = format!("%S %S {}", ends.choose(writer.rng).unwrap());
    let mut body = writer.fill(&form, &Place { may_await: is_async, ..Place::default() });
    // A body without a step is refused.
    body = format!("if maybe() {{ c(); panic!() }} {body}");
    Function { is_async, body, is_exact: writer.is_exact }
}

impl Writer<'_> {
    fn fill(&mut self, form: &str, place: &Place) -> String {
        self.labels += 1;
        let (label, mut text, mut letters) = (self.labels, String::new(), form.chars());
        let within =
            |is_loop| Place { labels: [&place.labels[..], &[(label, is_loop)]].concat(), ..place.clone() };
        let apart = |may_await| Place { labels: Vec::new(), may_await, is_in_closure: true };
        while let Some(letter) = letters.next() {
            match letter {
                '~' => self.is_exact = false,
                '@' => text.push(self.rng.random_range('a'..='c')),
                '^' => text.push(self.rng.random_range('A'..='C')),
                '%' => {
                    text += &match letters.next().unwrap() {
                        '\'' => format!("'l{label}"),
                        'S' => self.statements(place),
                        'L' => format!("turn(); {}", self.statements(&within(true))),
                        'B' => self.statements(&within(false)),
                        'F' => self.statements(&apart(false)),
                        'A' => self.statements(&apart(true)),
                        'C' => self.part(
                            &["maybe()", "maybe()", "tested::@()"],
                            &CONDITIONS,
                            &sealed(place, form),
                        ),
                        'N' => self.part(&["0usize", "counted::@()"], &NUMBERS, &sealed(place, form)),
                        _ => self.jump(place),
                    }
                }
                _ => text.push(letter),
            }
        }
        text
    }

    fn statements(&mut self, place: &Place) -> String {
        let count = *[0, 1, 1, 1, 2].choose(self.rng).unwrap();
        (0..count).map(|_| self.part(&SIMPLE, &COMPOUND, place) + " ").collect()
    }

    fn part(&mut self, simple: &[&str], compound: &[&str], place: &Place) -> String {
        let is_compound = self.room > 0 && self.rng.random_ratio(3, 5);
        self.room -= usize::from(is_compound);
        let forms = if is_compound { compound } else { simple };
        let allowed: Vec<_> =
            forms.iter().filter(|form| place.may_await || !form.contains(".await")).collect();
        let form = allowed.choose(self.rng).unwrap();
        self.fill(form, place)
    }

    fn jump(&mut self, place: &Place) -> String {
        // To the check, the `?` after a closure may fail whatever the closure returns.
        let plain = if place.is_in_closure { "return other();" } else { "return Ok(());" };
        let ways = [plain, "return Err(Fault::Other);", "bail!();", "unreachable!();", "process::exit(0);"];
        let mut jumps = Vec::from(ways.map(String::from));
        for (label, is_loop) in &place.labels {
            jumps.extend(vec![format!("break 'l{label};"); 3]);
            jumps.extend(vec![format!("continue 'l{label};"); 3 * usize::from(*is_loop)]);
        }
        if let Some((_, true)) = place.labels.last() {
            jumps.extend(["break;", "continue;"].repeat(2).into_iter().map(String::from));
        }
        jumps.choose(self.rng).unwrap().clone()
    }
}

/// The head of a `while` may not hold a jump without a label, so it is shown no loops.
fn sealed(place: &Place, form: &str) -> Place {
    let labels = place.labels.iter().map(|(label, is_loop)| (*label, *is_loop && !form.contains("while")));
    Place { labels: labels.collect(), ..place.clone() }
}
