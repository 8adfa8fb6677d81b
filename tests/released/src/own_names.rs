//! A user's own names beside `use meronomic::*`, among them words that a later release may want.

use meronomic::*;

struct Arena(u8);
struct Schedule;
enum Audit {}
trait Pattern {}
type Rule = u8;

mod borrowed {
    pub const ANSWER: u8 = 42;
}

fn follows() -> u8 {
    borrowed::ANSWER
}

macro_rules! step {
    ($number:expr) => {
        Arena($number)
    };
}

#[test]
fn own_items_win() {
    let rule: Rule = step!(follows()).0;
    assert_eq!(rule, 42);
}

#[test]
fn any_word_is_an_operand() {
    primitives! { graph, distinct, matches, follows, any, seq, cfg, after, on, allow_empty; }
    const WORDS: Sequential = reduce!(
        seq(graph, distinct, matches, follows, any, seq, cfg, after, on, allow_empty),
        p(1) == graph && p.every(follows).after(any(distinct, any)) && p.last() != matches
    );
    assert_space!(graph.is_disjoint(distinct));
    assert!(space!(graph).contains(&computon!(graph)));
    assert_eq!(plan!(WORDS, [graph, any, follows, cfg]).to_string(), "[graph, any, follows, cfg]");
}

#[test]
fn any_word_is_a_number() {
    primitives! { A, B; }
    const fn graph(size: usize) -> usize {
        size
    }
    const fn distinct() -> usize {
        1
    }
    let pairs = reduce!(seq(A, B), p.len() == graph(2) && p(distinct()) == A);
    assert_eq!(pairs.plans(..).unwrap().count(), 2_u8.into());
}

mod old_style {
    use meronomic as renamed;

    struct Option;
    struct Result;
    struct Plan;
    mod core {}
    mod meronomic_macros {}

    renamed::primitives! { A, B; }

    #[test]
    fn macros_need_no_import() {
        let plan = renamed::plan!(renamed::reduce!(seq(A, B), p(1) == B), [B, A]);
        assert_eq!(plan.computon(), renamed::computon!([B, A]));
    }
}
