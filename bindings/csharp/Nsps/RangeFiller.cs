using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Threading;

namespace Nsps
{
    /// <summary>What a range's values do not say.</summary>
    public sealed class RangeOptions
    {
        /// <summary>The column to fill, as the range counts them. By default, the last.</summary>
        public int? Target { get; set; }

        /// <summary>Each column's number format in English, such as "d/m/yyyy". It tells serial dates from numbers.</summary>
        public IReadOnlyList<string> NumberFormats { get; set; }

        /// <summary>Each column's name, for the description.</summary>
        public IReadOnlyList<string> Names { get; set; }

        /// <summary>Whether the workbook counts its dates from 1904.</summary>
        public bool Date1904 { get; set; }

        /// <summary>
        /// Whether text is written behind Excel's apostrophe, so that it never becomes a formula or a number. Turn it off
        /// only where the values are a worksheet function's result, which Excel does not read again.
        /// </summary>
        public bool Apostrophes { get; set; } = true;

        /// <summary>The settings of the search.</summary>
        public Options Search { get; set; }
    }

    /// <summary>
    /// Fills a column of a range as Excel hands one over, in place. Rows are counted as the range counts them. Not for
    /// several threads at once.
    /// </summary>
    public sealed class RangeFiller
    {
        private readonly object[,] range;
        private readonly RangeOptions options;
        private readonly int target;
        private readonly int[] inputs;
        private readonly Dictionary<int, CellText> columns = new Dictionary<int, CellText>();
        // The rows that the person typed. Cells that were filled here are never taken for examples.
        private readonly SortedSet<int> typed = new SortedSet<int>();
        private string programText;
        private CellTypes outputTypes;

        /// <summary>The cells of the target that are not empty are the examples.</summary>
        public RangeFiller(object[,] range, RangeOptions options = null)
        {
            this.range = range ?? throw new ArgumentNullException(nameof(range));
            this.options = options ?? new RangeOptions();
            int first = range.GetLowerBound(1), width = range.GetLength(1);
            target = this.options.Target ?? first + width - 1;
            inputs = Enumerable.Range(first, width).Where(column => column != target).ToArray();
            if (width < 2 || inputs.Length == width)
            {
                throw new ArgumentException("the range needs the column to fill, and another", nameof(range));
            }
            if ((this.options.NumberFormats?.Count ?? width) != width || (this.options.Names?.Count ?? width) != width)
            {
                throw new ArgumentException($"the range has {width} columns, so it needs as many formats or names", nameof(options));
            }
            for (int place = 0; place < width; place++)
            {
                columns[first + place] = new CellText(this.options.NumberFormats?[place], this.options.Date1904);
            }
            typed.UnionWith(Rows().Where(row => CellText.IsError(range[row, target]) || Text(row, target) != ""));
        }

        /// <summary>What the program does, in one sentence.</summary>
        public string Description { get; private set; }

        /// <summary>The chance that every filled row is right. 0 after Apply, which ranks nothing.</summary>
        public double Confidence { get; private set; }

        /// <summary>The typed cells that may be slips. Each one's Example is its row.</summary>
        public IReadOnlyList<SuspectExample> Exceptions { get; private set; } = new SuspectExample[0];

        /// <summary>The filled rows worth checking, the most doubtful first.</summary>
        public IReadOnlyList<Doubt> Doubts { get; private set; } = new Doubt[0];

        /// <summary>Learns from the typed rows, and fills the others. On failure, the range is as it was.</summary>
        public void Fill(int mostDoubts = 5, CancellationToken token = default(CancellationToken))
        {
            using (Synthesizer synthesizer = Teach(out int[] examples, out int[] others))
            using (Ranking ranking = synthesizer.Rank(1, token))
            using (FillProgram learned = ranking.GetProgram(0))
            using (FillProgram program = learned.WithNames(Array.ConvertAll(inputs, Name), Name(target)))
            {
                Doubt[] doubts = synthesizer.GetDoubts(ranking, mostDoubts, token);
                Write(program, examples.Aggregate(CellTypes.None, (types, row) => types | columns[target].TypeOf(range[row, target])));
                Confidence = ranking.Confidence;
                Doubts = Array.ConvertAll(doubts, doubt => new Doubt { Row = others[doubt.Row], Score = doubt.Score, Reason = doubt.Reason });
                Exceptions = Array.ConvertAll(
                    ranking.GetExceptions(), found => new SuspectExample { Example = examples[found.Example], Expected = found.Expected });
            }
        }

        /// <summary>The person has typed over a cell, or with null cleared it. An empty text says that it should be blank.</summary>
        public void Correct(int row, object value)
        {
            range[row, target] = value;
            typed.Remove(row);
            if (value is string || CellText.IsError(value) || Text(row, target) != "")
            {
                typed.Add(row);
            }
        }

        /// <summary>What to keep in the workbook, for Apply: the types of the outputs, then the program.</summary>
        public string Save() =>
            ((int)outputTypes).ToString(CultureInfo.InvariantCulture) + "\n"
            + (programText ?? throw new InvalidOperationException("nothing has been filled"));

        /// <summary>Fills the rows that were not typed, by what Save gave.</summary>
        public void Apply(string saved)
        {
            string[] parts = (saved ?? throw new ArgumentNullException(nameof(saved))).Split(new[] { '\n' }, 2);
            if (parts.Length < 2 || !int.TryParse(parts[0], NumberStyles.Integer, CultureInfo.InvariantCulture, out int types))
            {
                throw new ArgumentException("this is not what Save gave", nameof(saved));
            }
            using (FillProgram program = FillProgram.Parse(parts[1]))
            {
                Write(program, (CellTypes)types);
            }
            Confidence = 0;
            Doubts = new Doubt[0];
            Exceptions = new SuspectExample[0];
        }

        private IEnumerable<int> Rows() => Enumerable.Range(range.GetLowerBound(0), range.GetLength(0));

        private string Text(int row, int column) => columns[column].Text(range[row, column]);

        private string Name(int column) => options.Names?[column - range.GetLowerBound(1)] ?? "";

        private int[] OpenRows() => Rows()
            .Where(row => !typed.Contains(row) && inputs.Any(column => CellText.IsError(range[row, column]) || Text(row, column) != ""))
            .ToArray();

        /// <summary>A row with an error teaches nothing. A column with one in every example is not read at all.</summary>
        private Synthesizer Teach(out int[] examples, out int[] others)
        {
            int[] given = typed.Where(row => !CellText.IsError(range[row, target])).ToArray();
            int[] read = inputs.Where(column => !given.All(row => CellText.IsError(range[row, column]))).ToArray();
            Func<int, bool> isSound = row => read.Length > 0 && !read.Any(column => CellText.IsError(range[row, column]));
            Func<int, string[]> cells = row => Array.ConvertAll(inputs, column => read.Contains(column) ? Text(row, column) : "");
            examples = given.Where(isSound).ToArray();
            others = OpenRows().Where(isSound).ToArray();
            var synthesizer = new Synthesizer(options.Search);
            try
            {
                Array.ForEach(examples, row => synthesizer.AddExample(cells(row), Text(row, target)));
                Array.ForEach(others, row => synthesizer.AddInput(cells(row)));
                return synthesizer;
            }
            catch
            {
                synthesizer.Dispose();
                throw;
            }
        }

        private void Write(FillProgram program, CellTypes types)
        {
            int[] open = OpenRows();
            RowResult[] results = program.RunColumns(
                Array.ConvertAll(inputs, column => (IReadOnlyList<string>)Array.ConvertAll(open, row => Text(row, column))));
            int[] read = inputs.Where((column, place) => program.Reads(place)).ToArray();
            for (int place = 0; place < open.Length; place++)
            {
                int row = open[place];
                string output = results[place].Output;
                object error = read.Select(column => range[row, column]).FirstOrDefault(CellText.IsError);
                range[row, target] = error ?? (string.IsNullOrEmpty(output)
                    ? null
                    : columns[target].Value(output, types) ?? (options.Apostrophes ? "'" + output : output));
            }
            programText = program.ToText();
            outputTypes = types;
            Description = program.Describe();
        }
    }
}
