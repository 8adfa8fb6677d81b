//! Six large spaces, each hard in its own way, for tests and benchmarks.

#![allow(missing_docs, reason = "the steps are only names")]

use meronomic::{Parallel, Sequential, primitives, reduce};

/// A space, how far to explore it, and what is there.
pub struct Workload<S> {
    pub name: &'static str,
    pub space: S,
    pub max_length: usize,
    /// The number of computons up to `max_length`, found by other means, in decimal.
    pub count: &'static str,
}

/// The workloads other than [`WORKERS`].
pub const SEQUENTIAL: [Workload<Sequential>; 5] = [ADMISSION, GRID, PASSES, DERANGEMENTS, MIRROR];

primitives! {
    pub ACCOUNT, EVALUATE, CERTIFICATES, ADMIT, PAY, ENROL, SCORE, PRE_ENROL, REJECT, REGISTER;
}

/// A university's admission process: 38 rules over 10 activities, from the model published with the
/// process-mining tool MINERful.
pub const ADMISSION: Workload<Sequential> = Workload {
    name: "admission",
    space: ADMISSION_SPACE,
    max_length: 50,
    count: "2380374265658572195198127345513141",
};

#[rustfmt::skip]
const ADMISSION_SPACE: Sequential = reduce!(
    seq(
        ACCOUNT, EVALUATE, CERTIFICATES, ADMIT, PAY, ENROL, SCORE, PRE_ENROL, REJECT, REGISTER
    ),
    p(1) == ACCOUNT && p.count(ACCOUNT) <= 1 && p.count(ENROL) <= 1 && p.count(PAY) <= 1
    && p.count(PRE_ENROL) <= 1 && p.count(REJECT) <= 2
    && implies(p.contains(REGISTER), p.contains(SCORE)) && p.every(CERTIFICATES).after(ACCOUNT)
    && p.every(EVALUATE).after(ACCOUNT) && p.every(EVALUATE).after(SCORE)
    && p.every(EVALUATE).after_own(REGISTER) && p.every(REGISTER).after(ACCOUNT)
    && p.every(REGISTER).before_own(EVALUATE) && p.every(SCORE).after(ACCOUNT)
    && p.no(ACCOUNT).after(ADMIT) && p.no(ACCOUNT).after(CERTIFICATES) && p.no(ACCOUNT).after(ENROL)
    && p.no(ACCOUNT).after(EVALUATE) && p.no(ACCOUNT).after(PAY) && p.no(ACCOUNT).after(PRE_ENROL)
    && p.no(ACCOUNT).after(REGISTER) && p.no(ACCOUNT).after(REJECT) && p.no(ACCOUNT).after(SCORE)
    && p.no(ADMIT).right_after(ACCOUNT) && p.no(CERTIFICATES).right_after(PAY)
    && p.no(ENROL).right_after(ACCOUNT) && p.no(EVALUATE).right_after(ACCOUNT)
    && p.no(EVALUATE).right_after(PAY) && p.no(PAY).right_after(ACCOUNT)
    && p.no(PRE_ENROL).right_after(ACCOUNT) && p.no(PRE_ENROL).right_after(CERTIFICATES)
    && p.no(PRE_ENROL).right_after(EVALUATE) && p.no(PRE_ENROL).right_after(REGISTER)
    && p.no(PRE_ENROL).right_after(SCORE) && p.no(REGISTER).right_after(ENROL)
    && p.no(REGISTER).right_after(PAY) && p.no(REJECT).right_after(ACCOUNT)
    && p.no(SCORE).right_after(PAY)
);

primitives! {
    pub G00, G01, G02, G03, G04, G05, G10, G11, G12, G13, G14, G15, G20, G21, G22, G23, G24, G25, G30,
        G31, G32, G33, G34, G35, G40, G41, G42, G43, G44, G45, G50, G51, G52, G53, G54, G55;
}

/// Every order of 36 tasks in a 6×6 grid, each after the one above it and the one to its left.
pub const GRID: Workload<Sequential> =
    Workload { name: "grid", space: GRID_SPACE, max_length: 36, count: "1671643033734960" };

#[rustfmt::skip]
const GRID_SPACE: Sequential = reduce!(
    seq(
        G00, G01, G02, G03, G04, G05, G10, G11, G12, G13, G14, G15, G20, G21, G22, G23, G24, G25, G30,
        G31, G32, G33, G34, G35, G40, G41, G42, G43, G44, G45, G50, G51, G52, G53, G54, G55
    ),
    p.count(G00) == 1 && p.count(G01) == 1 && p.count(G02) == 1 && p.count(G03) == 1
    && p.count(G04) == 1 && p.count(G05) == 1 && p.count(G10) == 1 && p.count(G11) == 1
    && p.count(G12) == 1 && p.count(G13) == 1 && p.count(G14) == 1 && p.count(G15) == 1
    && p.count(G20) == 1 && p.count(G21) == 1 && p.count(G22) == 1 && p.count(G23) == 1
    && p.count(G24) == 1 && p.count(G25) == 1 && p.count(G30) == 1 && p.count(G31) == 1
    && p.count(G32) == 1 && p.count(G33) == 1 && p.count(G34) == 1 && p.count(G35) == 1
    && p.count(G40) == 1 && p.count(G41) == 1 && p.count(G42) == 1 && p.count(G43) == 1
    && p.count(G44) == 1 && p.count(G45) == 1 && p.count(G50) == 1 && p.count(G51) == 1
    && p.count(G52) == 1 && p.count(G53) == 1 && p.count(G54) == 1 && p.count(G55) == 1
    && p.every(G01).after(G00) && p.every(G02).after(G01) && p.every(G03).after(G02)
    && p.every(G04).after(G03) && p.every(G05).after(G04) && p.every(G10).after(G00)
    && p.every(G11).after(G01) && p.every(G11).after(G10) && p.every(G12).after(G02)
    && p.every(G12).after(G11) && p.every(G13).after(G03) && p.every(G13).after(G12)
    && p.every(G14).after(G04) && p.every(G14).after(G13) && p.every(G15).after(G05)
    && p.every(G15).after(G14) && p.every(G20).after(G10) && p.every(G21).after(G11)
    && p.every(G21).after(G20) && p.every(G22).after(G12) && p.every(G22).after(G21)
    && p.every(G23).after(G13) && p.every(G23).after(G22) && p.every(G24).after(G14)
    && p.every(G24).after(G23) && p.every(G25).after(G15) && p.every(G25).after(G24)
    && p.every(G30).after(G20) && p.every(G31).after(G21) && p.every(G31).after(G30)
    && p.every(G32).after(G22) && p.every(G32).after(G31) && p.every(G33).after(G23)
    && p.every(G33).after(G32) && p.every(G34).after(G24) && p.every(G34).after(G33)
    && p.every(G35).after(G25) && p.every(G35).after(G34) && p.every(G40).after(G30)
    && p.every(G41).after(G31) && p.every(G41).after(G40) && p.every(G42).after(G32)
    && p.every(G42).after(G41) && p.every(G43).after(G33) && p.every(G43).after(G42)
    && p.every(G44).after(G34) && p.every(G44).after(G43) && p.every(G45).after(G35)
    && p.every(G45).after(G44) && p.every(G50).after(G40) && p.every(G51).after(G41)
    && p.every(G51).after(G50) && p.every(G52).after(G42) && p.every(G52).after(G51)
    && p.every(G53).after(G43) && p.every(G53).after(G52) && p.every(G54).after(G44)
    && p.every(G54).after(G53) && p.every(G55).after(G45) && p.every(G55).after(G54)
);

primitives! {
    pub P1, P2, P3, P4, P5, P6, P7, P8, P9, P10, P11, P12, P13, P14, P15, P16, P17, P18, P19, P20, P21,
        P22, P23, P24, P25, P26, P27, P28, P29, P30, P31, P32, P33, P34, P35, P36, P37, P38, P39, P40,
        P41, P42, P43, P44, P45, P46, P47, P48, P49, P50, P51, P52, P53, P54, P55, P56, P57, P58, P59,
        P60, P61, P62, P63, P64, P65, P66, P67, P68, P69, P70, P71, P72, P73, P74, P75, P76, P77, P78,
        P79, P80, P81, P82, P83, P84, P85, P86, P87, P88, P89, P90;
}

/// Pipelines of 90 compiler passes, most of which no rule mentions.
pub const PASSES: Workload<Sequential> = Workload {
    name: "passes",
    space: PASSES_SPACE,
    max_length: 21,
    count: "44208675366647582697565049430133661905978",
};

#[rustfmt::skip]
const PASSES_SPACE: Sequential = reduce!(
    seq(
        P1, P2, P3, P4, P5, P6, P7, P8, P9, P10, P11, P12, P13, P14, P15, P16, P17, P18, P19, P20, P21,
        P22, P23, P24, P25, P26, P27, P28, P29, P30, P31, P32, P33, P34, P35, P36, P37, P38, P39, P40,
        P41, P42, P43, P44, P45, P46, P47, P48, P49, P50, P51, P52, P53, P54, P55, P56, P57, P58, P59,
        P60, P61, P62, P63, P64, P65, P66, P67, P68, P69, P70, P71, P72, P73, P74, P75, P76, P77, P78,
        P79, P80, P81, P82, P83, P84, P85, P86, P87, P88, P89, P90
    ),
    p.count(any(P1, P2, P3, P4, P5)) <= 1 && p.every(any(P6, P7)).after(any(P1, P2, P3, P4, P5))
    && p.count(P8) <= 1
    && p.no(any(P9, P10, P11, P12, P13, P14, P15, P16, P17, P18, P19, P20, P21, P22, P23)).after(P8)
);

primitives! {
    pub D1, D2, D3, D4, D5, D6, D7, D8, D9, D10, D11, D12, D13, D14;
}

/// Every order of 14 steps in which none is in its own place.
pub const DERANGEMENTS: Workload<Sequential> =
    Workload { name: "derangements", space: DERANGEMENTS_SPACE, max_length: 14, count: "32071101049" };

#[rustfmt::skip]
const DERANGEMENTS_SPACE: Sequential = reduce!(
    seq(
        D1, D2, D3, D4, D5, D6, D7, D8, D9, D10, D11, D12, D13, D14
    ),
    p(1) != D1 && p(2) != D2 && p(3) != D3 && p(4) != D4 && p(5) != D5 && p(6) != D6 && p(7) != D7
    && p(8) != D8 && p(9) != D9 && p(10) != D10 && p(11) != D11 && p(12) != D12 && p(13) != D13
    && p(14) != D14 && p.count(D1) == 1 && p.count(D2) == 1 && p.count(D3) == 1 && p.count(D4) == 1
    && p.count(D5) == 1 && p.count(D6) == 1 && p.count(D7) == 1 && p.count(D8) == 1 && p.count(D9) == 1
    && p.count(D10) == 1 && p.count(D11) == 1 && p.count(D12) == 1 && p.count(D13) == 1
    && p.count(D14) == 1
);

primitives! {
    pub M1, M2, M3, M4, M5, M6, M7, M8;
}

/// Palindromes of length 40 over 8 steps. A plain automaton needs 8^20 states.
pub const MIRROR: Workload<Sequential> =
    Workload { name: "mirror", space: MIRROR_SPACE, max_length: 40, count: "1152921504606846976" };

#[rustfmt::skip]
const MIRROR_SPACE: Sequential = reduce!(
    seq(
        M1, M2, M3, M4, M5, M6, M7, M8
    ),
    p.len() == 40 && p(1) == p(40) && p(2) == p(39) && p(3) == p(38) && p(4) == p(37) && p(5) == p(36)
    && p(6) == p(35) && p(7) == p(34) && p(8) == p(33) && p(9) == p(32) && p(10) == p(31)
    && p(11) == p(30) && p(12) == p(29) && p(13) == p(28) && p(14) == p(27) && p(15) == p(26)
    && p(16) == p(25) && p(17) == p(24) && p(18) == p(23) && p(19) == p(22) && p(20) == p(21)
);

primitives! {
    pub W1, W2, W3, W4, W5, W6, W7, W8, W9, W10, W11, W12, W13, W14, W15, W16;
}

/// Pools of 16 kinds of worker, with paired counts and at most 64 instances in all.
pub const WORKERS: Workload<Parallel> =
    Workload { name: "workers", space: WORKERS_SPACE, max_length: 64, count: "1784095996" };

#[rustfmt::skip]
const WORKERS_SPACE: Parallel = reduce!(
    par(
        W1, W2, W3, W4, W5, W6, W7, W8, W9, W10, W11, W12, W13, W14, W15, W16
    ),
    p.is_total() && p.len() <= 64 && p(W1) <= 8 && p(W2) <= 8 && p(W3) <= 8 && p(W4) <= 8 && p(W5) <= 8
    && p(W6) <= 8 && p(W7) <= 8 && p(W8) <= 8 && p(W9) <= 8 && p(W10) <= 8 && p(W11) <= 8 && p(W12) <= 8
    && p(W13) <= 8 && p(W14) <= 8 && p(W15) <= 8 && p(W16) <= 8 && p(W1) == p(W9) && p(W2) == p(W10)
    && p(W3) == p(W11) && p(W4) == p(W12) && p(W5) <= p(W13) && p(W6) <= p(W14) && p(W7) <= p(W15)
    && p(W8) <= p(W16)
);
