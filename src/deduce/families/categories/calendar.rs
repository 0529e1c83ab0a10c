//! A label for each block of the week or of the year: the weekend, a half, a season.
//!
//! The blocks are the usual ones, so a day or a month that no example has gets the label of its block.

use std::collections::BTreeMap;

use super::list::{Cells, DecisionList};
use crate::features::ranking::Source;
use crate::lang::Expr;

/// A way to part a cycle: its members in order, and for each its block. The likelier ways come first.
pub struct Cycle {
    members: &'static [&'static str],
    partings: &'static [&'static [u8]],
}

pub const WEEK: Cycle = Cycle {
    members: &["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
    partings: &[b"aaaaabb", b"aaaaabc", b"aaaabba", b"aaaabbb", b"aaaaaab"],
};

pub const YEAR: Cycle = Cycle {
    members: &["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"],
    partings: &[b"aaaaaabbbbbb", b"aabbbcccddda", b"aaabbbcccddd", b"aaabbbbbbaaa", b"aaaabbbbcccc"],
};

/// A list for each parting in which the known rows of one block have one label, and no two blocks the same.
pub fn of(cells: &Cells, cycle: &Cycle) -> Vec<DecisionList> {
    let list = |(rank, parting): (usize, &&[u8])| {
        let mut labels = BTreeMap::new();
        for &(member, label) in &cells.known {
            let block = parting[cycle.members.iter().position(|&other| other == member)?];
            if *labels.entry(block).or_insert(label) != label {
                return None;
            }
        }
        if labels.iter().any(|(block, label)| labels.range(..block).any(|(_, earlier)| earlier == label)) {
            return None;
        }
        let entry = |(member, block): (&&str, &u8)| Some((member.to_string(), labels.get(block)?.to_string()));
        let table = cycle.members.iter().zip(*parting).filter_map(entry).collect();
        Some(DecisionList {
            expr: Expr::Lookup(cells.text.boxed(), table),
            source: Source::Codes,
            bits: 4.0 + rank as f64,
        })
    };
    cycle.partings.iter().enumerate().filter_map(list).collect()
}
