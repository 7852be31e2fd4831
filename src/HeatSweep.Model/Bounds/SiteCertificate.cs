namespace HeatSweep.Model;

/// <summary>
/// How hard the site bound works. Any choice gives a true bound; a finer one gives a lower bound, more slowly.
/// </summary>
/// <param name="Scheduled">The plants whose states are followed, by name. The others may mix their moves.</param>
/// <param name="Joined">The links that are kept inside a <see cref="Piece"/> rather than priced, by name.</param>
/// <param name="Pieces">How many pieces enclose each curve.</param>
internal sealed record SiteDetail(
    IReadOnlyList<string> Scheduled,
    IReadOnlyList<string> Joined,
    double Tolerance,
    double Coarsening,
    int Pieces
)
{
    /// <summary>For one meter of a site, where it keeps that whole. Null if there are none.</summary>
    public IReadOnlyList<PeakCuts>? Peaks { get; init; }

    /// <summary>Each <see cref="Annex"/> is part of its home's piece. Null for no.</summary>
    public bool? JoinsAnnexes { get; init; }
}

/// <summary>What the site bound needs beside <see cref="Prices"/>.</summary>
/// <param name="Forward">By link and hour: what its sender is paid for a unit. Empty for a link of no capacity.</param>
/// <param name="Reverse">The same for the other direction.</param>
/// <param name="Tanks">By tank and hour: what a unit in it is worth.</param>
internal sealed record SiteCertificate(SiteDetail Detail, double[][] Forward, double[][] Reverse, double[][] Tanks)
{
    public IEnumerable<double[]> Columns => [.. Forward, .. Reverse, .. Tanks];

    /// <summary>One with all its prices zero.</summary>
    public static SiteCertificate Blank(Scenario scenario, SiteDetail detail)
    {
        var hours = scenario.Horizon.Count;
        return new(
            detail,
            [.. scenario.Links.Select(link => new double[link.Capacity.IsZero ? 0 : hours])],
            [.. scenario.Links.Select(link => new double[link.ReverseCapacity.IsZero ? 0 : hours])],
            [.. scenario.Tanks.Select(_ => new double[hours])]
        );
    }

    public double[] PriceOf(Way way) => (way.IsReverse ? Reverse : Forward)[way.LinkIndex];
}
