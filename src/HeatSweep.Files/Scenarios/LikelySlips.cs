using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Warns of values that keep every rule of the format, but are seldom what was meant.</summary>
internal sealed class LikelySlips(Scenario scenario, CaseEdits edits, Findings findings)
{
    // No heat pump comes near it.
    private const double HighestEfficiency = 20;

    private IEnumerable<(Boiler Plant, Row Row)> Boilers => scenario.Boilers.Zip(edits[Schema.Boilers]);

    private IEnumerable<(Chp Plant, Row Row)> Chps => scenario.Chps.Zip(edits[Schema.Chps]);

    public void Warn()
    {
        OfEfficiencies();
        OfScales();
        OfStarts();
        OfFuelPrices();
        OfClockChanges();
        OfOpposedLinks();
        OfNodes();
        OfTotals();
    }

    /// <summary>Each direction in which a link can carry heat.</summary>
    private IEnumerable<(Link Link, Row Row, (int From, int To) Way)> OpenWays()
    {
        foreach (var (link, row) in scenario.Links.Zip(edits[Schema.Links]))
        {
            if (!link.Capacity.IsZero)
            {
                yield return (link, row, (link.From, link.To));
            }

            if (!link.ReverseCapacity.IsZero)
            {
                yield return (link, row, (link.To, link.From));
            }
        }
    }

    private void OfEfficiencies()
    {
        foreach (var (boiler, row) in Boilers)
        {
            if (boiler.Efficiency.Range().Lowest is var efficiency and > HighestEfficiency)
            {
                findings.Warn(
                    row.At("efficiency"),
                    $"It makes {efficiency} units of heat from one of fuel. If {efficiency}% is meant, write the % too."
                );
            }
        }
    }

    private void OfScales()
    {
        foreach (var (chp, row) in Chps)
        {
            foreach (
                var (column, scale) in new[]
                {
                    ("power_scale", chp.PowerScale),
                    ("heat_scale", chp.HeatScale),
                    ("fuel_scale", chp.FuelScale),
                }
            )
            {
                if (scale.Range().Lowest is var factor and > HighestEfficiency)
                {
                    findings.Warn(
                        row.At(column),
                        $"It multiplies the curve by {factor}. If {factor}% is meant, write the % too."
                    );
                }
            }
        }
    }

    private void OfStarts()
    {
        IEnumerable<(Plant Plant, Row Row)> idleForFree =
        [
            .. Boilers.Where(boiler => boiler.Plant.IdleFuel.IsZero),
            .. Chps.Where(chp =>
                !chp.Plant.HasPatterns
                && chp.Plant.Modes.Index().Any(mode => mode.Item.Min == 0 && chp.Plant.FuelIn(mode.Index).At(0) == 0)
            ),
        ];
        foreach (
            var (plant, row) in idleForFree.Where(own =>
                own.Plant is { Min.IsZero: true, RunningCost.IsZero: true }
                && own.Plant.StartCost + own.Plant.StopCost > 0
            )
        )
        {
            findings.Warn(
                row.At(plant.StartCost > 0 ? "start_cost" : "stop_cost"),
                $"With a `min` of 0, {Quote.Text(plant.Name)} idles for free instead of stopping, so it pays this at most once. Give it a `min` or a `running_cost`."
            );
        }
    }

    private void OfFuelPrices()
    {
        foreach (
            var (chp, row) in Chps.Where(chp =>
                chp.Row["fuel_price"] is null
                && chp.Plant.Modes.Index().Any(mode => chp.Plant.FuelIn(mode.Index) != default)
            )
        )
        {
            findings.Warn(
                row.At("fuel_price"),
                $"{Quote.Text(chp.Name)} has no fuel price, so its fuel costs 1 a unit. Give the price, or write 1 if its curve is in money."
            );
        }
    }

    private void OfClockChanges()
    {
        var horizon = scenario.Horizon;
        var change = horizon
            .Zone.GetZoneIntervals(horizon.Start, horizon.InstantAt(horizon.Count))
            .Skip(1)
            .FirstOrDefault();
        if (change is not null && Chps.FirstOrDefault(chp => chp.Plant.HasPatterns).Row is { } row)
        {
            findings.Warn(
                row.At("chp"),
                $"Patterns keep days of 24 hours from the horizon's start, so when the clocks change on {change.IsoLocalStart:uuuu-MM-dd} they shift an hour against the clock. Plan each side of that date apart, or set `patterns` to generated."
            );
        }
    }

    private void OfOpposedLinks()
    {
        var open = OpenWays().ToLookup(own => (own.Way.From, own.Way.To));
        foreach (
            var (link, row, way) in open.SelectMany(same => same)
                .Where(own => !own.Link.Loss.IsZero && own.Link.ReverseCapacity.IsZero)
        )
        {
            if (
                open[(way.To, way.From)]
                    .FirstOrDefault(other =>
                        other.Link != link
                        && (other.Link.Loss.IsZero || !other.Link.ReverseCapacity.IsZero || other.Row.Line < row.Line)
                    )
                    .Link is
                { } opposed
            )
            {
                findings.Warn(
                    row.At("link"),
                    $"It runs against {Quote.Text(opposed.Name)}, so a plan can get rid of heat in losses by using both at once. If they are one pipe, keep one and give it a `reverse_capacity`."
                );
            }
        }
    }

    /// <summary>A list of costs from a spreadsheet often ends in its own sum, which would count them twice.</summary>
    private void OfTotals()
    {
        const double Rounding = 1e-6;
        var costs = edits[Schema.FixedCosts];
        if (
            costs is [_, _, .., var last]
            && Math.Abs(costs.SkipLast(1).Sum(row => row.Number("amount")) - last.Number("amount"))
                < Rounding * Math.Abs(last.Number("amount"))
        )
        {
            findings.Warn(
                last.At("amount"),
                $"{Quote.Text(last.Name)} is the sum of the rows above it. If it is their total, take it out, or they count twice."
            );
        }
    }

    private void OfNodes()
    {
        var equipped = scenario
            .Plants.Select(plant => plant.Node)
            .Concat(scenario.Sources.Select(source => source.Node))
            .Concat(scenario.Tanks.Select(tank => tank.Node))
            .ToHashSet();
        var ways = OpenWays().Select(own => own.Way).ToList();
        var (senders, receivers) = (
            ways.ToLookup(way => way.To, way => way.From),
            ways.ToLookup(way => way.From, way => way.To)
        );
        foreach (var (index, node) in scenario.Nodes.Index().Where(node => !equipped.Contains(node.Index)))
        {
            var place = edits[Schema.Nodes][index].At("node");
            if (node.Demand.Range().Highest > 0 && !senders.Contains(index))
            {
                findings.Warn(
                    place,
                    $"{Quote.Text(node.Name)} has demand, but no plant and no link that leads to it. Add one, or give a link a `reverse_capacity`."
                );
            }
            else if (
                node.Demand.Range().Highest == 0
                && node.DumpMax.IsZero
                && !senders[index].Any(sender => receivers[index].Any(receiver => receiver != sender))
            )
            {
                findings.Warn(
                    place,
                    $"{Quote.Text(node.Name)} has no demand, no plant and no link that leads onward. Give it a column in `demand`, or take it out."
                );
            }
        }
    }
}
