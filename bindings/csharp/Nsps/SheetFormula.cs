using System;

namespace Nsps
{
    /// <summary>Where a table stands in a workbook, and what its cells hold.</summary>
    public struct Place
    {
        /// <summary>The name of another table, or null for the one that is filled.</summary>
        public string Table { get; set; }

        /// <summary>The first cell of its first row, such as "A2" or "Codes!B3".</summary>
        public string FirstCell { get; set; }

        /// <summary>
        /// Null if every cell holds text. Otherwise a letter for each column: t for text, and v where numbers, dates and times
        /// are held as such. A - stands for a column of the sheet that is not in the table, and an m for one that mixes
        /// values with texts that look like some, or holds truths or errors.
        /// </summary>
        public string Kinds { get; set; }
    }

    /// <summary>How a formula is written.</summary>
    [Flags]
    public enum FormulaOptions
    {
        /// <summary>As it is typed, for a workbook whose dates count from 1900.</summary>
        None = 0,
        /// <summary>The workbook's dates count from 1904.</summary>
        Dates1904 = 1,
        /// <summary>As an .xlsx file holds it, with _xlfn. before the newer functions.</summary>
        Stored = 2,
        /// <summary>For a FillSheet whose grids hold a text file, of which a spreadsheet makes numbers and dates.</summary>
        TextFile = 4,
    }

    /// <summary>A formula for a table's first row, which is then filled down.</summary>
    public struct SheetFormula
    {
        /// <summary>With its equals sign.</summary>
        public string Text { get; internal set; }

        /// <summary>Whether it must be set by Formula2, or be stored as an array formula.</summary>
        public bool IsArray { get; internal set; }
    }
}
