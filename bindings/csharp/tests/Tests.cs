using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Threading;
using Nsps;

internal static class Tests
{
    private static int failures;

    public static void Expect(bool condition, string what)
    {
        if (!condition)
        {
            Console.Error.WriteLine("FAILED: " + what);
            failures++;
        }
    }

    private static int Main(string[] args)
    {
        Expect(Thrown<FileNotFoundException>(() => Library.Load("no-such-library")).Contains("no-such-library"), "a missing library");
        Library.Load(args[1]);
        Cases.Run(args[0]);
        Expect(Thrown<InvalidOperationException>(() => Library.Load(args[0])) != "", "a second library");
        RangeEdits.Run(Path.Combine(Path.GetDirectoryName(args[0]), "..", "fixtures"));
        Sheets.Run();
        ALoneSurrogateIsNamed();
        ATokenStopsARunningSearch();
        SignaturesSuitA32BitProcess();
        foreach (string culture in new[] { "en-US", "de-DE", "tr-TR", "ar-SA" })
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Ranges.Run();
        }
        return failures == 0 ? 0 : 1;
    }

    public static string Thrown<T>(Action action) where T : Exception
    {
        try
        {
            action();
            return "";
        }
        catch (T thrown)
        {
            return thrown.Message;
        }
    }

    private static void ALoneSurrogateIsNamed()
    {
        using (var synthesizer = new Synthesizer())
        {
            string message = Thrown<ArgumentException>(() => synthesizer.AddInput("fine", "a\ud83db"));
            Expect(message.Contains("cell 2 has a lone surrogate"), "a lone surrogate gave: " + message);
        }
    }

    private static void ATokenStopsARunningSearch()
    {
        using (var synthesizer = new Synthesizer(new Options { Timeout = Timeout.InfiniteTimeSpan }))
        using (var source = new CancellationTokenSource())
        {
            for (int i = 0; i < 2000; i++)
            {
                string cell = string.Concat(Enumerable.Repeat($"some words, {i} ", 1000));
                synthesizer.AddExample(new[] { cell }, cell.ToUpperInvariant());
            }
            new Thread(source.Cancel).Start();
            Action untilStopped = () =>
            {
                for (int attempt = 0; attempt < 50; attempt++)
                {
                    synthesizer.Synthesize(source.Token).Dispose();
                }
            };
            Expect(Thrown<OperationCanceledException>(untilStopped) != "", "the search was not cancelled");
        }
    }

    private static void SignaturesSuitA32BitProcess()
    {
        MethodInfo[] calls = typeof(Synthesizer).Assembly.GetType("Nsps.Native").GetMethods()
            .Where(method => method.Name.StartsWith("nsps_", StringComparison.Ordinal)).ToArray();
        Expect(calls.Length > 40, "the native calls were not found");
        foreach (MethodInfo call in calls)
        {
            Expect(call.GetCustomAttribute<DllImportAttribute>().CallingConvention == CallingConvention.Cdecl, call.Name);
            var sizes = call.GetParameters().Where(p => new[] { "count", "index", "most", "rows", "capacity" }.Contains(p.Name));
            Expect(sizes.All(p => (p.ParameterType.GetElementType() ?? p.ParameterType) == typeof(UIntPtr)), call.Name);
        }
    }
}
