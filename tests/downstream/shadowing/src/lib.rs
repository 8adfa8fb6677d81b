//! Every name that an expansion might lean on means something else.

#![allow(dead_code, non_camel_case_types, unused_macros)]

use ::meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, follows, plan, primitives, reduce, space, step,
};

struct Option;
struct Some;
struct None;
struct Result;
struct usize;
struct u64;
struct str;
mod core {}
mod std {}
mod meronomic {}

macro_rules! shadow {
    ($($name:ident)*) => {$(
        macro_rules! $name {
            (never called) => {};
        }
    )*};
}

shadow!(assert cfg column compile_error concat file line matches module_path panic stringify unreachable);

/// Its methods are named like those that expansions call.
trait Everything: Sized {
    fn add(self) {}
    fn and(self) {}
    fn finish(self) {}
    fn join(self) {}
    fn not(self) {}
    fn raise(self) {}
    fn shape(self) {}
    fn space(self) {}
    fn trimmed(self) {}
    fn value(self) {}
}

impl<T> Everything for T {}

include!("../../every_macro.rs");
