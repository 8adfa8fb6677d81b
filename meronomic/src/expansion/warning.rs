//! Shows a warning on the operand or rule that earns it.
//!
//! Const evaluation cannot warn, but a const generic can choose a type, and a type can have a deprecated
//! field. An expansion holds `((Marks::<{ code }>::CHAIN).it).it`, where each `.it` has the span of one operand
//! or rule. The code makes at most one link of that chain a type whose `it` is deprecated.

#![expect(deprecated, reason = "these fields are the warnings")]

/// What a program means, but its author may not have meant.
#[derive(Clone, Copy)]
pub(super) enum Warning {
    SameOperand = 1,
    HiddenStep = 2,
    StuckOperand = 3,
}

impl Warning {
    /// The code that shows it on this link of the chain, counted from 0. The macros write at most 32 links.
    pub(super) const fn on(self, link: usize) -> u8 {
        3 * link as u8 + self as u8
    }
}

pub(super) const NO_WARNING: u8 = 0;
/// It is shown on the first link.
pub(super) const UNPROVED: u8 = u8::MAX;

pub struct Marks<const CODE: u8>;

pub trait Chain {
    type First;
    const FIRST: Self::First;
}

impl<const CODE: u8> Marks<CODE>
where
    Self: Chain,
{
    pub const CHAIN: <Self as Chain>::First = <Self as Chain>::FIRST;
}

/// The links after the warning, however many.
pub struct Clear {
    pub it: &'static Clear,
}

static CLEAR: Clear = Clear { it: &CLEAR };

/// A link before the warning.
pub struct Before<Next> {
    pub it: Next,
}

pub struct SameOperand {
    #[deprecated = "this is the same operand as an earlier one with another name, so the two collapse into one. \
                    To have both, define it as `space!(distinct(…))`. To keep them as one, use one name"]
    pub it: &'static Clear,
}

pub struct HiddenStep {
    #[deprecated = "this rule names a step that also occurs inside a composite operand, where the rule cannot \
                    see it. To hold every depth to it, make it a policy and write \
                    `assert_space!(SPACE.follows(POLICY))`. To keep it for this level alone, put \
                    `#[allow(deprecated)]` on the item"]
    pub it: &'static Clear,
}

pub struct StuckOperand {
    #[deprecated = "this rule closes a cycle of ordering rules, so no member has the operands on it. To let them \
                    run, remove or reverse a rule of the cycle. To keep them out, say so with `!p.contains(…)`"]
    pub it: &'static Clear,
}

pub struct Unproved {
    #[deprecated = "the proof that this space has a member was not made, because its budget ran out. \
                    Add `allow_empty` as the last argument of `reduce!`, and check `is_empty()` in a test"]
    pub it: &'static Clear,
}

macro_rules! first_links {
    ($($code:literal => $link:ident,)*) => {$(
        impl Chain for Marks<$code> {
            type First = $link;
            const FIRST: $link = $link { it: &CLEAR };
        }
    )*};
}

first_links! { 0 => Clear, 1 => SameOperand, 2 => HiddenStep, 3 => StuckOperand, 255 => Unproved, }

/// Each further code is the one three below it, one link later.
macro_rules! later_links {
    ($($code:literal after $earlier:literal)*) => {$(
        impl Chain for Marks<$code> {
            type First = Before<<Marks<$earlier> as Chain>::First>;
            const FIRST: Self::First = Before { it: Marks::<$earlier>::FIRST };
        }
    )*};
}

later_links! {
    4 after 1  5 after 2  6 after 3  7 after 4  8 after 5  9 after 6
    10 after 7  11 after 8  12 after 9  13 after 10  14 after 11  15 after 12
    16 after 13  17 after 14  18 after 15  19 after 16  20 after 17  21 after 18
    22 after 19  23 after 20  24 after 21  25 after 22  26 after 23  27 after 24
    28 after 25  29 after 26  30 after 27  31 after 28  32 after 29  33 after 30
    34 after 31  35 after 32  36 after 33  37 after 34  38 after 35  39 after 36
    40 after 37  41 after 38  42 after 39  43 after 40  44 after 41  45 after 42
    46 after 43  47 after 44  48 after 45  49 after 46  50 after 47  51 after 48
    52 after 49  53 after 50  54 after 51  55 after 52  56 after 53  57 after 54
    58 after 55  59 after 56  60 after 57  61 after 58  62 after 59  63 after 60
    64 after 61  65 after 62  66 after 63  67 after 64  68 after 65  69 after 66
    70 after 67  71 after 68  72 after 69  73 after 70  74 after 71  75 after 72
    76 after 73  77 after 74  78 after 75  79 after 76  80 after 77  81 after 78
    82 after 79  83 after 80  84 after 81  85 after 82  86 after 83  87 after 84
    88 after 85  89 after 86  90 after 87  91 after 88  92 after 89  93 after 90
    94 after 91  95 after 92  96 after 93
}
