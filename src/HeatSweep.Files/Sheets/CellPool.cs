namespace HeatSweep.Files;

/// <summary>
/// Gives cells of the same text one string. Stamps, areas and rounded values repeat, and would fill the memory.
/// </summary>
/// <param name="file">It is refused if its cells leave too little memory.</param>
internal sealed class CellPool(Place file)
{
    private const int CellsPerCheck = 1 << 18;

    private readonly string?[] _recent = new string?[1 << 15];

    private int _cells;

    public Cell Of(ReadOnlySpan<char> text)
    {
        if (++_cells % CellsPerCheck == 0)
        {
            Memory.CheckReading(file);
        }

        ref var known = ref _recent[string.GetHashCode(text) & (_recent.Length - 1)];
        if (known is null || !text.SequenceEqual(known))
        {
            known = new(text);
        }

        return Cell.OfText(known);
    }
}
