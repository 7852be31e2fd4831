using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>The kinds of money that add up to the operating profit.</summary>
internal enum MoneyKind
{
    HeatSales,
    PowerSales,
    Boilers,
    ChpFuel,
    Carbon,
    Sources,
    Running,
    Starts,
    Transport,
    Dumping,
    Limits,
    PowerBought,
    GridFees,
    PeakCharges,
    Reserves,
}

/// <summary>Where a plan's money comes from and goes.</summary>
/// <param name="Money">
/// Costs are negative. Boilers and CHP fuel are without their carbon, and a kind at 0 is left out.
/// </param>
/// <param name="Assets">Empty where a sweep has no room for them.</param>
/// <param name="Shortage">Null if all heat is served.</param>
internal sealed record Totals(
    double OperatingProfit,
    double FuelUsed,
    double Co2,
    Dates Dates,
    IReadOnlyDictionary<MoneyKind, double> Money,
    IReadOnlyList<AssetTotal> Assets,
    Shortage? Shortage = null
)
{
    // More would not fit in a table row.
    private const int MostAssets = 1_000;

    /// <summary>The yearly charges of what is built, for the horizon's hours.</summary>
    public double Capital { get; init; }

    public double Fixed { get; init; }

    /// <summary>Null before format 3, as is the peak.</summary>
    public double? Demand { get; init; }

    /// <summary>The most that is sent in one hour.</summary>
    public double? PeakTransfer { get; init; }

    public int OutageHoursOutside { get; init; }

    /// <summary>Null where there are neither meters nor reserves, or a sweep has no room for them.</summary>
    public GridTotals? Grid { get; init; }

    /// <summary>The power beyond the meters' limits.</summary>
    public double PowerExcess { get; init; }

    public static Totals Of(VerifiedPlan result)
    {
        var (scenario, ledger) = (result.Scenario, result.Ledger);
        var money = new Dictionary<MoneyKind, double>
        {
            [MoneyKind.HeatSales] = ledger.HeatRevenue,
            [MoneyKind.PowerSales] = ledger.PowerRevenue,
            [MoneyKind.Boilers] = ledger.CarbonCost - ledger.ChpCarbonCost - ledger.BoilerCost,
            [MoneyKind.ChpFuel] = ledger.ChpCarbonCost - ledger.ChpFuelCost,
            [MoneyKind.Carbon] = -ledger.CarbonCost,
            [MoneyKind.Sources] = -ledger.SourceCost,
            [MoneyKind.Running] = -ledger.RunningCost - ledger.ChpOutputCost,
            [MoneyKind.Starts] = -ledger.StartCost - ledger.StopCost,
            [MoneyKind.Transport] = -ledger.LinkCost - ledger.TankCost,
            [MoneyKind.Dumping] = -ledger.DumpCost,
            [MoneyKind.Limits] = -ledger.LimitCost,
            [MoneyKind.PowerBought] = -ledger.Grid.PurchaseCost,
            [MoneyKind.GridFees] = -ledger.Grid.Fees,
            [MoneyKind.PeakCharges] = -ledger.Grid.PeakCost,
            [MoneyKind.Reserves] = ledger.ReserveRevenue,
        };
        var totals = new Totals(
            ledger.OperatingProfit,
            ledger.FuelUsed,
            ledger.Co2,
            new(scenario.Horizon.Stamp(0), scenario.Horizon.Stamp(scenario.Horizon.Count - 1), scenario.Horizon.Count),
            money.Where(kind => kind.Value != 0).ToDictionary(),
            AssetTotal.Of(scenario, result.Plan) is { Count: <= MostAssets } assets ? assets : [],
            ledger.Shortfall > 0 ? Shortage.Of(scenario, result.Plan) : null
        )
        {
            PeakTransfer = result.Plan.Transfer(scenario).Max(),
            OutageHoursOutside = scenario.OutageHoursOutside,
            Grid = GridTotals.Of(scenario, result.Plan),
            PowerExcess = ledger.Grid.Excess,
        };
        return totals.WithChargesOf(scenario) with { Demand = ledger.Demand };
    }

    public Totals WithChargesOf(Scenario scenario) =>
        this with
        {
            Capital = scenario.Capital.Over(scenario.Horizon.All),
            Fixed = scenario.FixedCosts.Over(scenario.Horizon.All),
        };
}

/// <summary>A scenario's own horizon.</summary>
internal sealed record Dates(string FirstHour, string LastHour, int Hours);
