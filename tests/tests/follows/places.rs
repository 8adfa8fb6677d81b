//! Every kind of function takes the attribute and does what it did before.

use std::path::Path;
use std::process::Command;

use meronomic::{Sequential, follows, primitives, space, step};

use super::cargo::cargo;
use super::source::expand;

primitives! { OPEN, CLOSE; }

const BRACKETED: Sequential = space!([OPEN, CLOSE]);

const fn open(depth: &mut u8) {
    *depth += 2;
}

const fn close(depth: &mut u8) {
    *depth -= 1;
}

#[follows(BRACKETED)]
const fn constant(mut depth: u8) -> u8 {
    open(&mut depth);
    close(&mut depth);
    depth
}

#[follows(BRACKETED)]
pub(crate) extern "C" fn generic<T, const N: u8>(depth: &mut u8) -> u8
where
    T: Default + Into<u8>,
{
    #![allow(unused_variables)]
    let unused = 0;
    open(depth);
    step!(CLOSE);
    *depth + N + T::default().into()
}

trait Door {
    fn depth(&mut self) -> &mut u8;

    #[follows(BRACKETED)]
    async fn pass(&mut self) -> u8 {
        open(self.depth());
        tokio::task::yield_now().await;
        close(self.depth());
        *self.depth()
    }
}

impl Door for u8 {
    #[follows(BRACKETED)]
    fn depth(&mut self) -> &mut u8 {
        step!(OPEN);
        step!(CLOSE);
        self
    }
}

macro_rules! checked {
    ($policy:expr, $visibility:vis $name:ident($depth:ident) $body:block $whole:item) => {
        #[follows($policy)]
        $visibility fn $name($depth: &mut u8) $body

        #[follows($policy)]
        $whole
    };
}

checked! {
    BRACKETED,
    pub(crate) from_fragments(depth) { open(depth); close(depth) }
    fn from_item(depth: &mut u8) { open(depth); close(depth) }
}

#[test]
#[follows(BRACKETED, from_item = BRACKETED)]
fn functions_run_as_written() {
    let mut depth = const { constant(0) };
    from_fragments(&mut depth);
    from_item(&mut depth);
    assert_eq!(generic::<u8, 10>(&mut depth), 15);
}

#[tokio::test]
#[follows(BRACKETED, pass = BRACKETED)]
async fn default_methods_run_as_written() {
    assert_eq!(4_u8.pass().await, 5);
}

#[test]
fn the_expansion_is_the_function_with_one_more_item() {
    let function =
        "#[inline] pub fn f<T>(x: T) -> R where T: Copy { #![allow(all)] if x { open()?; } close() }";
    let mut expanded: syn::ItemFn = syn::parse2(expand("P", function)).unwrap();
    assert!(matches!(expanded.block.stmts.remove(0), syn::Stmt::Item(syn::Item::Const(_))));
    let text = |function: &syn::ItemFn| quote::ToTokens::to_token_stream(function).to_string();
    assert_eq!(text(&expanded), text(&syn::parse_str(function).unwrap()));
}

/// Each function there must pass as it is, and fail once the feature takes away its last step.
#[test]
fn other_attributes_may_stand_on_either_side() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("downstream/attributes");
    std::fs::copy(folder.join("../../../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    // The workspace does not depend on these macros.
    assert!(Command::new(env!("CARGO")).arg("fetch").current_dir(&folder).output().unwrap().status.success());
    cargo(&folder, &["check", "--profile=test"]).assert_clean();

    let outcome = cargo(&folder, &["check", "--profile=test", "--features=forgetful"]);
    let functions = include_str!("../../downstream/attributes/src/lib.rs").matches("#[follows(").count();
    let is_expected = |message: &str| message.contains("with a rule of `PAIR` unmet");
    assert!(
        outcome.diagnostics.iter().all(|found| is_expected(&found.message)),
        "{:#?}",
        outcome.diagnostics
    );
    assert_eq!(outcome.diagnostics.len(), functions);
}
