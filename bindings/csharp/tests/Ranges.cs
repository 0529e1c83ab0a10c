using System;
using System.Globalization;
using System.Linq;
using System.Runtime.InteropServices;
using Nsps;

/// <summary>Fills ranges of the values that Excel-DNA and COM hand over.</summary>
internal static class Ranges
{
    private enum ExcelError
    {
        ExcelErrorNA = 42,
    }

    public static void Run()
    {
        ValuesAreReadAndWrittenInTheirTypes();
        SerialDatesFollowTheColumnsFormat();
        ErrorsArePassedOnAndTeachNothing();
        RowsAreCountedAsTheRangeCountsThem();
    }

    private static RangeFiller Fills(object[,] range, RangeOptions options, params object[] wanted)
    {
        var filler = new RangeFiller(range, options);
        filler.Fill();
        int column = options?.Target ?? range.GetUpperBound(1);
        object[] last = Enumerable.Range(range.GetUpperBound(0) + 1 - wanted.Length, wanted.Length).Select(row => range[row, column]).ToArray();
        Tests.Expect(last.SequenceEqual(wanted), $"{CultureInfo.CurrentCulture}: {string.Join("|", last)}, not {string.Join("|", wanted)}");
        return filler;
    }

    private static RangeOptions Formats(params string[] formats) => new RangeOptions { NumberFormats = formats };

    private static void ValuesAreReadAndWrittenInTheirTypes()
    {
        object[,] mixed =
        {
            { 1234.5, new DateTime(2021, 3, 19), "2021: 1234.5" },
            { 20.75, new DateTime(2018, 7, 4), "2018: 20.75" },
            { 0.1 + 0.2, new DateTime(1999, 12, 31), new ExcelEmpty() },
            { null, new ExcelEmpty(), null },
        };
        Fills(mixed, null, "'1999: 0.3", null);
        Fills(new object[,] { { "k:one", "one" }, { "k:3x", "3x" }, { "k:=1+1", null }, { "k:007", null } }, null, "'=1+1", "'007");
        Fills(new object[,] { { "ok=true", true }, { "ok=false", false }, { "on=true", null } }, null, true);

        RangeFiller filler = Fills(new object[,] { { "3.5 kg", 3.5 }, { "11 g", 11.0 }, { "0.125 lb", null } }, null, 0.125);
        object[,] later = { { "7.75 oz", null }, { "12345678901234567890 oz", null } };
        new RangeFiller(later).Apply(filler.Save());
        Tests.Expect(Equals(later[0, 1], 7.75) && Equals(later[1, 1], "'12345678901234567890"), $"reloaded: {later[0, 1]}, {later[1, 1]}");
    }

    private static void SerialDatesFollowTheColumnsFormat()
    {
        Fills(new object[,] { { 44274.0, "19 March 2021" }, { 36525.0, null }, { 59.0, null } }, Formats("[$-409]d-mmm-yy;@", "General"), "'31 December 1999", "'28 February 1900");
        Fills(new object[,] { { 44274.0, "#44274" }, { 36525.0, null } }, Formats("0 \"days\";[Red]-0", "General"), "'#36525");
        Fills(new object[,] { { "due 19 March 2021", 44274.0 }, { "due 31 December 1999", null } }, Formats("@", "m/d/yyyy"), 36525.0);
        Fills(new object[,] { { "at 6:45 PM", 0.78125 }, { "at 1:30 PM", 0.5625 }, { "at 10:30 AM", null } }, Formats("@", "h:mm"), 0.4375);
        var mac = new RangeOptions { NumberFormats = new[] { "yyyy-mm-dd", null }, Date1904 = true };
        Fills(new object[,] { { 42812.0, "19 March 2021" }, { 35063.0, null } }, mac, "'31 December 1999");
    }

    private static void ErrorsArePassedOnAndTeachNothing()
    {
        const int ComDivisionByZero = -2146826281;
        object[,] range =
        {
            { "Mira Holt", "Leeds", "Holt" },
            { ExcelError.ExcelErrorNA, "York", "nobody" },
            { "Bo Nash", "Hull", ExcelError.ExcelErrorNA },
            { "Jon Pike", ExcelError.ExcelErrorNA, null },
            { ExcelError.ExcelErrorNA, "Bath", null },
            { ComDivisionByZero, "Ely", null },
            { "Su Lind", "Ayr", null },
        };
        RangeFiller filler = Fills(range, null, "'Lind");
        object[] wanted = { "nobody", ExcelError.ExcelErrorNA, "'Pike", ExcelError.ExcelErrorNA };
        Tests.Expect(wanted.SequenceEqual(Enumerable.Range(1, 4).Select(row => range[row, 2])), "errors are passed on");
        Tests.Expect((range[5, 2] as ErrorWrapper)?.ErrorCode == ComDivisionByZero, "COM's error is wrapped");
        Tests.Expect(!filler.Save().Contains("nobody"), filler.Save());
    }

    private static void RowsAreCountedAsTheRangeCountsThem()
    {
        string[] shorts = { "M. Holt", "J. Pike", "S. Lndqvist", "B. Nash", null, null };
        string[] names = { "Mira Holt", "Jon Pike", "Su Lindqvist", "Bo Nash", "Ana Reyes", "7" };
        var range = (object[,])Array.CreateInstance(typeof(object), new[] { 6, 2 }, new[] { 1, 1 });
        for (int row = 1; row <= 6; row++)
        {
            range[row, 1] = shorts[row - 1];
            range[row, 2] = names[row - 1];
        }
        var filler = new RangeFiller(range, new RangeOptions { Target = 1, Names = new[] { "Short", "Player" } });
        filler.Fill();
        SuspectExample slip = filler.Exceptions.Single();
        Tests.Expect(slip.Example == 3 && slip.Expected == "S. Lindqvist" && filler.Doubts[0].Row == 6, "the slip and the doubt");
        Tests.Expect(Equals(range[5, 1], "'A. Reyes") && filler.Description.Contains("Player") && filler.Confidence > 0, filler.Description);
        filler.Correct(3, slip.Expected);
        filler.Fill();
        Tests.Expect(filler.Exceptions.Count == 0 && Equals(range[5, 1], "'A. Reyes"), "after the correction");
    }

    private sealed class ExcelEmpty
    {
    }
}
