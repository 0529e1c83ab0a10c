using System;
using System.Linq;

namespace Nsps
{
    /// <summary>Reads a range as text. Rows and columns count from 0 here, whatever the array's bounds.</summary>
    internal sealed class RangeReader : IDisposable
    {
        private const string ErrorText = "#N/A";
        private readonly RangeTable range;
        private readonly CellText[] columns;
        private object[,] lastRead;
        private FillTable table;

        /// <summary>The targets, as the array counts them, are not inputs.</summary>
        public RangeReader(RangeTable range, bool from1904, params int[] targets)
        {
            this.range = range;
            Values = range?.Values ?? throw new ArgumentException("a range has no values", nameof(range));
            FirstRow = Values.GetLowerBound(0);
            FirstColumn = Values.GetLowerBound(1);
            Rows = Values.GetLength(0);
            int width = Values.GetLength(1);
            if ((range.NumberFormats?.Count ?? width) != width || (range.Names?.Count ?? width) != width)
            {
                throw new ArgumentException($"the range has {width} columns, so it needs as many formats or names", nameof(range));
            }
            columns = Enumerable.Range(0, width).Select(column => new CellText(range.NumberFormats?[column], from1904)).ToArray();
            Inputs = Enumerable.Range(0, width).Where(column => !targets.Contains(FirstColumn + column)).ToArray();
        }

        public object[,] Values { get; }

        public int FirstRow { get; }

        public int FirstColumn { get; }

        public int Rows { get; }

        public int[] Inputs { get; }

        public string[] InputNames => Array.ConvertAll(Inputs, Name);

        public object this[int row, int column]
        {
            get => Values[FirstRow + row, FirstColumn + column];
            set => Values[FirstRow + row, FirstColumn + column] = value;
        }

        public CellText Column(int column) => columns[column];

        public string Name(int column) => range.Names?[column] ?? "";

        public bool IsError(int row, int column) => CellText.IsError(this[row, column]);

        /// <summary>An error is not blank, so that no total quietly leaves it out.</summary>
        public string Text(int row, int column)
        {
            object cell = this[row, column];
            return cell == null ? "" : cell as string ?? (CellText.IsError(cell) ? ErrorText : columns[column].Text(cell));
        }

        public bool IsBlank(int row)
        {
            foreach (int column in Inputs)
            {
                if (Text(row, column) != "")
                {
                    return false;
                }
            }
            return true;
        }

        /// <summary>The inputs as they are now. It is the same table as before unless one has changed.</summary>
        public FillTable Table()
        {
            if (table == null || HasChanged())
            {
                FillTable fresh = NewTable(InputNames);
                table?.Dispose();
                table = fresh;
                lastRead = (object[,])Values.Clone();
            }
            return table;
        }

        /// <summary>The inputs under other names, for the caller to dispose.</summary>
        public FillTable NewTable(string[] names) => new FillTable(names, Rows, (row, input) => Text(row, Inputs[input]));

        /// <summary>Where the range stands and what its columns hold, for a formula.</summary>
        public Place PlaceAs(string name)
        {
            Func<int, bool> hasValues = column =>
                Enumerable.Range(0, Rows).Any(row => !IsError(row, column) && columns[column].TypeOf(this[row, column]) != CellTypes.None);
            var kinds = Enumerable.Range(0, columns.Length).Select(column => !Inputs.Contains(column) ? '-' : hasValues(column) ? 'v' : 't');
            return new Place { Table = name, FirstCell = range.FirstCell, Kinds = string.Concat(kinds) };
        }

        public void Dispose() => table?.Dispose();

        private bool HasChanged()
        {
            for (int row = 0; row < Rows; row++)
            {
                foreach (int column in Inputs)
                {
                    if (!Equals(this[row, column], lastRead[FirstRow + row, FirstColumn + column]))
                    {
                        return true;
                    }
                }
            }
            return false;
        }
    }
}
