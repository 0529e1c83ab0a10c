//! x
use clap::Parser;
#[derive(Parser)]
enum C { Train(nsps::internal::TrainArgs), Eval(nsps::internal::EvalArgs) }
fn main() { match C::parse() { C::Train(a) => a.run(), C::Eval(a) => a.run() }.unwrap() }
