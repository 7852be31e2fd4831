using System.Globalization;

namespace HeatSweep.Files;

/// <summary>
/// A cell that has been understood. A series is its name in <paramref name="Text"/> and a factor in
/// <paramref name="Number"/>.
/// </summary>
/// <param name="SetBy">The scenario's setting that put it there, if the case did not.</param>
internal sealed record Value(double Number, string? Text = null, string? SetBy = null)
{
    /// <summary>
    /// A cell whose fault has been reported. As NaN it fails no later comparison, so it raises no second one.
    /// </summary>
    public static Value Bad { get; } = new(double.NaN);

    /// <param name="number">What the text means as a number; NaN if nothing.</param>
    public static Value Of(
        ColumnSpec column,
        string text,
        double number,
        bool isPercent,
        Place place,
        Findings findings
    )
    {
        var (value, problem) = column.Kind switch
        {
            Kind.Text
                when text.Length > Limits.NameLength
                    && column.Name is not ("assets" or "set" or "where" or "column" or "formula" or "plants") => (
                Bad,
                $"is longer than {Limits.NameLength} letters. Shorten it"
            ),
            Kind.Text when column.Name != "formula" && text.Any(char.IsControl) => (
                Bad,
                "holds a line break or another control character. Take it out"
            ),
            Kind.Text => (new(0, text), null),
            Kind.YesNo or Kind.HourlySwitch when YesOrNo(text) is { } answer => (new(answer), null),
            Kind.YesNo => (Bad, "is neither yes nor no. Write one of them"),
            Kind.Limit or Kind.Ceiling or Kind.HourlyLimit when Spelling.Keyword(text) == "no_limit" => (
                new(double.PositiveInfinity),
                null
            ),
            _ when column.IsHourly && double.IsNaN(number) => (new(1, text), null),
            Kind.Limit or Kind.Ceiling when double.IsNaN(number) => (
                Bad,
                "is not a number. Write one, or leave the cell empty for no limit"
            ),
            _ when double.IsNaN(number) => (Bad, "is not a number. Write one, such as 12.5, with no unit"),
            _ when isPercent && !column.IsRatio => (
                Bad,
                "is a percentage, but this column holds an amount. Write the amount"
            ),
            _ => (new Value(number), Problem(column.Kind, number)),
        };
        if (problem is not null)
        {
            findings.Fault(place, $"{Quote.Text(text)} {problem}.", cause: problem);
        }

        return problem is null ? value : Bad;
    }

    public Value Times(double factor, ColumnSpec column, Place place, Findings findings)
    {
        // Rounded to the digits that a person would type, so that 10 × 1.1 is 11.
        var number = double.IsInfinity(Number)
            ? Number
            : double.Parse(
                (Number * factor).ToString("G15", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            );
        if (double.IsFinite(number) && Problem(column.Kind, number) is { } problem)
        {
            findings.Fault(place, $"The factor makes it {number}, which {problem}.");
            return Bad;
        }

        return this with
        {
            Number = number,
        };
    }

    public static double? YesOrNo(string text) =>
        Spelling.Keyword(text) switch
        {
            "yes" or "y" or "true" or "1" or "ja" or "wahr" => 1,
            "no" or "n" or "false" or "0" or "nein" or "falsch" => 0,
            _ => null,
        };

    private static string? Problem(Kind kind, double number) =>
        kind switch
        {
            _ when Math.Abs(number) > Limits.Magnitude => $"is too large. Keep it within {Limits.Magnitude:0e0}",
            Kind.Amount or Kind.HourlyAmount or Kind.Limit or Kind.HourlyLimit when number < 0 =>
                "is negative. Write 0 or more",
            Kind.Share or Kind.HourlyShare when number is < 0 or >= 1 =>
                "is not a share. Write at least 0 and under 1, such as 0.02 or 2%",
            Kind.Fraction or Kind.HourlyFraction when number is < 0 or > 1 =>
                "is not a share. Write from 0 to 1, such as 0.95 or 95%",
            Kind.Whole when number != Math.Round(number) => "is not a whole number of hours. Round it",
            _ => null,
        };
}
