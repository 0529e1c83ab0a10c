using System;
using System.Diagnostics;
using System.Linq;

/// <summary>As fill.c, through a RangeFiller.</summary>
internal static class Fill
{
    private const int Rows = 300000, Runs = 7;

    private static void Main() => Console.WriteLine(Enumerable.Range(0, Runs).Min(run => Once()));

    private static long Once()
    {
        string[] names = { "Mira Holt", "Jon Pike", "Su Lindqvist" };
        var range = new object[Rows, 2];
        for (int row = 0; row < Rows; row++)
        {
            range[row, 0] = names[row % 3] + row;
        }
        range[0, 1] = "Holt0, M.";
        range[1, 1] = "Pike1, J.";
        GC.Collect();
        Stopwatch clock = Stopwatch.StartNew();
        using (var filler = new Nsps.RangeFiller(range))
        {
            filler.Fill();
        }
        return Equals(range[2, 1], "'Lindqvist2, S.") ? clock.ElapsedMilliseconds : throw new InvalidOperationException("a wrong fill");
    }
}
