namespace HeatSweep.Solver;

internal enum Role : byte
{
    // Columns
    Flow,
    ReverseFlow,
    Forward,
    Dump,
    Shortfall,
    Surplus,
    Level,
    Charge,
    Discharge,
    Charging,
    Extraction,
    Over,
    Under,
    Heat,
    On,
    Point,
    Piece,
    Pattern,
    PatternHeat,
    Entry,
    Buy,
    Sell,
    Peak,
    Held,
    Standby,

    // Rows
    Balance,
    Cap,
    Direction,
    Storage,
    Load,
    OneOf,
    Enters,
    MinimumTime,
    OnlyEnters,
    MustRun,
    RampUp,
    RampDown,
    Extracts,
    OneSide,
    Limit,
    Meter,
    UnderPeak,
    Headroom,
    ReserveMax,
    Profit,
}

/// <summary>What a row or column stands for. It names them in an MPS file.</summary>
internal readonly record struct Tag(Role Role, int Asset, int Hour, int Part = 0);

/// <summary>A mixed-integer programme that maximises, held apart from any solver.</summary>
internal sealed class LinearModel
{
    /// <summary>The solvers take a smaller entry for 0.</summary>
    public const double LeastEntry = 1e-9;

    public List<Column> Columns { get; } = [];
    public List<Constraint> Rows { get; } = [];
    public List<(int Row, int Column, double Value)> Entries { get; } = [];

    /// <summary>The part of the objective that no decision changes.</summary>
    public double Offset { get; set; }

    public int AddColumn(Tag tag, double lower, double upper, double gain = 0, bool isInteger = false)
    {
        Columns.Add(new(tag, lower, upper, gain, isInteger));
        return Columns.Count - 1;
    }

    public int AddRow(Tag tag, double lower, double upper)
    {
        Rows.Add(new(tag, lower, upper));
        return Rows.Count - 1;
    }

    public int AddRow(Tag tag, double lower, double upper, Sum sum)
    {
        var row = AddRow(tag, lower - sum.Constant, upper - sum.Constant);
        foreach (var (column, value) in sum.Terms)
        {
            Put(row, column, value);
        }

        return row;
    }

    /// <summary>Each row and column may be given one entry.</summary>
    public void Put(int row, int column, double value)
    {
        if (Math.Abs(value) > LeastEntry)
        {
            Entries.Add((row, column, value));
        }
    }

    public void AddGain(int column, double gain) =>
        Columns[column] = Columns[column] with { Gain = Columns[column].Gain + gain };

    /// <summary>A relaxation: the same with no limits beyond a size on its columns, and none beyond another on its rows.</summary>
    public LinearModel WithoutLimitsBeyond(double ofColumns, double ofRows)
    {
        var model = new LinearModel { Offset = Offset };
        model.Columns.AddRange(
            Columns.Select(column =>
                column with
                {
                    Lower = -Upper(-column.Lower, ofColumns),
                    Upper = Upper(column.Upper, ofColumns),
                }
            )
        );
        model.Rows.AddRange(
            Rows.Select(row => row with { Lower = -Upper(-row.Lower, ofRows), Upper = Upper(row.Upper, ofRows) })
        );
        model.Entries.AddRange(Entries);
        return model;

        static double Upper(double limit, double most) => limit > most ? double.PositiveInfinity : limit;
    }

    /// <summary>The same solutions, of those whose objective is at least so much, under another objective.</summary>
    /// <param name="gainOf">By column.</param>
    public LinearModel AmongThoseEarning(double least, Func<int, double> gainOf)
    {
        var model = new LinearModel();
        model.Columns.AddRange(Columns.Select((column, index) => column with { Gain = gainOf(index) }));
        model.Rows.AddRange(Rows);
        model.Entries.AddRange(Entries);
        var profit = model.AddRow(new(Role.Profit, 0, 0), least - Offset, double.PositiveInfinity);
        foreach (var (index, column) in Columns.Index())
        {
            model.Put(profit, index, column.Gain);
        }

        return model;
    }

    internal readonly record struct Column(Tag Tag, double Lower, double Upper, double Gain, bool IsInteger);

    internal readonly record struct Constraint(Tag Tag, double Lower, double Upper);
}
