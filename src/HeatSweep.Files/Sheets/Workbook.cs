using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace HeatSweep.Files;

/// <summary>
/// Reads the saved values of an .xlsx file. It streams the sheets' XML: a spreadsheet library's object model is several
/// times slower on a year of hours, and the streaming ones give an empty cell for a formula that was never calculated.
/// </summary>
internal sealed partial class Workbook
{
    private static readonly XmlReaderSettings Xml = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        IgnoreComments = true,
    };

    private readonly string _file;
    private readonly Dictionary<string, byte[]> _parts;
    private readonly List<(string Name, string Part)> _sheets = [];
    private readonly List<string> _strings = [];
    private readonly List<Display> _styles = [];
    private readonly CellPool _pool;
    private DateTime _epoch = new(1899, 12, 30);

    public Workbook(string file, byte[] bytes)
    {
        (_file, _pool) = (file, new(new(file)));
        _parts = Zip.Unpack(bytes, file);
        Guarded(() =>
        {
            ReadIndex();
            return this;
        });
    }

    private enum Display
    {
        Number,
        Date,
        DateAndTime,
        Time,
    }

    public IEnumerable<string> SheetNames => _sheets.Select(sheet => sheet.Name);

    public static bool HasItsEnding(string file) => Path.GetExtension(file).ToUpperInvariant() is ".XLSX" or ".XLSM";

    public static bool IsOne(ZipArchive zip) => zip.GetEntry("[Content_Types].xml") is not null;

    public Sheet Read(string name) =>
        Guarded(() =>
        {
            var rows = new List<SheetRow>();
            var cells = new List<Cell>();
            var (number, total) = (0, 0L);
            using var xml = Open(_sheets.First(sheet => sheet.Name == name).Part);
            while (xml.Read())
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                {
                    number = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out var stated)
                        ? stated
                        : number + 1;
                }
                else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
                {
                    var column = ColumnOf(xml.GetAttribute("r")) ?? cells.Count;
                    cells.AddRange(Enumerable.Repeat(Cell.Empty, Math.Max(0, column + 1 - cells.Count)));
                    cells[column] = ReadCell(xml);
                }
                else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "row" })
                {
                    if (cells.FindLastIndex(cell => !cell.IsEmpty) is var last and >= 0)
                    {
                        rows.Add(new(number, [.. cells[..(last + 1)]]));
                    }

                    total += cells.Count;
                    cells.Clear();
                    if (total > Limits.Cells)
                    {
                        throw new BadInputException(
                            new Place($"{_file}, sheet {name}"),
                            $"The sheet has more than {Limits.Cells:N0} cells."
                        );
                    }
                }
            }

            return new Sheet($"{_file}, sheet {Quote.Bare(name)}", rows, "workbook");
        });

    private static IEnumerable<XElement> Named(XContainer? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    private static int? ColumnOf(string? reference)
    {
        var column = 0;
        foreach (var letter in reference.AsSpan())
        {
            column = char.IsAsciiLetterUpper(letter) ? column * 26 + letter - 'A' + 1 : column;
            if (column > Limits.Columns)
            {
                throw new FormatException("A cell lies beyond the last column.");
            }
        }

        return column == 0 ? null : column - 1;
    }

    private static Display DisplayOf(int id, string? code)
    {
        code = code is null ? "" : Literals().Replace(code, "").ToLowerInvariant();
        var date =
            id is (>= 14 and <= 17) or 22 or (>= 27 and <= 31) or (>= 34 and <= 36) or (>= 50 and <= 58)
            || code.AsSpan().ContainsAny('y', 'd');
        var time =
            id is (>= 18 and <= 22) or 32 or 33 or (>= 45 and <= 47) || code.Contains('h', StringComparison.Ordinal);
        return (date, time) switch
        {
            (true, true) => Display.DateAndTime,
            (true, false) => Display.Date,
            (false, true) => Display.Time,
            _ => Display.Number,
        };
    }

    /// <summary>The text of a cell or shared string, without the phonetic guides that some keep beside it.</summary>
    private static (string? Text, bool HasFormula) ReadContent(XmlReader xml)
    {
        (string? text, var hasFormula, var depth, var inside, var phonetic) = (null, false, xml.Depth, "", false);
        for (var open = !xml.IsEmptyElement; open && xml.Read() && xml.Depth > depth; )
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                inside = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement ? xml.LocalName : "";
                hasFormula |= xml.LocalName == "f";
                phonetic = xml.LocalName == "rPh" ? inside.Length > 0 : phonetic;
            }
            else if (inside is "v" or "t" && !phonetic)
            {
                text += xml.Value;
            }
        }

        return (text, hasFormula);
    }

    [GeneratedRegex(
        """
            "[^"]*"|[\\_*].|\[(?![hH]+\])[^\]]*\]|General|Standard
            """
    )]
    private static partial Regex Literals();

    private void ReadIndex()
    {
        var book = Load("xl/workbook.xml") ?? throw new FormatException("It has no list of sheets.");
        var targets = Named(Load("xl/_rels/workbook.xml.rels"), "Relationship")
            .ToLookup(link => (string?)link.Attribute("Id"), link => (string?)link.Attribute("Target") ?? "");
        foreach (var sheet in Named(book, "sheet"))
        {
            var target = targets[
                sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value
            ]
                .First();
            _sheets.Add(
                ((string?)sheet.Attribute("name") ?? "", target.StartsWith('/') ? target[1..] : $"xl/{target}")
            );
        }

        if (Named(book, "workbookPr").Any(properties => (string?)properties.Attribute("date1904") is "1" or "true"))
        {
            _epoch = new(1904, 1, 1);
        }

        var styles = Load("xl/styles.xml");
        var codes = Named(Named(styles, "numFmts").FirstOrDefault(), "numFmt")
            .ToLookup(format => (int?)format.Attribute("numFmtId"), format => (string?)format.Attribute("formatCode"));
        _styles.AddRange(
            Named(Named(styles, "cellXfs").FirstOrDefault(), "xf")
                .Select(style => (int?)style.Attribute("numFmtId") ?? 0)
                .Select(id => DisplayOf(id, codes[id].FirstOrDefault()))
        );

        if (_parts.ContainsKey("xl/sharedStrings.xml"))
        {
            using var xml = Open("xl/sharedStrings.xml");
            while (xml.Read())
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
                {
                    _strings.Add(ReadContent(xml).Text ?? "");
                }
            }
        }
    }

    private Cell ReadCell(XmlReader xml)
    {
        var type = xml.GetAttribute("t");
        var display = int.TryParse(xml.GetAttribute("s"), CultureInfo.InvariantCulture, out var style)
            ? _styles.ElementAtOrDefault(style)
            : Display.Number;
        return (ReadContent(xml), type) switch
        {
            // Text that nothing accepts, so that the cell is a fault wherever it is used, and never a default.
            ((null, true), not "str") => new("#FORMULA without a saved value: open the workbook and save it"),
            ((null, _), _) => Cell.Empty,
            (({ } text, _), "s") => Cell.OfText(_strings[int.Parse(text, CultureInfo.InvariantCulture)]),
            (({ } text, _), "b") => new(text == "1" ? "true" : "false"),
            (({ } text, _), null or "n") => display == Display.Number
                ? _pool.Of(text) with
                {
                    IsExact = true,
                }
                : DateCell(text, display),
            (({ } text, _), _) => Cell.OfText(text),
        };
    }

    private Cell DateCell(string text, Display display)
    {
        var days = double.Parse(text, CultureInfo.InvariantCulture);
        if (days is not (>= 0 and < 200_000))
        {
            return new(text, IsExact: true);
        }

        return days <= 1
            ? Cell.OfTime(TimeSpan.FromDays(days))
            : Cell.OfDate(_epoch.AddDays(days), showsTime: display != Display.Date);
    }

    private XmlReader Open(string part) => XmlReader.Create(new MemoryStream(_parts[part]), Xml);

    private XDocument? Load(string part)
    {
        using var xml = _parts.ContainsKey(part) ? Open(part) : null;
        return xml is null ? null : XDocument.Load(xml);
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error
                    is XmlException
                        or FormatException
                        or OverflowException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or ArgumentException
                        or DecoderFallbackException
            )
        {
            throw new BadInputException(
                new Place(_file),
                "The workbook is damaged. Open it in a spreadsheet program and save it again as .xlsx."
            );
        }
    }
}
