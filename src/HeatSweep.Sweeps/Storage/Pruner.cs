using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>What a deletion took away.</summary>
internal sealed record Freed(int Sweeps, int Results, int Cases);

/// <summary>
/// Deletes sweeps, and with them the results that no other sweep uses. It is safe beside sweeps that run or start.
/// </summary>
internal sealed class Pruner(Stores stores)
{
    /// <summary>Such as 90d or 12h.</summary>
    public static TimeSpan AgeOf(Setting given) =>
        given.Value is [.. var digits, var unit]
        && "dhm".Contains(unit, StringComparison.Ordinal)
        && ushort.TryParse(digits, System.Globalization.NumberStyles.None, null, out var count)
            ? count
                * (
                    unit == 'd' ? TimeSpan.FromDays(1)
                    : unit == 'h' ? TimeSpan.FromHours(1)
                    : TimeSpan.FromMinutes(1)
                )
            : throw new BadInputException(
                given.Place,
                $"{Quote.Text(given.Value)} will not do. Write a number of days, hours or minutes, such as 90d, 12h or 30m."
            );

    /// <summary>Its case stays, since a user may be about to launch another sweep of it.</summary>
    public async Task<Freed> DeleteAsync(SweepStatus sweep)
    {
        var own = await KeysOfAsync([sweep]);
        return await RemoveAsync([sweep], plan => own.Contains(plan.Name));
    }

    /// <summary>The sweeps that ended before a time, and all else of that age that no sweep uses.</summary>
    public async Task<Freed> PruneAsync(DateTimeOffset before)
    {
        var old = (await stores.Sweeps.ListAsync()).FindAll(sweep => sweep.Ended < before);
        var theirs = await KeysOfAsync(old);
        var freed = await RemoveAsync(old, plan => theirs.Contains(plan.Name) || plan.Changed < before);

        // Listed before the sweeps are: a launch writes its row, and then touches its case.
        var cases = await stores.Account.ListAsync(CaseStore.Folder);
        var used = (await stores.Sweeps.ListAsync())
            .SelectMany(sweep => sweep.CaseIds)
            .Select(CaseStore.FileOf)
            .ToHashSet();
        return freed with
        {
            Cases = await DeleteAllAsync(
                CaseStore.Folder,
                cases.Where(blob => blob.Changed < before && !used.Contains(blob.Name))
            ),
        };
    }

    /// <summary>
    /// A job finds a result by its row, and its sweep's stage is stored before it looks. So the rows go first, the
    /// stages are read again, and only then do the plans go. A job that solves one afresh meanwhile touches its blob,
    /// which saves it.
    /// </summary>
    private async Task<Freed> RemoveAsync(List<SweepStatus> doomed, Func<StoredBlob, bool> mayGo)
    {
        // First, so that if this is cut short no sweep is left without its plans.
        foreach (var sweep in doomed)
        {
            await stores.Sweeps.DeleteAsync(sweep.Id);
        }

        var plans = (await stores.Account.ListAsync(ResultStore.Folder)).Where(mayGo).ToList();
        var used = await KeptKeysAsync();
        plans.RemoveAll(plan => used.Contains(plan.Name));
        await Parallel.ForEachAsync(plans, async (plan, _) => await stores.Results.HideAsync(plan.Name));

        used = await KeptKeysAsync();
        var results = await DeleteAllAsync(ResultStore.Folder, plans.Where(plan => !used.Contains(plan.Name)));
        return new(doomed.Count, results, 0);

        async Task<HashSet<string>> KeptKeysAsync() => await KeysOfAsync(await stores.Sweeps.ListAsync());
    }

    private async Task<int> DeleteAllAsync(string folder, IEnumerable<StoredBlob> blobs)
    {
        var deleted = 0;
        await Parallel.ForEachAsync(blobs, async (blob, _) =>
            Interlocked.Add(ref deleted, await stores.Account.DeleteIfUnchangedAsync(folder, blob) ? 1 : 0)
        );
        return deleted;
    }

    /// <summary>Those of every job, baselines too.</summary>
    private async Task<HashSet<string>> KeysOfAsync(IEnumerable<SweepStatus> sweeps)
    {
        var keys = new HashSet<string>();
        foreach (var sweep in sweeps)
        {
            for (var number = 0; await stores.Sweeps.FindStageAsync(sweep.Id, number) is { } stage; number++)
            {
                keys.UnionWith(stage.Jobs.Select(job => job.Key));
            }
        }

        return keys;
    }
}
