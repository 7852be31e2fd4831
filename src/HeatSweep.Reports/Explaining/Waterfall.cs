namespace HeatSweep.Reports;

/// <summary>One part of a difference in net.</summary>
internal sealed record Mover(string Name, double Value)
{
    /// <summary>Of a plant: how much more heat it makes.</summary>
    public double Heat { get; init; }

    /// <summary>Of a kind of money: more of it is a gain.</summary>
    public bool IsIncome { get; init; }

    /// <summary>Of a plant: its cost is after its power sales and reserves.</summary>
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

    private string Earnings { get; init; } = "";

    /// <summary>What the plants earn beside heat, in words.</summary>
    public static string EarningsIn(IEnumerable<Totals> plans) =>
        plans.Any(totals => totals.Money.ContainsKey(MoneyKind.Reserves)) ? "power sales and reserves" : "power sales";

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
            .. Kinds([own, other])
                .Select(kind => new Mover(kind.Name, kind.Amount(own) - kind.Amount(other))
                {
                    IsIncome = kind.IsIncome,
                }),
            new(Capital, other.Capital - own.Capital),
            new(Fixed, other.Fixed - own.Fixed),
        ];
        var hasAssets = own.Assets.Count > 0 && other.Assets.Count > 0;
        return new(
            total,
            Largest(byKind, total, reference.Noise),
            hasAssets ? ByPlant(own, other, reference.Noise) : []
        )
        {
            Earnings = EarningsIn([own, other]),
        };
    }

    /// <summary>The kinds of money in some plans, with each reserve as one where they all tell those apart.</summary>
    public static IEnumerable<(string Name, bool IsIncome, Func<Totals, double> Amount)> Kinds(
        IReadOnlyList<Totals> plans
    )
    {
        var areApart = plans.All(totals => totals.Grid is not null || !totals.Money.ContainsKey(MoneyKind.Reserves));
        foreach (var kind in Enum.GetValues<MoneyKind>().Where(kind => kind != MoneyKind.Reserves || !areApart))
        {
            yield return (
                NameOf(kind),
                kind is MoneyKind.HeatSales or MoneyKind.PowerSales or MoneyKind.Reserves,
                totals => totals.Money.GetValueOrDefault(kind)
            );
        }

        var reserves = plans.SelectMany(totals => totals.Grid?.Reserves ?? []).Select(reserve => reserve.Reserve);
        foreach (var name in reserves.Distinct().Where(_ => areApart))
        {
            yield return ($"Reserve {name}", true, totals =>
                totals.Grid?.Reserves.FirstOrDefault(reserve => reserve.Reserve == name)?.Earned ?? 0
            );
        }
    }

    private static string NameOf(MoneyKind kind) =>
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
            MoneyKind.PowerBought => "Power bought",
            MoneyKind.GridFees => "Grid fees",
            MoneyKind.PeakCharges => "Peak charges",
            MoneyKind.Reserves => "Reserves",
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
            var name =
                kind.Name == NameOf(MoneyKind.ChpFuel)
                    ? kind.Name
                    : $"{char.ToLowerInvariant(kind.Name[0])}{kind.Name[1..]}";
            return $"{name} ({words.Money(Math.Abs(kind.Value))} {MoreOrLess(kind.IsIncome ? kind.Value : -kind.Value)})";
        }

        string OfPlant(Mover plant)
        {
            var heat = plant.Heat == 0 ? "the same" : $"{words.Heat(Math.Abs(plant.Heat))} {MoreOrLess(plant.Heat)}";
            return $"{plant.Name} makes {heat} heat and costs {words.Money(Math.Abs(plant.Value))} {MoreOrLess(-plant.Value)}{(plant.SellsPower ? $" after its {Earnings}" : "")}";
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
