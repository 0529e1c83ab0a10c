//! Units of measure: their exact sizes, and how people write them.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray, VariantNames)]
pub enum Dimension {
    Length,
    Mass,
    Volume,
    Area,
    Speed,
    Temperature,
    Time,
    Angle,
    /// Sizes of data in which "KB" is 1,000 bytes.
    Data,
    /// Those in which it is 1,024.
    Memory,
    /// Thousands, millions and so on.
    Count,
}

macro_rules! units {
    ($($dimension:ident { $($name:ident $size:literal / $places:literal $symbols:literal,)* })*) => {
        /// These names are part of the saved text form.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, VariantArray, VariantNames)]
        pub enum Unit { $($($name,)*)* }

        impl Unit {
            pub fn dimension(self) -> Dimension {
                match self { $($(Self::$name)|* => Dimension::$dimension,)* }
            }

            /// In a base unit of its dimension, chosen so that every size is an exact decimal.
            pub fn size(self) -> Decimal {
                match self { $($(Self::$name => Decimal::new($size, $places),)*)* }
            }

            /// Its name in the plural, and then its other spellings, in small letters.
            pub fn symbols(self) -> std::str::Split<'static, char> {
                match self { $($(Self::$name => $symbols,)*)* }.split('|')
            }
        }
    };
}

// A size is its digits, then how many of them are decimals. Gallons and their parts are those of the United States.
units! {
    Length {
        Metre 1 / 0 "metres|metre|meters|meter|m",
        Kilometre 1000 / 0 "kilometres|kilometre|kilometers|kilometer|km|kms",
        Centimetre 1 / 2 "centimetres|centimetre|centimeters|centimeter|cm",
        Millimetre 1 / 3 "millimetres|millimetre|millimeters|millimeter|mm",
        Inch 254 / 4 "inches|inch|in|ins|\"|''|″|”",
        Foot 3048 / 4 "feet|foot|ft|'|′|’",
        Yard 9144 / 4 "yards|yard|yd|yds",
        Mile 1_609_344 / 3 "miles|mile|mi",
        NauticalMile 1852 / 0 "nautical miles|nautical mile|nmi",
    }
    Mass {
        Kilogram 1000 / 0 "kilograms|kilogram|kilos|kilo|kg|kgs",
        Gram 1 / 0 "grams|gram|g|gr|gm",
        Milligram 1 / 3 "milligrams|milligram|mg",
        Tonne 1_000_000 / 0 "tonnes|tonne|t",
        Pound 45_359_237 / 5 "pounds|pound|lb|lbs",
        Ounce 28_349_523_125 / 9 "ounces|ounce|oz",
        Stone 635_029_318 / 5 "stones|stone|st",
    }
    Volume {
        Litre 1000 / 0 "litres|litre|liters|liter|l|ltr",
        Millilitre 1 / 0 "millilitres|millilitre|milliliters|milliliter|ml|cc",
        Centilitre 10 / 0 "centilitres|centilitre|cl",
        Decilitre 100 / 0 "decilitres|decilitre|dl",
        CubicMetre 1_000_000 / 0 "cubic metres|cubic meters|m3|m³",
        Gallon 3_785_411_784 / 6 "gallons|gallon|gal",
        Quart 946_352_946 / 6 "quarts|quart|qt",
        Pint 473_176_473 / 6 "pints|pint|pt",
        Cup 2_365_882_365 / 7 "cups|cup",
        FluidOunce 295_735_295_625 / 10 "fluid ounces|fluid ounce|fl oz|fl. oz|floz",
        Tablespoon 1_478_676_478_125 / 11 "tablespoons|tablespoon|tbsp",
        Teaspoon 492_892_159_375 / 11 "teaspoons|teaspoon|tsp",
        CubicFoot 28_316_846_592 / 6 "cubic feet|cubic foot|cu ft|ft3|ft³",
    }
    Area {
        SquareMetre 1 / 0 "square metres|square meters|square metre|square meter|sq m|sqm|m2|m²",
        SquareKilometre 1_000_000 / 0 "square kilometres|square kilometers|sq km|km2|km²",
        SquareCentimetre 1 / 4 "square centimetres|square centimeters|sq cm|cm2|cm²",
        Hectare 10_000 / 0 "hectares|hectare|ha",
        SquareFoot 9_290_304 / 8 "square feet|square foot|sq ft|sq. ft|sqft|ft2|ft²",
        SquareInch 64_516 / 8 "square inches|square inch|sq in|in2|in²",
        SquareYard 83_612_736 / 8 "square yards|square yard|sq yd|yd2|yd²",
        Acre 40_468_564_224 / 7 "acres|acre|ac",
        SquareMile 2_589_988_110_336 / 6 "square miles|square mile|sq mi|mi2|mi²",
    }
    Speed {
        KilometrePerHour 1000 / 0 "kilometres per hour|kilometers per hour|km/h|km/hr|kmh|kph|kmph",
        MilePerHour 1_609_344 / 3 "miles per hour|mph|mi/h",
        MetrePerSecond 3600 / 0 "metres per second|meters per second|m/s|mps",
        FootPerSecond 109_728 / 2 "feet per second|ft/s|fps",
        Knot 1852 / 0 "knots|knot|kn|kt|kts",
    }
    Temperature {
        Celsius 18 / 1 "degrees celsius|celsius|°c|° c|ºc|℃|deg c|degrees c|c",
        Fahrenheit 1 / 0 "degrees fahrenheit|fahrenheit|°f|° f|ºf|℉|deg f|degrees f|f",
        Kelvin 18 / 1 "kelvins|kelvin|°k|k",
    }
    Time {
        Second 1 / 0 "seconds|second|secs|sec|s",
        Minute 60 / 0 "minutes|minute|mins|min|m",
        Hour 3600 / 0 "hours|hour|hrs|hr|h",
        Day 86_400 / 0 "days|day|d",
        Week 604_800 / 0 "weeks|week|wks|wk|w",
        Millisecond 1 / 3 "milliseconds|millisecond|msec|ms",
    }
    Angle {
        Degree 3600 / 0 "degrees|degree|deg|°|º|˚|d",
        ArcMinute 60 / 0 "minutes of arc|min|'|′|’",
        ArcSecond 1 / 0 "seconds of arc|sec|\"|''|″|”",
    }
    Data {
        Byte 1 / 0 "bytes|byte|b",
        Kilobyte 1000 / 0 "kilobytes|kilobyte|kb|k",
        Megabyte 1_000_000 / 0 "megabytes|megabyte|mb|m",
        Gigabyte 1_000_000_000 / 0 "gigabytes|gigabyte|gb|g",
        Terabyte 1_000_000_000_000 / 0 "terabytes|terabyte|tb|t",
    }
    Memory {
        Octet 1 / 0 "bytes|byte|b",
        Kibibyte 1024 / 0 "kibibytes|kilobytes|kilobyte|kib|kb|k",
        Mebibyte 1_048_576 / 0 "mebibytes|megabytes|megabyte|mib|mb|m",
        Gibibyte 1_073_741_824 / 0 "gibibytes|gigabytes|gigabyte|gib|gb|g",
        Tebibyte 1_099_511_627_776 / 0 "tebibytes|terabytes|terabyte|tib|tb|t",
    }
    Count {
        One 1 / 0 "ones",
        Thousand 1000 / 0 "thousands|thousand|k",
        Million 1_000_000 / 0 "millions|million|mil|mln|mio|mn|mm|m",
        Billion 1_000_000_000 / 0 "billions|billion|bln|bn|b",
        Trillion 1_000_000_000_000 / 0 "trillions|trillion|trn|tn|t",
    }
}

impl Dimension {
    pub fn units(self) -> impl Iterator<Item = Unit> {
        <Unit as VariantArray>::VARIANTS.iter().copied().filter(move |unit| unit.dimension() == self)
    }

    /// The unit with the longest spelling that begins `text` and is not part of a longer word, and that spelling's
    /// bytes.
    pub fn unit_at(self, text: &str) -> Option<(Unit, usize)> {
        let first = text.as_bytes().first()?.to_ascii_lowercase();
        let mut best: Option<(Unit, usize)> = None;
        for unit in self.units() {
            for symbol in unit.symbols().filter(|symbol| symbol.as_bytes()[0] == first) {
                let Some((head, rest)) = text.split_at_checked(symbol.len()) else { continue };
                // "Mb" is megabits.
                let is_bits =
                    matches!(head.as_bytes(), [b'A'..=b'Z', .., b'b']) && matches!(self, Self::Data | Self::Memory);
                if head.eq_ignore_ascii_case(symbol)
                    && !is_bits
                    && self.ends(symbol, rest)
                    && best.is_none_or(|b| b.1 < head.len())
                {
                    best = Some((unit, head.len()));
                }
            }
        }
        best
    }

    /// Whether a unit is whole where `rest` follows it: "m" is not in "mph", "m/s" or "m2".
    fn ends(self, symbol: &str, rest: &str) -> bool {
        let mut next = rest.chars();
        match (next.next(), next.next()) {
            _ if !symbol.ends_with(char::is_alphanumeric) => true,
            // As in "P1DT2H".
            (Some('T'), Some('0'..='9')) => self == Self::Time,
            (Some('/'), Some(letter)) => !letter.is_alphabetic(),
            (Some('²' | '³'), _) => false,
            (Some('2' | '3'), after) if self == Self::Length => after.is_some_and(char::is_alphanumeric),
            (Some(character), _) => !character.is_alphabetic(),
            (None, _) => true,
        }
    }
}

impl Unit {
    /// Its zero in the base unit. Only temperatures have another than the base's.
    fn zero(self) -> Decimal {
        match self {
            Self::Celsius => Decimal::new(49_167, 2),
            Self::Fahrenheit => Decimal::new(45_967, 2),
            _ => Decimal::ZERO,
        }
    }

    pub fn in_base(self, value: Decimal) -> Option<Decimal> {
        value.checked_mul(self.size())?.checked_add(self.zero())
    }

    pub fn of_base(self, base: Decimal) -> Option<Decimal> {
        Some(base.checked_sub(self.zero())?.checked_div(self.size())?.normalize())
    }

    pub fn convert(self, value: Decimal, to: Unit) -> Option<Decimal> {
        to.of_base(self.in_base(value)?).filter(|_| self.dimension() == to.dimension())
    }

    /// The unit of a bare number that follows this one, as in 5'11 and 1h30.
    pub fn next_smaller(self) -> Option<Unit> {
        match self {
            Self::Foot => Some(Self::Inch),
            Self::Metre => Some(Self::Centimetre),
            Self::Pound => Some(Self::Ounce),
            Self::Stone => Some(Self::Pound),
            Self::Hour => Some(Self::Minute),
            Self::Minute => Some(Self::Second),
            Self::Degree => Some(Self::ArcMinute),
            Self::ArcMinute => Some(Self::ArcSecond),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        self.symbols().next().unwrap_or_default()
    }
}
