namespace HeatSweep.Files;

/// <summary>The prices and costs of a case that stand as series or as settings.</summary>
internal static class PriceKeys
{
    /// <summary>The keys by which a scenario scales them.</summary>
    public static IEnumerable<string> Of(Case source, ScenarioSettings settings)
    {
        var edits = new CaseEdits(source, settings.Overrides, new());
        var cells =
            from table in Schema.Tables
            from column in table.Columns
            where
                column.IsHourly
                && (
                    column.Name.EndsWith("price", StringComparison.Ordinal)
                    || column.Name.EndsWith("cost", StringComparison.Ordinal)
                )
            from row in edits[table]
            let value = row[column.Name]
            where value is not null && value.Number != 0
            select value.Text is { } series ? $"{Schema.Series}.{series}"
            : table == Schema.Settings ? $"{table.Name}.{column.Name}"
            : null;
        var sellsPower = edits[Schema.Chps].Count > 0 && source.Series.ContainsKey(Schema.PowerPrice);
        return cells
            .Prepend(sellsPower ? $"{Schema.Series}.{Schema.PowerPrice}" : null)
            .OfType<string>()
            .Distinct(Spelling.Names);
    }
}
