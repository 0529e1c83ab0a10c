using System;
using System.Linq;

/// <summary>A small spreadsheet host: fill, mark what is doubtful, take a correction, save, reload.</summary>
internal static class Host
{
    private static void Main()
    {
        object[,] range = Sheet.Range(
            new object[] { "Orla Ventham", new DateTime(2021, 3, 19), 120.5, "Ventham, Mar 2021" },
            new object[] { "Tobias Quenby", new DateTime(2019, 11, 2), 88.0, null },
            new object[] { "Clara Louise Pellwick", new DateTime(2022, 6, 30), null, null },
            new object[] { "Ines Marrowby", new DateTime(2020, 1, 15), 7.25, null },
            new object[] { "Hugo Peter Tarnwell", new DateTime(2023, 8, 8), 310.0, null });
        var sheet = new Sheet(range);
        sheet.Fill();
        Show("Filled from one example", range, sheet);

        sheet.Correct(3, "Pellwick, Jun 2022");
        Show("After a correction in row 3", range, sheet);

        object[,] later = Sheet.Range(new object[] { "Nora Dunmarsh", new DateTime(2024, 2, 29), 15.0, null });
        var reopened = new Sheet(later);
        reopened.Apply(sheet.Save());
        Show("The saved program on a new range", later, reopened);
    }

    private static void Show(string title, object[,] range, Sheet sheet)
    {
        Console.WriteLine($"{title}. {sheet.Description}");
        for (int row = 1; row <= range.GetLength(0); row++)
        {
            // Excel does not show a leading apostrophe.
            string output = Sheet.Text(range[row, 4]).TrimStart('\'');
            string mark = sheet.Doubtful.Contains(row) ? "  <- check" : "";
            Console.WriteLine($"  {Sheet.Text(range[row, 1]),-23}{Sheet.Text(range[row, 2]),-12}{output}{mark}");
        }
    }
}
