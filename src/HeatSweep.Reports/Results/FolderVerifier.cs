using System.Text.Json;
using System.Text.Json.Nodes;
using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>Checks a scenario's folder against its case, from the numbers as written and with no solver.</summary>
internal static class FolderVerifier
{
    /// <summary>The summary that the plan and prices really give; null if there are violations.</summary>
    public static Summary? Verify(Case source, string folder, out IReadOnlyList<Violation> violations)
    {
        var claimed = ReadSummary(Path.Combine(folder, ScenarioFolder.SummaryFile));
        List<Setting> stated = [.. claimed.Settings.Select(setting => new Setting(setting.Key, setting.Value))];
        var settings = ScenarioSettings.Parse(stated);
        var scenario = ScenarioBuilder.Build(source, settings);

        var found = new List<Violation>();
        violations = found;
        var (planFile, pricesFile) = (Open(ScenarioFolder.PlanFile), Open(ScenarioFolder.PricesFile));
        var certificate = claimed.SiteCertificate is { } detail ? SiteCertificate.Blank(scenario, detail) : null;
        var certificateFile = certificate is null ? null : Open(ScenarioFolder.SitePricesFile);
        if (found.Count > 0)
        {
            return null;
        }

        scenario = settings.CutRatio > 0 ? UnderCut(scenario, settings, claimed, planFile, found) : scenario;
        var (plan, prices) = (new Plan(scenario), new Prices(scenario));
        var chps = scenario.Chps.Index().ToDictionary(chp => $"{chp.Item.Name}.pattern", chp => chp.Index);
        var tolerances = new Tolerances(scenario);
        double[] ofLoads = [.. scenario.Chps.Select(tolerances.OfLoad)];
        planFile.Read(PlanColumns.Of(scenario, plan, (_, _) => ""), (header, hour, name) =>
            Runs(scenario, plan, chps[header], hour, name, ofLoads[chps[header]])
        );
        pricesFile.Read(PlanColumns.Of(scenario, prices));
        TakePrices(claimed, scenario, prices, found);
        certificateFile?.Read(PlanColumns.Of(scenario, certificate));
        var result = VerifiedPlan.TryOf(scenario, new(plan, prices) { Certificate = certificate }, out var broken);
        found.AddRange(broken);
        if (result is null)
        {
            return null;
        }

        found.AddRange(
            Compare(claimed, Summary.Of(result, stated, null, 0), settings, result.Ledger)
                .Select(message => new Violation(Rule.Figure, message))
        );
        return found.Count == 0 ? claimed : null;

        HourlyFile Open(string file) => new(Path.Combine(folder, file), scenario.Horizon, found);
    }

    private static Summary ReadSummary(string path)
    {
        try
        {
            var summary = File.Exists(path)
                ? Json.Read<Summary>(CaseFolder.ReadFile(path, path))
                : throw new BadInputException(
                    new Place(path),
                    "There is no such file. Name a folder written by `solve`, or one under scenarios/ of a sweep."
                );
            return
                summary
                    is {
                        Settings: not null,
                        Revenue: not null,
                        Cost: not null,
                        Energy: not null,
                        Limits: not null,
                        Fuels: not null,
                        CyclePrices: not null
                    }
                && !summary.Limits.Contains(null)
                && !summary.Fuels.Contains(null)
                && summary.Grid is null or { Meters: not null, Peaks: not null, Reserves: not null }
                && summary.SiteCertificate is null or { Scheduled: not null, Joined: not null }
                && summary.Settings.Values.All(value => value is not null)
                ? summary
                : throw new JsonException("A part of it is null.");
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                new Place(path, (int?)error.LineNumber + 1),
                $"This is not a summary that HeatSweep wrote. Solve the scenario again. ({error.Message})"
            );
        }
    }

    /// <summary>
    /// TARGET came from the baseline's plan, so the cap is taken as written and held against the summary's total.
    /// </summary>
    private static Scenario UnderCut(
        Scenario scenario,
        ScenarioSettings settings,
        Summary claimed,
        HourlyFile plan,
        List<Violation> found
    )
    {
        if (plan.Peek(PlanColumns.TransferCap) is not { } cap || claimed.TargetTransfer is not { } target)
        {
            found.Add(
                new(
                    Rule.TransferCap,
                    "Under a cut, plan.csv needs the column transfer_cap and summary.json needs target_transfer."
                )
            );
            return scenario;
        }

        // A cap below zero, at a high enough price, would take any amount off the bound.
        if (cap.Min() < 0)
        {
            found.Add(
                new(Rule.TransferCap, $"plan.csv: transfer_cap is {cap.Min()} in one hour, and no cap is below 0.")
            );
        }

        var (total, expected) = (cap.Sum(), (1 - settings.CutRatio) * target);
        var tolerance = new Tolerances(scenario).Heat;
        var slack = tolerance + 1e-8 * expected;
        if (
            total > expected + slack
            || (
                settings.TransferCap is null
                && (
                    total < expected - slack
                    || (settings.CutBasis == CutBasis.Peak && cap.Max() - cap.Min() > tolerance)
                )
            )
        )
        {
            found.Add(
                new(
                    Rule.TransferCap,
                    $"plan.csv: transfer_cap adds up to {total}, which is not the cap that cut_ratio, cut_basis and a target_transfer of {target} make."
                )
            );
        }

        return scenario.CappedAt(cap);
    }

    /// <summary>Whether a CHP's hour is that of the given pattern that the plan names for it.</summary>
    private static bool Runs(Scenario scenario, Plan plan, int chp, int hour, string name, double tolerance) =>
        !scenario.Chps[chp].HasPatterns
        || (
            scenario
                .Chps[chp]
                .Patterns.Append(Pattern.Idle)
                .FirstOrDefault(pattern =>
                    Spelling.Names.Equals(pattern.Name, name.Length == 0 ? Pattern.Idle.Name : name)
                )
                is { } named
            && (name.Length == 0 ? Pattern.Idle : named) is var pattern
            && pattern.Modes[hour % Hours.PerDay] == plan.ChpMode[chp][hour]
            && Math.Abs(pattern.Loads[hour % Hours.PerDay] - plan.ChpLoad[chp][hour]) <= tolerance
        );

    /// <summary>The prices that do not go by the hour stand in the summary.</summary>
    private static void TakePrices(Summary claimed, Scenario scenario, Prices prices, List<Violation> found)
    {
        var periods = scenario
            .Limits.SelectMany((limit, l) => limit.Periods.Select((period, p) => (limit, period, l, p)))
            .ToList();
        if (
            !periods
                .Select(own => (own.limit.Name, own.period.Name))
                .SequenceEqual(claimed.Limits.Select(own => (own.Limit, own.Period)))
        )
        {
            found.Add(new(Rule.Figure, "summary.json: its limits and their periods are not those of the scenario."));
        }

        foreach (var (own, result) in periods.Zip(claimed.Limits))
        {
            prices.Limits[own.l][own.p] = result.Levy;
        }

        foreach (var (index, tank) in scenario.Tanks.Index())
        {
            prices.Cycles[index] = claimed.CyclePrices.GetValueOrDefault(tank.Name);
        }
    }

    private static (string, double, double, double) Amount(string name, double claimed, double real) =>
        (name, claimed, real, Tolerances.For(Math.Abs(real)));

    private static bool AreAlike(JsonNode? claimed, JsonNode? real) =>
        (claimed, real) switch
        {
            (JsonObject one, JsonObject other) => other.All(part => AreAlike(one[part.Key], part.Value)),
            (JsonArray one, JsonArray other) => one.Count == other.Count
                && one.Zip(other, AreAlike).All(isAlike => isAlike),
            (JsonValue one, JsonValue other)
                when one.TryGetValue(out double stated) && other.TryGetValue(out double found) => Math.Abs(
                stated - found
            ) <= Math.Max(PlanColumns.LastDecimal, Tolerances.For(Math.Abs(found))),
            _ => JsonNode.DeepEquals(claimed, real),
        };

    private static IEnumerable<string> Compare(Summary claimed, Summary real, ScenarioSettings settings, Ledger ledger)
    {
        var money = Tolerances.OfMoney(ledger);

        // With a vast tank, releases before 0.3.0 lost more to rounding. Their bounds are higher for it, and still true.
        var mayBeLooser = claimed.Net is null;
        (string Name, double Claimed, double Real, double Tolerance)[] figures =
        [
            ("profit", claimed.Profit, real.Profit, money),
            Bound("price_bound", claimed.PriceBound, real.PriceBound),
            Bound("site_bound", claimed.SiteBound ?? claimed.PriceBound, real.SiteBound ?? real.PriceBound),
            ("gap", claimed.Gap, Gap.Between(claimed.Profit, claimed.Bound), 1e-9),
            Amount("transfer", claimed.Transfer, real.Transfer),
            ("operating_profit", claimed.OperatingProfit ?? ledger.OperatingProfit, ledger.OperatingProfit, money),
            ("capital", claimed.Capital ?? real.Capital!.Value, real.Capital!.Value, money),
            ("fixed", claimed.Fixed ?? real.Fixed!.Value, real.Fixed!.Value, money),
            ("net", claimed.Net ?? real.Net!.Value, real.Net!.Value, money),
            Amount("heat_cost", claimed.HeatCost ?? real.HeatCost ?? 0, real.HeatCost ?? 0),
            ("carbon_cost", claimed.CarbonCost ?? ledger.CarbonCost, ledger.CarbonCost, money),
            Amount("power", claimed.Power ?? ledger.Power, ledger.Power),
            Amount("fuel_used", claimed.FuelUsed ?? ledger.FuelUsed, ledger.FuelUsed),
            Amount("co2", claimed.Co2 ?? ledger.Co2, ledger.Co2),
            Amount("shortfall", claimed.Shortfall, real.Shortfall),
            Amount("surplus", claimed.Surplus, real.Surplus),
            .. real.Revenue.Select(kind =>
                ($"revenue.{kind.Key}", claimed.Revenue.GetValueOrDefault(kind.Key), kind.Value, money)
            ),
            .. real.Cost.Select(kind =>
                ($"cost.{kind.Key}", claimed.Cost.GetValueOrDefault(kind.Key), kind.Value, money)
            ),
            .. claimed
                .Limits.Zip(real.Limits)
                .SelectMany(pair =>
                    new[]
                    {
                        Amount(
                            $"the total of {pair.Second.Limit} in {pair.Second.Period}",
                            pair.First.Total,
                            pair.Second.Total
                        ),
                        Amount(
                            $"the miss of {pair.Second.Limit} in {pair.Second.Period}",
                            pair.First.Miss,
                            pair.Second.Miss
                        ),
                    }
                ),
            .. claimed
                .Fuels.Zip(real.Fuels)
                .SelectMany(pair =>
                    new[]
                    {
                        Amount($"fuel_used of '{pair.Second.Fuel}'", pair.First.FuelUsed, pair.Second.FuelUsed),
                        Amount($"co2 of '{pair.Second.Fuel}'", pair.First.Co2, pair.Second.Co2),
                    }
                ),
        ];
        foreach (var figure in figures.Where(figure => Math.Abs(figure.Claimed - figure.Real) > figure.Tolerance))
        {
            yield return $"summary.json: {figure.Name} is {figure.Claimed}, but the files give {figure.Real}.";
        }

        if (!AreAlike(JsonNode.Parse(Json.Bytes(new { claimed.Grid })), JsonNode.Parse(Json.Bytes(new { real.Grid }))))
        {
            yield return "summary.json: its figures under grid are not those that plan.csv gives.";
        }

        // A bound that claims to come from the files must be the one that they prove.
        var least = claimed.BoundSource switch
        {
            BoundSource.Prices => real.PriceBound,
            BoundSource.Sites => real.Bound,
            _ => real.Profit,
        };
        if (
            claimed.Bound < least - money
            || (
                claimed.Bound > real.Bound + money
                && !(mayBeLooser && claimed.Bound <= (claimed.SiteBound ?? claimed.PriceBound))
            )
        )
        {
            yield return $"summary.json: bound is {claimed.Bound}, but the files prove {real.Bound}. Only a bound from elsewhere "
                + $"may be lower, and none may be under the profit, {real.Profit}.";
        }

        if (Figures.StatusOf(ledger.IsImbalanced, claimed.Gap, settings.Gap) is var status && status != claimed.Status)
        {
            yield return $"summary.json: status is {Json.Word(claimed.Status)}, but the files give {Json.Word(status)}.";
        }

        (string, double, double, double) Bound(string name, double stated, double proven) =>
            (name, stated, mayBeLooser ? Math.Max(stated, proven) : proven, money);
    }
}
