//! Ordering cycles in the large spaces, refuted within the compile-time budget. These tests pass by compiling.

use meronomic::{Sequential, assert_space, reduce};
use meronomic_tests::workloads::{self, ACCOUNT, EVALUATE, G00, G55, SCORE};

const ADMISSION: Sequential = workloads::ADMISSION.space;
const EVALUATED: Sequential = reduce!(ADMISSION, p.contains(EVALUATE));
const GRID: Sequential = workloads::GRID.space;

assert_space!(reduce!(ADMISSION, p.every(ACCOUNT).after(SCORE), allow_empty).is_empty());
assert_space!(reduce!(EVALUATED, p.every(SCORE).after(EVALUATE), allow_empty).is_empty());
assert_space!(reduce!(GRID, p.every(G00).after(G55), allow_empty).is_empty());
