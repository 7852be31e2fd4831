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
        tank with { HourlyMax = null } is var steady
        && (
            LevelRange.After(steady, tank.Min, new(0, Tuning.SlowTankHours)).High < tank.Max - Tuning.LevelNoise
            || LevelRange.After(steady, tank.Max, new(0, Tuning.SlowTankHours)).Low > tank.Min + Tuning.LevelNoise
        );

    private static int StepHours(Problem problem) => 1 + problem.All.Count * problem.RowsPerHour / Tuning.SurveyRows;

    private bool ChoosesCycleOf(Tank tank) =>
        tank.IsCyclic && (IsSlow(tank) || StepHours(problem) <= Tuning.LongestStepForCycles);

    /// <summary>
    /// Where a survey is of use, gives an iterate its levels and prices, and returns the problem with its levels for
    /// the cyclic tanks. A fast tank's level means nothing in long steps, and hardly matters over so long a horizon.
    /// </summary>
    public Problem Guide(Iterate iterate, CancellationToken cancel)
    {
        if (!IsNeeded(problem) && !problem.Tanks.Any(ChoosesCycleOf))
        {
            return problem;
        }

        int[] firstLevels = [.. problem.Tanks.Select(AddFirstLevel)];
        var steps = new List<Step>();
        foreach (var hours in problem.All.Each().Chunk(StepHours(problem)))
        {
            var before = steps.Count == 0 ? firstLevels : [.. steps[^1].Tanks.Select(tank => tank.Level)];
            steps.Add(AddStep(new(hours[0], hours[^1] + 1), before));
        }

        foreach (var (index, _) in problem.Tanks.Index().Where(tank => ChoosesCycleOf(tank.Item)))
        {
            _model.AddRow(default, 0, 0, new Sum().Add(firstLevels[index]).Add(steps[^1].Tanks[index].Level, -1));
        }

        using var lp = new Simplex(_model);
        if (!lp.Solve(cancel))
        {
            return problem;
        }

        var settled = problem.Under(
            problem.Terms with
            {
                CycleLevels = [.. firstLevels.Select(level => PlanWriter.Tidy(lp.Values[level]))],
            }
        );
        steps.ForEach(step => Write(settled, step, lp, iterate));
        return settled;
    }

    private static double Mean(Hours hours, Func<int, double> value) => hours.Each().Average(value);

    /// <summary>What is left of a unit charged in each of some hours, and of a unit held through them.</summary>
    private static (double Charged, double Held) Remains(Tank tank, int hours) =>
        Enumerable
            .Range(0, hours)
            .Aggregate((Charged: 0.0, Held: 1.0), (left, _) =>
                (left.Charged * tank.Retention + 1, left.Held * tank.Retention)
            );

    /// <summary>Of equal cycles, the lowest is taken, since a tank may have no limit to speak of.</summary>
    private int AddFirstLevel(Tank tank) =>
        ChoosesCycleOf(tank)
            ? _model.AddColumn(default, tank.Min, tank.Max, -Tuning.Nudge)
            : _model.AddColumn(default, tank.Initial, tank.Initial);

    private Step AddStep(Hours hours, int[] levelsBefore)
    {
        int[] balances = [.. problem.Sites.Select(site => AddSite(site, hours))];
        int? cap = problem.Scenario.TransferCap is { } limit
            ? _model.AddRow(default, 0, Mean(hours, t => limit[t]))
            : null;
        foreach (var way in problem.Ways)
        {
            var flow = AddOffer(hours, balances[way.Sender], -1, Mean(hours, way.Limit), way.Link.Cost);
            _model.Put(
                balances[way.Receiver],
                flow,
                way.Link.Loss.IsConstant ? way.Delivery(0) : Mean(hours, way.Delivery)
            );
            if (way.IsCapped)
            {
                _model.Put(cap!.Value, flow, 1);
            }
        }

        return new(
            hours,
            balances,
            [.. problem.Tanks.Select((_, tank) => AddTank(tank, hours, balances, levelsBefore[tank]))]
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

    /// <summary>The column after the charge is the discharge.</summary>
    private (int Level, int Charge, int Row) AddTank(int index, Hours hours, int[] balances, int before)
    {
        var tank = problem.Tanks[index];
        var limits = ChoosesCycleOf(tank)
            ? new(tank.Min, tank.MaxAt(hours.To - 1))
            : problem.Levels(index, hours.To - 1);
        var (charged, held) = Remains(tank, hours.Count);
        var (row, balance) = (_model.AddRow(default, 0, 0), balances[problem.Map.SiteOf[tank.Node]]);
        var level = _model.AddColumn(default, limits.Low - Tuning.LevelNoise, limits.High);
        var charge = AddOffer(hours, balance, -1, tank.ChargeLimit, tank.Cost);
        var discharge = AddOffer(hours, balance, 1, tank.DischargeLimit, 0);
        _model.Put(row, level, 1);
        _model.Put(row, before, -held);
        _model.Put(row, charge, -charged * tank.ChargeEfficiency);
        _model.Put(row, discharge, charged / tank.DischargeEfficiency);
        return (level, charge, row);
    }

    private int AddOffer(Hours hours, int balance, double heat, double most, double price)
    {
        var column = _model.AddColumn(default, 0, most, -price * hours.Count / problem.MoneyUnit);
        _model.Put(balance, column, heat);
        return column;
    }

    private static void Write(Problem problem, Step step, Simplex lp, Iterate iterate)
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
            var (tank, taken, given) = (problem.Tanks[index], lp.Values[charge], lp.Values[charge + 1]);
            var change = taken * tank.ChargeEfficiency - given / tank.DischargeEfficiency;
            var (held, worth) = (lp.Values[level], lp.Duals[row] * problem.MoneyUnit);
            for (var t = hours.To - 1; t >= hours.From; t--)
            {
                iterate[layout.Level + index][t] = (float)problem.Levels(index, t).Nearest(held);
                iterate[layout.Charge + index][t] = (float)(taken - given);
                iterate[layout.Worth + index][t] = (float)worth;
                (held, worth) = ((held - change) / tank.Retention, worth * tank.Retention);
            }
        }
    }

    private sealed record Step(Hours Hours, int[] Balances, (int Level, int Charge, int Row)[] Tanks);
}
