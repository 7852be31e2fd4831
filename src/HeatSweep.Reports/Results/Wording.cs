using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>Figures in words, the same in the terminal, the report and the workbook.</summary>
internal static class Wording
{
    public const string NotComparable = "not comparable";

    public const string PowerUnit = "MWh";
    private const int MostBrokenLimits = 8;
    private const int MostListed = 4;

    public static string Verdict(Difference delta) =>
        delta.IsNone ? "the same"
        : delta.CannotTell ? "cannot tell"
        : delta.Low > 0 ? "more"
        : "less";

    public static string Status(Status status) => Json.Word(status).Replace('_', ' ');

    public static string UnitName(Measure unit, CaseInfo info) =>
        unit switch
        {
            Measure.Money or Measure.Change => info.Currency,
            Measure.Heat => info.HeatUnit,
            Measure.HeatFlow => info.HeatUnit.Length > 0 ? $"{info.HeatUnit}/h" : "",
            Measure.MoneyPerHeatFlow => info.Currency.Length > 0 && info.HeatUnit.Length > 0
                ? $"{info.Currency} per {info.HeatUnit}/h"
                : "",
            Measure.MoneyPerHeat => info.Currency.Length > 0 && info.HeatUnit.Length > 0
                ? $"{info.Currency}/{info.HeatUnit}"
                : "",
            Measure.Fuel => info.FuelUnit,
            Measure.Co2 => info.Co2Unit,
            Measure.Hours => "h",
            Measure.Years => "years",
            Measure.Power => PowerUnit,
            Measure.PowerFlow => "MW",
            Measure.MoneyPerPower => info.Currency.Length > 0 ? $"{info.Currency}/{PowerUnit}" : "",
            Measure.Index => "reference = 100",
            Measure.Seconds => "s",
            _ => "",
        };

    /// <summary>With thousands separators, and decimals only while it is small.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            < 5e-10 => "0",
            < 0.1 => $"{double.Parse($"{value:G3}", System.Globalization.CultureInfo.InvariantCulture):0.############}",
            < 1 => $"{value:0.###}",
            < 1e4 => $"{value:#,0.##}",
            _ => $"{value:N0}",
        };

    /// <summary>What a limit's totals are in.</summary>
    public static Measure MeasureOf(Quantity what) =>
        what switch
        {
            Quantity.Co2 => Measure.Co2,
            Quantity.Fuel => Measure.Fuel,
            Quantity.Heat => Measure.Heat,
            Quantity.Power => Measure.Power,
            Quantity.Hours => Measure.Hours,
            _ => Measure.Count,
        };

    public static string Capitalised(string text) => $"{char.ToUpperInvariant(text[0])}{text[1..]}";

    public static string Amount(double value, string unit) => $"{Number(value)} {unit}".TrimEnd();

    /// <summary>For a sentence: "1.25 billion KRW".</summary>
    public static string Round(double value, string unit) =>
        (
            Math.Abs(value) switch
            {
                >= 1e9 => $"{value / 1e9:#,0.00} billion {unit}",
                >= 1e6 => $"{value / 1e6:0.0#} million {unit}",
                >= 1e3 => $"{value:N0} {unit}",
                _ => $"{Number(value)} {unit}",
            }
        ).TrimEnd();

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 90 => Count((int)Math.Ceiling(seconds), "second"),
            < 5400 => Count((int)Math.Round(seconds / 60), "minute"),
            _ => Count((int)Math.Round(seconds / 3600), "hour"),
        };

    public static string Percent(double share) =>
        share is > 0 and < 5e-5 and > 1e-7 ? "<0.01%" : $"{share * 100:#,0.00}%";

    public static string Count(int count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}";

    /// <summary>"a, b and c", or the first few and how many more.</summary>
    public static string Listed(IEnumerable<string> items) =>
        items.ToList() switch
        {
            [var only] => only,
            { Count: > MostListed } many =>
                $"{string.Join(", ", many.Take(MostListed))} and {many.Count - MostListed} more",
            var few => $"{string.Join(", ", few.SkipLast(1))} and {few[^1]}",
        };

    public static string Of(Imbalance run, string heatUnit) =>
        $"{run.Node} {(run.Kind == ImbalanceKind.Shortfall ? "is short of" : "has a surplus of")} {Amount(run.Amount, heatUnit)} "
        + (
            run.Hours == 1
                ? $"at {run.FirstHour}"
                : $"over {run.Hours:N0} hours from {run.FirstHour}, up to {Number(run.Peak)} an hour"
        )
        + (run.AtLimit.Count > 0 ? $": {string.Join(", ", run.AtLimit)}." : ".");

    public static string Of(LimitResult broken)
    {
        var (side, end) =
            broken.Total > broken.Max ? ("over its max", broken.Max.Value) : ("under its min", broken.Min!.Value);
        return $"The limit {broken.Limit} is missed {When(broken)}: {Json.Word(broken.What)} {(broken.What is Quantity.Hours or Quantity.Starts ? "come" : "comes")} to {Number(broken.Total)}, which is {Number(broken.Miss)} {side} of {Number(end)}.";

        static string When(LimitResult result) =>
            char.IsDigit(result.Period[0]) ? $"in {result.Period}" : "over the horizon";
    }

    /// <summary>What makes a plan imbalanced, as the rest of a sentence about it.</summary>
    public static string Trouble(Figures figures, string heatUnit)
    {
        (double Amount, string Fate)[] parts =
        [
            (figures.Shortfall, "is not served"),
            (figures.Surplus, "has nowhere to go"),
        ];
        var fates = parts
            .Where(part => part.Amount > 0)
            .Select(part => $"{Amount(part.Amount, heatUnit)} of heat {part.Fate}");
        string?[] troubles =
        [
            figures.BrokenLimits > 0 ? $"misses a limit in {Count(figures.BrokenLimits, "period")}" : null,
            figures.PowerExcess > 0 ? $"passes a meter's limit by {Amount(figures.PowerExcess, PowerUnit)}" : null,
            figures.Shortfall + figures.Surplus > 0 ? $"does not balance: {string.Join(", and ", fates)}" : null,
        ];
        return string.Join(", and ", troubles.OfType<string>());
    }

    /// <summary>A sentence for each of the largest imbalances, and for the first limits that are broken.</summary>
    public static IEnumerable<string> Troubles(Figures figures, string heatUnit) =>
        [
            .. figures.Limits.Where(period => period.IsBroken).Take(MostBrokenLimits).Select(Of),
            .. Troubles(figures.Totals?.Grid),
            .. figures.Imbalances.Select(run => Of(run, heatUnit)),
        ];

    public static IEnumerable<string> Troubles(GridTotals? grid) =>
        (grid?.Meters ?? [])
            .Where(meter => meter.Excess > 0)
            .Take(MostBrokenLimits)
            .Select(meter =>
                $"The meter {meter.Meter} passes its buy_max or sell_max by {Amount(meter.Excess, PowerUnit)} in all, first at {meter.FirstHourBeyond}."
            );

    /// <summary>The settings that every scenario has.</summary>
    public static IEnumerable<Setting> SharedSettings(SweepResults results) =>
        results
            .Scenarios.Take(1)
            .SelectMany(first => first.Spec.Settings)
            .Where(setting => results.Scenarios.All(row => row.Spec.Settings.Contains(setting)));
}
