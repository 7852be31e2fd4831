using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>A column of an hourly file: a number or a text for each hour.</summary>
internal sealed record PlanColumn(string Header)
{
    /// <summary>The array of the plan that it holds, unless it follows from others.</summary>
    public double[]? Values { get; init; }
    public Func<int, double>? Derived { get; init; }
    public Func<int, string>? Text { get; init; }

    /// <summary>Takes a text back into the plan; false if it means nothing.</summary>
    public Func<int, string, bool>? Parse { get; init; }

    /// <summary>It is left out when it is always 0.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>The columns of plan.csv, prices.csv and site_prices.csv, for writing and for reading back.</summary>
internal static class PlanColumns
{
    public const string TransferCap = "transfer_cap";

    /// <summary>To which the columns that follow from others are rounded.</summary>
    public const double LastDecimal = 1e-9;

    /// <param name="patternAt">By CHP and hour.</param>
    public static IEnumerable<PlanColumn> Of(Scenario scenario, Plan plan, Func<int, int, string> patternAt)
    {
        foreach (var (b, boiler) in scenario.Boilers.Index().Where(boiler => IsBuilt(boiler.Item.Name)))
        {
            yield return Modes($"{boiler.Name}.on", plan.BoilerMode[b], ["0", "1"]);
            yield return new($"{boiler.Name}.heat") { Values = plan.BoilerHeat[b] };
        }

        foreach (var (s, source) in scenario.Sources.Index().Where(source => IsBuilt(source.Item.Name)))
        {
            yield return source.IsCurtailable
                ? new($"{source.Name}.heat") { Values = plan.SourceHeat[s] }
                : new($"{source.Name}.heat") { Derived = source.FixedHeat };
        }

        foreach (var (c, chp) in scenario.Chps.Index().Where(chp => IsBuilt(chp.Item.Name)))
        {
            yield return Modes($"{chp.Name}.mode", plan.ChpMode[c], ["", .. chp.Modes.Select(mode => mode.Name)]);
            yield return new($"{chp.Name}.load") { Values = plan.ChpLoad[c] };
            yield return new($"{chp.Name}.heat") { Derived = hour => plan.ChpHeat(scenario, c, hour) };
            yield return new($"{chp.Name}.power") { Derived = hour => plan.ChpPower(scenario, c, hour) };
            yield return new($"{chp.Name}.pattern") { Text = hour => patternAt(c, hour) };
            if (chp.HasExtraction)
            {
                yield return new($"{chp.Name}.extraction") { Values = plan.Extraction[c] };
            }
        }

        foreach (var (l, link) in scenario.Links.Index().Where(link => link.Item.HasCapacity))
        {
            yield return new($"{link.Name}.flow") { Values = plan.Flow[l] };
        }

        foreach (var (k, tank) in scenario.Tanks.Index().Where(tank => IsBuilt(tank.Item.Name)))
        {
            yield return new($"{tank.Name}.level") { Values = plan.Level[k] };
        }

        foreach (var (n, node) in scenario.Nodes.Index())
        {
            yield return new($"{node.Name}.dump") { Values = plan.Dump[n], IsOptional = true };
            yield return new($"{node.Name}.shortfall") { Values = plan.Shortfall[n], IsOptional = true };
            yield return new($"{node.Name}.surplus") { Values = plan.Surplus[n], IsOptional = true };
        }

        foreach (var reading in MeterReading.AllOf(scenario, plan))
        {
            yield return new($"{reading.Meter.Name}.net") { Derived = reading.Net };
        }

        var plants = scenario.Plants;
        foreach (var (reserve, held) in scenario.Reserves.Zip(plan.Held))
        {
            foreach (var (plant, own) in reserve.Plants.Zip(held).Where(own => IsBuilt(plants[own.First].Name)))
            {
                yield return new($"{plants[plant].Name}.{reserve.Name}") { Values = own };
            }
        }

        if (scenario.TransferCap is { } cap)
        {
            yield return new(TransferCap) { Derived = hour => cap[hour] };
        }

        bool IsBuilt(string asset) => !scenario.Unbuilt.Contains(asset);
    }

    public static IEnumerable<PlanColumn> Of(Scenario scenario, Prices prices) =>
        [
            .. scenario.Nodes.Select((node, n) => new PlanColumn(node.Name) { Values = prices.Heat[n] }),
            new("transfer") { Values = prices.Transfer, IsOptional = scenario.TransferCap is null },
            .. scenario.Meters.Select(
                (meter, m) => new PlanColumn($"{meter.Name}.power") { Values = prices.Grid.Power[m] }
            ),
            .. scenario.Meters.Select(
                (meter, m) => new PlanColumn($"{meter.Name}.peak") { Values = prices.Grid.Peak[m] }
            ),
            .. scenario.Reserves.Select(
                (reserve, r) => new PlanColumn($"{reserve.Name}.max") { Values = prices.Grid.Levies[r] }
            ),
        ];

    public static IEnumerable<PlanColumn> OfMarginalCosts(VerifiedPlan result)
    {
        // A curve's slope is taken over a small step, which leaves about so many digits.
        const int Digits = 7;
        var costs = MarginalCosts.Of(result.Scenario, result.Solution);
        var columns = result.Scenario.Nodes.Zip(costs, (node, own) =>
            new PlanColumn(node.Name) { Values = Array.ConvertAll(own, Round) }
        );
        return MarginalCosts.MeetsRamp(result.Scenario, result.Plan)
            ? columns.Append(new("estimate_without_ramps") { Derived = _ => 1 })
            : columns;

        static double Round(double cost) =>
            cost == 0 ? 0 : Math.Round(cost, Math.Clamp(Digits - 1 - (int)Math.Log10(Math.Abs(cost)), 0, 15));
    }

    /// <summary>None where there is no certificate.</summary>
    public static IEnumerable<PlanColumn> Of(Scenario scenario, SiteCertificate? certificate)
    {
        IEnumerable<string> headers =
        [
            .. scenario.Links.Select(link => $"{link.Name}.forward"),
            .. scenario.Links.Select(link => $"{link.Name}.reverse"),
            .. scenario.Tanks.Select(tank => $"{tank.Name}.worth"),
        ];
        var columns = headers.Zip(certificate?.Columns ?? [], (header, prices) =>
            new PlanColumn(header) { Values = prices }
        );
        return columns.Where(column => column.Values!.Length > 0);
    }

    public static byte[] ToCsv(Horizon horizon, IEnumerable<PlanColumn> all, bool leaveOutZeros)
    {
        var columns = all.Where(column =>
                !leaveOutZeros || !column.IsOptional || column.Values.AsSpan().ContainsAnyExcept(0.0)
            )
            .ToList();
        var csv = new CsvWriter().Text(Schema.Time);
        columns.ForEach(column => csv.Text(column.Header));
        csv.EndRow();
        for (var hour = 0; hour < horizon.Count; hour++)
        {
            csv.Text(horizon.Stamp(hour));
            foreach (var column in columns)
            {
                _ = column.Text is { } text
                    ? csv.Text(text(hour))
                    : csv.Number(column.Values?[hour] ?? Math.Round(column.Derived!(hour), 9));
            }

            csv.EndRow();
        }

        return csv.ToBytes();
    }

    /// <param name="names">For being off, then for each mode.</param>
    private static PlanColumn Modes(string header, int[] modes, string[] names) =>
        new(header)
        {
            Text = hour => names[modes[hour] + 1],
            Parse = (hour, text) =>
                (
                    modes[hour] =
                        Math.Max(
                            0,
                            Array.FindIndex(names, name => Spelling.Names.Equals(name, text) || $"{name}.0" == text)
                        ) - 1
                ) >= 0
                || text == names[0]
                || text == $"{names[0]}.0"
                || TableReader.IsOff(text),
        };
}
