using System.Collections.Concurrent;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A scenario with what every step needs worked out once. It is safe to share between threads.</summary>
internal sealed class Problem
{
    private readonly Lazy<bool[][]>[] _viable;
    private readonly Lazy<Hourly<LevelRange>>[] _levels;
    private readonly ConcurrentDictionary<string, JointGraph> _joints = [];
    private readonly Lazy<IterateLayout> _layout;

    /// <param name="asStated">Keeps every node, and money in its own unit, for a model that others will read.</param>
    /// <param name="avoidsImbalance">If not, plans take the imbalance that pays at the stated penalty.</param>
    public Problem(Scenario scenario, bool asStated = false, bool avoidsImbalance = true)
    {
        Map = new(scenario, foldsLeaves: !asStated);
        PeakNeed = SizeOfNetwork();
        HeatCapacity = [.. Units.Select(unit => Math.Min(unit.MostHeat - unit.LeastHeat, Ample))];

        double[] costs = [.. Units.Select(HeatCostOf).Where(cost => cost > 0).Order()];
        var penalty = scenario.ImbalancePenalty;
        TypicalPrice = Math.Clamp(costs.Length > 0 ? costs[costs.Length / 2] : penalty / 100, penalty / 1e6, penalty);
        MoneyUnit = asStated ? 1 : Math.ScaleB(1, Math.ILogB(TypicalPrice));
        var isDeterrent = avoidsImbalance && penalty > Tuning.DeterrentPenalty * costs.LastOrDefault();
        PlanningPenalty = Math.Max(penalty, isDeterrent ? Tuning.PlanningPenalty * TypicalPrice : 0);

        _viable = [.. Units.Select(unit => new Lazy<bool[][]>(() => FindViable(unit)))];
        _levels =
        [
            .. scenario.Tanks.Select(tank => new Lazy<Hourly<LevelRange>>(() =>
                LevelRange.Toward(tank, All, tank.Initial, LevelRange.AtHorizonEnd(tank))
            )),
        ];
        _layout = new(() => new(this));
    }

    public SiteMap Map { get; }
    public Scenario Scenario => Map.Scenario;
    public Site[] Sites => Map.Sites;
    public Way[] Ways => Map.Ways;
    public Unit[] Units => Map.Units;
    public IReadOnlyList<Tank> Tanks => Scenario.Tanks;
    public Hours All => Scenario.Horizon.All;
    public IterateLayout Layout => _layout.Value;

    /// <summary>The size of the network in heat an hour: as a rule, the sum of the sites' peak needs.</summary>
    public double PeakNeed { get; }

    /// <summary>
    /// More heat than any hour has a use for. A limit above it stands for none, and plans keep under it.
    /// </summary>
    public double Ample => Tuning.AmpleHeat * PeakNeed;

    /// <summary>By unit: the most heat that it can make in an hour, up to <see cref="Ample"/>.</summary>
    public double[] HeatCapacity { get; }

    /// <summary>About what a unit of heat costs here.</summary>
    public double TypicalPrice { get; }

    /// <summary>
    /// Matrices count money in this unit, so that gains are near 1. A power of two divides without rounding.
    /// </summary>
    public double MoneyUnit { get; }

    /// <summary>The penalty under which plans are sought.</summary>
    public double PlanningPenalty { get; }

    public bool AvoidsImbalance => PlanningPenalty > Scenario.ImbalancePenalty;

    /// <summary>The longest minimum time of any plant.</summary>
    public int Memory => Units.Select(unit => unit.Graph.Memory).DefaultIfEmpty(1).Max();

    /// <summary>The rows that an hour adds to an LP of the dispatch.</summary>
    public int RowsPerHour => Sites.Length + Tanks.Count;

    /// <summary>A town rather than a city, which can afford exact programmes from the start.</summary>
    public bool IsSmall => RowsPerHour <= Tuning.SmallRows && Units.Length <= Tuning.SmallUnits;

    /// <summary>No site has several tanks, so a programme's levels are a tank's own.</summary>
    public bool HasPlainStores => Array.TrueForAll(Sites, site => site.Tanks.Length <= 1);

    /// <summary>No plant has a schedule to choose.</summary>
    public bool IsLinear => Array.TrueForAll(Units, unit => unit.IsFlexible);

    /// <summary>The two ways of each link on which sending both ways at once could pay, which no plan may do.</summary>
    public IEnumerable<(Way Forward, Way Reverse)> TwoWayLinks =>
        Ways.Zip(Ways.Skip(1))
            .Where(pair =>
                pair.First.LinkIndex == pair.Second.LinkIndex && pair.First.Link is { Loss: > 0 } or { Cost: < 0 }
            );

    public Problem AtStatedPenalty() => new(Scenario, avoidsImbalance: false);

    /// <summary>
    /// A boiler's maximum, or less where no optimum needs more: beyond all that its site can take, heat is surplus.
    /// </summary>
    public double MostUsefulHeat(Unit boiler, int hour)
    {
        var (site, curve) = (Sites[Map.SiteOf[boiler.Plant.Node]], boiler.Curve(1, hour));
        var outlets = site.OwnIntake(Scenario, hour) + site.Sending.Sum(way => way.Limit(hour));
        return curve.Margin.C1 > Scenario.ImbalancePenalty ? curve.Max : Math.Clamp(outlets, curve.Min, curve.Max);
    }

    /// <summary>
    /// What sending over a way is charged beyond its cost, so that of equal plans the one that sends least wins.
    /// </summary>
    public double Nudge(Link link) =>
        link.Cost != 0 ? 0 : TypicalPrice * (link.IsTransfer ? Tuning.Nudge : Tuning.FeederNudge);

    /// <summary>
    /// What plans are compared by: profit, with imbalance at the planning penalty and free transfer nudged.
    /// </summary>
    public double Merit(Plan plan, Hours hours)
    {
        var ledger = new Ledger(Scenario, plan, hours);
        var nudges = Ways.Where(way => way.Link.Cost == 0)
            .Sum(way => Nudge(way.Link) * hours.Each().Sum(t => way.Sent(plan, t)));
        var imbalance = ledger.Shortfall + ledger.Surplus;
        var counted = imbalance > 0 ? imbalance + Tuning.AnyImbalance * PeakNeed : 0;
        return ledger.Profit - nudges - (PlanningPenalty - Scenario.ImbalancePenalty) * counted;
    }

    /// <summary>By state at a midnight: whether a legal schedule leads on to the horizon's end.</summary>
    public bool[] Viable(Unit unit, int midnight) => _viable[unit.Index].Value[new Hours(0, midnight).Days];

    /// <summary>The levels at an hour's end from which a tank can still reach its target.</summary>
    public LevelRange Levels(int tank, int hour) => _levels[tank].Value[hour];

    /// <summary>Those whose schedules matter most come first: CHPs by size, then boilers by cost.</summary>
    public IEnumerable<Unit> InOrderOfWeight(IEnumerable<Unit> units) =>
        units.OrderBy(unit => unit.Plant is Chp ? (0, -HeatCapacity[unit.Index]) : (1, HeatCostOf(unit)));

    public JointGraph Joint(IReadOnlyList<Unit> units) =>
        _joints.GetOrAdd(string.Join(' ', units.Select(unit => unit.Index)), _ => new(units));

    /// <summary>Some hours with whole days added on each side, within the horizon.</summary>
    public Hours Widen(Hours hours, int before, int after) =>
        new(Math.Max(0, hours.From - before * Hours.PerDay), Math.Min(All.To, hours.To + after * Hours.PerDay));

    /// <summary>The horizon in runs of whole days, of which the first is shorter by a shift.</summary>
    public List<Hours> Tiles(int days, int shift = 0)
    {
        var length = days * Hours.PerDay;
        var first = -(shift % days) * Hours.PerDay;
        var count = (All.To - first + length - 1) / length;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(tile => Widen(new(first + tile * length, first + (tile + 1) * length), 0, 0)),
        ];
    }

    /// <summary>Where there is little demand, a plant's least load or a tank's target sets the size instead.</summary>
    private double SizeOfNetwork()
    {
        var need = Sites.Sum(site => Math.Max(site.Need.Max(), -site.Need.Min()));
        var leastLoads = Units.Sum(unit =>
            unit.Moves.Select((_, move) => unit.Curve(move, 0)).Max(curve => Math.Abs(curve.Heat.At(curve.Min)))
        );
        var filling = Tanks.Sum(tank =>
            Math.Max(0, tank.Target - tank.Initial) / All.Count + tank.Loss * Math.Max(tank.Min, tank.Target)
        );
        var size = Math.Max(need, Math.Max(leastLoads, filling) / Tuning.UsualHeat);
        var smallestPlant = Units.Select(unit => unit.MostHeat).Where(heat => heat > 0).DefaultIfEmpty(1).Min();
        return size > Tuning.LeastHeat ? size : smallestPlant;
    }

    /// <summary>
    /// Over one hour of each day, a later one each time. Half of a CHP's fuel is put down to its heat.
    /// </summary>
    private double HeatCostOf(Unit unit)
    {
        var hours = Enumerable
            .Range(0, All.Days)
            .Select(day => Math.Min(All.To - 1, day * Hours.PerDay + day % Hours.PerDay));
        return unit.Plant switch
        {
            Boiler boiler => hours.Average(t => Math.Abs(Scenario.HeatCost(boiler, t))),
            Chp chp when unit.MostHeat > 0 => hours.Average(t =>
                Math.Abs(Scenario.FuelCost(chp, t) * chp.Fuel.At(chp.Max))
            )
                / unit.MostHeat
                / 2,
            _ => 0,
        };
    }

    private bool[][] FindViable(Unit unit)
    {
        var viable = new bool[All.Days + 1][];
        bool[] later = [.. Enumerable.Repeat(true, unit.Graph.Width)],
            earlier = [.. later];
        Array.Fill(viable, [.. later]);
        for (var t = All.To - 1; t >= 0 && (unit.Plant is Chp || !unit.Plant.Outages.IsEmpty); t--)
        {
            Array.Clear(earlier);
            foreach (var arc in unit.Graph.ArcsOf(t))
            {
                earlier[arc.From] = earlier[arc.From] || (later[arc.To] && unit.Allows(arc.Move, t));
            }

            (later, earlier) = (earlier, later);
            if (t % Hours.PerDay == 0)
            {
                viable[t / Hours.PerDay] = [.. later];
            }
        }

        return viable;
    }
}
