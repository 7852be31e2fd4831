using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The whole horizon as one LP of long steps. In the first-order method news moves an hour an iteration, so a store
/// that is filled weeks ahead needs this to start from. It proves nothing.
/// </summary>
internal sealed class SeasonSurvey(Problem problem)
{
    private readonly LinearModel _model = new();

    public static bool IsNeeded(Problem problem) =>
        problem.All.Count > Tuning.SlowTankHours && problem.Tanks.Any(IsSlow);

    /// <summary>A tank that a few days cannot take from empty to full, or back.</summary>
    private static bool IsSlow(Tank tank) =>
        LevelRange.After(tank, tank.Min, Tuning.SlowTankHours).High < tank.Max - Tuning.LevelNoise
        || LevelRange.After(tank, tank.Max, Tuning.SlowTankHours).Low > tank.Min + Tuning.LevelNoise;

    /// <summary>Gives an iterate the survey's levels and prices.</summary>
    public void Guide(Iterate iterate, CancellationToken cancel)
    {
        var length = 1 + problem.All.Count * problem.RowsPerHour / Tuning.SurveyRows;
        var steps = new List<Step>();
        foreach (var hours in problem.All.Each().Chunk(length))
        {
            steps.Add(AddStep(new(hours[0], hours[^1] + 1), steps.LastOrDefault()));
        }

        using var lp = new Simplex(_model);
        if (lp.Solve(cancel))
        {
            steps.ForEach(step => Write(step, lp, iterate));
        }
    }

    private static double Mean(Hours hours, Func<int, double> value) => hours.Each().Average(value);

    /// <summary>What is left of a unit charged in each of some hours, and of a unit held through them.</summary>
    private static (double Charged, double Held) Remains(Tank tank, int hours) =>
        Enumerable
            .Range(0, hours)
            .Aggregate((Charged: 0.0, Held: 1.0), (left, _) =>
                (left.Charged * tank.Retention + 1, left.Held * tank.Retention)
            );

    private Step AddStep(Hours hours, Step? previous)
    {
        int[] balances = [.. problem.Sites.Select(site => AddSite(site, hours))];
        int? cap = problem.Scenario.TransferCap is { } limit
            ? _model.AddRow(default, 0, Mean(hours, t => limit[t]))
            : null;
        foreach (var way in problem.Ways)
        {
            var flow = AddOffer(hours, balances[way.Sender], -1, Mean(hours, way.Limit), way.Link.Cost);
            _model.Put(balances[way.Receiver], flow, way.Delivery);
            if (way.IsCapped)
            {
                _model.Put(cap!.Value, flow, 1);
            }
        }

        return new(
            hours,
            balances,
            [.. problem.Tanks.Select((_, tank) => AddTank(tank, hours, balances, previous?.Tanks[tank].Level))]
        );
    }

    /// <summary>The mean of the site's merit orders, with neighbouring offers joined until they are few.</summary>
    private int AddSite(Site site, Hours hours)
    {
        var (supply, least) = (new SupplyCurve(), 0.0);
        var offers = new List<SupplyCurve.Offer>();
        foreach (var t in hours.Each())
        {
            site.Open(supply, t);
            Array.ForEach(site.Units, unit =>
                unit.OfferAnyMove(supply, t, 0, problem.TypicalPrice, Tuning.PlanningCurves)
            );
            least += supply.Least / hours.Count;
            offers.AddRange(supply.Offers);
        }

        var balance = _model.AddRow(default, -least, -least);
        var band = Tuning.SurveyPriceBand * problem.TypicalPrice;
        foreach (var alike in offers.GroupBy(offer => Math.Round(offer.Price / band)))
        {
            var amount = alike.Sum(offer => offer.Amount);
            AddOffer(hours, balance, 1, amount / hours.Count, alike.Sum(offer => offer.Amount * offer.Price) / amount);
        }

        AddOffer(hours, balance, 1, double.PositiveInfinity, problem.Scenario.ImbalancePenalty);
        AddOffer(hours, balance, -1, double.PositiveInfinity, problem.Scenario.ImbalancePenalty);
        return balance;
    }

    private (int Level, int Charge, int Row) AddTank(int index, Hours hours, int[] balances, int? previous)
    {
        var (tank, limits) = (problem.Tanks[index], problem.Levels(index, hours.To - 1));
        var (charged, held) = Remains(tank, hours.Count);
        var carried = previous is null ? held * tank.Initial : 0;
        var row = _model.AddRow(default, carried, carried);
        var level = _model.AddColumn(default, limits.Low - Tuning.LevelNoise, limits.High);
        var charge = _model.AddColumn(default, -tank.DischargeLimit, tank.ChargeLimit);
        _model.Put(balances[problem.Map.SiteOf[tank.Node]], charge, -1);
        _model.Put(row, level, 1);
        _model.Put(row, charge, -charged);
        if (previous is { } column)
        {
            _model.Put(row, column, -held);
        }

        return (level, charge, row);
    }

    private int AddOffer(Hours hours, int balance, double heat, double most, double price)
    {
        var column = _model.AddColumn(default, 0, most, -price * hours.Count / problem.MoneyUnit);
        _model.Put(balance, column, heat);
        return column;
    }

    private void Write(Step step, Simplex lp, Iterate iterate)
    {
        var (layout, hours) = (problem.Layout, step.Hours);
        foreach (var (site, balance) in step.Balances.Index())
        {
            iterate[layout.Price + site]
                .Over(hours)
                .Fill((float)(-lp.Duals[balance] * problem.MoneyUnit / hours.Count));
        }

        foreach (var (index, (level, charge, row)) in step.Tanks.Index())
        {
            var retention = problem.Tanks[index].Retention;
            var (held, worth) = (lp.Values[level], lp.Duals[row] * problem.MoneyUnit);
            for (var t = hours.To - 1; t >= hours.From; t--)
            {
                iterate[layout.Level + index][t] = (float)problem.Levels(index, t).Nearest(held);
                iterate[layout.Charge + index][t] = (float)lp.Values[charge];
                iterate[layout.Worth + index][t] = (float)worth;
                (held, worth) = ((held - lp.Values[charge]) / retention, worth * retention);
            }
        }
    }

    private sealed record Step(Hours Hours, int[] Balances, (int Level, int Charge, int Row)[] Tanks);
}
