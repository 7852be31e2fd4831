using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>The usual measures of an investment, for a set of options.</summary>
internal static class Appraisal
{
    // The rates between which a return is sought: from losing all but a millionth, to a million times a year.
    private const double LowestRate = -1 + 1e-6;
    private const double HighestRate = 1e6;
    private const int Halvings = 100;

    /// <param name="gain">The difference in profit, for a year.</param>
    /// <param name="net">That less all yearly charges.</param>
    public static Investment Of(IReadOnlyList<BuildOption> options, double rate, double gain, Difference net)
    {
        var amount = options.Sum(option => option.Investment);
        var longest = options.MaxBy(option => option.Lifetime);

        // What is left each year to pay the investment off with.
        var earned = net.Value + Repayment(options, rate);
        var pays = earned > net.Noise;
        return new(
            NameList.Join(options.Select(option => option.Name)),
            amount,
            gain,
            net,
            net.Value * (longest?.Annuity(rate) ?? 0),
            pays ? amount / earned : null
        )
        {
            DiscountedPaybackYears = pays ? DiscountedPayback(amount / earned, rate) : null,
            Irr = pays ? InternalRate(options, earned) : null,
            Lifetime = longest?.Lifetime,
        };
    }

    /// <summary>The annuities that pay off each option over its own lifetime.</summary>
    public static double Repayment(IEnumerable<BuildOption> options, double rate) =>
        options.Where(option => option.Investment > 0).Sum(option => option.Investment / option.Annuity(rate));

    /// <summary>The years whose annuity factor is the simple payback. There are none if the interest takes it all.</summary>
    private static double? DiscountedPayback(double simple, double rate) =>
        rate == 0 ? simple
        : simple * rate < 1 ? -Math.Log(1 - simple * rate) / Math.Log(1 + rate)
        : null;

    /// <summary>The repayment rises with the rate, so bisection finds the one at which it takes all that is earned.</summary>
    private static double? InternalRate(IReadOnlyList<BuildOption> options, double earned)
    {
        var (low, high) = (LowestRate, HighestRate);
        if (Repayment(options, low) > earned || Repayment(options, high) < earned)
        {
            return null;
        }

        for (var round = 0; round < Halvings; round++)
        {
            var middle = (low + high) / 2;
            (low, high) = Repayment(options, middle) < earned ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
