using System.Text;
using static HeatSweep.Tests.PriceImport;

namespace HeatSweep.Tests;

/// <summary>Text that is not in Unicode, or is broken in it.</summary>
public class EncodingTests
{
    [Theory]
    [InlineData(932, "東京", "ボイラー")]
    [InlineData(936, "北京", "燃气锅炉")]
    [InlineData(1251, "Центр", "Котёл")]
    [InlineData(949, "강남", "보일러")]
    [InlineData(1252, "Töölö", "Chaudière n°1")]
    public void A_whole_case_in_a_code_page_keeps_its_names(int page, string node, string boiler)
    {
        var source = TestCase
            .Town()
            .WithFile("nodes.csv", In(page, $"node|{node}"))
            .WithFile("demand.csv", In(page, $"time,{node}|2026-01-01 00:00,1"));
        var scenario = source.WithFile("boilers.csv", In(page, $"boiler,node,max|{boiler},{node},5")).Build();

        Assert.Equal((node, boiler), (scenario.Nodes[0].Name, scenario.Boilers[0].Name));
    }

    [Fact]
    public void Rare_text_is_settled_by_the_cases_names_or_stated_and_is_otherwise_refused()
    {
        var file = In(936, "Day,鳌蹭,x|2026-01-13,7,1");
        var unsettled = TestCase.Town().WithFile("boilers.csv", In(936, "boiler,node,max|鳌蹭,town,50"));

        Assert.Equal(7, Prices(With("column=鳌蹭", "").WithFile("prices.csv", file))[0]);
        Assert.Equal(1, Prices(With("column=x", "").WithFile("prices.csv", file))[0]);
        Assert.Contains(
            "鳌蹭",
            Assert.Single(With("column=y;encoding=GBK", "").WithFile("prices.csv", file).Faults()).Message
        );
        Assert.Contains("encoding", Assert.Single(unsettled.Faults()).Message);

        // What release 0.1.0 read, however garbled, and stored, still opens.
        Assert.False(
            CaseReader.Read(CaseFolder.Of(Zip.Pack(unsettled.Files), "case.zip", isStored: true)).Findings.HasFaults
        );
    }

    [Fact]
    public void A_stray_byte_in_UTF8_is_named_by_its_row()
    {
        byte[] bytes = [.. "boiler,node,max\nMühle,town,50\nW"u8, 0xE4, .. "rme,town,5\n"u8];
        var fault = Assert.Single(TestCase.Town().WithFile("boilers.csv", bytes).Faults());

        Assert.Equal(new Place("boilers.csv", 3), fault.Place);
        Assert.Contains("encoding", fault.Message);
    }

    private static byte[] In(int page, string text) =>
        CodePagesEncodingProvider
            .Instance.GetEncoding(page)
            .GetBytes(text.Replace("|", "\r\n", StringComparison.Ordinal));
}
