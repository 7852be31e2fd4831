using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>
/// Turns rows into boilers and CHPs. A CHP gets its modes and patterns from <see cref="ChpBuilder"/>.
/// </summary>
internal sealed class PlantBuilder(
    NameBook names,
    SeriesBook series,
    OutageBook outages,
    Horizon? horizon,
    Findings findings
)
{
    public static int MinimumTime(Row row, string column, Findings findings)
    {
        if (row.Number(column) is < 0 or > Limits.MinimumTime)
        {
            findings.Fault(
                row.At(column),
                $"{row.Number(column)} is not a minimum time. Write from 1 to {Limits.MinimumTime:N0} hours."
            );
            return 1;
        }

        return Math.Max(1, row.Whole(column));
    }

    public Boiler Boiler(Row row) =>
        Committed(
            row,
            new Boiler(row.Name, names.Node(row, "node"), 0, 0)
            {
                Cost = series.Cell(row, "cost"),
                Efficiency = series.Cell(
                    row,
                    "efficiency",
                    value => value < AssetBuilder.LeastEfficiency,
                    "above 0, such as 0.9 or 90%"
                ),
                IdleFuel = series.Cell(row, "fuel0"),
            }
        );

    public Chp Chp(Row row)
    {
        var chp = Committed(
            row,
            new Chp(row.Name, names.Node(row, "node"), 0, 0)
            {
                PowerCost = series.Cell(row, "power_cost"),
                HeatCost = series.Cell(row, "heat_cost"),
                PowerScale = series.Cell(row, "power_scale"),
                HeatScale = series.Cell(row, "heat_scale"),
                FuelScale = series.Cell(row, "fuel_scale"),
            }
        );

        // A plant that a max of 0 takes away owes no hours on.
        return chp is { Max.IsZero: true, StartsOn: true }
            ? chp with
            {
                InitialHours = Plant.OnForLong,
                InitialLoad = null,
            }
            : chp;
    }

    private T Committed<T>(Row row, T plant)
        where T : Plant
    {
        AssetBuilder.CheckRange(row, findings);
        CheckRamps(row);
        var (mustRun, hours) = (series.Cell(row, "must_run"), row.Whole("initial_hours"));
        return plant with
        {
            Min = series.Cell(row, "min"),
            Max = outages.Reduce(row.Name, series.Cell(row, "max")),
            MinUp = MinimumTime(row, "min_up", findings),
            MinDown = MinimumTime(row, "min_down", findings),
            StartCost = row.Number("start_cost"),
            StopCost = row.Number("stop_cost"),
            RunningCost = series.Cell(row, "running_cost"),
            InitialHours = hours != 0 ? hours : Plant.OffForLong,
            InitialLoad = hours > 0 ? row["initial_load"]?.Number : null,
            FuelPrice = series.Cell(row, "fuel_price"),
            Co2 = row.Number("co2"),
            FuelLabel = row.Text("fuel") ?? "",
            Outages = outages.Whole(row.Name),
            MustRun = mustRun.IsZero ? default : HourSet.Where(horizon?.Count ?? 0, hour => mustRun[hour] != 0),
            RampUp = row.Number("ramp_up"),
            RampDown = row.Number("ramp_down"),
            StartMax = row.Number("start_max"),
            StopMax = row.Number("stop_max"),
        };
    }

    private void CheckRamps(Row row)
    {
        foreach (var (column, verb) in new[] { ("start_max", "start"), ("stop_max", "stop") })
        {
            if (row.Number(column) < row.Constant("min"))
            {
                findings.Fault(
                    row.At(column, "min"),
                    $"{column}, {row.Number(column)}, is under min, {row.Number("min")}, so the plant could never {verb}. Raise it to min at least."
                );
            }
        }

        if (row["initial_load"] is not null && row.Number("initial_hours") <= 0)
        {
            findings.Warn(
                row.At("initial_load"),
                "It has no effect, since the plant starts off. A positive `initial_hours` has it start on."
            );
        }
    }
}
