namespace HeatSweep.Model;

/// <summary>
/// A plant's start and stop costs, spread over its hours on. Take any price y for each hour, from minus the stop cost
/// to the start cost. Charging y for each switch on, and paying it back for each switch off, never comes to more than
/// the real switching does. And that charge is just y(t) − y(t + 1) for each hour on, so it needs no memory.
/// </summary>
internal sealed class StartPrices
{
    private readonly Hours _hours;
    private readonly double[] _prices;

    /// <summary>
    /// Chooses the prices that lose least at given heat prices: the mean of the earliest and the latest that do.
    /// </summary>
    public StartPrices(Unit unit, Hours hours, Hourly<double> heatPrice, bool startsOn)
    {
        (_hours, _prices) = (hours, new double[hours.Count + 1]);
        if (!unit.PaysForSwitching)
        {
            return;
        }

        var (gains, lowest) = (GainsOfRunning(unit, hours, heatPrice), 0 - unit.Plant.StopCost);
        for (var step = hours.Count - 1; step >= 0; step--)
        {
            _prices[step] = Allowed(_prices[step + 1] + gains[step], step);
        }

        var forward = startsOn ? lowest : double.PositiveInfinity;
        for (var step = 0; step < hours.Count; step++)
        {
            forward = Allowed(forward, step);
            _prices[step] = (_prices[step] + forward) / 2;
            forward -= gains[step];
        }

        // Where a limit pays more for a start than a stop costs, no price will do, and the rest is granted outright.
        var granted = hours.Each().Sum(t => Math.Max(0, lowest - unit.StartCost(t)));
        Refund = (startsOn ? _prices[0] : 0) + granted;

        double Allowed(double price, int step) => Math.Max(lowest, Math.Min(price, unit.StartCost(hours.From + step)));
    }

    /// <summary>
    /// What a plant that was on already is owed, since its first hour is charged as if it had not been.
    /// </summary>
    public double Refund { get; }

    public double At(int hour) => _prices[hour - _hours.From];

    public double OnCost(int hour) => At(hour) - At(hour + 1);

    private static double[] GainsOfRunning(Unit unit, Hours hours, Hourly<double> heatPrice)
    {
        var (gains, rewards) = (new double[hours.Count], new double[unit.Moves.Length]);
        for (var t = hours.From; t < hours.To; t++)
        {
            unit.Rewards(t, heatPrice[t], rewards);
            var best = double.NegativeInfinity;
            foreach (var reward in rewards.AsSpan(1))
            {
                best = Math.Max(best, reward);
            }

            gains[t - hours.From] = best - rewards[Move.Off];
        }

        return gains;
    }
}
