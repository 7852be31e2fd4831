using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// Formats 1 and 2 stored no capital. It is worked out from the case as they are read, or what they built would seem free.
/// </summary>
internal sealed class Upgrade(Stores stores)
{
    public async Task<Figures?> OfAsync(Figures? figures, string caseId, ScenarioSpec spec)
    {
        if (!LacksCapital(figures, spec))
        {
            return figures;
        }

        var scenario = await stores.Cases.ScenarioAsync(caseId, ScenarioSettings.Parse(spec.Settings));
        return figures! with { Totals = figures.Totals!.WithChargesOf(scenario) };
    }

    public async Task<Aggregate> OfAsync(Aggregate stored)
    {
        var results = stored.Results;
        if (!results.Scenarios.Any(row => LacksCapital(row.Figures, row.Spec)))
        {
            return stored;
        }

        var rows = new List<ScenarioResult>();
        foreach (var row in results.Scenarios)
        {
            rows.Add(row with { Figures = await OfAsync(row.Figures, results.Case.Id, row.Spec) });
        }

        results = results with { Scenarios = rows };
        results = results with
        {
            Scenarios = rows.ConvertAll(row =>
                row with
                {
                    ChargeDelta = row.Figures?.Charges - results.ReferenceOf(row)?.Figures!.Charges ?? 0,
                }
            ),
        };
        return stored with { Results = results.Risks is null ? results : RiskStudy.Conclude(results) };
    }

    private static bool LacksCapital(Figures? figures, ScenarioSpec spec) =>
        figures?.Totals is { Demand: null } && ScenarioSettings.Parse(spec.Settings).Build is not null;
}
