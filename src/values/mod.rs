//! Reading and writing numbers, dates, quantities and encodings.

pub mod address;
pub mod amount;
pub mod arithmetic;
pub mod beside;
mod currency;
pub mod date_format;
pub mod date_reader;
pub mod day_period;
pub mod decimal_text;
pub mod evidence;
pub mod forms;
pub mod kind;
pub mod number;
mod number_words;
pub mod numeral;
pub mod pairs;
pub mod quantity;
pub mod recode;
pub mod shift;
pub mod time_reader;
pub mod translate;
pub mod units;
pub mod working_days;
mod zones;
