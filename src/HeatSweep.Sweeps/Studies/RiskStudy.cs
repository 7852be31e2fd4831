using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>Sums a sampled sweep up, scenario by scenario.</summary>
internal sealed class RiskStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    // An input's draws are sorted into this many classes. More would explain any spread by chance.
    private const int Classes = 8;
    private const int LeastPerClass = 3;

    public override Task<SweepResults> ConcludeAsync(SweepResults results, IReadOnlyList<Slot> slots, bool hasEnded)
    {
        var groups = results.Scenarios.Where(row => row.Delta is not null).GroupBy(row => row.Spec.Group!);
        var isPenalised = results.Scenarios.Any(row => row.OperatingDelta is not null);
        return Task.FromResult(
            results with
            {
                Risks = Risks(row => (row.Figures!.Profit, row.Delta!.Value)),
                OperatingRisks = isPenalised
                    ? Risks(row => (row.Figures!.OperatingProfit, row.ShownDelta!.Value))
                    : null,
            }
        );

        List<Risk> Risks(Func<ScenarioResult, (double Profit, double Delta)> outcome) =>
            [
                .. groups.Select(rows =>
                    Summarise(
                        rows.Key,
                        [.. rows],
                        [.. rows.Select(row => outcome(row).Profit)],
                        [.. rows.Select(row => outcome(row).Delta)]
                    )
                ),
            ];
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

    private Risk Summarise(string label, List<ScenarioResult> rows, double[] profits, double[] deltas)
    {
        double[] sorted = [.. profits.Order()];
        var error = rows.Count > 1 ? Math.Sqrt(SumOfSquares(deltas) / (rows.Count - 1) / rows.Count) : 0;
        return new(
            label,
            rows.Count,
            profits.Average(),
            Quantile(sorted, 0.1),
            Quantile(sorted, 0.5),
            Quantile(sorted, 0.9),
            sorted[0],
            deltas.Average(),
            error,
            (double)deltas.Count(delta => delta > Difference.Cent) / rows.Count,
            DriverOf(rows, label == Spec.Scenarios[0].Group ? profits : deltas)
        );
    }

    /// <summary>A key that is varied rather than drawn has one value here, and explains nothing.</summary>
    private Driver? DriverOf(List<ScenarioResult> rows, double[] outcomes) =>
        outcomes.Max() - outcomes.Min() < Difference.Cent || rows.Count < 2 * LeastPerClass
            ? null
            : Spec
                .Varied.Select(
                    (key, index) =>
                        new Driver(
                            key,
                            Explained([.. rows.Select(row => new Setting(key, row.Spec.Values[index]))], outcomes)
                        )
                )
                .MaxBy(driver => driver.Share);
}
