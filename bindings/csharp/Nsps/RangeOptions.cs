using System.Collections.Generic;

namespace Nsps
{
    /// <summary>What a range's values do not say.</summary>
    public sealed class RangeOptions
    {
        /// <summary>The column to fill, as the range counts them. By default, the last.</summary>
        public int? Target { get; set; }

        /// <summary>Several columns to fill, in place of Target. None is read to fill another.</summary>
        public IReadOnlyList<int> Targets { get; set; }

        /// <summary>Each column's number format in English, such as "d/m/yyyy". It tells serial dates from numbers.</summary>
        public IReadOnlyList<string> NumberFormats { get; set; }

        /// <summary>Each column's name. The description uses it, and a saved rule finds the column by it.</summary>
        public IReadOnlyList<string> Names { get; set; }

        /// <summary>The range's first cell, such as "A2". Only formulas need it.</summary>
        public string FirstCell { get; set; }

        /// <summary>Other ranges that a rule may look into, by their names.</summary>
        public IReadOnlyDictionary<string, RangeTable> Tables { get; set; }

        /// <summary>Whether the workbook counts its dates from 1904.</summary>
        public bool Date1904 { get; set; }

        /// <summary>
        /// Whether text is written behind Excel's apostrophe, so that it never becomes a formula or a number. Turn it off
        /// only where the values are a worksheet function's result, which Excel does not read again. A blank is then
        /// written as an empty text, since null would show as 0.
        /// </summary>
        public bool Apostrophes { get; set; } = true;

        /// <summary>
        /// Below this confidence a column is not written, and only Preview shows it. Above 0, nor is a row that is new to a
        /// saved rule.
        /// </summary>
        public double LeastConfidence { get; set; }

        /// <summary>The settings of the search.</summary>
        public Options Search { get; set; }
    }

    /// <summary>Another range, which is read and never written.</summary>
    public sealed class RangeTable
    {
        /// <summary>Its rows, without their header.</summary>
        public object[,] Values { get; set; }

        /// <summary>Each column's name.</summary>
        public IReadOnlyList<string> Names { get; set; }

        /// <summary>Each column's number format in English.</summary>
        public IReadOnlyList<string> NumberFormats { get; set; }

        /// <summary>The first cell of its values, such as "Codes!A2". Only formulas need it.</summary>
        public string FirstCell { get; set; }
    }
}
