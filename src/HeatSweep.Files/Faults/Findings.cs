namespace HeatSweep.Files;

/// <summary>Collects faults and warnings, so that one run can list them all.</summary>
internal sealed class Findings
{
    // One mistake can repeat in every row of a long column; a few of them make the point.
    private const int MostPerColumn = 25;

    private readonly List<Fault> _faults = [];
    private readonly List<Fault> _warnings = [];
    private readonly HashSet<Fault> _seen = [];
    private readonly Dictionary<Place, int> _perColumn = [];

    public IReadOnlyList<Fault> Faults =>
        [
            .. _faults,
            .. _perColumn
                .Where(column => column.Value > MostPerColumn)
                .Select(column => new Fault(
                    column.Key,
                    $"{column.Value - MostPerColumn} more faults here are not listed."
                )),
        ];

    public IReadOnlyList<Fault> Warnings => _warnings;

    public bool HasFaults => _faults.Count > 0;

    public void Fault(Place place, string message)
    {
        var column = place with { Row = null };
        if (
            _seen.Add(new(place, message))
            && (_perColumn[column] = _perColumn.GetValueOrDefault(column) + 1) <= MostPerColumn
        )
        {
            _faults.Add(new(place, message));
        }
    }

    public void Warn(Place place, string message)
    {
        if (_seen.Add(new(place, message)))
        {
            _warnings.Add(new(place, message));
        }
    }

    public void Add(IEnumerable<Fault> faults) => _faults.AddRange(faults.Where(_seen.Add));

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
