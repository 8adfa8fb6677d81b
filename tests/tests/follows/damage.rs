//! Whatever is wrong with a function or with the arguments, the attribute keeps the function and never passes it
//! unchecked.

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::grammar::function;
use super::source::check_expansion;

const ARGUMENTS: &str =
    "P , c = A , m :: x ! = space! ([A]) , self . 0 . y = _ , on = self . bus , allow_unfinished";
const SPARE: &str = "break continue 'l1 return ? .await || && async move a a() step!(A) m!(a?) #[cfg] #[cfg_attr(x)] \
                     Err() None exit() self.bus.a() let = else , ; ! . :: try!() assert!() ensure!() pin!() yield const";

/// Removes, adds or replaces a few words that hold no half of a pair of brackets.
fn damaged(text: &str, rng: &mut StdRng) -> String {
    let (mut words, spare): (Vec<_>, Vec<_>) = (text.split(' ').collect(), SPARE.split(' ').collect());
    for _ in 0..rng.random_range(1..=2) {
        let (place, other) = (rng.random_range(0..words.len()), *spare.choose(rng).unwrap());
        match rng.random_range(0..3) {
            _ if words[place].parse::<proc_macro2::TokenStream>().is_err() => words.insert(place, other),
            0 => words[place] = "",
            1 => words[place] = other,
            _ => words.insert(place, other),
        }
    }
    words.join(" ")
}

#[test]
fn damaged_input_gives_a_check_or_an_error() {
    let (mut rng, mut checked) = (StdRng::seed_from_u64(1), 0);
    for _ in 0..600 {
        let text = format!("fn f() {{ {} }}", function(&mut rng).body);
        checked += usize::from(check_expansion(ARGUMENTS, &damaged(&text, &mut rng)));
        check_expansion(&damaged(ARGUMENTS, &mut rng), "fn f() { self.bus.a(); m::x!(c()); }");
    }
    assert!((50..550).contains(&checked), "{checked}");
}
