use meronomic::{Aggregated, Plan, Sequential, plan, primitives, reduce, space};

primitives! { READ, LOG, DISK, CLOUD; }

const STORE: Aggregated = space!(agg(DISK, CLOUD));
const COPY: Sequential = reduce!(seq(READ, STORE), p(1) == READ && p(2) == STORE && p.len() == 2);
const JOB: Plan = plan!(par(COPY, LOG), {COPY [READ, DISK] * 2});

fn main() {}
