//! The user's names never collide with the macros' words or with what they generate.

#![expect(non_upper_case_globals)]

use meronomic::{Sequential, computon, plan, primitives, reduce, space};

primitives! { A, B; }

#[test]
fn raw_and_non_ascii_names_are_labelled_without_their_escape() {
    primitives! { r#type, GRÖßE, 検査; }
    const S: Sequential = reduce!(seq(r#type, GRÖßE, 検査), p(1) == r#type && p.contains(検査));
    assert_eq!(plan!(S, [r#type, GRÖßE, 検査]).to_string(), "[type, GRÖßE, 検査]");
    assert_eq!(plan!(S, [type, 検査]).to_string(), "[type, 検査]");
}

#[test]
fn a_const_may_be_named_p() {
    {
        primitives! { p; }
        let space = reduce!(seq(A, p), p(1) == p && p.count(p) == 1 && !p.contains(any(A)));
        assert!(space.contains(&computon!([p])) && !space.contains(&computon!([A])));
    }
    const p: usize = 2;
    let space = reduce!(seq(A, B), p(p) == A && p.len() <= p + 1 && p <= p.len());
    assert!(space.contains(&computon!([B, A])) && !space.contains(&computon!([B, A, A, A])));
}

#[test]
fn steps_may_be_named_like_the_words_of_a_formula() {
    primitives! { seq, any, and, or, not, implies, empty, allow_empty; }
    const S: Sequential = reduce!(
        seq(seq, any, and, or, not, implies, empty, allow_empty),
        p(1) == or && not == p(2) && p(3) == and && p.last() == any(any, implies, empty)
    );
    assert!(S.contains(&computon!([or, not, and, any])) && !S.contains(&computon!([or, not, and, seq])));
}

#[test]
fn consts_may_be_named_like_generated_items() {
    primitives! { __meronomic, THE_OPERANDS_WRITTEN_HERE, THE_SPACE_WRITTEN_HERE_2, THE_STEP_WRITTEN_HERE; }
    const __meronomic_builder: usize = 2;
    const S: Sequential = reduce!(
        seq(__meronomic, THE_OPERANDS_WRITTEN_HERE, THE_SPACE_WRITTEN_HERE_2, THE_STEP_WRITTEN_HERE),
        p.len() == __meronomic_builder
    );
    assert!(S.contains(&computon!([__meronomic, THE_OPERANDS_WRITTEN_HERE])));
    // Here the names are in scope but not in the input.
    assert_eq!(plan!(seq(A, B), [A]).steps().count(), space!(agg(A)).operands().len());
}

#[test]
fn cfg_chooses_among_primitives() {
    primitives! {
        #[cfg(test)]
        /// Kept.
        pub(crate) CHOSEN: u8 = 1;
        #[cfg(not(test))]
        CHOSEN: Missing = missing();
        #[cfg(not(test))]
        A, B;
    }
    assert_eq!(*CHOSEN.action(), 1);
    assert_eq!(A.action(), &());
}
