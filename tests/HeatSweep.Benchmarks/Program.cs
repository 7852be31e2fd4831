// Run from the repository's root. Each part prints a Markdown table for docs/performance.md.
using HeatSweep.Benchmarks;

var scratch = Directory.CreateTempSubdirectory("heatsweep-benchmark-").FullName;
try
{
    await (
        args switch
        {
            [] => RunAllAsync(scratch),
            ["year"] => YearTimes.RunAllAsync(scratch),
            ["milp"] => MilpComparison.RunAsync(Cases.Metro, scratch),
            ["milp", var source] => MilpComparison.RunAsync(source, scratch),
            ["year", .. var sources] => YearTimes.RunAsync(sources, scratch),
            ["plants"] => YearTimes.RunPlantsAsync(Cases.Metro, scratch),
            ["plants", var source] => YearTimes.RunPlantsAsync(source, scratch),
            ["power"] => YearTimes.RunPowerAsync(scratch),
            ["studies", .. var names] => StudyTimes.RunAsync(names, scratch),
            ["scale", .. var counts] => ScaleTimes.RunAsync(
                counts is [] ? [2_000, 10_000] : [.. counts.Select(int.Parse)],
                scratch
            ),
            ["memory", .. var names] => MemoryPeaks.RunAsync(names, scratch),
            ["engine"] => EngineTimes.RunAsync(scratch),
            ["input"] => InputTimes.RunAsync(scratch),
            [MilpComparison.ChildCommand, var source, var seconds, .. var settings] => MilpComparison.SolveAsync(
                source,
                double.Parse(seconds, null),
                settings
            ),
            [YearTimes.ChildCommand, var source] => YearTimes.SolveMonthAsync(source),
            _ => Console.Error.WriteLineAsync(
                "Usage: [milp [CASE] | year [CASE…] | plants [CASE] | power | studies [NAME…] | engine | scale [COUNT…] | memory [NAME…] | input]"
            ),
        }
    );
}
finally
{
    Directory.Delete(scratch, recursive: true);
}

static async Task RunAllAsync(string scratch)
{
    await YearTimes.RunAllAsync(scratch);
    Console.WriteLine();
    await MilpComparison.RunAsync(Cases.Metro, scratch);
}
