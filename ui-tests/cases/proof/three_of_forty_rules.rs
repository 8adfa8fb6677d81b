use meronomic::{Sequential, primitives, reduce};

primitives! { FETCH, BUILD, LINT, TEST, AUDIT, PACK, SIGN, STAGE, SHIP, REPORT; }

const RELEASE: Sequential = reduce!(
    seq(FETCH, BUILD, LINT, TEST, AUDIT, PACK, SIGN, STAGE, SHIP, REPORT),
    p.count(FETCH) == 1
        && p.count(BUILD) <= 2
        && p.count(LINT) <= 2
        && p.count(TEST) <= 4
        && p.count(AUDIT) <= 1
        && p.count(PACK) <= 1
        && p.count(SIGN) <= 1
        && p.count(STAGE) <= 3
        && p.count(SHIP) <= 1
        && p.count(REPORT) <= 5
        && p.len() <= 30
        && p(1) == FETCH
        && p.every(BUILD).after(FETCH)
        && p.every(LINT).after(FETCH)
        && p.every(TEST).after(BUILD)
        && p.every(AUDIT).after(FETCH)
        && p.every(PACK).after(BUILD)
        && p.every(SIGN).after(PACK)
        && p.every(STAGE).after(BUILD)
        && p.every(SHIP).after(TEST)
        && p.every(REPORT).after(FETCH)
        && p.contains(SIGN)
        && p.no(FETCH).after(BUILD)
        && p.no(LINT).after(SHIP)
        && p.no(TEST).after(SHIP)
        && p.no(AUDIT).after(SHIP)
        && p.no(BUILD).after(SHIP)
        && p.no(STAGE).after(SHIP)
        && p.no(REPORT).right_after(REPORT)
        && p.no(STAGE).right_after(STAGE)
        && p.every(PACK).after(SIGN)
        && p.every(SHIP).before(REPORT)
        && p.every(AUDIT).before(REPORT)
        && p.every(STAGE).before(TEST)
        && p.every(SHIP).after(STAGE)
        && p.every(SHIP).after(AUDIT)
        && p.last() != FETCH
        && p(2) != REPORT
        && implies(p.contains(SHIP), p.contains(LINT))
        && implies(p.contains(STAGE), p.count(TEST) >= 2)
);

fn main() {}
