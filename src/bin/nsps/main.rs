//! The command line: fill a column of a table, run a saved program, train a model, measure one.

mod arguments;
mod ask;
mod choose;
mod counts;
mod decode;
mod destination;
mod document;
mod fill;
mod live;
mod output;
mod records;
mod report;
mod run;
mod terminal;
mod text_file;
mod text_output;
mod workbook;

use std::process::ExitCode;

use clap::Parser;

use crate::terminal::say;

/// Any failure, as the message to show.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Learns a string transformation from a few examples, and fills the rest of a column
#[derive(Parser)]
#[command(name = "nsps", version)]
enum Command {
    Fill(fill::Args),
    Run(run::Args),
    Train(nsps::internal::TrainArgs),
    Eval(nsps::internal::EvalArgs),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Fill(args) => fill::fill(&args),
        Command::Run(args) => run::run(&args),
        Command::Train(args) => args.run().map_err(Into::into),
        Command::Eval(args) => args.run().map_err(Into::into),
    };
    match outcome {
        // The reader has what it wanted, as with `| head`.
        Err(error)
            if error.downcast_ref::<std::io::Error>().is_some_and(|e| e.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            say!("nsps: {error}");
            ExitCode::FAILURE
        }
        Ok(()) => ExitCode::SUCCESS,
    }
}
