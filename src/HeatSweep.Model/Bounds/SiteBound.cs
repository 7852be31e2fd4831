namespace HeatSweep.Model;

/// <summary>
/// The bound by sites. Let each site sell into its links, and buy from them, at given prices, whatever the other end
/// does, and pay for transfer instead of keeping the cap. In a real plan those payments cancel, and no site can beat
/// its own best, so the sum of those bests bounds every plan. Unlike in the price bound, each site keeps its own
/// balance.
/// </summary>
internal static class SiteBound
{
    /// <summary>
    /// The most states, or moves, that a certificate may ask one site to follow. It limits a check's work.
    /// </summary>
    public const int MostStates = 20_000;

    /// <summary>
    /// It holds for any certificate that passes <see cref="Check"/>, and is the same on any number of threads.
    /// </summary>
    public static double Of(SiteMap map, Prices prices, SiteCertificate certificate, ParallelOptions? parallel = null)
    {
        var options = parallel ?? new();
        var scenario = map.Scenario;
        var grid = prices.Grid.FittedTo(scenario);
        var pieces = Piece.AllOf(map.Under(prices.Limits).Under(grid), certificate.Detail);
        var values = new double[pieces.Count];
        List<Piece> hardestFirst =
        [
            .. pieces.OrderByDescending(piece => (piece.Store.Tanks.Length > 0, JointGraph.StatesOf(piece.Scheduled))),
        ];
        Workers.For(values.Length, options, rank =>
            values[rank] = Of(hardestFirst[rank], scenario, new(prices, grid), certificate, options)
        );
        return map.FixedProfit(scenario.Horizon.All)
            + PriceBound.Allowance(scenario, prices, scenario.Horizon.All)
            + Levies.Allowance(scenario, prices.Limits)
            + grid.Allowance(
                scenario,
                scenario.Horizon.All,
                pieces.Aggregate(GridScope.None, (all, piece) => all.And(piece.WholeScope))
            )
            + values.Sum();
    }

    public static IEnumerable<Violation> Check(SiteMap map, SiteCertificate certificate)
    {
        var detail = certificate.Detail;
        var isSane = detail is { Tolerance: >= 0 and < double.PositiveInfinity, Coarsening: >= 0 and <= 1 };
        if (!isSane || detail.Pieces is < 1 or > Drawing.MostPieces)
        {
            yield return Fault("Its tolerance, coarsening or count of pieces is out of range");
        }

        foreach (var name in detail.Scheduled.Except(map.Units.Select(unit => unit.Plant.Name)).Take(1))
        {
            yield return Fault($"It schedules '{name}', which is no plant");
        }

        foreach (var name in detail.Joined.Except(map.Scenario.Links.Select(link => link.Name)).Take(1))
        {
            yield return Fault($"It joins '{name}', which is no link");
        }

        foreach (var piece in Piece.AllOf(map, detail).Where(piece => !IsWithinReach(piece.Scheduled)).Take(1))
        {
            yield return Fault($"It schedules too many plants together at {map.Scenario.Nodes[piece.Site.Node].Name}");
        }

        if (detail.Peaks?.Any(cuts => cuts?.Fits(map.Scenario) != true) == true)
        {
            yield return Fault("Its cuts are not rising peaks for each period of a meter");
        }

        // Prices beyond these serve no bound, and their sums could overflow.
        var limit = PriceLimit(map.Scenario);
        if (!certificate.Columns.All(column => Array.TrueForAll(column, price => Math.Abs(price) <= limit)))
        {
            yield return Fault("One of its prices is not a number within twice the imbalance penalty");
        }

        static Violation Fault(string what) => new(Rule.Bound, $"The certificate proves no site bound. {what}.");
    }

    public static double PriceLimit(Scenario scenario) => 2 * scenario.ImbalancePenalty;

    public static bool IsWithinReach(IReadOnlyList<Unit> units, int mostStates = MostStates) =>
        JointGraph.WorkOf(units) <= mostStates && JointGraph.MovesOf(units) <= MostStates;

    private static double Of(
        Piece piece,
        Scenario scenario,
        BoundPrices given,
        SiteCertificate certificate,
        ParallelOptions parallel
    )
    {
        var (site, scheduled, store, detail) = (piece.Site, piece.Scheduled, piece.Store, certificate.Detail);
        var prices = given.All;
        var supply = new PricedSite(piece, scenario, given, certificate, scenario.Horizon.All);
        var (tank, heatPrice) = (store.Sum, new Hourly<double>(prices.Heat[site.Node]));
        var cyclePrice = tank.IsCyclic ? prices.Cycles[store.Tanks[0]] : (double?)null;
        var lastMax = tank.MaxAt(scenario.Horizon.Count - 1);
        double[] endLevels = [Math.Min(tank.IsCyclic ? tank.Min : tank.Target, lastMax), lastMax];
        var problem = new SiteProblem(new(scheduled), tank, scenario.Horizon.All, supply)
        {
            Penalty = scenario.ImbalancePenalty,
            Precision = new(detail.Tolerance, detail.Coarsening, new(detail.Pieces, IsOutside: true)),
            Before = [.. scheduled.Select(unit => unit.Graph.Only(PlantGraph.Initial))],
            After = [.. scheduled.Select(unit => new double[unit.Graph.Width])],
            StartLevel = tank.Initial,
            StartPrice = cyclePrice,
            EndValue = [.. endLevels.Distinct().Select(level => new Point(level, level * cyclePrice ?? 0))],
            HeatPrice = heatPrice,
            StorePrice = store.Tanks is [var first, ..] ? new(certificate.Tanks[first]) : heatPrice,
        };
        var branching = (
            from cuts in detail.Peaks ?? []
            from meter in piece.Scope.Meters
            where scenario.Meters[meter].Name == cuts.Meter && cuts.Cuts.Length > 0
            select new PeakBranching(scenario, meter, cuts)
        ).FirstOrDefault();
        var best = branching?.Bound(
            problem,
            given,
            own => new PricedSite(piece, scenario, own, certificate, scenario.Horizon.All),
            parallel
        ) ?? SiteProgramme.Bound(problem, parallel.CancellationToken);
        return best + supply.EarnedApart();
    }
}
