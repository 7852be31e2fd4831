using System.Globalization;
using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>
/// An hourly file of a scenario's folder, read back. Whatever does not fit the scenario is a violation.
/// </summary>
internal sealed class HourlyFile
{
    private readonly Sheet _sheet;
    private readonly Horizon _horizon;
    private readonly List<Violation> _violations;
    private readonly Dictionary<string, Queue<int>> _positions;

    public HourlyFile(string path, Horizon horizon, List<Violation> violations)
    {
        var name = Path.GetFileName(path);
        (_horizon, _violations) = (horizon, violations);
        _sheet = CsvReader.Read(
            name,
            File.Exists(path)
                ? CaseFolder.ReadFile(path, name, int.MaxValue)
                : throw new BadInputException(
                    new Place(path),
                    "There is no such file. Name a folder written by `solve`, or one under scenarios/ of a sweep that was run without --no-plans."
                )
        );
        _positions = (_sheet.Rows.Count > 0 ? _sheet.Rows[0].Cells : [])
            .Index()
            .Skip(1)
            .GroupBy(cell => cell.Item.Text, cell => cell.Index, Spelling.Names)
            .ToDictionary(header => header.Key, header => new Queue<int>(header), Spelling.Names);

        if (_sheet.Rows.Count - 1 != horizon.Count)
        {
            Report($"{name} has {_sheet.Rows.Count - 1} hours, and the horizon has {horizon.Count}.");
        }
        else if (
            horizon.All.Each().FirstOrDefault(hour => !IsStampOf(hour, _sheet.Rows[hour + 1][0].Text), -1)
            is var wrong
                and >= 0
        )
        {
            Report(
                $"{name}, row {_sheet.Rows[wrong + 1].Number}: the time is {Quote.Text(_sheet.Rows[wrong + 1][0].Text)}, not {horizon.Stamp(wrong)}."
            );
        }
    }

    /// <summary>Fills the arrays behind the columns, then checks the columns that follow from those.</summary>
    /// <param name="isRightText">For texts that nothing is read from, by header, hour and text.</param>
    public void Read(IEnumerable<PlanColumn> columns, Func<string, int, string, bool>? isRightText = null)
    {
        foreach (var column in columns.OrderBy(column => column.Values is null && column.Parse is null))
        {
            var tolerance = ToleranceOf(column);
            if (!_positions.TryGetValue(column.Header, out var positions) || !positions.TryDequeue(out var position))
            {
                _violations.AddRange(
                    column.IsOptional
                        ? []
                        : [new(Rule.Figure, $"{_sheet.Name} has no column {Quote.Text(column.Header)}.")]
                );
            }
            else if (
                _horizon
                    .All.Each()
                    .Where(hour => !Takes(column, hour, _sheet.Rows[hour + 1][position].Text, tolerance))
                    .ToList()
                is [var hour, ..]
            )
            {
                // The whole column has been taken, so that its good hours raise no faults.
                var right = column.Derived is { } derived
                    ? $"the plan makes it {derived(hour)}"
                    : "that is not a value of this column here";
                Report(
                    $"{_sheet.Name}, row {_sheet.Rows[hour + 1].Number}: {column.Header} at {_horizon.Stamp(hour)} is {Quote.Text(_sheet.Rows[hour + 1][position].Text)}, but {right}."
                );
            }
        }

        foreach (var header in _positions.Where(header => header.Value.Count > 0 && header.Key.Length > 0))
        {
            Report($"{_sheet.Name} has a column {Quote.Text(header.Key)} that the scenario does not.");
        }

        bool Takes(PlanColumn column, int hour, string text, double tolerance) =>
            column switch
            {
                { Parse: { } parse } => parse(hour, text),
                { Text: not null } => isRightText?.Invoke(column.Header, hour, text) ?? true,
                { Values: { } values } => double.IsFinite(values[hour] = Number(text)),
                _ => Math.Abs(Number(text) - column.Derived!(hour)) <= tolerance,
            };
    }

    /// <summary>A column's numbers, or null if it is absent or holds something else.</summary>
    public double[]? Peek(string header) =>
        _positions.TryGetValue(header, out var positions)
        && _sheet.Rows.Skip(1).Select(row => Number(row[positions.Peek()].Text)).ToArray() is var values
        && values.All(double.IsFinite)
            ? values
            : null;

    /// <summary>For a column that follows from others, by the size of its own values, which are written rounded.</summary>
    private double ToleranceOf(PlanColumn column) =>
        column.Derived is { } derived
            ? Math.Max(
                PlanColumns.LastDecimal,
                Tolerances.For(_horizon.All.Each().Max(hour => Math.Abs(derived(hour))))
            )
            : 0;

    // A spreadsheet that parts cells by anything but commas may have saved decimal commas.
    private double Number(string text) =>
        double.TryParse(
            _sheet.Delimiter == ',' ? text : text.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : double.NaN;

    private bool IsStampOf(int hour, string text) =>
        text == _horizon.Stamp(hour)
        || (
            StampText.Parse(text) is { } stamp
            && stamp.Date(default)?.AtMidnight().PlusSeconds(stamp.Seconds ?? 0) == _horizon.LocalAt(hour)
        );

    private void Report(string message) => _violations.Add(new(Rule.Figure, message));
}
