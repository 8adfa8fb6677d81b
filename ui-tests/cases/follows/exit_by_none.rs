use meronomic::{Sequential, follows, primitives, reduce};

primitives! { ENTER_RAW, LEAVE_RAW; }
const RESTORED: Sequential = reduce!(seq(ENTER_RAW, LEAVE_RAW), p.every(ENTER_RAW).before(LEAVE_RAW));

#[follows(RESTORED)]
fn choose(key: u8) -> Option<u8> {
    enter_raw();
    match key {
        b'0'..=b'9' => {
            leave_raw();
            Some(key - b'0')
        }
        _ => None,
    }
}

fn enter_raw() {}
fn leave_raw() {}

fn main() {}
