use meronomic::{Sequential, follows, space};

mod file {
    meronomic::primitives! { pub SYNC; }
}
mod folder {
    meronomic::primitives! { pub SYNC; }
}
const BOTH: Sequential = space!([file::SYNC, folder::SYNC]);

#[follows(BOTH, file.sync = file::SYNC, folder.sync = folder::SYNC)]
fn finish(file: Handle, folder: Handle) {
    file.sync();
    folder.sync();
}

struct Handle;

impl Handle {
    fn sync(self) {}
}

fn main() {}
