using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>An option of a study: a flag of its command, and a key of its request.</summary>
/// <param name="Value">Null for a switch, which is yes where the flag is given.</param>
internal sealed record StudyOption(string Name, string? Value, string Help);

/// <summary>A study as it starts.</summary>
/// <param name="Scenarios">Its first stage. The first is the reference.</param>
internal sealed record StudyStart(IReadOnlyList<ScenarioSpec> Scenarios, StudySpec Spec);

/// <summary>A kind of study. Its command and its route follow from this.</summary>
/// <param name="Start">It throws <see cref="BadInputException"/> for a request that will not do.</param>
internal sealed record StudyKind(
    string Name,
    string Help,
    string Example,
    StudyOption[] Options,
    Func<StudyRequest, Case, StudyStart> Start,
    Func<Stores, SweepSpec, Study> Open
)
{
    public const string Bottlenecks = "bottlenecks";
    public const string Sensitivity = "sensitivity";
    public const string Failures = "failures";
    public const string Invest = "invest";

    public static IReadOnlyList<StudyKind> All { get; } =
    [
        new(
            Bottlenecks,
            "Rank links by what more capacity gains",
            "--increase 50%",
            [
                new("increase", "SHARE", "How much capacity to add to a link; 25% by default"),
                new("top", "N", "How many links to rank; 10 by default"),
            ],
            BottleneckStudy.Start,
            (stores, spec) => new BottleneckStudy(stores, spec)
        ),
        new(
            Sensitivity,
            "Rank inputs by how far they move the profit",
            "--by 20%",
            [
                new("by", "SHARE", "How far to lower and raise each; 10% by default"),
                new(
                    "key",
                    "KEY",
                    "An input, such as boilers.*.cost, in place of demand and the prices; may be repeated"
                ),
            ],
            SensitivityStudy.Start,
            (stores, spec) => new SensitivityStudy(stores, spec)
        ),
        new(
            Failures,
            "Take out each plant, source and link in turn",
            "--set to=2026-01-25",
            [],
            FailureStudy.Start,
            (stores, spec) => new FailureStudy(stores, spec)
        ),
        new(
            Invest,
            "Find the set of the case's options that pays best",
            "--budget 5000000",
            [
                new("budget", "MONEY", "The most that may be invested"),
                new(InvestStudy.NoBreakEvens, null, "Do not seek the prices at which the advice changes"),
            ],
            InvestStudy.Start,
            (stores, spec) => new InvestStudy(stores, spec)
        ),
    ];

    public static StudyKind Find(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new InvalidDataException($"This HeatSweep has no study called {Quote.Text(name)}. Upgrade it.");
}
