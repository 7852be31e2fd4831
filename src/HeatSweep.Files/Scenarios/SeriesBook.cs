using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>A scenario's series, demands and formulas, hour by hour, with its settings applied.</summary>
/// <param name="horizon">Null when it could not be worked out: names are then still checked, but no hours.</param>
internal sealed class SeriesBook(Case source, CaseEdits edits, Horizon? horizon, Findings findings)
{
    private readonly Dictionary<string, Series> _worked = new(Spelling.Names);

    // The formulas that wait for another, outermost first.
    private readonly List<(string Text, string? Name)> _waiting = [];
    private SeriesBook? _withPast;

    public FormulaTable Formulas { get; } = edits.Formulas;

    public IEnumerable<TimeColumn> Unused => source.Series.Values.Where(column => !IsUsed(column.Name));

    private GivenSeries Columns { get; init; } = new(source, edits, horizon, findings);

    private HashSet<string> Used { get; init; } = new(Spelling.Names);

    /// <summary>In the book that serves formulas which look back: how many of its hours lie before the plan's.</summary>
    private int? Lead { get; init; }

    public bool IsUsed(string name) => Used.Contains(name);

    public Series Demand(string node)
    {
        var (column, row) = (source.Demand.GetValueOrDefault(node), Formulas.Find(node));
        var edit = edits.Demand.GetValueOrDefault(node);
        var demand = edit is null or { Text: "" }
            ? Own(column, row).Times(edit?.Number ?? 1)
            : Edited(node, edit, Own(null, row));
        if (FirstHour(demand, value => value < 0) is { } hour)
        {
            findings.Fault(
                edit is not null
                    ? new(Key: edit.SetBy)
                    : column?.PlaceOf(horizon!, hour) ?? row!.At(FormulaTable.Column),
                $"The demand at {horizon!.Stamp(hour)} is negative. Write 0 or more; heat that a node gives is a source."
            );
        }

        return demand;
    }

    /// <summary>A cell that holds a number, the name of a series, or a formula.</summary>
    public Series Cell(Row row, string column)
    {
        var (values, place) = (Of(row[column] ?? new(row.Number(column)), row.At(column)), row.At(column));
        return row.Table.Columns[row.Table.IndexOf(column)].Kind switch
        {
            _ when values.IsZero => values,
            Kind.HourlyAmount or Kind.HourlyLimit => Checked(values, place, value => value < 0, "0 or more"),
            Kind.HourlyShare => Checked(values, place, value => value is < 0 or >= 1, "at least 0 and under 1"),
            Kind.HourlyFraction => Checked(values, place, value => value is < 0 or > 1, "a share from 0 to 1"),
            _ => values,
        };
    }

    /// <summary>The same, for a cell whose values must meet a condition.</summary>
    public Series Cell(Row row, string column, Func<double, bool> isWrong, string right) =>
        Checked(Cell(row, column), row.At(column), isWrong, right);

    public Series Checked(Series series, Place place, Func<double, bool> isWrong, string right)
    {
        if (FirstHour(series, isWrong) is { } hour)
        {
            findings.Fault(
                place,
                $"It is {series[hour]}{(series.Range() is var (low, high) && low < high ? $" at {horizon!.Stamp(hour)}" : "")}. Make it {right}."
            );
        }

        return series;
    }

    public Series Of(Value value, Place place) =>
        value.Text is null ? value.Number : Named(value.Text, place).Times(value.Number);

    /// <summary>A series by its name, or a formula by its text.</summary>
    public Series Named(string text, Place place)
    {
        if (!Formulas.IsSeries(text))
        {
            return FormulaReader.IsMeantAsFormula(text) ? Work(text, place) : Unknown(text, place, isInFormula: false);
        }

        Used.Add(text);
        return edits.Series.GetValueOrDefault(text) switch
        {
            null => Unedited(text),
            { Text: "" } scaled => Unedited(text).Times(scaled.Number),
            var other => Edited(text, other, Own(null, Formulas.Find(text))),
        };
    }

    /// <summary>A column as its file gives it.</summary>
    public Series Given(TimeColumn column) => Columns.Of(column, Lead ?? 0);

    private Series Unedited(string name) => Own(source.Series.GetValueOrDefault(name), Formulas.Find(name));

    private Series Own(TimeColumn? column, Row? formula)
    {
        if (column is not null || formula is null)
        {
            return column is null ? 0 : Given(column);
        }

        if (!_worked.TryGetValue(formula.Name, out var values))
        {
            var text = formula.Text(FormulaTable.Column);
            _worked[formula.Name] = values = text is null
                ? double.NaN
                : Work(text, formula.At(FormulaTable.Column), formula.Name);
        }

        return values;
    }

    /// <summary>What a setting puts in a name's place. Another series is taken as the case has it, so two can be swapped.</summary>
    /// <param name="replaced">Its own formula's result. That has been worked out, so its faults and inputs are known.</param>
    private Series Edited(string name, Value edit, Series replaced)
    {
        if (edit.Text is not { } text || double.IsNaN(replaced[0]))
        {
            return double.IsNaN(replaced[0]) ? replaced : edit.Number;
        }

        Used.Add(text);
        var place = new Place(Key: edit.SetBy);
        var values =
            Formulas.IsSeries(text) ? Unedited(text)
            : FormulaReader.IsMeantAsFormula(text) ? Work(text, place, name, isEdit: true)
            : Unknown(text, place, isInFormula: false);
        return values.Times(edit.Number);
    }

    private Series Unknown(string name, Place place, bool isInFormula)
    {
        if (!source.Unreadable.Overlaps([Schema.Series, Schema.Formulas.Name]))
        {
            List<string> known = [.. source.Series.Keys, .. Formulas.Series];
            findings.Fault(
                place,
                isInFormula
                    ? $"The formula uses {Quote.Text(name)}, which is no series, node or formula. {Spelling.Hint(name, [.. known, .. edits[Schema.Nodes].Select(node => node.Name), .. FormulaFunctions.Clock])}"
                    : $"{Quote.Text(name)} is neither a number nor the name of a series. {(known.Count > 0 ? Spelling.Hint(name, known) : "Write a number, or add the series to the table `series`.")}"
            );
        }

        return double.NaN;
    }

    /// <summary>A formula's result; NaN if it has faults, which are reported.</summary>
    /// <param name="name">What it gives a value to, if that has a name.</param>
    /// <param name="isEdit">It is a setting, in which the name itself stands for the case's own values.</param>
    private Series Work(string text, Place place, string? name = null, bool isEdit = false)
    {
        // A name with a sign in it may be a slip for a series.
        if (
            name is null
            && Spelling.SlipFor(text, source.Series.Keys.Where(FormulaReader.IsMeantAsFormula)) is not null
        )
        {
            return Unknown(text, place, isInFormula: false);
        }

        if (findings.Try(() => FormulaReader.Read(text, place)) is not { } formula || !MayWait(text, name, place))
        {
            return double.NaN;
        }

        if (ClockTests.Of(formula) is { } slip)
        {
            findings.Warn(place, slip);
        }

        if (formula.LooksBack && Lead is null && horizon is not null)
        {
            var past = _withPast ??= WithPast();
            var longer = past.Work(text, place, name, isEdit);
            return longer.IsConstant
                ? longer
                : new([.. horizon.All.Each().Select(hour => longer[hour + past.Lead!.Value])]);
        }

        _waiting.Add((text, name));
        var named = formula.Names.ToDictionary(
            own => own,
            own => isEdit && Spelling.Names.Equals(own, name) ? AsInCase(own) : Input(own, place),
            Spelling.Names
        );
        _waiting.RemoveAt(_waiting.Count - 1);
        return horizon is null || named.Values.Any(values => double.IsNaN(values[Lead ?? 0]))
            ? double.NaN
            : Finite(formula, named, place);
    }

    private SeriesBook WithPast()
    {
        var lead = Columns.Lead();
        var longer = horizon! with { Start = horizon.InstantAt(-lead), Count = horizon.Count + lead };
        return new(source, edits, longer, findings)
        {
            Columns = Columns,
            Used = Used,
            Lead = lead,
        };
    }

    private Series AsInCase(string name) =>
        Formulas.IsSeries(name) ? Unedited(name) : Own(source.Demand.GetValueOrDefault(name), Formulas.Find(name));

    private Series Input(string name, Place place) =>
        Formulas.IsSeries(name) ? Named(name, place)
        : Formulas.IsNode(name) ? Demand(name)
        : Unknown(name, place, isInFormula: true);

    private bool MayWait(string text, string? name, Place place)
    {
        if (_waiting.IndexOf((text, name)) is var first and >= 0)
        {
            var circle = _waiting.Skip(first).Select(own => own.Name).Append(name).OfType<string>().Select(Quote.Bare);
            findings.Fault(
                place,
                $"The formulas go round in a circle: {string.Join(" needs ", circle)}. Give one of them a value that needs none of the others."
            );
            return false;
        }

        if (_waiting.Count == Limits.FormulaChain)
        {
            findings.Fault(
                place,
                $"More than {Limits.FormulaChain} formulas in a row each need the next. Join some of them."
            );
        }

        return _waiting.Count < Limits.FormulaChain;
    }

    private Series Finite(Formula formula, Dictionary<string, Series> named, Place place)
    {
        if (
            findings.Try<Series[]>(() => [new FormulaValues(horizon!, named, place).Of(formula.Root)])
            is not [var values]
        )
        {
            return double.NaN;
        }

        var hour = PlannedHours()
            .Take(values.IsConstant ? 1 : int.MaxValue)
            .FirstOrDefault(t => !(Math.Abs(values[t]) <= Limits.Magnitude), -1);
        if (hour >= 0)
        {
            findings.Fault(
                place,
                $"At {horizon!.Stamp(hour)} the formula gives no number within {Limits.Magnitude:0e0}, as when it divides by 0. Guard against that with `if` or `max`."
            );
        }

        return hour >= 0 ? double.NaN : values;
    }

    private IEnumerable<int> PlannedHours() => horizon!.All.Each().Skip(Lead ?? 0);

    /// <summary>The book with the past leaves its checks to the scenario's own.</summary>
    private int? FirstHour(Series series, Func<double, bool> isWrong) =>
        horizon is not null
        && Lead is null
        && series.Range() is var (lowest, highest)
        && (isWrong(lowest) || isWrong(highest))
            ? horizon.All.Each().First(hour => isWrong(series[hour]))
            : null;
}
