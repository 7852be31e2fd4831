using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>summary.json.</summary>
internal sealed record Summary
{
    private const int MostImbalances = 1_000;

    public int Format { get; init; } = 1;
    public string Version { get; init; } = Product.Version;
    public required string Case { get; init; }
    public required string Currency { get; init; }
    public required string HeatUnit { get; init; }
    public required string FirstHour { get; init; }
    public required int Hours { get; init; }
    public required Status Status { get; init; }
    public required double Profit { get; init; }
    public required double Bound { get; init; }
    public required BoundSource BoundSource { get; init; }
    public required double PriceBound { get; init; }
    public double? SiteBound { get; init; }
    public required double Gap { get; init; }
    public required double Shortfall { get; init; }
    public required double Surplus { get; init; }
    public required double Transfer { get; init; }
    public double? TargetTransfer { get; init; }
    public required double Seconds { get; init; }

    /// <summary>The scenario whose plan this one took over, in a sweep.</summary>
    public string? PlanFrom { get; init; }
    public required OrderedDictionary<string, string> Settings { get; init; }
    public required OrderedDictionary<string, double> Revenue { get; init; }
    public required OrderedDictionary<string, double> Cost { get; init; }
    public required OrderedDictionary<string, double> Energy { get; init; }
    public required IReadOnlyList<Imbalance> Imbalances { get; init; }

    // A summary of release 0.1.0 has none of these.
    public double? OperatingProfit { get; init; }
    public double? Power { get; init; }
    public double? FuelUsed { get; init; }
    public double? Co2 { get; init; }

    /// <summary>A part of the costs of boilers and of CHP fuel.</summary>
    public double? CarbonCost { get; init; }

    // Nor has one of 0.2.0 any of these.
    public double? Capital { get; init; }
    public double? Fixed { get; init; }
    public double? Net { get; init; }
    public double? HeatCost { get; init; }
    public string? FuelUnit { get; init; }
    public string? Co2Unit { get; init; }

    /// <summary>Against its sweep's reference, and the ends of that difference's interval. Alone, it is its own.</summary>
    public double? NetDelta { get; init; }
    public double? NetLow { get; init; }
    public double? NetHigh { get; init; }

    /// <summary>"exact", or why marginal-costs.csv is an estimate.</summary>
    public string? MarginalCosts { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>By the plants' `fuel` label.</summary>
    public IReadOnlyList<FuelUse> Fuels { get; init; } = [];

    /// <summary>Every period of every limit. Their prices are part of the proof of both bounds.</summary>
    public IReadOnlyList<LimitResult> Limits { get; init; } = [];

    /// <summary>Null where there are neither meters nor reserves.</summary>
    public GridTotals? Grid { get; init; }

    /// <summary>
    /// By cyclic tank: what a unit of its first and last level is worth. They are part of both proofs too.
    /// </summary>
    public OrderedDictionary<string, double> CyclePrices { get; init; } = [];

    /// <summary>With site_prices.csv and prices.csv, the proof of <see cref="SiteBound"/>.</summary>
    public SiteDetail? SiteCertificate { get; init; }

    public static Summary Of(
        VerifiedPlan result,
        IReadOnlyList<Setting> settings,
        double? targetTransfer,
        double seconds
    )
    {
        var (scenario, ledger) = (result.Scenario, result.Ledger);
        var (capital, fixedCosts) = (
            scenario.Capital.Over(scenario.Horizon.All),
            scenario.FixedCosts.Over(scenario.Horizon.All)
        );
        var limits = LimitResult.Of(result);
        return new()
        {
            Case = scenario.Name,
            Currency = scenario.Currency,
            HeatUnit = scenario.HeatUnit,
            FirstHour = scenario.Horizon.Stamp(0),
            Hours = scenario.Horizon.Count,
            Status = Figures.StatusOf(ledger.IsImbalanced, result.Gap, ScenarioSettings.Parse(settings).Gap),
            Profit = result.Profit,
            Bound = result.Bound,
            BoundSource = result.BoundSource,
            PriceBound = result.PriceBound,
            SiteBound = result.SiteBound,
            SiteCertificate = result.Solution.Certificate?.Detail,
            Gap = result.Gap,
            Shortfall = ledger.Shortfall,
            Surplus = ledger.Surplus,
            Transfer = ledger.Transfer,
            TargetTransfer = targetTransfer,
            Seconds = Math.Round(seconds, 3),
            Settings = new(settings.Select(setting => KeyValuePair.Create(setting.Key, setting.Value))),
            Revenue = new(
                scenario
                    .Reserves.Zip(ledger.Grid.ReserveRevenues, (reserve, earned) =>
                        KeyValuePair.Create($"reserve.{reserve.Name}", earned)
                    )
                    .Prepend(new("power", ledger.PowerRevenue))
                    .Prepend(new("heat", ledger.HeatRevenue))
            ),
            Cost = new()
            {
                ["sources"] = ledger.SourceCost,
                ["boilers"] = ledger.BoilerCost,
                ["chp_fuel"] = ledger.ChpFuelCost,
                ["starts"] = ledger.StartCost,
                ["links"] = ledger.LinkCost,
                ["dump"] = ledger.DumpCost,
                ["imbalance"] = ledger.ImbalanceCost,
                ["chp_output"] = ledger.ChpOutputCost,
                ["running"] = ledger.RunningCost,
                ["stops"] = ledger.StopCost,
                ["tanks"] = ledger.TankCost,
                ["limits"] = ledger.LimitCost,
                ["power_bought"] = ledger.Grid.PurchaseCost,
                ["fees"] = ledger.Grid.Fees,
                ["peak_charges"] = ledger.Grid.PeakCost,
            },
            Energy = new()
            {
                ["demand"] = ledger.Demand,
                ["source_heat"] = ledger.SourceHeat,
                ["boiler_heat"] = ledger.BoilerHeat,
                ["chp_heat"] = ledger.ChpHeat,
                ["dump"] = ledger.Dump,
                ["power"] = ledger.Power,
                ["power_bought"] = ledger.Grid.Bought,
            },
            Imbalances = Imbalance.Largest(scenario, result.Plan, MostImbalances),
            OperatingProfit = ledger.OperatingProfit,
            Power = ledger.Power,
            FuelUsed = ledger.FuelUsed,
            Co2 = ledger.Co2,
            CarbonCost = ledger.CarbonCost,
            Fuels = FuelUse.Of(scenario, result.Plan),
            Capital = capital,
            Fixed = fixedCosts,
            Net = result.Profit - capital - fixedCosts,
            HeatCost = Accounts.HeatCost(
                ledger.OperatingProfit - capital - fixedCosts,
                ledger.HeatRevenue,
                ledger.Demand - ledger.Shortfall
            ),
            FuelUnit = scenario.FuelUnit,
            Co2Unit = scenario.Co2Unit,
            MarginalCosts = BasisOfMarginalCosts(result, limits),
            Limits = limits,
            Grid = GridTotals.Of(scenario, result.Plan),
            CyclePrices = new(
                from tank in scenario.Tanks.Zip(result.Solution.Prices.Cycles)
                where tank.First.IsCyclic
                select KeyValuePair.Create(tank.First.Name, tank.Second)
            ),
        };
    }

    public Summary Against(Difference? net) =>
        this with
        {
            NetDelta = net?.Value,
            NetLow = net?.Low,
            NetHigh = net?.High,
        };

    private static string BasisOfMarginalCosts(VerifiedPlan result, IReadOnlyList<LimitResult> limits) =>
        Model.MarginalCosts.MeetsRamp(result.Scenario, result.Plan)
            ? "estimate: a ramp ties hours together, and ramps are left out"
        : limits.Any(period => period is { IsEstimate: true, Price: > 0 })
            ? "estimate: a limit counts at a price that is an estimate"
        : GridMargins.AreEstimates(result.Scenario, result.Plan)
            ? "estimate: where a meter turns or is at a limit, or a reserve is full, it counts at its price in the bound"
        : result.Solution.Prices.Transfer.Any(price => price > 0)
            ? "estimate: the transfer cap counts at its price in the bound"
        : !Model.Gap.Reaches(result.Gap, 0) ? "estimate: the loads are not proven to be the best"
        : "exact";
}
