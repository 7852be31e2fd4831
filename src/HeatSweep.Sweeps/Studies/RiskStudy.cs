using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>Sums a sampled sweep up, scenario by scenario.</summary>
internal sealed class RiskStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    // An input's draws are sorted into this many classes. More would explain any spread by chance.
    private const int Classes = 8;
    private const int LeastPerClass = 3;

    public override Task<SweepResults> ConcludeAsync(SweepResults results, IReadOnlyList<Slot> slots, bool hasEnded) =>
        Task.FromResult(Conclude(results));

    public static SweepResults Conclude(SweepResults results)
    {
        var groups = results
            .Scenarios.Where(row => row is { Delta: not null, LostOutageHours: 0 })
            .GroupBy(row => row.Spec.Group!)
            .ToList();
        var isProfitShown = results.Scenarios.All(row =>
            row.OperatingDelta is null && row.Figures?.Charges is null or 0
        );
        return results with
        {
            Risks = Risks(row => row.Figures!.Profit, row => row.Delta!.Value),
            OperatingRisks = isProfitShown
                ? null
                : Risks(row => row.Figures!.OperatingNet, row => row.ShownDelta!.Value),
        };

        List<Risk> Risks(Func<ScenarioResult, double> outcome, Func<ScenarioResult, double> delta) =>
            groups.ConvertAll(rows =>
                Summarise(results, [.. rows], [.. rows.Select(outcome)], [.. rows.Select(delta)])
            );
    }

    private static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return sorted[below] + (place - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }

    private static double SumOfSquares(IReadOnlyCollection<double> values)
    {
        var mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }

    /// <summary>
    /// The share of the outcomes' variance that lies between the classes of an input, or along a line if that is more.
    /// </summary>
    private static double Explained(List<Setting> draws, double[] outcomes)
    {
        var ordered = draws
            .Zip(outcomes)
            .OrderBy(draw => draw.First.Factor() ?? draw.First.Number(out _))
            .ThenBy(draw => draw.First.Value, StringComparer.Ordinal)
            .ToList();
        var isList = draws.Distinct().Count() * LeastPerClass <= draws.Count;
        var classes = isList
            ? ordered.GroupBy(draw => draw.First.Value).Select(same => same.ToArray())
            : ordered.Chunk(Math.Max(LeastPerClass, draws.Count / Classes));
        var withinClasses = classes.Sum(alike => SumOfSquares([.. alike.Select(draw => draw.Second)]));
        return Math.Max(
            1 - withinClasses / SumOfSquares(outcomes),
            AlongLine([.. draws.Select(draw => draw.Factor() ?? draw.Number(out _))], outcomes)
        );
    }

    /// <summary>The square of the correlation; 0 for an input that is no number.</summary>
    private static double AlongLine(double[] inputs, double[] outcomes)
    {
        var (input, outcome) = (inputs.Average(), outcomes.Average());
        var together = inputs.Zip(outcomes).Sum(draw => (draw.First - input) * (draw.Second - outcome));
        return inputs.Distinct().Count() > 1 && double.IsFinite(together)
            ? together * together / (SumOfSquares(inputs) * SumOfSquares(outcomes))
            : 0;
    }

    private static Risk Summarise(SweepResults results, List<ScenarioResult> rows, double[] profits, double[] deltas)
    {
        double[] sorted = [.. profits.Order()];
        var error = rows.Count > 1 ? Math.Sqrt(SumOfSquares(deltas) / (rows.Count - 1) / rows.Count) : 0;
        return new(
            rows[0].Spec.Group!,
            rows.Count,
            profits.Average(),
            Quantile(sorted, 0.1),
            Quantile(sorted, 0.5),
            Quantile(sorted, 0.9),
            sorted[0],
            deltas.Average(),
            error,
            (double)rows.Count(row => row.NetDelta!.IsGain) / rows.Count,
            DriverOf(results, rows, rows[0].IsReference ? profits : deltas)
        )
        {
            NetMean = rows.Average(row => row.Figures!.Net),
            NetDeltaMean = rows.Average(row => row.NetDelta!.Value),
        };
    }

    /// <summary>A key that is varied rather than drawn has one value here, and explains nothing.</summary>
    private static Driver? DriverOf(SweepResults results, List<ScenarioResult> rows, double[] outcomes) =>
        outcomes.Max() - outcomes.Min() <= results.Noise || rows.Count < 2 * LeastPerClass
            ? null
            : results
                .Varied.Select(
                    (key, index) =>
                        new Driver(
                            key,
                            Explained([.. rows.Select(row => new Setting(key, row.Spec.Values[index]))], outcomes)
                        )
                )
                .MaxBy(driver => driver.Share);
}
