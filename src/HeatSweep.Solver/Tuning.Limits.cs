namespace HeatSweep.Solver;

/// <summary>The tuning numbers for pricing and keeping limits.</summary>
internal static partial class Tuning
{
    /// <summary>
    /// A start is taken to be worth this many hours of its plant's heat, as a first scale for its levy.
    /// </summary>
    public const double HoursPerStart = 2;

    /// <summary>
    /// A levy's first step, as a share of its scale, and how fast steps may grow until the total turns.
    /// </summary>
    public const double FirstLevyStep = 0.1;
    public const double LevyGrowth = 3;

    /// <summary>A step is at least this share of the last, so that one lucky total does not end the search.</summary>
    public const double LeastSecantShare = 0.1;

    /// <summary>The halvings toward the other end of a bracket, after which that end is taken to have moved.</summary>
    public const int MostApproaches = 3;

    /// <summary>Enough to reach the penalty, or to halve a bracket down to a thousandth.</summary>
    public const int LevyRounds = 18;

    /// <summary>
    /// The search has settled when a round gains less than this share of the gap, of the heat's worth.
    /// </summary>
    public const double ShareOfGapForLevies = 0.01;

    /// <summary>The cycles in which the relaxation's totals follow a new levy.</summary>
    public const int CyclesPerLevy = 2;

    /// <summary>The search by whole plans. Each round plans the horizon again, so there are few.</summary>
    public const int LevyRoundsByPlans = 7;
    public const double FirstLevyStepByPlans = 0.05;

    /// <summary>What a premium is a share of where a limit has no levy, as a share of its scale.</summary>
    public const double LeastLevy = 0.1;

    /// <summary>
    /// The premiums for keeping a limit. One that is 4 times too high loses little, since few units need it.
    /// </summary>
    public static readonly double[] Premiums = [0.01, 0.04, 0.16, 0.4, 1, 3, 10, 40, 400, double.PositiveInfinity];

    /// <summary>Below this premium only loads are changed, which takes a fraction of the time.</summary>
    public const double PremiumForSchedules = 0.16;

    /// <summary>The share of the gap that may be lost by not meeting the limits exactly.</summary>
    public const double ShareOfGapForStakes = 0.05;

    /// <summary>The share that the first premium could lose at most. About a third of that is really lost.</summary>
    public const double ShareOfGapForPremiums = 0.6;

    /// <summary>The first premium is no higher than this. A small network can afford to try the lower ones.</summary>
    public const double HighestFirstPremium = 1;
    public const double HighestFirstPremiumIfSmall = 0.04;

    /// <summary>Above this, a premium is offered to every window, however little the first ones gave.</summary>
    public const double HighestPremiumGivenUp = 10;

    /// <summary>
    /// The days of a window, round by round. Long ones have more freedom, and short ones overshoot less.
    /// </summary>
    public static readonly int[] KeepingDays = [10, 4, 7, 3];

    /// <summary>
    /// A daily limit on more plants than this is left to premiums: each would need a programme of its own.
    /// </summary>
    public const int MostCountedPlants = 8;

    /// <summary>Enough windows to judge a premium by, and to keep some cores busy.</summary>
    public const int WindowsPerTurn = 4;

    /// <summary>The share of a limit by which an LP aims inside it, where it draws curves in chords.</summary>
    public const double LimitMargin = 1e-6;

    /// <summary>The share of its last error by which an LP aims inside a meter's limit.</summary>
    public const double MeterMargin = 0.1;

    /// <summary>Each correction for those chords leaves a few hundredths of the error.</summary>
    public const int MostLimitCorrections = 4;

    /// <summary>
    /// What a limit is loosened by to find its marginal price, as a share of what comes with an hour of the peak need.
    /// It is well above an LP's tolerance.
    /// </summary>
    public const double RoomForMarginalPrice = 1e-5;

    /// <summary>The halvings that bring a levy from the penalty to within a millionth of that of its least.</summary>
    public const int HalvingsOfIdleLevy = 20;

    /// <summary>The share of the gap that the ranges of peaks could leave open. The hours' shares of the charge close much of that.</summary>
    public const double ShareOfGapForPeaks = 1;

    /// <summary>The gaps within which those ranges follow the gap. Wider ones lose real money, and narrower ones only time.</summary>
    public const double LeastGapForPeaks = 1e-4;
    public const double MostGapForPeaks = 0.005;

    /// <summary>For one period. Each is a run of the site programme for the search, and another for the bound.</summary>
    public const int MostPeaksTried = 24;

    /// <summary>The share by which a bound may rise for the sake of a levy that means more. It is only rounding.</summary>
    public const double BoundRounding = 1e-9;
}
