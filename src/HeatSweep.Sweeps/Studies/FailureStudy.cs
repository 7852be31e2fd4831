using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>Takes out each plant, source and link in turn.</summary>
internal sealed class FailureStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    public static StudyStart Start(StudyRequest request, Case source)
    {
        var (scenario, _) = SweepCheck.Run(source, [request.Set]);
        IEnumerable<string> all =
        [
            .. scenario.Plants.Select(plant => plant.Name),
            .. scenario.Sources.Select(own => own.Name),
            .. scenario.Links.Where(link => link.HasCapacity).Select(link => link.Name),
        ];
        var gone = Removal.Named(scenario, ScenarioSettings.Parse(request.Set).Out, new());
        List<string> assets = [.. all.Where(asset => !scenario.Unbuilt.Contains(asset) && !gone.Contains(asset))];
        var others = request.Set.Where(setting => Spelling.Keyword(setting.Key) != ScenarioSettings.OutKey);
        var failures = assets.Select(asset =>
            (
                $"without {asset}",
                (IReadOnlyList<Setting>)[.. others, new(ScenarioSettings.OutKey, NameList.Join([.. gone, asset]))]
            )
        );
        return new(
            Numbered([("intact", request.Set), .. failures]),
            new() { Kind = StudyKind.Failures, Keys = assets }
        );
    }

    public override Task<SweepResults> ConcludeAsync(SweepResults results, IReadOnlyList<Slot> slots, bool hasEnded)
    {
        var solved = slots
            .Zip(results.Scenarios, (slot, row) => (slot.Index, row.Figures))
            .Where(row => row.Figures?.Totals is not null)
            .ToList();
        var failures = solved is [(0, { } intact), ..]
            ? solved.Skip(1).Select(row => Compare(Spec.Study!.Keys![row.Index - 1], row.Figures!, intact))
            : [];
        return Task.FromResult(
            results with
            {
                Failures = [.. failures.OrderByDescending(failure => (failure.Unserved, failure.ExtraCost))],
            }
        );
    }

    private static Failure Compare(string asset, Figures failed, Figures intact)
    {
        var (shortage, extraCost) = (
            failed.Totals!.Shortage,
            intact.Totals!.OperatingProfit - failed.Totals.OperatingProfit
        );
        var excess = Rise(intact.PowerExcess, failed.PowerExcess);
        return new(
            asset,
            Rise(intact.Shortfall, failed.Shortfall),
            shortage?.Hours ?? 0,
            shortage?.Peak ?? 0,
            shortage?.WorstNode,
            extraCost,
            Rise(intact.Shortfall, shortage?.Unavoidable ?? 0)
        )
        {
            PowerExcess = excess,
            BreaksOtherRule =
                failed.BrokenLimits > intact.BrokenLimits || excess > 0 || Rise(intact.Surplus, failed.Surplus) > 0,
        };
    }

    /// <summary>What a failure adds to a figure; 0 if that is only rounding.</summary>
    private static double Rise(double intact, double failed) =>
        failed - intact > Model.Tolerances.For(intact) ? failed - intact : 0;
}
