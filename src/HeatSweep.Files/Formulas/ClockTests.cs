namespace HeatSweep.Files;

/// <summary>Finds tests of the clock that come out the same at all times, such as `hour >= 22 and hour &lt; 6`.</summary>
internal static class ClockTests
{
    // A longer test is not a slip of this kind, and is not worth the time.
    private const int MostTerms = 40;

    private static readonly (int Hour, int Weekday, int Month)[] Times =
    [
        .. from hour in Enumerable.Range(0, 24)
        from weekday in Enumerable.Range(1, 7)
        from month in Enumerable.Range(1, 12)
        select (hour, weekday, month),
    ];

    /// <summary>A warning, if an `if` has such a test.</summary>
    public static string? Of(Formula formula)
    {
        var outcomes =
            from call in Parts(formula.Root).OfType<CallTerm>()
            where call.Function == "if" && IsOfClock(call.Arguments[0])
            select Times.Select(time => ValueAt(call.Arguments[0], time) != 0).Distinct().Take(2).ToList();
        return outcomes.FirstOrDefault(seen => seen.Count == 1) is [var holds]
            ? $"A test of the clock here is {(holds ? "always" : "never")} true. Hours go from 0 to 23, and weekdays from 1 to 7. Write a night as `hour >= 22 or hour < 6`, and each comparison in full, as in `month = 1 or month = 2`."
            : null;
    }

    private static IEnumerable<Term> Parts(Term root)
    {
        var waiting = new Stack<Term>([root]);
        while (waiting.TryPop(out var term))
        {
            yield return term;
            Array.ForEach((term as CallTerm)?.Arguments ?? [], waiting.Push);
        }
    }

    private static bool IsOfClock(Term test) =>
        Parts(test).Take(MostTerms).ToList() is { Count: < MostTerms } parts
        && parts.Exists(part => part is CallTerm { Arguments: [] })
        && !parts.Exists(part =>
            part is NameTerm or CallTerm { Function: FormulaFunctions.Lag or FormulaFunctions.Smooth }
        );

    private static double ValueAt(Term term, (int Hour, int Weekday, int Month) time) =>
        term switch
        {
            CallTerm { Function: "hour" } => time.Hour,
            CallTerm { Function: "weekday" } => time.Weekday,
            CallTerm { Function: "month" } => time.Month,
            CallTerm call => FormulaFunctions.Apply(
                call.Function,
                Array.ConvertAll(call.Arguments, argument => ValueAt(argument, time))
            ),
            _ => ((NumberTerm)term).Value,
        };
}
