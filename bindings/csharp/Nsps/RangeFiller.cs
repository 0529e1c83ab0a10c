using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;

namespace Nsps
{
    /// <summary>
    /// Fills columns of a range as Excel hands one over, in place. Rows and columns are counted as the range counts them.
    /// Its members that speak of one column are those of the first target. Not for several threads at once.
    /// </summary>
    public sealed class RangeFiller : IDisposable
    {
        private const int UsualDoubts = 5;
        private readonly RangeGrid range;
        private readonly RangeGrid[] others;
        private bool hasColumns;
        private bool hasWritten;

        /// <summary>The cells of a target that are not empty are its examples.</summary>
        public RangeFiller(object[,] range, RangeOptions options = null)
        {
            int width = (range ?? throw new ArgumentNullException(nameof(range))).GetLength(1), first = range.GetLowerBound(1);
            Options = options ?? new RangeOptions();
            int[] targets = Options.Targets?.ToArray() ?? new[] { Options.Target ?? first + width - 1 };
            var own = new RangeTable { Values = range, Names = Options.Names, NumberFormats = Options.NumberFormats, FirstCell = Options.FirstCell };
            Values = new ExcelValues(Options.Date1904);
            others = (Options.Tables ?? new Dictionary<string, RangeTable>()).Select(other => new RangeGrid(other.Key, other.Value, Values)).ToArray();
            string name = "the range";
            while (others.Any(other => other.Name == name))
            {
                name += " itself";
            }
            this.range = new RangeGrid(name, own, Values);
            Inputs = Enumerable.Range(0, width).Where(column => !targets.Contains(first + column)).ToArray();
            if (targets.Length == 0 || Inputs.Length == 0 || Inputs.Length + targets.Length != width)
            {
                throw new ArgumentException("the range needs each column to fill once, and another", nameof(range));
            }
            Sheet = new FillSheet(Options.Search, Options.Date1904);
            Columns = Array.ConvertAll(targets, target => new RangeColumn(this, this.range, target - first));
        }

        /// <summary>The columns to fill, in the order of the targets.</summary>
        public IReadOnlyList<RangeColumn> Columns { get; }

        /// <inheritdoc cref="RangeColumn.Description"/>
        public string Description => Columns[0].Description;

        /// <inheritdoc cref="RangeColumn.Confidence"/>
        public double Confidence => Columns[0].Confidence;

        /// <inheritdoc cref="RangeColumn.Exceptions"/>
        public IReadOnlyList<SuspectExample> Exceptions => Columns[0].Exceptions;

        /// <inheritdoc cref="RangeColumn.Doubts"/>
        public IReadOnlyList<Doubt> Doubts => Columns[0].Doubts;

        internal RangeOptions Options { get; }

        internal FillSheet Sheet { get; }

        internal ExcelValues Values { get; }

        /// <summary>The columns that are no targets, from 0.</summary>
        internal int[] Inputs { get; }

        /// <summary>Learns from the typed rows, and fills the others. On failure, the range is as it was.</summary>
        public void Fill(int mostDoubts = UsualDoubts, CancellationToken token = default(CancellationToken))
        {
            Learn(mostDoubts, token);
            WriteFrom(0, range.Rows);
        }

        /// <summary>Learns from the ranges as they are now, and writes nothing. A filled cell that was typed over is an example.
        /// A column without examples is left alone.</summary>
        public void Learn(int mostDoubts = UsualDoubts, CancellationToken token = default(CancellationToken))
        {
            Marshalling.Size(mostDoubts, nameof(mostDoubts));
            HandOver();
            ForEachColumn(column => column.Apply(null));
            Sheet.Learn(token);
            ForEachColumn(column => column.Refresh(mostDoubts));
            if (!Columns.Any(column => column.HasRule))
            {
                throw new NspsException(Status.InvalidArgument, "there is no example: type the output of a row that has no error", -1);
            }
        }

        /// <summary>Fills so many rows by what was learned: those in view at once, for instance, and then all.</summary>
        public void Write(int firstRow, int count) => WriteFrom(PlaceOf(firstRow), count);

        /// <inheritdoc cref="RangeColumn.Correct"/>
        public void Correct(int row, object value) => Columns[0].Correct(row, value);

        /// <summary>
        /// Takes back the latest correction or rejection with the fills since, or else the first fills. False if there is
        /// nothing to take back.
        /// </summary>
        public bool Undo() => GoBy(Sheet.Undo);

        /// <summary>Takes again what Undo took back. False if there is nothing, as after a further edit.</summary>
        public bool Redo() => GoBy(Sheet.Redo);

        /// <summary>What to keep in the workbook, for Apply: each column's rule, and what was typed and rejected.</summary>
        public string Save() => SavedColumn.Write(Columns.Select(column => column.Save()));

        /// <summary>
        /// Fills the rows that were not typed, by what Save gave. On the range that was saved, it also knows again which
        /// cells were filled, so that a later correction may change them.
        /// </summary>
        public void Apply(string saved)
        {
            List<SavedColumn> columns = SavedColumn.Read(saved ?? throw new ArgumentNullException(nameof(saved)));
            if (columns.Count != Columns.Count)
            {
                throw new ArgumentException($"{columns.Count} column(s) were saved, but there are {Columns.Count} to fill", nameof(saved));
            }
            var names = new List<string>();
            foreach (SavedColumn column in columns)
            {
                using (FillProgram program = FillProgram.Parse(column.Program))
                {
                    names.Add(program.GetName(program.Columns));
                }
            }
            // The targets too go by name, if each has its own.
            bool isByName = Columns.Select(column => column.Name).Intersect(names).Count() == Columns.Count;
            Dictionary<RangeColumn, SavedColumn> rules = Columns.Select((column, place) => new { column, place })
                .ToDictionary(each => each.column, each => columns[isByName ? names.IndexOf(each.column.Name) : each.place]);
            Action applyAll = () =>
            {
                HandOver();
                ForEachColumn(column => column.Apply(rules[column]));
                Sheet.Learn();
                ForEachColumn(column => column.Refresh(int.MaxValue));
            };
            // It is tried before any cell is taken for the rule's, so that a failure leaves the range as it was.
            applyAll();
            ForEachColumn(column => column.Recognise(rules[column]));
            applyAll();
            WriteFrom(0, range.Rows);
        }

        /// <summary>Releases the library's copy of the ranges at once. Otherwise the garbage collector does.</summary>
        public void Dispose() => Sheet.Dispose();

        internal int PlaceOf(int row) =>
            row >= range.FirstRow && row - range.FirstRow < range.Rows ? row - range.FirstRow : throw new IndexOutOfRangeException($"the range has no row {row}");

        internal IEnumerable<Place> OtherPlaces() => others.Select(other => other.PlaceAs(other.Name, column => null)).Where(place => place.FirstCell != null);

        /// <summary>Unless the sheet has them.</summary>
        internal void AddColumns()
        {
            if (!hasColumns)
            {
                HandOver();
            }
        }

        internal void Teach(CancellationToken token)
        {
            HandOver();
            Sheet.Learn(token);
        }

        /// <summary>The ranges as they are now.</summary>
        private void HandOver()
        {
            RangeGrid[] grids = others.Concat(new[] { range }).ToArray();
            Array.ForEach(grids, grid => grid.HandOver(Sheet));
            Sheet.SetMarks(grids.SelectMany(grid => grid.Marks()));
            Sheet.SetLeastConfidence(Options.LeastConfidence);
            if (!hasColumns)
            {
                ForEachColumn(column => Sheet.AddColumn(range.Name, 0, column.Target));
                ForEachColumn(column => Sheet.ChooseColumns(column.Target, Inputs));
                hasColumns = true;
            }
        }

        /// <summary>Takes one step back or forth, past those that only changed other columns, which are the host's.</summary>
        private bool GoBy(Func<bool> step)
        {
            FillCell[] cells;
            do
            {
                if (!step())
                {
                    return false;
                }
                cells = Sheet.TakeChanges(default(FillArea));
            }
            while (cells.Length > 0 && cells.All(cell => Inputs.Contains(cell.Column)));
            ForEachColumn(column => Array.ForEach(Array.FindAll(cells, cell => cell.Column == column.Target), column.Put));

            // The first step added the columns.
            hasColumns = Sheet.GetFillerRow(Columns[0].Target, 0) != null;
            if (hasColumns)
            {
                Teach(CancellationToken.None);
            }
            ForEachColumn(Show);
            return true;
        }

        private void Show(RangeColumn column)
        {
            if (hasColumns)
            {
                column.Refresh(UsualDoubts);
            }
            else
            {
                column.Forget();
            }
            if (hasWritten)
            {
                Array.ForEach(Sheet.TakeChanges(new FillArea { Left = column.Target, Right = column.Target + 1, Bottom = range.Rows }), column.Put);
            }
        }

        private void ForEachColumn(Action<RangeColumn> action) => Columns.ToList().ForEach(action);

        private void WriteFrom(int first, int count)
        {
            foreach (RangeColumn column in Columns.Where(column => column.HasRule))
            {
                column.Write(first, count);
                hasWritten = true;
            }
        }
    }
}
