using System;
using System.IO;
using System.Linq;
using System.Text;
using System.Threading;
using Nsps;

/// <summary>Runs the cases that every binding shares, printing a line for each.</summary>
internal sealed partial class Cases
{
    private Synthesizer synthesizer;
    private FillProgram program;

    public static void Run(string path)
    {
        var cases = new Cases();
        foreach (string line in File.ReadAllLines(path).Where(line => line.Length > 0 && line[0] != '#'))
        {
            string[] sides = line.Split(new[] { " => " }, StringSplitOptions.None);
            string[] words = sides[0].Split(' ').Select(word => word == "%" ? "" : Uri.UnescapeDataString(word)).ToArray();
            string result, message = "";
            try
            {
                result = cases.Ask(words[0], words.Skip(1).ToArray());
            }
            catch (ObjectDisposedException)
            {
                result = "closed";
            }
            catch (OperationCanceledException cancelled)
            {
                result = "error 4 -1";
                message = " " + Value(cancelled.Message);
            }
            catch (NspsException failure)
            {
                result = FormattableString.Invariant($"error {(int)failure.Status} {failure.Example ?? -1}");
                message = " " + Value(failure.Message);
            }
            Console.Out.Write($"{words[0]} {result}{message}\n");
            Tests.Expect(sides[1] == "*" ? result[0] == '=' : result == sides[1], $"{line}: got {result}{message}");
        }
    }

    private static string Value(object value)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(value.ToString());
        var escaped = bytes.Select(b => b > ' ' && b < 127 && b != '%' ? ((char)b).ToString() : "%" + b.ToString("X2"));
        return bytes.Length == 0 ? "=%" : "=" + string.Concat(escaped);
    }

    private static string Batch(RowResult[] results) => Value(string.Join("|", results.Select(r => (int)r.Status + ":" + r.Output)));

    private string Ask(string command, string[] a)
    {
        switch (command)
        {
            case "version": return Value(Library.Version + "/" + Library.VersionNumber);
            case "device": return Value(Library.IsAvailable((Device)int.Parse(a[0])) ? 1 : 0);
            case "count": return Value(synthesizer.ExampleCount);
            case "columns": return Value(program.Columns);
            case "text": return Value(program.ToText());
            case "describe": return Value(program.Describe());
            case "run": return program.Run(a) is string output ? Value(output) : "none";
            case "batch": return Batch(program.RunColumns(a));
            case "rank":
                using (Ranking ranking = synthesizer.Rank(int.Parse(a[0])))
                {
                    return Value(string.Concat(Enumerable.Range(0, ranking.Count).Select(
                        i => (int)(ranking.GetProbability(i) * 1e3) + ":" + ranking.GetProgram(i).ToText())));
                }
            case "doubts":
                using (Ranking ranking = synthesizer.Rank(1))
                {
                    return Value(string.Concat(synthesizer.GetDoubts(ranking, int.Parse(a[0])).Select(
                        doubt => $"{doubt.Row}:{(int)(doubt.Score * 1e3)}:{(int)doubt.Reason}|")));
                }
            case "name": return Value(program.GetName(int.Parse(a[0])));
            case "reads": return Value(program.Reads(int.Parse(a[0])) ? 1 : 0);
            case "unfamiliar": return Value((program.GetUnfamiliarColumn(a) ?? -1).ToString());
            case "formula": return Value(synthesizer.GetFormula(program, a));
            case "origins":
                return program.GetOrigins(a) is Origin[] origins
                    ? Value(string.Concat(origins.Select(o => program.Run(a).Substring(o.OutputStart, o.OutputLength)
                        + $"<{o.Column}:{a[o.Column].Substring(o.CellStart, o.CellLength)}|")))
                    : "none";
            case "confidence":
                using (Ranking ranking = synthesizer.Rank(1))
                {
                    return Value((int)(ranking.Confidence * 1e3));
                }
            case "exceptions":
                using (Ranking ranking = synthesizer.Rank(1))
                {
                    return Value(string.Concat(ranking.GetExceptions().Select(found => $"{found.Example}:{found.Expected}|")));
                }
            default: return AskFiller(command, a);
        }
    }

    private void Act(string command, string[] a)
    {
        switch (command)
        {
            case "new":
                TimeSpan timeout = TimeSpan.FromMilliseconds(int.Parse(a[1]));
                var strategy = (Strategy)int.Parse(a[0]);
                synthesizer = new Synthesizer(new Options { Strategy = strategy, Timeout = timeout, Samples = 10, Seed = 1 });
                break;
            case "model":
                var device = (Device)int.Parse(a[1]);
                using (Model model = a[0] == "" ? Model.Embedded(device) : Model.Load(a[0], device))
                {
                    synthesizer = new Synthesizer(new Options { Model = model });
                }
                break;
            case "example": synthesizer.AddExample(a.Skip(1).ToArray(), a[0]); break;
            case "replace": synthesizer.ReplaceExample(int.Parse(a[0]), a.Skip(2).ToArray(), a[1]); break;
            case "remove": synthesizer.RemoveExample(int.Parse(a[0])); break;
            case "input": synthesizer.AddInput(a); break;
            case "synthesize": program = synthesizer.Synthesize(); break;
            case "cancelled": program = synthesizer.Synthesize(new CancellationToken(true)); break;
            case "parse": program = FillProgram.Parse(a[0]); break;
            case "names": program = program.WithNames(a.Skip(1).ToArray(), a[0]); break;
            case "reload": program = FillProgram.Parse(program.ToText()); break;
            case "close-synthesizer": synthesizer.Dispose(); break;
            case "close-program": program.Dispose(); break;
            default: TellFiller(command, a); break;
        }
    }
}
