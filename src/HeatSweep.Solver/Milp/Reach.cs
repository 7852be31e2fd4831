namespace HeatSweep.Solver;

/// <summary>
/// What can really flow where a limit stands for none, by optimisation-based bound tightening. The MILP's relaxation
/// gives the most that all such amounts add up to in any plan that earns as much as a known one. The optimum is among
/// those plans, so that sum is a true big M for each of them.
/// </summary>
/// <param name="IsProven">If not, it is only ample: the MILP then finds good plans, but bounds nothing.</param>
internal readonly record struct Reach(double Heat, bool IsProven)
{
    // Room for the LP's tolerances: a factor on its answer, and a share of the profit.
    private const double Margin = 2;
    private const double ProfitMargin = 1e-6;

    public static Reach Of(Problem problem, double knownProfit, CancellationToken cancel)
    {
        var milp = new MilpModel(problem, new(Tuning.FirstMilpPieces));
        var vast = milp.Frame.VastColumns;
        if (vast.Count == 0)
        {
            return new(double.PositiveInfinity, IsProven: true);
        }

        var least = (knownProfit - ProfitMargin * Math.Abs(knownProfit)) / problem.MoneyUnit;
        var model = milp.WithoutVastLimits().AmongThoseEarning(least, column => vast.Contains(column) ? 1 : 0);
        FreeRowsWithBigM(model, problem.Scales.Ample);

        // A sum under this keeps every column off it, and the relaxation is convex, so the box then cuts nothing off.
        var box = Tuning.LargestTrustedEntry * problem.PeakNeed;
        using var lp = new Simplex(model);
        foreach (var column in vast)
        {
            lp.Upper[column] = box;
        }

        var sum = lp.Solve(cancel) && lp.IsOptimal ? vast.Sum(column => lp.Values[column]) : box;
        var reach = Margin * sum + problem.PeakNeed;
        return reach < box ? new(reach, IsProven: true) : new(problem.Scales.Ample, IsProven: false);
    }

    private static void FreeRowsWithBigM(LinearModel model, double ample)
    {
        var rows = model
            .Entries.Where(entry => Math.Abs(entry.Value) > ample && model.Rows[entry.Row].Tag.Role != Role.Profit)
            .Select(entry => entry.Row)
            .ToHashSet();
        model.Entries.RemoveAll(entry => rows.Contains(entry.Row));
        foreach (var row in rows)
        {
            model.Rows[row] = model.Rows[row] with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity };
        }
    }
}
