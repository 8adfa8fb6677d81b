// Calls of every macro, for a crate to include once it has imported them and set its traps.

primitives! {
    /// Makes the program.
    pub BUILD: u8 = 1;
    /// Reads it.
    pub LINT: u8 = 2;
    /// Runs it.
    pub TEST: u8 = 3;
}

primitives! {
    /// A step without an action.
    pub IDLE;
}

const MOST: ::core::primitive::usize = 4;

/// A group with one member.
pub const CHECKS: Parallel<u8> = reduce!(par(LINT, TEST), p(LINT) == 1 && p(TEST) == 2);
/// A union.
pub const EITHER: Aggregated<u8> = space!(agg(LINT, TEST, empty()));
/// A reduction of a composition.
pub static CI: Sequential<u8> = reduce!(
    seq(BUILD, CHECKS, EITHER, reduce!(seq(LINT, TEST), p.is_injective())),
    p(1) == BUILD && implies(p.contains(any(CHECKS, EITHER)), !(p.len() > MOST) || p.last() != BUILD)
);
/// A reduction of a named space.
pub const SHORT: Sequential<u8> = reduce!(CI, p.every(CHECKS).after(BUILD) && CI.contains(p), allow_empty);
/// A pattern, with a group in it.
pub const RELEASE: Sequential<u8> = space!([BUILD+, BOTH {LINT, TEST * (1..=MOST)}?, #[cfg(unix)] EITHER]);
/// A graph.
pub const TASKS: Sequential<u8> = space!(graph(BUILD -> (LINT, distinct(TEST)), TEST));
/// Terms that hold a pattern, a policy and a const.
pub const BUILT_FIRST: Sequential<u8> =
    reduce!(seq(BUILD, LINT, TEST), p.matches([BUILD, _+]) && p.follows([BUILD, TEST]) && const { MOST > 1 });
/// Runs the steps 1, 2, 3, 3 and 2.
pub const PLAN: Plan<u8> = plan!(SHORT, [BUILD, CHECKS, EITHER(LINT)]);

assert_space!(SHORT.is_subset(CI));

/// Whether the macros work in a function body.
#[must_use]
pub fn works_in_a_body() -> bool {
    assert_space!(!CHECKS.is_empty());
    let group = reduce!(par(BUILD, TEST), p.count(TEST) <= MOST);
    let plan = plan!(par(BUILD, TEST), { BUILD * 2 });
    let member = computon!({ TEST * MOST });
    group.contains(&member) && !space!(seq(BUILD, TEST)).contains(&member) && plan != PLAN
}

const TESTED: Sequential<u8> = reduce!(seq(BUILD, TEST), p.every(TEST).after(BUILD));

assert_space!(space!([BUILD, CHECKS]).follows(TESTED));

const fn build() {}
const fn compile() {}
const fn skip() {}

/// Its paths are checked.
#[follows(TESTED, compile = BUILD, skip = _)]
pub const fn checked(is_fresh: bool) {
    if is_fresh {
        build();
    } else {
        compile();
    }
    skip();
    #[cfg(not(windows))]
    step!(TEST);
}
