using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Turns rows into nodes, links, sources and tanks, and checks what only shows between cells.</summary>
internal sealed class AssetBuilder(NameBook names, SeriesBook series, OutageBook outages, Findings findings)
{
    /// <summary>Sums divide by an efficiency, so one nearer to 0 is a slip.</summary>
    public const double LeastEfficiency = 1e-3;

    /// <summary>False if a row's min and max are numbers the wrong way round.</summary>
    public static bool CheckRange(Row row, Findings findings)
    {
        var crossed = row.Constant("min") > row.Constant("max");
        if (crossed)
        {
            findings.Fault(
                row.At("min", "max"),
                $"min, {row.Number("min")}, is above max, {row.Number("max")}. Lower the one or raise the other."
            );
        }

        return !crossed;
    }

    public Node Node(Row row) =>
        new(row.Name)
        {
            Demand = series.Demand(row.Name),
            DumpMax = series.Cell(row, "dump_max"),
            DumpCost = row.Number("dump_cost"),
            Position = row["x"] is null && row["y"] is null ? null : (row.Number("x"), row.Number("y")),
        };

    public Link Link(Row row)
    {
        var link = new Link(
            row.Name,
            names.Node(row, "from"),
            names.Node(row, "to"),
            outages.Reduce(row.Name, series.Cell(row, "capacity")),
            outages.Reduce(row.Name, series.Cell(row, "reverse_capacity"))
        )
        {
            Loss = series.Cell(row, "loss"),
            Cost = row.Number("cost"),
            IsTransfer = row.Number("transfer") == 1,
            Outages = outages.Whole(row.Name),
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
        new(row.Name, names.Node(row, "node"), outages.Reduce(row.Name, series.Cell(row, "supply")))
        {
            Cost = series.Cell(row, "cost"),
            IsCurtailable = row.Number("curtailable") == 1,
            Outages = outages.Whole(row.Name),
        };

    public Tank Tank(Row row)
    {
        var most = row.Text("max") is null
            ? row.Number("max")
            : series.Cell(
                row,
                "max",
                level => level < row.Number("min"),
                $"at least the tank's min, {row.Number("min")}"
            );
        var tank = new Tank(row.Name, names.Node(row, "node"), row.Number("min"), most.Range().Highest)
        {
            HourlyMax = most.IsConstant ? (Series?)null : most,
            MaxCharge = row.Number("max_charge"),
            MaxDischarge = row.Number("max_discharge"),
            Initial = row.Number("initial"),
            Target = row.Number("target"),
            Loss = row.Number("loss"),
            ChargeEfficiency = Efficiency(row, "charge_efficiency"),
            DischargeEfficiency = Efficiency(row, "discharge_efficiency"),
            Cost = row.Number("cost"),
            IsCyclic = row.Number("cyclic") == 1,
        };
        if (tank.IsCyclic)
        {
            CheckCycle(row);
        }

        if (!CheckRange(row, findings) || tank.IsCyclic)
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

    private double Efficiency(Row row, string column)
    {
        if (row.Number(column) < LeastEfficiency)
        {
            findings.Fault(row.At(column), $"It is {row.Number(column)}. Make it above 0, such as 0.95 or 95%.");
        }

        return row.Number(column);
    }

    private void CheckCycle(Row row)
    {
        foreach (var column in ((string[])["initial", "target"]).Where(column => row[column] is not null))
        {
            findings.Fault(
                row.At(column, "cyclic"),
                $"A cyclic tank has no `{column}`, since its level is chosen for it. Empty the cell, or set it to none."
            );
        }
    }
}
