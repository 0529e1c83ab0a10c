using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using Nsps;

/// <summary>A small spreadsheet host: a fill key over a whole sheet, and a range that is corrected, saved and reloaded.</summary>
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
        object[][] rows =
        {
            new object[] { "Orders in May" },
            new object[] { "Item", "Qty", "Price", "Amount" },
            new object[] { "Twine", 3.0, 2.5, 7.5 },
            new object[] { "Trowel", 2.0, 8.15, 16.3 },
            new object[] { "Gloves", 7.0, 4.4 },
            new object[] { "Hose", 4.0, 12.25 },
            new object[] { "Total", 16.0 },
        };
        var cells = rows.SelectMany((values, row) => values.Select((value, column) =>
            value is double number ? FillCell.OfNumber(row, column, number, column > 1 ? "$0.00" : "") : FillCell.OfText(row, column, (string)value)));
        foreach (FillCell cell in OnFillKey(cells, 4, 3))
        {
            Console.WriteLine(FormattableString.Invariant($"  D{cell.Row + 1} -> {cell.Number} as {cell.Format}"));
        }
        WorkInARange();
    }

    /// <summary>Completes the column of the active cell, and gives the cells to write. A guess is left unwritten.</summary>
    private static FillCell[] OnFillKey(IEnumerable<FillCell> cells, int row, int column)
    {
        using (var sheet = new FillSheet())
        {
            sheet.SetCells("Sheet1", cells);
            sheet.SetLeastConfidence(0.2);
            sheet.AddColumn("Sheet1", row, column);
            sheet.Learn();
            Console.WriteLine("The fill key. " + sheet.GetReport(column).Description);
            return sheet.TakeChanges();
        }
    }

    private static void WorkInARange()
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
