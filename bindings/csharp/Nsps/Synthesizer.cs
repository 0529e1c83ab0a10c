using System;
using System.Collections.Generic;
using System.Threading;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>
    /// The examples and the other rows of one column. Calls from several threads take turns. A null cell is blank.
    /// </summary>
    public sealed class Synthesizer : IDisposable
    {
        private readonly SynthesizerHandle handle;
        private int inputs;

        /// <summary>An empty synthesizer.</summary>
        public Synthesizer(Options options = null)
        {
            using (OptionsHandle settings = Native.nsps_options_new())
            {
                options?.Apply(settings);
                Check(Native.nsps_synthesizer_new(settings, out handle, out ErrorHandle error), error);
            }
        }

        private delegate Status Change(Str[] row, UIntPtr count, Str output, out ErrorHandle error);

        private delegate Status Search(CancelHandle cancel, out ErrorHandle error);

        /// <summary>The number of examples.</summary>
        public int ExampleCount
        {
            get
            {
                lock (handle)
                {
                    return (int)Native.nsps_synthesizer_example_count(handle);
                }
            }
        }

        /// <summary>Adds a row with the output that it should give.</summary>
        public void AddExample(IReadOnlyList<string> cells, string output) =>
            Apply(cells, output, (Str[] row, UIntPtr count, Str text, out ErrorHandle error) =>
                Native.nsps_synthesizer_add_example(handle, row, count, text, out error));

        /// <summary>Puts another example in the place of the one at an index.</summary>
        public void ReplaceExample(int index, IReadOnlyList<string> cells, string output) =>
            Apply(cells, output, (Str[] row, UIntPtr count, Str text, out ErrorHandle error) =>
                Native.nsps_synthesizer_replace_example(handle, Size(index, nameof(index)), row, count, text, out error));

        /// <summary>Removes the example at an index. Later ones move down by one.</summary>
        public void RemoveExample(int index)
        {
            lock (handle)
            {
                UIntPtr place = Size(index, nameof(index));
                Check(Native.nsps_synthesizer_remove_example(handle, place, out ErrorHandle error), error);
            }
        }

        /// <summary>Adds a row whose output is not known. Such rows inform the choice of program.</summary>
        public void AddInput(params string[] cells)
        {
            Apply(cells, "", (Str[] row, UIntPtr count, Str text, out ErrorHandle error) =>
                Native.nsps_synthesizer_add_input(handle, row, count, out error));
            Interlocked.Increment(ref inputs);
        }

        /// <summary>The likeliest program that reproduces every example.</summary>
        public FillProgram Synthesize(CancellationToken token = default(CancellationToken))
        {
            ProgramHandle program = null;
            Run(token, (CancelHandle cancel, out ErrorHandle error) =>
                Native.nsps_synthesize(handle, cancel, out program, out error));
            return new FillProgram(program);
        }

        /// <summary>As Synthesize, but keeps up to so many programs.</summary>
        public Ranking Rank(int most, CancellationToken token = default(CancellationToken))
        {
            RankingHandle ranking = null;
            Run(token, (CancelHandle cancel, out ErrorHandle error) =>
                Native.nsps_synthesizer_rank(handle, Size(most, nameof(most)), cancel, out ranking, out error));
            return new Ranking(ranking);
        }

        /// <summary>The input rows on which a ranking's first program is worth checking, most doubtful first.</summary>
        public Doubt[] GetDoubts(Ranking ranking, int most, CancellationToken token = default(CancellationToken))
        {
            RankingHandle ranked = (ranking ?? throw new ArgumentNullException(nameof(ranking))).Handle;
            var found = new RawDoubt[Math.Min((int)Size(most, nameof(most)), inputs)];
            UIntPtr count = UIntPtr.Zero;
            Run(token, (CancelHandle cancel, out ErrorHandle error) =>
                Native.nsps_synthesizer_doubts(handle, ranked, cancel, found, (UIntPtr)found.Length, out count, out error));
            Array.Resize(ref found, (int)count);
            return Array.ConvertAll(found, Doubt.Of);
        }

        /// <summary>
        /// A spreadsheet formula over cells such as "A1", which gives the program's output on every example and input
        /// row. If there is none, the exception's status is Unsupported.
        /// </summary>
        public string GetFormula(
            FillProgram program, IReadOnlyList<string> references, CancellationToken token = default(CancellationToken))
        {
            ProgramHandle own = (program ?? throw new ArgumentNullException(nameof(program))).Handle;
            StringHandle text = null;
            using (var pins = new Pins())
            {
                Str[] names = pins.Row(references);
                Run(token, (CancelHandle cancel, out ErrorHandle error) =>
                    Native.nsps_synthesizer_formula(handle, own, names, (UIntPtr)names.Length, cancel, out text, out error));
            }
            return Take(text);
        }

        /// <summary>Releases the synthesizer. Its programs and rankings go on working.</summary>
        public void Dispose() => handle.Dispose();

        private void Apply(IReadOnlyList<string> cells, string output, Change change)
        {
            using (var pins = new Pins())
            {
                Str[] row = pins.Row(cells);
                lock (handle)
                {
                    Check(change(row, (UIntPtr)row.Length, pins.Text(output, nameof(output)), out ErrorHandle error), error);
                }
            }
        }

        private void Run(CancellationToken token, Search search) => Cancellable(token, cancel =>
        {
            lock (handle)
            {
                Check(search(cancel, out ErrorHandle error), error, token);
                return Status.Ok;
            }
        });
    }
}
