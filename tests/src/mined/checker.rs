//! The short conformance checker that someone would write by hand.

use super::Constraint;
use super::Template::*;

/// What one trace did with one activity. Positions start at 1.
#[derive(Clone, Copy, Default)]
struct Seen {
    count: u32,
    first: u32,
    last: u32,
    /// A bit for each activity that came right after it, and right before it.
    successors: u64,
    predecessors: u64,
}

/// Records each activity's count, first and last position and direct neighbours, and reads rules from those.
pub struct Checker(Vec<Seen>);

impl Checker {
    /// For at most 64 activities.
    pub fn new(activities: usize) -> Self {
        assert!(activities <= 64, "the checker keeps a set of activities in one word");
        Self(vec![Seen::default(); activities])
    }

    /// Whether `trace` meets all `constraints`.
    pub fn conforms(&mut self, constraints: &[Constraint], trace: &[u16]) -> bool {
        self.read(trace);
        constraints.iter().all(|constraint| self.holds(*constraint, trace))
    }

    pub(super) fn read(&mut self, trace: &[u16]) {
        self.0.fill(Seen::default());
        for (activity, position) in trace.iter().zip(1..) {
            let seen = &mut self.0[usize::from(*activity)];
            seen.count += 1;
            seen.last = position;
            if seen.first == 0 {
                seen.first = position;
            }
        }
        for pair in trace.windows(2) {
            self.0[usize::from(pair[0])].successors |= 1 << pair[1];
            self.0[usize::from(pair[1])].predecessors |= 1 << pair[0];
        }
    }

    /// `trace` is the one last read.
    #[inline]
    pub(super) fn holds(&self, Constraint { template, a, b }: Constraint, trace: &[u16]) -> bool {
        let (of_a, of_b) = (&self.0[usize::from(a)], &self.0[usize::from(b)]);
        let precedes = || of_a.count > 0 && of_a.first < of_b.first;
        match template {
            Existence(least) => of_a.count >= least.into(),
            Absence(bound) => of_a.count < bound.into(),
            RespondedExistence => of_a.count == 0 || of_b.count > 0,
            CoExistence => (of_a.count == 0) == (of_b.count == 0),
            Response => of_a.count == 0 || of_a.last < of_b.last,
            AlternateResponse => {
                of_a.count == 0 || of_a.last < of_b.last && (of_a.count == 1 || alternates(trace, a, b))
            }
            ChainResponse => of_a.successors & !(1 << b) == 0 && of_a.last as usize != trace.len(),
            Precedence => of_b.count == 0 || precedes(),
            AlternatePrecedence => {
                of_b.count == 0 || precedes() && (of_b.count == 1 || alternates(trace, b, a))
            }
            ChainPrecedence => of_b.predecessors & !(1 << a) == 0 && of_b.first != 1,
            NotCoExistence => of_a.count == 0 || of_b.count == 0,
            NotSuccession => of_a.count == 0 || of_b.last <= of_a.first,
            NotChainSuccession => of_a.successors >> b & 1 == 0,
        }
    }
}

/// Whether `between` occurs between any two of `repeated`.
fn alternates(trace: &[u16], repeated: u16, between: u16) -> bool {
    let mut is_open = false;
    trace.iter().all(|&activity| {
        let is_fine = !(is_open && activity == repeated);
        is_open = activity == repeated || is_open && activity != between;
        is_fine
    })
}
