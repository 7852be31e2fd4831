namespace HeatSweep.Files;

/// <summary>Collects faults and warnings, so that one run can list them all.</summary>
internal sealed class Findings
{
    // Different mistakes can fill a long column; a few of them make the point.
    private const int MostPerColumn = 25;

    // From this many rows with one cause, they make one fault.
    private const int FewestJoined = 4;

    private readonly List<(Fault Fault, string Cause)> _faults = [];
    private readonly List<Fault> _warnings = [];
    private readonly HashSet<Fault> _seen = [];
    private readonly Dictionary<(Place Column, string Cause), int> _rows = [];

    public IReadOnlyList<Fault> Faults
    {
        get
        {
            var joined = _faults
                .GroupBy(entry => (entry.Fault.Place with { Row = null }, entry.Cause))
                .SelectMany(alike =>
                    _rows[alike.Key] is var rows and >= FewestJoined
                        ?
                        [
                            alike.First().Fault with
                            {
                                Message = $"{alike.First().Fault.Message} The same holds for {rows - 1:N0} more rows.",
                            },
                        ]
                        : alike.Select(entry => entry.Fault)
                );
            return
            [
                .. joined
                    .GroupBy(fault => fault.Place with { Row = null })
                    .SelectMany(column =>
                        column.Count() <= MostPerColumn
                            ? column
                            : column
                                .Take(MostPerColumn)
                                .Append(
                                    new(
                                        column.Key,
                                        $"{column.Count() - MostPerColumn} more faults here are not listed."
                                    )
                                )
                    ),
            ];
        }
    }

    public IReadOnlyList<Fault> Warnings => _warnings;

    public bool HasFaults => _faults.Count > 0;

    /// <param name="cause">The same for rows that have one mistake, though their messages differ.</param>
    public void Fault(Place place, string message, string? cause = null)
    {
        var kind = (place with { Row = null }, cause ?? message);
        var earlier = _rows.GetValueOrDefault(kind);
        if (earlier >= FewestJoined || _seen.Add(new(place, message)))
        {
            _rows[kind] = earlier + 1;
            _faults.AddRange(earlier + 1 < FewestJoined ? [(new(place, message), kind.Item2)] : []);
        }
    }

    public void Warn(Place place, string message)
    {
        if (_seen.Add(new(place, message)))
        {
            _warnings.Add(new(place, message));
        }
    }

    public void Warn(IEnumerable<Fault> warnings) =>
        warnings.ToList().ForEach(warning => Warn(warning.Place, warning.Message));

    public void Add(IEnumerable<Fault> faults) => faults.ToList().ForEach(fault => Fault(fault.Place, fault.Message));

    public void Add(Findings other)
    {
        Add(other.Faults);
        Warn(other._warnings);
    }

    /// <summary>Runs a step that gives up at its first fault, and carries on without its result.</summary>
    public T? Try<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (BadInputException bad)
        {
            Add(bad.Faults);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        if (HasFaults)
        {
            throw new BadInputException(Faults);
        }
    }
}
