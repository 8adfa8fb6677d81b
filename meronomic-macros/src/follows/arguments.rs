//! What follows `#[follows(`.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Ident, Path, Result, Token, UnOp};

use super::cfg::attributes;
use super::text;

const USAGE: &str = "expected `call = STEP`, `macro! = STEP`, `on = receiver` or `allow_unfinished`";

pub(super) struct Arguments {
    pub policy: Expr,
    pub renames: Vec<Rename>,
    /// The receiver, as [`place`] spells it.
    pub on: Option<String>,
    pub allow_unfinished: bool,
}

/// `set_low = SELECT`, `self.cs.set_low = SELECT`, `fs::copy = SAVE` or `execute! = DRAW`.
pub(super) struct Rename {
    /// What stands before the name, up to its `.` or `::`.
    pub qualifier: String,
    pub name: String,
    pub is_macro: bool,
    pub span: Span,
    /// `None` for `_`, which makes the call no step.
    pub space: Option<Expr>,
}

impl Rename {
    pub(super) fn written(&self) -> String {
        format!("{}{}{}", self.qualifier, self.name, if self.is_macro { "!" } else { "" })
    }
}

impl Arguments {
    pub(super) fn parse(tokens: TokenStream) -> Result<Self> {
        Self::parse_from.parse2(tokens)
    }

    fn parse_from(input: ParseStream<'_>) -> Result<Self> {
        const NO_POLICY: &str = "name the policy first, as in `#[follows(POLICY)]`";
        let policy = match input.parse().map_err(|error| Error::new(error.span(), NO_POLICY))? {
            wrong @ Expr::Assign(_) => return Err(Error::new_spanned(wrong, NO_POLICY)),
            Expr::Path(wrong) if wrong.path.is_ident("allow_unfinished") => {
                return Err(Error::new_spanned(wrong, NO_POLICY));
            }
            policy => const_space(policy)?,
        };
        let mut this = Self { policy, renames: Vec::new(), on: None, allow_unfinished: false };
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                this.parse_option(input)?;
            }
        }
        Ok(this)
    }

    fn parse_option(&mut self, input: ParseStream<'_>) -> Result<()> {
        let (span, mut qualifier) = (input.span(), String::new());
        let mut name = word(input)?;
        loop {
            let joint = match (input.parse::<Option<Token![::]>>()?, input.parse::<Option<Token![.]>>()?) {
                (None, None) => break,
                (Some(_), _) => "::",
                _ => ".",
            };
            qualifier = qualifier + &name + joint;
            name = word(input)?;
        }
        let is_macro = input.parse::<Option<Token![!]>>()?.is_some();
        let option = if qualifier.is_empty() && !is_macro { name.as_str() } else { "" };
        if input.parse::<Option<Token![=]>>()?.is_none() {
            return match option {
                "allow_unfinished" => {
                    self.allow_unfinished = true;
                    Ok(())
                }
                _ if name.starts_with(char::is_uppercase) => Err(Error::new(
                    span,
                    "`#[follows]` takes one policy; write another attribute for each further one",
                )),
                _ => Err(Error::new(span, USAGE)),
            };
        }
        let value: Expr = input.parse()?;
        match option {
            "allow_unfinished" => {
                return Err(Error::new_spanned(value, "`allow_unfinished` takes no value; write it alone"));
            }
            "on" if self.on.is_some() => return Err(twice(span, "on")),
            // A method may be called `on`, but a receiver is not spelled like a const.
            "on" if !is_const(&value) => self.on = Some(place(&value)),
            _ => {
                let space = if let Expr::Infer(_) = value { None } else { Some(const_space(value)?) };
                let rename = Rename { qualifier, name, is_macro, span, space };
                if self.renames.iter().any(|earlier| earlier.written() == rename.written()) {
                    return Err(twice(span, &rename.written()));
                }
                self.renames.push(rename);
            }
        }
        Ok(())
    }
}

fn twice(span: Span, what: &str) -> Error {
    Error::new(span, format!("`{what}` is given twice; keep one"))
}

/// A name, or the number of a field.
fn word(input: ParseStream<'_>) -> Result<String> {
    if let Some(number) = input.parse::<Option<syn::LitInt>>()? {
        return Ok(number.to_string());
    }
    let name =
        <Ident as syn::ext::IdentExt>::parse_any(input).map_err(|error| Error::new(error.span(), USAGE))?;
    Ok(text(&name))
}

fn is_const(value: &Expr) -> bool {
    let last = |path: &Path| path.segments.last().map(|segment| text(&segment.ident));
    matches!(bare(value), Expr::Path(path) if last(&path.path).is_some_and(|name| name.starts_with(char::is_uppercase)))
}

fn const_space(value: Expr) -> Result<Expr> {
    match bare(&value) {
        Expr::Path(path) if path.path.segments.first().is_some_and(|first| first.ident == "Self") => {
            Err(Error::new_spanned(
                value,
                "the check cannot name `Self`; write the type's name, or use a free const",
            ))
        }
        space @ (Expr::Path(_) | Expr::Macro(_)) => Ok(space.clone()),
        _ => {
            Err(Error::new_spanned(value, "expected the path of a const space, `space!(…)` or `reduce!(…)`"))
        }
    }
}

/// `value` without the parentheses, `&` and `*` around it.
pub(super) fn bare(mut value: &Expr) -> &Expr {
    loop {
        value = match value {
            _ if !attributes(value).is_empty() => return value,
            Expr::Paren(inner) => &inner.expr,
            Expr::Group(inner) => &inner.expr,
            Expr::Reference(inner) => &inner.expr,
            Expr::Unary(inner) if matches!(inner.op, UnOp::Deref(_)) => &inner.expr,
            _ => return value,
        };
    }
}

/// A receiver as text, which is equal for `self.bus` and `(&mut self.bus)`.
pub(super) fn place(value: &Expr) -> String {
    match bare(value) {
        Expr::Field(field) => format!("{}.{}", place(&field.base), spelled(&field.member)),
        // `#[async_trait]` renames `self`.
        other => spelled(other).replace("__self", "self"),
    }
}

pub(super) fn spelled(value: &dyn ToTokens) -> String {
    value.to_token_stream().to_string().replace("r#", "").split_whitespace().collect()
}
