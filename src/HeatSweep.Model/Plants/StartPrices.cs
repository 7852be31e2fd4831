namespace HeatSweep.Model;

/// <summary>
/// A plant's start cost, spread over its hours on. Take any price y for each hour from 0 to the start cost. Charging y
/// for each switch on, and paying it back for each switch off, never comes to more than the real starts do. And that
/// charge is just y(t) − y(t + 1) for each hour on, so it needs no memory of the hour before.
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
        var startCost = unit.Plant.StartCost;
        if (startCost == 0)
        {
            return;
        }

        var gains = GainsOfRunning(unit, hours, heatPrice);
        for (var step = hours.Count - 1; step >= 0; step--)
        {
            _prices[step] = Math.Clamp(_prices[step + 1] + gains[step], 0, startCost);
        }

        var forward = startsOn ? 0 : startCost;
        for (var step = 0; step < hours.Count; step++)
        {
            _prices[step] = (_prices[step] + forward) / 2;
            forward = Math.Clamp(forward - gains[step], 0, startCost);
        }

        Refund = startsOn ? _prices[0] : 0;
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
