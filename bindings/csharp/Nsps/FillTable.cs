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
        {
            using (var pins = new Pins())
            {
                Str[] header = pins.Row(names);
                Str[] cells = pins.Cells(rows ?? throw new ArgumentNullException(nameof(rows)), header.Length);
                Check(Native.nsps_table_new(
                    header, (UIntPtr)header.Length, cells, (UIntPtr)rows.Count, out handle, out ErrorHandle error), error);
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
    }
}
