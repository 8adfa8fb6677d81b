use meronomic::{Sequential, follows, primitives, reduce};

primitives! { ENTER_RAW, LEAVE_RAW; }
const RESTORED: Sequential = reduce!(seq(ENTER_RAW, LEAVE_RAW), p.every(ENTER_RAW).before(LEAVE_RAW));

#[follows(RESTORED)]
fn edit(key: u8) {
    enter_raw();
    if key == 3 {
        leave_raw();
        std::process::exit(130);
    }
    leave_raw();
}

fn enter_raw() {}
fn leave_raw() {}

fn main() {}
