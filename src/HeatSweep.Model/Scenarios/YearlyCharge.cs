namespace HeatSweep.Model;

/// <summary>Money a year that no plan changes: what a built option costs, or a fixed cost. Negative is income.</summary>
internal sealed record YearlyCharge(string Name, double Amount)
{
    public const double HoursPerYear = 8760;

    public double Over(Hours hours) => Amount * hours.Count / HoursPerYear;
}

internal static class YearlyCharges
{
    public static double Over(this IEnumerable<YearlyCharge> charges, Hours hours) =>
        charges.Sum(charge => charge.Over(hours));
}
