//! The items of a list, kept without allocating for each.

use crate::lang::ast::Order;
use crate::text::natural;

/// A list's items, as stretches of one text.
#[derive(Default)]
pub struct Items {
    text: String,
    spans: Vec<(usize, usize)>,
}

impl Items {
    pub fn clear(&mut self) {
        self.text.clear();
        self.spans.clear();
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn push(&mut self, item: &str) {
        self.text.push_str(item);
        self.spans.push((self.text.len() - item.len(), self.text.len()));
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.spans.iter().map(|&(start, end)| &self.text[start..end])
    }

    pub fn arrange(&mut self, order: Order) {
        let Self { text, spans } = self;
        match order {
            Order::Reversed => spans.reverse(),
            Order::Sorted => spans.sort_unstable_by_key(|&(start, end)| &text[start..end]),
            Order::Natural => spans.sort_unstable_by(|a, b| natural::compare(&text[a.0..a.1], &text[b.0..b.1])),
            Order::Distinct => {
                // Sorting twice keeps the first of each without allocating a set.
                let reversed = spans.first() > spans.last();
                let place = |span: (usize, usize)| if reversed { (!span.0, !span.1) } else { span };
                let sorted = spans.is_sorted_by_key(|&(start, end)| &text[start..end]);
                spans.sort_unstable_by_key(|&span| (&text[span.0..span.1], place(span)));
                spans.dedup_by_key(|&mut (start, end)| &text[start..end]);
                if !sorted {
                    spans.sort_unstable_by_key(|&span| place(span));
                }
            }
        }
    }
}
