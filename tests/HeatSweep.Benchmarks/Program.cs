// Run from the repository's root. Each part prints a Markdown table for docs/performance.md.
using HeatSweep.Benchmarks;

var scratch = Directory.CreateTempSubdirectory("heatsweep-benchmark-").FullName;
try
{
    await (
        args switch
        {
            [] or ["milp"] => MilpComparison.RunAsync("samples/metro", scratch),
            ["milp", var source] => MilpComparison.RunAsync(source, scratch),
            ["year", .. var sources] => YearTimes.RunAsync(sources.Length > 0 ? sources : ["samples/metro"], scratch),
            ["engine"] => EngineTimes.RunAsync(scratch),
            ["input"] => InputTimes.RunAsync(scratch),
            [MilpComparison.ChildCommand, var source, var seconds, .. var settings] => MilpComparison.SolveAsync(
                source,
                double.Parse(seconds, null),
                settings
            ),
            [YearTimes.ChildCommand, var source] => YearTimes.SolveMonthAsync(source),
            _ => Console.Error.WriteLineAsync("Usage: [milp [CASE] | year [CASE…] | engine | input]"),
        }
    );
}
finally
{
    Directory.Delete(scratch, recursive: true);
}
