using System;
using System.Collections.Generic;
using System.Linq;
using System.Text.RegularExpressions;

namespace Nsps
{
    /// <summary>A range as a grid that is one table. Rows and columns count from 0 here, whatever the array's bounds.</summary>
    internal sealed class RangeGrid
    {
        private readonly RangeTable range;
        private readonly ExcelValues values;
        private readonly string[] formats;
        // For each column that is written, the texts that have an apostrophe of ours, by which that is told from the person's.
        private readonly string[][] written;

        public RangeGrid(string name, RangeTable range, ExcelValues values)
        {
            object[,] cells = range?.Values ?? throw new ArgumentException("a range has no values", nameof(range));
            Name = name;
            this.range = range;
            this.values = values;
            FirstRow = cells.GetLowerBound(0);
            FirstColumn = cells.GetLowerBound(1);
            Rows = cells.GetLength(0);
            Width = cells.GetLength(1);
            if ((range.NumberFormats?.Count ?? Width) != Width || (range.Names?.Count ?? Width) != Width)
            {
                throw new ArgumentException($"the range has {Width} columns, so it needs as many formats or names", nameof(range));
            }
            // Elapsed hours are read as the number that they are.
            formats = Enumerable.Range(0, Width).Select(column => range.NumberFormats?[column] ?? "")
                .Select(format => Regex.IsMatch(format, @"\[[hHmMsS]+\]") ? "" : format).ToArray();
            written = new string[Width][];
        }

        public string Name { get; }

        public int FirstRow { get; }

        public int FirstColumn { get; }

        public int Rows { get; }

        public int Width { get; }

        public object this[int row, int column]
        {
            get => range.Values[FirstRow + row, FirstColumn + column];
            set => range.Values[FirstRow + row, FirstColumn + column] = value;
        }

        public string NameOf(int column) => range.Names?[column] ?? "";

        public string FormatOf(int column) => formats[column];

        /// <summary>Without an apostrophe of ours.</summary>
        public FillCell Cell(int row, int column)
        {
            object value = this[row, column];
            return values.CellOf(row, column, value is string text && text == written[column]?[row] ? text.Substring(1) : value, formats[column]);
        }

        /// <summary>Puts a text behind Excel's apostrophe.</summary>
        public void PutAsText(int row, int column, string text)
        {
            written[column] = written[column] ?? new string[Rows];
            this[row, column] = written[column][row] = "'" + text;
        }

        /// <summary>Takes the apostrophe that a cell's text begins with for one of ours.</summary>
        public void OwnApostrophe(int row, int column) => PutAsText(row, column, ((string)this[row, column]).Substring(1));

        /// <summary>As it is now.</summary>
        public void HandOver(FillSheet sheet)
        {
            var cells = new List<FillCell>();
            for (int column = 0; column < Width; column++)
            {
                cells.AddRange(Enumerable.Range(0, Rows).Select(row => Cell(row, column)).Where(cell => cell.Kind != FillCellKind.Empty));
            }
            sheet.SetCells(Name, cells);
        }

        /// <summary>That it is a table, and the names of its columns.</summary>
        public IEnumerable<FillMark> Marks()
        {
            Func<int, int, FillArea> columns = (left, right) => new FillArea { Left = left, Right = right, Bottom = Math.Max(Rows, 1) };
            return Enumerable.Range(0, Width)
                .Select(column => new FillMark { Kind = FillMarkKind.Name, Grid = Name, Area = columns(column, column + 1), Name = NameOf(column) })
                .Concat(new[] { new FillMark { Kind = FillMarkKind.Table, Grid = Name, Area = columns(0, Width) } });
        }

        /// <summary>Where it stands and what its columns hold, for a formula. `kindOf` may say otherwise of a column.</summary>
        public Place PlaceAs(string table, Func<int, char?> kindOf) =>
            new Place { Table = table, FirstCell = range.FirstCell, Kinds = string.Concat(Enumerable.Range(0, Width).Select(column => kindOf(column) ?? KindOf(column))) };

        private char KindOf(int column)
        {
            FillCell[] cells = Enumerable.Range(0, Rows).Select(row => Cell(row, column)).ToArray();
            bool hasValues = cells.Any(cell => cell.Kind == FillCellKind.Number || cell.Kind == FillCellKind.Date);
            Func<FillCell, bool> misleads = cell =>
                cell.Kind == FillCellKind.Boolean || cell.Kind == FillCellKind.Error || hasValues && cell.Kind == FillCellKind.Text && cell.Text.Any(char.IsDigit);
            return cells.Any(misleads) ? 'm' : hasValues ? 'v' : 't';
        }
    }
}
