using System;
using System.Collections.Generic;
using System.Linq;

namespace Nsps
{
    /// <summary>Keeps a filler up to date with the ranges and the edits, and tells it only what has changed.</summary>
    internal sealed class RangeTeacher : IDisposable
    {
        private readonly List<Edit> told = new List<Edit>();
        private readonly Dictionary<string, FillTable> added = new Dictionary<string, FillTable>();
        private FillTable own;

        public ColumnFiller Filler { get; private set; }

        public void Show(FillTable table, IReadOnlyDictionary<string, FillTable> others, Options search)
        {
            if (Filler == null)
            {
                Filler = new ColumnFiller(table, search);
            }
            else if (table != own)
            {
                Filler.ReplaceTable(table);
            }
            own = table;
            foreach (KeyValuePair<string, FillTable> other in others.Except(added).ToArray())
            {
                Filler.AddTable(other.Key, other.Value);
                added[other.Key] = other.Value;
            }
        }

        /// <summary>Takes back what it has told from the first edit that differs, the latest first, and tells the rest.</summary>
        public void Tell(IReadOnlyList<Edit> edits)
        {
            int kept = told.Zip(edits, (old, edit) => old.Equals(edit)).TakeWhile(isSame => isSame).Count();
            while (told.Count > kept)
            {
                Filler.ClearOutput(told[told.Count - 1].Row);
                told.RemoveAt(told.Count - 1);
            }
            foreach (Edit edit in edits.Skip(kept))
            {
                if (edit.IsRejection)
                {
                    Filler.Reject(edit.Row, edit.Output);
                }
                else
                {
                    Filler.SetOutput(edit.Row, edit.Output);
                }
                told.Add(edit);
            }
        }

        public void Dispose() => Filler?.Dispose();
    }
}
