use meronomic::{Sequential, follows, primitives, reduce};

primitives! { ENTER_RAW, LEAVE_RAW; }
const RESTORED: Sequential = reduce!(seq(ENTER_RAW, LEAVE_RAW), p.every(ENTER_RAW).before(LEAVE_RAW));

#[follows(RESTORED)]
fn ask(line: &mut String) -> std::io::Result<usize> {
    enter_raw();
    let len = std::io::stdin().read_line(line);
    leave_raw();
    len
}

fn enter_raw() {}
fn leave_raw() {}

fn main() {}
