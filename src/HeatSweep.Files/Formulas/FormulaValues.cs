using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Works a formula's terms out for each hour. Its first hour stands for all those before it.</summary>
/// <param name="named">The values of the names that it uses.</param>
internal sealed class FormulaValues(Horizon horizon, IReadOnlyDictionary<string, Series> named, Place place)
{
    /// <exception cref="BadInputException">A function has arguments that it cannot use.</exception>
    public Series Of(Term term)
    {
        // A long sum leans to the left, and is followed in a loop so as to need no deep stack.
        var outer = new Stack<CallTerm>();
        for (; term is CallTerm { Arguments: [var first, ..] } call; term = first)
        {
            outer.Push(call);
        }

        var innermost = term switch
        {
            NumberTerm number => number.Value,
            NameTerm name => named[name.Name],
            _ => Clock(((CallTerm)term).Function),
        };
        return outer.Aggregate(innermost, (value, call) =>
            Apply(call.Function, [value, .. call.Arguments.Skip(1).Select(Of)])
        );
    }

    private Series Each(Func<int, double> valueAt) => new([.. horizon.All.Each().Select(valueAt)]);

    private Series Clock(string word) =>
        Each(hour =>
            horizon.LocalAt(hour) is var time && word == "hour" ? time.Hour
            : word == "month" ? time.Month
            : (int)time.DayOfWeek
        );

    private Series Apply(string function, Series[] arguments)
    {
        if (function is FormulaFunctions.Smooth or FormulaFunctions.Lag)
        {
            var (values, hours) = (arguments[0], HoursOf(function, arguments[1]));
            return values.IsConstant ? values
                : function == FormulaFunctions.Lag ? Each(hour => values[Math.Max(0, hour - hours)])
                : Smoothed(values, hours);
        }

        if (function == "curve")
        {
            CheckRising(arguments);
        }

        var ofHour = new double[arguments.Length];
        return Array.TrueForAll(arguments, argument => argument.IsConstant) ? At(0) : Each(At);

        double At(int hour)
        {
            for (var index = 0; index < ofHour.Length; index++)
            {
                ofHour[index] = arguments[index][hour];
            }

            return FormulaFunctions.Apply(function, ofHour);
        }
    }

    /// <summary>Rounded, since a study may scale the parameter that gives them.</summary>
    private int HoursOf(string function, Series hours)
    {
        var least = function == FormulaFunctions.Smooth ? 1 : 0;
        return hours.IsConstant && Math.Round(hours[0]) is var whole && whole >= least && whole <= Limits.FormulaHours
            ? (int)whole
            : throw new BadInputException(
                place,
                $"The hours of {function} must be one number from {least} to {Limits.FormulaHours:N0}, as in {function}(outdoor, 24)."
            );
    }

    private void CheckRising(Series[] arguments)
    {
        for (var x = 3; x < arguments.Length; x += 2)
        {
            var (before, after) = (arguments[x - 2], arguments[x]);
            if (horizon.All.Each().FirstOrDefault(hour => after[hour] <= before[hour], -1) is var wrong and >= 0)
            {
                throw new BadInputException(
                    place,
                    $"The points of a curve must go from the lowest x to the highest, but {after[wrong]} follows {before[wrong]}. Write curve(x, x1, y1, x2, y2, …)."
                );
            }
        }
    }

    private Series Smoothed(Series values, int hours)
    {
        var (means, sum, lastBad) = (new double[horizon.Count], hours * Finite(0), int.MinValue);
        for (var t = 0; t < means.Length; t++)
        {
            sum += Finite(t) - Finite(Math.Max(0, t - hours));
            lastBad = double.IsFinite(values[t]) ? lastBad : t;
            means[t] = lastBad > t - hours ? double.NaN : sum / hours;
        }

        return new(means);

        // One bad hour spoils only the means that it is part of.
        double Finite(int hour) => double.IsFinite(values[hour]) ? values[hour] : 0;
    }
}
