using System.Collections.Concurrent;

namespace HeatSweep.Tests;

/// <summary>Sweeps whose activities, or whose stored data, are interfered with.</summary>
public sealed class ActivityTests(Emulator emulator) : IClassFixture<Emulator>
{
    private const string Cuts = "vary: { cut_ratio: [0%, 30%] }";

    private static readonly TestCase Towns = TestCase.From(Repo.Known("three-towns-1"));

    /// <summary>
    /// Ten days on each side of a month's end. Each test has its own heat price, so that it reuses no other's results.
    /// </summary>
    private static TestCase TwoMonths(int heatPrice) =>
        TestCase
            .Town()
            .With("settings", $"setting,value|heat_price,{heatPrice}")
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity,cost|pipe,works,town,12,0.1")
            .With("boilers", "boiler,node,min,max,cost,min_up,start_cost|near,town,0,30,9,,|far,works,6,14,gas,5,20")
            .With("tanks", "tank,node,max,max_charge,max_discharge|store,works,40,5,5")
            .With(
                "demand",
                TestCase.Hourly("town", new(2026, 1, 22), Enumerable.Range(0, 480).Select(hour => 4.0 + hour * 7 % 13))
            )
            .With(
                "series",
                TestCase.Hourly("gas", new(2026, 1, 22), Enumerable.Range(0, 480).Select(hour => 3.0 + hour % 24 / 3))
            );

    [Fact]
    public async Task Each_month_is_an_activity_and_delivering_every_activity_twice_changes_nothing()
    {
        var months = new ConcurrentBag<int>();
        await using var worker = new TestWorker(emulator);
        await worker.StartAsync(
            LocalEngine.Shim<JobRef, StepResult>(TaskNames.Advance, job =>
                Twice(() => worker.Activities.AdvanceAsync(job))
            ),
            LocalEngine.Shim<StageRef, Batch[]>(TaskNames.PlanStage, stage =>
                Twice(() => worker.Activities.PlanStageAsync(stage))
            ),
            LocalEngine.Shim<Conclusion, bool>(TaskNames.Conclude, end =>
                Twice(() => worker.Activities.ConcludeAsync(end))
            ),
            LocalEngine.Shim<MonthRef, StepResult>(TaskNames.SolveMonth, month =>
            {
                months.Add(month.Month);
                return Twice(() => worker.Activities.SolveMonthAsync(month));
            })
        );

        var results = await worker.RunAsync(TwoMonths(11), Cuts);
        AssertAsSolvedAlone(TwoMonths(11), results);
        Assert.Equal([0, 0, 1, 1], months.Order());
        Assert.DoesNotContain(results.Scenarios, row => row.Reused);

        static async Task<T> Twice<T>(Func<Task<T>> run)
        {
            await Task.WhenAll(run(), run());
            return await run();
        }
    }

    [Theory]
    [InlineData("none", 12)]
    [InlineData("monthly", 13)]
    public async Task A_solve_that_outlasts_its_activity_saves_and_goes_on_to_the_same_plan(
        string decomposition,
        int heatPrice
    )
    {
        var steps = 0;
        await using var worker = new TestWorker(emulator, budget: TimeSpan.Zero);
        await worker.StartAsync(LocalEngine.Shim<JobRef, StepResult>(TaskNames.Advance, job =>
            {
                steps = Math.Max(steps, job.Step);
                return worker.Activities.AdvanceAsync(job);
            }));
        AssertAsSolvedAlone(
            TwoMonths(heatPrice),
            await worker.RunAsync(TwoMonths(heatPrice), $"set: {{ decomposition: {decomposition} }}")
        );
        Assert.True(steps >= 2, "It was never taken up from a saved plan.");
    }

    [Fact]
    public async Task Saved_work_that_is_lost_and_a_row_whose_blob_is_gone_are_solved_again()
    {
        await using var worker = new TestWorker(emulator);
        await worker.StartAsync(
            LocalEngine.Shim<MonthRef, StepResult>(TaskNames.SolveMonth, month =>
                month.Month == 1 ? Task.FromResult(new StepResult(Next.Done)) : worker.Activities.SolveMonthAsync(month)
            )
        );
        var first = await worker.RunAsync(TwoMonths(14), Cuts);
        AssertAsSolvedAlone(TwoMonths(14), first);

        await worker.Stores.Account.DeleteAsync($"plans/{(await worker.Stores.Sweeps.OutcomesAsync(first.Id))[0].Key}");
        var second = await worker.RunAsync(TwoMonths(14), Cuts);
        AssertAsSolvedAlone(TwoMonths(14), second);
        Assert.Equal([false, true], second.Scenarios.Select(row => row.Reused));
    }

    [Fact]
    public async Task A_scenario_that_throws_is_retried_and_then_failed_with_its_reason_while_the_rest_complete()
    {
        var attempts = new ConcurrentDictionary<int, int>();
        await using var worker = new TestWorker(emulator);
        await worker.StartAsync(
            LocalEngine.Shim<JobRef, StepResult>(TaskNames.Advance, job =>
                attempts.AddOrUpdate(job.Job, 1, (_, count) => count + 1) is var attempt
                && (job.Job == 1 || (job.Job == 2 && attempt == 1))
                    ? throw new InvalidOperationException("The disk is on fire.")
                    : worker.Activities.AdvanceAsync(job)
            )
        );

        var results = await worker.RunAsync(TestCase.Town(), "vary: { demand.town: [x1, x2, x0.5] }");
        Assert.Equal(
            [(Status.Solved, -90, null), (Status.Failed, null, "The disk is on fire."), (Status.Solved, -45, null)],
            results.Scenarios.Select(row => (row.Status, row.Figures?.Profit, row.Error))
        );
        Assert.Equal([1, 3, 2], attempts.OrderBy(job => job.Key).Select(job => job.Value));
    }

    [Fact]
    public async Task A_cut_waits_for_its_own_baseline_and_no_other()
    {
        var release = new TaskCompletionSource();
        await using var worker = new TestWorker(emulator);
        await worker.StartHoldingAsync(0, release.Task);
        var id = await worker.LaunchAsync(
            Towns,
            "set: { gap: 40% }\nvary: { mode_set: [full, restricted], cut_ratio: [0%, 30%] }"
        );
        await Wait.UntilAsync(async () => (await worker.Sweeps.StatusAsync(id)).Done == 2);
        var partial = Table.Parse(
            System.Text.Encoding.UTF8.GetString(await worker.Sweeps.FileAsync(id, "results.csv"))
        );
        Assert.Equal(["restricted", "restricted"], partial.Select(row => row["mode_set"]));

        release.SetResult();
        Assert.Equal(4, (await worker.EndAsync(id)).Scenarios.Count(row => row.Status == Status.Solved));
    }

    [Fact]
    public async Task Cancelling_stops_the_solves_and_keeps_what_has_finished()
    {
        var (running, endings) = (0, new ConcurrentBag<Next>());
        await using var worker = new TestWorker(emulator);
        await worker.StartAsync(LocalEngine.Shim<JobRef, StepResult>(TaskNames.Advance, async job =>
            {
                Interlocked.Increment(ref running);
                var step = await worker.Activities.AdvanceAsync(job);
                endings.Add(step.Next);
                Interlocked.Decrement(ref running);
                return step;
            }));
        var id = await worker.LaunchAsync(
            TestCase.From(Repo.Metro),
            "scenarios: { day: { to: 2017-01-01 }, year: { decomposition: none, gap: 0 } }"
        );
        await Wait.UntilAsync(async () =>
            (await worker.Sweeps.StatusAsync(id)).Done == 1 && running == 1 && !endings.IsEmpty
        );

        Assert.Equal(SweepState.Cancelled, (await worker.Sweeps.CancelAsync(id)).State);
        await Wait.UntilAsync(() => Task.FromResult(running == 0));
        Assert.Equal([Next.Done, Next.Cancelled], endings.Order());
        Assert.Equal(
            [Status.Solved, Status.Cancelled],
            (await worker.EndAsync(id)).Scenarios.Select(row => row.Status)
        );
        Assert.NotNull(await worker.Sweeps.FileAsync(id, "scenarios/001-day/plan.csv"));
        await Wait.UntilAsync(async () => await worker.Stores.Sweeps.ReadAsync(id, "aggregate.json") is not null);
    }

    [Fact]
    public async Task A_larger_scenario_takes_over_a_better_plan_and_passes_its_bound_down_without_changing_what_is_stored()
    {
        await using var worker = await new TestWorker(emulator).StartAsync();

        // The wider pipe is given a poor plan with poor prices: the town's own boiler alone. The narrow one, a poor
        // bound.
        var source = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity|pipe,works,town,5")
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|far,works,50,1");
        var (wide, narrow) = (
            await StoreAsync("links.pipe.size=8", sent: 0, [3, 1]),
            await StoreAsync("links.pipe.size=5", sent: 5, [0, 0])
        );
        var rows = (await worker.RunAsync(source, "vary: { links.pipe.size: [8, 5] }")).Scenarios;

        // Each unit sent saves 2. The wide pipe's prices prove −90 + 2 × 16.
        Assert.Equal(
            [(-70, -58, "002-links-pipe-size-5"), (-70, -58, null)],
            rows.Select(row => (row.Figures.Profit, row.Figures.Bound, row.PlanFrom))
        );
        Assert.Equal(
            (0, -12, 0, BoundSource.LargerScenario),
            (rows[1].Delta.Value, rows[1].Delta.Low, rows[1].Delta.High, rows[1].Figures.BoundSource)
        );
        Assert.Equal(
            (-90, 0),
            (
                (await worker.Stores.Results.FindAsync(wide)).Value.Figures.Profit,
                (await worker.Stores.Results.FindAsync(narrow)).Value.Figures.Bound
            )
        );

        async Task<string> StoreAsync(string setting, double sent, double[] heatPrices)
        {
            var (scenario, settings, id) = (
                source.Build(setting),
                ScenarioSettings.Parse([Setting.Parse(setting)]),
                source.Read().Id
            );
            var (plan, prices) = (new Plan(scenario), new Prices(scenario));
            foreach (var (index, values) in new[] { new[] { 10 - sent, 20 - sent }, [sent, sent] }.Index())
            {
                Array.Fill(plan.BoilerMode[index], Plan.On);
                values.CopyTo(plan.BoilerHeat[index], 0);
                Array.Fill(prices.Heat[index], heatPrices[index]);
            }

            Array.Fill(plan.Flow[0], sent);
            var result = VerifiedPlan.Of(scenario, new(plan, prices));
            await worker.Stores.Results.SaveAsync(
                Job.For(id, settings).Key,
                id,
                settings,
                result,
                new(Figures.Of(result, null, 0), plan.Transfer(scenario), null, "earlier")
            );
            return Job.For(id, settings).Key;
        }
    }

    [Fact]
    public async Task A_conclusion_that_is_interrupted_again_and_again_ends_with_the_same_results()
    {
        const string Sweep =
            "set: { gap: 45% }\nvary: { links.main.size: [x1, x1.001, x0.999], mode_set: [full, restricted] }";
        SweepResults whole;
        await using (var patient = await new TestWorker(emulator).StartAsync())
        {
            whole = await patient.RunAsync(TestCase.From(Repo.Demo), Sweep);
        }

        var calls = 0;
        await using var hurried = new TestWorker(emulator, budget: TimeSpan.Zero);
        await hurried.StartAsync(LocalEngine.Shim<Conclusion, bool>(TaskNames.Conclude, async end =>
            {
                var isDone = await hurried.Activities.ConcludeAsync(end);
                return ++calls == 8 ? throw new IOException("Its answer is lost.") : isDone;
            }));
        var pieced = await hurried.RunAsync(TestCase.From(Repo.Demo), Sweep);

        Assert.True(calls > 12, "It did not pause after each scenario.");
        Assert.Contains(whole.Scenarios, row =>
            row.PlanFrom is not null || row.Figures.BoundSource == BoundSource.LargerScenario
        );
        Assert.Equal(Json.Text(whole.Scenarios.Select(row => row with { Reused = true })), Json.Text(pieced.Scenarios));
    }

    [Fact]
    public async Task A_failed_sweep_has_its_results_stored()
    {
        await using var worker = new TestWorker(emulator);
        await worker.StartAsync(
            LocalEngine.Shim<StageRef, Batch[]>(TaskNames.PlanStage, stage =>
                stage.Stage == 0 ? worker.Activities.PlanStageAsync(stage) : throw new IOException("No second stage.")
            )
        );
        var id = await worker.LaunchAsync(TestCase.Town(), "");

        await Wait.UntilAsync(async () => await worker.Stores.Sweeps.ReadAsync(id, "aggregate.json") is not null);
        Assert.Equal(
            (SweepState.Failed, "No second stage."),
            await worker.Sweeps.StatusAsync(id) is var sweep ? (sweep.State, sweep.Error) : default
        );
    }

    [Fact]
    public void A_large_sweep_is_split_into_batches_that_each_hold_what_their_jobs_wait_for()
    {
        var jobs =
            from mode in Enumerable.Range(1, 30)
            from cut in Enumerable.Range(1, mode == 1 ? 300 : 3)
            select Job.For("case", new() { PatternCount = mode, CutRatio = cut / 1000.0 });
        var stage = Stage.Of("case", jobs);
        Assert.Equal(300 + 29 * 3 + 30, stage.Jobs.DistinctBy(job => job.Key).Count());
        Assert.Equal(stage.Jobs.Count, stage.Batches.Sum(batch => batch.Waits.Count));
        Assert.All(stage.Batches, batch =>
        {
            Assert.InRange(batch.Waits.Count, 1, 81);
            Assert.All(batch.Waits, (waitsFor, job) =>
                Assert.Equal(
                    stage.Jobs[batch.First + job].BaselineKey,
                    waitsFor < 0 || waitsFor >= job ? null : stage.Jobs[batch.First + waitsFor].Key
                )
            );
        });
    }

    /// <summary>The figures are exactly those of the same scenarios solved in one go, with no storage.</summary>
    private static void AssertAsSolvedAlone(TestCase source, SweepResults results)
    {
        foreach (var row in results.Scenarios)
        {
            var (settings, uncut) = (ScenarioSettings.Parse(row.Spec.Settings), source.Build());
            var baseline = Solving.Solve(uncut, settings);
            var alone =
                settings.CutRatio > 0
                    ? Solving.Solve(
                        Cut.Apply(uncut, settings, baseline.Plan.Transfer(uncut)).Scenario,
                        settings,
                        baseline: baseline
                    )
                    : baseline;
            Assert.Equal(
                (alone.Profit, alone.Bound, alone.Ledger.Transfer),
                (row.Figures.Profit, row.Figures.Bound, row.Figures.Transfer)
            );
        }
    }
}
