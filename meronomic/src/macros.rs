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

/// Composes spaces.
///
/// | Expression | Members |
/// |---|---|
/// | `seq(A, B, …)` | *every* non-empty sequence of the operands: `[A]`, `[B, A]`, `[A, A, B]`, … |
/// | `par(A, B, …)` | every non-empty choice of instance counts: `{A}`, `{A * 3, B}`, … |
/// | `agg(A, B, …)` | the members of any operand |
/// | `empty()` | none |
///
/// An operand is one of these, a nested [`reduce!`](crate::reduce), or the path of a const space. `seq`
/// and `par` need two distinct operands, none of them empty. All operands share one action type.
///
/// ```
/// use meronomic::{Parallel, Sequential, computon, primitives, space};
///
/// primitives! { FETCH, LINT, TEST; }
/// const CHECKS: Parallel = space!(par(LINT, TEST));
/// const PIPELINE: Sequential = space!(seq(FETCH, CHECKS));
///
/// assert!(PIPELINE.contains(&computon!([CHECKS, FETCH, CHECKS])));
/// ```
///
/// The macro is an expression that works in a `const`, a `static` and a `let`. Its checks run in nested
/// items so that `cargo check` reports them, and such items cannot name `Self`, generic parameters or
/// local variables. Like `None`, a lone `empty()` needs its type from the context.
///
/// # Labels
///
/// Plans call an operand by its *label*: the last name of its path, or the whole path where two of those
/// clash. An operand written in place gets its operator and position, so `seq(A, par(B, C))` has `A` and
/// `par_2`. Labels that still clash are numbered, as in `STEP` and `STEP@2`.
///
/// # Limits
///
/// A space has at most 1,024 operands and 32 levels of nesting. The distinct primitives of each operand may
/// add up to 100,000.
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
/// # Terms
///
/// Positions start at 1. A number is any const `usize` expression. `~` is any comparison, and `X` and `Y`
/// are an operand or `any(A, B, …)`.
///
/// | Term | For | True when |
/// |---|---|---|
/// | `p(i) == X`, `p.last() == X` | `seq` | that element exists and is an X |
/// | `p(i) == p(k)` | `seq` | both exist and are the same operand |
/// | `p.every(X).after(Y)`, `.before(Y)` | `seq` | each X has a Y somewhere earlier, later |
/// | `p.every(X).right_after(Y)`, `.right_before(Y)` | `seq` | each X has a Y just before, just after it |
/// | `p.every(X).after_own(Y)`, `.before_own(Y)` | `seq` | as `after`, `before`, with no other X between |
/// | `p.no(X).after(Y)`, `.before`, `.right_after`, `.right_before` | `seq` | no X stands so |
/// | `p(A) ~ n`, `p(A) ~ p(B)` | `par` | the operands are present and their instance counts compare so |
/// | `p.count(A) ~ p.count(B)` | `par` | the same, counting an absent operand as 0 |
/// | `p.len() ~ n`, `p.count(X) ~ n` | both | so many elements or instances, in all or of X |
/// | `p.contains(X)` | both | there is an X |
/// | `p.is_injective()` | both | no operand repeats (`seq`), no two counts are equal (`par`) |
/// | `p.is_surjective()`, `p.is_total()` | `seq`, `par` | every operand is present |
/// | `S.contains(p)` | any | `p` is a member of the space `S` |
///
/// `a != b` always means `!(a == b)`. Any other comparison is false when one side does not exist.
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
/// The proof has a fixed budget, past which the macro warns instead. `reduce!(space, formula, allow_empty)`
/// skips it.
///
/// # Limits
///
/// A formula has at most 4,096 terms and 32 levels of nesting, and its numbers go up to 1,000,000. A
/// reduction of a reduction adds no level to a space, but `S.contains(p)` adds one to those of `S`.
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
/// # Limits
///
/// The macro takes 4,096 elements in 32 levels, and fills in 1,024 more for the bodies that are left out.
/// The plan's length times the number of terms may reach about 150,000. Parse a larger plan at run time.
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
