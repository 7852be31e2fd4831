using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>
/// The sets of a case's options that a budget allows. A set is a bit for each option, in the table's order.
/// </summary>
internal sealed class Portfolio
{
    private const int MostOptions = 62;
    private const int MostSets = 200_000;

    private readonly IReadOnlyList<Setting> _others;

    // The options that the study's own settings build, which every set has and none pays for.
    private readonly List<BuildOption> _given;

    /// <exception cref="BadInputException">There is nothing to choose from, or too much.</exception>
    public Portfolio(Case source, IReadOnlyList<Setting> settings, double? budget)
    {
        var parsed = ScenarioSettings.Parse(settings);
        var edits = new CaseEdits(source, parsed.Overrides, new());
        Book = new(source, edits, new());
        (_given, Rate) = (Book.Chosen(parsed.Build), edits.Settings.Number("discount_rate"));
        _others = [.. settings.Where(setting => Spelling.Keyword(setting.Key) != ScenarioSettings.BuildKey)];
        Options = [.. Book.All.Where(option => !_given.Exists(given => given == option || given.Excludes(option)))];
        if (Options.Count is 0 or > MostOptions)
        {
            throw new BadInputException(
                new Place(Schema.Options.Name),
                $"The case has {Options.Count} options to choose from. Give it from 1 to {MostOptions} in the table `options`, each with its `investment`; every size counts as one. `heatsweep init town --sample town` writes an example."
            );
        }

        Sets = AllSets(budget ?? double.PositiveInfinity);
    }

    public OptionBook Book { get; }
    public IReadOnlyList<BuildOption> Options { get; }
    public double Rate { get; }

    /// <summary>The empty one first.</summary>
    public List<long> Sets { get; }

    public IEnumerable<BuildOption> In(long set) => Options.Where((_, index) => (set >> index & 1) == 1);

    public string NameOf(long set) => NameList.Join(In(set).Select(option => option.Name));

    public double YearlyCharge(long set) => In(set).Sum(option => option.YearlyCharge(Rate));

    public IReadOnlyList<Setting> SettingsOf(long set)
    {
        var built = Book.All.Intersect(_given.Concat(In(set))).Select(option => option.Name).ToList();
        return built.Count == 0 ? _others : [.. _others, new(ScenarioSettings.BuildKey, NameList.Join(built))];
    }

    private List<long> AllSets(double budget)
    {
        List<long> sets = [0];
        foreach (var (index, option) in Options.Index())
        {
            var roomy = sets.FindAll(set =>
                In(set).Sum(other => other.Investment) + option.Investment <= budget && !In(set).Any(option.Excludes)
            );
            sets.AddRange(roomy.Select(set => set | 1L << index));
            if (sets.Count > MostSets)
            {
                throw new BadInputException(
                    new Place(Schema.Options.Name),
                    $"The options make more than {MostSets:N0} sets. Give a budget, or put alternatives in one `group`."
                );
            }
        }

        return sets;
    }
}
