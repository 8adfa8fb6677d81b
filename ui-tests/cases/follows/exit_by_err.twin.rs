use meronomic::{Sequential, follows, primitives, reduce};

primitives! { ENTER_RAW, LEAVE_RAW; }
const RESTORED: Sequential = reduce!(seq(ENTER_RAW, LEAVE_RAW), p.every(ENTER_RAW).before(LEAVE_RAW));

#[follows(RESTORED, allow_unfinished)]
fn edit(width: u16) -> Result<(), &'static str> {
    enter_raw();
    if width < 80 {
        return Err("too narrow");
    }
    leave_raw();
    Ok(())
}

fn enter_raw() {}
fn leave_raw() {}

fn main() {}
