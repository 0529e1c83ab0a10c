using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using Nsps;

/// <summary>
/// Fills the last column of a range as Excel hands one over: an object[,] counted from 1, of strings, doubles, dates,
/// booleans and nulls. Nothing here depends on the user's culture.
/// </summary>
internal sealed class Sheet
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] DateFormats = { "yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss" };

    private readonly object[,] range;
    private readonly int target;
    // The rows that the person typed. Cells that we filled are never taken for examples.
    private readonly SortedDictionary<int, object> typed = new SortedDictionary<int, object>();
    private string programText;
    private TypeCode outputType = TypeCode.String;

    public Sheet(object[,] range)
    {
        this.range = range;
        target = range.GetUpperBound(1);
        foreach (int row in Rows().Where(row => Text(range[row, target]) != ""))
        {
            typed[row] = range[row, target];
        }
    }

    /// <summary>The rows to highlight, the most doubtful first.</summary>
    public int[] Doubtful { get; private set; } = new int[0];

    public string Description { get; private set; }

    /// <summary>Makes a range as Excel would.</summary>
    public static object[,] Range(params object[][] rows)
    {
        var range = (object[,])Array.CreateInstance(typeof(object), new[] { rows.Length, rows[0].Length }, new[] { 1, 1 });
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                range[row + 1, column + 1] = rows[row][column];
            }
        }
        return range;
    }

    public static string Text(object cell)
    {
        switch (Convert.GetTypeCode(cell))
        {
            case TypeCode.String:
                return (string)cell;
            case TypeCode.Double:
            case TypeCode.Decimal:
                return ((IFormattable)cell).ToString("0.############################", Invariant);
            case TypeCode.DateTime:
                var date = (DateTime)cell;
                return date.ToString(DateFormats[date.TimeOfDay == TimeSpan.Zero ? 0 : 1], Invariant);
            case TypeCode.Boolean:
                return (bool)cell ? "TRUE" : "FALSE";
            default:
                return ""; // Empty, missing, or an error such as #N/A.
        }
    }

    public void Fill()
    {
        int[] open = OpenRows();
        using (var synthesizer = new Synthesizer())
        {
            foreach (KeyValuePair<int, object> example in typed)
            {
                synthesizer.AddExample(Cells(example.Key), Text(example.Value));
            }
            foreach (int row in open)
            {
                synthesizer.AddInput(Cells(row));
            }
            using (Ranking ranking = synthesizer.Rank(1))
            using (FillProgram program = ranking.GetProgram(0))
            {
                var strong = synthesizer.GetDoubts(ranking, 3).Where(doubt => doubt.Score >= 0.2);
                Doubtful = strong.Select(doubt => open[doubt.Row]).ToArray();
                TypeCode[] types = typed.Values.Select(Convert.GetTypeCode).Distinct().ToArray();
                outputType = types.Length == 1 ? types[0] : TypeCode.String;
                Write(program);
            }
        }
    }

    /// <summary>The person has typed over a cell.</summary>
    public void Correct(int row, object value)
    {
        range[row, target] = typed[row] = value;
        Fill();
    }

    /// <summary>What to keep in the workbook: the type of the outputs, then the program.</summary>
    public string Save() => outputType + "\n" + programText;

    public void Apply(string saved)
    {
        string[] parts = saved.Split(new[] { '\n' }, 2);
        outputType = (TypeCode)Enum.Parse(typeof(TypeCode), parts[0]);
        using (FillProgram program = FillProgram.Parse(parts[1]))
        {
            Write(program);
        }
    }

    private IEnumerable<int> Rows() => Enumerable.Range(range.GetLowerBound(0), range.GetLength(0));

    private int[] OpenRows() => Rows().Where(row => !typed.ContainsKey(row) && Cells(row).Any(cell => cell != "")).ToArray();

    private IEnumerable<int> InputColumns() => Enumerable.Range(range.GetLowerBound(1), range.GetLength(1) - 1);

    private string[] Cells(int row) => InputColumns().Select(column => Text(range[row, column])).ToArray();

    private void Write(FillProgram program)
    {
        int[] open = OpenRows();
        var columns = InputColumns().Select(column => (IReadOnlyList<string>)open.Select(row => Text(range[row, column])).ToArray());
        RowResult[] results = program.RunColumns(columns.ToArray());
        for (int i = 0; i < open.Length; i++)
        {
            range[open[i], target] = string.IsNullOrEmpty(results[i].Output) ? null : Value(results[i].Output);
        }
        programText = program.ToText();
        Description = program.Describe();
    }

    /// <summary>A cell of the examples' type. Excel's apostrophe keeps text from being read as a formula or number.</summary>
    private object Value(string output)
    {
        if (outputType == TypeCode.Double && double.TryParse(output, NumberStyles.Float, Invariant, out double number))
        {
            return number;
        }
        if (outputType == TypeCode.DateTime && DateTime.TryParseExact(output, DateFormats, Invariant, DateTimeStyles.None, out DateTime date))
        {
            return date;
        }
        return "'" + output;
    }
}
