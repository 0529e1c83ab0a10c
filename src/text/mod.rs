//! Text as the rest of the library sees it: its characters and their kinds, and the shapes that they make.

pub mod address;
pub mod case;
pub mod digits;
pub mod guard;
pub mod keys;
pub mod locale;
pub mod names;
pub mod natural;
pub mod script;
pub mod shape;
pub mod vector;
