using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>
/// Applies a scenario's settings to a case. A cut is not applied here: its cap needs the baseline's plan.
/// </summary>
internal static class ScenarioBuilder
{
    /// <exception cref="BadInputException">With every fault of the case and the settings.</exception>
    public static Scenario Build(Case asFiled, ScenarioSettings settings, Findings? findings = null)
    {
        findings ??= new();
        var source = InYear(asFiled, settings.Year, findings);
        findings.Add(source.Findings);
        CheckSize(source, findings);

        var edits = new CaseEdits(source, settings.Overrides, findings);
        var options = new OptionBook(source, edits, findings);
        var built = options.Chosen(settings.Build);
        var rate = edits.Settings.Number("discount_rate");
        edits.Add(built.SelectMany(option => option.Changes));
        var horizon = findings.Try(() => HorizonBuilder.Build(source, edits.Settings));
        CheckMemory(edits, horizon?.Count ?? 0);
        var series = new SeriesBook(source, edits, horizon, findings);
        series.Formulas.Check(findings);
        var outages = horizon is null
            ? new()
            : HorizonBuilder.Outages(
                source,
                edits,
                horizon,
                settings.Year is not null && !SharesDates(asFiled, edits, horizon),
                findings
            );
        var names = new NameBook(source, findings);
        var assets = new AssetBuilder(names, series, outages, findings);
        var plants = new PlantBuilder(names, series, outages, horizon, findings);
        var chps = new ChpBuilder(edits, settings, horizon, source.Unreadable, findings);

        var scenario = new Scenario(
            horizon!,
            [.. edits[Schema.Nodes].Select(assets.Node)],
            edits.Settings.Number("imbalance_penalty")
        )
        {
            Name = edits.Settings.Text("name") ?? "",
            Currency = edits.Settings.Text("currency") ?? "",
            HeatUnit = edits.Settings.Text("heat_unit") ?? "",
            FuelUnit = edits.Settings.Text("fuel_unit") ?? "",
            Co2Unit = edits.Settings.Text("co2_unit") ?? "",
            Capital = built.ConvertAll(option => new YearlyCharge(option.Name, option.YearlyCharge(rate))),
            FixedCosts = [.. edits[Schema.FixedCosts].Select(row => new YearlyCharge(row.Name, row.Number("amount")))],
            OutageHoursOutside = outages.HoursOutside,
            HeatPrice = series.Cell(edits.Settings, "heat_price"),
            Co2Price = series.Cell(edits.Settings, "co2_price"),
            PowerPrice = PowerPrice(source, edits, series, findings),
            TransferCap = settings.TransferCap is { } cap ? TransferCap(cap, series, findings) : (Series?)null,
            Links = [.. edits[Schema.Links].Select(assets.Link)],
            Sources = [.. edits[Schema.Sources].Select(assets.Source)],
            Boilers = [.. edits[Schema.Boilers].Select(plants.Boiler)],
            Chps = [.. edits[Schema.Chps].Select(row => chps.Complete(plants.Chp(row), row))],
            Tanks = [.. edits[Schema.Tanks].Select(assets.Tank)],
        };
        var areAssetsKnown = !source.Unreadable.Overlaps([Schema.Boilers.Name, Schema.Chps.Name, Schema.Sources.Name]);
        scenario = new LimitBuilder(scenario, areAssetsKnown, findings).WithLimits(edits[Schema.Limits]);
        scenario = new GridBuilder(scenario, source, edits, series, findings).Build();
        if (scenario.ImbalancePenalty == 0)
        {
            findings.Fault(
                edits.Settings.At("imbalance_penalty"),
                "With no penalty, meeting no demand at all would be the best plan. Write a value far above any cost, or leave it out."
            );
        }

        if (horizon is not null)
        {
            ZoneCheck.Run(source, edits.Settings, horizon, findings);
        }

        CheckUnusedFormulas(series, findings);
        CheckUnused(source, series, findings);
        var failed = Removal.Named(scenario, settings.Out, findings);
        findings.ThrowIfAny();
        new LikelySlips(scenario, edits, findings).Warn();
        if (scenario.HasGrid)
        {
            new GridSlips(scenario, edits, findings).Warn();
        }

        options.WarnOfSlips();
        var whole = scenario;
        scenario = Removal.Apply(whole, failed, options.Unbuilt(built));
        new Contradictions(scenario, outages, findings).Check(edits);
        findings.ThrowIfAny();
        return double.IsNaN(scenario.ImbalancePenalty)
            ? scenario with
            {
                ImbalancePenalty = DefaultPenalty.For(whole, PenaltyAsFiled(asFiled, settings)),
            }
            : scenario;
    }

    /// <summary>The case as a scenario's `year` has it. Its columns must replace some that are there.</summary>
    public static Case InYear(Case source, Setting? setting, Findings findings)
    {
        if (setting is null)
        {
            return source;
        }

        if (!source.Years.TryGetValue(setting.Value, out var year))
        {
            var hint =
                source.Years.Count > 0
                    ? Spelling.Hint(setting.Value, source.Years.Keys)
                    : "Add one with the columns that differ.";
            findings.Fault(
                setting.Place,
                $"The case has no table demand@{Quote.Bare(setting.Value)} or series@{Quote.Bare(setting.Value)}. {hint}"
            );
            return source;
        }

        var formulas = new FormulaTable(source, source.Tables[Schema.Formulas]);
        foreach (var column in year.Series.Values.Where(column => !formulas.IsSeries(column.Name)))
        {
            findings.Fault(
                column.NamedAt,
                $"There is no series {Quote.Text(column.Name)} for it to replace. {Spelling.Hint(column.Name, source.Series.Keys)}"
            );
        }

        return source.In(year);
    }

    public static Fault Unused(TimeColumn series) =>
        new(series.NamedAt, $"No cell uses the series {Quote.Text(series.Name)}.");

    public static Fault Unused(Row formula) =>
        new(formula.At("name"), $"No cell uses the formula {Quote.Text(formula.Name)}, and it is no node.");

    /// <summary>Whether a year's horizon is the case's own.</summary>
    private static bool SharesDates(Case asFiled, CaseEdits edits, Horizon horizon) =>
        new Findings().Try(() => HorizonBuilder.Build(asFiled, edits.Settings)) == horizon;

    /// <summary>Before any series is made, since those alone could fill it.</summary>
    private static void CheckMemory(CaseEdits edits, int hours)
    {
        var links = edits[Schema.Links].Count(link => link.Number("capacity") + link.Number("reverse_capacity") != 0);
        var plants = edits[Schema.Boilers].Count + edits[Schema.Chps].Count;
        Memory.CheckSolve(Memory.ToSolve(hours, edits[Schema.Nodes].Count, plants, links, edits[Schema.Tanks].Count));
    }

    private static void CheckSize(Case source, Findings findings)
    {
        (TableSpec Table, int Limit)[] sizes =
        [
            (Schema.Nodes, Limits.Nodes),
            (Schema.Sources, Limits.Assets),
            (Schema.Boilers, Limits.Assets),
            (Schema.Chps, Limits.Assets),
            (Schema.Tanks, Limits.Assets),
            (Schema.Limits, Limits.LimitRows),
            (Schema.Meters, Limits.Meters),
            (Schema.Reserves, Limits.Reserves),
            (Schema.Formulas, Limits.Formulas),
        ];
        var tooLarge = sizes
            .Select(size => (Rows: source.Tables[size.Table], size.Limit))
            .Where(table => table.Rows.Count > table.Limit)
            .ToList();
        foreach (var (rows, limit) in tooLarge)
        {
            findings.Fault(
                new(rows[limit].File, rows[limit].Line),
                $"The table has {rows.Count:N0} rows; the limit is {limit:N0}. Merge small ones, or split the network."
            );
        }

        if (tooLarge.Count > 0)
        {
            findings.ThrowIfAny();
        }
    }

    private static Series PowerPrice(Case source, CaseEdits edits, SeriesBook series, Findings findings)
    {
        if (series.Formulas.IsSeries(Schema.PowerPrice))
        {
            return series.Named(Schema.PowerPrice, default);
        }

        var seller = edits[Schema.Modes]
            .FirstOrDefault(mode =>
                mode.Number("power2") != 0 || mode.Number("power1") != 0 || mode.Number("power0") != 0
            );
        var (place, what) =
            seller is not null ? (seller.At("power1"), "CHP power is sold")
            : edits[Schema.Meters] is [var meter, ..] ? (meter.At("meter"), "A meter buys power")
            : default;
        if (what is not null && !source.Unreadable.Contains(Schema.Series))
        {
            var slip = Spelling.SlipFor(Schema.PowerPrice, source.Series.Keys);
            findings.Fault(
                slip is null ? place : source.Series[slip].NamedAt,
                $"{what} at the series `{Schema.PowerPrice}`, which the case lacks. {(slip is null ? "Add it to `series` or `imports`." : "Rename this one.")}"
            );
        }

        return 0;
    }

    private static Series TransferCap(Setting cap, SeriesBook series, Findings findings)
    {
        var value = findings.Try(() =>
            Value.Of(
                new(cap.Key, Kind.Hourly),
                cap.Value,
                cap.Number(out var isPercent),
                isPercent,
                cap.Place,
                findings
            )
        ) ?? Value.Bad;
        return series.Checked(series.Of(value, cap.Place), cap.Place, limit => limit < 0, "0 or more");
    }

    /// <summary>They are worked out all the same, so that their faults show.</summary>
    private static void CheckUnusedFormulas(SeriesBook series, Findings findings)
    {
        var unused = series.Formulas.Series.Where(name => !series.IsUsed(name)).ToList();
        unused.ForEach(name => series.Named(name, default));
        findings.Warn(findings.HasFaults ? [] : unused.Select(name => Unused(series.Formulas.Find(name)!)));
    }

    private static void CheckUnused(Case source, SeriesBook series, Findings findings)
    {
        var nodesWithoutDemand = source
            .Tables[Schema.Nodes]
            .Select(row => row.Name)
            .Where(node => !source.Demand.ContainsKey(node))
            .ToList();
        var imported = source.Tables[Schema.Imports].Select(row => row.Name).ToHashSet(Spelling.Names);
        foreach (var column in series.Unused)
        {
            series.Given(column);
            if (imported.Contains(column.Name) && Spelling.SlipFor(column.Name, nodesWithoutDemand) is { } node)
            {
                findings.Fault(
                    column.NamedAt,
                    $"{Quote.Text(column.Name)} is no node, and no cell uses it as a series. Did you mean {Quote.Text(node)}?"
                );
            }
            else if (!findings.HasFaults)
            {
                findings.Warn(column.NamedAt, Unused(column).Message);
            }
        }
    }

    private static double PenaltyAsFiled(Case source, ScenarioSettings settings)
    {
        var asFiled = new ScenarioSettings
        {
            Overrides = [.. settings.Overrides.Where(setting => setting.Key is "from" or "to")],
        };
        return asFiled.Overrides.Count == settings.Overrides.Count && settings is { Build: null, Year: null }
            ? double.NaN
            : source.Penalties.GetOrAdd(asFiled.ModelKey, _ =>
                new Findings().Try(() => Build(source, asFiled))?.ImbalancePenalty ?? double.NaN
            );
    }
}
