using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using System.Threading;

namespace Nsps
{
    /// <summary>One column that a RangeFiller fills. Rows are counted as the range counts them.</summary>
    public sealed class RangeColumn
    {
        // Inside, rows count from 0.
        private readonly RangeFiller owner;
        private readonly RangeReader range;
        private readonly int target;
        private readonly RangeTeacher teacher = new RangeTeacher();
        // What was last written to each row, by which our apostrophes are told from the person's.
        private readonly object[] written;
        // The typed rows and the rejections, in order. A typed output is read from its cell, and so is not kept here.
        private List<Edit> edits = new List<Edit>();
        private RangeRule rule;
        private CellTypes types;
        private Lazy<Doubt[]> doubts;

        internal RangeColumn(RangeFiller owner, RangeReader range, int target)
        {
            this.owner = owner;
            this.range = range;
            this.target = target;
            written = new object[range.Rows];
            edits.AddRange(Enumerable.Range(0, range.Rows).Where(row => range.Text(row, target) != "").Select(row => new Edit { Row = row }));
        }

        /// <summary>What the rule does, in one sentence.</summary>
        public string Description => rule?.Description;

        /// <summary>The chance that every filled row is right. 0 after Apply, which ranks nothing.</summary>
        public double Confidence => rule?.Confidence ?? 0;

        /// <summary>The row that the person should look at next, or null if there is none.</summary>
        public int? Question => rule?.Question + range.FirstRow;

        /// <summary>Where the column stands. Null unless a filler has learned it.</summary>
        public Standing? Standing => rule?.Standing;

        /// <summary>That in English, with what would help.</summary>
        public string Advice => rule?.Advice;

        /// <summary>The typed cells that may be slips. Each one's Example is its row.</summary>
        public IReadOnlyList<SuspectExample> Exceptions =>
            Array.ConvertAll(rule?.Exceptions ?? new SuspectExample[0], found => found.At(found.Example + range.FirstRow));

        /// <summary>The filled rows worth checking, the most doubtful first. The first use after a fill reads every row.</summary>
        public IReadOnlyList<Doubt> Doubts => doubts?.Value ?? new Doubt[0];

        internal string Name => range.Name(target);

        internal bool HasRule => rule != null;

        /// <summary>The person has typed over a cell, or with null cleared it. An empty text says that it should be blank.</summary>
        public void Correct(int row, object value)
        {
            int place = PlaceOf(row);
            BeginEdit();
            Put(place, new[] { value }, isOurs: Equals(value, written[place]));
            edits.RemoveAll(edit => edit.Row == place && (!edit.IsRejection || edit.Output == TypedText(place)));
            if (value is string || range.Text(place, target) != "")
            {
                edits.Add(new Edit { Row = place });
            }
        }

        /// <summary>The person says that the row's filled value is wrong. It is cleared, and never given there again.</summary>
        public void Reject(int row)
        {
            int place = PlaceOf(row);
            string output = TypedRows().Contains(place) ? null : Rule.Output(place);
            if (output == null)
            {
                throw new ArgumentException($"row {row} has no filled value", nameof(row));
            }
            BeginEdit();
            Put(place, new object[] { null }, isOurs: false);
            edits.Add(new Edit { Row = place, Output = output, IsRejection = true });
        }

        /// <summary>The values that these rows would show, without apostrophes. It writes nothing, and reads no other rows.</summary>
        public object[] Preview(int firstRow, int count) => Values(PlaceOf(firstRow), count, withApostrophes: false);

        /// <summary>The likeliest whole text for a row that begins with the prefix, or null.</summary>
        public string Complete(int row, string prefix, CancellationToken token = default(CancellationToken)) =>
            Teach(Lessons()).Complete(PlaceOf(row), prefix, token);

        /// <summary>A formula for the first row that gives what was learned. The ranges need their FirstCell.</summary>
        public SheetFormula GetFormula(bool asStored = false, CancellationToken token = default(CancellationToken))
        {
            FormulaOptions options = (asStored ? FormulaOptions.Stored : 0) | (owner.Options.Date1904 ? FormulaOptions.Dates1904 : 0);
            return (teacher.Filler ?? throw new InvalidOperationException("nothing has been learned")).GetFormula(owner.Places(), options, token);
        }

        /// <summary>Without an example, it has no rule.</summary>
        internal void Learn(int mostDoubts, CancellationToken token)
        {
            Edit[] lessons = Lessons(), examples = Array.FindAll(lessons, edit => !edit.IsRejection);
            RangeRule learned = null;
            if (examples.Length > 0 && (owner.Options.Search?.Strategy ?? Strategy.Guided) == Strategy.Guided)
            {
                Teach(lessons).Learn(token);
                learned = RangeRule.Learned(teacher.Filler, range, Name);
            }
            else if (examples.Length > 0)
            {
                int[] others = Enumerable.Range(0, range.Rows).Except(TypedRows()).Where(row => !range.IsBlank(row)).ToArray();
                learned = RangeRule.Synthesized(owner.Options.Search, range, Name, examples, others, token);
            }
            rule = learned;
            types = examples.Aggregate(CellTypes.None, (all, example) => all | range.Column(target).TypeOf(range[example.Row, target]));
            doubts = learned == null ? null : new Lazy<Doubt[]>(() => learned.Doubts(mostDoubts)
                .Where(doubt => ErrorIn(doubt.Row, learned.Reads) == null).Select(doubt => doubt.At(doubt.Row + range.FirstRow)).ToArray());
        }

        /// <summary>Takes up a saved rule. If the rows that were typed then hold the same now, it is the range that was saved.</summary>
        internal void Adopt(RangeRule saved, SavedColumn column)
        {
            rule = saved;
            types = column.Types;
            doubts = null;
            List<Edit> typed = column.Edits.FindAll(edit => !edit.IsRejection);
            if (typed.Count == 0 || column.Edits.Any(edit => edit.Row >= range.Rows) || !typed.All(edit => Holds(edit.Row, edit.Output)))
            {
                return;
            }
            foreach (Edit edit in typed.Where(edit => range.Text(edit.Row, target) != edit.Output))
            {
                written[edit.Row] = range[edit.Row, target];
            }
            // A cell that the rule does not explain has been typed since.
            var known = new HashSet<int>(typed.Select(edit => edit.Row));
            Func<int, bool> isFilled = row => Holds(row, rule.Output(row)) || range.IsError(row, target) && ErrorIn(row, rule.Reads) != null;
            edits = column.Edits.Concat(edits.Where(edit => !edit.IsRejection && !known.Contains(edit.Row) && !isFilled(edit.Row))).ToList();
        }

        internal SavedColumn Save() => new SavedColumn { Types = types, Program = Rule.Program, Edits = Lessons().ToList() };

        internal void Write(int first, int count)
        {
            if (count >= range.Rows)
            {
                Rule.FetchAllOutputs();
            }
            Put(first, Values(first, count, owner.Options.Apostrophes), isOurs: true);
        }

        internal void Release() => teacher.Dispose();

        private RangeRule Rule => rule ?? throw new InvalidOperationException("nothing has been filled");

        private int PlaceOf(int row) => owner.PlaceOf(row);

        private HashSet<int> TypedRows() => new HashSet<int>(edits.Where(edit => !edit.IsRejection).Select(edit => edit.Row));

        private bool HasOurApostrophe(int row) =>
            owner.Options.Apostrophes && written[row] is string text && text.StartsWith("'", StringComparison.Ordinal) && text.Equals(range[row, target]);

        private string TypedText(int row) => range.Text(row, target).Substring(HasOurApostrophe(row) ? 1 : 0);

        private bool Holds(int row, string output) =>
            output != null && (range.Text(row, target) == output || Equals(range[row, target], "'" + output)
                || range.Column(target).Value(output, types)?.Equals(range[row, target]) == true);

        /// <summary>The columns that may be read: one with an error in every example is not.</summary>
        private int[] SoundColumns()
        {
            int[] given = TypedRows().Where(row => !range.IsError(row, target)).ToArray();
            return Array.FindAll(range.Inputs, column => given.Length == 0 || !given.All(row => range.IsError(row, column)));
        }

        /// <summary>The edits that teach. A row with an error does not.</summary>
        private Edit[] Lessons()
        {
            int[] sound = SoundColumns();
            return edits
                .Where(edit => sound.Length > 0 && !range.IsError(edit.Row, target) && ErrorIn(edit.Row, sound) == null)
                .Select(edit => edit.IsRejection ? edit : new Edit { Row = edit.Row, Output = TypedText(edit.Row) })
                .ToArray();
        }

        private ColumnFiller Teach(Edit[] lessons)
        {
            teacher.Show(range.Table(), owner.OtherTables(), owner.Options.Search);
            int[] sound = SoundColumns();
            teacher.Filler.ChooseColumns(sound.Length == range.Inputs.Length ? new int[0] : Array.ConvertAll(sound, column => Array.IndexOf(range.Inputs, column)));
            teacher.Filler.SetName(Name);
            teacher.Tell(lessons);
            return teacher.Filler;
        }

        private object ErrorIn(int row, int[] columns)
        {
            foreach (int column in columns)
            {
                if (range.IsError(row, column))
                {
                    return range[row, column];
                }
            }
            return null;
        }

        private object[] Values(int first, int count, bool withApostrophes)
        {
            var values = new object[Math.Min((int)Marshalling.Size(count, nameof(count)), range.Rows - first)];
            HashSet<int> typed = TypedRows();
            ILookup<int, string> rejected = edits.Where(edit => edit.IsRejection).ToLookup(edit => edit.Row, edit => edit.Output);
            for (int row = first; row < first + values.Length; row++)
            {
                object value = typed.Contains(row) ? TypedValue(row, withApostrophes) : FilledValue(row, rejected, withApostrophes);
                // COM hands an error over as a bare number, but takes it back only in a wrapper.
#pragma warning disable 618 // Marked obsolete in netstandard2.1 alone, with nothing in its place.
                values[row - first] = value is int code && CellText.IsError(value) ? new ErrorWrapper(code) : value;
#pragma warning restore 618
            }
            return values;
        }

        private object TypedValue(int row, bool withApostrophes)
        {
            if (!(range[row, target] is string))
            {
                return range[row, target];
            }
            string text = TypedText(row);
            return withApostrophes && CellText.CouldBeReread(text) ? "'" + text : text;
        }

        private object FilledValue(int row, ILookup<int, string> rejected, bool withApostrophes)
        {
            object error = ErrorIn(row, Rule.Reads);
            string output = error == null && (Rule.NeedsTable || !range.IsBlank(row)) ? Rule.Output(row) : null;
            if (string.IsNullOrEmpty(output) || rejected.Count > 0 && rejected[row].Contains(output))
            {
                return error ?? (owner.Options.Apostrophes ? null : "");
            }
            object value = types == CellTypes.None ? null : range.Column(target).Value(output, types);
            return value ?? (withApostrophes ? "'" + output : output);
        }

        private void BeginEdit()
        {
            List<Edit> before = edits;
            edits = new List<Edit>(before);
            owner.History.BeginStep();
            owner.History.OnUndo(() => edits = before);
        }

        /// <summary>Writes cells from a row on, and keeps those that change for Undo.</summary>
        private void Put(int first, object[] values, bool isOurs)
        {
            var changes = new List<Change>(values.Length);
            for (int row = first; row < first + values.Length; row++)
            {
                object value = values[row - first], old = range[row, target];
                if (!Equals(value, old))
                {
                    changes.Add(new Change { Row = row, Value = old, Written = written[row] });
                    range[row, target] = value;
                }
                written[row] = isOurs ? value : null;
            }
            changes.TrimExcess();
            owner.History.OnUndo(() => changes.ForEach(change =>
            {
                range[change.Row, target] = change.Value;
                written[change.Row] = change.Written;
            }));
        }

        private struct Change
        {
            public int Row;
            public object Value;
            public object Written;
        }
    }
}
