//! What `plan!` expands to is public, but makes no plan that has not passed its checks.

use meronomic::__private::{Contents, Draft, Entry, Form, Label, checked};
use meronomic::{Sequential, borrowed, plan, primitives, reduce, space};

primitives! { A, B; }
const ANY: Sequential = space!(seq(A, B));
const WITH_B: Sequential = reduce!(ANY, p.contains(B));

/// `[A * count]`, as the macro would list it.
fn draft(space: Sequential, count: usize) -> Draft<'static, 4> {
    let a = Label { name: "A", key: 0xaf63_fc4c_8602_22ec, copy: 1 };
    let entries = [Entry::with_body(Entry::unlabelled(1), Form::Sequence, 1, 1), Entry::labelled(a, count)];
    Draft::start(space, "", &entries).finish()
}

#[test]
fn the_calls_of_the_macro_make_its_plan() {
    let trimmed = draft(ANY, 1).trimmed::<1>();
    assert_eq!(borrowed::Plan { __contents: Contents::Const(checked(ANY, &trimmed)) }, plan!(ANY, [A]));
}

#[test]
#[should_panic(expected = "`B` is missing")]
fn leaving_out_the_calls_that_report_skips_no_check() {
    draft(WITH_B, 1);
}

#[test]
#[should_panic(expected = "only a group has counts")]
fn what_the_grammar_forbids_is_refused() {
    draft(ANY, 2);
}

#[test]
#[should_panic(expected = "checked against another space")]
fn a_plan_cannot_move_to_another_space() {
    checked(WITH_B, &draft(ANY, 1).trimmed::<1>());
}

#[test]
#[should_panic(expected = "keeps all of its elements")]
fn a_plan_cannot_be_cut() {
    _ = draft(ANY, 1).trimmed::<0>();
}
