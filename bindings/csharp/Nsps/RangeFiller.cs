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
        private readonly RangeReader range;
        private readonly Dictionary<string, RangeReader> others;

        /// <summary>The cells of a target that are not empty are its examples.</summary>
        public RangeFiller(object[,] range, RangeOptions options = null)
        {
            int width = (range ?? throw new ArgumentNullException(nameof(range))).GetLength(1), first = range.GetLowerBound(1);
            Options = options ?? new RangeOptions();
            int[] targets = Options.Targets?.ToArray() ?? new[] { Options.Target ?? first + width - 1 };
            var own = new RangeTable { Values = range, Names = Options.Names, NumberFormats = Options.NumberFormats, FirstCell = Options.FirstCell };
            this.range = new RangeReader(own, Options.Date1904, targets);
            if (targets.Length == 0 || this.range.Inputs.Length == 0 || this.range.Inputs.Length + targets.Length != width)
            {
                throw new ArgumentException("the range needs each column to fill once, and another", nameof(range));
            }
            others = (Options.Tables ?? new Dictionary<string, RangeTable>())
                .ToDictionary(other => other.Key, other => new RangeReader(other.Value, Options.Date1904));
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

        internal RangeHistory History { get; } = new RangeHistory();

        /// <summary>Learns from the typed rows, and fills the others. On failure, the range is as it was.</summary>
        public void Fill(int mostDoubts = UsualDoubts, CancellationToken token = default(CancellationToken))
        {
            Learn(mostDoubts, token);
            WriteFrom(0, range.Rows);
        }

        /// <summary>Learns from the ranges as they are now, and writes nothing. A column without examples is left alone.</summary>
        public void Learn(int mostDoubts = UsualDoubts, CancellationToken token = default(CancellationToken))
        {
            Marshalling.Size(mostDoubts, nameof(mostDoubts));
            LearnEach(mostDoubts, token);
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
        public bool Undo()
        {
            bool isUndone = History.Undo();
            if (isUndone)
            {
                LearnEach(UsualDoubts, CancellationToken.None);
            }
            return isUndone;
        }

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
            var rules = new List<RangeRule>();
            foreach (SavedColumn column in columns)
            {
                using (FillProgram program = FillProgram.Parse(column.Program))
                {
                    names.Add(program.GetName(program.Columns));
                    rules.Add(RangeRule.Saved(program, range, OtherTables()));
                }
            }
            // The targets too go by name, if each has its own.
            bool isByName = Columns.Select(column => column.Name).Intersect(names).Count() == Columns.Count;
            for (int place = 0; place < Columns.Count; place++)
            {
                int source = isByName ? names.IndexOf(Columns[place].Name) : place;
                Columns[place].Adopt(rules[source], columns[source]);
            }
            WriteFrom(0, range.Rows);
        }

        /// <summary>Releases the library's copy of the ranges at once. Otherwise the garbage collector does.</summary>
        public void Dispose()
        {
            Columns.ToList().ForEach(column => column.Release());
            others.Values.ToList().ForEach(other => other.Dispose());
            range.Dispose();
        }

        internal int PlaceOf(int row) =>
            row >= range.FirstRow && row - range.FirstRow < range.Rows ? row - range.FirstRow : throw new IndexOutOfRangeException($"the range has no row {row}");

        internal Dictionary<string, FillTable> OtherTables() => others.ToDictionary(other => other.Key, other => other.Value.Table());

        internal Place[] Places() => others
            .Select(other => other.Value.PlaceAs(other.Key)).Where(place => place.FirstCell != null).Concat(new[] { range.PlaceAs(null) }).ToArray();

        private void LearnEach(int mostDoubts, CancellationToken token)
        {
            foreach (RangeColumn column in Columns)
            {
                column.Learn(mostDoubts, token);
            }
        }

        private void WriteFrom(int first, int count)
        {
            foreach (RangeColumn column in Columns.Where(column => column.HasRule))
            {
                column.Write(first, count);
            }
        }
    }
}
