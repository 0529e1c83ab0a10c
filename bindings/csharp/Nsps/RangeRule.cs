using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;

namespace Nsps
{
    /// <summary>What a column is filled by, and what is known of it. Rows count from 0.</summary>
    internal sealed class RangeRule
    {
        public string Program;
        public string Description;
        public bool NeedsTable;
        /// <summary>The range's columns that it reads.</summary>
        public int[] Reads;
        public double Confidence;
        public int? Question;
        public Standing? Standing;
        public string Advice;
        public SuspectExample[] Exceptions = new SuspectExample[0];
        public Func<int, Doubt[]> Doubts = most => new Doubt[0];

        // Outputs are fetched from the filler as they are wanted.
        private ColumnFiller filler;
        private Func<int, string> outputs;

        private RangeRule(FillProgram program, int[] columns)
        {
            Program = program.ToText();
            Description = program.Describe();
            NeedsTable = program.NeedsTable;
            Reads = columns.Where((column, input) => program.Reads(input)).ToArray();
        }

        public static RangeRule Learned(ColumnFiller filler, RangeReader range, string name)
        {
            using (FillProgram learned = filler.GetProgram())
            using (FillProgram program = learned.WithNames(range.InputNames, name))
            {
                return new RangeRule(program, range.Inputs)
                {
                    filler = filler,
                    Confidence = filler.Confidence,
                    Question = filler.Question,
                    Standing = filler.Standing,
                    Advice = filler.Advice,
                    Exceptions = filler.GetExceptions(),
                    Doubts = most => filler.GetDoubts(most),
                };
            }
        }

        /// <summary>For the strategies that a filler lacks. They read single rows.</summary>
        public static RangeRule Synthesized(Options search, RangeReader range, string name, Edit[] examples, int[] others, CancellationToken token)
        {
            Func<int, string[]> cells = row => Array.ConvertAll(range.Inputs, column => range.IsError(row, column) ? "" : range.Text(row, column));
            using (var synthesizer = new Synthesizer(search))
            {
                Array.ForEach(examples, example => synthesizer.AddExample(cells(example.Row), example.Output));
                Array.ForEach(others, row => synthesizer.AddInput(cells(row)));
                using (Ranking ranking = synthesizer.Rank(1, token))
                using (FillProgram learned = ranking.GetProgram(0))
                using (FillProgram program = learned.WithNames(range.InputNames, name))
                {
                    Doubt[] doubts = synthesizer.GetDoubts(ranking, others.Length, token);
                    return new RangeRule(program, range.Inputs)
                    {
                        outputs = ByRow(program.RunTable(range.Table(), null, token)),
                        Confidence = ranking.Confidence,
                        Exceptions = Array.ConvertAll(ranking.GetExceptions(), found => found.At(examples[found.Example].Row)),
                        Doubts = most => doubts.Take(most).Select(doubt => doubt.At(others[doubt.Row])).ToArray(),
                    };
                }
            }
        }

        /// <summary>A saved program finds its columns by name. Only if the range has none of its names, it goes by place.</summary>
        public static RangeRule Saved(FillProgram program, RangeReader range, IReadOnlyDictionary<string, FillTable> others)
        {
            string[] wanted = Enumerable.Range(0, program.Columns).Select(program.GetName).ToArray();
            string[] names = range.InputNames;
            if (!wanted.Intersect(names).Any(name => name != ""))
            {
                names = wanted.Length == names.Length
                    ? wanted
                    : throw new NspsException(Status.InvalidArgument, $"the rule needs {wanted.Length} column(s) to read, not {names.Length}", -1);
            }
            using (FillTable table = range.NewTable(names))
            {
                RowResult[] outputs = program.RunTable(table, others);
                Func<string, int, int> placeOf = (name, place) => name == "" || names == wanted ? place : Array.IndexOf(names, name);
                int[] columns = wanted.Select(placeOf).Select(place => range.Inputs.ElementAtOrDefault(place)).ToArray();
                return new RangeRule(program, columns) { outputs = ByRow(outputs) };
            }
        }

        public void FetchAllOutputs() => outputs = outputs ?? filler.GetBatch().Output;

        public string Output(int row) => outputs == null ? filler.GetOutput(row) : outputs(row);

        private static Func<int, string> ByRow(RowResult[] results) => row => results[row].Output;
    }
}
