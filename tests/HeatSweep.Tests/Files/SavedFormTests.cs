using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace HeatSweep.Tests;

/// <summary>The same case, as different people and programs would save it.</summary>
public partial class SavedFormTests
{
    private static readonly TestCase Demo = TestCase.From(Repo.Demo);
    private static readonly Lazy<VerifiedPlan> Clean = new(() => Demo.Solve("gap=5%"));

    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["UTF-8 with a mark"] = text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16, big end first, no mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["CP949"] = text => CodePage(949).GetBytes(WithNote(text, "지역난방 자료")),
        ["Windows-1252"] = text => CodePage(1252).GetBytes(WithNote(text, "Fjernvarme på Ærø à 5 €")),
        ["semicolons"] = text => Utf8(text.Replace(',', ';')),
        ["tabs"] = text => Utf8(text.Replace(',', '\t')),
        ["semicolons and decimal commas"] = text => Utf8(text.Replace(',', ';').Replace('.', ',')),
        ["quoted decimal commas"] = text => Utf8(Cells(text, cell => $"\"{cell.Replace('.', ',')}\"")),
        ["a sep line"] = text => Utf8($"sep=;\n{text.Replace(',', ';')}"),
        ["CR LF"] = text => Utf8(text.Replace("\n", "\r\n", StringComparison.Ordinal)),
        ["CR, and none at the end"] = text => Utf8(text.TrimEnd().Replace('\n', '\r')),
        ["title rows"] = text => Utf8($"Budget 2026\n\n\"Made by planning, draft\"\n{text}"),
        ["empty rows and columns"] = text =>
            Utf8($",,\n,{text.Replace("\n", ",,\n\n,,,\n,", StringComparison.Ordinal)}"),
        ["stray spaces"] = text => Utf8(Cells(text, cell => $" {cell}\u00A0 ")),
        ["capitals"] = text => Utf8(text.ToUpperInvariant()),
        ["percentages"] = text =>
            Utf8(
                text.Replace(",0.01,", ",1%,", StringComparison.Ordinal)
                    .Replace(",0.93,", ",93 %,", StringComparison.Ordinal)
                    .Replace(",0.0005\n", ",0.05%\n", StringComparison.Ordinal)
            ),
        ["TRUE for yes"] = text => Utf8(text.Replace(",yes", ",TRUE", StringComparison.Ordinal)),
        ["1 for yes"] = text => Utf8(text.Replace(",yes", ",1", StringComparison.Ordinal)),
        ["a note column"] = text => Utf8(WithNote(text, "\"see \"\"plan\"\",\nsecond line\"")),
        ["day first"] = text => Utf8(IsoDate().Replace(text, "$3/$2/$1")),
        ["month first"] = text => Utf8(IsoDate().Replace(text, "$2/$3/$1")),
    };

    public static TheoryData<string> Names => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_table_saved_another_way_gives_the_same_profit(string way)
    {
        var saved = Demo;
        foreach (var (name, bytes) in Demo.Files.Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)))
        {
            AssertSameScenario(Demo.WithFile(name, Ways[way](Encoding.UTF8.GetString(bytes))).Build());
            saved = saved.WithFile(name, Ways[way](Encoding.UTF8.GetString(bytes)));
        }

        Assert.Equal(Clean.Value.Profit, saved.Solve("gap=5%").Profit);
    }

    [Theory]
    [InlineData("boiler,node,max,cost|unit,town,\"1,250\",3.5")]
    [InlineData("boiler;node;max;cost|unit;town;1.250;3,5")]
    [InlineData("boiler;node;max;cost|unit;town;1 250;3,50")]
    [InlineData("boiler;node;max;cost|unit;town;1'250.0;3.500")]
    [InlineData("boiler\tnode\tmax\tcost|unit\ttown\t1,25E+03\t3,500")]
    public void Thousands_separators_are_settled_by_the_other_numbers(string table)
    {
        var boiler = TestCase.Town().With("boilers", table).Build().Boilers[0];
        Assert.Equal((1250, 3.5), (boiler.Max, boiler.Cost[0]));
    }

    [Theory]
    [InlineData(949, "강남")]
    [InlineData(1252, "Sønderborg")]
    [InlineData(1252, "Größe")]
    [InlineData(1252, "Århus")]
    public void A_name_in_a_legacy_code_page_matches_the_same_name_in_UTF8(int page, string name)
    {
        var source = TestCase
            .Town()
            .Without("boilers")
            .With("demand", $"time,{name}|2026-01-01 00:00,1")
            .WithFile("nodes.csv", CodePage(page).GetBytes($"node\r\n{name}\r\n"));
        Assert.Equal(name, source.Build().Nodes[0].Name);
    }

    [Fact]
    public void A_zip_may_wrap_the_case_in_a_folder_with_macOS_litter()
    {
        var files = Demo.Files.ToDictionary(file => $"Cases/Demo/{file.Key}", file => file.Value);
        files["__MACOSX/Cases/Demo/._nodes.csv"] =
            files["Cases/.DS_Store"] =
            files["Cases/Demo/._boilers.csv"] =
                [0, 5, 22, 7];
        var source = CaseReader.Read(CaseFolder.Of(Zip.Pack(files), "case.zip"));
        AssertSameScenario(ScenarioBuilder.Build(source, new()));
        Assert.Equal(Case.Open(Repo.Demo).Id, source.Id);
    }

    [Fact]
    public void Metro_as_one_workbook_gives_the_same_plan()
    {
        var metro = TestCase.From(Repo.Metro);
        foreach (var table in (string[])["demand", "series"])
        {
            metro = metro.With(
                table,
                string.Join('|', File.ReadLines(Path.Combine(Repo.Metro, $"{table}.csv")).Take(1 + 48))
            );
        }

        Solving.AssertSame(
            metro.Solve("gap=5%").Plan,
            new TestCase().WithFile("metro.xlsx", CaseWorkbook.FromCsv(metro.Files)).Solve("gap=5%").Plan
        );
    }

    [Fact]
    public void A_workbook_may_hold_percent_cells_numbers_as_text_formulas_and_notes()
    {
        var source = Workbook(evaluate: true, book =>
        {
            book.Worksheet("links").Cell("F2").Style.NumberFormat.Format = "0.0%";
            book.Worksheet("links").Cell("D2").Value = " 48 ";
            book.Worksheet("links").Cell("G2").Value = "0,4";
            book.Worksheet("links").Cell("H2").Value = true;
            book.Worksheet("tanks").Cell("D2").FormulaA1 = "=G2*2";
            book.Worksheet("boilers").Name = "Boilers ";
            book.AddWorksheet("Read me").Cell("B3").Value = "Ask planning before changing the tank.";
        });
        AssertSameScenario(source.Build());
    }

    [Theory]
    [InlineData(false, "=C2*2", "without a saved value")]
    [InlineData(true, "=1/0", "#DIV/0!")]
    public void A_formula_with_no_usable_value_is_a_fault_not_a_default(bool evaluate, string formula, string named)
    {
        var fault = Assert.Single(
            Workbook(evaluate, book => book.Worksheet("tanks").Cell("E2").FormulaA1 = formula).Faults()
        );
        Assert.Equal(new Place("case.xlsx, sheet tanks", 2, "max_charge"), fault.Place);
        Assert.Contains(named, fault.Message);
    }

    private static TestCase Workbook(bool evaluate, Action<XLWorkbook> change)
    {
        using var book = new XLWorkbook(new MemoryStream(CaseWorkbook.FromCsv(Demo.Files)));
        change(book);
        using var saved = new MemoryStream();
        book.SaveAs(saved, validate: false, evaluateFormulae: evaluate);
        return new TestCase().WithFile("case.xlsx", saved.ToArray());
    }

    private static void AssertSameScenario(Scenario scenario) =>
        Assert.True(
            Nesting.Contains(scenario, Clean.Value.Scenario) && Nesting.Contains(Clean.Value.Scenario, scenario)
        );

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number);

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Cells(string text, Func<string, string> change) =>
        string.Join(
            '\n',
            text.TrimEnd('\n').Split('\n').Select(line => string.Join(',', line.Split(',').Select(change)))
        );

    private static string WithNote(string text, string note) =>
        string.Join(
            '\n',
            text.TrimEnd('\n')
                .Split('\n')
                .Select(
                    (line, index) =>
                        string.Create(CultureInfo.InvariantCulture, $"{line},{(index == 0 ? "Note" : note)}")
                )
        );

    [GeneratedRegex(@"(\d{4})-(\d\d)-(\d\d)")]
    private static partial Regex IsoDate();
}
