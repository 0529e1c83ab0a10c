//! The general types of a fact's value. Each has a fixed, named set of values, and the network learns a vector for each.

use strum::VariantNames;

use crate::model::tree::FactKind;
use crate::text::keys::kind;
use crate::text::shape::context;

pub trait Value {
    const COUNT: usize;
    /// What weights know each value by.
    fn name(index: usize) -> String;
    fn index(self) -> usize;
}

/// Makes values of plain enums, named as their variants are.
macro_rules! named {
    ($($kind:ty),* $(,)?) => {$(
        impl Value for $kind {
            const COUNT: usize = <$kind as strum::VariantNames>::VARIANTS.len();
            fn name(index: usize) -> String {
                <$kind as strum::VariantNames>::VARIANTS[index].to_owned()
            }
            fn index(self) -> usize {
                self as usize
            }
        }
    )*};
}

/// Defines a struct of booleans whose every combination is a value, named by those that are set.
macro_rules! flags {
    ($(#[doc = $doc:literal])* $kind:ident { $($flag:ident),* $(,)? }) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Default)]
        pub struct $kind { $(pub $flag: bool),* }

        impl Value for $kind {
            const COUNT: usize = 1 << [$(stringify!($flag)),*].len();
            fn name(index: usize) -> String {
                $crate::features::values::set_name(&[$(stringify!($flag)),*], index)
            }
            fn index(self) -> usize {
                [$(self.$flag),*].iter().rev().fold(0, |bits, &set| 2 * bits + usize::from(set))
            }
        }
    };
}

/// Defines an enum of kinds of fact, and numbers their values. A fact without a definition does not compile.
macro_rules! facts {
    ($kinds:ident; $(#[doc = $definition:literal] $name:ident($value:ty),)*) => {
        #[derive(Clone, Copy)]
        pub enum $kinds { $(#[doc = $definition] $name($value)),* }

        #[allow(clippy::enum_variant_names, reason = "these are the facts' own names")]
        enum Place { $($name),* }
        const COUNTS: &[usize] = &[$(<$value as $crate::features::values::Value>::COUNT),*];
        const STARTS: [u16; COUNTS.len()] = $crate::features::values::starts(COUNTS);

        impl $kinds {
            #[inline]
            pub fn id(self) -> u16 {
                match self { $(Self::$name(value) => STARTS[Place::$name as usize] + value.index() as u16),* }
            }

            pub fn kinds() -> Vec<$crate::model::tree::FactKind> {
                vec![$($crate::features::values::fact_kind::<$value>(stringify!($name))),*]
            }
        }
    };
}
pub(crate) use {facts, flags, named};

pub fn fact_kind<V: Value>(name: &str) -> FactKind {
    FactKind { name: name.to_owned(), values: (0..V::COUNT).map(V::name).collect() }
}

/// The number of each kind's first value.
pub const fn starts<const N: usize>(counts: &[usize]) -> [u16; N] {
    let mut starts = [0; N];
    let mut kind = 1;
    while kind < N {
        starts[kind] = starts[kind - 1] + counts[kind - 1] as u16;
        kind += 1;
    }
    starts
}

pub fn set_name(members: &[&str], bits: usize) -> String {
    let set: Vec<&str> = (0..members.len()).filter(|bit| bits >> bit & 1 == 1).map(|bit| members[bit]).collect();
    if set.is_empty() { "none".to_owned() } else { set.join("+") }
}

impl Value for bool {
    const COUNT: usize = 2;
    fn name(index: usize) -> String {
        ["no", "yes"][index].to_owned()
    }
    fn index(self) -> usize {
        self.into()
    }
}

impl<A: Value, B: Value> Value for (A, B) {
    const COUNT: usize = A::COUNT * B::COUNT;
    fn name(index: usize) -> String {
        format!("{}/{}", A::name(index / B::COUNT), B::name(index % B::COUNT))
    }
    fn index(self) -> usize {
        self.0.index() * B::COUNT + self.1.index()
    }
}

/// A count, exact below `N`. Larger ones are one value.
#[derive(Clone, Copy)]
pub struct UpTo<const N: usize>(pub usize);

impl<const N: usize> Value for UpTo<N> {
    const COUNT: usize = N + 1;
    fn name(index: usize) -> String {
        if index < N { index.to_string() } else { format!("{N}+") }
    }
    fn index(self) -> usize {
        self.0.min(N)
    }
}

/// A count in `N` bands: 0 to 5 stand for themselves, and each later band is about 1.4 times as far out.
#[derive(Clone, Copy)]
pub struct Amount<const N: usize>(pub usize);

impl<const N: usize> Value for Amount<N> {
    const COUNT: usize = N;
    fn name(index: usize) -> String {
        let least = (0..).find(|&count| Self(count).index() == index).unwrap_or(0);
        if index + 1 < N { least.to_string() } else { format!("{least}+") }
    }
    fn index(self) -> usize {
        let band = if self.0 < 5 { self.0 } else { 1 + self.0.saturating_mul(self.0).ilog2() as usize };
        band.min(N - 1)
    }
}

/// A place or a distance, from either end. Those past twelve count as twelve.
#[derive(Clone, Copy)]
pub struct Signed(pub i32);

impl Signed {
    const MOST: i32 = 12;
}

impl Value for Signed {
    const COUNT: usize = 2 * Self::MOST as usize + 1;
    fn name(index: usize) -> String {
        (index as i32 - Self::MOST).to_string()
    }
    fn index(self) -> usize {
        (self.0.clamp(-Self::MOST, Self::MOST) + Self::MOST) as usize
    }
}

/// A part of a whole. "All" is told apart by how much evidence stands behind it.
#[derive(Clone, Copy, VariantNames)]
pub enum Share {
    OfNothing,
    Zero,
    AllOfFew,
    AllOfSome,
    AllOfMany,
    FirstFifth,
    SecondFifth,
    ThirdFifth,
    FourthFifth,
    LastFifth,
}

impl Share {
    pub fn of(count: usize, total: usize) -> Self {
        use Share::*;
        match total {
            0 => OfNothing,
            _ if count == 0 => Zero,
            _ if count < total => [FirstFifth, SecondFifth, ThirdFifth, FourthFifth, LastFifth][5 * count / total],
            1..3 => AllOfFew,
            3..8 => AllOfSome,
            _ => AllOfMany,
        }
    }
}

named!(Share);

/// In the order of their bits.
const KINDS: [&str; 6] = ["upper", "lower", "caseless", "digit", "space", "symbol"];

/// The kinds of character in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub fn of(keys: &[u8]) -> Self {
        Self(keys.iter().fold(0, |kinds, &key| kinds | kind(key)))
    }
}

impl Value for Kinds {
    const COUNT: usize = 1 << KINDS.len();
    fn name(index: usize) -> String {
        set_name(&KINDS, index)
    }
    fn index(self) -> usize {
        self.0.into()
    }
}

/// The kind of one character, or the edge of the text.
#[derive(Clone, Copy)]
pub struct Neighbour(usize);

/// What lies on either side of a position.
pub type Neighbours = (Neighbour, Neighbour);

impl Neighbour {
    pub fn around(keys: &[u8], at: usize) -> Neighbours {
        context(keys, at).map(Self).into()
    }
}

impl Value for Neighbour {
    const COUNT: usize = KINDS.len() + 1;
    fn name(index: usize) -> String {
        index.checked_sub(1).map_or("edge", |kind| KINDS[kind]).to_owned()
    }
    fn index(self) -> usize {
        self.0
    }
}
