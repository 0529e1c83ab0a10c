//! Task generators, the trainer and evaluation. Nothing that the C API reaches uses them.

mod archive;
pub mod curriculum;
pub mod episode;
pub mod eval_command;
mod figures;
pub mod generator;
pub mod judge_loss;
pub mod learner;
pub mod lesson;
pub mod lost;
pub mod oracle;
mod person;
pub mod play;
pub mod plays;
pub mod real;
pub mod round;
pub mod schedule;
mod stock;
pub mod teacher;
#[cfg(test)]
mod tests;
pub mod train_command;
pub mod trainer;
pub mod variables;
pub mod workload;
