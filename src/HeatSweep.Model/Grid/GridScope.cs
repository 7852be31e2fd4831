namespace HeatSweep.Model;

/// <summary>The meters and reserves that are kept whole, rather than priced, by their places.</summary>
internal sealed record GridScope(int[] Meters, int[] Reserves)
{
    public static GridScope None { get; } = new([], []);

    /// <summary>Those whose plants are all among some units of a site.</summary>
    public static GridScope Within(Scenario scenario, IReadOnlyList<Unit> units)
    {
        if (!scenario.HasGrid)
        {
            return None;
        }

        var (own, shared) = (
            units.Select(unit => unit.Index).ToHashSet(),
            units.Select(unit => unit.Meter).ToHashSet()
        );
        var meters = scenario
            .Plants.Index()
            .Where(plant => plant.Item.Meter is not null)
            .GroupBy(plant => plant.Item.Meter!.Value, plant => plant.Index);
        return new(
            [
                .. meters
                    .Where(meter => shared.Contains(meter.Key) && own.IsSupersetOf(meter))
                    .Select(meter => meter.Key),
            ],
            [
                .. from reserve in scenario.Reserves.Index()
                where own.IsSupersetOf(reserve.Item.Plants)
                select reserve.Index,
            ]
        );
    }

    public GridScope And(GridScope other) => new([.. Meters, .. other.Meters], [.. Reserves, .. other.Reserves]);

    public bool Holds(Unit unit) => Meters.Contains(unit.Meter ?? -1) || unit.Reserves.AsSpan().ContainsAny(Reserves);
}
