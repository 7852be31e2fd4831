using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>Where a scenario's plan and prices are stored. They differ when it has taken over another's plan.</summary>
internal sealed record PlanSource(string PlanKey, string OwnKey);

/// <summary>Gives a sweep's scenarios back from storage.</summary>
internal sealed class PlanLoader(Stores stores, string sweepId, string caseId)
{
    /// <summary>A scenario's plan as its sweep reports it, verified afresh.</summary>
    public async Task<VerifiedPlan> LoadAsync(ScenarioSpec spec, PlanSource source, Figures figures)
    {
        var scenario = await ScenarioAsync(spec, source.OwnKey);
        var own = await stores.Results.LoadAsync(source.OwnKey, scenario);
        if (source.PlanKey != source.OwnKey)
        {
            await stores.Results.LoadPlanAsync(source.PlanKey, own);
        }

        var recorded = (await stores.Results.HeaderAsync(sweepId, source.OwnKey)).SiteBound;
        var solution = own with
        {
            Proof = recorded is { } bound ? SiteProof.Recorded(scenario, own.Prices, own.Certificate!, bound) : null,
            OtherBound = figures.BoundSource is BoundSource.Prices or BoundSource.Sites
                ? null
                : (figures.Bound, figures.BoundSource),
        };
        return VerifiedPlan.Of(scenario, solution);
    }

    /// <summary>With the cap that it was solved under.</summary>
    public async Task<Scenario> ScenarioAsync(ScenarioSpec spec, string key)
    {
        var settings = ScenarioSettings.Parse(spec.Settings);
        var uncut = await stores.Cases.ScenarioAsync(spec.Case ?? caseId, settings);
        return settings.CutRatio > 0 ? (await stores.Results.HeaderAsync(sweepId, key)).Apply(uncut) : uncut;
    }
}
