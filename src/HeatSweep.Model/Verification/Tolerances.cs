namespace HeatSweep.Model;

/// <summary>How far a plan's amounts may lie beyond a rule. They follow the case's scale, not its units.</summary>
internal sealed class Tolerances(Scenario scenario)
{
    // It holds for sizes from 10 to 10,000, which is most networks in MW.
    private const double Usual = 1e-3;

    // Shares of a size. The solver's own errors are under a tenth of the least.
    private const double MostShare = 1e-4;
    private const double LeastShare = 1e-7;

    private const double HalfCent = 0.005;

    // What sums of thousands of amounts of money may lose to rounding, as a share of their size.
    private const double Rounding = 1e-8;

    private readonly double _network = Sizes.OfNetwork(scenario);

    /// <summary>For heat, flows and levels.</summary>
    public double Heat => For(_network);

    /// <summary>For an amount of about this size.</summary>
    public static double For(double size) => Math.Clamp(Usual, LeastShare * size, MostShare * size);

    /// <summary>How far two honest sums of the same money may differ.</summary>
    public static double OfMoney(Ledger ledger) =>
        Math.Min(HalfCent, MostShare * ledger.Turnover) + Rounding * Math.Max(1, ledger.Turnover);

    public static bool IsOutside(double value, double low, double high, double tolerance) =>
        value < low - tolerance || value > high + tolerance;

    public double OfPower(Plant plant) => For(Sizes.OfPower(plant, _network));

    public double OfLoad(Plant plant) => plant is Chp chp ? For(Sizes.OfLoad(chp, _network)) : Heat;
}
