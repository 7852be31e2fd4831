namespace HeatSweep.Files;

/// <summary>Gives cells of the same text one string. Stamps, areas and rounded values repeat, and would fill the memory.</summary>
internal sealed class CellPool
{
    private readonly string?[] _recent = new string?[1 << 15];

    public Cell Of(ReadOnlySpan<char> text)
    {
        ref var known = ref _recent[string.GetHashCode(text) & (_recent.Length - 1)];
        if (known is null || !text.SequenceEqual(known))
        {
            known = new(text);
        }

        return Cell.OfText(known);
    }
}
