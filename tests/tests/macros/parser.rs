//! Seeded properties of the parser, and a snapshot of what it emits.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::samples::{SAMPLES, balanced};
use super::soup;
use super::source::syntax::formula::{self, Step};
use super::source::syntax::print::print;
use super::source::syntax::{rust, tokens};
use super::source::{MACROS, Macro, check_expansion, expand};

const TERMS: [&str; 5] = [
    "p(1) == any(A, B)",
    "p.every(A).after(m::B)",
    "N + 1 < p.count(A)",
    "S.contains(p)",
    "p.len() <= size_of::<Map<u8, &'static str>>()",
];

fn lex(text: &str) -> TokenStream {
    text.parse().unwrap()
}

fn is_refused(which: Macro, input: &TokenStream) -> bool {
    expand(which, input).to_string().contains("compile_error")
}

#[test]
fn random_tokens_give_code_or_one_error() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..1500 {
        let bytes: Vec<u8> = (0..rng.random_range(0..24)).map(|_| rng.random()).collect();
        let soup = soup::tokens(&bytes);
        MACROS.into_iter().for_each(|which| check_expansion(which, &soup));
        check_expansion(Macro::Reduce, &quote!(S, #soup));
        check_expansion(Macro::Plan, &quote!(S, { #soup }));
        for space in [quote!([#soup]), quote!({ #soup }), quote!(graph(#soup))] {
            check_expansion(Macro::Space, &space);
        }
    }
}

#[test]
fn an_empty_fragment_is_no_operand() {
    let nothing = proc_macro2::Group::new(proc_macro2::Delimiter::None, quote!());
    for list in [quote!(#nothing), quote!(A, #nothing, B), quote!(A, #[cfg(a)] #nothing)] {
        for space in [quote!([#list]), quote!({ #list }), quote!(graph(#list)), quote!(agg(#list))] {
            let output = expand(Macro::Space, &space).to_string();
            assert!(output.contains("expected an operand"), "{space} gave {output}");
        }
    }
}

#[test]
fn damaged_calls_give_code_or_one_error() {
    let mut rng = StdRng::seed_from_u64(2);
    let spare: Vec<_> = SAMPLES.iter().flat_map(|(.., input)| input.split(' ')).collect();
    for (which, _, input) in SAMPLES {
        assert!(!is_refused(which, &lex(input)), "{input}");
        let mut refused = 0;
        for _ in 0..600 {
            let mut words: Vec<_> = input.split(' ').collect();
            for _ in 0..rng.random_range(1..4) {
                let (place, other) =
                    (rng.random_range(0..words.len()), spare[rng.random_range(0..spare.len())]);
                match rng.random_range(0..3) {
                    0 => _ = words.remove(place),
                    1 => words.insert(place, other),
                    _ => words[place] = other,
                }
            }
            let damaged = lex(&balanced(&words));
            check_expansion(which, &damaged);
            refused += usize::from(is_refused(which, &damaged));
        }
        assert!((200..600).contains(&refused), "{refused} damaged forms of {input} were refused");
    }
}

/// A formula with its truth table: bit `i` is its value when the bits of `i` are those of [`TERMS`].
struct Written {
    tokens: TokenStream,
    truth: u32,
    /// 0 for `||`, 1 for `&&`, 2 for a comparison and 3 for what never comes apart.
    binding: u8,
}

fn column(term: usize) -> u32 {
    (0..32).map(|row: u32| (row >> term & 1) << row).sum()
}

fn random_formula(rng: &mut StdRng, depth: u32) -> Written {
    let choice = if depth == 0 { 0 } else { rng.random_range(0..6) };
    let term = rng.random_range(0..TERMS.len());
    // An operand, grouped if it has to be, by parentheses or as `macro_rules!` would forward it.
    let mut operand = |binding| {
        let Written { tokens, truth, binding: own } = random_formula(rng, depth - 1);
        if own >= binding && rng.random_bool(0.7) {
            return (tokens, truth);
        }
        let group = Group::new(if rng.random() { Delimiter::None } else { Delimiter::Parenthesis }, tokens);
        (quote!(#group), truth)
    };
    let (tokens, truth, binding) = match choice {
        0 => (lex(TERMS[term]), column(term), if TERMS[term].contains(['=', '<']) { 2 } else { 3 }),
        1 => {
            let (a, x) = operand(3);
            (quote!(!#a), !x, 3)
        }
        2 => {
            let ((a, x), (b, y)) = (operand(0), operand(0));
            (quote!(implies(#a, #b)), !x | y, 3)
        }
        3 => {
            let ((a, x), (b, y)) = (operand(0), operand(0));
            (quote!(#a || #b), x | y, 0)
        }
        _ => {
            let ((a, x), (b, y)) = (operand(1), operand(1));
            (quote!(#a && #b), x & y, 1)
        }
    };
    Written { tokens, truth, binding }
}

/// The text and the truth table of each rule.
fn rules(input: TokenStream) -> Vec<(String, u32)> {
    let (mut input, _) = tokens::read(input.into_iter()).unwrap();
    rust::place_tokens(&mut input);
    let evaluate = |rule: formula::Rule<'_>| {
        let mut stack = Vec::<u32>::new();
        for step in &rule.steps {
            let mut pop = || stack.pop().unwrap();
            let truth = match step {
                Step::Term(_, tokens) => {
                    column(TERMS.iter().position(|term| *term == print(tokens)).unwrap())
                }
                Step::Not => !pop(),
                Step::And => pop() & pop(),
                Step::Or => pop() | pop(),
                Step::Constant(_) => unreachable!("no const is drawn"),
            };
            stack.push(truth);
        }
        assert_eq!(stack.len(), 1);
        (rule.text, stack[0])
    };
    formula::parse(&input, 0).unwrap().into_iter().map(evaluate).collect()
}

fn conjunction(rules: &[(String, u32)]) -> u32 {
    rules.iter().fold(u32::MAX, |all, (_, truth)| all & truth)
}

#[test]
fn a_formula_and_the_quoted_text_of_its_rules_mean_what_was_written() {
    let mut rng = StdRng::seed_from_u64(3);
    for _ in 0..400 {
        let written = random_formula(&mut rng, 4);
        let found = rules(written.tokens.clone());
        assert_eq!(conjunction(&found), written.truth, "{}", written.tokens);
        for (text, truth) in found {
            assert_eq!(conjunction(&rules(lex(&text))), truth, "{text}");
        }
    }
}

#[test]
fn long_and_deep_input_neither_hangs_nor_overflows_the_stack() {
    let long = ["< ", "A & ", "if ", "! ", "A :: ", "p . ", "| ", "A : ", "p.len() == 1 || "];
    let deep = ["(", "seq(A, ", "reduce!(", "space!(", "any(", "implies(S.contains(p), ", "p(", "A ("];
    let long = long.map(|piece| piece.repeat(10_000));
    let deep = deep.map(|opening| opening.repeat(298) + "A" + &")".repeat(298));
    // The compiler gives macros 8 MiB.
    let thread = std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
        for input in long.iter().chain(&deep).map(|text| lex(text)) {
            check_expansion(Macro::Primitives, &input);
            check_expansion(Macro::Space, &input);
            check_expansion(Macro::Reduce, &quote!(S, #input p.len() == 1));
            check_expansion(Macro::Reduce, &quote!(S, p(1) == #input));
            check_expansion(Macro::Plan, &quote!(S, [#input]));
        }
    });
    thread.unwrap().join().unwrap();
}

/// Every token here is paid for in each space that users compile. `OVERWRITE_SNAPSHOT=1` accepts a change.
#[test]
fn an_expansion_is_as_in_its_snapshot() {
    let input = lex("seq(BUILD, TEST), p(1) == BUILD && !p.contains(TEST)");
    let text = expand(Macro::Reduce, &input).to_string().replace(" :: ", "::").replace(" ; ", ";\n") + "\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/macros/expansion.txt");
    if std::env::var_os("OVERWRITE_SNAPSHOT").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert_eq!(text, std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
}
