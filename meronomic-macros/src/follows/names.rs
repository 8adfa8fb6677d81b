//! Which name a call goes by, under the attribute's renames and its `on`.

use proc_macro2::Ident;
use syn::{Expr, ExprPath, Path};

use super::arguments::place;
use super::code::{Name, Operand};
use super::flow::Reader;
use super::text;

impl Reader<'_> {
    /// The rename of `word` whose qualifier fits, the longest first.
    pub(super) fn rename(&self, word: &str, is_macro: bool, fits: &dyn Fn(&str) -> bool) -> Option<Name> {
        let renames = self.arguments.renames.iter().enumerate();
        renames
            .filter(|(_, rename)| rename.name == word && rename.is_macro == is_macro)
            .filter(|(_, rename)| rename.qualifier.is_empty() || fits(&rename.qualifier))
            .max_by_key(|(_, rename)| rename.qualifier.len())
            .map(|(index, _)| Name::Renamed(index))
    }

    /// `<File>::open` and `<File as Open>::open` are both under `File::`.
    pub(super) fn function_rename(&self, callee: &ExprPath, word: &str) -> Option<Name> {
        let ty = match callee.qself.as_ref().map(|qself| &*qself.ty) {
            Some(syn::Type::Path(ty)) => Some(&ty.path),
            _ => None,
        };
        self.rename(word, false, &|qualifier| {
            is_under(&callee.path, qualifier)
                || ty.is_some_and(|ty| ends_in(ty, ty.segments.len(), qualifier))
        })
    }

    pub(super) fn function_name(&mut self, callee: &ExprPath, word: &str) -> Name {
        match self.function_rename(callee, word) {
            Some(renamed) => renamed,
            None if self.arguments.on.is_some() => Name::Nothing,
            None => self.code.word(word.to_owned()),
        }
    }

    pub(super) fn method_name(&mut self, method: &Ident, receiver: &Expr) -> Name {
        let word = text(method);
        match self.rename(&word, false, &|qualifier| qualifier == place(receiver) + ".") {
            Some(renamed) => renamed,
            None if self.arguments.on.is_some() && !self.is_receiver(receiver) => Name::Nothing,
            None => self.code.word(word),
        }
    }

    /// Whether `expr` is what `on` names, or a variable that was bound to it.
    pub(super) fn is_receiver(&self, expr: &Expr) -> bool {
        self.arguments.on.is_some() && self.is_receiver_at(&place(expr))
    }

    pub(super) fn is_receiver_at(&self, place: &str) -> bool {
        self.arguments.on.as_deref() == Some(place) || self.variables.is_receiver(place)
    }

    /// A renamed method that is called on the receiver counts only there, as `set_low` does on one pin of two.
    pub(super) fn limit_renames_to_receiver(&mut self) {
        for (call, rename, is_on_receiver) in &self.renamed_methods {
            let is_limited = self.renamed_methods.iter().any(|(_, other, is_on)| other == rename && *is_on);
            if is_limited && !is_on_receiver {
                self.code.instructions[*call].name = Operand::Name(Name::Nothing);
            }
        }
    }
}

/// Whether the segments of `path` before its last end in `qualifier`, such as `fs::`.
pub(super) fn is_under(path: &Path, qualifier: &str) -> bool {
    ends_in(path, path.segments.len() - 1, qualifier)
}

fn ends_in(path: &Path, segments: usize, qualifier: &str) -> bool {
    let owners = path.segments.iter().take(segments);
    owners
        .fold(String::from("::"), |all, owner| all + &text(&owner.ident) + "::")
        .ends_with(&format!("::{qualifier}"))
}
