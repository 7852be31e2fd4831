namespace HeatSweep.Model;

/// <summary>
/// How good a state looks: at its store's best level, and at its lowest and highest. The past may force either end, so
/// a beam keeps the states that are good there too, such as a boiler running while the store is empty.
/// </summary>
internal readonly record struct Promise(double AtBest, double WhenEmpty, double WhenFull)
{
    public static Promise None => new(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity);

    /// <param name="price">What a unit of level is taken to have cost.</param>
    public static Promise Of(ReadOnlySpan<Point> byLevel, double price) =>
        byLevel.IsEmpty ? None : new(Polyline.Peak(byLevel, price), byLevel[0].Y, byLevel[^1].Y);

    public Promise Plus(double money) => new(AtBest + money, WhenEmpty + money, WhenFull + money);

    public Promise OrBetter(Promise other) =>
        new(
            double.MaxNative(AtBest, other.AtBest),
            double.MaxNative(WhenEmpty, other.WhenEmpty),
            double.MaxNative(WhenFull, other.WhenFull)
        );

    public bool Passes(Promise other) =>
        AtBest > other.AtBest || WhenEmpty > other.WhenEmpty || WhenFull > other.WhenFull;

    public bool Reaches(Promise least) =>
        AtBest >= least.AtBest || WhenEmpty >= least.WhenEmpty || WhenFull >= least.WhenFull;
}
