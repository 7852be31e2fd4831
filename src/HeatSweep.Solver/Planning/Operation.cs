using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// How a window runs while it is being planned: the schedules so far, and amounts and prices that suit them.
/// </summary>
internal sealed class Operation
{
    public Operation(Problem problem, Window window)
    {
        Window = window;
        Price = Columns(problem.Sites.Length);
        CapPrice = new(Hours);
        Flow = Columns(problem.Ways.Length);
        Level = Columns(problem.Tanks.Count);
        Charge = Columns(problem.Tanks.Count);
        Worth = Columns(problem.Tanks.Count);
        MixedHeat = [.. problem.Units.Select(unit => new Hourly<double>(unit.HasPatterns ? Hours : default))];
        Moves = new Hourly<int>?[problem.Units.Length];
        Units = [.. problem.Units];
        Grid = problem.Grid.Prices;

        Hourly<double>[] Columns(int count) => [.. Enumerable.Range(0, count).Select(_ => new Hourly<double>(Hours))];
    }

    public Window Window { get; }
    public Hours Hours => Window.Hours;

    /// <summary>
    /// Its flows and levels keep every rule, rather than nearly so. A dispatch can then count on them.
    /// </summary>
    public bool IsExact { get; set; }

    /// <summary>By unit; null for one that has no schedule yet, or needs none.</summary>
    public Hourly<int>?[] Moves { get; }

    /// <summary>The problem's units. A ramped one that has a schedule is in a tube for it.</summary>
    public Unit[] Units { get; }

    /// <summary>By unit: the heat of its mixture of patterns, until it has a schedule.</summary>
    public Hourly<double>[] MixedHeat { get; }

    /// <summary>What its units trade at.</summary>
    public GridPrices Grid { get; private set; }

    /// <summary>By site.</summary>
    public Hourly<double>[] Price { get; }
    public Hourly<double> CapPrice { get; }

    /// <summary>By way.</summary>
    public Hourly<double>[] Flow { get; }

    /// <summary>By tank, as are what it takes from its node and the worth of its heat.</summary>
    public Hourly<double>[] Level { get; }
    public Hourly<double>[] Charge { get; }
    public Hourly<double>[] Worth { get; }

    public void Reprice(GridPrices grid)
    {
        Grid = grid;
        for (var unit = 0; unit < Units.Length; unit++)
        {
            Units[unit] = Units[unit].Priced(grid);
        }
    }

    /// <summary>Takes the relaxation's prices.</summary>
    public void TakePrices(Problem problem, Iterate iterate)
    {
        Take(problem.Layout.Price, Price);
        Take(problem.Layout.CapPrice, [CapPrice]);
        Take(problem.Layout.Worth, Worth);

        void Take(int firstRow, Hourly<double>[] columns)
        {
            foreach (var (index, column) in columns.Index())
            {
                Fill(column, t => iterate[firstRow + index][t] + 0.0);
            }
        }
    }

    /// <summary>
    /// Takes a plan's schedules, flows and levels, after the prices. False if no loads keep its ramps.
    /// </summary>
    public bool TakePlan(Problem problem, Plan plan)
    {
        foreach (var way in problem.Ways)
        {
            Fill(Flow[way.Index], t => way.Sent(plan, t));
        }

        foreach (var (index, tank) in problem.Tanks.Index())
        {
            Fill(Level[index], t => plan.Level[index][t]);
            SetCharges(tank, index);
        }

        return problem.Units.Where(unit => !unit.IsFlexible).All(unit => TakeSchedule(problem, plan, unit));
    }

    /// <summary>
    /// A dispatch sends surplus on over lossy links, since some of it is lost that way. This sends it back toward the
    /// plant that made it, whose site can then see it.
    /// </summary>
    public void ReturnSurplus(Problem problem, Plan plan)
    {
        for (var t = Hours.From; t < Hours.To; t++)
        {
            foreach (var site in problem.Sites)
            {
                Return(site, t, plan.Surplus[site.Node][t]);
            }
        }

        void Return(Site site, int hour, double surplus)
        {
            for (var next = 0; next < site.Receiving.Length && surplus > PlanWriter.Noise; next++)
            {
                var way = site.Receiving[next];
                var returned = Math.Min(Flow[way.Index][hour], surplus / way.Delivery(hour));
                Flow[way.Index][hour] -= returned;
                surplus -= returned * way.Delivery(hour);
                Return(problem.Sites[way.Sender], hour, returned);
            }
        }
    }

    /// <summary>From the tank's levels.</summary>
    public void SetCharges(Tank tank, int index) =>
        Fill(Charge[index], t =>
            tank.ChargeFor(
                Level[index][t] - tank.Retention * (t == Hours.From ? Window.Start.Levels[index] : Level[index][t - 1])
            )
        );

    private bool TakeSchedule(Problem problem, Plan plan, Unit unit)
    {
        var (modes, loads, plant) = (plan.ModesOf(unit.Index), plan.LoadsOf(unit.Index), unit.Plant);
        var moves = new Hourly<int>(Hours);
        Fill(moves, t => unit.MoveOf(modes[t], loads[t], Math.Min(StartCap(t), StopCap(t))));
        Moves[unit.Index] = moves;
        if (!unit.IsRamped)
        {
            return true;
        }

        var price = Price[problem.Map.SiteOf[plant.Node]];
        var kept = new RampKeeper(problem, Window, unit).Keep(
            Window.Start.States![unit.Index],
            moves,
            new(loads),
            price
        );
        (Moves[unit.Index], Units[unit.Index]) = kept ?? (moves, unit);
        return kept is not null;

        double StartCap(int hour) =>
            (hour == Hours.From ? Window.StartsOn(unit) : modes[hour - 1] != Chp.Off)
                ? double.PositiveInfinity
                : plant.StartMax;

        // A pinned state says whether the plant is low enough to stop, whether it then does or not.
        double StopCap(int hour) =>
            (hour + 1 < Hours.To ? modes[hour + 1] == Chp.Off : Window.End.IsPinned && plant.MayStopFrom(loads[hour]))
                ? plant.StopMax
                : double.PositiveInfinity;
    }

    private void Fill<T>(Hourly<T> column, Func<int, T> valueAt)
    {
        for (var t = Hours.From; t < Hours.To; t++)
        {
            column[t] = valueAt(t);
        }
    }
}
