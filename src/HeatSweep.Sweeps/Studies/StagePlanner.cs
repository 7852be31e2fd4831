namespace HeatSweep.Sweeps;

/// <summary>Works out each stage of a sweep, once, and stores it.</summary>
internal sealed class StagePlanner(Stores stores)
{
    /// <summary>Null when the sweep has no more stages.</summary>
    public async Task<Stage?> PlanAsync(string id, int number)
    {
        var spec = await stores.Sweeps.SpecAsync(id);
        if (await stores.Sweeps.FindStageAsync(id, number) is { } planned)
        {
            return planned;
        }

        var jobs = await Study.Of(stores, spec).JobsAsync(number);
        if (jobs.Count == 0)
        {
            return null;
        }

        var stage = Stage.Of(spec.Case.Id, jobs);
        await stores.Sweeps.SaveStageAsync(
            id,
            number,
            stage,
            jobs.SelectMany(job => job.Slots).Select(slot => slot.Index + 1).Append(spec.Scenarios.Count).Max()
        );
        return stage;
    }

    /// <summary>Every row of the sweep so far, in order, with the job that answers it.</summary>
    public async Task<List<(Slot Slot, Job? Job)>> SlotsAsync(SweepSpec spec)
    {
        var slots = new SortedDictionary<int, (Slot, Job?)>(
            spec.Scenarios.Index()
                .ToDictionary(
                    scenario => scenario.Index,
                    scenario => (new Slot(scenario.Index, scenario.Item), (Job?)null)
                )
        );
        for (
            var number = 0;
            (number == 0 || spec.Study is not null) && await stores.Sweeps.FindStageAsync(spec.Id, number) is { } stage;
            number++
        )
        {
            foreach (var (slot, job) in stage.Jobs.SelectMany(job => job.Slots.Select(slot => (slot, job))))
            {
                slots[slot.Index] = (slot, job);
            }
        }

        return [.. slots.Values];
    }
}
