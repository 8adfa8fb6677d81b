mod policy {
    use meronomic::{Sequential, primitives, reduce};

    primitives! { pub BUILD, TEST, SHIP; }

    pub const ORDERED: Sequential = reduce!(seq(BUILD, TEST, SHIP), p(1) == BUILD && p.every(SHIP).after(TEST));
    pub const SHIPPING: Sequential = reduce!(ORDERED, p.len() <= 9 && p.last() == SHIP);
}

use meronomic::{Sequential, reduce};
use policy::{BUILD, SHIPPING, TEST};

const HOTFIX: Sequential = reduce!(SHIPPING, p.count(BUILD) == 1 && p.count(TEST) == 1);

fn main() {}
