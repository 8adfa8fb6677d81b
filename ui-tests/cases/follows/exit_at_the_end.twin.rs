use meronomic::{Sequential, follows, primitives, reduce};

primitives! { ENTER_RAW, LEAVE_RAW; }
const RESTORED: Sequential = reduce!(seq(ENTER_RAW, LEAVE_RAW), p.every(ENTER_RAW).before(LEAVE_RAW));

#[follows(RESTORED)]
fn edit(is_saved: bool) {
    enter_raw();
    if is_saved {
        println!("saved");
    }
    leave_raw();
}

fn enter_raw() {}
fn leave_raw() {}

fn main() {}
