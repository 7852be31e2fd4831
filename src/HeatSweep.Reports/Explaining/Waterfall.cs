namespace HeatSweep.Reports;

/// <summary>One part of a difference in net.</summary>
internal sealed record Mover(string Name, double Value)
{
    /// <summary>Of a plant: how much more heat it makes.</summary>
    public double Heat { get; init; }

    /// <summary>Of a plant: its cost is after its power sales.</summary>
    public bool SellsPower { get; init; }
}

/// <summary>
/// A scenario's difference in net from its reference, before any imbalance penalty, taken apart.
/// </summary>
/// <param name="ByKind">These add up to the total.</param>
/// <param name="ByAsset">
/// The plants whose cost changes most. Demand pays for heat, so a plant that makes less costs less, and that is no gain of
/// its own. Empty where the sweep had no room for the assets' totals.
/// </param>
internal sealed record Waterfall(double Total, IReadOnlyList<Mover> ByKind, IReadOnlyList<Mover> ByAsset)
{
    private const string Rest = "All else";
    private const string Capital = "Capital";
    private const string Fixed = "Fixed costs";
    private const int MostBars = 10;
    private const int MostNamed = 3;

    // A mover under this share of the largest is not worth a mention.
    private const double LeastShare = 0.05;

    /// <summary>Null unless both have their totals.</summary>
    public static Waterfall? Between(Figures? scenario, Figures? reference)
    {
        if ((scenario?.Totals, reference?.Totals) is not ({ } own, { } other))
        {
            return null;
        }

        var total = scenario!.OperatingNet - reference!.OperatingNet;
        List<Mover> byKind =
        [
            .. Enum.GetValues<MoneyKind>()
                .Select(kind => new Mover(
                    NameOf(kind),
                    own.Money.GetValueOrDefault(kind) - other.Money.GetValueOrDefault(kind)
                )),
            new(Capital, other.Capital - own.Capital),
            new(Fixed, other.Fixed - own.Fixed),
        ];
        var hasAssets = own.Assets.Count > 0 && other.Assets.Count > 0;
        return new(
            total,
            Largest(byKind, total, reference.Noise),
            hasAssets ? ByPlant(own, other, reference.Noise) : []
        );
    }

    public static string NameOf(MoneyKind kind) =>
        kind switch
        {
            MoneyKind.HeatSales => "Heat sales",
            MoneyKind.PowerSales => "Power sales",
            MoneyKind.Boilers => "Boiler fuel and cost",
            MoneyKind.ChpFuel => "CHP fuel",
            MoneyKind.Carbon => "Carbon",
            MoneyKind.Sources => "Heat from sources",
            MoneyKind.Running => "Running costs",
            MoneyKind.Starts => "Starts and stops",
            MoneyKind.Transport => "Pipes and tanks",
            MoneyKind.Dumping => "Dumped heat",
            _ => "Missed limits",
        };

    /// <summary>The largest movers, as a sentence; null if nothing moves.</summary>
    public string? Sentence(string label, MoneyWords words)
    {
        var kinds = Named(ByKind).ConvertAll(OfKind);
        var plants = Named(ByAsset).ConvertAll(OfPlant);
        return kinds.Count == 0
            ? null
            : $"In the scenario {label}, the largest {(kinds.Count > 1 ? "movers are" : "mover is")} {Wording.Listed(kinds)}.{(plants.Count > 0 ? $" By plant: {string.Join("; ", plants)}." : "")}";

        List<Mover> Named(IEnumerable<Mover> movers) =>
            [
                .. movers
                    .Where(mover =>
                        mover.Name != Rest
                        && Math.Abs(mover.Value) > LeastShare * Math.Abs(ByKind.Count > 0 ? ByKind[0].Value : 0)
                    )
                    .Take(MostNamed),
            ];

        // A cost that rises lowers the net.
        string OfKind(Mover kind)
        {
            var isSale = kind.Name == NameOf(MoneyKind.HeatSales) || kind.Name == NameOf(MoneyKind.PowerSales);
            var name = kind.Name == NameOf(MoneyKind.ChpFuel) ? kind.Name : kind.Name.ToLowerInvariant();
            return $"{name} ({words.Money(Math.Abs(kind.Value))} {MoreOrLess(isSale ? kind.Value : -kind.Value)})";
        }

        string OfPlant(Mover plant)
        {
            var heat = plant.Heat == 0 ? "the same" : $"{words.Heat(Math.Abs(plant.Heat))} {MoreOrLess(plant.Heat)}";
            return $"{plant.Name} makes {heat} heat and costs {words.Money(Math.Abs(plant.Value))} {MoreOrLess(-plant.Value)}{(plant.SellsPower ? " after its power sales" : "")}";
        }

        static string MoreOrLess(double amount) => amount > 0 ? "more" : "less";
    }

    private static List<Mover> ByPlant(Totals own, Totals other, double noise) =>
        [
            .. (
                from side in new[] { (own.Assets, Sign: 1), (other.Assets, Sign: -1) }
                from asset in side.Assets
                where asset.IsPlant
                group (Of: asset, side.Sign) by asset.Asset into both
                let heat = both.Sum(part => part.Sign * part.Of.Heat)
                let plant = new Mover(both.Key, both.Sum(part => part.Sign * (part.Of.Revenue - part.Of.Cost)))
                {
                    Heat = Math.Abs(heat) > Model.Tolerances.For(both.Max(part => Math.Abs(part.Of.Heat))) ? heat : 0,
                    SellsPower = both.Any(part => part.Of.Revenue != 0),
                }
                where Math.Abs(plant.Value) > noise || plant.Heat != 0
                orderby Math.Abs(plant.Value) descending
                select plant
            ).Take(MostBars),
        ];

    private static List<Mover> Largest(IEnumerable<Mover> movers, double total, double noise)
    {
        List<Mover> largest =
        [
            .. movers.Where(IsFelt).OrderByDescending(mover => Math.Abs(mover.Value)).Take(MostBars),
        ];
        var rest = new Mover(Rest, total - largest.Sum(mover => mover.Value));
        return IsFelt(rest) ? [.. largest, rest] : largest;

        bool IsFelt(Mover mover) => Math.Abs(mover.Value) > noise;
    }
}
