use meronomic::space;

fn main() {
    let _none = space!(empty());
}
