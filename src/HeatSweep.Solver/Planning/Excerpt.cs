using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A copy of some hours of a plan, for undoing a change that did not pay.</summary>
internal sealed class Excerpt(int from, int[][] modes, double[][] amounts)
{
    public static Excerpt Of(Plan plan, Hours hours) =>
        new(hours.From, Copy(plan.Modes, hours), Copy(plan.Amounts, hours));

    public static Plan Copy(Scenario scenario, Plan plan)
    {
        var copy = new Plan(scenario);
        Of(plan, scenario.Horizon.All).PutInto(copy);
        return copy;
    }

    public void PutInto(Plan plan)
    {
        Put(modes, plan.Modes);
        Put(amounts, plan.Amounts);
    }

    private static T[][] Copy<T>(IEnumerable<T[]> columns, Hours hours) =>
        [.. columns.Where(column => column.Length > 0).Select(column => column[hours.From..hours.To])];

    private void Put<T>(T[][] copies, IEnumerable<T[]> columns)
    {
        foreach (var (copy, column) in copies.Zip(columns.Where(column => column.Length > 0)))
        {
            copy.CopyTo(column, from);
        }
    }
}
