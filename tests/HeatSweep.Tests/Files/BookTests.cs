using System.Text;
using ClosedXML.Excel;
using static HeatSweep.Tests.PriceImport;

namespace HeatSweep.Tests;

/// <summary>The kinds of file that are handed out as .xls.</summary>
public class BookTests
{
    [Fact]
    public void Old_workbooks_and_what_is_saved_under_their_name_are_read()
    {
        const string Page =
            "<html><table><tr><td>Menu</table><table><tr><th rowspan=2>Day<th colspan=2>Gas &amp; oil<tr><th>Low<th>High<tr><td>2026-01-13<td>1<td><b>20.1250</b></table>";
        const string Xml =
            "<?xml version='1.0'?><Workbook><Table><Row><Cell><Data>Day</Data></Cell><Cell ss:Index='3'><Data>v</Data></Cell></Row><Row><Cell><Data>2026-01-13</Data></Cell><Cell/><Cell><Data>20.1250</Data></Cell></Row></Table></Workbook>";
        (string Column, byte[] Bytes)[] files =
        [
            ("Price", File.ReadAllBytes(Repo.At("tests/data/inputs/daily-prices.xls"))),
            ("Gas & oil High", Encoding.UTF8.GetBytes(Page)),
            ("v", Encoding.UTF8.GetBytes(Xml)),
            ("v", Encoding.Unicode.GetBytes("Day\tv\r\n2026-01-13\t20.1250\r\n")),
            ("v", Xlsx("_-* #,##0.00\\ _D_M_-")),
            ("v", Xlsx("0.00*d")),
        ];

        Assert.All(files, file =>
            Assert.Equal(
                20.125,
                Prices(
                    With($"file=prices.xls;column={file.Column}", "")
                        .Without("prices")
                        .WithFile("prices.xls", file.Bytes)
                )[0]
            )
        );
        Assert.Contains(TestCase.Town().WithFile("links.xls", files[0].Bytes).Faults(), fault =>
            fault.Place.File == "links.xls"
        );
    }

    private static byte[] Xlsx(string format)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet();
        sheet.Cell("A1").InsertData(new object[][] { ["Day", "v"], [Day, 20.125] });
        sheet.Cell("B2").Style.NumberFormat.Format = format;
        return Sheets.Save(book);
    }
}
