using System;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>What a cell holds.</summary>
    public enum FillCellKind
    {
        /// <summary>Nothing.</summary>
        Empty = 0,
        /// <summary>Text, which must be stored as text whatever it looks like.</summary>
        Text = 1,
        /// <summary>A number. Under a format for dates or times, it is taken for a Date.</summary>
        Number = 2,
        /// <summary>A date, a time or a length of time, as a serial number of days.</summary>
        Date = 3,
        /// <summary>False if its number is 0, and otherwise true.</summary>
        Boolean = 4,
        /// <summary>An error, whose text is such as "#N/A".</summary>
        Error = 5,
        /// <summary>A formula whose value was never computed.</summary>
        Uncomputed = 6,
    }

    /// <summary>Whose a cell's value is.</summary>
    public enum FillAuthor
    {
        /// <summary>The person's.</summary>
        Person = 0,
        /// <summary>A rule's.</summary>
        Rule = 1,
        /// <summary>A rule's that is below the least confidence. It may be shown, but is not to be written.</summary>
        Guess = 2,
    }

    /// <summary>What a mark says of its area.</summary>
    public enum FillMarkKind
    {
        /// <summary>These are a table's rows of data, without its header and its totals.</summary>
        Table = 0,
        /// <summary>These rows name the columns of the table below them.</summary>
        Header = 1,
        /// <summary>These rows are data, whatever they look like.</summary>
        Data = 2,
        /// <summary>These rows are no part of any table.</summary>
        Skipped = 3,
        /// <summary>The mark's name is that of these columns.</summary>
        Name = 4,
        /// <summary>These cells are merged.</summary>
        Merged = 5,
        /// <summary>These rows are read and filled, but not asked about.</summary>
        Hidden = 6,
        /// <summary>These cells are never written.</summary>
        Locked = 7,
        /// <summary>A filled value is from these cells. Only a sheet says this.</summary>
        Origin = 8,
    }

    /// <summary>What a note is about. Later versions may add kinds.</summary>
    public enum FillNoteKind
    {
        /// <summary>Likely rules give the row different outputs.</summary>
        Disagreement = 0,
        /// <summary>The rule gives it no output.</summary>
        NoOutput = 1,
        /// <summary>It looks unlike the examples, or unlike all that a saved rule was learned on.</summary>
        Unusual = 2,
        /// <summary>A typed cell may be a slip.</summary>
        Slip = 3,
        /// <summary>A typed cell is a case that the rule lacks.</summary>
        Unexplained = 4,
        /// <summary>The person has rejected the note's value here.</summary>
        Rejected = 5,
        /// <summary>The rule reads an error in this row, and passes it on.</summary>
        Error = 6,
        /// <summary>Formulas from this cell down have no stored values.</summary>
        Uncomputed = 7,
        /// <summary>This column is not read, since it is only begun.</summary>
        Unread = 8,
    }

    /// <summary>A rectangle of cells, counted from 0.</summary>
    public struct FillArea
    {
        /// <summary>Its first row.</summary>
        public int Top { get; set; }

        /// <summary>Its first column.</summary>
        public int Left { get; set; }

        /// <summary>The row after its last.</summary>
        public int Bottom { get; set; }

        /// <summary>The column after its last.</summary>
        public int Right { get; set; }

        internal RawArea Raw => new RawArea { Top = Place(Top), Left = Place(Left), Bottom = Place(Bottom), Right = Place(Right) };

        internal static uint Place(int place) => place >= 0 ? (uint)place : throw new ArgumentOutOfRangeException(nameof(place));

        internal static FillArea Of(RawArea raw) => new FillArea { Top = (int)raw.Top, Left = (int)raw.Left, Bottom = (int)raw.Bottom, Right = (int)raw.Right };
    }

    /// <summary>One cell of a grid. A null text is empty.</summary>
    public struct FillCell
    {
        /// <summary>Its row, from 0.</summary>
        public int Row { get; set; }

        /// <summary>Its column, from 0.</summary>
        public int Column { get; set; }

        /// <summary>What it holds.</summary>
        public FillCellKind Kind { get; set; }

        /// <summary>That of a number, a date or a boolean.</summary>
        public double Number { get; set; }

        /// <summary>That of a text or an error.</summary>
        public string Text { get; set; }

        /// <summary>Its number format as English Excel writes it, such as "0.00%".</summary>
        public string Format { get; set; }

        /// <summary>Its formula, if it has one. Where the text is not at hand, "=" will do.</summary>
        public string Formula { get; set; }

        /// <summary>Whose the value is. A sheet does not read this.</summary>
        public FillAuthor Author { get; set; }

        /// <summary>One that holds text.</summary>
        public static FillCell OfText(int row, int column, string text) => new FillCell { Row = row, Column = column, Kind = FillCellKind.Text, Text = text };

        /// <summary>One that holds a number, or under such a format a date.</summary>
        public static FillCell OfNumber(int row, int column, double number, string format = null) =>
            new FillCell { Row = row, Column = column, Kind = FillCellKind.Number, Number = number, Format = format };

        internal static FillCell Of(RawCell raw) => new FillCell
        {
            Row = (int)raw.Row, Column = (int)raw.Column, Kind = (FillCellKind)raw.Kind, Number = raw.Number,
            Text = Decode(raw.Text), Format = Decode(raw.Format), Formula = Decode(raw.Formula), Author = (FillAuthor)raw.Author,
        };
    }

    /// <summary>Something that is so of an area of a grid.</summary>
    public struct FillMark
    {
        /// <summary>What is so.</summary>
        public FillMarkKind Kind { get; set; }

        /// <summary>The grid's name.</summary>
        public string Grid { get; set; }

        /// <summary>Where.</summary>
        public FillArea Area { get; set; }

        /// <summary>That of a table or of columns, or else empty.</summary>
        public string Name { get; set; }

        internal static FillMark Of(RawMark raw) =>
            new FillMark { Kind = (FillMarkKind)raw.Kind, Grid = Decode(raw.Grid), Area = FillArea.Of(raw.Area), Name = Decode(raw.Name) };
    }

    /// <summary>Something that a person may want to know of a cell.</summary>
    public struct FillNote
    {
        /// <summary>What it is about.</summary>
        public FillNoteKind Kind { get; internal set; }

        /// <summary>The cell's row.</summary>
        public int Row { get; internal set; }

        /// <summary>The cell's column.</summary>
        public int Column { get; internal set; }

        /// <summary>For the first three kinds, the chance that the row is wrong.</summary>
        public double Score { get; internal set; }

        /// <summary>A text that its kind speaks of, such as what the rule gives.</summary>
        public string Value { get; internal set; }

        /// <summary>All of it in English, to follow the cell's name.</summary>
        public string Text { get; internal set; }

        internal static FillNote Of(RawNote raw) => new FillNote
        {
            Kind = (FillNoteKind)raw.Kind, Row = (int)raw.Row, Column = (int)raw.Column, Score = raw.Score, Value = Decode(raw.Value), Text = Decode(raw.Text),
        };
    }

    /// <summary>Where a new column stands after the last learning.</summary>
    public struct FillReport
    {
        /// <summary>What its rule does, in one sentence. Empty without an example.</summary>
        public string Description { get; internal set; }

        /// <summary>The chance that every row is right. It is 0 for a saved rule.</summary>
        public double Confidence { get; internal set; }

        /// <summary>What it needs.</summary>
        public Standing Standing { get; internal set; }

        /// <summary>The same in English, with what would help.</summary>
        public string Advice { get; internal set; }

        /// <summary>The row that the person should look at next.</summary>
        public int? Question { get; internal set; }

        /// <summary>How many of its cells the rule was learned from.</summary>
        public int Examples { get; internal set; }

        internal static FillReport Of(RawReport raw) => new FillReport
        {
            Description = Decode(raw.Description), Confidence = raw.Confidence, Standing = (Standing)raw.Standing, Advice = Decode(raw.Advice),
            Question = raw.Question < 0 ? (int?)null : (int)raw.Question, Examples = (int)raw.Examples,
        };
    }
}
