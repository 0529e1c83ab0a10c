//! How a search chooses among the expansions that deduction offers.

use super::constraint::Constraint;
use super::request::Candidate;
use super::{guided, symbolic};
use crate::deduce::derive::choice::Detail;
use crate::deduce::derive::deducer::Deducer;
use crate::error::Result;
use crate::model::network::Network;

#[derive(Clone, Copy)]
pub enum SearchStrategy<'a> {
    /// A beam, in which this network scores the choices.
    Guided(&'a Network),
    /// The cheapest choice at each step.
    Symbolic,
}

impl SearchStrategy<'_> {
    /// How much its menus must hold.
    pub fn detail(self) -> Detail {
        match self {
            Self::Guided(_) => Detail::Guided,
            Self::Symbolic => Detail::Symbolic,
        }
    }

    /// Programs that fit the deducer's examples, the likeliest first. Only the guided strategy heeds constraints.
    pub fn programs(self, deducer: &Deducer, constraints: &[Constraint]) -> Result<Vec<Candidate>> {
        match self {
            Self::Guided(network) => guided::search(deducer, network, constraints),
            Self::Symbolic => Ok(Vec::from_iter(symbolic::complete(deducer, deducer.start())?)),
        }
    }
}
