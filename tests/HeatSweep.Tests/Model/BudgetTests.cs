using System.Text;
using ClosedXML.Excel;

namespace HeatSweep.Tests;

public class BudgetTests
{
    // Two hours at a month's end. The engine runs full, and 2 of the second hour's 20 cannot be served.
    private static readonly TestCase Plant = new TestCase()
        .With("nodes", "node|town")
        .With(
            "settings",
            "setting,value|heat_price,10|co2_price,2|discount_rate,0|currency,EUR|heat_unit,MWh|fuel_unit,GJ|co2_unit,t"
        )
        .With("demand", "time,town|2026-01-31 23:00,10|2026-02-01 00:00,20")
        .With("series", "time,power_price|2026-01-31 23:00,9|2026-02-01 00:00,9")
        .With("boilers", "boiler,node,max,fuel_price,efficiency,co2,fuel,option|unit,town,10,4,0.5,0.25,gas,new")
        .With("chps", "chp,node,min,max,fuel1,start_cost|engine,town,1,8,3,7")
        .With("modes", "chp,mode,power1,heat1|engine,on,0.5,1")
        .With("options", "option,investment,lifetime|new,87600,10")
        .With("fixed_costs", "item,amount|staff,26280|standing charges,-17520");

    public static TheoryData<int> Seeds => [.. RandomCases.Seeds(500, 20)];

    [Fact]
    public async Task One_solve_gives_the_budget_in_its_files_and_its_workbook()
    {
        using var scratch = new Scratch();

        var printed = (
            await Tool.RunAsync("solve", scratch.Write("case", Plant), "--set", "build=new", "--out", scratch["out"])
        )
            .Expect(3)
            .Out;

        Assert.Equal(
            [
                "2026-01 heat sales town 10 100",
                "2026-01 power sales engine 4 36",
                "2026-01 fuel engine 24 -24",
                "2026-01 gas unit 4 -16",
                "2026-01 carbon unit 1 -2",
                "2026-01 starts engine 1 -7",
                "2026-01 capital new  -1",
                "2026-01 staff   -3",
                "2026-01 standing charges   2",
                "2026-02 heat sales town 20 200",
                "2026-02 heat not served town 2 ",
                "2026-02 power sales engine 4 36",
                "2026-02 fuel engine 24 -24",
                "2026-02 gas unit 20 -80",
                "2026-02 carbon unit 5 -10",
                "2026-02 capital new  -1",
                "2026-02 staff   -3",
                "2026-02 standing charges   2",
            ],
            Table.Read(scratch["out/budget.csv"]).Select(row => row.Cells("month item asset quantity amount"))
        );

        // It all comes to 205, so the 28 that are served cost 95.
        var summary = Json.Read<Summary>(File.ReadAllBytes(scratch["out/summary.json"]));
        Assert.Equal(95.0 / 28, summary.HeatCost.Value, 1e-9);
        Assert.Contains("The plan earns 205 EUR over 2 hours", printed);
        Assert.Equal(
            ["engine 2 -1.062", "unit 1.2 9"],
            Table.Read(scratch["out/assets.csv"]).Select(row => row.Cells("asset full_load_hours heat_cost"))
        );
        Assert.Equal(2, Table.Read(scratch["out/monthly.csv"]).Count);
        using var book = new XLWorkbook(scratch["out/results.xlsx"]);
        Assert.Equal(
            ["Findings", "Budget", "Plants", "Duration curve"],
            book.Worksheets.Take(4).Select(sheet => sheet.Name)
        );
        Assert.Equal(
            [205, 85, 120],
            ((string[])["D", "F", "G"]).Select(column =>
                book.Worksheet("Budget").LastRowUsed().Cell(column).GetDouble()
            )
        );
        Assert.Equal(
            [20, 10],
            book.Worksheet("Duration curve").Range("B2:B3").Cells().Select(cell => cell.GetDouble())
        );
        (await Tool.RunAsync("verify", scratch["case"], scratch["out"])).Expect(0);
    }

    [Fact]
    public async Task With_no_heat_price_it_is_all_put_as_cost()
    {
        using var scratch = new Scratch();

        var printed = (await Tool.RunAsync("solve", scratch.Write("case", TestCase.Town()), "--out", scratch["out"]))
            .Expect(0)
            .Out;
        var verified = (await Tool.RunAsync("verify", scratch["case"], scratch["out"])).Expect(0).Out;

        using var book = new XLWorkbook(scratch["out/results.xlsx"]);
        var cells = book
            .Worksheets.Where(sheet => sheet is { Visibility: XLWorksheetVisibility.Visible, Name: not "Terms" })
            .SelectMany(sheet => sheet.CellsUsed());
        Assert.Contains("The plan costs 90 over 2 hours", printed);
        Assert.DoesNotMatch(
            "(?i)profit|-90|transfer",
            string.Join('\n', [printed, verified, .. cells.Select(cell => cell.Value.ToString(null))])
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_budget_adds_up_to_the_net_without_the_penalty(int seed)
    {
        const int Length = 13 * 24;
        var scenario = new RandomCases(seed, Length).MakeReal(withPatterns: seed % 2 == 0) with
        {
            Capital = [new("option", 1000 * seed)],
            FixedCosts = [new("staff", 5e5), new("fees", -2e5)],
        };
        var result = Solving.Solve(scenario, new() { Gap = double.PositiveInfinity });
        var summary = Summary.Of(result, [], null, 0);

        var lines = Table.Parse(
            Encoding.UTF8.GetString(ScenarioFolder.Render(ScenarioFolder.BudgetFile, result, summary))
        );

        var net = result.Profit - (1000 * seed + 3e5) * Length / 8760;
        Assert.Equal(net, summary.Net.Value, 1e-9 * result.Ledger.Turnover);
        Assert.Equal(
            net + summary.Cost["imbalance"],
            lines.Where(line => line["amount"] != "").Sum(line => line.Number("amount")),
            1e-9 * result.Ledger.Turnover
        );
    }
}
