using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Threading;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>One row of a batch.</summary>
    public struct RowResult
    {
        /// <summary>The row's output, or null.</summary>
        public string Output { get; internal set; }

        /// <summary>Ok, or why there is no output.</summary>
        public Status Status { get; internal set; }
    }

    /// <summary>A stretch of an output, and a stretch of a cell that it came from, as Substring takes them.</summary>
    public struct Origin
    {
        /// <summary>Where it starts in the output.</summary>
        public int OutputStart { get; internal set; }

        /// <summary>Its length there.</summary>
        public int OutputLength { get; internal set; }

        /// <summary>The cell's column, counted from 0.</summary>
        public int Column { get; internal set; }

        /// <summary>Where it starts in the cell.</summary>
        public int CellStart { get; internal set; }

        /// <summary>Its length there.</summary>
        public int CellLength { get; internal set; }

        internal static Origin Of(RawOrigin raw, string output, string cell)
        {
            int outputStart = IndexOfByte(output, raw.OutputStart), cellStart = IndexOfByte(cell, raw.CellStart);
            return new Origin
            {
                OutputStart = outputStart,
                OutputLength = IndexOfByte(output, raw.OutputEnd) - outputStart,
                Column = (int)raw.Column,
                CellStart = cellStart,
                CellLength = IndexOfByte(cell, raw.CellEnd) - cellStart,
            };
        }
    }

    /// <summary>A learned string transformation. Safe to share between threads.</summary>
    public sealed class FillProgram : IDisposable
    {
        private readonly ProgramHandle handle;

        internal FillProgram(ProgramHandle handle) => this.handle = handle;

        internal ProgramHandle Handle => handle;

        /// <summary>The number of cells in the rows that it reads.</summary>
        public int Columns => (int)Native.nsps_program_columns(handle);

        /// <summary>Whether it reads other rows or other tables, so that only RunTable can run it.</summary>
        public bool NeedsTable => Native.nsps_program_needs_table(handle) != 0;

        /// <summary>Whether a row's output depends on other rows of its table. If not, a table may be run in parts.</summary>
        public bool ReadsOtherRows => Native.nsps_program_reads_other_rows(handle) != 0;

        /// <summary>Reads a program's text form.</summary>
        public static FillProgram Parse(string text)
        {
            using (var pins = new Pins())
            {
                Str source = pins.Text(text, nameof(text));
                Check(Native.nsps_program_from_text(source, out ProgramHandle program, out ErrorHandle error), error);
                return new FillProgram(program);
            }
        }

        /// <summary>The text form, which every later version can read.</summary>
        public string ToText()
        {
            Check(Native.nsps_program_to_text(handle, out StringHandle text, out ErrorHandle error), error);
            return Take(text);
        }

        /// <summary>One English sentence that says what the program does.</summary>
        public string Describe()
        {
            Check(Native.nsps_program_describe(handle, out StringHandle text, out ErrorHandle error), error);
            return Take(text);
        }

        /// <summary>The output for one row, or null if the program cannot handle it. A null cell is blank.</summary>
        public string Run(params string[] cells)
        {
            using (var pins = new Pins())
            {
                Str[] row = pins.Row(cells);
                Status status =
                    Native.nsps_program_run(handle, row, (UIntPtr)row.Length, out StringHandle text, out ErrorHandle error);
                return TakeOrNull(status, text, error);
            }
        }

        /// <summary>The first column in which a row is unlike all that a filler's program was learned on, or null.</summary>
        public int? GetUnfamiliarColumn(params string[] cells)
        {
            using (var pins = new Pins())
            {
                Str[] row = pins.Row(cells);
                Check(Native.nsps_program_unfamiliar_column(handle, row, (UIntPtr)row.Length, out long column, out ErrorHandle error), error);
                return column < 0 ? (int?)null : (int)column;
            }
        }

        /// <summary>Whether its rule reads a column, counted from 0.</summary>
        public bool Reads(int column) => Native.nsps_program_reads(handle, Size(column, nameof(column))) != 0;

        /// <summary>The same program with names, which its description uses and its text keeps.</summary>
        public FillProgram WithNames(IReadOnlyList<string> columns, string output)
        {
            using (var pins = new Pins())
            {
                Str[] names = pins.Row(columns);
                Str name = pins.Text(output ?? "", nameof(output));
                Check(Native.nsps_program_with_names(
                    handle, names, (UIntPtr)names.Length, name, out ProgramHandle named, out ErrorHandle error), error);
                return new FillProgram(named);
            }
        }

        /// <summary>A column's name, or after the last the output's. Empty if there is none.</summary>
        public string GetName(int index)
        {
            // The name is borrowed from the handle.
            using (var pins = new Pins())
            {
                pins.Hold(handle);
                Str view = Native.nsps_program_name(handle, Size(index, nameof(index)));
                return Decode(view.Ptr, (int)view.Len);
            }
        }

        /// <summary>Which part of which cell gave each part of a row's output, or null if it has none.</summary>
        public Origin[] GetOrigins(params string[] cells)
        {
            string output = Run(cells);
            if (output == null)
            {
                return null;
            }
            RawOrigin[] found;
            using (var pins = new Pins())
            {
                Str[] row = pins.Row(cells);
                var count = (UIntPtr)row.Length;
                Check(Native.nsps_program_origins(handle, row, count, null, UIntPtr.Zero, out UIntPtr total, out ErrorHandle error), error);
                found = new RawOrigin[(int)total];
                Check(Native.nsps_program_origins(handle, row, count, found, total, out total, out error), error);
            }
            return Array.ConvertAll(found, raw => Origin.Of(raw, output, cells[(int)raw.Column]));
        }

        /// <summary>Runs on whole columns of equal length, in one call to the library.</summary>
        public RowResult[] RunColumns(params IReadOnlyList<string>[] columns)
        {
            if (columns == null || Array.Exists(columns, column => column == null || column.Count != columns[0].Count))
            {
                throw new ArgumentException("the columns are null or differ in length", nameof(columns));
            }
            int rows = columns.Length == 0 ? 0 : columns[0].Count;
            using (var pins = new Pins())
            {
                RawColumn[] raw = Array.ConvertAll(columns, column => Pack(column, pins));
                Check(Native.nsps_program_run_batch(
                    handle, raw, (UIntPtr)raw.Length, (UIntPtr)rows, out BatchHandle batch, out ErrorHandle error), error);
                return new Batch(batch, rows).Results();
            }
        }

        /// <summary>Runs on every row of a table. It finds the other tables, and its named columns, by their names.</summary>
        public RowResult[] RunTable(
            FillTable table, IReadOnlyDictionary<string, FillTable> others = null, CancellationToken token = default(CancellationToken))
        {
            var named = others?.ToArray() ?? new KeyValuePair<string, FillTable>[0];
            using (var pins = new Pins())
            {
                Str[] names = pins.Row(Array.ConvertAll(named, other => other.Key));
                IntPtr[] tables = Array.ConvertAll(named, other => pins.Hold(FillTable.HandleOf(other.Value)));
                return Cancellable(token, cancel =>
                {
                    Check(Native.nsps_program_run_table(
                        handle, FillTable.HandleOf(table), names, tables, (UIntPtr)names.Length, cancel,
                        out BatchHandle batch, out ErrorHandle error), error, token);
                    return new Batch(batch, table.Rows).Results();
                });
            }
        }

        /// <summary>Releases the program.</summary>
        public void Dispose() => handle.Dispose();

        private static RawColumn Pack(IReadOnlyList<string> cells, Pins pins)
        {
            var offsets = new int[cells.Count + 1];
            var bytes = new MemoryStream();
            for (int row = 0; row < cells.Count; row++)
            {
                byte[] cell = Encode(cells[row] ?? "", "row " + (row + 1));
                bytes.Write(cell, 0, cell.Length);
                offsets[row + 1] = (int)bytes.Length;
            }
            IntPtr text = pins.Pin(bytes.GetBuffer());
            return new RawColumn { Offsets = pins.Pin(offsets), Bytes = text, BytesLen = (UIntPtr)bytes.Length };
        }
    }
}
