using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>
/// Takes assets out for the whole horizon. They keep their places, so that scenarios with and without them can nest,
/// and start from each other's plans.
/// </summary>
internal static class Removal
{
    /// <summary>The assets of `out`.</summary>
    public static HashSet<string> Named(Scenario scenario, Setting? setting, Findings findings)
    {
        HashSet<string> assets = new(
            [
                .. scenario.Plants.Select(plant => plant.Name),
                .. scenario.Sources.Select(source => source.Name),
                .. scenario.Links.Select(link => link.Name),
                .. scenario.Tanks.Select(tank => tank.Name),
            ],
            Spelling.Names
        );
        var names = NameList.Split(setting?.Value, assets.Contains);
        foreach (var name in names.Where(name => !assets.Contains(name)))
        {
            findings.Fault(
                setting!.Place,
                $"There is no plant, source, link or tank {Quote.Text(name)}. {Spelling.Hint(name, assets)}"
            );
        }

        return new(names, Spelling.Names);
    }

    /// <param name="failed">These exist, so one that was running pays for its stop.</param>
    /// <param name="unbuilt">These do not.</param>
    public static Scenario Apply(Scenario scenario, HashSet<string> failed, HashSet<string> unbuilt)
    {
        var always = HourSet.Where(failed.Count + unbuilt.Count > 0 ? scenario.Horizon.Count : 0, _ => true);
        return scenario with
        {
            Unbuilt = unbuilt,
            Boilers = [.. scenario.Boilers.Select(Without)],
            Chps = [.. scenario.Chps.Select(Without)],
            Sources =
            [
                .. scenario.Sources.Select(source => IsOut(source.Name) ? source with { Outages = always } : source),
            ],
            Links =
            [
                .. scenario.Links.Select(link =>
                    unbuilt.Contains(link.Name) ? link with { Capacity = 0, ReverseCapacity = 0 }
                    : IsOut(link.Name) ? link with { Outages = always }
                    : link
                ),
            ],
            Tanks =
            [
                .. scenario.Tanks.Select(tank =>
                    IsOut(tank.Name) ? tank with { Min = 0, Max = 0, Initial = 0, Target = 0 } : tank
                ),
            ],
        };

        bool IsOut(string name) => failed.Contains(name) || unbuilt.Contains(name);

        T Without<T>(T plant)
            where T : Plant =>
            !IsOut(plant.Name) ? plant
            : !plant.StartsOn ? plant with { Outages = always }
            : plant with
            {
                Outages = always,
                InitialHours = unbuilt.Contains(plant.Name) ? Plant.OffForLong : Plant.OnForLong,
                InitialLoad = null,
            };
    }
}
