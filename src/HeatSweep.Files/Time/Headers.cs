namespace HeatSweep.Files;

/// <summary>
/// The names of a sheet's columns. Under stacked headers a column has a part from each row, and a part may span
/// several.
/// </summary>
internal sealed class Headers
{
    private const int MostListed = 20;

    private readonly string _file;
    private readonly List<string>[] _parts;

    /// <param name="rows">From the top down.</param>
    /// <param name="timeColumn">What stands over it is a title, and spans nothing.</param>
    public Headers(string file, IReadOnlyList<SheetRow> rows, int width, int timeColumn)
    {
        _file = file;
        _parts = [.. Enumerable.Range(0, width).Select(_ => new List<string>())];
        var startsGroup = new bool[width];
        foreach (var (index, row) in rows.Index())
        {
            var spanning = "";
            for (var column = 0; column < width; column++)
            {
                var isSpanned =
                    row[column].IsEmpty
                    && !startsGroup[column]
                    && rows.Skip(index + 1).Any(lower => !lower[column].IsEmpty);
                var part = isSpanned ? spanning : row[column].Text;
                startsGroup[column] |= !row[column].IsEmpty;
                spanning = column == timeColumn ? "" : part;
                if (part.Length > 0 && part != _parts[column].LastOrDefault())
                {
                    _parts[column].Add(part);
                }
            }
        }
    }

    public IReadOnlyList<string> PartsOf(int column) => _parts[column];

    /// <summary>Its parts joined, or its position if it has none.</summary>
    public string NameOf(int column) => _parts[column].Count > 0 ? string.Join(' ', _parts[column]) : $"#{column + 1}";

    public string Listed(IEnumerable<int> columns) =>
        string.Join(
            ", ",
            columns
                .Take(MostListed)
                .Select(column =>
                    _parts[column].Count > 0 ? $"{Quote.Text(NameOf(column))} (#{column + 1})" : NameOf(column)
                )
        );

    /// <summary>
    /// The columns that a name fits best: as a whole, then as some of its parts, as a position, and as the start of
    /// one.
    /// </summary>
    public List<int> Fitting(string name, IEnumerable<int> columns)
    {
        var wanted = Squeezed(name);
        Func<int, bool>[] ways =
        [
            column => Spelling.Names.Equals(Squeezed(NameOf(column)), wanted),
            column => _parts[column].Exists(part => Spelling.Names.Equals(Squeezed(part), wanted)),
            column => IsMadeOf(wanted, _parts[column], asStart: false),
            column => name == $"#{column + 1}",
            column => IsMadeOf(wanted, _parts[column], asStart: true),
        ];
        return ways.Select(way => columns.Where(way).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <exception cref="BadInputException">None fits, or several do.</exception>
    public int Single(string name, IReadOnlyList<int> fitting, Place askedAt) =>
        fitting switch
        {
            [var only] => only,
            [] when _parts.Any(parts => parts.Exists(part => part.Contains(TextDecoder.Unknown))) =>
                throw new BadInputException(
                    askedAt,
                    $"{_file} has no column {Quote.Text(name)} that can be read. {TextDecoder.UnknownCure}"
                ),
            [] => throw new BadInputException(
                askedAt,
                $"{_file} has no column {Quote.Text(name)}. {Spelling.Hint(name, Enumerable.Range(0, _parts.Length).Where(column => _parts[column].Count > 0).Select(NameOf))}"
            ),
            _ => throw new BadInputException(
                askedAt,
                $"{Quote.Text(name)} fits {fitting.Count} columns of {_file}: {Listed(fitting)}. Name one in full, or by its position."
            ),
        };

    /// <summary>A header in a workbook may have line breaks, which no cell of `imports` can.</summary>
    private static string Squeezed(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <param name="asStart">The last part may go on, but not with more of a number: DK1 is no start of DK10.</param>
    private static bool IsMadeOf(string name, List<string> parts, bool asStart)
    {
        foreach (var part in parts.Select(Squeezed))
        {
            if (
                part.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                && (
                    part.Length == name.Length
                    || (asStart && !(char.IsDigit(name[^1]) && char.IsDigit(part[name.Length])))
                )
            )
            {
                return true;
            }

            name = name.StartsWith($"{part} ", StringComparison.OrdinalIgnoreCase) ? name[(part.Length + 1)..] : name;
        }

        return false;
    }
}
