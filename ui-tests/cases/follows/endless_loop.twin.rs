use meronomic::{Sequential, follows, primitives, space};

primitives! { LOCK, UNLOCK; }
const PAIRED: Sequential = space!([[LOCK, UNLOCK]*]);

#[follows(PAIRED)]
fn serve(is_idle: fn() -> bool) -> ! {
    loop {
        lock();
        if is_idle() {
            unlock();
            continue;
        }
        unlock();
    }
}

fn lock() {}
fn unlock() {}

fn main() {}
