using System.Runtime.CompilerServices;

namespace HeatSweep.Model;

/// <summary>
/// A plant in a scenario: its legal schedules, and what each move can make and earn in each hour. A curtailable source
/// is one too, in the shape of a boiler.
/// </summary>
internal abstract partial class Unit
{
    private readonly Plant _unlevied;
    private readonly CommitmentState _carried;
    private readonly HourSet _out;
    private readonly HourSet _forced;

    // By move.
    private HourSet[] _restricted = [];
    private bool _isNarrowed;

    protected Unit(Scenario scenario, Plant plant, int index)
    {
        (Scenario, _unlevied, Plant, Index) = (scenario, plant, plant, index);
        Counted = [.. scenario.Limits.Where(limit => limit.Plants.Contains(index)).Select(limit => limit.What)];
        Graph = new(plant, Counted.Contains(Quantity.Starts));
        (Moves, _carried) = (Graph.Moves, Graph.Carried);
        var hours = scenario.Horizon.Count;
        _isNarrowed = plant.HasHourlyRange || Array.Exists(Moves, move => move.MinLoad > move.MaxLoad);
        _out = _isNarrowed || plant.Max.IsZero ? HourSet.Where(hours, plant.IsOut) : plant.Outages;
        _forced = plant.MustRun.IsEmpty ? default : HourSet.Where(hours, plant.IsForced);
        IsRamped = !HasPatterns && Math.Min(plant.RampUp, plant.RampDown) < WidestSwing();
        Reserves =
        [
            .. from reserve in scenario.Reserves.Index() where reserve.Item.Plants.Contains(index) select reserve.Index,
        ];
        Headroom =
            Reserves.Length == 0
                ? null
                : new(plant, [.. Reserves.Select(own => scenario.Reserves[own])], new Series[Reserves.Length]);
        PowerPrice = plant is Chp { Meter: null } ? scenario.PowerPrice : 0;
        Meter = plant.Meter;
    }

    /// <summary>With any levies in its prices.</summary>
    public Plant Plant { get; private set; }

    /// <summary>CHPs come first, then boilers and then curtailable sources, as in <see cref="Plan.LoadsOf"/>.</summary>
    public int Index { get; }
    public PlantGraph Graph { get; }
    public Move[] Moves { get; }
    public bool HasPatterns => Graph.Period > 1;

    /// <summary>What the limits count of it, if it is a boiler or a CHP.</summary>
    public HashSet<Quantity> Counted { get; }

    /// <summary>What the limits charge for a start, beside its own cost.</summary>
    public Series StartLevy { get; private set; }

    /// <summary>
    /// The loads that it is kept to in each hour, if any, so that its ramps hold whatever it chooses.
    /// </summary>
    public Hourly<LoadRange>? Tube { get; private set; }

    /// <summary>In any move and hour. It is 0, for being off, unless some mode draws heat.</summary>
    public double LeastHeat { get; private set; }
    public double MostHeat { get; private set; }

    /// <summary>It can follow any demand from zero up, so that it has no schedule to choose.</summary>
    public bool IsFlexible { get; private set; }

    /// <summary>It has a ramp that can bind, and that its graph does not keep.</summary>
    public bool IsRamped { get; }

    /// <summary>It may choose loads on a curve that bends.</summary>
    public virtual bool IsCurved => false;

    /// <summary>The heat of its least or its greatest load changes by the hour.</summary>
    public virtual bool HasHourlyHeat => Plant.HasHourlyRange;

    /// <summary>Its reserves, by their places in the scenario.</summary>
    public int[] Reserves { get; }

    /// <summary>It has a meter or a reserve, so its power counts for more than its sale.</summary>
    public bool IsOnGrid => Meter is not null || Reserves.Length > 0;

    /// <summary>Its plant's, unless it is that meter's <see cref="SoleUser"/>.</summary>
    public int? Meter { get; private set; }

    /// <summary>What its power sells at, or its fuel costs beside its own price. Behind a meter it is 0 until it is priced.</summary>
    public Series PowerPrice { get; private set; }

    /// <summary>Null if it earns nothing from reserves.</summary>
    public Headroom? Headroom { get; private set; }

    public bool PaysForSwitching => Plant.StartCost > 0 || Plant.StopCost > 0 || Counted.Contains(Quantity.Starts);

    /// <summary>Some hour bars a move that another allows.</summary>
    public bool MeetsObstacles =>
        Plant.HasHourlyRange || !_out.IsEmpty || !_forced.IsEmpty || Array.Exists(_restricted, hours => !hours.IsEmpty);

    /// <summary>The moves that between them allow all that the plant can do in an hour come first.</summary>
    public int WholeMoves => HasPatterns ? Moves.Length : 1 + Plant.ModeCount;

    protected Scenario Scenario { get; }

    /// <summary>What an hour on earns a <see cref="SoleUser"/> at its meter, beside its power's price.</summary>
    protected Series OnGain { get; private set; }

    /// <summary>Nothing makes it stop, nor stay off at first.</summary>
    protected bool CanStayOn => _out.IsEmpty && (_carried.IsOn || _carried.ModeLeft == 0);

    public static Unit Of(Scenario scenario, Plant plant, int index)
    {
        Unit unit = plant is Chp chp
            ? new ChpUnit(scenario, chp, index)
            : new BoilerUnit(scenario, (Boiler)plant, index);
        unit._restricted = [.. unit.Moves.Select(move => move.IsOn ? unit.RestrictedHours(move.Mode) : default)];
        if (SoleUser.Of(scenario, unit) is { } sole)
        {
            (unit.Meter, unit.PowerPrice, unit.OnGain) = (null, sole.PowerPrice, sole.OnGain);
        }

        unit.TakePrices();
        var heats = unit.Moves.Select((_, move) => unit.WidestCurve(move).HeatRange()).ToList();
        (unit.LeastHeat, unit.MostHeat) = (heats.Min(heat => heat.Least), heats.Max(heat => heat.Most));
        unit.IsFlexible = unit.IsFreeToRun() && unit.CanIdle();
        return unit;
    }

    public static Unit[] AllOf(Scenario scenario)
    {
        var sources =
            from source in scenario.Sources
            where source.IsCurtailable
            select new Boiler(source.Name, source.Node, 0, source.Supply)
            {
                Cost = source.Cost,
                Outages = source.Outages,
            };
        return [.. scenario.Plants.Concat(sources).Select((plant, index) => Of(scenario, plant, index))];
    }

    /// <summary>The same, paying for some quantities in place of any that it paid for before.</summary>
    public Unit Levied(IEnumerable<(Quantity What, Series Price)> levies)
    {
        var (copy, plant, hours) = ((Unit)MemberwiseClone(), _unlevied, Scenario.Horizon.Count);
        copy.StartLevy = 0;
        foreach (var (what, price) in levies)
        {
            plant = Levies.Charge(plant, what, price, hours);
            copy.StartLevy = copy.StartLevy.Plus(what == Quantity.Starts ? price : 0, hours);
        }

        copy.Plant = plant;
        copy.TakePrices();
        return copy;
    }

    /// <summary>The same, at these prices for its meter and its reserves.</summary>
    public Unit Priced(GridPrices prices) =>
        OnGrid(
            Meter is { } meter ? new(prices.Power[meter]) : PowerPrice,
            Headroom is null
                ? null
                : Headroom with
                {
                    Levies = [.. Reserves.Select(reserve => new Series(prices.Levies[reserve]))],
                }
        );

    /// <summary>The same, with nothing for its meter or its reserves, for a model that has those itself.</summary>
    public Unit Bare() => OnGrid(Meter is null ? PowerPrice : 0, null);

    /// <summary>The same, paying nothing toward the max of some reserves.</summary>
    public Unit WithoutLevies(int[] reserves)
    {
        var copy = (Unit)MemberwiseClone();
        copy.Headroom = Headroom is null
            ? null
            : Headroom with
            {
                Levies = [.. Reserves.Zip(Headroom.Levies, (own, levy) => reserves.Contains(own) ? 0 : levy)],
            };
        return copy;
    }

    /// <summary>The same, in a tube in place of any other. It serves only for the tube's hours.</summary>
    public Unit Within(Hourly<LoadRange> tube)
    {
        var copy = (Unit)MemberwiseClone();
        (copy.Tube, copy._isNarrowed) = (tube, true);
        return copy;
    }

    /// <summary>Whether a move is open in an hour, given that hour's limits and what was carried in.</summary>
    public bool Allows(int move, int hour)
    {
        if (move == Move.Off)
        {
            return hour >= _carried.UpLeft && !_forced.Contains(hour);
        }

        var isResting = !_carried.IsOn && hour < _carried.ModeLeft;
        return !isResting
            && !_out.Contains(hour)
            && !_restricted[move].Contains(hour)
            && (!_isNarrowed || !Loads(move, hour).IsEmpty);
    }

    /// <summary>Empty where the hour's limits bar the move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LoadRange Loads(int move, int hour) =>
        _isNarrowed && move != Move.Off ? NarrowedLoads(move, hour) : Moves[move].Loads;

    /// <summary>The move that a plan's mode and load stand for.</summary>
    /// <param name="cap">The start_max or stop_max that holds in the hour.</param>
    public int MoveOf(int mode, double load, double cap) =>
        Array.IndexOf(
            Moves,
            HasPatterns
                ? new Move(mode, load, load)
                : Moves[mode + 1] with
                {
                    MaxLoad = Math.Min(cap, Moves[mode + 1].MaxLoad),
                }
        );

    /// <summary>On at no load is the same as off, and any minimum time can be kept by always being on.</summary>
    protected abstract bool CanIdle();

    protected virtual HourSet RestrictedHours(int mode) => default;

    /// <summary>Called on each copy whose prices differ.</summary>
    protected virtual void TakePrices() { }

    private Unit OnGrid(Series powerPrice, Headroom? headroom)
    {
        if (!IsOnGrid)
        {
            return this;
        }

        var copy = (Unit)MemberwiseClone();
        (copy.PowerPrice, copy.Headroom) = (powerPrice, headroom);
        copy.TakePrices();
        return copy;
    }

    private LoadRange NarrowedLoads(int move, int hour)
    {
        var loads = Moves[move].Loads.Within(new(Plant.Min[hour], Plant.Max[hour]), HasPatterns ? Plant.LoadNoise : 0);
        return Tube is { } tube ? loads.Within(tube[hour], Plant.LoadNoise) : loads;
    }

    private bool IsFreeToRun() =>
        Plant is { Min.IsZero: true, RunningCost.IsZero: true, HasRamps: false }
        && !PaysForSwitching
        && !Counted.Contains(Quantity.Hours);

    private double WidestSwing()
    {
        double[] loads = [.. Moves.Skip(1).SelectMany(move => new[] { move.MinLoad, move.MaxLoad })];
        var initial = Plant.InitialLoad ?? loads[0];
        return Math.Max(initial, loads.Max()) - Math.Min(initial, loads.Min());
    }
}
