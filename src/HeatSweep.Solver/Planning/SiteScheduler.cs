using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Schedules some plants of a site, together with its store, in an operation.</summary>
internal sealed class SiteScheduler(Problem problem, Operation operation, Effort effort)
{
    private readonly PathFinder _finder = new();

    private Window Window => operation.Window;

    /// <summary>
    /// Gives the plants the schedules that do best against the market, and the site its levels. In a firm market the
    /// flows follow too. False if no legal schedule joins the window's edges.
    /// </summary>
    public bool Schedule(Crew crew, double? stiffness)
    {
        var ramped = Array.FindAll(crew.Units, unit => unit.IsRamped);
        if (stiffness is null || ramped.Length == 0)
        {
            return Search(crew, stiffness, allowsMore: true);
        }

        // The programme cannot see ramps. It first finds what the plants would like, and then the best in tubes round
        // that, which shows it where another plant has to help.
        Array.ForEach(ramped, unit =>
            operation.Units[unit.Index] = new RampKeeper(problem, Window, unit).Free().Priced(operation.Grid)
        );
        var searchesTwice = effort.SearchesTubes || crew.Site.IsIsolated;
        var isFound = Search(crew, stiffness, allowsMore: searchesTwice);
        if (isFound && searchesTwice)
        {
            Search(crew, stiffness, allowsMore: false);
        }

        return isFound;
    }

    /// <summary>The site's programme for the operation's window, with what the relaxation says of its ends.</summary>
    public SiteProblem Pose(Site site, Unit[] units, ISiteSupply supply, double penalty)
    {
        var (store, plants) = (Store.Of(site, problem.Scenario), problem.Joint(units));
        var heat = units.Select(unit => problem.HeatCapacity[unit.Index]).DefaultIfEmpty().Max();
        var hourOfHeat = problem.TypicalPrice * Math.Min(heat, problem.PeakNeed);
        var starts = units
            .Select(unit => Math.Abs(unit.StartCost(Window.Hours.From)) + unit.Plant.StopCost)
            .DefaultIfEmpty()
            .Max();
        var storePrice = store.Tanks is [var first, ..] ? operation.Worth[first] : operation.Price[site.Index];
        return new(plants, store.Sum, Window.Hours, supply)
        {
            Penalty = penalty,
            Precision = new(effort.Tolerance * hourOfHeat, effort.Coarsening, Tuning.PlanningCurves),
            Before = [.. units.Select(Before)],
            After = [.. units.Select(After)],
            StartLevel = store.Tanks.Sum(tank => Window.Start.Levels[tank]),
            EndValue = EndValue(store, storePrice[Window.Hours.To - 1]),
            HeatPrice = operation.Price[site.Index],
            StorePrice = storePrice,
            Beam = KeepsEveryState(site, plants)
                ? null
                : new(effort.BeamWidth, effort.BeamReach * (hourOfHeat + starts)),
            Incumbent = IncumbentOf(plants),
        };
    }

    /// <summary>Changes the schedules only if it finds legal ones for all the plants.</summary>
    /// <param name="allowsMore">The new tubes let ramped plants run in other hours too.</param>
    private bool Search(Crew crew, double? stiffness, bool allowsMore)
    {
        var (site, units) = (crew.Site, Array.ConvertAll(crew.Units, unit => operation.Units[unit.Index]));
        var penalty = problem.PlanningPenalty * (problem.AvoidsImbalance ? effort.Abhorrence : 1);
        var market = new Market(problem, operation, site, units, stiffness, penalty);
        var (isFirm, hasRamps) = (stiffness is null, Array.Exists(units, unit => unit.IsRamped));
        var task = Pose(site, units, market, penalty) with { FirstOwner = market.FirstPlantOwner };
        task = crew.Counter is { } counter
            ? task with
            {
                Plants = counter(task.Plants),
                Beam = null,
                Incumbent = null,
            }
            : task;
        var taken = Array.ConvertAll(units, _ => new Hourly<double>(Window.Hours));
        if (_finder.Find(task, isFirm || hasRamps ? TakeShares : null) is not { } path)
        {
            return false;
        }

        var (states, price) = (task.Plants.Split(path.FirstState).ToArray(), operation.Price[site.Index]);
        var schedules = SchedulesOf(task.Plants, path)
            .Select(
                (moves, member) =>
                    Legalise(units[member], states[member], moves, taken[member], allowsMore ? price : null)
            )
            .ToList();
        if (schedules.Exists(schedule => schedule is null))
        {
            return false;
        }

        foreach (var (moves, unit) in schedules.Select(schedule => schedule!.Value))
        {
            (operation.Moves[unit.Index], operation.Units[unit.Index]) = (moves, unit.Priced(operation.Grid));
        }

        SetLevels(Store.Of(site, problem.Scenario), path);
        return true;

        void TakeShares(int hour, SupplyCurve supply, double net)
        {
            supply.Share(net, task.Penalty, market.Taken);
            for (var member = 0; member < units.Length; member++)
            {
                taken[member][hour] = market.Taken[market.FirstPlantOwner + member];
            }

            if (isFirm)
            {
                market.SetFlows(hour);
            }
        }
    }

    /// <param name="taken">By hour: how much the programme took of the plant, beyond its least heat.</param>
    private (Hourly<int> Moves, Unit Unit)? Legalise(
        Unit unit,
        int state,
        Hourly<int> moves,
        Hourly<double> taken,
        Hourly<double>? price
    )
    {
        if (!unit.IsRamped)
        {
            return (moves, unit);
        }

        var wanted = new Hourly<double>(Window.Hours);
        for (var t = Window.Hours.From; t < Window.Hours.To; t++)
        {
            var curve = unit.Curve(moves[t], t);
            wanted[t] = curve.DutyFor(curve.Heat.Min(curve.Min, curve.Max) + taken[t]).Load;
        }

        return new RampKeeper(problem, Window, unit).Keep(state, moves, wanted, price);
    }

    /// <summary>
    /// A pattern shows its worth only once its day is whole, so a beam would drop the right one too soon.
    /// </summary>
    private bool KeepsEveryState(Site site, JointGraph plants) =>
        JointGraph.WorkOf(plants.Units) <= effort.ExactStates(site)
        || (plants.Units is [{ HasPatterns: true }] && plants.States <= Tuning.MostPatternStates);

    private double[] Before(Unit unit) =>
        Window.Start.States is { } states ? unit.Graph.Only(states[unit.Index]) : new double[unit.Graph.Width];

    private double[] After(Unit unit) =>
        Window.End.States is { } states
            ? unit.Graph.Only(states[unit.Index])
            :
            [
                .. problem
                    .Outlook.States(unit, Window.Hours.To)
                    .Select(isViable => isViable ? 0 : double.NegativeInfinity),
            ];

    private Point[] EndValue(Store store, double worth)
    {
        var target = store.Tanks.Sum(tank => Window.End.Levels[tank]);
        if (Window.End.IsPinned)
        {
            return [new(target, 0)];
        }

        var limits = store.Tanks.Select(tank => problem.Levels(tank, Window.Hours.To - 1)).ToList();
        var allowed = new LevelRange(limits.Sum(range => range.Low), limits.Sum(range => range.High));
        Point[] anyLevel = [.. new[] { allowed.Low, allowed.High }.Distinct().Select(level => new Point(level, 0))];
        return Window.Hours.To == problem.All.To
            ? anyLevel
            : LevelTarget.Value(problem, store.Sum, allowed, target, worth);
    }

    private Hourly<int>? IncumbentOf(JointGraph plants)
    {
        if (Window.Start.States is not { } start || plants.Units.Any(unit => operation.Moves[unit.Index] is null))
        {
            return null;
        }

        var hours = Window.Hours;
        var joint = new Hourly<int>(hours with { To = hours.To + 1 });
        int[] states = [.. plants.Units.Select(unit => start[unit.Index])];
        joint[hours.From] = plants.Join(states);
        for (var t = hours.From; t < hours.To; t++)
        {
            for (var member = 0; member < states.Length; member++)
            {
                var unit = plants.Units[member];
                states[member] = unit.Graph.Step(t, states[member], operation.Moves[unit.Index]!.Value[t])!.Value.To;
            }

            joint[t + 1] = plants.Join(states);
        }

        return joint;
    }

    private Hourly<int>[] SchedulesOf(JointGraph plants, SitePath path)
    {
        Hourly<int>[] schedules = [.. plants.Units.Select(_ => new Hourly<int>(Window.Hours))];
        var moves = new int[schedules.Length];
        for (var t = Window.Hours.From; t < Window.Hours.To; t++)
        {
            plants.SplitMove(path.Moves[t], moves);
            for (var member = 0; member < moves.Length; member++)
            {
                schedules[member][t] = moves[member];
            }
        }

        return schedules;
    }

    /// <summary>Tanks that were followed as one are filled alike.</summary>
    private void SetLevels(Store store, SitePath path)
    {
        var size = store.Sum.Max - store.Sum.Min;
        foreach (var index in store.Tanks)
        {
            var tank = problem.Tanks[index];
            var share = size > 0 ? (tank.Max - tank.Min) / size : 0;
            for (var t = Window.Hours.From; t < Window.Hours.To; t++)
            {
                operation.Level[index][t] = tank.Min + share * (path.Levels[t] - store.Sum.Min);
            }

            operation.SetCharges(tank, index);
        }
    }
}
