namespace HeatSweep.Model;

/// <summary>
/// A site whose plants share a meter with those of its neighbour, the home. Their hours then depend on each other, so the home's
/// programme takes them over, with the link between.
/// </summary>
/// <param name="Out">From the home.</param>
/// <param name="Lent">Its plants behind such meters.</param>
internal sealed record Annex(Site Home, Site Site, Way? Out, Way? In, Unit[] Lent)
{
    public int Link => (Out ?? In)!.LinkIndex;

    /// <summary>A meter's home is where its largest plant stands, a CHP if it has one. No site is both a home and an annex.</summary>
    /// <param name="largest">The most heat that a plant or link may have.</param>
    public static List<Annex> AllOf(SiteMap map, double largest)
    {
        var annexes = new List<Annex>();
        foreach (var behind in map.Units.Where(unit => unit.Meter is not null).GroupBy(unit => unit.Meter))
        {
            var home = SiteOf(behind.MaxBy(unit => (unit.Plant is Chp, unit.MostHeat))!);
            var others = behind
                .Where(unit => SiteOf(unit).Index != home.Index)
                .GroupBy(unit => SiteOf(unit).Index)
                .Select(lent => Between(home, map.Sites[lent.Key], [.. lent], largest))
                .ToList();
            var isFree = others.TrueForAll(annex =>
                annex is not null
                && !annexes.Exists(known =>
                    known.Site.Index == home.Index
                    || known.Site.Index == annex.Site.Index
                    || known.Home.Index == annex.Site.Index
                )
            );
            annexes.AddRange(isFree ? others.OfType<Annex>() : []);
        }

        return annexes;

        Site SiteOf(Unit unit) => map.Sites[map.SiteOf[unit.Plant.Node]];
    }

    /// <summary>A group can follow neither ramps, nor a mixture of patterns, nor the transfer cap.</summary>
    private static Annex? Between(Site home, Site site, Unit[] lent, double largest)
    {
        var (outward, inward) = (
            Array.FindAll(home.Sending, way => way.Receiver == site.Index),
            Array.FindAll(home.Receiving, way => way.Sender == site.Index)
        );
        Way[] ways = [.. outward, .. inward];
        var fits =
            ways.DistinctBy(way => way.LinkIndex).Count() == 1
            && Array.TrueForAll(ways, way => !way.IsCapped && way.Capacity <= largest)
            && Array.TrueForAll(lent, unit =>
                unit is { IsRamped: false, HasPatterns: false } && unit.MostHeat <= largest
            );
        return fits ? new(home, site, outward.FirstOrDefault(), inward.FirstOrDefault(), lent) : null;
    }
}

/// <summary>An annex as a <see cref="GridGroup"/> meets it, hour by hour.</summary>
/// <param name="fill">Its merit order without the plants that it lends.</param>
internal sealed class AnnexSupply(
    Annex annex,
    Action<SupplyCurve, int> fill,
    Func<Way, int, Passage> passageOf,
    double penalty
)
{
    private readonly SupplyCurve _whole = new();

    public SupplyCurve Rest { get; } = new();

    public double Penalty => penalty;

    /// <summary>With no limit where there is no such way, as is <see cref="In"/>.</summary>
    public Passage Out { get; private set; }

    public Passage In { get; private set; }

    public bool Lends(Unit unit) => annex.Lent.Any(own => own.Index == unit.Index);

    public void MoveTo(int hour)
    {
        fill(Rest, hour);
        (Out, In) = (
            annex.Out is { } outward ? passageOf(outward, hour) : default,
            annex.In is { } inward ? passageOf(inward, hour) : default
        );
    }

    /// <summary>A copy of the rest, for the lent plants to add their own offers to.</summary>
    public SupplyCurve Open()
    {
        _whole.CopyFrom(Rest);
        return _whole;
    }

    /// <summary>Offers the home what that can then send or take.</summary>
    public void TradeWith(SupplyCurve home)
    {
        home.AddGainOf(_whole, penalty);
        Trade.AddImports(home, _whole, In, penalty);
        Trade.AddExports(home, _whole, Out, penalty, double.PositiveInfinity);
    }
}
