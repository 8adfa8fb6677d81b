use meronomic::primitives;

enum Job {
    Fetch,
}

primitives! { FETCH: Job = Job::Fetch; }

fn main() {}
