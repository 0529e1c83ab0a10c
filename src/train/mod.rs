//! Task generators, the trainer and evaluation. Nothing that the C API reaches uses them.

pub mod curriculum;
pub mod episode;
pub mod eval_command;
pub mod generator;
pub mod lesson;
pub mod lost;
pub mod oracle;
mod person;
pub mod play;
pub mod plays;
pub mod ranker_loss;
pub mod real;
mod selector_loss;
mod stock;
pub mod teacher;
#[cfg(test)]
mod tests;
pub mod train_command;
pub mod trainer;
pub mod variables;
pub mod workload;
