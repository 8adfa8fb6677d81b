//! The term `p.follows(P)`.

use meronomic::{Sequential, assert_space, primitives, reduce, space};

use crate::members;

primitives! { HELO, MAIL, QUIT, NOOP; }

const SESSION: Sequential = space!([HELO, MAIL*, QUIT]);

#[test]
fn other_steps_may_come_anywhere() {
    const LENIENT: Sequential = reduce!(seq(HELO, MAIL, QUIT, NOOP), p.follows(SESSION));
    assert_eq!(
        members(LENIENT, 3),
        [
            "[HELO, QUIT]",
            "[HELO, MAIL, QUIT]",
            "[HELO, QUIT, NOOP]",
            "[HELO, NOOP, QUIT]",
            "[NOOP, HELO, QUIT]"
        ]
    );
    assert_space!(LENIENT.is_equivalent(space!([NOOP*, HELO, (MAIL | NOOP)*, QUIT, NOOP*])));
}

#[test]
fn positions_and_lengths_count_only_the_policys_steps() {
    const POLICY: Sequential = reduce!(seq(HELO, QUIT), p(2) == QUIT && p.len() == 2 && p(1) != p(2));
    assert_space!(
        reduce!(seq(HELO, QUIT, NOOP), p.follows(POLICY))
            .is_equivalent(space!([NOOP*, HELO, NOOP*, QUIT, NOOP*]))
    );
}

#[test]
fn with_no_step_left_the_rules_are_read_on_the_empty_sequence() {
    assert_eq!(members(reduce!(seq(HELO, NOOP), p.follows([HELO?])), 1), ["[HELO]", "[NOOP]"]);
    assert_eq!(members(reduce!(seq(HELO, NOOP), p.follows([HELO])), 1), ["[HELO]"]);
    assert_eq!(members(reduce!(seq(HELO, NOOP), !p.follows([HELO])), 1), ["[NOOP]"]);
}

#[test]
fn a_policy_may_follow_another() {
    const OUTER: Sequential = reduce!(seq(HELO, QUIT, MAIL), p.follows([HELO, QUIT]) && p.last() == MAIL);
    let space = reduce!(seq(HELO, QUIT, MAIL, NOOP), p.follows(OUTER) && p.last() == NOOP);
    assert_eq!(members(space, 4), ["[HELO, QUIT, MAIL, NOOP]"]);
}
