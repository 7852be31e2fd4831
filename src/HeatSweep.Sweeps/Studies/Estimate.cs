namespace HeatSweep.Sweeps;

/// <summary>What a sweep will take, before it is launched.</summary>
/// <param name="Solves">Those known now. Equal scenarios share one, and a cut needs its baseline's too.</param>
/// <param name="MostLaterSolves">How many more a study may choose from their results.</param>
/// <param name="Stored">Of the solves known now, those whose results are reused.</param>
/// <param name="EstimatedSeconds">A rough guess from the case's size, for one machine like this one.</param>
internal sealed record Estimate(
    int Scenarios,
    int Solves,
    int MostLaterSolves,
    int Stored,
    double EstimatedSeconds,
    IReadOnlyList<string> Warnings
)
{
    // Seconds of one core, fitted to weeks and years of the samples at the default gap.
    private const double PerSolve = 0.1;
    private const double PerPlant = 0.012;
    private const double PerPartAndHour = 1.4e-5;

    // However small a network, an hour of it costs as much as this many plants or nodes.
    private const int LeastParts = 12;

    /// <summary>Of one core.</summary>
    public static double SecondsEach(Model.Scenario scenario) =>
        PerSolve
        + PerPlant * scenario.Plants.Count
        + PerPartAndHour * (LeastParts + scenario.Plants.Count + scenario.Nodes.Count) * scenario.Horizon.Count;

    public static async Task<Estimate> OfAsync(Stores stores, SweepSpec spec)
    {
        var study = Study.Of(stores, spec);
        var jobs = Stage.Of(spec.Case.Id, await study.JobsAsync(0)).Jobs;
        var (keys, later) = (jobs.Select(job => job.Key).ToHashSet(), await study.MostLaterAsync());
        var byCase = jobs.GroupBy(job => job.Case ?? spec.Case.Id, job => job.Key);
        var stored = (
            await Task.WhenAll(byCase.Select(own => stores.Results.CountStoredAsync(own.Key, own.ToHashSet())))
        ).Sum();
        var first = await stores.FirstScenarioAsync(spec);
        var seconds = Math.Ceiling((keys.Count - stored + later) * SecondsEach(first) / Environment.ProcessorCount);
        return new(spec.Scenarios.Count, keys.Count, later, stored, seconds, spec.Warnings);
    }
}
