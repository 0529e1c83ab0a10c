//! Opens a program with a decimal in it, and prints it as it would be saved.

fn main() -> Result<(), nsps::Error> {
    let text = "nsps 1 columns 1\nNumber(Round(ReadNumber(Cell(0), 1, Point), Nearest, \"0.50\"), ())";
    println!("{}", text.parse::<nsps::Program>()?);
    Ok(())
}
