//! `plan!` and `computon!`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::space::{Emitted, converted};
use super::syntax::fragment::stream;
use super::syntax::plan::{Body, Counted, Form, Labelled, Plan};
use super::syntax::print::print;
use super::syntax::space::Space;
use super::{Emitter, hash, number};

/// Room for the elements of bodies that are left out.
const FILLED_IN: usize = 1024;
/// Errors call a longer space expression "this space".
const LONGEST_NAME: usize = 60;

fn form(form: Form) -> TokenStream {
    match form {
        Form::Primitive => quote!(Form::Primitive),
        Form::Sequence => quote!(Form::Sequence),
        Form::Parallel => quote!(Form::Parallel),
    }
}

fn count<E>(counted: &Counted<'_, E>) -> TokenStream {
    counted.count.map_or_else(|| quote!(1), stream)
}

impl Emitter {
    pub(crate) fn plan(mut self, Plan { space, body }: &Plan<'_>) -> TokenStream {
        // The check takes the proof, and the actions then wait for the check.
        let checked = self.emit(space);
        let plain = match &checked {
            Emitted::Named(tokens) => Emitted::Named(tokens),
            Emitted::Shape { name, .. } => Emitted::Shape { name: name.clone(), checked: quote!(&#name) },
        };
        let (untyped, (typed, kind)) = (self.without_actions(checked), self.with_actions(space, plain));
        let typed = converted(quote!({ #typed }), kind);
        let (draft, elements) = (self.item_name("PLAN"), self.item_name("ELEMENTS"));
        let (krate, private) = (&self.krate, &self.private);
        let (mut entries, mut calls) = (Vec::new(), Vec::new());
        self.plan_body(&quote!(#private::Entry::unlabelled(1)), body, &mut entries, &mut calls);
        let name = Some(print(space.tokens)).filter(|name| name.len() <= LONGEST_NAME).unwrap_or_default();
        let start =
            self.call_function(&quote!(Draft::start), quote!(#untyped, #name, &[#(#entries),*]), body.end);
        let (value, room) = (self.build(&start, &calls, body.range), number(body.size() + FILLED_IN));
        self.items.extend(quote! {
            const #draft: #private::Draft<#room> = #value;
            static #elements: &#private::Trimmed<[#private::Element]> =
                &(&#draft).trimmed::<{ (&#draft).used() }>();
        });
        let plan = quote!(#krate::Plan { __contents: #private::Contents::Const(#private::checked(#typed, #elements)) });
        let block = self.block(&plan);
        quote!(const #block)
    }

    fn label(&self, name: &str, copy: u16) -> TokenStream {
        let (private, key, copy) = (&self.private, hash(name), Literal::u16_unsuffixed(copy));
        quote!(#private::Label { name: #name, key: #key, copy: #copy })
    }

    /// Lists `owner` with its body, and then what is in that. Each has calls at which its fault can be reported.
    fn plan_body(
        &self,
        owner: &TokenStream,
        body: &Body<'_, Labelled<'_>>,
        entries: &mut Vec<TokenStream>,
        calls: &mut Vec<TokenStream>,
    ) {
        let (private, form) = (&self.private, form(body.form));
        let [index, len, below] = [entries.len(), body.elements.len(), body.size()].map(number);
        entries.push(quote!(#private::Entry::with_body(#owner, #private::#form, #len, #below)));
        calls.extend([
            self.call("body", quote!(#index), body.range),
            self.call("end", quote!(#index), body.end),
        ]);
        for counted in &body.elements {
            let (element, count, index) = (&counted.element, count(counted), number(entries.len()));
            let (constructor, arguments) = match &element.name {
                Some(name) => {
                    let label = self.label(name, element.copy);
                    (quote!(Entry::labelled), quote!(#label, #count))
                }
                None => (quote!(Entry::unlabelled), count),
            };
            let entry = self.call_function(&constructor, arguments, counted.range);
            let range = if element.body.is_some() { element.label_range } else { counted.range };
            calls.push(self.call("element", quote!(#index), range));
            match &element.body {
                Some(body) => self.plan_body(&entry, body, entries, calls),
                None => entries.push(entry),
            }
        }
    }

    pub(crate) fn computon(mut self, body: &Body<'_, Space<'_>>) -> TokenStream {
        let mut calls = Vec::new();
        for counted in &body.elements {
            let (space, label, count) =
                (self.untyped(&counted.element), self.label(counted.element.name(), 1), count(counted));
            calls.push(self.call("add", quote!(#space, &#label, #count), counted.range));
        }
        let elements = self.item_name("ELEMENTS");
        let (krate, private) = (&self.krate, &self.private);
        let (form, len) = (form(body.form), number(body.elements.len()));
        let value = self.build(&quote!(#private::Elements::new(#private::#form)), &calls, body.range);
        self.items.extend(quote!(static #elements: [#private::Element; #len] = #value;));
        let computon = quote!(#krate::Computon {
            __form: #private::#form,
            __elements: #private::Store::Static(&#elements),
        });
        let block = self.block(&computon);
        quote!(const #block)
    }
}
