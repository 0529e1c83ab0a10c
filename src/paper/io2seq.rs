//! The paper's baseline: an LSTM, started from the examples' encoding, that writes a bracketed tree.

use candle_core::{Result, Tensor};

use crate::model::config::Config;
use crate::model::layers::{Dense, Init, Recurrent, Store};
use crate::model::ops::Activation::{Identity, Tanh};
use crate::model::ops::{Bags, Lstm, Ops, lstm_cell};
use crate::model::tree::{Grammar, RuleId};

/// The written symbols: each rule's name, then an opening and a closing bracket for each nonterminal, then the start.
#[derive(Clone, Copy)]
pub struct Brackets(pub &'static Grammar);

impl Brackets {
    fn open(self, rule: RuleId) -> u32 {
        (self.0.rules.len() + 2 * usize::from(self.0.rule(rule).lhs)) as u32
    }

    /// What the decoder reads before its first symbol. It is also the number of symbols that it can write.
    pub fn start(self) -> u32 {
        (2 * self.0.expansions.len() - self.0.rules.len()) as u32
    }

    /// Writes a leftmost derivation as `(e Concat (f ConstStr (s "@" )s )f … )e`.
    pub fn write(self, derivation: &[RuleId]) -> Vec<u32> {
        let (mut symbols, mut unclosed) = (Vec::new(), Vec::new());
        for &rule in derivation {
            symbols.extend([self.open(rule), u32::from(rule)]);
            unclosed.push((rule, self.0.rule(rule).rhs.len() - 1));
            while let Some(&(done, 0)) = unclosed.last() {
                symbols.push(self.open(done) + 1);
                unclosed.pop();
                if let Some((_, children)) = unclosed.last_mut() {
                    *children -= 1;
                }
            }
        }
        symbols
    }

    /// Whether every bracket opened so far is closed.
    pub fn balanced(self, symbols: &[u32]) -> bool {
        let brackets = symbols.iter().filter_map(|symbol| symbol.checked_sub(self.0.rules.len() as u32));
        brackets.map(|bracket| if bracket % 2 == 0 { 1 } else { -1 }).sum::<i32>() <= 0
    }

    /// The derivation that `symbols` spell, if they are exactly a well-formed tree.
    pub fn read(self, symbols: &[u32]) -> Option<Vec<RuleId>> {
        let rules = symbols.iter().filter(|&&symbol| (symbol as usize) < self.0.rules.len());
        let derivation: Vec<RuleId> = rules.map(|&symbol| symbol as RuleId).collect();
        let mut wanted = vec![0];
        for rule in derivation.iter().map(|&rule| self.0.rule(rule)) {
            wanted.pop().filter(|&symbol| symbol == rule.lhs)?;
            wanted.extend(rule.rhs[1..].iter().rev());
        }
        (wanted.is_empty() && self.write(&derivation) == symbols).then_some(derivation)
    }
}

pub struct Io2seq {
    pub brackets: Brackets,
    embedding: Tensor,
    first_state: Dense,
    lstm: Recurrent,
    output: Dense,
}

impl Io2seq {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self> {
        let (brackets, hidden) = (Brackets(grammar), 2 * config.width);
        let symbols = brackets.start() as usize;
        Ok(Self {
            brackets,
            embedding: store.get("io2seq.symbols", &[symbols + 1, config.width], Init::Uniform(1.0))?,
            first_state: Dense::new(store, "io2seq.first_state", config.encoding, 2 * hidden, Tanh)?,
            lstm: Recurrent::new(store, "io2seq.lstm", config.width, hidden, 1)?,
            output: Dense::new(store, "io2seq.output", hidden, symbols, Identity)?,
        })
    }

    /// The hidden and cell states, side by side, before the first symbol of each task.
    pub fn first_state(&self, ops: Ops, encoding: &Tensor) -> Result<Tensor> {
        self.first_state.forward(ops, encoding)
    }

    /// A row of scores for each symbol of each task's sequence, given the symbols before it.
    pub fn scores(&self, ops: Ops, encoding: &Tensor, sequences: &[Vec<u32>]) -> Result<Tensor> {
        let before =
            sequences.iter().flat_map(|s| std::iter::once(self.brackets.start()).chain(s[..s.len() - 1].to_vec()));
        let inputs = ops.gather(&self.lstm.input.forward(ops, &self.embedding)?, Bags::singles(before), Identity)?;
        let primers = self.first_state(ops, encoding)?.pad_with_zeros(1, 0, 2 * self.lstm.hidden)?;
        let lengths: Vec<u32> = sequences.iter().map(|sequence| sequence.len() as u32).collect();
        let layout = Lstm::primed(&lengths, self.lstm.hidden);
        self.output.forward(ops, &ops.lstm(layout, &Tensor::cat(&[inputs, primers], 0)?, &self.lstm.weights)?)
    }

    /// Continues the given rows of `states` by one symbol each. Returns the next symbols' scores and the new states.
    pub fn step(&self, ops: Ops, states: &Tensor, rows: Vec<u32>, symbols: Vec<u32>) -> Result<(Tensor, Tensor)> {
        let states = ops.gather(states, Bags::singles(rows), Identity)?.chunk(2, 1)?;
        let inputs = self.lstm.input.forward(ops, &ops.gather(&self.embedding, Bags::singles(symbols), Identity)?)?;
        let recurrent = ops.dense(&states[0], &self.lstm.weights.pad_with_zeros(0, 0, 1)?, Identity)?;
        let (hidden, cell) = lstm_cell(&(inputs + recurrent)?, &states[1])?;
        Ok((self.output.forward(ops, &hidden)?, Tensor::cat(&[hidden, cell], 1)?.contiguous()?))
    }
}
