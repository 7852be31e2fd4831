using System.Collections.Concurrent;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A scenario with what every step needs worked out once. It is safe to share between threads.</summary>
internal sealed class Problem
{
    private readonly ConcurrentDictionary<string, JointGraph> _joints = [];
    private readonly Lazy<IterateLayout> _layout;
    private readonly List<Annex> _annexes;
    private readonly Lazy<Hourly<LevelRange>>[] _levels;

    /// <param name="asStated">Keeps every node, and money in its own unit, for a model that others will read.</param>
    /// <param name="avoidsImbalance">If not, plans take the imbalance that pays at the stated penalty.</param>
    public Problem(Scenario scenario, bool asStated = false, bool avoidsImbalance = true)
    {
        Map = new(scenario, foldsLeaves: !asStated);
        Scales = new(Map, avoidsImbalance);
        MoneyUnit = asStated ? 1 : Math.ScaleB(1, Math.ILogB(TypicalPrice));
        Outlook = new(Units, All);
        (Terms, Grid) = (Terms.First(scenario, PeakNeed), GridTerms.None(scenario));
        Tanks = [.. scenario.Tanks.Select((tank, index) => Terms.Settle(tank, index, All))];
        _annexes = IsSmall ? Annex.AllOf(Map, Piece.LargestIn(Map)) : [];
        (_layout, _levels) = (new(() => new(this)), LevelsOf(Tanks, All));
    }

    private Problem(Problem same, Terms terms, GridTerms grid)
    {
        (Scales, MoneyUnit, Outlook, Terms) = (same.Scales, same.MoneyUnit, same.Outlook, terms);
        var levied = ReferenceEquals(terms, same.Terms) ? same.Map : same.Map.Under(terms.LimitPrices);
        (Map, Grid) = (ReferenceEquals(grid, same.Grid) ? levied : levied.Under(grid.Prices), grid);
        Tanks = [.. Scenario.Tanks.Select((tank, index) => terms.Settle(tank, index, All))];
        (_joints, _layout, _annexes, Stated) = (same._joints, same._layout, same._annexes, same.Stated);
        _levels = Tanks.SequenceEqual(same.Tanks) ? same._levels : LevelsOf(Tanks, All);
    }

    /// <summary>Its plants pay the levies of the <see cref="Terms"/>.</summary>
    public SiteMap Map { get; }

    /// <summary>What bounds must be taken on: the network with its limits as they were stated.</summary>
    public SiteMap StatedMap => Stated?.Map ?? Map;

    public Scales Scales { get; }
    public Outlook Outlook { get; }
    public Terms Terms { get; }

    /// <summary>Its plants trade their power at these prices.</summary>
    public GridTerms Grid { get; }

    /// <summary>A cyclic one has the level of the <see cref="Terms"/> as its initial level and its target.</summary>
    public IReadOnlyList<Tank> Tanks { get; }

    /// <summary>
    /// Matrices count money in this unit, so that gains are near 1. A power of two divides without rounding.
    /// </summary>
    public double MoneyUnit { get; }

    public Scenario Scenario => Map.Scenario;
    public Site[] Sites => Map.Sites;
    public Way[] Ways => Map.Ways;
    public Unit[] Units => Map.Units;
    public IReadOnlyList<Limit> Limits => Scenario.Limits;
    public Hours All => Scenario.Horizon.All;
    public IterateLayout Layout => _layout.Value;
    public double PeakNeed => Scales.PeakNeed;
    public double[] HeatCapacity => Scales.HeatCapacity;
    public double TypicalPrice => Scales.TypicalPrice;
    public double PlanningPenalty => Scales.PlanningPenalty;

    public bool AvoidsImbalance => PlanningPenalty > Scenario.ImbalancePenalty;

    /// <summary>Only a small network has any.</summary>
    public IEnumerable<Annex> Annexes =>
        _annexes.Select(annex =>
            annex with
            {
                Home = Sites[annex.Home.Index],
                Site = Sites[annex.Site.Index],
                Lent = Array.ConvertAll(annex.Lent, unit => Units[unit.Index]),
            }
        );

    public bool HasPeaks => Scenario.Meters.Any(meter => meter.Peaks.Count > 0);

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
                pair.First.LinkIndex == pair.Second.LinkIndex
                && pair.First.Link is { Loss.IsZero: false } or { Cost: < 0 }
            );

    /// <summary>Null unless this one has <see cref="AmpleLimits"/> in place of its vast ones.</summary>
    private Problem? Stated { get; init; }

    /// <summary>The problem that plans are sought in.</summary>
    public Problem WithAmpleLimits() =>
        new AmpleLimits(this).Of(Scenario) is var ample && ReferenceEquals(ample, Scenario)
            ? this
            : new(ample) { Stated = this };

    /// <summary>The same scenario, with other terms in place of these.</summary>
    public Problem Under(Terms terms) => new(this, terms, Grid);

    public Problem Under(GridTerms grid) => new(this, Terms, grid);

    /// <summary>The same, with the relaxation's prices and peaks for its meters and reserves.</summary>
    public Problem PricedBy(Iterate iterate) => Scenario.HasGrid ? Under(GridTerms.Of(this, iterate)) : this;

    /// <summary>The same, where purchases are free up to a whole plan's peaks.</summary>
    public Problem WithPeaksOf(Plan plan) =>
        HasPeaks ? Under(Grid with { Peaks = GridTerms.PeaksOf(Scenario, plan) }) : this;

    public Problem AtStatedPenalty() => new Problem(Scenario, avoidsImbalance: false).Under(Terms).Under(Grid);

    /// <summary>With its limits as they were stated, for a model that proves a bound of its own.</summary>
    public Problem WithStatedLimits() => Stated?.Under(Terms) ?? this;

    /// <summary>With no levies and no prices for power, for a model that has the limits and the meters themselves.</summary>
    public Problem Unlevied() =>
        Under(Terms with { LimitPrices = new Prices(Scenario).Limits }).Under(GridTerms.None(Scenario));

    public double Profit(Plan plan) => new Ledger(Scenario, plan, All).Profit;

    /// <summary>
    /// What sending over a way is charged beyond its cost, so that of equal plans the one that sends least wins.
    /// </summary>
    public double Nudge(Link link) =>
        link.Cost != 0 ? 0 : TypicalPrice * (link.IsTransfer ? Tuning.Nudge : Tuning.FeederNudge);

    /// <summary>
    /// What plans are compared by: profit, with imbalance at the planning penalty and free transfer nudged. The limits
    /// are left to a <see cref="LimitBook"/>.
    /// </summary>
    public double Merit(Plan plan, Hours hours)
    {
        var ledger = new Ledger(Scenario, plan, hours, booksPeriods: false);
        var nudges = Ways.Where(way => way.Link.Cost == 0)
            .Sum(way => Nudge(way.Link) * hours.Each().Sum(t => way.Sent(plan, t)));
        var imbalance = ledger.Shortfall + ledger.Surplus + Scenario.PowerWeight * ledger.Grid.Excess;
        var counted = imbalance > 0 ? imbalance + Tuning.AnyImbalance * PeakNeed : 0;
        return ledger.Profit - PeakCost(plan, hours) - nudges - (PlanningPenalty - Scenario.ImbalancePenalty) * counted;
    }

    /// <summary>The levels at an hour's end from which a tank can still reach its target.</summary>
    public LevelRange Levels(int tank, int hour) => _levels[tank].Value[hour];

    /// <summary>Those whose schedules matter most come first: CHPs by size, then boilers by cost.</summary>
    public IEnumerable<Unit> InOrderOfWeight(IEnumerable<Unit> units) =>
        units.OrderBy(unit => unit.Plant is Chp ? (0, -HeatCapacity[unit.Index]) : (1, Scales.HeatCost[unit.Index]));

    /// <summary>Those that are scheduled with a site: its own, less any that it lends, and those that its annexes lend.</summary>
    public IEnumerable<Unit> UnitsWith(Site site) =>
        site
            .Units.Except(Annexes.SelectMany(annex => annex.Lent))
            .Concat(Annexes.Where(annex => annex.Home.Index == site.Index).SelectMany(annex => annex.Lent));

    public JointGraph Joint(IReadOnlyList<Unit> units) =>
        _joints.GetOrAdd(string.Join(' ', units.Select(unit => unit.Index)), _ => new(units)).For(units);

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

    /// <summary>The windows of one pass over a whole plan.</summary>
    public List<Hours> ReworkTiles(int shift) =>
        Tiles(IsSmall ? Tuning.SmallReworkDays : Tuning.ReworkDays, shift * Tuning.ReworkShiftDays);

    /// <summary>A value for each period of each limit, by their places.</summary>
    public T[][] ByPeriod<T>(Func<int, int, T> valueOf) =>
        [.. Limits.Select((limit, l) => limit.Periods.Select((_, p) => valueOf(l, p)).ToArray())];

    /// <summary>Of the periods that some hours touch, if the rest of each stays at its terms' peak.</summary>
    private double PeakCost(Plan plan, Hours hours) =>
        (
            from reading in MeterReading.AllOf(Scenario, plan).Index()
            from period in reading.Item.Meter.Peaks
            where period.Hours.Overlaps(hours)
            select period.Charge
                * Math.Max(Grid.PeakFor(reading.Index, period, hours), reading.Item.Peak(period.Hours.Within(hours)))
        ).Sum();

    private static Lazy<Hourly<LevelRange>>[] LevelsOf(IEnumerable<Tank> tanks, Hours all) =>
        [
            .. tanks.Select(tank => new Lazy<Hourly<LevelRange>>(() =>
                LevelRange.Toward(tank, all, tank.Initial, LevelRange.AtHorizonEnd(tank, all))
            )),
        ];
}
