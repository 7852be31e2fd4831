namespace HeatSweep.Reports;

/// <summary>What the report's scripts draw. Money is as <see cref="MoneyWords"/> puts it.</summary>
internal sealed class ChartData(SweepResults results, MoneyWords words)
{
    // Each takes about a kilobyte.
    private const int MostWaterfalls = 2_000;

    // A chart shows no more of a figure.
    private const int Digits = 7;

    public object Of(IEnumerable<PlanView> plans, Palette palette, IEnumerable<Chart> charts) =>
        new
        {
            results.Case,
            results.Varied,
            words.IsCost,
            words.Heading,
            words.Noun,
            CapsTransfer = results.CapsTransfer(),
            Bottlenecks = results.Bottlenecks?.Select(link =>
                link.OperatingGain is null ? link : link with { Curve = [] }
            ),
            Sensitivity = results.Sensitivity is { } inputs ? Tornado(inputs) : null,
            results.Failures,
            Investments = results.Investments?.Tried.Select(set => new
            {
                set.Options,
                set.HeatServed,
                Net = set.Shown.NetYearly.Value,
            }),
            results.Risks,
            Risk.LeastDrawsForPercentiles,
            results.IsStudy,
            Scenarios = results.Scenarios.Where(row => row.Figures is not null).Select(Scenario),
            Waterfalls = Waterfalls().Take(MostWaterfalls),
            Plans = plans.ToDictionary(plan => plan.Scenario, plan => plan.Packed.Replace('+', '-')),
            Colours = palette.ByPlant.Select(plant => new[] { plant.Key, plant.Value }),
            Charts = charts,
        };

    private static double Brief(double value) =>
        value == 0 ? 0 : Math.Round(value, Math.Clamp(Digits - 1 - (int)Math.Log10(Math.Abs(value)), 0, 15));

    private object Tornado(Sensitivity inputs) =>
        new
        {
            inputs.By,
            Swings = (inputs.OperatingSwings ?? inputs.Swings).Select(swing => new
            {
                swing.Key,
                Down = words.Signed(swing.Down.Value),
                Up = words.Signed(swing.Up.Value),
            }),
        };

    private object Scenario(ScenarioResult row) =>
        new
        {
            row.Spec.Id,
            row.Spec.Label,
            row.Spec.Values,
            Group = results.GroupOf(row),
            Net = words.Signed(row.Figures!.OperatingNet),
            Delta = row.LostOutageHours > 0 ? null : words.Signed(row.ShownDelta),
            IsPenalised = row.OperatingDelta is not null,
            Months = row.Figures.Months.Select(month =>
                new[]
                {
                    words.Signed(month.OperatingNet),
                    month.SourceHeat,
                    month.BoilerHeat,
                    month.ChpHeat,
                    month.Power,
                    month.Transfer,
                }
                    .Select(Brief)
                    .Cast<object>()
                    .Prepend(month.Month)
            ),
        };

    private IEnumerable<object> Waterfalls() =>
        from row in results.Scenarios
        where row is { IsReference: false, LostOutageHours: 0 }
        let reference = results.ReferenceOf(row)
        let waterfall = Waterfall.Between(row.Figures, reference?.Figures)
        where waterfall is not null
        select new
        {
            row.Spec.Label,
            Changes = $"{ChangeWords.Of(row, reference!)} {Wording.Capitalised(new DifferenceWords(results, words).Of(row))}",
            Movers = waterfall.Sentence(row.Spec.Label, words),
            Total = words.Signed(waterfall.Total),
            Kinds = waterfall.ByKind.Select(mover => new object[] { mover.Name, Brief(words.Signed(mover.Value)) }),
            Plants = new TableMaker<Mover>(waterfall.ByAsset, results.Case)
                .Text("Plant", plant => plant.Name)
                .Number("Heat", Measure.Change, plant => plant.Heat)
                .Number("Cost", Measure.Change, plant => -plant.Value)
                .Table("", "")
                .Rows(),
        };
}
