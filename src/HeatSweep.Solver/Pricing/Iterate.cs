using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Which row of an <see cref="Iterate"/> holds which variable. Each property is the first of a run of rows.
/// </summary>
internal sealed class IterateLayout
{
    public IterateLayout(Problem problem)
    {
        Price = Add(problem.Sites.Length);
        CapPrice = Add(1);
        Flow = Add(problem.Ways.Length);
        Level = Add(problem.Tanks.Count);
        Charge = Add(problem.Tanks.Count);
        Worth = Add(problem.Tanks.Count);
        Mixes = [.. problem.Units.Select(unit => Mix.Of(problem, unit))];
        Shares = [.. Mixes.Select(mix => Add(mix?.Options.Length ?? 0, mix?.StepHours ?? 1))];
        Ties = [.. Mixes.Select(mix => Add(mix?.Ties.Length ?? 0, mix?.StepHours ?? 1))];
        Grid = new(problem, rows => Add(rows));
    }

    /// <summary>By row: the hours that one of its steps covers.</summary>
    public List<int> StepHours { get; } = [];

    public int Price { get; }
    public int CapPrice { get; }
    public int Flow { get; }
    public int Level { get; }

    /// <summary>What each tank takes from its node.</summary>
    public int Charge { get; }

    /// <summary>The price of heat in each tank.</summary>
    public int Worth { get; }

    /// <summary>By unit; null for one that needs no variables.</summary>
    public Mix?[] Mixes { get; }

    /// <summary>By unit: the shares of its options.</summary>
    public int[] Shares { get; }

    /// <summary>By unit: the prices of its ties.</summary>
    public int[] Ties { get; }

    public GridLayout Grid { get; }

    /// <summary>With the unit's own levies; null for one that needs no variables.</summary>
    public Mix? MixOf(Unit unit) => Mixes[unit.Index] is { } mix ? mix with { Unit = unit } : null;

    /// <summary>The steps of a row that some hours touch.</summary>
    public Hours StepsOf(int row, Hours hours) =>
        StepHours[row] == 1 ? hours : new(hours.From / Hours.PerDay, new Hours(0, hours.To).Days);

    private int Add(int rows, int stepHours = 1)
    {
        StepHours.AddRange(Enumerable.Repeat(stepHours, rows));
        return StepHours.Count - rows;
    }
}

/// <summary>Where the first-order method stands, for some days: every amount and price of the relaxation.</summary>
internal sealed class Iterate(IterateLayout layout, Hours hours)
{
    private readonly Hourly<float>[] _rows =
    [
        .. layout.StepHours.Select((_, row) => new Hourly<float>(layout.StepsOf(row, hours))),
    ];

    public Hours Hours { get; } = hours;

    public IEnumerable<float[]> Rows => _rows.Select(row => row.Values);

    /// <summary>By hour, or by day for a plant with patterns.</summary>
    public Hourly<float> this[int row] => _rows[row];

    public Iterate Copy(Hours part)
    {
        var copy = new Iterate(layout, part);
        copy.Take(this);
        return copy;
    }

    /// <summary>Overwrites the days that both have.</summary>
    public void Take(Iterate other)
    {
        var both = new Hours(Math.Max(Hours.From, other.Hours.From), Math.Min(Hours.To, other.Hours.To));
        for (var row = 0; row < _rows.Length; row++)
        {
            var steps = layout.StepsOf(row, both);
            other[row].Over(steps).CopyTo(this[row].Over(steps));
        }
    }
}
