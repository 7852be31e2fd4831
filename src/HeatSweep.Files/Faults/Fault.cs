namespace HeatSweep.Files;

/// <summary>Where something stands in the input: a file's row and column, or a setting's key.</summary>
internal readonly record struct Place(string? File = null, int? Row = null, string? Column = null, string? Key = null)
{
    public override string ToString()
    {
        var cell = string.Join(
            ", ",
            new[]
            {
                File,
                Row is null ? null : $"row {Row}",
                Column is null ? null : $"column {Quote.Bare(Column)}",
            }.OfType<string>()
        );
        return Key is null ? cell
            : cell.Length == 0 ? Quote.Bare(Key)
            : $"{Quote.Bare(Key)} ({cell})";
    }
}

/// <summary>Something wrong with the input, and what would be right.</summary>
internal sealed record Fault(Place Place, string Message)
{
    public override string ToString() => Place == default ? Message : $"{Place}: {Message}";
}

internal class BadInputException(IReadOnlyList<Fault> faults) : Exception(string.Join(Environment.NewLine, faults))
{
    public BadInputException(Place place, string message)
        : this([new Fault(place, message)]) { }

    public IReadOnlyList<Fault> Faults { get; } = faults;
}
