namespace HeatSweep.Model;

/// <summary>What one way can carry in an hour, and at what cost for a unit sent.</summary>
/// <param name="Owner">For the offers that come of it.</param>
internal readonly record struct Passage(double Limit, double Delivery, double Toll, int Owner);

/// <summary>
/// A neighbour's merit order as it looks from the other end of a link. The neighbour first balances itself, and what it
/// could give or take beyond that becomes offers. Past its own offers it can always fall back on imbalance.
/// </summary>
internal static class Trade
{
    /// <summary>Offers what the neighbour can send, and returns the lowest price of it.</summary>
    public static double AddImports(SupplyCurve ours, SupplyCurve theirs, Passage way, double penalty)
    {
        var offers = theirs.Offers;
        var (sent, spare, cheapest) = (0.0, theirs.Least, double.PositiveInfinity);
        for (var rank = -1; sent < way.Limit; rank++)
        {
            var price =
                rank < 0 ? -penalty
                : rank < offers.Length ? Clamp(offers[rank].Price, penalty)
                : penalty;
            spare +=
                rank < 0 ? 0
                : rank < offers.Length ? offers[rank].Amount
                : double.PositiveInfinity;
            if (spare > sent)
            {
                var (reached, delivered) = (double.MinNative(spare, way.Limit), (price + way.Toll) / way.Delivery);
                ours.AddRange(0, (reached - sent) * way.Delivery, delivered, way.Owner);
                (sent, cheapest) = (reached, double.MinNative(cheapest, delivered));
            }
        }

        return cheapest;
    }

    /// <summary>Offers to send the neighbour less than the way's limit.</summary>
    /// <param name="most">The most that a unit sent may earn.</param>
    public static void AddExports(SupplyCurve ours, SupplyCurve theirs, Passage way, double penalty, double most)
    {
        var offers = theirs.Offers;
        var (sent, wanted) = (0.0, -theirs.Most);
        for (var rank = offers.Length; sent < way.Limit; rank--)
        {
            var price =
                rank < 0 ? -penalty
                : rank < offers.Length ? Clamp(offers[rank].Price, penalty)
                : penalty;
            wanted +=
                rank < 0 ? double.PositiveInfinity
                : rank < offers.Length ? offers[rank].Amount
                : 0;
            if (wanted > sent * way.Delivery)
            {
                var reached = double.MinNative(wanted / way.Delivery, way.Limit);
                ours.AddRange(sent - reached, 0, double.MinNative(most, price * way.Delivery - way.Toll), way.Owner);
                sent = reached;
            }
        }
    }

    private static double Clamp(double price, double penalty) =>
        double.MinNative(penalty, double.MaxNative(-penalty, price));
}
