namespace HeatSweep.Tests;

public class KnownCaseTests
{
    public static IEnumerable<object[]> Rows =>
        from row in Table.Read(Repo.Known("expected.csv"))
        from decomposition in new[] { "monthly", "none" }
        select new object[] { row["case"], row["set"], decomposition, row.Number("profit") };

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_optimum_is_found_and_proven(string name, string setting, string decomposition, double profit)
    {
        var result = TestCase
            .From(Repo.Known(name))
            .Solve([$"decomposition={decomposition}", .. setting.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(profit, result.Profit, 0.01);

        // The expected profits are rounded to the cent.
        Assert.InRange(result.Bound, profit - 0.005, profit + 0.01);
    }
}
