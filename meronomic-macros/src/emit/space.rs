//! `space!` and `reduce!`.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::place::place;
use super::syntax::formula::Rule;
use super::syntax::fragment::stream;
use super::syntax::space::{Build, Operand, Operator, Space, identity};
use super::syntax::tokens::{Range, Token};
use super::warning::links;
use super::{Emitter, hash, number};

/// Each binding holds a whole table of actions, so only so many may be in scope at once.
const JOINS_ALIVE: usize = 32;

/// A space whose items have been emitted.
pub(crate) enum Emitted<'t> {
    /// The user's own const.
    Named(&'t [Token]),
    /// A `static` shape, and the expression that borrows it. That expression holds the emptiness proof, so
    /// that whatever depends on an empty space fails without a second error. It must be used exactly once.
    Shape { name: TokenStream, checked: TokenStream },
}

impl Emitter {
    pub(crate) fn space(mut self, space: &Space<'_>) -> TokenStream {
        let emitted = self.emit(space);
        let (value, kind) = self.with_actions(space, emitted);
        let needs_const = kind.is_none() && self.may_name_a_local.get();
        let block = self.block(&value);
        if needs_const { quote!(const #block) } else { converted(block, kind) }
    }

    /// An expression of type `Space` that serves only for its shape.
    pub(super) fn untyped(&mut self, space: &Space<'_>) -> TokenStream {
        let emitted = self.emit(space);
        self.without_actions(emitted)
    }

    pub(super) fn without_actions(&self, emitted: Emitted<'_>) -> TokenStream {
        let private = &self.private;
        match emitted {
            Emitted::Named(tokens) => self.typed(tokens, "space"),
            Emitted::Shape { checked, .. } => quote!(#private::inline(#checked)),
        }
    }

    /// The space with its actions. For a composition, the value is a `Composed`, and its kind comes with it.
    pub(super) fn with_actions(
        &self,
        space: &Space<'_>,
        emitted: Emitted<'_>,
    ) -> (TokenStream, Option<TokenStream>) {
        let Self { krate, private, builder, .. } = self;
        let Emitted::Shape { name, checked } = emitted else { return (self.without_actions(emitted), None) };
        let mut base = space;
        while let Build::Reduced { base: inner, .. } | Build::Distinct(inner) = &base.build {
            base = inner;
        }
        let kind = match &base.build {
            Build::Named(_) => {
                let base = self.typed(base.tokens, "space");
                return (quote!(#private::with_shape(#checked, #base)), None);
            }
            Build::Composed { operator: Operator::Seq, .. } | Build::Sequence(_) | Build::Graph(_) => {
                quote!(Sequential)
            }
            Build::Composed { operator: Operator::Par, .. } | Build::Group(_) => quote!(Parallel),
            _ => quote!(Aggregated),
        };
        let mut named = Vec::new();
        gather_named(base, &mut named);
        let mut seen = HashSet::new();
        named.retain(|tokens| tokens.len() > 1 || identity(tokens).is_none_or(|text| seen.insert(text)));
        // Each join makes a new binding, so that one odd operand does not fail all those after it.
        let joins = named.chunks(JOINS_ALIVE).map(|chunk| {
            let joins = chunk.iter().map(|tokens| {
                let operand = stream(tokens);
                self.unwrapped("Both", quote!(#builder, #operand), "join", Range::of(tokens).last)
            });
            let joins = quote!(#(let #builder = #joins;)*);
            if named.len() > JOINS_ALIVE { quote!(let #builder = { #joins #builder };) } else { joins }
        });
        let composed = quote!(#private::Composed(#checked, &{
            let #builder = #private::Slots::<_, { #private::room(&#name) }>::EMPTY;
            #(#joins)*
            #builder
        }));
        (composed, Some(quote!(#krate::kind::#kind)))
    }

    pub(super) fn emit<'t>(&mut self, space: &Space<'t>) -> Emitted<'t> {
        for path in space.macros.iter().map(|path| stream(path)) {
            self.items.extend(quote!(#path! { @nested }));
        }
        let private = self.private.clone();
        let (name, warning) = match &space.build {
            Build::Named(_) => return Emitted::Named(space.tokens),
            Build::Reduced { base, rules, allow_empty } => {
                return self.reduction(base, rules, *allow_empty, space.range);
            }
            Build::Empty => (quote!(#private::EMPTY), None),
            Build::Group(items) => (self.group(space, items), None),
            Build::Graph(graph) => (self.graph(graph, space.range), None),
            Build::Distinct(base) => (self.distinct(base, space.range), None),
            Build::Sequence(pattern) => {
                let name = self.sequence(space, pattern);
                let warning = self.warn_of_collapse(&name, None, &pattern.operands);
                (name, warning)
            }
            Build::Composed { operator: Operator::Agg, operands, .. } => {
                let (name, parts) = self.union(operands, space.range);
                let warning = self.warn_of_collapse(&name, Some(&parts), operands);
                (name, warning)
            }
            Build::Composed { operator, operands, is_partial } => {
                let name = self.composition(*operator, operands, *is_partial, space.range);
                let warning = self.warn_of_collapse(&name, None, operands);
                (name, warning)
            }
        };
        let checked = warning.map_or_else(|| quote!(&#name), |warning| quote!({ #warning; &#name }));
        Emitted::Shape { name, checked }
    }

    /// Declares `storage` and the shape that borrows from it, and returns the shape's name.
    pub(super) fn declare(
        &mut self,
        storage: &Ident,
        ty: &TokenStream,
        value: &TokenStream,
        shape: &TokenStream,
    ) -> TokenStream {
        let name = self.item_name("SPACE");
        let private = &self.private;
        self.items.extend(quote! {
            static #storage: #private::#ty = #value;
            static #name: #private::Shape = #shape;
        });
        quote!(#name)
    }

    pub(super) fn labelled(&mut self, operand: &Operand<'_>) -> TokenStream {
        let (space, label, key) = (self.untyped(&operand.space), &operand.label, hash(&operand.label));
        quote!(#space, #label, #key)
    }

    fn composition(
        &mut self,
        operator: Operator,
        operands: &[Operand<'_>],
        is_partial: bool,
        range: Range,
    ) -> TokenStream {
        let mut calls = Vec::new();
        for operand in operands {
            let (method, arguments) = match operand.space.is_unnamed() {
                true => ("mention", self.mention(operand)),
                false => ("add", self.labelled(operand)),
            };
            calls.push(self.call(method, arguments, Range::of(operand.space.tokens)));
        }
        calls.extend((!is_partial).then(|| self.call("require_two", TokenStream::new(), range)));
        self.composed(operator, operands.len(), &calls)
    }

    /// A `seq` or `par` of the `len` operands that `calls` add.
    pub(super) fn composed(&mut self, operator: Operator, len: usize, calls: &[TokenStream]) -> TokenStream {
        let (private, len) = (&self.private, number(len));
        let operator = if operator == Operator::Seq { quote!(Seq) } else { quote!(Par) };
        let value = self.fill(&quote!(#private::Composition::new(#private::Operator::#operator)), calls);
        let storage = self.item_name("OPERANDS");
        self.declare(&storage, &quote!(Composition<#len>), &value, &quote!((&#storage).shape()))
    }

    /// Gives the names of its shape, and of its parts as they were written.
    fn union(&mut self, parts: &[Operand<'_>], range: Range) -> (TokenStream, TokenStream) {
        let len = number(parts.len());
        let parts: Vec<_> = parts.iter().map(|part| self.labelled(part)).collect();
        let (written, shape) = (self.item_name("PARTS"), self.item_name("SPACE"));
        let private = &self.private;
        self.items.extend(quote!(static #written: [#private::Part; #len] = [#(#private::part(#parts)),*];));
        let new =
            quote!(Union::<{ #private::part_room(&#written) }, { #private::operand_room(&#written) }>::new);
        let union = self.call_function(&new, quote!(&#written), range);
        self.items.extend(quote!(static #shape: #private::Shape = const { &#union }.shape();));
        (quote!(#shape), quote!(#written))
    }

    fn distinct(&mut self, base: &Space<'_>, range: Range) -> TokenStream {
        let (base, name) = (self.untyped(base), self.item_name("SPACE"));
        let (private, place) = (&self.private, place(&self.call_id, self.roles["SPACE"], range.first));
        self.items.extend(quote!(static #name: #private::Shape = #private::distinct(#base, #place);));
        quote!(#name)
    }

    fn reduction<'t>(
        &mut self,
        base: &Space<'t>,
        rules: &[Rule<'t>],
        allow_empty: bool,
        range: Range,
    ) -> Emitted<'t> {
        let earlier = matches!(base.build, Build::Named(_)).then(|| stream(base.tokens));
        let base = self.untyped(base);
        let (ty, value) = self.formula(&base, rules, range);
        let (storage, private) = (self.item_name("RULES"), self.private.clone());
        let mut shape = quote!((&#storage).shape(#allow_empty));
        if !allow_empty {
            shape = quote!(#private::decided(#shape));
        }
        if let Some(earlier) = earlier {
            shape = quote!({ _ = &(#earlier, #private::BASE_FIRST); #shape });
        }
        let name = self.declare(&storage, &ty, &value, &shape);
        let ranges: Vec<_> = rules.iter().map(|rule| Range::of(rule.tokens)).collect();
        let (mut links, per_link) = links(&ranges);
        links.insert(0, range);
        let code = if allow_empty {
            self.call_function(&quote!(assume), quote!(&#name, #per_link), range)
        } else {
            let (builder, verdict) =
                (&self.builder, self.call_function(&quote!(prove), quote!(&#name, #per_link), range));
            let blame = (0..)
                .zip(ranges)
                .map(|(rule, range)| self.call("blame", number(rule).into_token_stream(), range));
            quote!(let #builder = &#verdict; #(#blame;)* #builder.warning)
        };
        let marks = self.marks(&code, &links);
        let checked = quote!({ #marks; &#name });
        Emitted::Shape { name, checked }
    }
}

/// Turns a `block` whose value came from [`Emitter::with_actions`] into a space.
///
/// The items stand inside the inline const, where a local variable among the operands is one error, not two.
pub(super) fn converted(block: TokenStream, kind: Option<TokenStream>) -> TokenStream {
    match kind {
        Some(kind) => quote!(const #block.space::<#kind>()),
        None => block,
    }
}

/// The consts whose actions `space` needs. Those that only a formula names add none.
fn gather_named<'t>(space: &Space<'t>, named: &mut Vec<&'t [Token]>) {
    match &space.build {
        Build::Named(_) => named.push(space.tokens),
        _ => space.parts().into_iter().for_each(|part| gather_named(part, named)),
    }
}
