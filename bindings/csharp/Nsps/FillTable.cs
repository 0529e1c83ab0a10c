using System;
using System.Collections.Generic;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>Rows of text under named columns. It never changes, and is safe to share between threads.</summary>
    public sealed class FillTable : IDisposable
    {
        private readonly TableHandle handle;

        /// <summary>Copies the rows. Each has a cell for each name. A null cell is blank, and an empty name is none.</summary>
        public FillTable(IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<string>> rows)
            : this(names, CountOf(names, rows), (row, column) => rows[row][column])
        {
        }

        internal FillTable(IReadOnlyList<string> names, int rows, Func<int, int, string> cellAt)
        {
            using (var pins = new Pins())
            {
                Str[] header = pins.Row(names);
                Str[] cells = pins.Cells(rows, header.Length, cellAt);
                Check(Native.nsps_table_new(
                    header, (UIntPtr)header.Length, cells, (UIntPtr)rows, out handle, out ErrorHandle error), error);
            }
            Rows = (int)Native.nsps_table_rows(handle);
            Columns = (int)Native.nsps_table_columns(handle);
        }

        /// <summary>The number of rows.</summary>
        public int Rows { get; }

        /// <summary>The number of columns.</summary>
        public int Columns { get; }

        /// <summary>Releases the table. The fillers that were given it go on working.</summary>
        public void Dispose() => handle.Dispose();

        internal static TableHandle HandleOf(FillTable table) => (table ?? throw new ArgumentNullException(nameof(table))).handle;

        private static int CountOf(IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<string>> rows)
        {
            int width = (names ?? throw new ArgumentNullException(nameof(names))).Count;
            for (int row = 0; row < (rows ?? throw new ArgumentNullException(nameof(rows))).Count; row++)
            {
                if (rows[row]?.Count != width)
                {
                    throw new ArgumentException($"row {row + 1} does not have a cell for each of the {width} name(s)", nameof(rows));
                }
            }
            return rows.Count;
        }
    }
}
