namespace HeatSweep.Model;

/// <summary>What every asset does in every hour, indexed by asset and then by hour.</summary>
internal sealed class Plan
{
    /// <summary>The mode of a running boiler, which has only the one.</summary>
    public const int On = 0;

    private readonly double[][] _loads;

    /// <param name="part">
    /// For a month that is planned alone: the only hours that it holds. It can be written and stored, no more.
    /// </param>
    public Plan(Scenario scenario, Hours? part = null)
    {
        FirstHour = part?.From ?? 0;
        var hours = part?.Count ?? scenario.Horizon.Count;
        BoilerMode = Idle(scenario.Boilers.Count);
        BoilerHeat = Zeros(scenario.Boilers.Count);
        ChpMode = Idle(scenario.Chps.Count);
        ChpLoad = Zeros(scenario.Chps.Count);
        Flow = [.. scenario.Links.Select(link => new double[link.HasCapacity ? hours : 0])];
        Level = Zeros(scenario.Tanks.Count);
        Dump = Zeros(scenario.Nodes.Count);
        Shortfall = Zeros(scenario.Nodes.Count);
        Surplus = Zeros(scenario.Nodes.Count);
        Extraction = [.. scenario.Chps.Select(chp => new double[chp.HasExtraction ? hours : 0])];
        SourceHeat = [.. scenario.Sources.Select(source => new double[source.IsCurtailable ? hours : 0])];
        Held = [.. scenario.Reserves.Select(reserve => Zeros(reserve.Plants.Count))];
        _loads = [.. ChpLoad, .. BoilerHeat, .. InUse(SourceHeat)];

        double[][] Zeros(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[hours])];
        int[][] Idle(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Enumerable.Repeat(Chp.Off, hours).ToArray())];
    }

    /// <summary>The hour of the horizon at which its columns start.</summary>
    public int FirstHour { get; }

    /// <summary><see cref="On"/> or <see cref="Chp.Off"/>.</summary>
    public int[][] BoilerMode { get; }
    public double[][] BoilerHeat { get; }
    public int[][] ChpMode { get; }
    public double[][] ChpLoad { get; }

    /// <summary>By CHP; with no hours for one that has no extraction.</summary>
    public double[][] Extraction { get; }

    /// <summary>With no hours for a source that cannot be curtailed.</summary>
    public double[][] SourceHeat { get; }

    /// <summary>Heat sent, negative in reverse. A link of no capacity has no hours, so it costs no memory.</summary>
    public double[][] Flow { get; }

    /// <summary>At the hour's end.</summary>
    public double[][] Level { get; }
    public double[][] Dump { get; }
    public double[][] Shortfall { get; }
    public double[][] Surplus { get; }

    /// <summary>By reserve, and then by each of its plants.</summary>
    public double[][][] Held { get; }

    public IEnumerable<int[]> Modes => [.. ChpMode, .. BoilerMode];

    /// <summary>Every column of numbers, in the order in which they are stored.</summary>
    public IEnumerable<double[]> Amounts =>
        [
            .. BoilerHeat,
            .. ChpLoad,
            .. Flow,
            .. Level,
            .. Dump,
            .. Shortfall,
            .. Surplus,
            .. InUse(Extraction),
            .. InUse(SourceHeat),
            .. Held.SelectMany(plants => plants),
        ];

    /// <summary>By the place of a <see cref="Unit"/>. A source is never switched, and has no hours here.</summary>
    public int[] ModesOf(int unit) =>
        unit < ChpMode.Length ? ChpMode[unit]
        : unit - ChpMode.Length < BoilerMode.Length ? BoilerMode[unit - ChpMode.Length]
        : [];

    /// <summary>A CHP's loads, or the heat of a boiler or a curtailable source.</summary>
    public double[] LoadsOf(int unit) => _loads[unit];

    public Duty DutyOf(int unit, int hour) =>
        new(_loads[unit][hour], unit < Extraction.Length && Extraction[unit].Length > 0 ? Extraction[unit][hour] : 0);

    public bool WasOn(Plant plant, int index, int hour) =>
        hour == 0 ? plant.StartsOn : ModesOf(index)[hour - 1] != Chp.Off;

    /// <summary>How much of a quantity a plant comes to in an hour.</summary>
    /// <param name="index">Its place in <see cref="Scenario.Plants"/>.</param>
    public double Measure(Quantity quantity, Plant plant, int index, int hour) =>
        ModesOf(index)[hour] is var mode && mode == Chp.Off ? 0
        : quantity == Quantity.Starts ? (WasOn(plant, index, hour) ? 0 : 1)
        : plant.GaugeOf(quantity, mode, hour).At(DutyOf(index, hour));

    public double ChpHeat(Scenario scenario, int chp, int hour) =>
        Measure(Quantity.Heat, scenario.Chps[chp], chp, hour);

    public double ChpPower(Scenario scenario, int chp, int hour) =>
        Measure(Quantity.Power, scenario.Chps[chp], chp, hour);

    /// <summary>A plant's power into the grid, which is negative for a boiler behind a meter.</summary>
    public double GridPower(Plant plant, int index, int hour) =>
        ModesOf(index)[hour] is var mode && mode == Chp.Off ? 0 : plant.GridPower(mode, hour).At(DutyOf(index, hour));

    /// <summary>What one of a reserve's plants earns from it in an hour.</summary>
    public double ReservePay(Scenario scenario, int reserve, int own, int hour) =>
        Held[reserve][own][hour]
        * scenario.Reserves[reserve].Pay(hour, ModesOf(scenario.Reserves[reserve].Plants[own])[hour] != Chp.Off);

    public double Delivered(Scenario scenario, int source, int hour) =>
        SourceHeat[source].Length > 0 ? SourceHeat[source][hour] : scenario.Sources[source].FixedHeat(hour);

    public double LevelBefore(Scenario scenario, int tank, int hour) =>
        hour > 0 ? Level[tank][hour - 1]
        : scenario.Tanks[tank].IsCyclic ? Level[tank][^1]
        : scenario.Tanks[tank].Initial;

    /// <summary>Net heat that a tank takes from its node in an hour (16).</summary>
    public double Charge(Scenario scenario, int tank, int hour) =>
        scenario
            .Tanks[tank]
            .ChargeFor(Level[tank][hour] - LevelBefore(scenario, tank, hour) * scenario.Tanks[tank].Retention);

    /// <summary>Heat sent over all transfer links in each hour.</summary>
    public double[] Transfer(Scenario scenario)
    {
        var sent = new double[scenario.Horizon.Count];
        foreach (var flow in Flow.Where((_, link) => scenario.Links[link].IsTransfer))
        {
            for (var hour = 0; hour < flow.Length; hour++)
            {
                sent[hour] += Math.Abs(flow[hour]);
            }
        }

        return sent;
    }

    /// <summary>The given pattern that a CHP runs on the day starting at <paramref name="hour"/>, if any.</summary>
    public Pattern? PatternAt(Scenario scenario, int chp, int hour, double tolerance)
    {
        var length = Math.Min(Hours.PerDay, scenario.Horizon.Count - hour);
        return scenario
            .Chps[chp]
            .Patterns.Prepend(Pattern.Idle)
            .FirstOrDefault(pattern =>
                pattern.Matches(ChpMode[chp].AsSpan(hour, length), ChpLoad[chp].AsSpan(hour, length), tolerance)
            );
    }

    /// <summary>A case that has no use for a kind of column stores what it did before there was one.</summary>
    private static IEnumerable<double[]> InUse(double[][] columns) => columns.Where(column => column.Length > 0);
}
