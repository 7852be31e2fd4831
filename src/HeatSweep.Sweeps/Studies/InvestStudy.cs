using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// Finds the set of options that nets most. A few sets are all solved. Of many, each option is solved alone, and then,
/// stage by stage, the sets that look best among those whose bounds could still beat the best so far.
/// </summary>
internal sealed class InvestStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    private const int MostSolvedOutright = 32;
    private const int SetsPerStage = 8;

    // A case of more plant-hours than this is large: a solve takes seconds.
    private const int SmallPlantHours = 20_000;

    // How many sets are solved at most, and how many of the best lend their prices to the bounds.
    private static readonly (int Solves, int Prices) ForSmall = (400, 24);
    private static readonly (int Solves, int Prices) ForLarge = (40, 2);

    private double PerYear => Investments.HoursPerYear / Spec.Case.Hours;

    public static StudyStart Start(StudyRequest request, Case source)
    {
        var budget = request.Find("budget") is { } given ? BudgetOf(given) : (double?)null;
        SweepCheck.Run(source, [request.Set]);
        var portfolio = new Portfolio(source, request.Set, budget);
        var first = portfolio.Sets.Where(set => portfolio.Sets.Count <= MostSolvedOutright || long.PopCount(set) <= 1);
        return new(
            Numbered(first.Select(set => (portfolio.NameOf(set), portfolio.SettingsOf(set)))),
            new() { Kind = StudyKind.Invest, Budget = budget }
        );
    }

    public override async Task<int> MostLaterAsync()
    {
        var portfolio = await PortfolioAsync();
        var plain = await Stores.FirstScenarioAsync(Spec);
        return Math.Max(0, Math.Min(portfolio.Sets.Count, EffortFor(plain).Solves) - Spec.Scenarios.Count);
    }

    public override async Task<List<Job>> JobsAsync(int stage)
    {
        if (stage == 0)
        {
            return await base.JobsAsync(stage);
        }

        var search = await SearchAsync(await PortfolioAsync());
        var toBeat = search.BestNet + Difference.Cent;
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

    public override async Task<SweepResults> ConcludeAsync(
        SweepResults results,
        IReadOnlyList<Slot> slots,
        bool hasEnded
    )
    {
        var portfolio = await PortfolioAsync();
        var sets = portfolio.Sets.ToDictionary(portfolio.NameOf);
        var tried = results
            .Scenarios.Where(row => row.Delta is not null)
            .Select(row => Appraise(portfolio, sets[row.Spec.Label], row.Delta!))
            .ToList();
        var untried = portfolio.Sets.Count - tried.Count;
        var search = hasEnded && untried > 0 && tried.Count > 0 ? await SearchAsync(portfolio) : null;
        var most = search?.Portfolio.Sets.Except(search.Profits.Keys).Max(search.MostNet);
        return results with
        {
            Investments = new(
                [.. tried.OrderByDescending(set => Math.Round(set.NetYearly.Value, 2)).ThenBy(set => set.Amount)],
                untried,
                most is { } known && double.IsFinite(known) ? known : null,
                Spec.Study!.Budget,
                portfolio.Rate
            ),
        };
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

    private Investment Appraise(Portfolio portfolio, long set, Difference delta)
    {
        var options = portfolio.In(set).ToList();
        var (amount, gain, charge) = (
            options.Sum(option => option.Investment),
            delta.Value * PerYear,
            portfolio.YearlyCharge(set)
        );
        var earned = gain - options.Sum(option => option.YearlyCost);
        return new(
            portfolio.NameOf(set),
            amount,
            gain,
            new(gain - charge, delta.Low * PerYear - charge, delta.High * PerYear - charge),
            (gain - charge) * (options.MaxBy(option => option.Lifetime)?.Annuity(portfolio.Rate) ?? 0),
            earned > Difference.Cent ? amount / earned : null
        );
    }

    private async Task<Portfolio> PortfolioAsync() =>
        new(await Stores.Cases.LoadAsync(Spec.Case.Id), Spec.Scenarios[0].Settings, Spec.Study!.Budget);

    private async Task<Search> SearchAsync(Portfolio portfolio)
    {
        var sets = portfolio.Sets.ToDictionary(portfolio.NameOf);
        var slots = (await new StagePlanner(Stores).SlotsAsync(Spec)).ConvertAll(own => sets[own.Slot.Spec.Label]);
        var solved = (await Stores.Sweeps.OutcomesAsync(Spec.Id))
            .Where(outcome => outcome.Figures is not null)
            .ToDictionary(outcome => slots[outcome.Index]);
        var plain = await ScenarioAsync(0);
        var effort = EffortFor(plain);
        var search = new Search(
            portfolio,
            PerYear,
            solved.ToDictionary(own => own.Key, own => own.Value.Figures!.Profit),
            [.. portfolio.Sets.Except(slots)],
            slots.Count,
            effort.Solves
        );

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

    /// <summary>What is known so far. Every net is for a year, against the plan with nothing built.</summary>
    /// <param name="Profits">By set.</param>
    /// <param name="Count">The scenarios so far, solved or not.</param>
    private sealed record Search(
        Portfolio Portfolio,
        double PerYear,
        Dictionary<long, double> Profits,
        List<long> Untried,
        int Count,
        int MostSolves
    )
    {
        public SetBounds? Bounds { get; init; }

        public double BestNet => Profits.Keys.Select(Net).DefaultIfEmpty().Max();

        public double Net(long set) => NetAt(set, Profits[set]);

        public double MostNet(long set) => NetAt(set, Bounds?.Of(set) ?? double.PositiveInfinity);

        /// <summary>From the solved set that differs least, with each other option as it did alone.</summary>
        public double LikelyNet(long set)
        {
            var nearest = Profits.Keys.MinBy(solved => (long.PopCount(solved ^ set), -Net(solved)));
            return Net(nearest) + Alone(set & ~nearest) - Alone(nearest & ~set);
        }

        private double Alone(long set) =>
            Enumerable
                .Range(0, Portfolio.Options.Count)
                .Select(option => set & 1L << option)
                .Where(Profits.ContainsKey)
                .Sum(Net);

        private double NetAt(long set, double profit) =>
            (profit - Profits.GetValueOrDefault(0)) * PerYear - Portfolio.YearlyCharge(set);
    }
}
