using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Threading;

namespace Nsps
{
    /// <summary>One column that a RangeFiller fills. Rows and columns are counted as the range counts them.</summary>
    public sealed class RangeColumn
    {
        // Inside, rows and columns count from 0.
        private readonly RangeFiller owner;
        private readonly RangeGrid range;
        private FillReport? report;
        private FillNote[] notes = new FillNote[0];
        private Lazy<Doubt[]> doubts;
        // Those of a saved rule that fills it.
        private CellTypes? savedTypes;
        private bool writesDateTimes;

        internal RangeColumn(RangeFiller owner, RangeGrid range, int target)
        {
            this.owner = owner;
            this.range = range;
            Target = target;
        }

        /// <summary>What the rule does, in one sentence.</summary>
        public string Description => report?.Description;

        /// <summary>The chance that every filled row is right. 0 after Apply, which ranks nothing.</summary>
        public double Confidence => report?.Confidence ?? 0;

        /// <summary>The row that the person should look at next, or null if there is none.</summary>
        public int? Question => report?.Question + range.FirstRow;

        /// <summary>Where the column stands. Null unless a filler has learned it.</summary>
        public Standing? Standing => IsAFillers ? report?.Standing : null;

        /// <summary>That in English, with what would help.</summary>
        public string Advice => IsAFillers ? report?.Advice : null;

        /// <summary>The typed cells that may be slips. Each one's Example is its row.</summary>
        public IReadOnlyList<SuspectExample> Exceptions => notes
            .Where(note => note.Kind == FillNoteKind.Slip || note.Kind == FillNoteKind.Unexplained)
            .Select(note => new SuspectExample { Example = note.Row + range.FirstRow, Expected = note.Value }).ToArray();

        /// <summary>
        /// The filled rows worth checking, the most doubtful first. After Apply, they are those unlike all that the rule was
        /// learned on. The first use after a fill reads every row.
        /// </summary>
        public IReadOnlyList<Doubt> Doubts => doubts?.Value ?? new Doubt[0];

        internal int Target { get; }

        internal string Name => range.NameOf(Target);

        internal bool HasRule => report != null;

        private FillSheet Sheet => owner.Sheet;

        private bool IsAFillers => savedTypes == null && (owner.Options.Search?.Strategy ?? Strategy.Guided) == Strategy.Guided;

        /// <summary>The person has typed over a cell, or with null cleared it. An empty text says that it should be blank.</summary>
        public void Correct(int row, object value)
        {
            int place = owner.PlaceOf(row);
            owner.AddColumns();
            range[place, Target] = value;
            Sheet.Edit(range.Cell(place, Target));
        }

        /// <summary>The person says that the row's filled value is wrong. It is cleared, and never given there again.</summary>
        public void Reject(int row)
        {
            int place = owner.PlaceOf(row);
            if (!Sheet.GetCells(AreaOf(place, 1)).Any(cell => cell.Author != FillAuthor.Person && cell.Kind != FillCellKind.Error))
            {
                throw new ArgumentException($"row {row} has no filled value", nameof(row));
            }
            Sheet.Reject(place, Target);
            Write(place, 1);
        }

        /// <summary>Lets the rule read only these columns, from the next learning. With none, it reads all but the targets again.</summary>
        public void ChooseColumns(params int[] columns)
        {
            owner.AddColumns();
            Sheet.ChooseColumns(Target, columns.Length == 0 ? owner.Inputs : Array.ConvertAll(columns, column => column - range.FirstColumn));
        }

        /// <summary>The values that these rows would show, without apostrophes. It writes nothing, and reads no other rows.</summary>
        public object[] Preview(int firstRow, int count)
        {
            FillArea area = AreaOf(owner.PlaceOf(firstRow), count);
            object[] values = Enumerable.Repeat(Blank, area.Bottom - area.Top).ToArray();
            foreach (FillCell cell in Sheet.GetCells(area))
            {
                bool isAsTyped = cell.Author == FillAuthor.Person && cell.Kind != FillCellKind.Text;
                values[cell.Row - area.Top] = isAsTyped ? ExcelValues.Wrapped(range[cell.Row, Target]) : owner.Values.ValueOf(cell, writesDateTimes);
            }
            return values;
        }

        /// <summary>The likeliest whole text for a row that begins with the prefix, or null.</summary>
        public string Complete(int row, string prefix, CancellationToken token = default(CancellationToken))
        {
            owner.Teach(token);
            return Ask(row, (filler, place) => filler.Complete(place, prefix, token));
        }

        /// <summary>The different texts that the learned rules give a row, the shown one first.</summary>
        public Alternative[] GetAlternatives(int row) => Ask(row, (filler, place) => filler.GetAlternatives(place)) ?? new Alternative[0];

        /// <summary>Which part of which of a row's own cells gave each part of its output's text, or null if it has none.</summary>
        public Origin[] GetOrigins(int row) => Ask(row, (filler, place) => filler.GetOrigins(place))?.Select(origin =>
        {
            origin.Column += range.FirstColumn + (origin.Column < Target ? 0 : 1);
            return origin;
        }).ToArray();

        /// <summary>A formula for the first row that gives what was learned. The ranges need their FirstCell.</summary>
        public SheetFormula GetFormula(bool asStored = false, CancellationToken token = default(CancellationToken))
        {
            FormulaOptions options = (asStored ? FormulaOptions.Stored : 0) | (owner.Options.Date1904 ? FormulaOptions.Dates1904 : 0);
            using (ColumnFiller filler = HasRule && IsAFillers ? Sheet.GetFiller(Target) : throw new InvalidOperationException("nothing has been learned"))
            using (FillProgram program = filler.GetProgram())
            {
                // A column that is read as it is shown has another name there, and its texts are not what a formula finds.
                Func<int, char?> kindOf = column =>
                    column == Target ? '-' : (program.GetName(column < Target ? column : column - 1) ?? "") == range.NameOf(column) ? (char?)null : 'm';
                return filler.GetFormula(owner.OtherPlaces().Concat(new[] { range.PlaceAs(null, kindOf) }).ToArray(), options, token);
            }
        }

        /// <summary>Takes in what the sheet has learned.</summary>
        internal void Refresh(int mostDoubts)
        {
            FillReport learned = Sheet.GetReport(Target);
            report = learned.Description == "" ? (FillReport?)null : learned;
            notes = Sheet.GetNotes(Target, 0);
            doubts = new Lazy<Doubt[]>(() => Sheet.GetNotes(Target, mostDoubts).Where(note => note.Kind <= FillNoteKind.Unusual)
                .Select(note => new Doubt { Row = note.Row + range.FirstRow, Score = note.Score, Reason = (Reason)note.Kind }).ToArray());
            writesDateTimes = savedTypes == null
                ? Enumerable.Range(0, range.Rows).Any(row => range[row, Target] is DateTime)
                : (savedTypes & (CellTypes.DateTime | CellTypes.Serial)) == CellTypes.DateTime;
        }

        internal void Forget()
        {
            report = null;
            doubts = null;
            notes = new FillNote[0];
        }

        /// <summary>With null, it is learned again.</summary>
        internal void Apply(SavedColumn saved)
        {
            savedTypes = saved?.Types;
            using (FillProgram program = saved == null ? null : FillProgram.Parse(saved.Program))
            {
                Sheet.Apply(Target, program, saved?.Likeness(range.FormatOf(Target)) ?? new FillCell[0]);
            }
        }

        /// <summary>
        /// If the rows that were typed then hold the same now, it is the range that was saved. The cells that the rule gives are
        /// then the rule's again, and any other has been typed since.
        /// </summary>
        internal void Recognise(SavedColumn saved)
        {
            Edit[] typed = saved.Edits.Where(edit => !edit.IsRejection).ToArray();
            if (typed.Length == 0 || saved.Edits.Any(edit => edit.Row >= range.Rows) || !typed.All(Holds))
            {
                return;
            }
            foreach (Edit edit in typed.Where(edit => Equals(range[edit.Row, Target], "'" + edit.Output)))
            {
                range.OwnApostrophe(edit.Row, Target);
            }
            FillArea whole = AreaOf(0, range.Rows);
            Sheet.SetCells(range.Name, typed.Select(edit => range.Cell(edit.Row, Target)), whole);
            Sheet.Edit(typed.Where(edit => edit.Output == "").Select(edit => FillCell.OfText(edit.Row, Target, "")).ToArray());
            Apply(saved);
            Sheet.Learn();
            ILookup<int, Edit> rejections = saved.Edits.Where(edit => edit.IsRejection).ToLookup(edit => edit.Row);
            foreach (FillCell cell in Sheet.GetCells(whole).Where(cell => cell.Author != FillAuthor.Person))
            {
                FillCell held = range.Cell(cell.Row, Target);
                bool isText = held.Text == cell.Text || held.Text == "'" + cell.Text;
                if (cell.Kind == FillCellKind.Text ? isText : held.Kind != FillCellKind.Text && held.Number == cell.Number)
                {
                    range[cell.Row, Target] = null;
                }
                if (rejections[cell.Row].Any(edit => Shows(cell, edit.Output)))
                {
                    Sheet.Reject(cell.Row, Target);
                }
            }
        }

        internal SavedColumn Save()
        {
            using (FillProgram program = HasRule ? Sheet.GetProgram(Target) : throw NothingFilled())
            using (ColumnFiller filler = Sheet.GetFiller(Target))
            {
                int[] rows = filler.GetTypedRows();
                IEnumerable<Edit> rejected = Sheet.GetNotes(Target, 0).Where(note => note.Kind == FillNoteKind.Rejected)
                    .Select(note => new Edit { Row = note.Row, Output = note.Value, IsRejection = true });
                return new SavedColumn
                {
                    Types = savedTypes ?? rows.Aggregate(CellTypes.None, (types, row) => types | TypeOf(row)),
                    Program = program.ToText(),
                    Edits = rejected.Concat(rows.Select(row => new Edit { Row = row, Output = filler.GetOutput(row) })).ToList(),
                };
            }
        }

        /// <summary>Writes what has changed in these rows, and makes each of their cells fit to be handed back to Excel.</summary>
        internal void Write(int first, int count)
        {
            FillArea area = AreaOf(first, count);
            Array.ForEach(Sheet.TakeChanges(area), Put);
            for (int row = area.Top; row < area.Bottom; row++)
            {
                FillCell cell = range.Cell(row, Target);
                if (cell.Kind == FillCellKind.Text && owner.Options.Apostrophes && ExcelValues.CouldBeReread(cell.Text))
                {
                    range.PutAsText(row, Target, cell.Text);
                }
                range[row, Target] = cell.Kind == FillCellKind.Empty ? Blank : ExcelValues.Wrapped(range[row, Target]);
            }
        }

        internal void Put(FillCell cell)
        {
            if (cell.Kind == FillCellKind.Text && owner.Options.Apostrophes && (cell.Author != FillAuthor.Person || ExcelValues.CouldBeReread(cell.Text)))
            {
                range.PutAsText(cell.Row, Target, cell.Text);
            }
            else
            {
                range[cell.Row, Target] = owner.Values.ValueOf(cell, writesDateTimes) ?? Blank;
            }
        }

        private object Blank => owner.Options.Apostrophes ? null : "";

        private static InvalidOperationException NothingFilled() => new InvalidOperationException("nothing has been filled");

        /// <summary>Whether a cell is what a saved text says. Of a date or a truth, it is enough that it is no text.</summary>
        private static bool Shows(FillCell cell, string output)
        {
            if (cell.Kind == FillCellKind.Text || cell.Kind == FillCellKind.Empty || output == "")
            {
                return cell.Kind <= FillCellKind.Text && ((cell.Text ?? "") == output || cell.Text == "'" + output);
            }
            bool isNumber = double.TryParse(output.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
            return !isNumber || Math.Abs((number / (output.EndsWith("%", StringComparison.Ordinal) ? 100 : 1)) - cell.Number) <= 1e-11 * Math.Abs(cell.Number);
        }

        private bool Holds(Edit edit) => Shows(range.Cell(edit.Row, Target), edit.Output);

        private FillArea AreaOf(int first, int count) => HasRule
            ? new FillArea { Top = first, Bottom = first + Math.Min((int)Marshalling.Size(count, nameof(count)), range.Rows - first), Left = Target, Right = Target + 1 }
            : throw NothingFilled();

        private CellTypes TypeOf(int row)
        {
            FillCellKind kind = Sheet.GetCells(AreaOf(row, 1)).FirstOrDefault().Kind;
            CellTypes date = range[row, Target] is DateTime ? CellTypes.DateTime : CellTypes.Serial;
            return kind == FillCellKind.Number ? CellTypes.Number : kind == FillCellKind.Date ? date : kind == FillCellKind.Boolean ? CellTypes.Boolean : CellTypes.None;
        }

        /// <summary>Null for a row beyond the last that has a cell, and before the first learning.</summary>
        private T Ask<T>(int row, Func<ColumnFiller, int, T> question) where T : class
        {
            int? place = Sheet.GetFillerRow(Target, owner.PlaceOf(row));
            using (ColumnFiller filler = place == null ? null : Sheet.GetFiller(Target))
            {
                return place == null ? null : question(filler, place.Value);
            }
        }
    }
}
