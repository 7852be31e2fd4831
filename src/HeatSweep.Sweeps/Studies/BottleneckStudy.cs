using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>
/// Ranks links by what more capacity gains. A gain is often smaller than the gap, so every trial starts from one base
/// plan and is set against a control: the unchanged case, given the same effort from the same start.
/// </summary>
internal sealed class BottleneckStudy(Stores stores, SweepSpec spec)
{
    private const int Curves = 3;

    // A gain is proven only where it passes the base plan's gap, and a good link gains about this much.
    private const double BaseGap = 0.001;

    // Multiples of the increase at which the best few are tried as well.
    private static readonly double[] CurveSteps = [0.5, 2];

    private StudySpec Study => spec.Study!;

    private ScenarioSpec Control => spec.Scenarios[0];

    /// <summary>
    /// A small case is solved to its optimum. In a large one, trials get one pass, whatever their gap.
    /// </summary>
    public static ScenarioSpec ControlOf(IReadOnlyList<Setting> settings, Model.Scenario scenario)
    {
        var isExact = Solver.ScenarioSolver.CanProve(scenario) && !StatesGap(settings);
        return new(
            ScenarioSpec.IdOf(0, "control"),
            "control",
            [],
            isExact ? [.. settings, new(ScenarioSettings.GapKey, "0.001%")] : settings
        );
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
                || row.Gain.Value > (areExact ? 1.001 : 2) * Apart([.. row.Trial.Links]) + 0.005
            orderby Math.Round(row.Gain.Value, 2) descending, row.Trial.ShadowValue descending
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
            ),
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

    public async Task<List<Job>> JobsAsync(int stage)
    {
        var settings = ScenarioSettings.Parse(Control.Settings);
        var solved = Job.For(spec.Case.Id, StatesGap(Control.Settings) ? settings : settings with { Gap = BaseGap });
        var control = Job.For(spec.Case.Id, settings, solved) with { Slots = [new(0, Control)] };
        var outcomes = await stores.Sweeps.OutcomesAsync(spec.Id);
        if (stage == 0 || stage > 2 || outcomes.Find(outcome => outcome.Index == 0)?.Figures is not { } reference)
        {
            return stage == 0 ? [solved, control] : [];
        }

        var scenario = (await stores.Results.HeaderAsync(solved.Key)).Apply(
            await stores.Cases.ScenarioAsync(spec.Case.Id, settings)
        );
        var slots = await new StagePlanner(stores).SlotsAsync(spec);
        var trials =
            stage == 1
                ? new LinkScreen(scenario, await stores.Results.LoadAsync(solved.Key, scenario), Study.Increase).Trials(
                    Study.Top
                )
                : CurveTrials();
        return [.. trials.Select((trial, index) => JobFor(trial, slots.Count + index, solved))];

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
                .. from best in Rank(gains, Study, LinkScreen.TriesAllOf(scenario)).Take(Math.Min(Curves, Study.Top))
                where best.Gain.Value > 0.005
                from step in CurveSteps
                select new Trial(
                    best.Links,
                    step * Study.Increase,
                    step * best.CapacityAdded,
                    best.HoursFull,
                    step * best.ShadowValue
                ),
            ];
        }
    }

    private static bool StatesGap(IEnumerable<Setting> settings) =>
        settings.Any(setting => Spelling.Keyword(setting.Key) == ScenarioSettings.GapKey);

    private Job JobFor(Trial trial, int index, Job start)
    {
        // A summary's settings are a map, so where the study already sets a link's size, the key takes a space to
        // differ.
        var settings = Control.Settings.ToList();
        foreach (var link in trial.Links)
        {
            var key = $"links.{link}.size";
            while (settings.Any(setting => Spelling.Names.Equals(setting.Key, key)))
            {
                key = key.Insert(key.Length - "size".Length, " ");
            }

            settings.Add(new(key, $"x{1 + trial.Increase:G15}"));
        }

        var label = $"{string.Join(" + ", trial.Links)} +{trial.Increase * 100:G6}%";
        return Job.For(spec.Case.Id, ScenarioSettings.Parse(settings), start) with
        {
            Slots = [new(index, new(ScenarioSpec.IdOf(index, label), label, [], settings), trial)],
        };
    }
}
