namespace HeatSweep.Model;

/// <summary>
/// What a site can give or take in each hour, apart from its store and the plants that are being scheduled.
/// </summary>
internal interface ISiteSupply
{
    /// <summary>Null if there is none. Unless it has a plant that is being scheduled, its offer is part of the filling.</summary>
    GridGroup? Group { get; }

    void Fill(SupplyCurve supply, int hour);
}

/// <summary>How exactly a programme works. Every shortcut here only raises values, so a bound stays one.</summary>
/// <param name="Tolerance">The money by which an hour may raise a value, to save corners.</param>
/// <param name="Coarsening">A value may be raised further by this share of how far it lies behind the best.</param>
internal sealed record Precision(double Tolerance, double Coarsening, Drawing Drawing);

/// <summary>Which states a search keeps in each hour. It drops the rest, so it proves nothing.</summary>
/// <param name="Width">How many of the best.</param>
/// <param name="Reach">How far behind the best they may lie, in money.</param>
internal sealed record Beam(int Width, double Reach);

/// <summary>Some plants of a site and its store, to be scheduled together over some hours.</summary>
internal sealed record SiteProblem(JointGraph Plants, Tank Store, Hours Hours, ISiteSupply Supply)
{
    public required double Penalty { get; init; }
    public required Precision Precision { get; init; }

    /// <summary>By plant and state: what starting there is worth, or −∞.</summary>
    public required double[][] Before { get; init; }

    /// <summary>By plant and state: what ending there is worth, or −∞.</summary>
    public required double[][] After { get; init; }
    public required double StartLevel { get; init; }

    /// <summary>If set, a bound may start at any level instead, and pays this for each unit of it.</summary>
    public double? StartPrice { get; init; }

    /// <summary>The levels at which the store may end, and what each is worth.</summary>
    public required Point[] EndValue { get; init; }

    /// <summary>Roughly what heat is worth at the site. It only steers where the programme takes care.</summary>
    public required Hourly<double> HeatPrice { get; init; }

    /// <summary>The same for heat in the store.</summary>
    public required Hourly<double> StorePrice { get; init; }

    /// <summary>The owner of the first plant's offers, if they are to be told apart. The others follow.</summary>
    public int? FirstOwner { get; init; }

    /// <summary>Null to keep every state.</summary>
    public Beam? Beam { get; init; }

    /// <summary>The states before each hour of a known schedule, which the beam keeps so as to do no worse.</summary>
    public Hourly<int>? Incumbent { get; init; }
}
