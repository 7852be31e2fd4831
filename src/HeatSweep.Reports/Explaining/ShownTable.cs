namespace HeatSweep.Reports;

/// <summary>How long a column stays as the window narrows.</summary>
internal enum Need
{
    Always,
    Wanted,
    Spare,
}

/// <summary>A column for people.</summary>
/// <param name="Cells">Texts, numbers, dates, intervals or nulls.</param>
internal sealed record ShownColumn(
    string Heading,
    Measure Measure,
    string Unit,
    Need Need,
    IReadOnlyList<object?> Cells
)
{
    // A column of no more than this is all rounding.
    private const double LeastShown = 1e-7;

    public bool IsNumber => Measure is not (Measure.Text or Measure.Month);

    public string Title => Unit.Length > 0 ? $"{Heading} ({Unit})" : Heading;

    /// <summary>The figures share their decimals, which the largest sets.</summary>
    public int Decimals =>
        (Measure, Cells.SelectMany(NumbersIn).Select(Math.Abs).DefaultIfEmpty().Max()) switch
        {
            (Measure.Share, var most) => most < 0.1 ? 2
            : most < 1 ? 1
            : 0,
            (Measure.Years, _) => 1,
            (Measure.Index, _) => 2,
            (Measure.Hours or Measure.Count, _) or (_, 0 or >= 1e3) => 0,
            (_, var most and > LeastShown and < 1) => 2 - (int)Math.Floor(Math.Log10(most)),
            (
                Measure.Money
                    or Measure.Change
                    or Measure.MoneyPerHeatFlow
                    or Measure.MoneyPerHeat
                    or Measure.MoneyPerPower,
                _
            )
            or (_, < 10) => 2,
            _ => 1,
        };

    /// <summary>As .NET and spreadsheets both write it.</summary>
    public string Format
    {
        get
        {
            var digits = $"#,##0.{new string('0', Decimals)}".TrimEnd('.') + (Measure == Measure.Share ? "%" : "");
            return $"{(Measure == Measure.Change ? "+" : "")}{digits};-{digits};{digits}";
        }
    }

    public List<string> Texts()
    {
        var (format, least) = (Format, Math.Pow(10, -Decimals) / 2);
        return
        [
            .. Cells.Select(cell =>
                cell switch
                {
                    double number => Write(number),
                    Difference interval => $"{Write(interval.Low)} to {Write(interval.High)}",
                    _ => $"{cell}",
                }
            ),
        ];

        // A small difference beside large ones must not read as none, or its verdict would make no sense.
        string Write(double number) =>
            Measure == Measure.Change && Math.Abs(number) > Difference.Cent && Math.Abs(number) <= least
                ? $"{number:+0.00;-0.00}"
                : number.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
    }

    private static IEnumerable<double> NumbersIn(object? cell) =>
        cell switch
        {
            double number => [number],
            Difference interval => [interval.Low, interval.High],
            _ => [],
        };
}

/// <summary>A table for people, the same in the terminal, the report and the workbook.</summary>
/// <param name="File">The result file that has all its rows.</param>
/// <param name="Left">How many rows are left out.</param>
internal sealed record ShownTable(string Title, string File, IReadOnlyList<ShownColumn> Columns, int Left = 0)
{
    /// <summary>What a reader needs to know of its figures.</summary>
    public string Note { get; init; } = "";

    public int Count => Columns.Count == 0 ? 0 : Columns[0].Cells.Count;

    public ShownTable First(int rows) =>
        this with
        {
            Columns = [.. Columns.Select(column => column with { Cells = [.. column.Cells.Take(rows)] })],
            Left = Math.Max(0, Count - rows),
        };

    public List<string[]> Rows()
    {
        var texts = Columns.Select(column => column.Texts()).ToList();
        return [.. Enumerable.Range(0, Count).Select(row => texts.Select(column => column[row]).ToArray())];
    }
}

/// <summary>Makes a <see cref="ShownTable"/> column by column, and leaves out any that would be empty.</summary>
internal sealed class TableMaker<T>(IEnumerable<T> source, CaseInfo units)
{
    private readonly List<T> _rows = [.. source];
    private readonly List<ShownColumn> _columns = [];

    public TableMaker<T> Text(string heading, Func<T, object?> cell, Need need = Need.Always) =>
        Add(heading, Measure.Text, cell, need);

    public TableMaker<T> Number(string heading, Measure measure, Func<T, double?> cell, Need need = Need.Always) =>
        Add(heading, measure, row => cell(row), need);

    /// <summary>A column that is left out if it is 0 throughout.</summary>
    public TableMaker<T> UnlessZero(string heading, Measure measure, Func<T, double?> cell, Need need = Need.Always) =>
        _rows.TrueForAll(row => cell(row) is null or 0) ? this : Number(heading, measure, cell, need);

    /// <summary>An interval of no width says nothing beside its value, and is left empty.</summary>
    public TableMaker<T> Interval(string heading, Func<T, Difference?> cell, Need need) =>
        Add(heading, Measure.Change, row => cell(row) is { IsExact: false } interval ? interval : null, need);

    public TableMaker<T> Add(string heading, Measure measure, Func<T, object?> cell, Need need = Need.Always)
    {
        if (_rows.ConvertAll(row => cell(row)) is var cells && cells.Exists(value => value is not (null or "")))
        {
            _columns.Add(
                new(heading, measure, measure == Measure.Index ? "" : Wording.UnitName(measure, units), need, cells)
            );
        }

        return this;
    }

    public ShownTable Table(string title, string file, string note = "") => new(title, file, _columns) { Note = note };
}
