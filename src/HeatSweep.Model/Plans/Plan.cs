namespace HeatSweep.Model;

/// <summary>What every asset does in every hour, indexed by asset and then by hour.</summary>
internal sealed class Plan
{
    /// <summary>The mode of a running boiler, which has only the one.</summary>
    public const int On = 0;

    public Plan(Scenario scenario)
    {
        var hours = scenario.Horizon.Count;
        BoilerMode = Idle(scenario.Boilers.Count);
        BoilerHeat = Zeros(scenario.Boilers.Count);
        ChpMode = Idle(scenario.Chps.Count);
        ChpLoad = Zeros(scenario.Chps.Count);
        Flow = [.. scenario.Links.Select(link => new double[link.HasCapacity ? hours : 0])];
        Level = Zeros(scenario.Tanks.Count);
        Dump = Zeros(scenario.Nodes.Count);
        Shortfall = Zeros(scenario.Nodes.Count);
        Surplus = Zeros(scenario.Nodes.Count);

        double[][] Zeros(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[hours])];
        int[][] Idle(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Enumerable.Repeat(Chp.Off, hours).ToArray())];
    }

    /// <summary><see cref="On"/> or <see cref="Chp.Off"/>.</summary>
    public int[][] BoilerMode { get; }
    public double[][] BoilerHeat { get; }
    public int[][] ChpMode { get; }
    public double[][] ChpLoad { get; }

    /// <summary>Heat sent, negative in reverse. A link of no capacity has no hours, so it costs no memory.</summary>
    public double[][] Flow { get; }

    /// <summary>At the hour's end.</summary>
    public double[][] Level { get; }
    public double[][] Dump { get; }
    public double[][] Shortfall { get; }
    public double[][] Surplus { get; }

    public IEnumerable<int[]> Modes => [.. ChpMode, .. BoilerMode];

    /// <summary>Every column of numbers, in a fixed order.</summary>
    public IEnumerable<double[]> Amounts =>
        [.. BoilerHeat, .. ChpLoad, .. Flow, .. Level, .. Dump, .. Shortfall, .. Surplus];

    public int[] ModesOf(Unit unit) =>
        unit.Plant is Chp ? ChpMode[unit.Index] : BoilerMode[unit.Index - ChpMode.Length];

    /// <summary>A CHP's loads, or a boiler's heat.</summary>
    public double[] LoadsOf(Unit unit) =>
        unit.Plant is Chp ? ChpLoad[unit.Index] : BoilerHeat[unit.Index - ChpLoad.Length];

    public double ChpHeat(Scenario scenario, int chp, int hour) =>
        ChpMode[chp][hour] is var mode and not Chp.Off ? scenario.Chps[chp].Modes[mode].Heat.At(ChpLoad[chp][hour]) : 0;

    public double ChpPower(Scenario scenario, int chp, int hour) =>
        ChpMode[chp][hour] is var mode and not Chp.Off
            ? scenario.Chps[chp].Modes[mode].Power.At(ChpLoad[chp][hour])
            : 0;

    public double LevelBefore(Scenario scenario, int tank, int hour) =>
        hour == 0 ? scenario.Tanks[tank].Initial : Level[tank][hour - 1];

    /// <summary>Net heat put into a tank in an hour (16).</summary>
    public double Charge(Scenario scenario, int tank, int hour) =>
        Level[tank][hour] - LevelBefore(scenario, tank, hour) * scenario.Tanks[tank].Retention;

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
}
