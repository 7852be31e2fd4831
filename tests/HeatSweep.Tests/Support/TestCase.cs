using System.Text;

namespace HeatSweep.Tests;

/// <summary>A case's files in memory. In a table's text, "|" ends a row.</summary>
internal sealed class TestCase
{
    public Dictionary<string, byte[]> Files { get; private init; } = [];

    /// <summary>A town that needs 10 and then 20, and a boiler at 3 a unit: its profit is −90.</summary>
    public static TestCase Town() =>
        new TestCase()
            .With("nodes", "node|town")
            .With("boilers", "boiler,node,max,cost|unit,town,50,3")
            .With("demand", "time,town|2026-01-01 00:00,10|2026-01-01 01:00,20");

    public static TestCase From(string folder) =>
        new() { Files = Directory.GetFiles(folder).ToDictionary(Path.GetFileName, File.ReadAllBytes) };

    /// <summary>Rows of time and value, an hour apart.</summary>
    public static string Hourly(string header, DateTime start, IEnumerable<double> values) =>
        string.Join(
            '|',
            values.Select((value, hour) => $"{start.AddHours(hour):yyyy-MM-dd HH:mm},{value}").Prepend($"time,{header}")
        );

    public TestCase With(string table, string text) =>
        WithFile($"{table}.csv", Encoding.UTF8.GetBytes(text.Replace('|', '\n') + "\n"));

    public TestCase WithFile(string name, byte[] bytes) => new() { Files = new(Files) { [name] = bytes } };

    public TestCase Without(string table) =>
        new() { Files = Files.Where(file => file.Key != $"{table}.csv").ToDictionary() };

    /// <summary>Those that `check` would give.</summary>
    public IReadOnlyList<Fault> Warnings() =>
        SweepCheck
            .Run(
                Read(),
                [
                    [],
                ]
            )
            .Warnings;

    public Case Read() => CaseReader.Read(CaseFolder.Of(Zip.Pack(Files), "case.zip"));

    public Scenario Build(params string[] settings) =>
        ScenarioBuilder.Build(Read(), ScenarioSettings.Parse(settings.Select(Setting.Parse)));

    public IReadOnlyList<Fault> Faults(params string[] settings) =>
        Assert.Throws<BadInputException>(() => Build(settings)).Faults;

    public VerifiedPlan Solve(params string[] settings) =>
        Solving.Solve(Build(settings), ScenarioSettings.Parse(settings.Prepend("gap=0").Select(Setting.Parse)));
}

internal static class Solving
{
    public static VerifiedPlan Solve(
        Scenario scenario,
        ScenarioSettings settings,
        int threads = 1,
        VerifiedPlan baseline = null
    ) =>
        VerifiedPlan.Of(
            scenario,
            new ScenarioSolver(scenario, new(settings.Gap, settings.IsMonthly, threads)).Solve(
                baseline: baseline?.Solution
            )
        );

    public static void AssertSame(Plan expected, Plan actual)
    {
        Assert.Equal(expected.Modes, actual.Modes);
        Assert.True(
            expected.Amounts.Zip(actual.Amounts, (a, b) => a.AsSpan().SequenceEqual(b)).All(same => same),
            "The plans' amounts differ."
        );
    }
}
