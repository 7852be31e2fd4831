namespace HeatSweep.Sweeps;

/// <summary>What is known so far. Every net is for a year, against the plan with nothing built.</summary>
/// <param name="Profits">By set, less its fixed costs, which an option may change.</param>
/// <param name="Count">The scenarios so far, solved or not.</param>
internal sealed record SetSearch(
    Portfolio Portfolio,
    double PerYear,
    Dictionary<long, double> Profits,
    List<long> Untried,
    int Count,
    int MostSolves
)
{
    public SetBounds? Bounds { get; init; }

    public double Noise { get; init; }

    public double BestNet => Profits.Keys.Select(Net).DefaultIfEmpty().Max();

    public double Net(long set) => NetAt(set, Profits[set]);

    public double MostNet(long set) => NetAt(set, Bounds?.Of(set) ?? double.PositiveInfinity);

    /// <summary>From the solved set that differs least, with each other option as it did alone.</summary>
    public double LikelyNet(long set)
    {
        var nearest = Profits.Keys.MinBy(solved => (long.PopCount(solved ^ set), -Net(solved)));
        return Net(nearest) + Alone(set & ~nearest) - Alone(nearest & ~set);
    }

    private double Alone(long set) =>
        Enumerable
            .Range(0, Portfolio.Options.Count)
            .Select(option => set & 1L << option)
            .Where(Profits.ContainsKey)
            .Sum(Net);

    private double NetAt(long set, double profit) =>
        (profit - Profits.GetValueOrDefault(0)) * PerYear - Portfolio.YearlyCharge(set);
}
