using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Turns rows into nodes, links, plants and tanks, and checks what only shows between cells.</summary>
internal sealed class AssetBuilder(
    NameBook names,
    SeriesBook series,
    IReadOnlyDictionary<string, HourSet> outages,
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

    public Node Node(Row row) =>
        new(row.Name)
        {
            Demand = series.Demand(row.Name),
            DumpMax = row.Number("dump_max"),
            DumpCost = row.Number("dump_cost"),
            Position = row["x"] is null && row["y"] is null ? null : (row.Number("x"), row.Number("y")),
        };

    public Link Link(Row row)
    {
        var link = new Link(
            row.Name,
            names.Node(row, "from"),
            names.Node(row, "to"),
            row.Number("capacity"),
            row.Number("reverse_capacity")
        )
        {
            Loss = row.Number("loss"),
            Cost = row.Number("cost"),
            IsTransfer = row.Number("transfer") == 1,
            Outages = outages.GetValueOrDefault(row.Name),
        };

        // A full matrix of links has a diagonal, which is harmless while it is empty.
        if (link.From >= 0 && link.From == link.To && link.HasCapacity)
        {
            findings.Fault(
                row.At("to", "from", "capacity", "reverse_capacity"),
                "The link leads from a node to itself. Name another node."
            );
        }

        return link;
    }

    public Source Source(Row row) =>
        new(row.Name, names.Node(row, "node"), series.Cell(row, "supply", value => value < 0, "0 or more"))
        {
            Cost = series.Cell(row, "cost"),
            Outages = outages.GetValueOrDefault(row.Name),
        };

    public Boiler Boiler(Row row) =>
        Committed(
            row,
            new Boiler(row.Name, names.Node(row, "node"), row.Number("min"), row.Number("max"))
            {
                Cost = series.Cell(row, "cost"),
                Efficiency = series.Cell(row, "efficiency", value => value < 1e-3, "above 0, such as 0.9 or 90%"),
            }
        );

    public Chp Chp(Row row) =>
        Committed(row, new Chp(row.Name, names.Node(row, "node"), row.Number("min"), row.Number("max")));

    public Tank Tank(Row row)
    {
        var tank = new Tank(row.Name, names.Node(row, "node"), row.Number("min"), row.Number("max"))
        {
            MaxCharge = row.Number("max_charge"),
            MaxDischarge = row.Number("max_discharge"),
            Initial = row.Number("initial"),
            Target = row.Number("target"),
            Loss = row.Number("loss"),
        };
        if (!CheckLimits(row))
        {
            return tank;
        }

        if (tank.Initial < tank.Min || tank.Initial > tank.Max)
        {
            findings.Fault(
                row.At("initial", "min", "max"),
                $"{tank.Initial} is not a level that the tank can hold. Write from {tank.Min} to {tank.Max}."
            );
        }

        if (row["target"] is not null && tank.Target > tank.Max)
        {
            findings.Fault(
                row.At("target", "max"),
                $"{tank.Target} is more than the tank holds. Write at most {tank.Max}."
            );
        }

        return tank;
    }

    private T Committed<T>(Row row, T plant)
        where T : Plant
    {
        CheckLimits(row);
        return plant with
        {
            MinUp = MinimumTime(row, "min_up", findings),
            MinDown = MinimumTime(row, "min_down", findings),
            StartCost = row.Number("start_cost"),
            InitialHours = row.Whole("initial_hours") is var hours and not 0 ? hours : Plant.OffForLong,
            FuelPrice = series.Cell(row, "fuel_price"),
            Co2 = row.Number("co2"),
            Outages = outages.GetValueOrDefault(row.Name),
        };
    }

    private bool CheckLimits(Row row)
    {
        var crossed = row.Number("min") > row.Number("max");
        if (crossed)
        {
            findings.Fault(
                row.At("min", "max"),
                $"min, {row.Number("min")}, is above max, {row.Number("max")}. Lower the one or raise the other."
            );
        }

        return !crossed;
    }
}
