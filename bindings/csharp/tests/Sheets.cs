using System;
using System.Linq;
using System.Threading;
using Nsps;

/// <summary>A sheet's cells, on their way to the library and back.</summary>
internal static class Sheets
{
    public static void Run()
    {
        using (var sheet = new FillSheet())
        {
            FillCell[] typed = { FillCell.OfText(0, 0, "Net"), FillCell.OfText(0, 1, "Twice"), FillCell.OfNumber(1, 1, 7, "0.0"), FillCell.OfNumber(2, 1, 24.5, "0.0") };
            sheet.SetCells("Main", typed.Concat(new[] { 3.5, 12.25, 9, 4 }.Select((net, row) => FillCell.OfNumber(row + 1, 0, net))));
            sheet.SetMarks(new[] { new FillMark { Kind = FillMarkKind.Locked, Grid = "Main", Area = new FillArea { Top = 4, Bottom = 5, Right = 2 } } });
            sheet.AddColumn("Main", 3, 1);
            sheet.Learn();
            sheet.Edit(FillCell.OfNumber(3, 0, 50));
            ChangesAre(sheet, "3 1 100 0.0 Rule");
            Tests.Expect(sheet.GetOrigins(3, 1)[0].Name == "Net" && sheet.GetReport(1).Examples == 2, "a sheet's origins and report");
            Tests.Expect(sheet.GetFindings()[0].Area.Bottom == 5 && sheet.GetFormulas(1)[0].Formula[0] == '=', "a sheet's table and formula");
            sheet.Load(sheet.Save());
            sheet.Undo();
            ChangesAre(sheet, "3 0 9  Person|3 1 18 0.0 Rule");
            using (ColumnFiller filler = sheet.GetFiller(1))
            {
                Action load = () => filler.Load(filler.Save());
                Tests.Expect(Tests.Thrown<OperationCanceledException>(() => filler.Until(new CancellationToken(true), load)) != "", "a cancelled load");
                load();
            }
        }
    }

    private static void ChangesAre(FillSheet sheet, string wanted)
    {
        sheet.Learn();
        string changes = string.Join("|", sheet.TakeChanges().Select(cell => $"{cell.Row} {cell.Column} {cell.Number} {cell.Format} {cell.Author}"));
        Tests.Expect(changes == wanted, $"{changes}, not {wanted}");
    }
}
