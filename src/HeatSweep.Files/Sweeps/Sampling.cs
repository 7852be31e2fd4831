namespace HeatSweep.Files;

/// <summary>One uncertain input: a list of equally likely values, or a range.</summary>
/// <param name="Likeliest">The peak of a triangle; null for a range in which all values are equally likely.</param>
internal sealed record Uncertainty(
    string Key,
    IReadOnlyList<string> Choices,
    string? From = null,
    string? To = null,
    string? Likeliest = null
)
{
    // More digits than this would only make labels long.
    private const int Digits = 6;

    /// <summary>The value that a share of all draws lie under.</summary>
    /// <exception cref="BadInputException">The range will not do.</exception>
    public string Quantile(double share)
    {
        if (From is null || To is null)
        {
            return Choices[(int)(share * Choices.Count)];
        }

        var range = new ValueRange(Key, From, To);
        var peak = Likeliest is null ? (double?)null : (range.Read(Likeliest) - range.From) / (range.To - range.From);
        var along = peak switch
        {
            null => share,
            < 0 or > 1 => throw new BadInputException(
                new Place(Key: Key),
                $"`likeliest` lies outside its range. Write from {From} to {To}."
            ),
            { } top when share < top => Math.Sqrt(share * top),
            { } top => 1 - Math.Sqrt((1 - share) * (1 - top)),
        };
        return range.Write(range.From + along * (range.To - range.From), Digits);
    }
}

/// <summary>The `samples` of a sweep file.</summary>
internal sealed record Sampling(int Count, int Seed, IReadOnlyList<Uncertainty> Draw)
{
    /// <summary>
    /// The settings of each draw, from a Latin hypercube: each input's range is cut into equally likely slices, and
    /// each slice is used once. A seeded <see cref="Random"/> gives the same numbers on every machine and runtime.
    /// </summary>
    public Setting[][] Draws()
    {
        var random = new Random(Seed);
        var columns = Draw.Select(input =>
                Slices(random).Select(share => new Setting(input.Key, input.Quantile(share))).ToList()
            )
            .ToList();
        return [.. Enumerable.Range(0, Count).Select(draw => columns.Select(column => column[draw]).ToArray())];
    }

    private List<double> Slices(Random random) =>
        [
            .. Enumerable
                .Range(0, Count)
                .Select(slice => (Share: (slice + random.NextDouble()) / Count, Place: random.NextDouble()))
                .ToList()
                .OrderBy(slice => slice.Place)
                .Select(slice => slice.Share),
        ];
}
