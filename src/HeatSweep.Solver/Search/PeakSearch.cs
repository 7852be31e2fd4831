using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Finds each period's best peak by branch and bound. The relaxation lets a plant be partly on, so its own peak may be one that
/// a whole plant cannot run under. The site programme tells what a period earns under a cap. That rises with the cap, so no
/// peak in a range beats the earnings at its top less the charge at its bottom. The ranges are where the site bound branches.
/// </summary>
internal sealed class PeakSearch
{
    private readonly Problem _problem;
    private readonly Iterate _iterate;
    private readonly BoundPrices _prices;
    private readonly SiteCertificate _certificate;

    // The money by which each hour may leave its best peak unproven.
    private readonly double _slack;

    public PeakSearch(Problem problem, Iterate iterate, double gap)
    {
        var prices = new PriceList(problem).Of(iterate);
        (_problem, _iterate, _prices) = (
            problem.Under(problem.Grid with { Prices = prices.Grid }),
            iterate,
            new(prices, prices.Grid)
        );
        var share = Tuning.ShareOfGapForPeaks * Math.Clamp(gap, Tuning.LeastGapForPeaks, Tuning.MostGapForPeaks);
        _slack = share * Math.Abs(PriceBound.Of(problem.Map, prices)) / problem.All.Count;
        var certifier = new Certifier(problem);
        _certificate = certifier.Of(iterate, prices, certifier.Detail(Rigour.Quick, 0, joinsSatellites: false));
    }

    /// <summary>Gives the iterate the best peaks, and returns the cuts. A site has one meter searched: its dearest.</summary>
    public List<PeakCuts> Run(ParallelOptions parallel)
    {
        var found = new List<PeakCuts>();
        foreach (var piece in Piece.AllOf(_problem.Map, _certificate.Detail))
        {
            foreach (
                var index in piece.Scope.Meters.Where(meter => ChargeOf(meter) > 0).OrderByDescending(ChargeOf).Take(1)
            )
            {
                var meter = _problem.Scenario.Meters[index];
                var (peaks, cuts) = (new double[meter.Peaks.Count], new double[meter.Peaks.Count][]);
                Workers.For(cuts.Length, parallel, period =>
                    (peaks[period], cuts[period]) = Search(
                        piece,
                        index,
                        meter.Peaks[period],
                        parallel.CancellationToken
                    )
                );
                foreach (var (period, peak) in meter.Peaks.Zip(peaks))
                {
                    _iterate[_problem.Layout.Grid.Peak + index].Over(period.Hours).Fill((float)peak);
                }

                found.Add(new(meter.Name, cuts));
            }
        }

        return found;
    }

    private double ChargeOf(int meter) => _problem.Scenario.Meters[meter].Peaks.Sum(period => period.Charge);

    private (double Peak, double[] Cuts) Search(Piece piece, int meter, PeakPeriod period, CancellationToken cancel)
    {
        var (least, most) = PossiblePeaks(meter, period);
        var earnings = Earnings(piece, meter, period, cancel);
        var relaxed = Math.Clamp(
            _iterate[_problem.Layout.Grid.Peak + meter][(period.Hours.From + period.Hours.To) / 2],
            least,
            most
        );
        var tried = new SortedList<double, double>(
            new[] { least, relaxed, most }.Distinct().ToDictionary(peak => peak, earnings)
        );
        while (tried.Count is > 1 and < Tuning.MostPeaksTried)
        {
            var top = Enumerable.Range(1, tried.Count - 1).MaxBy(Promise);
            if (Promise(top) - tried.Max(Net) <= _slack * period.Hours.Count)
            {
                break;
            }

            // As a float, which is how the iterate holds it.
            var middle = (double)(float)((tried.Keys[top - 1] + tried.Keys[top]) / 2);
            if (!tried.TryAdd(middle, earnings(middle)))
            {
                break;
            }
        }

        return (tried.MaxBy(Net).Key, [.. tried.Keys.SkipLast(1).Where(peak => peak > 0)]);

        double Net(KeyValuePair<double, double> trial) => trial.Value - period.Charge * trial.Key;

        double Promise(int above) => tried.Values[above] - period.Charge * tried.Keys[above - 1];
    }

    private LoadRange PossiblePeaks(int index, PeakPeriod period)
    {
        var (meter, behind) = (
            _problem.Scenario.Meters[index],
            Array.FindAll(_problem.Units, unit => unit.Meter == index)
        );
        var least = period.Hours.Each().Max(t => meter.Load[t] - behind.Sum(unit => unit.GridPower(t).High));
        var most = period
            .Hours.Each()
            .Max(t => Math.Min(meter.BuyMax[t], meter.Load[t] - behind.Sum(unit => unit.GridPower(t).Low)));
        return new(Math.Max(0, least), Math.Max(0, Math.Max(least, most)));
    }

    /// <summary>What the site earns in a period under a cap on its purchases, with the days around it left free.</summary>
    private Func<double, double> Earnings(Piece piece, int meter, PeakPeriod period, CancellationToken cancel)
    {
        var days = new Hours(
            period.Hours.From / Hours.PerDay * Hours.PerDay,
            new Hours(0, period.Hours.To).Days * Hours.PerDay
        );
        var window = Window.Free(_problem, _iterate, days.Within(_problem.All));
        var operation = new Operation(_problem, window);
        operation.TakePrices(_problem, _iterate);
        var task = new SiteScheduler(_problem, operation, new()).Pose(
            piece.Site,
            piece.Scheduled,
            SupplyUnder(0),
            _problem.Scenario.ImbalancePenalty
        );
        var plain = new SiteProgramme(task with { Beam = null });
        return peak =>
        {
            var programme = plain.With(SupplyUnder(peak));
            return programme.BestOf(programme.Through(programme.LastValues(), window.Hours, cancel));
        };

        PricedSite SupplyUnder(double peak) =>
            new(
                piece,
                _problem.Scenario,
                _prices with
                {
                    PeakRange = (meter, RangeUnder(peak)),
                },
                _certificate,
                window.Hours
            );

        Func<int, LoadRange> RangeUnder(double peak) =>
            hour =>
                LoadRange.Only(hour >= period.Hours.From && hour < period.Hours.To ? peak : double.PositiveInfinity);
    }
}
