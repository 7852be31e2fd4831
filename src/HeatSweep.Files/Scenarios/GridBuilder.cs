using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Turns rows into meters and reserves, and puts the plants behind their meters.</summary>
/// <param name="scenario">With all its plants. Its horizon is null if that could not be worked out.</param>
internal sealed class GridBuilder(Scenario scenario, Case source, CaseEdits edits, SeriesBook series, Findings findings)
{
    private static readonly string[] Spans = ["month", "year"];
    private static readonly string[] Directions = ["up", "down"];

    // Their columns in plan.csv would have the names of a plant's own.
    private static readonly string[] PlanWords = ["on", "heat", "mode", "load", "power", "pattern", "extraction"];

    private readonly List<Row> _plants = [.. edits[Schema.Chps], .. edits[Schema.Boilers]];
    private readonly List<string> _meters = [.. edits[Schema.Meters].Select(row => row.Name)];

    public Scenario Build()
    {
        CheckNames(edits[Schema.Meters]);
        CheckNames(edits[Schema.Reserves]);
        var behind = scenario with
        {
            Meters = [.. edits[Schema.Meters].Select(Meter)],
            Chps = [.. scenario.Chps.Zip(edits[Schema.Chps], Connected)],
            Boilers = [.. scenario.Boilers.Zip(edits[Schema.Boilers], Connected)],
        };
        List<Reserve> reserves = [.. edits[Schema.Reserves].Select(Reserve)];
        foreach (var (index, row) in _plants.Index())
        {
            CheckHoldings(row, reserves.Count(reserve => reserve.Plants.Contains(index)));
        }

        return behind with
        {
            Reserves = reserves,
        };
    }

    private void CheckNames(IReadOnlyList<Row> rows)
    {
        foreach (var twin in rows.Twins())
        {
            findings.Fault(
                twin.At(twin.Table.Keys[0]),
                $"There is a {twin.Table.Keys[0]} {Quote.Text(twin.Name)} already. Rename one."
            );
        }
    }

    private Meter Meter(Row row)
    {
        var meter = new Meter(row.Name)
        {
            BuyFee = series.Cell(row, "buy_fee"),
            SellFee = series.Cell(row, "sell_fee"),
            Load = series.Cell(row, "load"),
            BuyMax = series.Cell(row, "buy_max"),
            SellMax = series.Cell(row, "sell_max"),
            Peaks = Peaks(row, Spans[row.Choice("peak_per", Spans, findings) ?? 0]),
        };
        if (
            scenario.Horizon?.All.Each().FirstOrDefault(t => meter.BuyFee[t] + meter.SellFee[t] < 0, -1)
            is { } hour
                and >= 0
        )
        {
            findings.Fault(
                row.At("sell_fee", "buy_fee"),
                $"At {scenario.Horizon.Stamp(hour)} the two fees add up to {meter.BuyFee[hour] + meter.SellFee[hour]:G6}, so buying power to sell it again would pay. Write a subsidy on all power made as the CHP's `power_cost`."
            );
        }

        if (meter.Load.IsZero && !_plants.Exists(plant => Spelling.Names.Equals(plant.Text("meter"), row.Name)))
        {
            findings.Warn(
                row.At("meter"),
                $"Nothing is behind {Quote.Text(row.Name)}. Write its name in a plant's column `meter`, or give it a `load`."
            );
        }

        return meter;
    }

    private List<PeakPeriod> Peaks(Row row, string per) =>
        scenario.Horizon is null || !(row.Number("peak_charge") > 0)
            ? []
            :
            [
                .. CalendarPeriod
                    .AllOf(scenario.Horizon, per)
                    .Select(period => new PeakPeriod(
                        period.Name,
                        period.Hours,
                        period.Share * row.Number("peak_charge")
                    )),
            ];

    private T Connected<T>(T plant, Row row)
        where T : Plant => plant with { Meter = MeterOf(row), ReserveMax = series.Cell(row, "reserve_max") };

    private int? MeterOf(Row row)
    {
        if (row.Text("meter") is not { } name || source.Unreadable.Contains(Schema.Meters.Name))
        {
            return null;
        }

        var index = _meters.FindIndex(meter => Spelling.Names.Equals(meter, name));
        if (index >= 0 || (row["meter"]!.SetBy is not null && Spelling.Keyword(name) == NameList.None))
        {
            return index >= 0 ? index : null;
        }

        // Before there were meters, a case could have such a column for people.
        if (_meters.Count == 0 && row["meter"]!.SetBy is null)
        {
            findings.Warn(
                row.At("meter") with
                {
                    Row = null,
                },
                "The case has no table `meters`, so this column is left out, and no power is bought for these plants. Add the table, with a row for each meter."
            );
        }
        else
        {
            findings.Fault(row.At("meter"), $"There is no meter {Quote.Text(name)}. {Spelling.Hint(name, _meters)}");
        }

        return null;
    }

    private Reserve Reserve(Row row)
    {
        if (PlanWords.Contains(row.Name, Spelling.Names))
        {
            findings.Fault(
                row.At("reserve"),
                $"A plan has a column PLANT.{Quote.Bare(row.Name)} already. Rename the reserve."
            );
        }

        var (isUp, plants) = (row.Choice("direction", Directions, findings) != 1, PlantsOf(row));
        var (isStandby, canStandBy) = (
            row.Number("standby") == 1,
            isUp && plants.Exists(plant => plant < scenario.Chps.Count)
        );
        if (isStandby && !canStandBy)
        {
            findings.Warn(
                row.At("standby", "direction", "plants"),
                "It has no effect: only a CHP in an `up` reserve can stand by."
            );
        }

        return new(row.Name, isUp, plants, series.Cell(row, "price"))
        {
            Max = series.Cell(row, "max"),
            Activation = series.Cell(row, "activation"),
            Premium = series.Cell(row, "activation_premium"),
            AllowsStandby = isStandby && canStandBy,
        };
    }

    private List<int> PlantsOf(Row row)
    {
        var found = new SortedSet<int>();
        foreach (var name in NameList.Split(row.Text("plants"), name => PlantCalled(name) >= 0))
        {
            var index = PlantCalled(name);
            if (index < 0 && !source.Unreadable.Overlaps([Schema.Boilers.Name, Schema.Chps.Name]))
            {
                findings.Fault(
                    row.At("plants"),
                    $"There is no CHP or boiler {Quote.Text(name)}. {Spelling.Hint(name, _plants.Select(plant => plant.Name))} Join several with ' + '."
                );
            }
            else if (
                index >= scenario.Chps.Count
                && !_meters.Contains(_plants[index].Text("meter"), Spelling.Names)
                && (_meters.Count == 0 || _plants[index]["meter"] is null or { SetBy: not null })
            )
            {
                findings.Fault(
                    row.At("plants"),
                    $"The boiler {Quote.Text(name)} has no meter, so it draws no power to hold. Give it one of `meters` in its column `meter`, or take it out."
                );
            }

            found.UnionWith(index < 0 ? [] : [index]);
        }

        return [.. found];
    }

    private int PlantCalled(string name) => _plants.FindIndex(plant => Spelling.Names.Equals(plant.Name, name));

    private void CheckHoldings(Row plant, int reserves)
    {
        if (reserves > Limits.ReservesPerPlant)
        {
            findings.Fault(
                plant.At(plant.Table.Keys[0]),
                $"{Quote.Text(plant.Name)} is in {reserves} reserves; the limit is {Limits.ReservesPerPlant}. Take it out of those that pay least."
            );
        }
        else if (reserves == 0 && plant["reserve_max"] is { SetBy: null })
        {
            findings.Warn(
                plant.At("reserve_max"),
                "It has no effect, since the plant is in no reserve. Name it in a reserve's `plants`."
            );
        }
    }
}
