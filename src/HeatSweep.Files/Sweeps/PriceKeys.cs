namespace HeatSweep.Files;

/// <summary>The keys by which a scenario scales a case's prices, and the inputs of its formulas.</summary>
internal static class PriceKeys
{
    private static readonly string[] Endings = ["price", "cost", "fee", "premium"];

    /// <summary>The prices and costs that stand as series or as settings. A formula's inputs stand for it.</summary>
    public static IEnumerable<string> Of(Case source, ScenarioSettings settings)
    {
        var edits = new CaseEdits(source, settings.Overrides, new());
        var prices = HourlyCells(edits)
            .Where(cell => Endings.Any(ending => cell.Column.EndsWith(ending, StringComparison.Ordinal)));
        var keys = prices.SelectMany(cell =>
            cell.Value.Text is { } text ? InputsOf(edits, text)
            : cell.Table == Schema.Settings ? [$"{cell.Table.Name}.{cell.Column}"]
            : []
        );
        var tradesPower = edits[Schema.Chps].Count + edits[Schema.Meters].Count > 0;
        return InputsOf(edits, Schema.PowerPrice).Where(_ => tradesPower).Concat(keys).Distinct(Spelling.Names);
    }

    /// <summary>Those of the formulas that give a demand or fill a cell.</summary>
    public static IEnumerable<string> OfFormulas(Case source, ScenarioSettings settings)
    {
        var edits = new CaseEdits(source, settings.Overrides, new());
        var cells = HourlyCells(edits)
            .Select(cell => cell.Value.Text)
            .OfType<string>()
            .Where(text => !source.Series.ContainsKey(text));
        return edits.Formulas.Demands.Concat(cells).SelectMany(text => InputsOf(edits, text)).Distinct(Spelling.Names);
    }

    private static IEnumerable<string> InputsOf(CaseEdits edits, string text) =>
        edits.Formulas.Inputs(text).Select(name => $"{Schema.Series}.{name}");

    private static IEnumerable<(TableSpec Table, string Column, Value Value)> HourlyCells(CaseEdits edits) =>
        from table in Schema.Tables
        from column in table.Columns
        where column.IsHourly
        from row in edits[table]
        let value = row[column.Name]
        where value is not null && value.Number != 0
        select (table, column.Name, value);
}
