//! Where a filler stands, for a host and in words for a person.

use super::object::Filler;
use crate::bounds;
use crate::fill::learned::Progress;

/// What a filler's column needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// Nothing: it can be trusted, or every row is typed.
    Trusted,
    /// An answer to its question.
    NeedsAnAnswer,
    /// Several examples have led to no likely rule, so further ones will probably not help. A host may stop asking.
    Beyond,
    /// The time budget ended the last learning. Learning again with more time may help.
    OutOfTime,
    /// There is no likely rule, and the tables are so large that a bound left some out.
    PastABound,
}

impl Filler {
    /// Where it stands after the last learning. In every case but the first, it still has a [question](Self::question).
    pub fn standing(&self) -> Standing {
        let learned = &self.learned;
        let has_tried = learned.progress != Progress::Outdated
            && learned.edits.typed.len() >= bounds::EXAMPLES_OF_A_HOPELESS_COLUMN
            && learned.course.streak == 0;
        if self.question().is_none() {
            Standing::Trusted
        } else if learned.progress == Progress::OutOfTime && learned.confidence < bounds::SURE {
            Standing::OutOfTime
        } else if learned.left_out.is_some() && learned.confidence < bounds::LIKELY {
            Standing::PastABound
        } else if has_tried && learned.confidence < bounds::HOPE {
            Standing::Beyond
        } else {
            Standing::NeedsAnAnswer
        }
    }

    /// Its standing in English, with what would help. It names the bound, if there is one.
    pub fn advice(&self) -> String {
        match self.standing() {
            Standing::Trusted => "The column can be trusted.".into(),
            Standing::NeedsAnAnswer if self.learned.has_rule => "An answer to its question would make it surer.".into(),
            Standing::NeedsAnAnswer => "No rule fits yet. Another example may help.".into(),
            Standing::Beyond => {
                "This column is probably beyond what can be learned. Check the examples for slips, and \
                that the tables hold all that the column is made from."
                    .into()
            }
            Standing::OutOfTime => "The time ran out before the search was done. More time may help.".into(),
            Standing::PastABound => {
                let left_out = self.learned.left_out.unwrap_or_default();
                format!("The search was bounded: {left_out}. Fewer columns or tables may help.")
            }
        }
    }
}
