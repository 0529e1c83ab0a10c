using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using Nsps;

/// <summary>What a person does to a range after the first fill, and with other ranges.</summary>
internal static class RangeEdits
{
    public static void Run(string fixtures)
    {
        AnotherRangeIsLookedInto();
        SeveralColumnsAreFilled();
        APreviewWritesNothingAndTheVisibleRowsComeFirst();
        CorrectionsAndRejectionsAreUndone();
        TypedTextStaysText();
        UndoKeepsApostrophesAndErrors();
        AColumnHasAlternativesOriginsAndAChoiceOfColumns();
        AWorksheetFunctionGetsNoNull();
        TheSavedRangeKnowsItsTypedRows();
        EverySavedFormatIsAppliedByName(fixtures);
        TheSymbolicStrategyFills();
    }

    private static object[,] People() =>
        new object[,] { { "Mira Holt", "Holt" }, { "Jon Pike", null }, { "Su Lind", null }, { "Ana Luz Reyes", null }, { "Bo Per Nash", null } };

    private static string Shown(object[,] range, int column) =>
        string.Join("|", Enumerable.Range(0, range.GetLength(0)).Select(row => range[row, column] ?? "null"));

    private static void Shows(object[,] range, int column, string wanted) =>
        Tests.Expect(Shown(range, column) == wanted, $"{Shown(range, column)}, not {wanted}");

    private static void UndoKeepsApostrophesAndErrors()
    {
        var missing = new ErrorWrapper(-2146826246);
        object[,] range = { { "k:00123", "00123" }, { "k:00456", "00456" }, { "k:00789", null }, { missing, null } };
        using (var filler = new RangeFiller(range))
        {
            filler.Fill();
            foreach (int row in new[] { 0, 2, 3 })
            {
                filler.Correct(row, "other");
                filler.Fill();
                filler.Undo();
                filler.Fill();
            }
            Tests.Expect(Equals(range[0, 1], "'00123") && Equals(range[2, 1], "'00789") && range[3, 1] is ErrorWrapper, Shown(range, 1));
        }
    }

    private static void AColumnHasAlternativesOriginsAndAChoiceOfColumns()
    {
        object[,] range = { { "red fox", "red hen", "red" }, { "tan owl", "big cat", null } };
        using (var filler = new RangeFiller(range))
        {
            RangeColumn column = filler.Columns[0];
            foreach (int chosen in new[] { 1, 0 })
            {
                column.ChooseColumns(chosen);
                filler.Fill();
                string wanted = chosen == 0 ? "tan" : "big";
                Tests.Expect(column.GetAlternatives(1)[0].Output == wanted && column.GetOrigins(1)[0].Column == chosen, Shown(range, 2));
            }
        }
    }

    private static void AnotherRangeIsLookedInto()
    {
        var stock = new RangeTable
        {
            Values = new object[,] { { 11.0, "Attic" }, { 13.0, "Basement" }, { 17.0, "Cellar" }, { 19.0, "Dock" } },
            Names = new[] { "Part", "Shelf" },
            FirstCell = "Stock!A2",
        };
        var options = new RangeOptions
        {
            Names = new[] { "Where", "Part" },
            Target = 0,
            FirstCell = "A2",
            Tables = new Dictionary<string, RangeTable> { ["Stock"] = stock },
        };
        object[,] range = { { "Cellar", 17.0 }, { "Basement", 13.0 }, { null, 19.0 }, { null, 11.0 } };
        using (var filler = new RangeFiller(range, options))
        {
            filler.Fill();
            Shows(range, 0, "Cellar|Basement|'Dock|'Attic");
            string formula = filler.Columns[0].GetFormula().Text;
            Tests.Expect(formula.Contains("XLOOKUP(B2,Stock!$A$2:$A$5"), formula);
            stock.Values[3, 1] = "Eaves";
            filler.Fill();
            Shows(range, 0, "Cellar|Basement|'Eaves|'Attic");
            object[,] later = { { null, 11.0 } };
            new RangeFiller(later, options).Apply(filler.Save());
            Shows(later, 0, "'Attic");
        }
    }

    private static void SeveralColumnsAreFilled()
    {
        object[,] range = { { "Mira Holt", "Mira", "Holt" }, { "Jon Pike", null, null }, { "Su Lind", null, null } };
        var filler = new RangeFiller(range, new RangeOptions { Targets = new[] { 1, 2 }, Names = new[] { "Name", "First", "Last" } });
        filler.Fill();
        Shows(range, 1, "Mira|'Jon|'Su");
        Shows(range, 2, "Holt|'Pike|'Lind");
        object[,] later = { { null, null, "Bo Nash" } };
        new RangeFiller(later, new RangeOptions { Targets = new[] { 0, 1 }, Names = new[] { "Last", "First", "Name" } }).Apply(filler.Save());
        Tests.Expect(Equals(later[0, 0], "'Nash") && Equals(later[0, 1], "'Bo"), $"swapped targets: {later[0, 0]}, {later[0, 1]}");
    }

    private static void APreviewWritesNothingAndTheVisibleRowsComeFirst()
    {
        object[,] range = People();
        var filler = new RangeFiller(range);
        filler.Learn();
        Tests.Expect(filler.Columns[0].Preview(0, 3).SequenceEqual(new object[] { "Holt", "Pike", "Lind" }), "the preview");
        Tests.Expect(filler.Columns[0].Complete(2, "L") == "Lind", "the completion");
        Shows(range, 1, "Holt|null|null|null|null");
        filler.Write(1, 2);
        Shows(range, 1, "Holt|'Pike|'Lind|null|null");
    }

    private static void CorrectionsAndRejectionsAreUndone()
    {
        object[,] range = People();
        var filler = new RangeFiller(range);
        filler.Fill();
        string first = Shown(range, 1), description = filler.Description;
        filler.Correct(3, "Luz Reyes");
        filler.Fill();
        Shows(range, 1, "Holt|'Pike|'Lind|Luz Reyes|'Per Nash");
        filler.Columns[0].Reject(4);
        filler.Fill();
        Tests.Expect(!Equals(range[4, 1], "'Per Nash"), "a rejected value came back");
        filler.Undo();
        Shows(range, 1, "Holt|'Pike|'Lind|Luz Reyes|'Per Nash");
        filler.Undo();
        Shows(range, 1, first);
        Tests.Expect(filler.Description == description && filler.Undo() && !filler.Undo(), "the rule and the first fill are taken back");
        Shows(range, 1, "Holt|null|null|null|null");
    }

    private static void TypedTextStaysText()
    {
        object[,] range = { { "A-00123", "00123" }, { "B-00456", null }, { "C-07800", null } };
        var filler = new RangeFiller(range);
        filler.Fill();
        filler.Correct(1, range[1, 1]);
        filler.Fill();
        Shows(range, 1, "'00123|'00456|'07800");
        Tests.Expect(filler.Exceptions.Count == 0, "accepting a cell taught its apostrophe");
        object[,] quoted = { { "ab", "'ab'" }, { "cde", null } };
        new RangeFiller(quoted).Fill();
        Shows(quoted, 1, "''ab'|''cde'");
    }

    private static void AWorksheetFunctionGetsNoNull()
    {
        object[,] range = { { "Mira Holt", "Holt" }, { null, null }, { "Jon Pike", null } };
        new RangeFiller(range, new RangeOptions { Apostrophes = false }).Fill();
        Shows(range, 1, "Holt||Pike");
    }

    private static void TheSavedRangeKnowsItsTypedRows()
    {
        object[,] range = People();
        var filler = new RangeFiller(range);
        filler.Fill();
        // Excel gives the cells back without their apostrophes.
        for (int row = 0; row < 5; row++)
        {
            range[row, 1] = ((string)range[row, 1]).TrimStart('\'');
        }
        var reopened = new RangeFiller(range);
        reopened.Apply(filler.Save());
        reopened.Correct(3, "Luz Reyes");
        reopened.Fill();
        Shows(range, 1, "Holt|'Pike|'Lind|Luz Reyes|'Per Nash");
    }

    private static void EverySavedFormatIsAppliedByName(string fixtures)
    {
        foreach (string file in new[] { "range-1.txt", "range-2.txt" })
        {
            // Each holds Paid minus Cost, as a number.
            string saved = File.ReadAllText(Path.Combine(fixtures, file));
            object[,] swapped = { { 2.0, 9.0, null } }, unnamed = { { 9.0, 2.0, null } };
            new RangeFiller(swapped, new RangeOptions { Names = new[] { "Cost", "Paid", "Change" } }).Apply(saved);
            new RangeFiller(unnamed).Apply(saved);
            Tests.Expect(Equals(swapped[0, 2], 7.0) && Equals(unnamed[0, 2], 7.0), $"{file}: {swapped[0, 2]}, {unnamed[0, 2]}");
            var lacking = new RangeFiller(new object[,] { { 9.0, 2.0, null } }, new RangeOptions { Names = new[] { "Paid", "Tip", "Change" } });
            Tests.Expect(Tests.Thrown<NspsException>(() => lacking.Apply(saved)).Contains("Cost"), "a missing column is not named");
        }
        foreach (string damaged in new[] { "", "1", "nsps range 2\n", "nsps range 2\n1:1\n99:short\n", "nsps range 2\nx" })
        {
            Tests.Expect(Tests.Thrown<ArgumentException>(() => new RangeFiller(People()).Apply(damaged)) != "", damaged);
        }
    }

    private static void TheSymbolicStrategyFills()
    {
        object[,] range = { { "k:one", "one" }, { "k:three", "three" }, { "k:two", null } };
        new RangeFiller(range, new RangeOptions { Search = new Options { Strategy = Strategy.Symbolic } }).Fill();
        Shows(range, 1, "one|three|'two");
    }
}
