using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>An output that some learned rules give a row.</summary>
    public struct Alternative
    {
        /// <summary>The output.</summary>
        public string Output { get; internal set; }

        /// <summary>Those rules' share of the probability.</summary>
        public double Share { get; internal set; }
    }

    /// <summary>
    /// One new column for a table, which a person fills by typing a few of its cells. Rows count from 0. A call that fails
    /// leaves it as it was, and calls from several threads take turns.
    /// </summary>
    public sealed class ColumnFiller : IDisposable
    {
        private readonly FillerHandle handle;

        /// <summary>A filler for a table, which it reads once.</summary>
        public ColumnFiller(FillTable table, Options options = null)
        {
            using (OptionsHandle settings = Native.nsps_options_new())
            {
                options?.Apply(settings);
                Check(Native.nsps_filler_new(settings, FillTable.HandleOf(table), out handle, out ErrorHandle error), error);
            }
        }

        internal ColumnFiller(FillerHandle handle) => this.handle = handle;

        private delegate Status Call(Pins pins, out ErrorHandle error);

        private delegate Status TextCall(Pins pins, out StringHandle text, out ErrorHandle error);

        private delegate Status ListCall<T>(FillerHandle filler, T[] items, UIntPtr capacity, out UIntPtr total, out ErrorHandle error);

        /// <summary>The number of rows in its table.</summary>
        public int Rows => InTurn(() => (int)Native.nsps_filler_rows(handle));

        /// <summary>The chance that every row is right.</summary>
        public double Confidence => InTurn(() => Native.nsps_filler_confidence(handle));

        /// <summary>The row that the person should look at next, or null once the column can be trusted.</summary>
        public int? Question
        {
            get
            {
                long row = InTurn(() => Native.nsps_filler_question(handle));
                return row < 0 ? (int?)null : (int)row;
            }
        }

        /// <summary>Where it stands after the last learning.</summary>
        public Standing Standing => InTurn(() => (Standing)Native.nsps_filler_standing(handle));

        /// <summary>Its standing in English, with what would help.</summary>
        public string Advice =>
            Ask((Pins pins, out StringHandle text, out ErrorHandle error) => Native.nsps_filler_advice(handle, out text, out error));

        /// <summary>Adds a table that rules may look into, or replaces the one of this name.</summary>
        public void AddTable(string name, FillTable table) =>
            Run((Pins pins, out ErrorHandle error) =>
                Native.nsps_filler_add_table(handle, pins.Text(name, nameof(name)), FillTable.HandleOf(table), out error));

        /// <summary>
        /// Puts an edited table in the place of its own, and keeps what was typed. The moves have for each old row its new
        /// index, or -1 if it is gone. Without any, every row keeps its index.
        /// </summary>
        public void ReplaceTable(FillTable table, IReadOnlyList<int> moves = null)
        {
            long[] places = moves?.Count > 0 ? moves.Select(row => (long)row).ToArray() : null;
            Run((Pins pins, out ErrorHandle error) =>
                Native.nsps_filler_replace_table(handle, FillTable.HandleOf(table), places, (UIntPtr)(places?.Length ?? 0), out error));
        }

        /// <summary>The person typed or confirmed this output.</summary>
        public void SetOutput(int row, string output) =>
            Run((Pins pins, out ErrorHandle error) =>
                Native.nsps_filler_set_output(handle, Row(row), pins.Text(output, nameof(output)), out error));

        /// <summary>The person says that this is not the row's output.</summary>
        public void Reject(int row, string output) =>
            Run((Pins pins, out ErrorHandle error) =>
                Native.nsps_filler_reject(handle, Row(row), pins.Text(output, nameof(output)), out error));

        /// <summary>Takes back the row's typed output, or if it has none its latest rejection.</summary>
        public void ClearOutput(int row) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_clear_output(handle, Row(row), out error));

        /// <summary>Lets rules read only these columns. With none, they may read all again.</summary>
        public void ChooseColumns(params int[] columns)
        {
            UIntPtr[] chosen = Array.ConvertAll(columns, column => Size(column, nameof(columns)));
            Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_choose_columns(handle, chosen, (UIntPtr)chosen.Length, out error));
        }

        /// <summary>Says whether rules may read other rows and other tables, as they may at first.</summary>
        public void AllowContext(bool isAllowed) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_allow_context(handle, isAllowed ? 1 : 0, out error));

        /// <summary>The header of the column that is being filled. An empty one is none. It counts from the next learning.</summary>
        public void SetName(string name) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_set_name(handle, pins.Text(name, nameof(name)), out error));

        /// <summary>Learns from all that it has been told. Finding no rule is not a failure: the confidence is then 0.</summary>
        public void Learn(CancellationToken token = default(CancellationToken)) =>
            Cancellable(token, cancel => Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_learn(handle, cancel, out error), token));

        /// <summary>Runs calls of AddTable, ReplaceTable and Load so that the token stops them.</summary>
        public void Until(CancellationToken token, Action calls) => InTurn(() => Cancellable(token, cancel =>
        {
            Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_set_cancel(handle, cancel, out error));
            try
            {
                calls();
                return true;
            }
            finally
            {
                Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_set_cancel(handle, new CancelHandle(), out error));
            }
        }));

        /// <summary>Its state, without its tables, as a text that every later version can load.</summary>
        public string Save() =>
            Ask((Pins pins, out StringHandle text, out ErrorHandle error) => Native.nsps_filler_save(handle, out text, out error));

        /// <summary>Takes a saved state in place of its own. Add the other tables first.</summary>
        public void Load(string state) =>
            Run((Pins pins, out ErrorHandle error) => Native.nsps_filler_load(handle, pins.Text(state, nameof(state)), out error));

        /// <summary>A cell of its table.</summary>
        public string GetCell(int row, int column) =>
            Ask((Pins pins, out StringHandle text, out ErrorHandle error) =>
                Native.nsps_filler_cell(handle, Row(row), Size(column, nameof(column)), out text, out error));

        /// <summary>What was typed, or else what the last learning gives, or else null.</summary>
        public string GetOutput(int row) =>
            Ask((Pins pins, out StringHandle text, out ErrorHandle error) => Native.nsps_filler_output(handle, Row(row), out text, out error));

        /// <summary>Every row's output, in one call to the library.</summary>
        public RowResult[] GetOutputs() => InTurn(() =>
        {
            Check(Native.nsps_filler_outputs(handle, out BatchHandle batch, out ErrorHandle error), error);
            return new Batch(batch, Rows).Results();
        });

        /// <summary>The likeliest whole output for a row that begins with the prefix, or null.</summary>
        public string Complete(int row, string prefix, CancellationToken token = default(CancellationToken)) =>
            Cancellable(token, cancel => Ask((Pins pins, out StringHandle text, out ErrorHandle error) =>
                Native.nsps_filler_complete(handle, Row(row), pins.Text(prefix, nameof(prefix)), cancel, out text, out error), token));

        /// <summary>The different outputs that the learned rules give a row, the shown one first.</summary>
        public Alternative[] GetAlternatives(int row) => InTurn(() =>
        {
            var found = new List<Alternative>();
            double share = 0;
            TextCall next = (Pins pins, out StringHandle text, out ErrorHandle error) =>
                Native.nsps_filler_alternative(handle, Row(row), (UIntPtr)found.Count, out share, out text, out error);
            for (string output = Ask(next); output != null; output = Ask(next))
            {
                found.Add(new Alternative { Output = output, Share = share });
            }
            return found.ToArray();
        });

        /// <summary>The rows whose outputs were typed, in the order in which they were.</summary>
        public int[] GetTypedRows() => Array.ConvertAll(ListOf<UIntPtr>(Native.nsps_filler_typed_rows), row => (int)row);

        /// <summary>The untyped rows whose outputs the last learning changed.</summary>
        public int[] GetChangedRows() => Array.ConvertAll(ListOf<UIntPtr>(Native.nsps_filler_changed_rows), row => (int)row);

        /// <summary>The typed rows that the rule does not reproduce, which may be slips.</summary>
        public SuspectExample[] GetExceptions() => InTurn(() => Array.ConvertAll(ListOf<UIntPtr>(Native.nsps_filler_exceptions), row =>
        {
            Check(Native.nsps_filler_expected(handle, row, out StringHandle text, out ErrorHandle error), error);
            return new SuspectExample { Example = (int)row, Expected = Take(text) };
        }));

        /// <summary>Up to so many untyped rows that are worth checking, the most doubtful first.</summary>
        public Doubt[] GetDoubts(int most, CancellationToken token = default(CancellationToken))
        {
            var found = new RawDoubt[Math.Min((int)Size(most, nameof(most)), Rows)];
            UIntPtr count = UIntPtr.Zero;
            Cancellable(token, cancel => Run((Pins pins, out ErrorHandle error) =>
                Native.nsps_filler_doubts(handle, cancel, found, (UIntPtr)found.Length, out count, out error), token));
            Array.Resize(ref found, (int)count);
            return Array.ConvertAll(found, Doubt.Of);
        }

        /// <summary>Which part of which of a row's own cells gave each part of its output, or null if it has none.</summary>
        public Origin[] GetOrigins(int row) => InTurn(() =>
        {
            string output = GetOutput(row);
            ListCall<RawOrigin> origins = (FillerHandle filler, RawOrigin[] items, UIntPtr capacity, out UIntPtr total, out ErrorHandle error) =>
                Native.nsps_filler_origins(filler, Row(row), items, capacity, out total, out error);
            return output == null ? null : Array.ConvertAll(ListOf(origins), raw => Origin.Of(raw, output, GetCell(row, (int)raw.Column)));
        });

        /// <summary>
        /// A spreadsheet formula that gives the program's output on every row. The places are those of the table, and of each
        /// other that the program reads.
        /// </summary>
        public SheetFormula GetFormula(
            IReadOnlyList<Place> places, FormulaOptions options = FormulaOptions.None, CancellationToken token = default(CancellationToken))
        {
            Func<Pins, RawPlace[]> given = pins => places.Select(place => pins.Row(new[] { place.Table, place.FirstCell, place.Kinds }))
                .Select(texts => new RawPlace { Table = texts[0], FirstCell = texts[1], Kinds = texts[2] }).ToArray();
            int isArray = 0;
            string formula = Cancellable(token, cancel => Ask((Pins pins, out StringHandle text, out ErrorHandle error) =>
                Native.nsps_filler_formula(handle, given(pins), (UIntPtr)places.Count, (uint)options, cancel, out isArray, out text, out error), token));
            return new SheetFormula { Text = formula, IsArray = isArray != 0 };
        }

        /// <summary>The program that gives the outputs, which is the caller's to dispose.</summary>
        public FillProgram GetProgram() => InTurn(() =>
        {
            Check(Native.nsps_filler_program(handle, out ProgramHandle program, out ErrorHandle error), error);
            return new FillProgram(program);
        });

        /// <summary>Releases the filler. Its programs go on working.</summary>
        public void Dispose() => handle.Dispose();

        private static UIntPtr Row(int row) => Size(row, nameof(row));

        private T InTurn<T>(Func<T> call)
        {
            lock (handle)
            {
                return call();
            }
        }

        private Status Run(Call call, CancellationToken token = default(CancellationToken)) => InTurn(() =>
        {
            using (var pins = new Pins())
            {
                Check(call(pins, out ErrorHandle error), error, token);
                return Status.Ok;
            }
        });

        private string Ask(TextCall call, CancellationToken token = default(CancellationToken)) => InTurn(() =>
        {
            using (var pins = new Pins())
            {
                return TakeOrNull(call(pins, out StringHandle text, out ErrorHandle error), text, error, token);
            }
        });

        private T[] ListOf<T>(ListCall<T> call) => InTurn(() =>
        {
            Check(call(handle, null, UIntPtr.Zero, out UIntPtr total, out ErrorHandle error), error);
            var found = new T[(int)total];
            Check(call(handle, found, total, out total, out error), error);
            return found;
        });
    }
}
