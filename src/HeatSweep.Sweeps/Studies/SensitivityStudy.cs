using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>Lowers and raises one input at a time. After the reference, the scenarios come in pairs.</summary>
internal sealed class SensitivityStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    private const double DefaultShare = 0.1;

    public static StudyStart Start(StudyRequest request, Case source)
    {
        var share = request.Find("by") is { } given ? ShareOf(given) : DefaultShare;
        List<string> keys = request.All("key").Any()
            ? [.. request.All("key").Select(key => key.Value).Distinct(Spelling.Names)]
            : DefaultKeys(source, request.Set);
        var changes =
            from key in keys
            from factor in (double[])[1 - share, 1 + share]
            select new Setting(key, FormattableString.Invariant($"x{factor:G12}"));
        return new(
            Numbered([
                ("base", request.Set),
                .. changes.Select(change => (change.ToString(), change.After(request.Set))),
            ]),
            new()
            {
                Kind = StudyKind.Sensitivity,
                By = share,
                Keys = keys,
            }
        );
    }

    public static List<string> DefaultKeys(Case source, IEnumerable<Setting> settings)
    {
        var parsed = ScenarioSettings.Parse(settings);
        return
        [
            "demand.*",
            .. PriceKeys.Of(source, parsed).Union(PriceKeys.OfFormulas(source, parsed), Spelling.Names),
        ];
    }

    public override Task<SweepResults> ConcludeAsync(SweepResults results, IReadOnlyList<Slot> slots, bool hasEnded)
    {
        var rows = slots.Zip(results.Scenarios).ToDictionary(row => row.First.Index, row => row.Second);
        var shown = Swings(row => row.ShownDelta);
        var isProfitShown = rows.Values.All(row => row is { OperatingDelta: null, ChargeDelta: 0 });
        var byNet = Swings(row => row.NetDelta).ConvertAll(swing => swing.Key);
        var sensitivity = new Sensitivity(
            Spec.Study!.By!.Value,
            [.. Swings(row => row.Delta).OrderBy(swing => byNet.IndexOf(swing.Key))]
        )
        {
            OperatingSwings = isProfitShown ? null : shown,
        };
        return Task.FromResult(results with { Sensitivity = sensitivity });

        List<Swing> Swings(Func<ScenarioResult, Difference?> delta)
        {
            var swings =
                from key in Spec.Study!.Keys!.Index()
                let down = rows.TryGetValue(2 * key.Index + 1, out var lowered) ? delta(lowered) : null
                let up = rows.TryGetValue(2 * key.Index + 2, out var raised) ? delta(raised) : null
                where down is not null && up is not null
                select new Swing(key.Item, down, up);
            return [.. swings.OrderByDescending(swing => swing.Width)];
        }
    }

    private static double ShareOf(Setting given) =>
        given.Number(out _) is var share and > 0 and <= 1
            ? share
            : throw new BadInputException(
                given.Place,
                $"{Quote.Text(given.Value)} will not do. Write a share above 0 and up to 100%, such as 10% or 0.1."
            );
}
