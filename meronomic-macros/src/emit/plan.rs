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
        let mut calls = Vec::new();
        self.plan_elements(body, &mut calls);
        let (draft, elements) = (self.item_name("PLAN"), self.item_name("ELEMENTS"));
        let (krate, private) = (&self.krate, &self.private);
        let (name, form) = (print(space.tokens), form(body.form));
        let [len, written, room] = [body.elements.len(), body.size(), body.size() + FILLED_IN].map(number);
        let start = quote!(#untyped, #name, #private::#form, #len, #written);
        let value =
            self.build(&self.call_function(&quote!(Draft::start), start, body.range), &calls, body.range);
        self.items.extend(quote! {
            const #draft: #private::Draft<#room> = #value;
            static #elements: &[#private::Element] = &(&#draft).trimmed::<{ #draft.len }>();
        });
        let plan = quote!(#krate::Plan {
            __actions: #private::actions(#typed),
            __elements: #private::Store::Static(#elements),
            __root: #draft.root,
        });
        let block = self.block(&plan);
        quote!(const #block)
    }

    fn label(&self, name: &str, copy: u16) -> TokenStream {
        let (private, key, copy) = (&self.private, hash(name), Literal::u16_unsuffixed(copy));
        quote!(#private::Label { name: #name, key: #key, copy: #copy })
    }

    fn plan_elements(&self, body: &Body<'_, Labelled<'_>>, calls: &mut Vec<TokenStream>) {
        for counted in &body.elements {
            let element = &counted.element;
            let (label, count) = (self.label(&element.name, element.copy), count(counted));
            let Some(body) = &element.body else {
                calls.push(self.call("leaf", quote!(#label, #count), counted.range));
                continue;
            };
            let (private, form, len) = (&self.private, form(body.form), number(body.elements.len()));
            calls.push(self.call("open", quote!(#label, #count, #private::#form, #len), element.label_range));
            self.plan_elements(body, calls);
            calls.push(self.call("close", TokenStream::new(), body.range));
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
