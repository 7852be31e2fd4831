namespace HeatSweep.Files;

/// <summary>
/// What was understood of a series or a demand. The values are those of the horizon's hours, after any scale
/// and setting.
/// </summary>
internal sealed record SeriesSummary(
    string Name,
    string Kind,
    string File,
    string Encoding,
    string Step,
    string TimeZone,
    string From,
    string To,
    double Lowest,
    double Mean,
    double Highest
)
{
    /// <summary>The hours that owe something to a filled gap.</summary>
    public int Filled { get; init; }
}

/// <summary>What `check` says of a case that has no faults.</summary>
internal sealed record CaseSummary(
    string Id,
    string Name,
    string Currency,
    string HeatUnit,
    string FirstHour,
    string LastHour,
    int Hours,
    double ImbalancePenalty,
    OrderedDictionary<string, int> Counts,
    IReadOnlyList<SeriesSummary> Series,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The first of the links that have capacity and count as transfer, for a ready study to vary.</summary>
    public string? TransferLink { get; init; }

    /// <summary>Where a sweep file was checked.</summary>
    public int? Scenarios { get; init; }

    /// <summary>What a study may name, by kind, for the page's forms.</summary>
    public OrderedDictionary<string, List<string>> Names { get; init; } = [];

    /// <exception cref="BadInputException">With every fault.</exception>
    public static CaseSummary Of(Case asFiled, IReadOnlyList<Setting> settings) =>
        Of(asFiled, settings, SweepCheck.Run(asFiled, [settings]));

    /// <summary>Of its first scenario, with the warnings of all.</summary>
    /// <param name="caseOf">By what the file calls it.</param>
    public static CaseSummary Of(Func<string, Case> caseOf, SweepFile sweep)
    {
        var scenarios = sweep.Expand();
        var cases = new SweepCases(caseOf, sweep.Case, scenarios);
        return Of(cases.Reference, scenarios[0].Settings, (cases.First, [.. sweep.Warnings, .. cases.Warnings])) with
        {
            Scenarios = scenarios.Count,
        };
    }

    private static SeriesSummary OfFormula(Row row, SeriesBook book, Model.Horizon horizon)
    {
        var isDemand = book.Formulas.IsNode(row.Name);
        var values = isDemand ? book.Demand(row.Name) : book.Named(row.Name, default);
        var (lowest, highest) = values.Range();
        return new(
            row.Name,
            isDemand ? Schema.Demand : Schema.Series,
            row.File,
            FormulaTable.Column,
            "an hour",
            horizon.Zone.Id,
            horizon.Stamp(0),
            horizon.Stamp(horizon.Count),
            lowest,
            values.Over(horizon.Count).Average(),
            highest
        );
    }

    private static CaseSummary Of(
        Case asFiled,
        IReadOnlyList<Setting> settings,
        (Model.Scenario, IReadOnlyList<Fault>) built
    )
    {
        var (scenario, warnings) = built;
        var source = ScenarioBuilder.InYear(asFiled, ScenarioSettings.Parse(settings).Year, new());
        var horizon = scenario.Horizon;
        var parsed = ScenarioSettings.Parse(settings);
        var edits = new CaseEdits(source, parsed.Overrides, new());
        var options = new OptionBook(source, edits, new());
        edits.Add(options.Chosen(parsed.Build).SelectMany(option => option.Changes));
        var book = new SeriesBook(source, edits, horizon, new());
        return new(
            source.Id,
            scenario.Name,
            scenario.Currency,
            scenario.HeatUnit,
            horizon.Stamp(0),
            horizon.Stamp(horizon.Count - 1),
            horizon.Count,
            scenario.ImbalancePenalty,
            new()
            {
                ["nodes"] = scenario.Nodes.Count,
                ["links"] = scenario.Links.Count(link => link.HasCapacity),
                ["sources"] = scenario.Sources.Count,
                ["boilers"] = scenario.Boilers.Count,
                ["chps"] = scenario.Chps.Count,
                ["modes"] = scenario.Chps.Sum(chp => chp.Modes.Count),
                ["patterns"] = scenario.Chps.Sum(chp => chp.Patterns.Count),
                ["tanks"] = scenario.Tanks.Count,
                ["outages"] = source.Tables[Schema.Outages].Count,
                ["limits"] = scenario.Limits.Count,
                ["options"] = options.All.Count,
                ["meters"] = scenario.Meters.Count,
                ["reserves"] = scenario.Reserves.Count,
                ["formulas"] = edits[Schema.Formulas].Count,
            },
            [
                .. source.Series.Values.Select(column => Describe(column, Schema.Series)),
                .. source.Demand.Values.Select(column => Describe(column, Schema.Demand)),
                .. edits[Schema.Formulas].Select(row => OfFormula(row, book, horizon)),
            ],
            [.. warnings.Select(warning => warning.ToString())]
        )
        {
            Names = new()
            {
                ["prices"] = [.. PriceKeys.Of(source, parsed)],
                ["boilers"] = Built(Schema.Boilers),
                ["chps"] = Built(Schema.Chps),
                ["sources"] = Built(Schema.Sources),
                ["links"] = Built(Schema.Links),
                ["tanks"] = Built(Schema.Tanks),
                ["outages"] = Built(Schema.Outages),
                ["options"] = [.. options.All.Select(option => option.Name)],
                ["years"] = [.. source.Years.Keys],
            },
            TransferLink = scenario.Links.FirstOrDefault(link => link is { HasCapacity: true, IsTransfer: true })?.Name,
        };

        List<string> Built(TableSpec table) =>
            [.. source.Tables[table].Select(row => row.Name).Except(scenario.Unbuilt, Spelling.Names)];

        SeriesSummary Describe(TimeColumn column, string kind)
        {
            var timeline = column.Stamps.In(horizon.Zone);
            var values = kind == Schema.Demand ? book.Demand(column.Name) : book.Named(column.Name, default);
            var (first, end) = column.Span(horizon.Zone, onlyNumbers: true)!.Value;
            var (lowest, highest) = values.Range();
            return new(
                column.Name,
                kind,
                column.Place.File!,
                column.Format,
                column.Hourly(horizon).Step,
                timeline.Zone.Id,
                Local(first),
                Local(end),
                lowest,
                values.Over(horizon.Count).Average(),
                highest
            )
            {
                Filled = column.Hourly(horizon).Filled,
            };

            string Local(long seconds) =>
                $"{NodaTime.Instant.FromUnixTimeSeconds(seconds).InZone(timeline.Zone).LocalDateTime:uuuu-MM-dd HH:mm}";
        }
    }
}
