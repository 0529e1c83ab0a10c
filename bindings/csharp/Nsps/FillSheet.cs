using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Nsps.FillArea;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>
    /// A workbook's grids of typed cells, and the new columns that a person fills in one of its tables. Rows and columns count
    /// from 0, and an area that is left out is a whole grid. A call that fails leaves it as it was, and calls from several
    /// threads take turns. nsps.h describes each call in full.
    /// </summary>
    public sealed class FillSheet : IDisposable
    {
        private readonly SheetHandle handle;

        /// <summary>A sheet without any grid.</summary>
        public FillSheet(Options options = null, bool date1904 = false)
        {
            using (OptionsHandle settings = Native.nsps_options_new())
            {
                options?.Apply(settings);
                Check(Native.nsps_sheet_new(settings, date1904 ? 1 : 0, out handle, out ErrorHandle error), error);
            }
        }

        private delegate Status Call(Pins pins, out ErrorHandle error);

        private delegate Status Maker<T>(CancelHandle cancel, out T made, out ErrorHandle error);

        /// <summary>An area of a grid now holds just these cells. One that holds what the sheet filled in is still the rule's.</summary>
        public void SetCells(string grid, IEnumerable<FillCell> cells, FillArea? area = null) =>
            Run(cells, (raw, count) => (Pins pins, out ErrorHandle error) =>
                Native.nsps_sheet_set_cells(handle, pins.Text(grid, nameof(grid)), Pointed(area), raw, count, out error));

        /// <summary>Takes these in the place of all earlier marks.</summary>
        public void SetMarks(IEnumerable<FillMark> marks) => Run((Pins pins, out ErrorHandle error) =>
        {
            FillMark[] all = marks.ToArray();
            Str[] texts = pins.Cells(all.Length, 2, (at, field) => field == 0 ? all[at].Grid : all[at].Name);
            var raw = all.Select((mark, at) => new RawMark { Grid = texts[2 * at], Name = texts[(2 * at) + 1], Area = mark.Area.Raw, Kind = (int)mark.Kind });
            return Native.nsps_sheet_set_marks(handle, raw.ToArray(), (UIntPtr)all.Length, out error);
        });

        /// <summary>Below this confidence, values are guesses: GetCells has them, and TakeChanges does not.</summary>
        public void SetLeastConfidence(double confidence) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_sheet_set_least_confidence(handle, confidence, out error));

        /// <summary>Makes this cell's column one to fill. Its table is the one around the cell.</summary>
        public void AddColumn(string grid, int row, int column) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_sheet_add_column(handle, pins.Text(grid, nameof(grid)), Place(row), Place(column), out error));

        /// <summary>The person typed or confirmed these cells. It is one step to take back.</summary>
        public void Edit(params FillCell[] cells) =>
            Run(cells, (raw, count) => (Pins pins, out ErrorHandle error) => Native.nsps_sheet_edit(handle, raw, count, out error));

        /// <summary>The person says that a filled value is wrong.</summary>
        public void Reject(int row, int column) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_sheet_reject(handle, Place(row), Place(column), out error));

        /// <summary>Lets a new column read only these columns. With none, the sheet chooses again.</summary>
        public void ChooseColumns(int column, params int[] chosen) => Run((Pins pins, out ErrorHandle error) =>
            Native.nsps_sheet_choose_columns(handle, Place(column), Array.ConvertAll(chosen, other => Place(other)), (UIntPtr)chosen.Length, out error));

        /// <summary>From the next learning a saved rule fills the column, with values like these cells'. With null, it is learned again.</summary>
        public void Apply(int column, FillProgram program, params FillCell[] like) =>
            Run(like, (raw, count) => (Pins pins, out ErrorHandle error) =>
                Native.nsps_sheet_apply(handle, Place(column), program?.Handle ?? new ProgramHandle(), raw, count, out error));

        /// <summary>Takes back the latest edit, rejection or new column. False if there is none.</summary>
        public bool Undo() => Make((CancelHandle cancel, out int isDone, out ErrorHandle error) => Native.nsps_sheet_undo(handle, out isDone, out error)) != 0;

        /// <summary>Takes again the step that was last taken back. False if there is none.</summary>
        public bool Redo() => Make((CancelHandle cancel, out int isDone, out ErrorHandle error) => Native.nsps_sheet_redo(handle, out isDone, out error)) != 0;

        /// <summary>Learns each new column that has been outdated. Finding no rule is not a failure.</summary>
        public void Learn(CancellationToken token = default(CancellationToken)) =>
            Cancellable(token, cancel => Run((Pins pins, out ErrorHandle error) => Native.nsps_sheet_learn(handle, cancel, out error), token));

        /// <summary>Its state, without its grids and marks, as a text that every later version can load.</summary>
        public string Save() => Take(Make((CancelHandle cancel, out StringHandle text, out ErrorHandle error) => Native.nsps_sheet_save(handle, out text, out error)));

        /// <summary>Takes a saved state in place of its own. Hand the grids over first.</summary>
        public void Load(string state) => Run((Pins pins, out ErrorHandle error) => Native.nsps_sheet_load(handle, pins.Text(state, nameof(state)), out error));

        /// <summary>The tables that it finds, each followed by its header and its skipped rows. The one that is filled is first.</summary>
        public FillMark[] GetFindings() =>
            Marks(Make((CancelHandle cancel, out ListHandle list, out ErrorHandle error) => Native.nsps_sheet_findings(handle, out list, out error)));

        /// <summary>Where a new column stands. It fails until that has been learned.</summary>
        public FillReport GetReport(int column)
        {
            lock (handle)
            {
                using (var pins = new Pins())
                {
                    // The texts are the sheet's, which must stay open while they are copied.
                    pins.Hold(handle);
                    Check(Native.nsps_sheet_report(handle, Place(column), out RawReport report, out ErrorHandle error), error);
                    return FillReport.Of(report);
                }
            }
        }

        /// <summary>Suspected slips, rejections and unread cells, and then up to so many rows that are worth checking.</summary>
        public unsafe FillNote[] GetNotes(int column, int most, CancellationToken token = default(CancellationToken))
        {
            using (ListHandle notes = Make(
                (CancelHandle cancel, out ListHandle list, out ErrorHandle error) => Native.nsps_sheet_notes(handle, Place(column), Size(most, nameof(most)), cancel, out list, out error), token))
            {
                var first = (RawNote*)Native.nsps_list_notes(notes);
                return Items(notes, at => FillNote.Of(first[at]));
            }
        }

        /// <summary>What an area shows: the person's cells, and the rules' values and guesses.</summary>
        public FillCell[] GetCells(FillArea? area = null) =>
            Cells(Make((CancelHandle cancel, out ListHandle list, out ErrorHandle error) => Native.nsps_sheet_cells(handle, Pointed(area), out list, out error)));

        /// <summary>The cells to write so that the host holds what an area shows. They are then taken to be written.</summary>
        public FillCell[] TakeChanges(FillArea? area = null) =>
            Cells(Make((CancelHandle cancel, out ListHandle list, out ErrorHandle error) => Native.nsps_sheet_changes(handle, Pointed(area), out list, out error)));

        /// <summary>The filled cells with their formulas, to write in the place of the changes. One with arrays is in braces.</summary>
        public FillCell[] GetFormulas(int column, FormulaOptions options = FormulaOptions.None, CancellationToken token = default(CancellationToken)) =>
            Cells(Make(
                (CancelHandle cancel, out ListHandle list, out ErrorHandle error) => Native.nsps_sheet_formulas(handle, Place(column), (uint)options, cancel, out list, out error), token));

        /// <summary>The cells that a filled value is from, in any table.</summary>
        public FillMark[] GetOrigins(int row, int column, CancellationToken token = default(CancellationToken)) =>
            Marks(Make(
                (CancelHandle cancel, out ListHandle list, out ErrorHandle error) => Native.nsps_sheet_origins(handle, Place(row), Place(column), cancel, out list, out error), token));

        /// <summary>A new column's rule, which is the caller's to dispose. Null without an example.</summary>
        public FillProgram GetProgram(int column)
        {
            ProgramHandle made = Make((CancelHandle cancel, out ProgramHandle program, out ErrorHandle error) =>
            {
                Status status = Native.nsps_sheet_program(handle, Place(column), out program, out error);
                return status == Status.NoOutput ? Status.Ok : status;
            });
            return made.IsInvalid ? null : new FillProgram(made);
        }

        /// <summary>A copy of a new column's filler, for completions and alternatives. It is the caller's to dispose.</summary>
        public ColumnFiller GetFiller(int column) =>
            new ColumnFiller(Make((CancelHandle cancel, out FillerHandle filler, out ErrorHandle error) => Native.nsps_sheet_filler(handle, Place(column), out filler, out error)));

        /// <summary>The place of a grid's row in that filler, or null if it is no row of data.</summary>
        public int? GetFillerRow(int column, int row)
        {
            lock (handle)
            {
                long place = Native.nsps_sheet_filler_row(handle, Place(column), Place(row));
                return place < 0 ? (int?)null : (int)place;
            }
        }

        /// <summary>Releases the sheet. Its programs and fillers go on working.</summary>
        public void Dispose() => handle.Dispose();

        private static RawArea[] Pointed(FillArea? area) => area == null ? null : new[] { area.Value.Raw };

        private static T[] Items<T>(ListHandle list, Func<int, T> item)
        {
            var items = new T[(int)Native.nsps_list_count(list)];
            for (int at = 0; at < items.Length; at++)
            {
                items[at] = item(at);
            }
            return items;
        }

        private static unsafe FillCell[] Cells(ListHandle list)
        {
            using (list)
            {
                var first = (RawCell*)Native.nsps_list_cells(list);
                return Items(list, at => FillCell.Of(first[at]));
            }
        }

        private static unsafe FillMark[] Marks(ListHandle list)
        {
            using (list)
            {
                var first = (RawMark*)Native.nsps_list_marks(list);
                return Items(list, at => FillMark.Of(first[at]));
            }
        }

        private void Run(IEnumerable<FillCell> cells, Func<RawCell[], UIntPtr, Call> with) => Run((Pins pins, out ErrorHandle error) =>
        {
            IList<FillCell> all = cells as IList<FillCell> ?? cells.ToList();
            Str[] texts = pins.Cells(all.Count, 3, (at, field) => field == 0 ? all[at].Text : field == 1 ? all[at].Format : all[at].Formula);
            var raw = new RawCell[all.Count];
            for (int at = 0; at < raw.Length; at++)
            {
                FillCell cell = all[at];
                raw[at] = new RawCell
                {
                    Row = Place(cell.Row), Column = Place(cell.Column), Kind = (int)cell.Kind, Number = cell.Number,
                    Text = texts[3 * at], Format = texts[(3 * at) + 1], Formula = texts[(3 * at) + 2],
                };
            }
            return with(raw, (UIntPtr)raw.Length)(pins, out error);
        });

        private Status Run(Call call, CancellationToken token = default(CancellationToken))
        {
            lock (handle)
            {
                using (var pins = new Pins())
                {
                    Check(call(pins, out ErrorHandle error), error, token);
                    return Status.Ok;
                }
            }
        }

        private T Make<T>(Maker<T> make, CancellationToken token = default(CancellationToken))
        {
            T made = default(T);
            Cancellable(token, cancel => Run((Pins pins, out ErrorHandle error) => make(cancel, out made, out error), token));
            return made;
        }
    }
}
