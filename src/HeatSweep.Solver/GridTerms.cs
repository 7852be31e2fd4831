using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>What is settled for the meters and reserves before any part is planned, so that parts can be planned apart.</summary>
/// <param name="Peaks">By meter and hour: how much it may buy without raising its period's peak.</param>
internal sealed record GridTerms(GridPrices Prices, double[][] Peaks)
{
    /// <summary>For a model that has the meters and reserves themselves.</summary>
    public static GridTerms None(Scenario scenario) =>
        new(GridPrices.None(scenario), [.. scenario.Meters.Select(_ => new double[scenario.Horizon.Count])]);

    /// <summary>The relaxation's own, in the hours that an iterate holds.</summary>
    public static GridTerms Of(Problem problem, Iterate iterate)
    {
        var (layout, scenario) = (problem.Layout.Grid, problem.Scenario);
        var (meters, reserves) = (scenario.Meters.Count, scenario.Reserves.Count);
        return new(
            new(Rows(layout.Price, meters), Rows(layout.PeakPrice, meters), Rows(layout.Levy, reserves)),
            Rows(layout.Peak, meters)
        );

        double[][] Rows(int first, int count) =>
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(row =>
                        problem
                            .All.Each()
                            .Select(t => t >= iterate.Hours.From && t < iterate.Hours.To ? iterate[row][t] + 0.0 : 0)
                            .ToArray()
                    ),
            ];
    }

    /// <summary>By meter and hour: the peak of its period in a whole plan.</summary>
    public static double[][] PeaksOf(Scenario scenario, Plan plan) =>
        [
            .. MeterReading
                .AllOf(scenario, plan)
                .Select(reading =>
                    reading.Meter.Peaks.Count == 0
                        ? new double[scenario.Horizon.Count]
                        :
                        [
                            .. reading.Meter.Peaks.SelectMany(period =>
                                Enumerable.Repeat(reading.Peak(period.Hours), period.Hours.Count)
                            ),
                        ]
                ),
        ];

    /// <summary>The peak that some hours of a period may count on. Hours that hold all of it set their own.</summary>
    public double PeakFor(int meter, PeakPeriod period, Hours hours) =>
        period.Hours.Within(hours) is var both && both == period.Hours ? 0 : Peaks[meter][(both.From + both.To) / 2];
}
