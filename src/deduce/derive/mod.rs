//! A leftmost derivation in progress, and the choices that can still complete it to a program that fits.
//!
//! A derivation chooses a shape of program and its test ([`shapes`]), then each piece ([`pieces`]), and for a piece
//! either its ends and case ([`positions`]) or its subprogram. No choice leads to a dead end.

pub mod choice;
pub mod deducer;
mod glances;
mod menu;
pub mod partial;
mod pieces;
mod positions;
mod shapes;
