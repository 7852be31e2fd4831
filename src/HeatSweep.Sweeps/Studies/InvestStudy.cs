using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// Finds the set of options that nets most. A few sets are all solved. Of many, each option is solved alone, and then,
/// stage by stage, the sets that look best among those whose bounds could still beat the best so far. Its last
/// stages seek the break-evens.
/// </summary>
internal sealed class InvestStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    public const string NoBreakEvens = "no-breakevens";

    private const int MostSolvedOutright = 32;
    private const int SetsPerStage = 8;

    // A case of more plant-hours than this is large: a solve takes seconds.
    private const int SmallPlantHours = 20_000;

    // How many sets are solved at most, and how many of the best lend their prices to the bounds.
    private static readonly (int Solves, int Prices) ForSmall = (400, 24);
    private static readonly (int Solves, int Prices) ForLarge = (40, 2);

    private double PerYear => YearlyCharge.HoursPerYear / Spec.Case.Hours;

    public static StudyStart Start(StudyRequest request, Case source)
    {
        var budget = request.Find("budget") is { } given ? BudgetOf(given) : (double?)null;
        SweepCheck.Run(source, [request.Set]);
        var portfolio = new Portfolio(source, request.Set, budget);
        var first = portfolio.Sets.Where(set => portfolio.Sets.Count <= MostSolvedOutright || long.PopCount(set) <= 1);
        return new(
            Numbered(first.Select(set => (portfolio.NameOf(set), portfolio.SettingsOf(set)))),
            new()
            {
                Kind = StudyKind.Invest,
                Budget = budget,
                SeeksBreakEvens = request.Find(NoBreakEvens) is not { } skip || !IsYes(skip),
            }
        );
    }

    public override async Task<int> MostLaterAsync()
    {
        var portfolio = await PortfolioAsync();
        var plain = await Stores.FirstScenarioAsync(Spec);
        var sets = Math.Max(0, Math.Min(portfolio.Sets.Count, EffortFor(plain).Solves) - Spec.Scenarios.Count);
        return sets
            + (Spec.Study!.SeeksBreakEvens ? BreakEvenStudy.MostSolves(await InputsAsync(), portfolio.Sets.Count) : 0);
    }

    public override async Task<List<Job>> JobsAsync(int stage)
    {
        if (stage == 0)
        {
            return await base.JobsAsync(stage);
        }

        if (await BreakEvenStudy.OpenAsync(Stores, Spec) is { } begun)
        {
            return begun.NextJobs();
        }

        var portfolio = await PortfolioAsync();
        var sets = NextSets(await SearchAsync(portfolio));
        if (sets.Count > 0 || !Spec.Study!.SeeksBreakEvens)
        {
            return sets;
        }

        await BeginBreakEvensAsync(portfolio, stage);
        return (await BreakEvenStudy.OpenAsync(Stores, Spec))!.NextJobs();
    }

    public override async Task<SweepResults> ConcludeAsync(
        SweepResults results,
        IReadOnlyList<Slot> slots,
        bool hasEnded
    )
    {
        var portfolio = await PortfolioAsync();
        var tried = Ranked(portfolio, results).ConvertAll(own => own.Set);
        var untried = portfolio.Sets.Count - tried.Count;
        var search = hasEnded && untried > 0 && tried.Count > 0 ? await SearchAsync(portfolio) : null;
        var most = search?.Portfolio.Sets.Except(search.Profits.Keys).Max(search.MostNet);
        return results with
        {
            Investments = new(
                tried,
                untried,
                most is { } known && double.IsFinite(known) ? known : null,
                Spec.Study!.Budget,
                portfolio.Rate
            )
            {
                BreakEvens = hasEnded ? (await BreakEvenStudy.OpenAsync(Stores, Spec))?.Conclude() : null,
                Sizes = [.. SizesOf(portfolio, tried)],
            },
        };
    }

    /// <summary>For each row with sizes: those that were tried with nothing else built.</summary>
    private static IEnumerable<SizeCurve> SizesOf(Portfolio portfolio, List<Investment> tried) =>
        from option in portfolio.Options
        where option.Size is not null && tried.Exists(set => set.Options == option.Name)
        group option by option.Row into sizes
        select new SizeCurve(
            sizes.Key,
            sizes.First().Size!.Value.Key,
            [.. sizes.Select(option => new SizePoint(option.Name, option.Size!.Value.Value))]
        );

    private static bool IsYes(Setting given) =>
        Value.YesOrNo(given.Value) is { } answer
            ? answer == 1
            : throw new BadInputException(given.Place, $"{Quote.Text(given.Value)} will not do. Write yes or no.");

    private List<Job> NextSets(SetSearch search)
    {
        var toBeat = search.BestNet + search.Noise;
        var open = search.Untried.FindAll(set => search.MostNet(set) > toBeat);
        var (byGuess, byBound) = (open.OrderByDescending(search.LikelyNet), open.OrderByDescending(search.MostNet));
        var chosen = byGuess.Zip(byBound).SelectMany(pair => new[] { pair.First, pair.Second }).Distinct();
        return
        [
            .. chosen
                .Take(search.Profits.ContainsKey(0) ? Math.Min(SetsPerStage, search.MostSolves - search.Count) : 0)
                .Select((set, index) => (Index: search.Count + index, Set: set))
                .Select(own =>
                    JobFor(
                        new(
                            own.Index,
                            ScenarioSpec.Of(
                                own.Index,
                                search.Portfolio.NameOf(own.Set),
                                search.Portfolio.SettingsOf(own.Set)
                            )
                        )
                    )
                ),
        ];
    }

    private static (int Solves, int Prices) EffortFor(Scenario plain) =>
        plain.Plants.Count * plain.Horizon.Count <= SmallPlantHours ? ForSmall : ForLarge;

    private static double BudgetOf(Setting given) =>
        given.Number(out var isPercent) is var money and >= 0 && !isPercent
            ? money
            : throw new BadInputException(
                given.Place,
                $"{Quote.Text(given.Value)} will not do. Write an amount of money, such as 5000000."
            );

    /// <summary>Best first, and of equals the cheapest.</summary>
    private List<(ScenarioResult Row, Investment Set)> Ranked(Portfolio portfolio, SweepResults results)
    {
        var sets = portfolio.Sets.ToDictionary(portfolio.NameOf);
        return
        [
            .. from row in results.Scenarios
            where row.Delta is not null
            let set = Appraise([.. portfolio.In(sets[row.Spec.Label])], row)
            orderby set.NetYearly.Rank descending, set.Amount
            select (row, set),
        ];

        Investment Appraise(List<BuildOption> options, ScenarioResult row) =>
            Appraisal.Of(options, portfolio.Rate, row.Delta!.Value * PerYear, row.NetDelta!.Times(PerYear)) with
            {
                HeatServed = results.HeatServedBy(row) * PerYear,
                Operating = row.OperatingDelta is { } gain
                    ? Appraisal.Of(options, portfolio.Rate, gain * PerYear, row.ShownDelta!.Times(PerYear))
                    : null,
            };
    }

    /// <summary>The sets are ranked as the conclusion will have them, after plans are taken over.</summary>
    private async Task BeginBreakEvensAsync(Portfolio portfolio, int stage)
    {
        var (aggregator, shared) = (await Aggregator.OpenAsync(Stores, Spec, hasEnded: false), SharingProgress.None());
        await aggregator.Sharing.RunAsync(shared, () => false);
        var (results, sets) = (aggregator.Compare(shared.Shares), portfolio.Sets.ToDictionary(portfolio.NameOf));
        var ranked = Ranked(portfolio, results)
            .ConvertAll(own => new Contender(
                own.Set.Options,
                own.Row.Spec.Settings,
                own.Row.Figures!.Net,
                Appraisal.Repayment(portfolio.In(sets[own.Set.Options]), portfolio.Rate) / PerYear,
                own.Row.Figures.HeatSales
            )
            {
                Shortfall = own.Row.Figures.Shortfall,
            });
        await BreakEvenStudy.BeginAsync(Stores, Spec, ranked, await InputsAsync(), results.Noise, stage);
    }

    private async Task<List<string>> InputsAsync() =>
        SensitivityStudy.DefaultKeys(await Stores.Cases.LoadAsync(Spec.Case.Id), Spec.Scenarios[0].Settings);

    private async Task<Portfolio> PortfolioAsync() =>
        new(await Stores.Cases.LoadAsync(Spec.Case.Id), Spec.Scenarios[0].Settings, Spec.Study!.Budget);

    private async Task<SetSearch> SearchAsync(Portfolio portfolio)
    {
        var sets = portfolio.Sets.ToDictionary(portfolio.NameOf);
        var slots = (await new StagePlanner(Stores).SlotsAsync(Spec)).ConvertAll(own => sets[own.Slot.Spec.Label]);
        var solved = (await Stores.Sweeps.OutcomesAsync(Spec.Id))
            .Where(outcome => outcome.Figures is not null)
            .ToDictionary(outcome => slots[outcome.Index]);
        var plain = await ScenarioAsync(0);
        var effort = EffortFor(plain);
        var search = new SetSearch(
            portfolio,
            PerYear,
            solved.ToDictionary(own => own.Key, own => own.Value.Figures!.Profit - own.Value.Figures.Fixed),
            [.. portfolio.Sets.Except(slots)],
            slots.Count,
            effort.Solves
        )
        {
            Noise = solved.GetValueOrDefault(0)?.Figures!.Noise ?? 0,
        };

        // A cut's cap depends on each set's own plan, so prices found under one say nothing of another.
        if (
            !solved.ContainsKey(0)
            || solved.Count == portfolio.Sets.Count
            || ScenarioSettings.Parse(Spec.Scenarios[0].Settings).CutRatio > 0
        )
        {
            return search;
        }

        var prices = new List<Prices>();
        foreach (var set in solved.Keys.OrderByDescending(search.Net).Take(effort.Prices).Union([0L]))
        {
            prices.Add((await Stores.Results.LoadAsync(solved[set].Key, await ScenarioAsync(set))).Prices);
        }

        return search with
        {
            Bounds = await SetBounds.OfAsync(portfolio, ScenarioAsync, prices),
        };

        Task<Scenario> ScenarioAsync(long set) =>
            Stores.Cases.ScenarioAsync(Spec.Case.Id, ScenarioSettings.Parse(portfolio.SettingsOf(set)));
    }
}
