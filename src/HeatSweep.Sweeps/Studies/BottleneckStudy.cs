using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// Ranks links by what more capacity gains. A gain is often smaller than the gap, so every trial starts from one base
/// plan and is set against a control: the unchanged case, given the same effort from the same start.
/// </summary>
internal sealed class BottleneckStudy(Stores stores, SweepSpec spec) : Study(stores, spec)
{
    private const double DefaultIncrease = 0.25;
    private const int DefaultTop = 10;
    private const int MostTop = 100;
    private const int Curves = 3;

    // A gain is proven only where it passes the base plan's gap, and a good link gains about this much.
    private const double BaseGap = 0.001;

    // Multiples of the increase at which the best few are tried as well.
    private static readonly double[] CurveSteps = [0.5, 2];

    private StudySpec Options => Spec.Study!;

    private ScenarioSpec Control => Spec.Scenarios[0];

    /// <summary>
    /// A small case is solved to its optimum. In a large one, trials get one pass, whatever their gap.
    /// </summary>
    public static StudyStart Start(StudyRequest request, Case source)
    {
        var options = new StudySpec(
            request.Find("increase") is { } increase ? IncreaseOf(increase) : DefaultIncrease,
            request.Find("top") is { } top ? TopOf(top) : DefaultTop
        );
        var isExact =
            Solver.ScenarioSolver.CanProve(SweepCheck.Run(source, [request.Set]).First) && !StatesGap(request.Set);
        return new(
            Numbered([("control", isExact ? [.. request.Set, new(ScenarioSettings.GapKey, "0.001%")] : request.Set)]),
            options
        );
    }

    public override async Task<SweepResults> ConcludeAsync(
        SweepResults results,
        IReadOnlyList<Slot> slots,
        bool hasEnded
    )
    {
        var scenario = await Stores.FirstScenarioAsync(Spec);
        var ranked = Rank(
            slots.Zip(results.Scenarios, (slot, row) => (slot.Trial, row.Delta)),
            Options,
            hasEnded && LinkScreen.TriesAllOf(scenario)
        );
        return results with
        {
            Increase = Options.Increase,
            Bottlenecks = [.. ranked.Intersect(Leaders(ranked, Options.Top)).Select(WithBalance)],
        };

        Bottleneck WithBalance(Bottleneck link)
        {
            var row = slots
                .Zip(results.Scenarios)
                .First(own =>
                    own.First.Trial is { } trial
                    && trial.Increase == Options.Increase
                    && trial.Links.SequenceEqual(link.Links)
                )
                .Second;
            return link with { OperatingGain = row.OperatingDelta, HeatServed = results.HeatServedBy(row) };
        }
    }

    /// <summary>Best first.</summary>
    /// <param name="rows">With their differences from the control.</param>
    public static List<Bottleneck> Rank(
        IEnumerable<(Trial? Trial, Difference? Gain)> rows,
        StudySpec study,
        bool areExact
    )
    {
        var tried = rows.Where(row => row is { Trial: not null, Gain: not null })
            .Select(row => (Trial: row.Trial!, Gain: row.Gain!))
            .ToList();
        var main = tried.FindAll(row => row.Trial.Increase == study.Increase);
        return
        [
            .. from row in main
            where
                row.Trial.Links.Count == 1
                || row.Gain.Value > (areExact ? 1.001 : 2) * Apart([.. row.Trial.Links]) + row.Gain.Noise
            orderby row.Gain.Rank descending, row.Trial.ShadowValue descending
            let curve = tried
                .Where(other => other.Trial.Links.SequenceEqual(row.Trial.Links))
                .OrderBy(other => other.Trial.Increase)
                .ToList()
            select new Bottleneck(
                row.Trial.Links,
                row.Trial.HoursFull,
                row.Trial.ShadowValue,
                row.Trial.CapacityAdded,
                row.Gain,
                curve.Count > 1
                    ?
                    [
                        .. curve.Select(point => new GainPoint(
                            point.Trial.Increase,
                            point.Trial.CapacityAdded,
                            point.Gain
                        )),
                    ]
                    : []
            )
            {
                Added = row.Trial.Added,
                GainOfParts = Apart([.. row.Trial.Links]),
            },
        ];

        // A chain is a finding only where it gains more than its parts do one by one.
        double Apart(string[] links) =>
            Enumerable
                .Range(1, links.Length - 1)
                .Select(cut => Best(links[..cut]) + Best(links[cut..]))
                .DefaultIfEmpty()
                .Max();

        double Best(string[] links) =>
            Math.Max(
                Apart(links),
                main.Where(row => row.Trial.Links.ToHashSet().SetEquals(links))
                    .Select(row => row.Gain.Value)
                    .DefaultIfEmpty()
                    .Max()
            );
    }

    public override async Task<int> MostLaterAsync()
    {
        var scenario = await Stores.FirstScenarioAsync(Spec);
        var trials = LinkScreen.MostTrials(scenario, Options.Top);
        return trials + CurveSteps.Length * Math.Min(trials, Math.Min(Curves, Options.Top));
    }

    public override async Task<List<Job>> JobsAsync(int stage)
    {
        var settings = ScenarioSettings.Parse(Control.Settings);
        var solved = Job.For(Spec.Case.Id, StatesGap(Control.Settings) ? settings : settings with { Gap = BaseGap });
        var control = Job.For(Spec.Case.Id, settings, solved) with { Slots = [new(0, Control)] };
        var outcomes = await Stores.Sweeps.OutcomesAsync(Spec.Id);
        if (
            stage == 0
            || stage > 2
            || outcomes.Find(outcome => outcome.Index == 0) is not { Figures: { } reference, Key: var storedKey }
        )
        {
            return stage == 0 ? [solved, control] : [];
        }

        if (storedKey != control.Key)
        {
            throw new InvalidDataException(
                "Another version of HeatSweep began this study, and its plans cannot be set against this one's. Launch it again."
            );
        }

        var scenario = (await Stores.Results.HeaderAsync(Spec.Id, solved.Key)).Apply(
            await Stores.FirstScenarioAsync(Spec)
        );
        var slots = await new StagePlanner(Stores).SlotsAsync(Spec);
        var trials =
            stage == 1
                ? new LinkScreen(
                    scenario,
                    await Stores.Results.LoadAsync(solved.Key, scenario),
                    Options.Increase
                ).Trials(Options.Top)
                : CurveTrials();
        return [.. trials.Select((trial, index) => TrialJob(trial, slots.Count + index, solved))];

        List<Trial> CurveTrials()
        {
            var gains = outcomes
                .Where(outcome => outcome.Figures is not null)
                .Select(outcome =>
                    (
                        slots[outcome.Index].Slot.Trial,
                        (Difference?)Difference.Between(outcome.Figures!, reference, true, false)
                    )
                );
            return
            [
                .. from best in Leaders(
                    Rank(gains, Options, LinkScreen.TriesAllOf(scenario)),
                    Math.Min(Curves, Options.Top)
                )
                where best.Gain.IsGain
                from step in CurveSteps
                select new Trial(
                    best.Links,
                    step * Options.Increase,
                    step * best.CapacityAdded,
                    best.HoursFull,
                    step * best.ShadowValue
                ),
            ];
        }
    }

    private static bool StatesGap(IEnumerable<Setting> settings) =>
        settings.Any(setting => Spelling.Keyword(setting.Key) == ScenarioSettings.GapKey);

    /// <summary>The largest gain, the best for its capacity, the best by what a chain adds, and then by gain.</summary>
    private static IEnumerable<Bottleneck> Leaders(List<Bottleneck> ranked, int count) =>
        ranked
            .Take(1)
            .Concat(ranked.OrderByDescending(link => link.GainPerUnit).Take(1))
            .Concat(ranked.OrderByDescending(link => link.OwnGain).Take(1))
            .Union(ranked)
            .Take(count);

    private static double IncreaseOf(Setting setting) =>
        setting.Number(out var isPercent) is var share && share > 0 && share <= (isPercent ? 1000 : 10)
            ? share
            : throw new BadInputException(
                setting.Place,
                $"{Quote.Text(setting.Value)} will not do. Write a share above 0, such as 25% or 0.25."
            );

    private static int TopOf(Setting setting) =>
        int.TryParse(setting.Value, out var top) && top is >= 1 and <= MostTop
            ? top
            : throw new BadInputException(
                setting.Place,
                $"{Quote.Text(setting.Value)} will not do. Write a whole number from 1 to {MostTop}."
            );

    private Job TrialJob(Trial trial, int index, Job start)
    {
        var settings = trial.Links.Aggregate(Control.Settings, (earlier, link) =>
            new Setting($"links.{link}.size", $"x{1 + trial.Increase:G15}").After(earlier)
        );
        var label = $"{NameList.Join(trial.Links)} +{trial.Increase * 100:G6}%";
        return JobFor(new(index, ScenarioSpec.Of(index, label, settings), trial), start);
    }
}
