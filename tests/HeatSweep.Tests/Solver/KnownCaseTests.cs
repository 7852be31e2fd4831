namespace HeatSweep.Tests;

public class KnownCaseTests
{
    public static IEnumerable<object[]> Rows =>
        from folder in new[] { "known", "plants", "power" }
        from row in Table.Read(Repo.At($"tests/data/{folder}/expected.csv"))
        from decomposition in folder == "known" ? ["monthly", "none"] : new[] { "monthly" }
        select new object[] { $"{folder}/{row["case"]}", row["set"], decomposition, row.Number("profit") };

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_optimum_is_found_and_proven(string name, string setting, string decomposition, double profit)
    {
        var result = TestCase
            .From(Repo.At($"tests/data/{name}"))
            .Solve([$"decomposition={decomposition}", .. setting.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(profit, result.Profit, 0.01);

        // The expected profits are rounded to the cent.
        Assert.InRange(result.Bound, profit - 0.005, profit + 0.01);
    }
}
