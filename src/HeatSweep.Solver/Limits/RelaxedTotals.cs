using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>What the relaxation counts toward each limit, from its shares and from its sites' merit orders.</summary>
internal sealed class RelaxedTotals
{
    private readonly Problem _problem;
    private readonly Iterate _iterate;
    private readonly Site _site;
    private readonly double[][] _totals;

    // By unit: the limits that count it.
    private readonly ILookup<int, int> _limits;

    private RelaxedTotals(Problem problem, Iterate iterate, Site site, ILookup<int, int> limits) =>
        (_problem, _iterate, _site, _limits, _totals) = (
            problem,
            iterate,
            site,
            limits,
            problem.ByPeriod<double>((_, _) => 0)
        );

    private IterateLayout Layout => _problem.Layout;

    /// <summary>By limit and period.</summary>
    public static double[][] Of(Problem problem, Iterate iterate, ParallelOptions parallel)
    {
        var limits = problem
            .Limits.SelectMany((limit, l) => Levies.UnitsOf(problem.Scenario, limit).Select(unit => (unit, l)))
            .ToLookup(entry => entry.unit, entry => entry.l);
        var sites = problem
            .Sites.Where(site => Array.Exists(site.Units, unit => limits.Contains(unit.Index)))
            .Select(site => new RelaxedTotals(problem, iterate, site, limits))
            .ToList();
        Workers.For(sites.Count, parallel, site => sites[site].Count());
        return problem.ByPeriod<double>(
            (l, p) =>
                LimitTotal.Fixed(problem.Scenario, problem.Limits[l], problem.Limits[l].Periods[p].Hours)
                + sites.Sum(site => site._totals[l][p])
        );
    }

    private void Count()
    {
        var net = new double[_problem.All.Count];
        AddNetwork(net);
        foreach (var mix in _site.Units.Select(unit => Layout.MixOf(unit)).OfType<Mix>())
        {
            CountMix(mix, net);
        }

        CountMeritOrder(Array.FindAll(_site.Units, unit => Layout.MixOf(unit) is null), net);
    }

    /// <summary>What the tanks and links take from the site.</summary>
    private void AddNetwork(double[] net)
    {
        Array.ForEach(_site.Tanks, tank => Add(Layout.Charge + tank, _ => 1));
        Array.ForEach(_site.Sending, way => Add(Layout.Flow + way.Index, _ => 1));
        Array.ForEach(_site.Receiving, way => Add(Layout.Flow + way.Index, t => -way.Delivery(t)));

        void Add(int row, Func<int, double> factor)
        {
            for (var t = 0; t < net.Length; t++)
            {
                net[t] += factor(t) * _iterate[row][t];
            }
        }
    }

    private void CountMix(Mix mix, double[] net)
    {
        var (unit, limits) = (mix.Unit, _limits[mix.Unit.Index].ToArray());
        var wasOn = unit.Plant.StartsOn ? 1.0 : 0;
        for (var t = 0; t < net.Length; t++)
        {
            var ((step, hour), on, innerStarts) = (Math.DivRem(t, mix.StepHours), 0.0, 0.0);
            for (var index = 0; index < mix.Options.Length; index++)
            {
                var (option, share) = (mix.Options[index], _iterate[Layout.Shares[unit.Index] + index][step]);
                if (share > 0 && option.Moves[hour] != Move.Off)
                {
                    var curve = unit.Curve(option.Moves[hour], t);
                    var duty = mix.DutyOf(option, curve);
                    net[t] -= share * curve.At(duty).Heat;
                    CountDuty(unit, limits, option.Moves[hour], duty, t, share);
                    on += share;
                    innerStarts += hour > 0 && option.Moves[hour - 1] == Move.Off ? share : 0;
                }
            }

            foreach (var limit in limits)
            {
                var starts = hour == 0 ? Math.Max(0, on - wasOn) : innerStarts;
                Add(limit, t, _problem.Limits[limit].What == Quantity.Starts ? starts : 0);
            }

            wasOn = on;
        }
    }

    /// <summary>A boiler is taken to run full for a share of the hour, as the relaxation has it.</summary>
    private void CountMeritOrder(Unit[] units, double[] net)
    {
        var (supply, taken) = (new SupplyCurve(), new double[units.Length]);
        var limits = Array.ConvertAll(units, unit => _limits[unit.Index].ToArray());
        for (var t = 0; t < net.Length && Array.Exists(limits, own => own.Length > 0); t++)
        {
            _site.Open(supply, t);
            for (var owner = 0; owner < units.Length; owner++)
            {
                var least = supply.Least;
                units[owner]
                    .OfferAnyMove(supply, t, 0, _iterate[Layout.Price + _site.Index][t], Tuning.PlanningCurves, owner);
                taken[owner] = supply.Least - least;
            }

            supply.Share(net[t], _problem.Scenario.ImbalancePenalty, taken);
            for (var owner = 0; owner < units.Length; owner++)
            {
                if (limits[owner].Length > 0 && units[owner].Allows(1, t))
                {
                    var curve = units[owner].Curve(1, t);
                    var isPartTime = units[owner].Plant is Boiler && units[owner].Allows(Move.Off, t) && curve.Max > 0;
                    var (duty, share) = isPartTime
                        ? (new Duty(curve.Max), taken[owner] / curve.Max)
                        : (curve.DutyFor(taken[owner]), 1.0);
                    CountDuty(units[owner], limits[owner], 1, duty, t, share);
                }
            }
        }
    }

    private void CountDuty(Unit unit, int[] limits, int move, Duty duty, int hour, double share)
    {
        foreach (var limit in limits)
        {
            Add(
                limit,
                hour,
                share * unit.Plant.GaugeOf(_problem.Limits[limit].What, unit.Moves[move].Mode, hour).At(duty)
            );
        }
    }

    private void Add(int limit, int hour, double amount) =>
        _totals[limit][_problem.Limits[limit].PeriodAt(hour)] += amount;
}
