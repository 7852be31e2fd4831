using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A site's heat balance in the relaxation, and its price. Coolers, and plants whose hours are not tied together, need
/// no variables: the price stops at each one's cost for as long as that one can make up the lack.
/// </summary>
internal sealed class Balance(Site site, Track price, RowPool rows, double penalty)
{
    private readonly Row _ownLack = rows.New(price.Steps);
    private readonly List<(Row Cost, Row Room)> _offers = [];
    private int _offerCount;

    public Row Price => price.Now;

    /// <summary>What the site lacks in this iteration. The parts add to it.</summary>
    public Row Lack { get; } = rows.New(price.Steps);

    /// <summary>
    /// How far the parts together can move the lack for a unit of price. They add to it before the first offers.
    /// </summary>
    public double Flexibility { get; set; }

    private double StepSize => 1 / Flexibility;

    /// <summary>Lays the merit order of each hour out in rows.</summary>
    /// <param name="ample">No more than this is ever dumped. Floats could not hold the small with the endless.</param>
    public void SetOffers(Hours hours, double ample, Action<SupplyCurve, int> addPlants)
    {
        var supply = new SupplyCurve();
        _offers.ForEach(offer => offer.Room.Cells(hours.Count).Clear());
        _offerCount = 0;
        for (var step = 0; step < hours.Count; step++)
        {
            site.Open(supply, hours.From + step);
            addPlants(supply, hours.From + step);
            var (least, rank) = (supply.Least, 0);
            foreach (var (amount, cost, _) in supply.Offers)
            {
                var taken = Math.Clamp(-ample - least, 0, amount);
                least += taken;
                SetOffer(rank++, step, cost, amount - taken);
            }

            Lack.Cell(step) = _ownLack.Cell(step) = (float)-least;
        }
    }

    public void Step(in Blend blend)
    {
        var (now, anchor, lack, ownLack) = (price.Now, price.Anchor, Lack, _ownLack);
        var (stepSize, steps) = (new Vector<float>((float)StepSize), price.Steps);
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            lack[t] = now[t] + stepSize * lack[t];
        }

        for (var rank = 0; rank < _offerCount; rank++)
        {
            var (cost, room) = _offers[rank];
            for (var t = 0; t < steps; t += Vector<float>.Count)
            {
                var next = lack[t];
                lack[t] = next - Vector.ClampNative(next - cost[t], Vector<float>.Zero, room[t]);
            }
        }

        var (limit, weights) = (new Vector<float>((float)penalty), blend);
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            now[t] = weights.Of(Vector.ClampNative(lack[t], -limit, limit), now[t], anchor[t]);
            lack[t] = ownLack[t];
        }
    }

    private void SetOffer(int rank, int step, double cost, double amount)
    {
        if (rank == _offers.Count)
        {
            _offers.Add((rows.New(price.Steps), rows.New(price.Steps)));
        }

        _offerCount = Math.Max(_offerCount, rank + 1);
        _offers[rank].Cost.Cell(step) = (float)cost;
        _offers[rank].Room.Cell(step) = (float)(amount * StepSize);
    }
}
