using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Lowers the site bound by moving the links' prices. Each site is scheduled at the prices, and a way's price rises
/// where its receiver wants more than its sender offers. It works on a window with a beam, so it only proposes prices.
/// </summary>
internal sealed class Haggler
{
    private readonly Problem _problem;
    private readonly Hours _hours;
    private readonly SiteCertificate _certificate;
    private readonly (PricedSite Supply, SiteProblem Task)[] _pieces;
    private readonly PathFinder _finder = new();

    // By way: what its receiver wants less what its sender offers, and the running mean of that.
    private readonly Hourly<double>[] _excess;
    private readonly Hourly<double>[] _trend;

    /// <param name="certificate">Its prices for the window's hours are changed in place.</param>
    public Haggler(
        Problem problem,
        Window window,
        Iterate iterate,
        Prices prices,
        SiteCertificate certificate,
        Effort effort
    )
    {
        (_problem, _hours, _certificate) = (problem, window.Hours, certificate);
        var operation = new Operation(problem, window);
        operation.TakePrices(problem, iterate);
        var grid = prices.Grid;
        var scheduler = new SiteScheduler(problem, operation, effort);
        _pieces =
        [
            .. Piece
                .AllOf(problem.Map.Under(grid), certificate.Detail)
                .Where(piece => !piece.Site.IsIsolated)
                .Select(Pose),
        ];
        _excess = [.. problem.Ways.Select(_ => new Hourly<double>(_hours))];
        _trend = [.. problem.Ways.Select(_ => new Hourly<double>(_hours))];

        (PricedSite, SiteProblem) Pose(Piece piece)
        {
            var supply = new PricedSite(piece, problem.Scenario, new(prices, grid), certificate, _hours);
            return (supply, scheduler.Pose(piece.Site, piece.Scheduled, supply, problem.Scenario.ImbalancePenalty));
        }
    }

    /// <summary>
    /// Leaves the best prices that it found in some of the window's hours, and the rest as they were.
    /// </summary>
    public void Run(Hours kept, CancellationToken cancel)
    {
        var first = Snapshot();
        var (least, best) = (double.PositiveInfinity, first);
        var (rounds, firstStep) = _problem.Tanks.Count > 0 ? Tuning.HagglingWithStores : Tuning.Haggling;
        var step = firstStep * _problem.TypicalPrice;
        for (var round = 0; round < rounds; round++)
        {
            cancel.ThrowIfCancellationRequested();
            var value = AskSites();
            if (value < least)
            {
                (least, best) = (value, Snapshot());
            }

            MovePrices(step);
            step *= Tuning.HagglingDecay;
        }

        foreach (var way in _problem.Ways)
        {
            first[way.Index].CopyTo(_certificate.PriceOf(way), _hours.From);
            Array.Copy(best[way.Index], kept.From - _hours.From, _certificate.PriceOf(way), kept.From, kept.Count);
        }
    }

    private double[][] Snapshot() =>
        [.. _problem.Ways.Select(way => _certificate.PriceOf(way)[_hours.From.._hours.To])];

    /// <summary>What the sites earn together at the prices. It also finds each way's excess.</summary>
    private double AskSites()
    {
        Array.ForEach(_excess, excess => Array.Clear(excess.Values));
        var value = 0.0;
        foreach (var (piece, task) in _pieces)
        {
            value += _finder.Find(task, (hour, supply, net) => piece.AddTrades(supply, hour, net, _excess))?.Value ?? 0;
        }

        return value;
    }

    private void MovePrices(double step)
    {
        var (list, limit, memory) = (
            new PriceList(_problem),
            SiteBound.PriceLimit(_problem.Scenario),
            Tuning.HagglingMemory
        );
        foreach (var way in _problem.Ways)
        {
            var (price, trend) = (_certificate.PriceOf(way), _trend[way.Index]);
            for (var t = _hours.From; t < _hours.To; t++)
            {
                var share = way.Limit(t) > 0 ? _excess[way.Index][t] / way.Limit(t) : 0;
                trend[t] = memory * trend[t] + (1 - memory) * share;
                price[t] = Math.Clamp(list.Round(price[t] + step * trend[t]), -limit, limit);
            }
        }
    }
}
