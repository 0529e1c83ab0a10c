using System;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>A row worth checking.</summary>
    public struct Doubt
    {
        /// <summary>Its index among the rows added with AddInput, or in a filler's table.</summary>
        public int Row { get; internal set; }

        /// <summary>The chance that its output is wrong.</summary>
        public double Score { get; internal set; }

        /// <summary>The weightiest reason.</summary>
        public Reason Reason { get; internal set; }

        internal static Doubt Of(RawDoubt raw) => new Doubt { Row = (int)raw.Row, Score = raw.Score, Reason = (Reason)raw.Reason };

    }

    /// <summary>An example that disagrees with the rule which the others share.</summary>
    public struct SuspectExample
    {
        /// <summary>Its index among the examples, which in a filler is its row.</summary>
        public int Example { get; internal set; }

        /// <summary>What the rule would have written for it.</summary>
        public string Expected { get; internal set; }

    }

    /// <summary>Programs that all reproduce the examples and differ on other rows, the likeliest first.</summary>
    public sealed class Ranking : IDisposable
    {
        internal readonly RankingHandle Handle;

        internal Ranking(RankingHandle handle) => Handle = handle;

        /// <summary>The number of programs: at least 1.</summary>
        public int Count => (int)Native.nsps_ranking_count(Handle);

        /// <summary>The chance that the first program is right on every input row. 0 if nothing ranked it.</summary>
        public double Confidence => Native.nsps_ranking_confidence(Handle);

        /// <summary>The examples that the first program treats as exceptions, the most suspect first.</summary>
        public SuspectExample[] GetExceptions()
        {
            var examples = new UIntPtr[8];
            int count;
            while ((count = (int)Native.nsps_ranking_exceptions(Handle, examples, (UIntPtr)examples.Length)) == examples.Length)
            {
                examples = new UIntPtr[8 * count];
            }
            Array.Resize(ref examples, count);
            return Array.ConvertAll(examples, example =>
            {
                Check(Native.nsps_ranking_expected(Handle, example, out StringHandle text, out ErrorHandle error), error);
                return new SuspectExample { Example = (int)example, Expected = Take(text) };
            });
        }

        /// <summary>The probability of a program.</summary>
        public double GetProbability(int index) => Native.nsps_ranking_probability(Handle, Size(index, nameof(index)));

        /// <summary>A program, which outlives the ranking and is the caller's to dispose.</summary>
        public FillProgram GetProgram(int index)
        {
            UIntPtr place = Size(index, nameof(index));
            Check(Native.nsps_ranking_program(Handle, place, out ProgramHandle program, out ErrorHandle error), error);
            return new FillProgram(program);
        }

        /// <summary>Releases the ranking.</summary>
        public void Dispose() => Handle.Dispose();
    }
}
