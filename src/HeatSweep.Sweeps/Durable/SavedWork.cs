using HeatSweep.Model;
using HeatSweep.Solver;

namespace HeatSweep.Sweeps;

/// <summary>How long a job has been worked on.</summary>
/// <param name="Waited">With months side by side counted once, which is what `time_limit` limits.</param>
internal sealed record TimeSpent(double Seconds = 0, double Waited = 0)
{
    public TimeSpent Plus(double seconds) => new(Seconds + seconds, Waited + seconds);
}

/// <summary>A job's solve between its activities. Whatever is missing from storage is simply not done yet.</summary>
internal sealed class SavedWork(
    StorageAccount storage,
    string sweepId,
    string key,
    ScenarioSolver solver,
    Scenario scenario
)
{
    public const string Root = "work/";

    public static string FolderOf(string sweepId) => $"{Root}{sweepId}/";

    /// <summary>Gives each month its own part of the relaxation, so that its activity need fetch no more.</summary>
    public async Task HandOutMonthsAsync(Draft draft, TimeSpent spent)
    {
        await Parallel.ForAsync(0, solver.Months.Count, async (month, _) =>
        {
            var header = new PricesHeader(spent, draft.Progress.Terms!);
            await storage.WriteAsync(
                PathOf("prices", month),
                PlanCodec.Write(header, RowsOf(draft.Iterate.Copy(solver.Surroundings(month))))
            );
        });
    }

    public async Task<(Iterate Iterate, Terms Terms, TimeSpent Spent)?> FindPricesAsync(int month)
    {
        if (await storage.ReadAsync(PathOf("prices", month)) is not { } blob)
        {
            return null;
        }

        var (spent, terms) = PlanCodec.ReadHeader<PricesHeader>(blob);
        var iterate = solver.BlankIterate(solver.Surroundings(month));
        PlanCodec.ReadInto(blob, RowsOf(iterate));
        return (iterate, terms, spent);
    }

    /// <param name="plan">Of the month alone; null if time ran out.</param>
    public Task SaveMonthAsync(int month, Plan? plan, double seconds) =>
        storage.WriteAsync(
            PathOf("plan", month),
            PlanCodec.Write(
                new MonthHeader(seconds, plan is not null),
                new(new(0, solver.Months[month].Count)) { Plan = plan }
            )
        );

    public Task SaveDraftAsync(int step, Draft draft, TimeSpent spent) =>
        storage.WriteAsync(
            PathOf("draft", step),
            PlanCodec.Write(new DraftHeader(draft.Progress, spent, draft.Certificate?.Detail), ColumnsOf(draft))
        );

    /// <summary>The draft as a step left it: saved whole, or handed out as months.</summary>
    public async Task<(Draft Draft, TimeSpent Spent)?> FindDraftAsync(int step)
    {
        if (await storage.ReadAsync(PathOf("draft", step)) is not { } blob)
        {
            return solver.AreMonthsApart ? await GatherMonthsAsync() : null;
        }

        var (header, draft) = (PlanCodec.ReadHeader<DraftHeader>(blob), solver.NewDraft());
        draft.Progress = header.Progress;
        draft.Certificate = header.Detail is { } detail ? SiteCertificate.Blank(scenario, detail) : null;
        PlanCodec.ReadInto(blob, ColumnsOf(draft));
        return (draft, header.Spent);
    }

    private static Columns RowsOf(Iterate iterate) => new(iterate.Hours) { Rows = iterate.Rows };

    private static Columns ColumnsOf(Draft draft) => Columns.Of(draft.ToSolution()) with { Rows = draft.Iterate.Rows };

    private async Task<(Draft Draft, TimeSpent Spent)?> GatherMonthsAsync()
    {
        var (draft, beforeMonths) = (solver.NewDraft(), new TimeSpent());
        var months = new Dictionary<int, MonthHeader>();
        foreach (var (month, hours) in solver.Months.Index())
        {
            if (await FindPricesAsync(month) is not var (iterate, terms, spent))
            {
                return null;
            }

            draft.Iterate.Take(iterate);
            (beforeMonths, draft.Progress) = (spent, new() { IsPriced = true, Terms = terms });
            if (await storage.ReadAsync(PathOf("plan", month)) is { } blob)
            {
                months[month] = PlanCodec.ReadHeader<MonthHeader>(blob);
                PlanCodec.ReadInto(blob, new(hours) { Plan = months[month].IsPlanned ? draft.Plan : null });
            }
        }

        draft.Progress = draft.Progress with { MonthsDone = [.. months.Keys.Where(month => months[month].IsPlanned)] };
        var seconds = months.Values.Select(month => month.Seconds).DefaultIfEmpty().ToList();
        return (draft, new(beforeMonths.Seconds + seconds.Sum(), beforeMonths.Waited + seconds.Max()));
    }

    /// <summary>What another version of the solver left is not found, and so is done again.</summary>
    private string PathOf(string kind, int number) =>
        $"{FolderOf(sweepId)}{key}/{ScenarioSolver.Version}/{kind}-{number}";

    private sealed record DraftHeader(Progress Progress, TimeSpent Spent, SiteDetail? Detail);

    private sealed record PricesHeader(TimeSpent Spent, Terms Terms);

    private sealed record MonthHeader(double Seconds, bool IsPlanned);
}
