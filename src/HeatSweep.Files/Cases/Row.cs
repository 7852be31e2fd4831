namespace HeatSweep.Files;

/// <summary>A row of one of a case's tables. A null value is an empty cell.</summary>
internal sealed record Row(TableSpec Table, string File, int? Line, Value?[] Values)
{
    /// <summary>For `settings`, whose values stand in rows of their own.</summary>
    public int?[]? Lines { get; init; }

    /// <summary>The name that the row gives its asset; empty if it lacks one, which has been reported.</summary>
    public string Name => Text(Table.Keys[^1]) ?? "";

    public Value? this[string column] => Values[Table.IndexOf(column)];

    public string? Text(string column) => this[column]?.Text;

    /// <summary>The cell's number, or its column's default.</summary>
    public double Number(string column) =>
        this[column]?.Number ?? Table.Columns[Table.IndexOf(column)].Default ?? Fallback(column);

    /// <summary>The same, but NaN where the cell names a series.</summary>
    public double Constant(string column) => Text(column) is null ? Number(column) : double.NaN;

    public int Whole(string column) => (int)Math.Clamp(double.IsNaN(Number(column)) ? 0 : Number(column), -1e6, 1e6);

    /// <summary>The place of the cell's word among some; null if it is empty, or none of them, which is reported.</summary>
    public int? Choice(string column, string[] words, Findings findings)
    {
        var index = Text(column) is { } text
            ? Array.IndexOf(words, Spelling.Keyword(text).Replace('₂', '2'))
            : (int?)null;
        if (index < 0)
        {
            findings.Fault(
                At(column),
                $"{Quote.Text(Text(column)!)} will not do. Write one of {string.Join(", ", words)}."
            );
        }

        return index < 0 ? null : index;
    }

    public Place At(string column) =>
        Lines is null
            ? new(File, Line, column, this[column]?.SetBy)
            : new(File, Lines[Table.IndexOf(column)], column, this[column]?.SetBy);

    /// <summary>The place of a fault between cells: the first, unless a scenario's setting changed another.</summary>
    public Place At(string column, params string[] others) =>
        At(column) with
        {
            Key = others.Prepend(column).Select(name => this[name]?.SetBy).FirstOrDefault(key => key is not null),
        };

    public Row With(string column, Value? value)
    {
        Value?[] values = [.. Values];
        values[Table.IndexOf(column)] = value;
        return this with { Values = values };
    }

    private double Fallback(string column) =>
        column switch
        {
            "initial" => Number("min"),
            "target" => Number("initial"),
            _ => double.NaN,
        };
}
