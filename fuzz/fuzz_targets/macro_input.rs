//! Feeds any bytes to the macros, as words of their vocabulary and as source text.
//!
//! Text that starts with `#` goes to `#[follows]`: a line of arguments, and then the function.
//!
//! ```text
//! cargo +nightly fuzz run macro_input corpus/macro_input seeds/macro_input -- -max_total_time=600 -max_len=512
//! ```

#![no_main]

#[path = "../../tests/tests/follows/source.rs"]
mod attribute;
#[path = "../../tests/tests/macros/soup.rs"]
mod soup;
#[path = "../../tests/tests/macros/source.rs"]
mod source;

use libfuzzer_sys::fuzz_target;
use quote::quote;
use source::{MACROS, Macro, check_expansion};

fuzz_target!(|bytes: &[u8]| {
    let [mode, bytes @ ..] = bytes else { return };
    if *mode == b'#' {
        if let Ok(Some((arguments, function))) = str::from_utf8(bytes).map(|text| text.split_once('\n')) {
            attribute::check_expansion(arguments, function);
        }
        return;
    }
    let input = if mode & 0x80 == 0 {
        soup::tokens(bytes)
    } else {
        let Ok(Ok(input)) = str::from_utf8(bytes).map(str::parse) else { return };
        input
    };
    match usize::from(mode & 0x7f) % 12 {
        6 => check_expansion(Macro::Reduce, &quote!(S, #input)),
        7 => check_expansion(Macro::Plan, &quote!(S, { #input })),
        8 => check_expansion(Macro::Space, &quote!([#input])),
        9 => check_expansion(Macro::Space, &quote!({ #input })),
        10 => check_expansion(Macro::Space, &quote!(graph(#input))),
        11 => _ = attribute::check_expansion("POLICY", &format!("fn f() {{ {input} }}")),
        which => check_expansion(MACROS[which], &input),
    }
});
