//! Fills a column from one example.

fn main() -> Result<(), nsps::Error> {
    let column = ["grace.hopper@example.org", "alan.turing@example.com", "emmy.noether@example.net"];
    let mut synthesizer = nsps::Synthesizer::new();
    synthesizer.add_example(&["ada.lovelace@example.org"], "Ada Lovelace")?;
    for cell in column {
        synthesizer.add_input(&[cell])?;
    }

    let program = synthesizer.synthesize(None)?;
    for cell in column {
        println!("{cell} -> {}", program.run(&[cell])?.unwrap_or_default());
    }
    println!("{}", program.describe());
    Ok(())
}
