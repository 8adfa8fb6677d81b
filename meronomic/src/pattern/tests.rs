//! The tables of small patterns, and the limits. The suite tests the language against a naive matcher.

use super::*;
use crate::model::term::{FAILS, UNBOUNDED};

fn pieces<const N: usize>(pieces: [(Kind, u32); N]) -> [Piece; N] {
    pieces.map(|(kind, start)| Piece { kind, start })
}

fn repeat(min: u32, max: u32) -> Kind {
    Kind::Repeat { min, max }
}

const A: Kind = Kind::Operand(Role(1));
const B: Kind = Kind::Operand(Role(2));

#[test]
fn an_optional_step_gives_the_documented_table() {
    let mut words = [0; 16];
    assert_eq!(compile(&pieces([(A, 0), (B, 1), (repeat(0, 1), 1), (Kind::Then, 0)]), &mut words), Ok(16));
    assert_eq!(words, [1, 0, FAILS, 1, 1, 6, 0, 1, FAILS, 1, 2, 12, 0, 1, FAILS, 0]);
}

#[test]
fn two_readings_share_a_state() {
    let (star, mut words) = (repeat(0, UNBOUNDED), [0; 6]);
    assert_eq!(compile(&pieces([(A, 0), (star, 0), (A, 2), (star, 2), (Kind::Then, 0)]), &mut words), Ok(6));
    assert_eq!(words, [0, 1, FAILS, 1, 1, 0]);
}

#[test]
fn the_size_is_known_without_room() {
    assert_eq!(compile(&pieces([(A, 0), (repeat(4000, 4000), 0)]), &mut []), Ok(4000 * 6 + 4));
}

#[test]
fn each_limit_stops_it() {
    assert_eq!(compile(&pieces([(A, 0), (repeat(1, 1_000_000), 0)]), &mut []), Err(TooLarge::Nodes(8192)));
    assert_eq!(compile(&pieces([(A, 0), (repeat(5000, 5000), 0)]), &mut []), Err(TooLarge::States(4096)));
    let (any, star) = (Kind::Except, repeat(0, UNBOUNDED));
    let exponential = pieces([(any, 0), (star, 0), (A, 2), (any, 3), (repeat(30, 30), 3), (Kind::Then, 0)]);
    assert!(matches!(compile(&exponential, &mut []), Err(TooLarge::States(_) | TooLarge::Work(_))));
}

#[test]
fn repeating_nothing_takes_no_time() {
    let million = repeat(1_000_000, 1_000_000);
    let nothing = pieces([(A, 0), (repeat(0, 0), 0), (million, 0), (million, 0)]);
    assert_eq!(compile(&nothing, &mut []), Ok(4));
}
