using System.IO.Compression;
using System.Text;
using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>
/// What the report draws of one plan, packed: base 64 of gzip of JSON, with each series rounded to what a screen can
/// show.
/// </summary>
internal sealed record PlanView(string Scenario, IReadOnlyList<string> Plants, string Packed)
{
    private const int MostTanks = 30;
    private const int MostChps = 60;

    public static PlanView Of(string id, VerifiedPlan result)
    {
        var (scenario, plan, horizon) = (result.Scenario, result.Plan, result.Scenario.Horizon);
        var layers = HeatLayer.Of(scenario, plan);
        var view = new
        {
            // Minutes on the local clock, as steps, which are all 60 but where the clocks change.
            Clock = Steps(
                horizon.All.Each().Select(hour => horizon.LocalAt(hour).InUtc().ToInstant().ToUnixTimeSeconds() / 60)
            ),
            Demand = Pack(horizon, hour => scenario.Nodes.Sum(node => node.Demand[hour])),
            Unserved = result.Ledger.Shortfall == 0
                ? null
                : Pack(horizon, hour => plan.Shortfall.Sum(node => node[hour])),
            Price = scenario.PowerPrice.IsZero ? null : Pack(horizon, hour => scenario.PowerPrice[hour]),
            Plants = layers.Select(layer => new { layer.Name, Heat = Pack(horizon, hour => layer.Heat[hour]) }),
            Tanks = scenario
                .Tanks.Index()
                .Where(tank => !scenario.Unbuilt.Contains(tank.Item.Name))
                .OrderByDescending(tank => tank.Item.Max)
                .Take(MostTanks)
                .Select(tank => new
                {
                    tank.Item.Name,
                    tank.Item.Max,
                    Level = Pack(horizon, hour => plan.Level[tank.Index][hour], 200),
                }),
            Chps = scenario
                .Chps.Index()
                .Where(chp => !scenario.Unbuilt.Contains(chp.Item.Name))
                .OrderByDescending(chp => chp.Item.Max.Range().Highest)
                .Take(MostChps)
                .Select(chp => new
                {
                    chp.Item.Name,
                    Modes = chp.Item.Modes.Select(mode => mode.Name),
                    Hours = plan.ChpMode[chp.Index],
                }),
            Nodes = scenario
                .Nodes.Zip(MapLayout.Of(scenario))
                .Select(
                    (node, n) =>
                        new
                        {
                            node.First.Name,
                            X = Math.Round(node.Second.X, 4),
                            Y = Math.Round(node.Second.Y, 4),
                            Kind = scenario.Chps.Any(chp => chp.Node == n) ? "chp"
                            : scenario.Boilers.Any(boiler => boiler.Node == n) ? "plant"
                            : scenario.Sources.Any(source => source.Node == n) ? "source"
                            : "demand",
                            IsImbalanced = plan.Shortfall[n].Any(amount => amount > 0)
                                || plan.Surplus[n].Any(amount => amount > 0),
                        }
                ),
            Links = scenario
                .Links.Index()
                .Where(link => link.Item.HasCapacity)
                .Select(link => LinkUse(link.Item, plan.Flow[link.Index])),
        };

        using var bytes = new MemoryStream();
        using (var packed = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            packed.Write(Encoding.UTF8.GetBytes(Json.Compact(view)));
        }

        return new(id, layers.ConvertAll(layer => layer.Name), Convert.ToBase64String(bytes.ToArray()));
    }

    private static object LinkUse(Link link, double[] flows)
    {
        var shares = flows
            .Select(
                (flow, hour) =>
                    flow == 0 ? 0
                    : flow > 0 ? flow / link.Capacity[hour]
                    : -flow / link.ReverseCapacity[hour]
            )
            .ToList();
        return new
        {
            link.Name,
            link.From,
            link.To,
            link.IsTransfer,
            Capacity = Math.Max(link.Capacity.Range().Highest, link.ReverseCapacity.Range().Highest),
            Use = Math.Round(shares.Average(share => Math.Min(1, share)), 3),
            HoursFull = shares.Count(share => share > 1 - 1e-6),
        };
    }

    private static Packing Pack(Horizon horizon, Func<int, double> value, int levels = 1000)
    {
        var values = horizon.All.Each().Select(value).ToList();
        var unit = values.Max(Math.Abs) is var largest and > 0
            ? Math.Pow(10, Math.Floor(Math.Log10(largest / levels) + 0.5))
            : 1;
        return new(unit, Steps(values.Select(amount => (long)Math.Round(amount / unit))));
    }

    private static long[] Steps(IEnumerable<long> values) =>
        values.ToArray() is var all
            ? [.. all.Select((value, index) => index == 0 ? value : value - all[index - 1])]
            : [];

    private sealed record Packing(double Unit, long[] Steps);
}
