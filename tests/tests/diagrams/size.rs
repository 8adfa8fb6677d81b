//! Diagrams stay linear in what was declared.

use meronomic::{Parallel, Sequential, plan, reduce, space};

use super::{FETCH, LINT, arrows, captions};

/// Declares each pair of spaces over both spaces of the pair before it.
macro_rules! shared_levels {
    ($_:tt) => {};
    (($s:ident $p:ident) ($next_s:ident $next_p:ident) $($rest:tt)*) => {
        const $next_s: Sequential = reduce!(seq($s, $p), p(1) == $s && p(2) == $p && p.len() == 2);
        const $next_p: Parallel = reduce!(par($s, $p), p($s) == 1 && p($p) == 1);
        shared_levels!(($next_s $next_p) $($rest)*);
    };
}

shared_levels! {
    (FETCH LINT) (S1 P1) (S2 P2) (S3 P3) (S4 P4) (S5 P5) (S6 P6) (S7 P7) (S8 P8) (S9 P9) (S10 P10)
    (S11 P11) (S12 P12) (S13 P13) (S14 P14) (S15 P15) (S16 P16) (S17 P17) (S18 P18) (S19 P19)
    (S20 P20) (S21 P21) (S22 P22) (S23 P23) (S24 P24) (S25 P25) (S26 P26) (S27 P27) (S28 P28)
    (S29 P29) (S30 P30) (S31 P31)
}

#[test]
fn operands_shared_at_each_of_32_levels_are_drawn_once() {
    let top = space!(seq(S31, P31));
    assert_eq!(captions(&top.to_dot()).len(), 1 + 31 * 4 + 2);
    assert_eq!(arrows(&top.to_dot()).len(), 2 + 31 * 6);
    assert!(top.to_mermaid().len() < 10_000);
}

#[test]
fn a_plan_of_a_million_steps_from_shared_bodies_is_small() {
    let plan = plan!(S20, [S19, P19]);
    assert_eq!(plan.steps().count(), 1 << 20);
    assert!(captions(&plan.to_dot()).len() < 200);
    assert!(plan.to_mermaid().contains("S18, as in ("));
}

#[test]
fn a_plan_draws_the_same_however_its_bodies_are_stored() {
    let shared = plan!(S8, [S7, P7]);
    let written_out = S8.parse(&shared.to_string()).unwrap();
    assert_eq!(written_out.to_dot(), shared.to_dot());
}

/// Declares each name as a reduction of the one before it.
macro_rules! chain {
    ($base:ident $($name:ident)*) => { chain!(@ [$base $($name)*] [$($name)* _]); };
    (@ [$($base:ident)*] [$($name:tt)*]) => {
        $(const $name: Sequential = reduce!($base, p.contains(FETCH), allow_empty);)*
    };
}

#[test]
fn a_chain_of_200_reductions_needs_little_stack() {
    const R0: Sequential = space!(seq(FETCH, LINT));
    chain! {
        R0 R1 R2 R3 R4 R5 R6 R7 R8 R9 R10 R11 R12 R13 R14 R15 R16 R17 R18 R19 R20 R21 R22 R23 R24 R25
        R26 R27 R28 R29 R30 R31 R32 R33 R34 R35 R36 R37 R38 R39 R40 R41 R42 R43 R44 R45 R46 R47 R48 R49
        R50 R51 R52 R53 R54 R55 R56 R57 R58 R59 R60 R61 R62 R63 R64 R65 R66 R67 R68 R69 R70 R71 R72 R73
        R74 R75 R76 R77 R78 R79 R80 R81 R82 R83 R84 R85 R86 R87 R88 R89 R90 R91 R92 R93 R94 R95 R96 R97
        R98 R99 R100 R101 R102 R103 R104 R105 R106 R107 R108 R109 R110 R111 R112 R113 R114 R115 R116
        R117 R118 R119 R120 R121 R122 R123 R124 R125 R126 R127 R128 R129 R130 R131 R132 R133 R134 R135
        R136 R137 R138 R139 R140 R141 R142 R143 R144 R145 R146 R147 R148 R149 R150 R151 R152 R153 R154
        R155 R156 R157 R158 R159 R160 R161 R162 R163 R164 R165 R166 R167 R168 R169 R170 R171 R172 R173
        R174 R175 R176 R177 R178 R179 R180 R181 R182 R183 R184 R185 R186 R187 R188 R189 R190 R191 R192
        R193 R194 R195 R196 R197 R198 R199 R200
    }
    let small_stack = std::thread::Builder::new().stack_size(32 << 10);
    let (dot, mermaid) = small_stack.spawn(|| (R200.to_dot(), R200.to_mermaid())).unwrap().join().unwrap();
    assert_eq!(captions(&dot).len(), 200 + 3);
    assert_eq!(mermaid.matches("p.contains(FETCH)").count(), 200);
}
