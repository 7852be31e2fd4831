using static HeatSweep.Files.Kind;

namespace HeatSweep.Files;

internal enum Kind
{
    Text,
    Number,

    /// <summary>A number that is not negative.</summary>
    Amount,

    /// <summary>An amount for which an empty cell, or "no limit", means no limit.</summary>
    Limit,

    /// <summary>The same, but it may be negative.</summary>
    Ceiling,

    /// <summary>At least 0 and under 1; may be written as a percentage.</summary>
    Share,

    /// <summary>The same, but it may be 1.</summary>
    Fraction,

    /// <summary>A whole number of hours.</summary>
    Whole,

    /// <summary>A number, the name of a series, or a formula.</summary>
    Hourly,

    /// <summary>The same, and never negative.</summary>
    HourlyAmount,

    /// <summary>The same, or yes or no.</summary>
    HourlySwitch,

    // Hourly, and otherwise as the kinds of those names.
    HourlyLimit,
    HourlyShare,
    HourlyFraction,
    YesNo,
}

/// <param name="Default">
/// What an empty cell means; null where it depends on other cells, or means that there is none.
/// </param>
internal sealed record ColumnSpec(string Name, Kind Kind, double? Default = 0, bool IsRequired = false)
{
    /// <summary>It came in a later release than its table, so an older case may have an extra of a like name.</summary>
    public bool IsLate { get; init; }

    public bool IsHourly => Kind is >= Hourly and <= HourlyFraction;

    /// <summary>It may be written as a percentage.</summary>
    public bool IsRatio =>
        Kind is Share or Fraction or HourlyShare or HourlyFraction
        || Name == "efficiency"
        || Name.EndsWith("scale", StringComparison.Ordinal);
}

/// <param name="Keys">The columns that name a row in a setting such as modes.C01.I.min_run.</param>
internal sealed record TableSpec(string Name, string[] Keys, params ColumnSpec[] Columns)
{
    public IEnumerable<string> ColumnNames => Columns.Select(column => column.Name);

    public int IndexOf(string column) => Array.FindIndex(Columns, spec => spec.Name == column);
}

/// <summary>The tables of a case. Reading, overriding and the check of the manual all follow from it.</summary>
internal static class Schema
{
    public const string Demand = "demand";
    public const string Series = "series";
    public const string PowerPrice = "power_price";
    public const string Time = "time";

    private static readonly ColumnSpec Option = new("option", Text);

    private static readonly ColumnSpec[] Commitment =
    [
        new("fuel", Text),
        new("min_up", Whole, 1),
        new("min_down", Whole, 1),
        new("must_run", HourlySwitch),
        new("running_cost", Hourly),
        new("start_cost", Amount),
        new("stop_cost", Amount),
        Unlimited("ramp_up"),
        Unlimited("ramp_down"),
        Unlimited("start_max"),
        Unlimited("stop_max"),
        new("initial_hours", Whole),
        new("initial_load", Amount, null),
        Option,
        new("meter", Text) { IsLate = true },
        new("reserve_max", HourlyLimit, double.PositiveInfinity) { IsLate = true },
    ];

    /// <summary>Held as one row, whose columns are the settings.</summary>
    public static TableSpec Settings { get; } =
        new(
            "settings",
            [],
            new("name", Text),
            new("currency", Text),
            new("heat_unit", Text),
            new("fuel_unit", Text),
            new("co2_unit", Text),
            new("heat_price", Hourly),
            new("co2_price", Hourly),
            new("imbalance_penalty", Amount, null),
            new("time_zone", Text),
            new("from", Text),
            new("to", Text),
            new("discount_rate", Share, 0.05)
        );

    public static TableSpec Nodes { get; } =
        new(
            "nodes",
            ["node"],
            Needs("node"),
            new("x", Number),
            new("y", Number),
            new("dump_max", HourlyAmount),
            new("dump_cost", Number)
        );

    public static TableSpec Links { get; } =
        new(
            "links",
            ["link"],
            Needs("link"),
            Needs("from"),
            Needs("to"),
            Needs("capacity", HourlyAmount),
            new("reverse_capacity", HourlyAmount),
            new("loss", HourlyShare),
            new("cost", Number),
            new("transfer", YesNo, 1),
            Option
        );

    public static TableSpec Sources { get; } =
        new(
            "sources",
            ["source"],
            Needs("source"),
            Needs("node"),
            Needs("supply", HourlyAmount),
            new("cost", Hourly),
            new("curtailable", YesNo),
            Option
        );

    public static TableSpec Boilers { get; } =
        new(
            "boilers",
            ["boiler"],
            [
                Needs("boiler"),
                Needs("node"),
                Needs("max", HourlyAmount),
                new("min", HourlyAmount),
                new("cost", Hourly),
                new("fuel_price", Hourly),
                new("efficiency", Hourly, 1),
                new("fuel0", Hourly),
                new("co2", Number),
                .. Commitment,
            ]
        );

    public static TableSpec Chps { get; } =
        new(
            "chps",
            ["chp"],
            [
                Needs("chp"),
                Needs("node"),
                Needs("max", HourlyAmount),
                new("min", HourlyAmount),
                new("fuel3", Number),
                new("fuel2", Number),
                new("fuel1", Number),
                new("fuel0", Number),
                new("fuel_price", Hourly, 1),
                new("co2", Number),
                new("power_cost", Hourly),
                new("heat_cost", Hourly),
                new("initial_mode", Text),
                new("power_scale", HourlyAmount, 1) { IsLate = true },
                new("heat_scale", HourlyAmount, 1) { IsLate = true },
                new("fuel_scale", HourlyAmount, 1) { IsLate = true },
                .. Commitment,
            ]
        );

    public static TableSpec Modes { get; } =
        new(
            "modes",
            ["chp", "mode"],
            Needs("chp"),
            Needs("mode"),
            new("power2", Number),
            new("power1", Number),
            new("power0", Number),
            new("heat2", Number),
            new("heat1", Number),
            new("heat0", Number),
            new("min_run", Whole, 1),
            new("restricted_months", Text),
            new("min", Amount),
            Unlimited("max"),
            new("fuel3", Number, null),
            new("fuel2", Number, null),
            new("fuel1", Number, null),
            new("fuel0", Number, null),
            new("extraction1", Number, null),
            new("extraction0", Number, null),
            new("extraction_max", Amount, null),
            new("power_loss", Number)
        );

    public static TableSpec Patterns { get; } =
        new(
            "patterns",
            ["chp", "pattern"],
            Needs("chp"),
            Needs("pattern"),
            Needs("from_hour", Whole),
            Needs("to_hour", Whole),
            Needs("mode"),
            Needs("load", Amount)
        );

    public static TableSpec Tanks { get; } =
        new(
            "tanks",
            ["tank"],
            Needs("tank"),
            Needs("node"),
            Needs("max", HourlyAmount),
            new("min", Amount),
            Unlimited("max_charge"),
            Unlimited("max_discharge"),
            new("initial", Amount, null),
            new("target", Amount, null),
            new("loss", Share),
            new("charge_efficiency", Fraction, 1),
            new("discharge_efficiency", Fraction, 1),
            new("cost", Number),
            new("cyclic", YesNo),
            Option
        );

    public static TableSpec Outages { get; } =
        new("outages", ["asset"], Needs("asset"), Needs("from"), Needs("to"), new("available", Fraction));

    public static TableSpec Limits { get; } =
        new(
            "limits",
            ["limit"],
            Needs("limit"),
            Needs("what"),
            new("assets", Text),
            new("min", Number, null),
            new("max", Ceiling, double.PositiveInfinity),
            new("per", Text),
            new("penalty", Amount, null)
        );

    public static TableSpec Options { get; } =
        new(
            "options",
            ["option"],
            Needs("option"),
            Needs("investment", Amount),
            new("lifetime", Amount, 20),
            new("yearly_cost", Number),
            new("set", Text),
            new("group", Text),
            new("size_of", Text) { IsLate = true },
            new("sizes", Text) { IsLate = true },
            new("investment_per_size", Amount) { IsLate = true },
            new("yearly_cost_per_size", Number) { IsLate = true }
        );

    public static TableSpec FixedCosts { get; } = new("fixed_costs", ["item"], Needs("item"), Needs("amount", Number));

    public static TableSpec Meters { get; } =
        new(
            "meters",
            ["meter"],
            Needs("meter"),
            new("buy_fee", Hourly),
            new("sell_fee", Hourly),
            new("load", Hourly),
            new("buy_max", HourlyLimit, double.PositiveInfinity),
            new("sell_max", HourlyLimit, double.PositiveInfinity),
            new("peak_charge", Amount),
            new("peak_per", Text)
        );

    public static TableSpec Reserves { get; } =
        new(
            "reserves",
            ["reserve"],
            Needs("reserve"),
            Needs("direction"),
            Needs("plants"),
            Needs("price", Hourly),
            new("max", HourlyLimit, double.PositiveInfinity),
            new("activation", HourlyFraction),
            new("activation_premium", Hourly),
            new("standby", YesNo)
        );

    public static TableSpec Formulas { get; } = new("formulas", ["name"], Needs("name"), Needs("formula"));

    public static TableSpec Imports { get; } =
        new(
            "imports",
            ["name"],
            Needs("name"),
            Needs("file"),
            new("column", Text),
            new("scale", Number, 1),
            new("time_column", Text),
            new("time_zone", Text),
            new("stamps", Text),
            new("where", Text),
            new("gaps", Text),
            new("encoding", Text)
        );

    public static IReadOnlyList<TableSpec> Tables { get; } =
    [
        Settings,
        Nodes,
        Links,
        Sources,
        Boilers,
        Chps,
        Modes,
        Patterns,
        Tanks,
        Outages,
        Limits,
        Options,
        FixedCosts,
        Meters,
        Reserves,
        Formulas,
        Imports,
    ];

    /// <summary>
    /// The tables that release 0.1.0 did not have. A case may have used their names for something else.
    /// </summary>
    public static IReadOnlyList<TableSpec> Newer { get; } = [Limits, Options, FixedCosts, Meters, Reserves, Formulas];

    public static IEnumerable<string> TableNames => [.. Tables.Select(table => table.Name), Demand, Series];

    public static bool IsNote(string header) => Spelling.Keyword(header) is "note" or "notes";

    private static ColumnSpec Unlimited(string name) => new(name, Kind.Limit, double.PositiveInfinity);

    private static ColumnSpec Needs(string name, Kind kind = Text) => new(name, kind, IsRequired: true);
}
