//! The calls that build a pattern or a group.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::syntax::pattern::{Item, Joint, Pattern, Piece, PieceShape};
use super::syntax::print::print;
use super::syntax::repeat::{Count, End, Repeat};
use super::syntax::space::{Operand, Space};
use super::syntax::tokens::{Range, Token};
use super::{Emitter, hash, number};

/// Words of automaton to set aside for each piece. A pattern that needs more is compiled twice.
const WORDS_PER_PIECE: usize = 16;

/// A pattern whose items have been emitted.
pub(crate) struct Compiled {
    /// The `seq` of the operands that it names.
    pub named: TokenStream,
    /// The arguments of `Formula::matches`, but for the text.
    pub arguments: TokenStream,
}

impl Emitter {
    /// `space!([…])`. Gives the name of its shape.
    pub(super) fn sequence(&mut self, space: &Space<'_>, pattern: &Pattern<'_>) -> TokenStream {
        let Compiled { arguments, .. } = self.pattern(pattern, Some(space));
        let text = print(pattern.root.tokens);
        let (name, private) = (self.item_name("SPACE"), &self.private);
        // The compiler promotes the rules to constant data, which costs it less than another item would.
        self.items.extend(quote!(static #name: #private::Shape = (&#private::pattern_rules(#arguments, #text)).shape(false);));
        quote!(#name)
    }

    /// `space!({…})`. Gives the name of its shape.
    pub(super) fn group(&mut self, space: &Space<'_>, items: &[Item<'_>]) -> TokenStream {
        let mut calls = Vec::new();
        for Item { operand, repeat, tokens } in items {
            let (operand, text) = (self.mention(operand), print(tokens));
            let (times, text) = match repeat {
                Some(repeat) => (self.times(repeat, tokens), text),
                None => {
                    let private = &self.private;
                    (quote!(#private::Times::ONCE), format!("{text} * 1"))
                }
            };
            calls.push(self.call("item", quote!(#operand, #times, #text), Range::of(tokens)));
        }
        calls.push(self.call("require_member", TokenStream::new(), space.range));
        let (private, len, key) = (self.private.clone(), number(items.len()), self.label_key(Some(space)));
        let value = self.fill(&quote!(#private::Group::new()), &calls);
        let storage = self.item_name("GROUP");
        let base = self.declare(&storage, &quote!(Group<#len>), &value, &quote!((&#storage).shape(#key)));
        let (rules, value) = (self.item_name("RULES"), quote!((&#storage).rules(&#base)));
        self.declare(&rules, &quote!(Rules<#len, #len, 0>), &value, &quote!((&#rules).shape(false)))
    }

    /// Compiles `pattern`, which is all of `space` or else a term.
    pub(super) fn pattern(&mut self, pattern: &Pattern<'_>, space: Option<&Space<'_>>) -> Compiled {
        let mut calls = Vec::new();
        let PieceShape::Joined(Joint::Then, pieces) = &pattern.root.shape else {
            unreachable!("a pattern is in brackets")
        };
        pieces.iter().for_each(|piece| self.piece(pattern, piece, &mut calls));
        let finish = if space.is_some() { "finish_space" } else { "finish_term" };
        calls.push(self.call(finish, TokenStream::new(), Range::of(pattern.root.tokens)));
        let sizes = [pattern.operands.len().max(1), pattern.size, pattern.size * WORDS_PER_PIECE].map(number);
        let (private, key) = (self.private.clone(), self.label_key(space));
        let value = self.fill(&quote!(#private::Pattern::new()), &calls);
        let storage = self.item_name("PATTERN");
        let named =
            self.declare(&storage, &quote!(Pattern<#(#sizes),*>), &value, &quote!((&#storage).shape(#key)));
        let words = quote!(&(&#storage).words::<{ #storage.compiled.len }>());
        // Among the calls that build a formula, it would not be promoted.
        let words = if space.is_some() { words } else { quote!(const { #words }) };
        Compiled { arguments: quote!(&#named, #words, #storage.compiled.id), named }
    }

    fn label_key(&self, space: Option<&Space<'_>>) -> Literal {
        space.and_then(|space| space.label.as_deref()).map_or(Literal::u64_unsuffixed(0), hash)
    }

    fn piece(&mut self, pattern: &Pattern<'_>, piece: &Piece<'_>, calls: &mut Vec<TokenStream>) {
        let (method, arguments) = match &piece.shape {
            PieceShape::Operand(index) => match &pattern.operands[*index] {
                operand if operand.space.label.is_some() || operand.space.is_unnamed() => {
                    ("operand", self.mention(operand))
                }
                operand => ("add", self.labelled(operand)),
            },
            PieceShape::Again(label) => {
                let key = hash(label);
                ("again", quote!(#label, #key))
            }
            PieceShape::Joined(joint, pieces) => {
                calls.push(self.call("open", TokenStream::new(), Range::of(piece.tokens)));
                pieces.iter().for_each(|piece| self.piece(pattern, piece, calls));
                let method = match joint {
                    Joint::Then => "then",
                    Joint::Either => "either",
                    Joint::Any => "any",
                    Joint::Except => "except",
                };
                (method, TokenStream::new())
            }
            PieceShape::Repeated(item, repeat) => {
                self.piece(pattern, item, calls);
                match repeat.known().map(|bounds| bounds.map(Literal::u32_unsuffixed)) {
                    Some([min, max]) => ("repeat_between", quote!(#min, #max)),
                    None => ("repeat", self.times(repeat, piece.tokens)),
                }
            }
        };
        calls.push(self.call(method, arguments, Range::of(piece.tokens)));
    }

    pub(super) fn mention(&mut self, operand: &Operand<'_>) -> TokenStream {
        let (arguments, private) = (self.labelled(operand), &self.private);
        let naming = match &operand.space {
            Space { label: Some(_), .. } => quote!(Declared),
            space if space.is_unnamed() => quote!(Unnamed),
            _ => quote!(Derived),
        };
        quote!(#arguments, #private::Naming::#naming)
    }

    fn times(&self, Repeat { min, end }: &Repeat<'_>, tokens: &[Token]) -> TokenStream {
        let min = self.count(min);
        let (constructor, arguments) = match end {
            End::Exact => (quote!(exactly), min),
            End::Open => (quote!(at_least), min),
            End::Included(max) => (quote!(up_to), self.counts(&min, max)),
            End::Excluded(end) => (quote!(below), self.counts(&min, end)),
        };
        self.call_function(&quote!(Times::#constructor), arguments, Range::of(tokens))
    }

    fn counts(&self, min: &TokenStream, end: &Count<'_>) -> TokenStream {
        let end = self.count(end);
        quote!(#min, #end)
    }

    fn count(&self, value: &Count<'_>) -> TokenStream {
        match value {
            Count::Const(tokens) => {
                let (value, text) = (self.typed(tokens, "value"), print(tokens));
                self.call_function(&quote!(Times::count), quote!(#value, #text), Range::of(tokens))
            }
            Count::Literal(count) => Literal::u32_unsuffixed(*count).into_token_stream(),
        }
    }
}
