//! What a macro refuses, an arena refuses in the same words.

use meronomic::borrowed::Space;
use meronomic::{Arena, BuildError, Formula as F, Pattern as P, primitives};

use crate::cargo::on_program;

const NAMES: &str = "primitives! { A, B, C, D; } \
    const AB: Sequential = space!(seq(A, B)); \
    const BA: Sequential = space!(seq(B, A)); \
    const NONE: Sequential = reduce!(AB, p.len() < 1, allow_empty);";

primitives! { A, B, C, D; }

fn refused<K>(source: &'static str, outcome: Result<Space<'_, K>, BuildError>) -> (&'static str, String) {
    (source, outcome.expect_err(source).to_string())
}

#[test]
#[expect(clippy::reversed_empty_ranges, reason = "they are to be refused")]
fn the_words_are_the_macros() {
    let arena = Arena::new();
    let (seq, par) = (arena.seq([A, B]).unwrap(), arena.par([A, B]).unwrap());
    let [ab, ba] = ["AB", "BA"].map(|label| arena.label(label, seq));
    let none = arena.label("NONE", arena.reduce_allow_empty(seq, [F::len().less_than(1)]).unwrap());
    let nested = arena.seq([ab, C.into()]).unwrap();
    let cycle = [(D, B), (A, B), (B, C), (C, A)];
    let clash = [F::contains(A), F::len().at_most(9), F::every(A).after(B), F::at(1, A)];
    let ambiguous = [P::repeat(P::wildcard(), ..), A.into(), P::repeat(P::wildcard(), 30..=30)];
    let cases = [
        refused("space!(seq())", arena.seq([A; 0])),
        refused("space!(agg())", arena.agg([A; 0])),
        refused("space!(par(A, A))", arena.par([A, A])),
        refused("space!(seq(A, NONE))", arena.seq([A.into(), none])),
        refused(
            "reduce!(AB, p.contains(A) && p.len() <= 9 && p.every(A).after(B) && p(1) == A)",
            arena.reduce(seq, clash),
        ),
        refused("reduce!(AB, p.contains(C))", arena.reduce(seq, [F::contains(C)])),
        refused("reduce!(seq(AB, C), p.last() == A)", arena.reduce(nested, [F::last(A)])),
        refused("reduce!(AB, p(A) == 1)", arena.reduce(seq, [F::instances(A).exactly(1)])),
        refused("reduce!(AB, p.is_total())", arena.reduce(seq, [F::is_total()])),
        refused("reduce!(AB, p.len() < 1000001)", arena.reduce(seq, [F::len().less_than(1_000_001)])),
        refused("reduce!(AB, p.contains(any()))", arena.reduce(seq, [F::contains([A; 0])])),
        refused("reduce!(A, p.len() == 1)", arena.reduce(A, [F::len().exactly(1)])),
        refused("reduce!(par(A, B), p(A) == 0)", arena.reduce(par, [F::instances(A).exactly(0)])),
        refused("reduce!(par(A, B), p.matches([A]))", arena.reduce(par, [F::matches([A])])),
        refused("reduce!(AB, p.matches([A, C]))", arena.reduce(seq, [F::matches([A, C])])),
        refused("reduce!(AB, p.follows(A))", arena.reduce(seq, [F::follows(A)])),
        refused("reduce!(seq(AB, C), p.follows(AB))", arena.reduce(nested, [F::follows(ab)])),
        refused("space!([])", arena.pattern([A; 0])),
        refused("space!([_])", arena.pattern([P::<()>::wildcard()])),
        refused("space!([A, any()])", arena.pattern([A.into(), P::any([A; 0])])),
        refused("space!([A, !A])", arena.pattern([A.into(), P::except([A])])),
        refused("space!([A, NONE])", arena.pattern([A.into(), none])),
        refused("space!([A * (3..=2)])", arena.pattern([P::repeat(A, 3..=2)])),
        refused("space!([A * 9000])", arena.pattern([P::repeat(A, 9000..=9000)])),
        refused("space!([_*, A, _ * 30])", arena.pattern(ambiguous)),
        refused("space!({})", arena.group([A; 0])),
        refused("space!({A, B, A})", arena.group([A, B, A])),
        refused("space!({AB, BA})", arena.group([ab, ba])),
        refused("space!({A | B})", arena.group([P::either([A, B])])),
        refused("space!({A * 0})", arena.group([P::repeat(A, 0..=0)])),
        refused("space!({A * (2..2)})", arena.group([P::repeat(A, 2..2)])),
        refused("space!(graph(A -> A))", arena.graph([A], [(A, A)])),
        refused("space!(graph(D -> B, A -> B -> C -> A))", arena.graph([D, B, A, C], cycle)),
        refused("space!(graph(AB -> BA))", arena.graph([ab, ba], [(ab, ba)])),
    ];
    let lines: Vec<_> =
        cases.iter().map(|(source, _)| format!("const _: () = {{ _ = {source}; }};")).collect();
    let outcome = on_program("check", "twin-refusals", &format!("{NAMES}\n{}", lines.join("\n")));
    for ((source, by_arena), line) in cases.iter().zip(2..) {
        let errors = outcome.diagnostics.iter().filter(|it| it.is_error && it.line == Some(line));
        let by_macro: Vec<_> =
            errors.map(|it| it.message.trim_start_matches("evaluation panicked: ")).collect();
        assert_eq!(by_macro, [by_arena], "{source}");
    }
}
