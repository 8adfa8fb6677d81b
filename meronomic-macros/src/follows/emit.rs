//! The const item that hands a function's instructions to `meronomic`. They go as one byte string, which costs
//! the compiler far less than an array would.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::arguments::{Arguments, spelled};
use super::at;
use super::code::{Code, Instruction, Label, MAX_INSTRUCTIONS, Name, Op, Operand, Site, site_of};

impl Code {
    /// The const item that checks this code.
    pub(super) fn check(&self, arguments: &Arguments, line: fn(Span) -> usize) -> syn::Result<TokenStream> {
        let bound = arguments.renames.len() + self.marks.len();
        if self.instructions.len().max(bound + self.words.len()) > MAX_INSTRUCTIONS {
            let message =
                format!("this function has over {MAX_INSTRUCTIONS} calls and branches; split it to check it");
            return Err(syn::Error::new(Span::call_site(), message));
        }
        if self.is_too_deep {
            let message =
                "an expression in this function nests too deeply to check; name some of its parts with `let`";
            return Err(syn::Error::new(Span::call_site(), message));
        }
        if let Some(variable) = self.unclear_receiver {
            let message = "this variable is only sometimes the receiver that `on` names, so its calls may or may not \
                           be steps; give the receiver a `let` of its own";
            return Err(syn::Error::new(variable, message));
        }
        let number = |operand| match operand {
            Operand::Nothing | Operand::Name(Name::Nothing) => 0,
            Operand::Number(number) => number,
            Operand::Name(Name::Renamed(index)) => 1 + index,
            Operand::Name(Name::Marked(index)) => 1 + arguments.renames.len() + index,
            Operand::Name(Name::Word(index)) => 1 + bound + index,
            Operand::Label(Label(label)) => self.labels[label],
        };
        let (mut bytes, mut arms) = (Vec::new(), Vec::new());
        for (index, Instruction { op, name, target, site }) in self.instructions.iter().enumerate() {
            let line = site.map_or(0, |(first, _)| line(first));
            bytes.push(*op as u8);
            for (value, width) in [(number(*name), 2), (number(*target), 2), (line, 3)] {
                bytes.extend_from_slice(&value.to_le_bytes()[..width]);
            }
            if let (Some(site), false) = (site, *op == Op::Fork) {
                raise(&mut arms, index, *site);
            }
        }
        let mut sites = vec![site_of(&arguments.policy)];
        let mut bindings = Vec::new();
        for rename in &arguments.renames {
            let shape = rename
                .space
                .as_ref()
                .map_or_else(|| quote!(::core::option::Option::None), |space| shape_of(space));
            let text = rename.written();
            bindings.push(quote!((#shape, #text)));
            sites.push(rename.space.as_ref().map_or(sites[0], |space| site_of(space)));
        }
        for (path, conditions) in &self.marks {
            let shape = shape_of(path);
            bindings.push(match &conditions[..] {
                [] => quote!((#shape, "")),
                all => quote!(#[cfg(all(#(#all),*))] (#shape, ""), #[cfg(not(all(#(#all),*)))] (::core::option::Option::None, "")),
            });
            sites.push(site_of(path));
        }
        for (index, site) in sites.into_iter().enumerate() {
            raise(&mut arms, self.instructions.len() + index, site);
        }

        let (policy, conditions, arms) = (&arguments.policy, &self.conditions, TokenStream::from_iter(arms));
        let text = match policy {
            Expr::Macro(inline) => format!("{}!(…)", spelled(&inline.mac.path)),
            path => spelled(path),
        };
        let (code, table) = (Literal::byte_string(&bytes), Literal::byte_string(&self.table(1 + bound)));
        let (names, finding) = (1 + bound + self.words.len(), finding(Span::call_site()));
        let (len, warnings) = (self.instructions.len(), self.warnings(arguments));
        Ok(quote_spanned! {at(policy.span())=>
            #[allow(long_running_const_eval)]
            const _: () = {
                let #finding = (#policy).__follows(
                    #text, #code, #table, (&mut [0; #names], &mut [0; #len]), &[#(#bindings),*], &[#(::core::cfg!(#conditions)),*],
                );
                match #finding.site { #arms _ => {} }
                #warnings
            };
        })
    }

    /// A misspelled name would leave its calls unchecked. A macro can warn only through a deprecation.
    fn warnings(&self, arguments: &Arguments) -> TokenStream {
        let is_used = |index| {
            self.instructions
                .iter()
                .any(|it| matches!(it.name, Operand::Name(name) if name == Name::Renamed(index)))
        };
        let unused = arguments.renames.iter().enumerate().filter(|(index, _)| !is_used(*index));
        unused
            .map(|(_, rename)| {
                let note = format!("this function never calls `{}`; check the spelling, or remove it", rename.written());
                quote_spanned!(at(rename.span)=> { #[deprecated = #note] const UNUSED_NAME: () = (); UNUSED_NAME }; )
            })
            .collect()
    }

    /// An open-addressed table from the hash of each word to its name, which is counted from `first`.
    fn table(&self, first: usize) -> Vec<u8> {
        let mut entries = Vec::new();
        for (word, index) in &self.words {
            let mut hashes: Vec<_> = spellings(word).iter().map(|spelling| hash(spelling)).collect();
            hashes.sort_unstable();
            hashes.dedup();
            entries.extend(hashes.into_iter().map(|hash| (hash, first + index)));
        }
        let size = 2 * entries.len() + 1;
        let mut table = vec![0; 10 * size];
        for (hash, name) in entries {
            let mut place = hash as u32 as usize % size;
            while table[10 * place + 8..][..2] != [0, 0] {
                place = (place + 1) % size;
            }
            table[10 * place..][..8].copy_from_slice(&hash.to_le_bytes());
            table[10 * place + 8..][..2].copy_from_slice(&name.to_le_bytes()[..2]);
        }
        table
    }
}

/// Const evaluation can ignore case only in ASCII, so another word is listed in each case that a label may have.
fn spellings(word: &str) -> Vec<String> {
    if word.is_ascii() {
        return vec![word.to_owned()];
    }
    let mut all = vec![word.to_uppercase(), String::new()];
    for letter in word.chars() {
        let mut cases = vec![letter.to_lowercase().to_string()];
        if !letter.is_ascii() && letter.to_uppercase().len() == 1 {
            cases.extend([letter.to_string(), letter.to_uppercase().to_string()]);
            cases.sort();
            cases.dedup();
        }
        let longer = all[1..].iter().flat_map(|start| cases.iter().map(move |case| format!("{start}{case}")));
        all = all[..1].iter().cloned().chain(longer.take(64)).collect();
    }
    let capital: String =
        word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    all.extend([word.to_owned(), word.to_lowercase(), capital]);
    all
}

/// FNV-1a, with ASCII in lower case.
fn hash(word: &str) -> u64 {
    let fold =
        |hash: u64, byte: u8| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01b3);
    word.bytes().fold(0xcbf2_9ce4_8422_2325, fold)
}

fn finding(span: Span) -> Ident {
    Ident::new("__follows_finding", at(span))
}

fn shape_of(space: &dyn ToTokens) -> TokenStream {
    quote_spanned!(at(site_of(space).0)=> (#space).__bound())
}

/// `index => finding.raise(),` whose error the compiler reports from the first to the last token of `site`.
fn raise(arms: &mut Vec<TokenTree>, index: usize, (first, last): Site) {
    let mut parentheses = Group::new(Delimiter::Parenthesis, TokenStream::new());
    parentheses.set_span(at(last));
    let finding = finding(first);
    let method = Ident::new("raise", finding.span());
    arms.extend::<[TokenTree; 8]>([
        Literal::usize_unsuffixed(index).into(),
        Punct::new('=', Spacing::Joint).into(),
        Punct::new('>', Spacing::Alone).into(),
        finding.into(),
        Punct::new('.', Spacing::Alone).into(),
        method.into(),
        parentheses.into(),
        Punct::new(',', Spacing::Alone).into(),
    ]);
}
