use meronomic::primitives;

enum Job {
    Fetch,
}

primitives! { FETCH: Jab = Job::Fetch; }

fn main() {}
