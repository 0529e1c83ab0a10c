using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Nsps;

/// <summary>The common cases' commands for tables and fillers.</summary>
internal sealed partial class Cases
{
    private ColumnFiller filler;
    private FillTable table, other;

    private static string Maybe(string output) => output == null ? "none" : Value(output);

    private static string Listed<T>(T[] items, Func<T, string> show) =>
        items == null ? "none" : Value(string.Concat(items.Select(item => show(item) + "|")));

    private string AskFiller(string command, string[] a)
    {
        int.TryParse(a.FirstOrDefault(), out int row);
        switch (command)
        {
            case "shape": return Value($"{table.Rows}x{table.Columns}");
            case "cell": return Value(filler.GetCell(row, int.Parse(a[1])));
            case "output": return Maybe(filler.GetOutput(row));
            case "outputs": return Batch(filler.GetOutputs());
            case "complete": return Maybe(filler.Complete(row, a[1]));
            case "typed-rows": return Listed(filler.GetTypedRows(), Convert.ToString);
            case "changed-rows": return Listed(filler.GetChangedRows(), Convert.ToString);
            case "standing": return Value($"{(int)filler.Standing}:{filler.Advice}");
            case "trust": return Value($"{(int)(filler.Confidence * 1e3)}:{filler.Question ?? -1}");
            case "slips": return Listed(filler.GetExceptions(), slip => $"{slip.Example}:{slip.Expected}");
            case "check": return Listed(filler.GetDoubts(row), doubt => $"{doubt.Row}:{(int)(doubt.Score * 1e3)}:{(int)doubt.Reason}");
            case "alternatives": return Listed(filler.GetAlternatives(row), found => $"{(int)(found.Share * 1e3)}:{found.Output}");
            case "sources":
                return Listed(filler.GetOrigins(row), o => filler.GetOutput(row).Substring(o.OutputStart, o.OutputLength)
                    + $"<{o.Column}:{filler.GetCell(row, o.Column).Substring(o.CellStart, o.CellLength)}");
            case "cells-formula":
                var places = Enumerable.Range(0, a.Length / 3)
                    .Select(at => new Place { Table = a[3 * at + 1], FirstCell = a[3 * at + 2], Kinds = a[3 * at + 3] });
                SheetFormula formula = filler.GetFormula(places.ToArray(), (FormulaOptions)int.Parse(a[0]));
                return Value((formula.IsArray ? "array" : "") + formula.Text);
            case "state": return Value(filler.Save());
            case "needs-table": return Value(program.NeedsTable ? 1 : 0);
            case "other-rows": return Value(program.ReadsOtherRows ? 1 : 0);
            case "run-table": return Batch(program.RunTable(table, new Dictionary<string, FillTable> { { a[0], other } }));
            default:
                Act(command, a);
                return "ok";
        }
    }

    private void TellFiller(string command, string[] a)
    {
        switch (command)
        {
            case "table":
                int width = int.Parse(a[0]);
                string[][] rows = Enumerable.Range(0, (a.Length - 1) / width).Select(i => a.Skip(1 + i * width).Take(width).ToArray()).ToArray();
                table = new FillTable(rows[0], rows.Skip(1).ToArray());
                break;
            case "filler": filler = new ColumnFiller(table); break;
            case "add-table": filler.AddTable(a[0], other = table); break;
            case "replace-table": filler.ReplaceTable(table, Array.ConvertAll(a, int.Parse)); break;
            case "type": filler.SetOutput(int.Parse(a[0]), a[1]); break;
            case "reject": filler.Reject(int.Parse(a[0]), a[1]); break;
            case "clear": filler.ClearOutput(int.Parse(a[0])); break;
            case "header": filler.SetName(a[0]); break;
            case "context": filler.AllowContext(a[0] == "1"); break;
            case "choose": filler.ChooseColumns(Array.ConvertAll(a, int.Parse)); break;
            case "learn": filler.Learn(); break;
            case "load": filler.Load(a[0]); break;
            case "restore": filler.Load(filler.Save()); break;
            case "filler-program": program = filler.GetProgram(); break;
            case "close-filler": filler.Dispose(); break;
            default: throw new InvalidDataException("unknown command " + command);
        }
    }
}
