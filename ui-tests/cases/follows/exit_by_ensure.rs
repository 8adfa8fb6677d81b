use meronomic::{Sequential, follows, primitives, reduce};

primitives! { ENTER_RAW, LEAVE_RAW; }
const RESTORED: Sequential = reduce!(seq(ENTER_RAW, LEAVE_RAW), p.every(ENTER_RAW).before(LEAVE_RAW));

macro_rules! ensure {
    ($test:expr, $error:expr) => {
        if !$test {
            return Err($error);
        }
    };
}

#[follows(RESTORED)]
fn edit(width: u16) -> Result<(), &'static str> {
    enter_raw();
    ensure!(width >= 80, "too narrow");
    leave_raw();
    Ok(())
}

fn enter_raw() {}
fn leave_raw() {}

fn main() {}
