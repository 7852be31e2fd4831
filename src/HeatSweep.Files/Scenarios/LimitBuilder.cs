using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Turns rows into limits: what they count, of which assets, and over which periods.</summary>
/// <param name="scenario">With all its assets. Its horizon is null if that could not be worked out.</param>
/// <param name="areAssetsKnown">
/// If not, a table could not be read, and a name that is missing is no fault of its own.
/// </param>
internal sealed class LimitBuilder(Scenario scenario, bool areAssetsKnown, Findings findings)
{
    private const string WholeHorizon = "horizon";
    private static readonly string[] Spans = [WholeHorizon, "year", "month", "day"];

    private readonly IReadOnlyList<Plant> _plants = scenario.Plants;
    private readonly HashSet<string> _names = new(Spelling.Names);

    /// <summary>The scenario with its limits.</summary>
    public Scenario WithLimits(IEnumerable<Row> rows)
    {
        List<Limit> limits = [.. rows.Select(Limit)];

        // A boiler of no size may count as on only where that changes nothing.
        var timed = limits
            .Where(limit => limit.What is Quantity.Hours or Quantity.Starts)
            .SelectMany(limit => limit.Plants)
            .ToHashSet();
        var boilers = scenario.Boilers.Select(
            (boiler, b) =>
                boiler.Max.IsZero && timed.Contains(scenario.Chps.Count + b)
                    ? boiler with
                    {
                        Outages = HourSet.Where(scenario.Horizon?.Count ?? 0, _ => true),
                    }
                    : boiler
        );
        return scenario with { Limits = limits, Boilers = [.. boilers] };
    }

    private Limit Limit(Row row)
    {
        if (row.Name.Length > 0 && !_names.Add(row.Name))
        {
            findings.Fault(row.At("limit"), $"There is a limit {Quote.Text(row.Name)} already. Rename one.");
        }

        var quantities = Enum.GetValues<Quantity>();
        var what = row.Choice("what", [.. quantities.Select(Json.Word)], findings) is { } chosen
            ? quantities[chosen]
            : (Quantity?)null;
        var (plants, sources) = Assets(row, what);
        return new(row.Name, what ?? default, Periods(row, Spans[row.Choice("per", Spans, findings) ?? 0], Range(row)))
        {
            Plants = plants,
            Sources = sources,
            Penalty = row["penalty"]?.Number,
        };
    }

    private (double Min, double Max) Range(Row row)
    {
        var (min, max) = (row["min"]?.Number ?? double.NegativeInfinity, row.Number("max"));
        if (row["min"] is null && row["max"] is null)
        {
            findings.Fault(row.At("max", "min"), "The limit has neither a min nor a max. Give it one or both.");
        }
        else if (min > max)
        {
            findings.Fault(row.At("min", "max"), $"min, {min}, is above max, {max}. Lower the one or raise the other.");
        }

        return (min, max);
    }

    private (List<int> Plants, List<int> Sources) Assets(Row row, Quantity? what)
    {
        var (plants, sources) = (new SortedSet<int>(), new SortedSet<int>());
        plants.UnionWith(row.Text("assets") is null ? Enumerable.Range(0, _plants.Count) : []);
        foreach (
            var name in NameList.Split(row.Text("assets"), name =>
                PlantsCalled(name).Any() || SourcesCalled(name).Any()
            )
        )
        {
            plants.UnionWith(PlantsCalled(name));
            sources.UnionWith(what == Quantity.Heat ? SourcesCalled(name) : []);
            if (
                PlantsCalled(name).Any()
                || !areAssetsKnown
                || what is null
                || (what == Quantity.Heat && SourcesCalled(name).Any())
            )
            {
                continue;
            }

            var known = _plants
                .Select(plant => plant.Name)
                .Concat(_plants.Select(plant => plant.FuelLabel).Where(label => label.Length > 0));
            findings.Fault(
                row.At("assets"),
                SourcesCalled(name).Any()
                    ? $"{Quote.Text(name)} is a source, which only a limit on heat can count. Take it out."
                    : $"There is no plant or fuel {Quote.Text(name)}. {Spelling.Hint(name, known)} Join several with ' + '."
            );
        }

        WarnIfIdle(row, what, plants);
        return ([.. plants], [.. sources]);
    }

    private void WarnIfIdle(Row row, Quantity? what, SortedSet<int> plants)
    {
        var lack = what switch
        {
            Quantity.Co2 when plants.All(plant => _plants[plant].Co2 == 0) => "has a `co2`",
            Quantity.Power when plants.All(plant => _plants[plant] is Boiler) =>
                "is a CHP. The power that a heat pump uses is its `fuel`",
            _ => null,
        };
        if (lack is not null)
        {
            findings.Warn(row.At("what", "assets"), $"Its total is always 0, since none of its plants {lack}.");
        }
    }

    private IEnumerable<int> PlantsCalled(string name) =>
        from plant in _plants.Index()
        where
            name.Length > 0
            && (Spelling.Names.Equals(plant.Item.Name, name) || Spelling.Names.Equals(plant.Item.FuelLabel, name))
        select plant.Index;

    private IEnumerable<int> SourcesCalled(string name) =>
        from source in scenario.Sources.Index()
        where Spelling.Names.Equals(source.Item.Name, name)
        select source.Index;

    private List<Model.Period> Periods(Row row, string per, (double Min, double Max) range)
    {
        if (scenario.Horizon is not { } horizon || per == WholeHorizon)
        {
            return [new(WholeHorizon, scenario.Horizon?.All ?? default, range.Min, range.Max)];
        }

        var periods = new List<Model.Period>();
        foreach (var period in CalendarPeriod.AllOf(horizon, per))
        {
            var ((name, hours, whole), share) = (period, period.Share);
            periods.Add(new(name, hours, share * range.Min, share * range.Max));
            if (share < 1)
            {
                findings.Warn(
                    row.At("per"),
                    $"The horizon holds {hours.Count:N0} of the {whole.Count:N0} hours of {name}, so the limit there shrinks to {100 * share:G3}%."
                );
            }
        }

        return periods;
    }
}
