namespace HeatSweep.Reports;

/// <summary>One part of a difference in profit.</summary>
internal sealed record Mover(string Name, double Value)
{
    /// <summary>Of an asset: how much more heat it makes or carries.</summary>
    public double Heat { get; init; }
}

/// <summary>
/// A scenario's difference in operating profit from its reference, taken apart in two ways. Each adds up to it.
/// </summary>
/// <param name="ByAsset">Empty where the sweep had no room for the assets' totals.</param>
internal sealed record Waterfall(double Total, IReadOnlyList<Mover> ByKind, IReadOnlyList<Mover> ByAsset)
{
    private const string Rest = "All else";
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

        var total = own.OperatingProfit - other.OperatingProfit;
        var byKind = Enum.GetValues<MoneyKind>()
            .Select(kind => new Mover(
                NameOf(kind),
                own.Money.GetValueOrDefault(kind) - other.Money.GetValueOrDefault(kind)
            ))
            .ToList();
        var byAsset = own
            .Assets.Select(asset => new Mover(asset.Asset, asset.Revenue - asset.Cost) { Heat = asset.Heat })
            .Concat(
                other.Assets.Select(asset => new Mover(asset.Asset, asset.Cost - asset.Revenue) { Heat = -asset.Heat })
            )
            .GroupBy(
                part => part.Name,
                (name, parts) => new Mover(name, parts.Sum(part => part.Value)) { Heat = parts.Sum(part => part.Heat) }
            );

        // Demand pays for heat, so its sales belong to no asset.
        var hasAssets = own.Assets.Count > 0 && other.Assets.Count > 0;
        return new(
            total,
            Largest(byKind, total),
            hasAssets ? Largest(byAsset.Append(byKind[(int)MoneyKind.HeatSales]), total) : []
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
    public string? Sentence(string label, CaseInfo units)
    {
        var kinds = Named(ByKind).ConvertAll(OfKind);
        var assets = Named(ByAsset.Where(mover => mover.Name != NameOf(MoneyKind.HeatSales))).ConvertAll(OfAsset);
        return kinds.Count == 0
            ? null
            : $"In the scenario {label}, the largest {(kinds.Count > 1 ? "movers are" : "mover is")} {Wording.Listed(kinds)}.{(assets.Count > 0 ? $" By plant, profit changes most at {Wording.Listed(assets)}." : "")}";

        List<Mover> Named(IEnumerable<Mover> movers) =>
            [
                .. movers
                    .Where(mover =>
                        mover.Name != Rest
                        && Math.Abs(mover.Value) >= LeastShare * Math.Abs(ByKind.Count > 0 ? ByKind[0].Value : 0)
                    )
                    .Take(MostNamed),
            ];

        // A cost that rises lowers the profit.
        string OfKind(Mover kind)
        {
            var isSale = kind.Name == NameOf(MoneyKind.HeatSales) || kind.Name == NameOf(MoneyKind.PowerSales);
            var name = kind.Name == NameOf(MoneyKind.ChpFuel) ? kind.Name : kind.Name.ToLowerInvariant();
            return $"{name} ({MoreOrLess(isSale ? kind.Value : -kind.Value, units.Currency)})";
        }

        string OfAsset(Mover asset) =>
            $"{asset.Name} ({(asset.Value > 0 ? "+" : "")}{Wording.Round(asset.Value, units.Currency)}{(Math.Abs(asset.Heat) >= Difference.Cent ? $", with {MoreOrLess(asset.Heat, units.HeatUnit)} heat" : "")})";

        static string MoreOrLess(double amount, string unit) =>
            $"{Wording.Round(Math.Abs(amount), unit)} {(amount > 0 ? "more" : "less")}";
    }

    private static List<Mover> Largest(IEnumerable<Mover> movers, double total)
    {
        List<Mover> largest =
        [
            .. movers.Where(IsFelt).OrderByDescending(mover => Math.Abs(mover.Value)).Take(MostBars),
        ];
        var rest = new Mover(Rest, total - largest.Sum(mover => mover.Value));
        return IsFelt(rest) ? [.. largest, rest] : largest;

        static bool IsFelt(Mover mover) => Math.Abs(mover.Value) >= Difference.Cent;
    }
}
