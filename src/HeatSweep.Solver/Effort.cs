using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// How hard a window is worked on. The defaults suit the first plan of a large network at an easy gap.
/// </summary>
internal sealed record Effort
{
    /// <summary>Cycles of the relaxation over the whole horizon, before any planning.</summary>
    public int PricingCycles { get; init; } = 8;

    /// <summary>
    /// Iterations of the relaxation after each round of crews, in which the rest of the network adjusts.
    /// </summary>
    public int Iterations { get; init; } = 100;

    /// <summary>How many rounds the CHPs are spread over. Those of one round cannot see each other's choice.</summary>
    public int ChpRounds { get; init; } = 9;
    public int BoilerRounds { get; init; } = 4;

    /// <summary>
    /// Multiplies <see cref="Tuning.MarketLadder"/> for a crew with a CHP. A softer market promises more than it keeps.
    /// </summary>
    public double ChpStiffness { get; init; } = 2.5;

    /// <summary>The same for boilers, which come last, when little else can give way.</summary>
    public double BoilerStiffness { get; init; } = 4;

    /// <summary>
    /// A programme's tolerance for an hour, as a share of what its largest plant's heat is worth in one.
    /// </summary>
    public double Tolerance { get; init; } = 5e-5;

    /// <summary>As in <see cref="Precision"/>.</summary>
    public double Coarsening { get; init; } = 0.01;

    /// <summary>
    /// The states that a beam keeps. Twice as many cost twice the time, and gained nothing that could be measured.
    /// </summary>
    public int BeamWidth { get; init; } = 8;

    /// <summary>How far behind they may lie, in starts and hours of heat of the largest plant.</summary>
    public double BeamReach { get; init; } = 0.5;

    /// <summary>A crew with no more states than this is scheduled exactly, with no beam.</summary>
    public int StatesWithStore { get; init; }

    /// <summary>With no store a state is one number rather than a polyline, so more can be afforded.</summary>
    public int StatesWithoutStore { get; init; } = 150;

    /// <summary>
    /// Ramped plants on a linked site are scheduled a second time, in their tubes. In a city, others make up for a
    /// ramp.
    /// </summary>
    public bool SearchesTubes { get; init; }

    /// <summary>The rows of a dispatch LP. The simplex method slows with size faster than the plan gains.</summary>
    public int DispatchRows { get; init; } = 130;

    /// <summary>
    /// Raises a deterrent penalty further in the programmes, which then start a boiler for the least sliver.
    /// </summary>
    public double Abhorrence { get; init; } = 1;

    /// <summary>
    /// The rounds in which imbalance is mended. Most of it goes in the first. The later ones are dear, and take only
    /// the worst days, since what is left by then can seldom be avoided at all.
    /// </summary>
    public static IReadOnlyList<Mending> Mendings { get; } =
    [
        new(MarginDays: 1, MostDays: int.MaxValue, TakesAllSites: false, new()),
        new(MarginDays: 2, MostDays: 60, TakesAllSites: false, new Effort().Finer with { Abhorrence = 100 }),
        new(
            MarginDays: 3,
            MostDays: 15,
            TakesAllSites: false,
            new Effort().Finest with
            {
                Abhorrence = 1_000,
                DispatchRows = 1_000,
            }
        ),
        new(MarginDays: 4, MostDays: 6, TakesAllSites: true, new Effort().Finer with { DispatchRows = 4_000 }),
    ];

    /// <summary>
    /// Enough states for a CHP with patterns and a boiler, or for two engines and a boiler with room to spare.
    /// </summary>
    public Effort Finer =>
        this with
        {
            Tolerance = 3e-5,
            Coarsening = 0.005,
            BeamWidth = 40,
            BeamReach = 100,
            StatesWithStore = 400,
            StatesWithoutStore = 4_000,
        };

    /// <summary>For a few days only.</summary>
    public Effort Finest =>
        Finer with
        {
            Tolerance = 1e-5,
            Coarsening = 0.002,
            StatesWithStore = 2_000,
            StatesWithoutStore = 10_000,
        };

    /// <summary>A reserve that several sites share is a further price for each hour, and is slower to settle.</summary>
    public static Effort First(Problem problem, double gap) =>
        problem.IsSmall
            ? new()
            {
                PricingCycles = 20,
                Iterations = 200,
                BeamWidth = 24,
                BeamReach = 2,
                StatesWithStore = 130,
                StatesWithoutStore = 700,
                SearchesTubes = true,
            }
        : gap <= Tuning.EasyGap && problem.Scenario.Reserves.Count > 0 ? new() { PricingCycles = 20, Iterations = 150 }
        : gap < Tuning.EasyGap && problem.Ways.Length > 0 ? new() { PricingCycles = 14, Iterations = 150 }
        : new();

    public int ExactStates(Site site) => site.Tanks.Length > 0 ? StatesWithStore : StatesWithoutStore;
}

/// <param name="MarginDays">How many days on each side of an imbalance are planned again.</param>
/// <param name="TakesAllSites">If not, only those that are out of balance, and those that feed them.</param>
internal sealed record Mending(int MarginDays, int MostDays, bool TakesAllSites, Effort Effort);

/// <summary>How hard the site bound works.</summary>
/// <param name="StateHours">The states, times hours, that all programmes with a store may follow between them.</param>
/// <param name="MostStates">
/// For one of them, however short the horizon: beyond this it gains little for its time.
/// </param>
/// <param name="SlackShare">
/// The share of the gap that the bound's tolerance could use up. About a tenth of that is really lost.
/// </param>
internal sealed record Rigour(double StateHours, int MostStates, double SlackShare, double Coarsening, int Pieces)
{
    /// <summary>About a second for a year: a town's whole site, or each CHP of a city.</summary>
    public static Rigour Quick { get; } = new(1.3e6, 150, 0.1, 0.005, 3);

    /// <summary>Some seconds: a boiler or two beside each CHP of a city.</summary>
    public static Rigour Fine { get; } = new(3e7, 4_000, 0.03, 0.002, 6);

    /// <summary>For sites on their own, where the bound can be exact.</summary>
    public static Rigour Finest { get; } = new(3e7, 4_000, 0.003, 0.0002, Drawing.MostPieces);
}
