namespace HeatSweep.Files;

/// <summary>A spreadsheet takes the month 2024.10 for a number, and saves it as 2024.1.</summary>
internal static class Months
{
    private const int October = 10;

    /// <summary>Settles each such month by the months beside it, or by how the others are written.</summary>
    /// <param name="written">By index: the text.</param>
    /// <exception cref="BadInputException">Nothing settles one.</exception>
    public static List<StampText> WithOctobers(
        List<StampText> stamps,
        Func<int, string> written,
        Func<int, Place> place
    )
    {
        if (!stamps.Exists(stamp => stamp.IsMonth))
        {
            return stamps;
        }

        var texts = Enumerable.Range(0, stamps.Count).Select(written).ToList();
        return [.. stamps.Select((stamp, index) => IsOpen(index) ? stamp with { B = MonthAt(index) } : stamp)];

        bool IsOpen(int index) => texts[index] is [_, _, _, _, '.', '1'];

        int MonthAt(int index)
        {
            var beside = new[] { index - 1, index + 1 }
                .Where(other => other >= 0 && other < stamps.Count && !IsOpen(other))
                .Select(other => 12 * (stamps[other].A - stamps[index].A) + stamps[other].B)
                .ToList();
            return beside.Exists(month => Math.Abs(month - October) == 1) ? October
                : beside.Exists(month => Math.Abs(month - 1) == 1) || texts.Exists(text => text is [.., '.', '1', '0'])
                    ? 1
                : texts.Exists(text => text is [.., '.', '0', _]) ? October
                : throw new BadInputException(
                    place(index),
                    $"{Quote.Text(texts[index])} could be January, or October with its 0 dropped. Write months as 2026-10."
                );
        }
    }
}
