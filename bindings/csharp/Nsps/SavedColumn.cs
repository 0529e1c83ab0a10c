using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Text;

namespace Nsps
{
    /// <summary>The types of value that a filled cell can be given, besides text.</summary>
    [Flags]
    internal enum CellTypes
    {
        None = 0,
        Number = 1,
        Serial = 2,
        DateTime = 4,
        Boolean = 8,
    }

    /// <summary>An output that the person typed or rejected, on a row that counts from 0.</summary>
    internal struct Edit
    {
        public int Row;
        public string Output;
        public bool IsRejection;
    }

    /// <summary>One column of the text that RangeFiller.Save gives. docs/csharp.md has both versions of the format.</summary>
    internal sealed class SavedColumn
    {
        private const string Heading = "nsps range ";
        private const string Version = "2\n";
        private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

        public CellTypes Types;
        public string Program;
        public List<Edit> Edits = new List<Edit>();

        public static string Write(IEnumerable<SavedColumn> columns)
        {
            var text = new StringBuilder(Heading + Version);
            Action<string> field = value => text.Append(value.Length.ToString(Invariant)).Append(':').Append(value).Append('\n');
            Action<int> number = value => field(value.ToString(Invariant));
            foreach (SavedColumn column in columns)
            {
                number((int)column.Types);
                field(column.Program);
                number(column.Edits.Count);
                foreach (Edit edit in column.Edits)
                {
                    number(edit.Row);
                    field(edit.IsRejection ? "rejected" : "typed");
                    field(edit.Output);
                }
            }
            return text.ToString();
        }

        public static List<SavedColumn> Read(string saved)
        {
            if (!saved.StartsWith(Heading, StringComparison.Ordinal))
            {
                string[] parts = saved.Split(new[] { '\n' }, 2);
                return new List<SavedColumn> { new SavedColumn { Types = (CellTypes)Number(parts[0]), Program = parts.Length == 2 ? parts[1] : throw Damaged() } };
            }
            if (!saved.StartsWith(Heading + Version, StringComparison.Ordinal))
            {
                throw new NspsException(Status.Unsupported, "this was saved in a newer format", -1);
            }
            Queue<string> fields = Fields(saved, Heading.Length + Version.Length);
            Func<string> next = () => fields.Count > 0 ? fields.Dequeue() : throw Damaged();
            var columns = new List<SavedColumn>();
            do
            {
                var column = new SavedColumn { Types = (CellTypes)Number(next()), Program = next() };
                for (int left = Number(next()); left > 0; left--)
                {
                    column.Edits.Add(new Edit { Row = Number(next()), IsRejection = next() == "rejected", Output = next() });
                }
                columns.Add(column);
            }
            while (fields.Any());
            return columns;
        }

        /// <summary>A cell of each kind that its outputs become.</summary>
        public FillCell[] Likeness(string format)
        {
            var kinds = new Dictionary<FillCellKind, bool>
            {
                [FillCellKind.Text] = true,
                [FillCellKind.Number] = Types.HasFlag(CellTypes.Number),
                [FillCellKind.Date] = (Types & (CellTypes.Serial | CellTypes.DateTime)) != 0,
                [FillCellKind.Boolean] = Types.HasFlag(CellTypes.Boolean),
            };
            return kinds.Where(kind => kind.Value).Select(kind => new FillCell { Kind = kind.Key, Format = format }).ToArray();
        }

        private static Queue<string> Fields(string saved, int start)
        {
            var fields = new Queue<string>();
            while (start < saved.Length)
            {
                int colon = saved.IndexOf(':', start);
                int length = Number(saved.Substring(start, Math.Max(colon - start, 0)));
                if (length >= saved.Length - colon - 1 || saved[colon + 1 + length] != '\n')
                {
                    throw Damaged();
                }
                fields.Enqueue(saved.Substring(colon + 1, length));
                start = colon + length + 2;
            }
            return fields;
        }

        private static int Number(string text) => int.TryParse(text.Trim(), NumberStyles.None, Invariant, out int number) ? number : throw Damaged();

        private static ArgumentException Damaged() => new ArgumentException("this is not what Save gave", "saved");
    }
}
