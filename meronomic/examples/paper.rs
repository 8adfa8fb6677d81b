//! The last example of Arellanes' *Towards an Algebra of Computon Spaces*: a third-order space.
//!
//! Run it with `cargo run --example paper`.

use std::convert::Infallible;
use std::error::Error;

use meronomic::{Parallel, Plan, Sequential, assert_space, computon, plan, primitives, reduce, space};

// Order 0: five spaces of one step each.
primitives! { S1, S2, S3, S4, S5; }

// Order 1. S6 has every choice of instance counts for S1 and S2. A keeps one of them.
const S6: Parallel = space!(par(S1, S2));
const A: Parallel = reduce!(S6, p(S1) == 1 && p(S2) == 1);

// S7 has every sequence of S3 and S4. The paper leaves out the length, but without it B is infinite.
const S7: Sequential = space!(seq(S3, S4));
const B: Sequential = reduce!(S7, p(1) == S3 && p(2) == S4 && p.len() == 2);

// Order 2. Spaces are operands like any other: two instances of A beside one of B.
const S8: Parallel = space!(par(A, B));
const C: Parallel = reduce!(S8, p(A) == 2 && p(B) == 1);

// Order 3: C, then S5.
const S9: Sequential = space!(seq(C, S5));
const D: Sequential = reduce!(S9, p(1) == C && p(2) == S5 && p.len() == 2);

// Patterns say the same in one line.
const SHORT: Sequential = space!([C {A {S1, S2} * 2, B [S3, S4]}, S5]);

// The compiler checks these. C has one member all the way down, so the plan need not spell it out.
assert_space!(D.is_subset(S9));
const _: () = assert!(D.contains(&computon!([C, S5])) && !D.contains(&computon!([S5, C])));
const PLAN: Plan = plan!(D, [C, S5]);

fn main() -> Result<(), Box<dyn Error>> {
    println!("A = {A:?}\nB = {B:?}\nC = {C:?}\nD = {D:?}\n");
    println!("The one plan of D is {PLAN}");
    assert_eq!(plan!(SHORT, [C, S5]).to_string(), PLAN.to_string());
    if let Some(class) = PLAN.computon().class(&D) {
        println!("Its top level is the computon {}, of class {class:?}\n", PLAN.computon());
    }
    PLAN.run(|step| {
        let instance = step.instance();
        println!("running {}, instance {} of {}", step.name(), instance.index + 1, instance.count);
        Ok::<(), Infallible>(())
    })?;
    if let Err(refusal) = D.parse("[S5, C]") {
        println!("\n[S5, C] is no plan of D:\n{refusal}");
    }
    Ok(())
}
