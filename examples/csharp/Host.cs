using System;
using System.Globalization;
using System.Linq;
using Nsps;

/// <summary>A small spreadsheet host: fill, mark what is doubtful, take a correction, save, reload.</summary>
internal static class Host
{
    // Excel-DNA gives dates as numbers, and errors as an enum like this one.
    private enum ExcelError
    {
        ExcelErrorNA = 42,
    }

    private static readonly RangeOptions Layout = new RangeOptions
    {
        Names = new[] { "Name", "Joined", "Badge" },
        NumberFormats = new[] { "General", "m/d/yyyy", "General" },
    };

    private static void Main()
    {
        object[,] range =
        {
            { "Orla Ventham", 44274.0, "Ventham, Mar 2021" },
            { "Tobias Quenby", 43771.0, null },
            { "Clara Louise Pellwick", 44742.0, null },
            { "Ines Marrowby", ExcelError.ExcelErrorNA, null },
            { "Hugo Peter Tarnwell", 45146.0, null },
        };
        var filler = new RangeFiller(range, Layout);
        filler.Fill();
        Show("Filled from one example", range, filler);

        filler.Correct(2, "Pellwick, Jun 2022");
        filler.Fill();
        Show("After a correction", range, filler);

        object[,] later = { { "Nora Dunmarsh", 45351.0, null } };
        var reopened = new RangeFiller(later, Layout);
        reopened.Apply(filler.Save());
        Show("The saved program on a new range", later, reopened);
    }

    private static void Show(string title, object[,] range, RangeFiller filler)
    {
        Console.WriteLine($"{title}. {filler.Description}");
        for (int row = 0; row < range.GetLength(0); row++)
        {
            string joined = range[row, 1] is double serial
                ? DateTime.FromOADate(serial).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
                : "#N/A";
            // Excel does not show a leading apostrophe.
            string badge = range[row, 2] is ExcelError ? "#N/A" : ((string)range[row, 2])?.TrimStart('\'');
            string mark = filler.Doubts.Any(doubt => doubt.Row == row && doubt.Score >= 0.2) ? "  <- check" : "";
            Console.WriteLine($"  {range[row, 0],-23}{joined,-12}{badge}{mark}");
        }
    }
}
