namespace HeatSweep.Model;

/// <summary>
/// A merit order for one site and hour: the least net heat that its parts can give, and then offers of more, cheapest
/// first. Taking less from a cooler or sending less away counts as an offer. It is reused from hour to hour.
/// </summary>
internal sealed class SupplyCurve
{
    public const int NoOwner = -1;

    private Offer[] _offers = new Offer[32];
    private Output[] _scratch = [];
    private int _count;
    private double _largestOther;

    public double Least { get; private set; }

    public double Most { get; private set; }

    /// <summary>The money made at <see cref="Least"/>.</summary>
    public double Gain { get; private set; }

    public ReadOnlySpan<Offer> Offers => _offers.AsSpan(0, _count);

    public void Reset(double least) => (Least, Most, Gain, _count, _largestOther) = (least, least, 0, 0, 0);

    public void CopyFrom(SupplyCurve other)
    {
        if (_offers.Length < other._offers.Length)
        {
            _offers = new Offer[other._offers.Length];
        }

        other.Offers.CopyTo(_offers);
        (Least, Most, Gain, _count) = (other.Least, other.Most, other.Gain, other._count);
        _largestOther = other._largestOther;
    }

    /// <summary>Room to draw curves in, so that callers need not allocate any.</summary>
    public Span<Output> Scratch(int length) => _scratch.Length >= length ? _scratch : _scratch = new Output[length];

    /// <summary>Adds a part that gives from <paramref name="low"/> to <paramref name="high"/> at one price.</summary>
    public void AddRange(double low, double high, double price, int owner = NoOwner)
    {
        Least += low;
        Most += high;
        Gain -= low * price;
        Insert(new(high - low, price, owner));
    }

    /// <summary>Adds a part whose margin is concave in its heat, by its corners from least heat to most.</summary>
    public void AddHull(ReadOnlySpan<Output> corners, int owner = NoOwner)
    {
        Least += corners[0].Heat;
        Most += corners[^1].Heat;
        Gain += corners[0].Margin;
        for (var corner = 1; corner < corners.Length; corner++)
        {
            var (left, right) = (corners[corner - 1], corners[corner]);
            Insert(new(right.Heat - left.Heat, left.PriceTo(right), owner));
        }
    }

    public void AddCost(double cost) => Gain -= cost;

    /// <summary>Adds the money that another site makes when it balances itself.</summary>
    public void AddGainOf(SupplyCurve other, double penalty)
    {
        Span<Point> balanced = stackalloc Point[1];
        other.GainByDischarge(0, 0, penalty, balanced);
        Gain += balanced[0].Y;
        _largestOther = double.MaxNative(_largestOther, other.LargestSum(penalty));
    }

    /// <summary>
    /// The size of the sums of money behind the curve, which sets how far rounding can have moved it.
    /// </summary>
    public double LargestSum(double penalty) => _largestOther + Math.Abs(Gain) + penalty * Math.Abs(Least);

    /// <summary>
    /// Writes the money made by how much a store gives the site, from taking <paramref name="charge"/> to giving
    /// <paramref name="discharge"/>. Imbalance makes up what the offers cannot. Returns the count of points.
    /// </summary>
    /// <param name="points">With room for three more than there are offers.</param>
    public int GainByDischarge(double charge, double discharge, double penalty, Span<Point> points)
    {
        // An offer that pays more than the penalty is taken even if its heat is surplus.
        var (heat, money, next) = (Least, Gain, 0);
        for (; next < _count && _offers[next].Price < -penalty; next++)
        {
            heat += _offers[next].Amount;
            money -= _offers[next].Amount * _offers[next].Price;
        }

        var count = 0;
        if (heat >= -discharge)
        {
            points[count++] = new(discharge, money - penalty * (heat + discharge));
        }

        var price = -penalty;
        while (heat < charge)
        {
            if (count > 0 && -heat < points[count - 1].X)
            {
                points[count++] = new(-heat, money);
            }

            var hasOffer = next < _count && _offers[next].Price < penalty;
            price = hasOffer ? _offers[next].Price : penalty;
            var reached = hasOffer ? Math.Min(charge, heat + _offers[next++].Amount) : charge;
            if (count == 0 && reached >= -discharge)
            {
                points[count++] = new(discharge, money - price * (-discharge - heat));
            }

            money -= price * (reached - heat);
            heat = reached;
        }

        if (-charge < discharge)
        {
            points[count++] = new(-charge, money - price * (charge - heat));
        }

        // Rounding can give a sliver between two corners any slope, and a convolution counts on falling slopes.
        points[..count].Reverse();
        return Polyline.KeepConcave(points[..count]);
    }

    /// <summary>Adds to each owner's entry how much of its offers is taken when the site must net some heat.</summary>
    public void Share(double net, double penalty, Span<double> taken)
    {
        var lacking = net - Least;
        foreach (var (amount, price, owner) in Offers)
        {
            var part =
                price < -penalty ? amount
                : price < penalty ? Math.Clamp(lacking, 0, amount)
                : 0;
            lacking -= part;
            if (owner != NoOwner)
            {
                taken[owner] += part;
            }
        }
    }

    private void Insert(Offer offer)
    {
        if (!(offer.Amount > 0))
        {
            return;
        }

        if (_count == _offers.Length)
        {
            Array.Resize(ref _offers, 2 * _count);
        }

        var (offers, at) = (_offers, _count++);
        for (; at > 0 && offers[at - 1].Price > offer.Price; at--)
        {
            offers[at] = offers[at - 1];
        }

        offers[at] = offer;
    }

    internal readonly record struct Offer(double Amount, double Price, int Owner);
}
