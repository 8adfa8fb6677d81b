//! The public macros. Each passes `$crate` on, so it works under any name and through any re-export.

/// Declares steps, as consts of type [`Primitive`](crate::Primitive).
///
/// An entry is `NAME, NAME, …;` for steps that carry nothing, or `NAME: Type = value;` for a step with an
/// *action*: a function pointer, an enum variant, any const. Visibility, doc comments and attributes such
/// as `#[cfg]` go before an entry and apply to all its names.
///
/// ```
/// meronomic::primitives! {
///     FETCH, BUILD;
///
///     /// Doubles its input.
///     pub DOUBLE: fn(u32) -> u32 = |n| n * 2;
/// }
///
/// assert_eq!(DOUBLE.action()(21), 42);
/// ```
///
/// Each declaration is its own operand, even where another module declares the same name.
#[macro_export]
macro_rules! primitives {
    ($($entries:tt)*) => { $crate::__private::primitives! { $crate $($entries)* } };
}

/// Builds a space, from a pattern, a graph or an operator.
///
/// ```
/// use meronomic::{Aggregated, Parallel, Sequential, computon, primitives, space};
///
/// primitives! { FETCH, LINT, TEST, DOCS, DISK, CLOUD; }
///
/// // Side by side, with so many instances of each.
/// const CHECKS: Parallel = space!({LINT, TEST * (1..=4)});
/// // One after the other, with repeats and choices.
/// const RELEASE: Sequential = space!([FETCH+, CHECKS, DOCS?, DISK | CLOUD]);
/// // Each once, in any order that respects the arrows.
/// const CI: Sequential = space!(graph(FETCH -> (LINT, TEST) -> DOCS));
/// // Every sequence of the operands, for `reduce!` to narrow. `par` is every group.
/// const ANY: Sequential = space!(seq(FETCH, LINT));
/// // The members of any operand.
/// const STORE: Aggregated = space!(agg(DISK, CLOUD));
///
/// assert!(RELEASE.contains(&computon!([FETCH, FETCH, CHECKS, CLOUD])));
/// assert!(CI.contains(&computon!([FETCH, TEST, LINT, DOCS])));
/// assert!(ANY.contains(&computon!([LINT, FETCH, LINT])));
/// ```
///
/// An operand is any such expression, a nested [`reduce!`](crate::reduce), or the path of a const space. All
/// operands share one action type. Plans call each by its [label](crate::manual::plans#labels).
///
/// The macro is an expression that works in a `const`, a `static` and a `let`. Its checks run in nested
/// items so that `cargo check` reports them, and such items cannot name `Self`, generic parameters or
/// local variables. Like `None`, a lone `empty()` needs its type from the context.
///
/// The manual has [the operators](crate::manual::language#spaces), with `distinct` and `#[cfg]`,
/// [patterns](crate::manual::language#patterns), [graphs](crate::manual::language#graphs) and
/// [the limits](crate::manual::language#limits).
#[macro_export]
macro_rules! space {
    ($($expression:tt)*) => { $crate::__private::space! { $crate $($expression)* } };
}

/// Narrows a space to the members that satisfy a formula.
///
/// `reduce!(space, formula)` takes anything that [`space!`](crate::space) does, and keeps its kind. The
/// formula is about one member, `p`. It joins terms with `!`, `&&`, `||` and `implies(a, b)`; each `&&`
/// part is a *rule*, which errors quote.
///
/// ```
/// use meronomic::{Sequential, computon, primitives, reduce};
///
/// primitives! { OPEN, READ, WRITE, CLOSE; }
/// const SESSION: Sequential = reduce!(
///     seq(OPEN, READ, WRITE, CLOSE),
///     p(1) == OPEN && p.every(OPEN).before_own(CLOSE) && p.count(any(READ, WRITE)) <= 3
/// );
///
/// assert!(SESSION.contains(&computon!([OPEN, READ, CLOSE])));
/// assert!(!SESSION.contains(&computon!([OPEN, READ])));
/// ```
///
/// The manual has [the table of terms](crate::manual::language#formulas),
/// [the warnings](crate::manual::language#warnings) and [the limits](crate::manual::language#limits).
///
/// # Contradictions
///
/// Rules that leave no member are a compile error, which quotes a minimal set of them:
///
/// ```compile_fail,E0080
/// # use meronomic::{Sequential, primitives, reduce};
/// # primitives! { BUILD, TEST; }
/// const STUCK: Sequential = reduce!(seq(BUILD, TEST), p(1) == TEST && p.every(TEST).after(BUILD));
/// ```
///
/// The proof has [a fixed budget](crate::manual::compile_time#the-budget), past which the macro warns instead.
/// `reduce!(space, formula, allow_empty)` skips it.
#[macro_export]
macro_rules! reduce {
    ($($space_and_formula:tt)*) => { $crate::__private::reduce! { $crate $($space_and_formula)* } };
}

/// Writes a [`Computon`](crate::Computon): a step, a `[…]` sequence or a `{…}` parallel group.
///
/// Its elements, up to 4,096 of them, are paths of const spaces. A count is any const `usize` expression.
///
/// ```
/// use meronomic::{Computon, computon, primitives};
///
/// primitives! { A, B; }
/// const ALL: [Computon; 3] = [computon!(A), computon!([B, A, B]), computon!({A * 2, B})];
/// assert_eq!(ALL.map(|computon| computon.len()), [1, 3, 3]);
/// ```
#[macro_export]
macro_rules! computon {
    ($($member:tt)*) => { $crate::__private::computon! { $crate $($member)* } };
}

/// Writes a [`Plan`](crate::Plan) of a space, checked at compile time.
///
/// The notation is that of plan text. Its names are labels, so they need no import. A composite element is
/// followed by its body, which may be left out where only one choice exists.
///
/// ```
/// use meronomic::{Aggregated, Parallel, Plan, Sequential, plan, primitives, reduce, space};
///
/// primitives! { FETCH, LINT, TEST, DISK, CLOUD; }
/// const CHECKS: Parallel = space!(par(LINT, TEST));
/// const STORE: Aggregated = space!(agg(DISK, CLOUD));
/// const CI: Sequential = reduce!(seq(FETCH, CHECKS, STORE), p(1) == FETCH);
///
/// const NIGHTLY: Plan = plan!(CI, [FETCH, CHECKS {LINT, TEST * 4}, STORE (DISK)]);
/// assert_eq!(NIGHTLY.steps().count(), 7);
/// ```
///
/// A plan outside the space is a compile error that quotes the broken rules:
///
/// ```compile_fail,E0080
/// # use meronomic::{Plan, Sequential, plan, primitives, reduce};
/// # primitives! { FETCH, TEST; }
/// const CI: Sequential = reduce!(seq(FETCH, TEST), p(1) == FETCH);
/// const BACKWARDS: Plan = plan!(CI, [TEST, FETCH]);
/// ```
///
/// The manual has [the notation](crate::manual::plans). Past [the limits](crate::manual::plans#limits), parse
/// the plan at run time.
#[macro_export]
macro_rules! plan {
    ($($space_and_plan:tt)*) => { $crate::__private::plan! { $crate $($space_and_plan)* } };
}

/// Proves a claim about spaces during `cargo check`, for members of every length.
///
/// The claim is `A.is_subset(B)`, `A.is_equivalent(B)`, `A.is_disjoint(B)`, `A.is_empty()` or
/// `A.follows(POLICY)`, with an optional `!`. `A` and `B` are anything that [`space!`](crate::space) takes.
/// The macro is an item, so it stands in a module or a function body and ends with `;`.
///
/// ```
/// use meronomic::{Sequential, assert_space, primitives, reduce};
///
/// primitives! { BUILD, TEST, SHIP; }
/// const POLICY: Sequential = reduce!(seq(BUILD, TEST, SHIP), p.every(SHIP).after(TEST));
/// const HOTFIX: Sequential = reduce!(seq(BUILD, TEST, SHIP), p.every(SHIP).right_after(TEST));
///
/// assert_space!(HOTFIX.is_subset(POLICY));
/// assert_space!(!POLICY.is_subset(HOTFIX));
/// ```
///
/// A false claim is a compile error with a short counterexample. So is a claim that the prover cannot
/// decide within its budget: move that one to a test, with the method of the same name.
#[macro_export]
macro_rules! assert_space {
    ($($claim:tt)*) => { $crate::__private::assert_space! { $crate $($claim)* } };
}

/// Proves during `cargo check` that every path through a function follows a policy.
///
/// A call is a step if it has the name of one of the policy's operands, ignoring case. The function's code stays
/// as it is, so the check costs nothing at run time.
///
/// ```compile_fail,E0080
/// use meronomic::{Sequential, follows, primitives, reduce};
///
/// primitives! { TEST, PUBLISH; }
/// const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));
///
/// #[follows(TESTED)]
/// fn hotfix(urgent: bool) {
///     if !urgent {
///         test();
///     }
///     publish(); // error: this call can break a rule of `TESTED`
/// }
/// # fn test() {}
/// # fn publish() {}
/// ```
///
/// | After the policy | Means |
/// |---|---|
/// | `set_low = SELECT`, `execute! = DRAW` | that call or macro is this step; `= _` makes it none |
/// | `write_chunks = CHUNKS` | that call stands for any member of the space `CHUNKS` |
/// | `on = self.bus` | only method calls on that receiver count by their name |
/// | `allow_unfinished` | an error exit, such as `?`, may leave the rules unmet |
///
/// It trusts names, callees, `Drop`, panics, dropped futures and macros that return. A step that it cannot
/// place on a path, such as one in a closure, is an error. [The manual](crate::manual::follows) has the details.
#[doc(inline)]
pub use meronomic_macros::follows;

/// Marks a step for [`#[follows]`](follows) where no call has its name. It does nothing at run time.
///
/// ```
/// use meronomic::{Sequential, follows, primitives, space, step};
///
/// primitives! { RAISE, LOWER; }
/// const PULSE: Sequential = space!([RAISE, LOWER]);
///
/// #[follows(PULSE)]
/// fn pulse(port: &mut u8) {
///     *port |= 1;
///     step!(RAISE);
///     *port &= !1;
///     step!(LOWER);
/// }
/// ```
#[macro_export]
macro_rules! step {
    ($step:path) => {{
        const _: () = {
            let _ = $step.__bound();
        };
    }};
}
