using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The solver's tuning numbers, but for those that rise with effort, which are in <see cref="Effort"/>. None can make a
/// plan illegal or a bound false. Prices are shares of <see cref="Problem.TypicalPrice"/>, so nothing depends on the
/// currency. The reasons come from invented cities of metro's kind and towns of one to four nodes.
/// </summary>
internal static partial class Tuning
{
    // Sizes

    /// <summary>Keeps an asset of no size from dividing by zero.</summary>
    public const double LeastHeat = 1e-6;

    /// <summary>Levels that differ by less are the same: it is within the LP solver's tolerance.</summary>
    public const double LevelNoise = 1e-7;

    /// <summary>In peak needs of the network: no asset moves much more in an hour, whatever its limit says.</summary>
    public const double UsualHeat = 2;

    /// <summary>
    /// In peak needs: a limit above this stands for none. Far beyond use, yet small enough for an LP.
    /// </summary>
    public const double AmpleHeat = 1_000;

    /// <summary>
    /// In peak needs: the largest big M, or other entry, with which SCIP's bound is trusted. It has been seen to be
    /// false at 30 times this.
    /// </summary>
    public const double LargestTrustedEntry = 1e4;

    /// <summary>In peak needs: SCIP is not told of a limit above this. Leaving one out can only raise its bound.</summary>
    public const double LargestMilpLimit = 1e5;

    /// <summary>
    /// The sizes of a network or a load that are solved as they are, and what the others are brought to. Within them
    /// an LP's errors are far under the verifier's tolerance, and far over a double's rounding.
    /// </summary>
    public static readonly (double Least, double Aim, double Most) WorkingHeat = (1, 128, 16_384);

    /// <summary>The same for the price of heat: from euros a kWh to won a Gcal.</summary>
    public static readonly (double Least, double Aim, double Most) WorkingPrice = (0.01, 32, 1e6);

    /// <summary>The same for the fuel, power or CO₂ that comes with a unit of heat.</summary>
    public static readonly (double Least, double Aim, double Most) WorkingRatio = (0.01, 1, 100);

    /// <summary>
    /// A network with up to so many sites and tanks, and so many plants, is small: exact programmes take seconds.
    /// </summary>
    public const int SmallRows = 12;
    public const int SmallUnits = 24;

    /// <summary>From this gap up, a large network's first plan reaches it with less effort.</summary>
    public const double EasyGap = 0.005;

    // What plans aim for

    /// <summary>
    /// A penalty above this many times the dearest heat means "never". One nearer the costs is a real price.
    /// </summary>
    public const double DeterrentPenalty = 3;

    /// <summary>
    /// What "never" is raised to. At the stated penalty, a sliver of shortfall would often beat starting a boiler.
    /// </summary>
    public const double PlanningPenalty = 1e5;

    /// <summary>
    /// In peak needs: what any imbalance counts for beyond its amount, so that no gain buys the least sliver.
    /// </summary>
    public const double AnyImbalance = 1e-3;

    /// <summary>
    /// The charge on a free transfer link: too small to outweigh a real cost, large enough for the simplex to see.
    /// </summary>
    public const double Nudge = 1e-5;

    /// <summary>A free feeder is charged less, so that it never stands in the way of sending less.</summary>
    public const double FeederNudge = 1e-6;

    // The relaxation

    /// <summary>
    /// About how far prices move from where they start. Half or twice this takes a third more iterations.
    /// </summary>
    public const double PriceMovement = 0.18;

    /// <summary>
    /// The same once plants are held. A schedule that leaves a gap must drive the price up to a boiler's within a
    /// cycle.
    /// </summary>
    public const double PriceMovementInDive = 1.5;

    /// <summary>Flows take shorter steps than their range suggests, since many of them pull on one price.</summary>
    public const double FlowStep = 0.35;

    /// <summary>
    /// A level's step, in hours of its tank's rate. Longer ones make the worth of its heat slow to settle.
    /// </summary>
    public const double LevelStep = 2;

    /// <summary>A plant's step, as a share of its heat. The method is not sensitive to it.</summary>
    public const double ShareStep = 0.5;

    /// <summary>The same for a meter's trade or a holding, as a share of the power behind it.</summary>
    public const double TradeStep = 0.5;

    /// <summary>
    /// The step of a tie's price, as a share of a start's cost. Longer ones slow the mixing of patterns.
    /// </summary>
    public const double TieStep = 0.4;

    /// <summary>
    /// As a share of a site's need. It gives a site with no tank, link or mixing plant a finite step.
    /// </summary>
    public const double LeastFlexibility = 0.02;

    /// <summary>The loads that a curved plant's modes share between them. More hardly lowered the bound.</summary>
    public const int LoadsInRelaxation = 8;

    /// <summary>Reserves keep plants at part load, where a chord from end to end misjudges their fuel.</summary>
    public const int PiecesWithReserves = 3;

    /// <summary>
    /// The commonest clashes of patterns at midnight that are priced. The site bound keeps them all anyway.
    /// </summary>
    public const int MostClashes = 6;

    /// <summary>Iterations from one restart to the next. From 50 to 250 do about as well.</summary>
    public const int PricingCycle = 100;

    /// <summary>
    /// Long enough that the two days of overlap cost little. With them, a block's days fill whole vectors.
    /// </summary>
    public const int PricingBlockDays = 30;

    /// <summary>
    /// Blocks are held in memory from cycle to cycle. This is over a year of a city; a longer horizon goes in parts.
    /// </summary>
    public const double MostCellsPricedAtOnce = 8e6;
    public const double CellsPricedInPart = 2e6;
    public const int LeastBlocksAtOnce = 8;

    /// <summary>Cycles that halve what is left of the price bound's own error.</summary>
    public const int FurtherPricingCycles = 12;

    /// <summary>Cycles at each of two longer steps, which take prices to the penalty where heat is lacking.</summary>
    public const int CyclesToPenalty = 3;

    /// <summary>The digits of a price that are kept. The relaxation works in floats, which have no more.</summary>
    public const int PriceDigits = 7;

    /// <summary>
    /// A tank that needs longer to fill or empty is beyond what the relaxation finds out in its cycles.
    /// </summary>
    public const int SlowTankHours = 72;

    /// <summary>The survey's LP takes a fraction of a second at this size.</summary>
    public const int SurveyRows = 6_000;

    /// <summary>Offers this near in price are one column of the survey.</summary>
    public const double SurveyPriceBand = 0.03;

    /// <summary>In longer steps than this, the survey cannot tell where a daily tank should start and end.</summary>
    public const int LongestStepForCycles = 4;

    // Scheduling

    /// <summary>
    /// Three pieces, with a corner at the best load, follow a CHP's curve to about 0.01% of the profit.
    /// </summary>
    public static readonly Drawing PlanningCurves = new(3, IsOutside: false);

    /// <summary>
    /// What a soft market charges, or pays less, for each further share of its slack. The first step is narrow and
    /// cheap, so that a plant can miss the relaxation's heat by a little.
    /// </summary>
    public static readonly (double Share, double Premium)[] MarketLadder =
    [
        (0.015, 0.0075),
        (0.06, 0.045),
        (0.25, 0.2),
        (2, 0.8),
    ];

    /// <summary>
    /// How readily a plant that still mixes patterns gives way, beside a tank or a link. It must move a whole day.
    /// </summary>
    public const double PatternReadiness = 0.5;

    /// <summary>The same for a link under the cap, where sending more means that another must send less.</summary>
    public const double CappedLinkReadiness = 0.2;

    /// <summary>Each plant doubles a crew's moves, and so the merit orders that an hour may need.</summary>
    public const int MostInCrew = 5;

    /// <summary>The corners that a window's programme may keep for following its path: about 60 MB.</summary>
    public const int MostCornersKept = 4_000_000;

    /// <summary>
    /// A CHP with patterns is followed without a beam up to this width. Metro's 74 patterns make about 60.
    /// </summary>
    public const int MostPatternStates = 150;

    /// <summary>Boilers are small, so the network needs only this share of the iterations to adjust to them.</summary>
    public const double ShareOfIterationsForBoilers = 0.5;

    // Dispatch

    /// <summary>The loads are chosen here, so curves are drawn more finely than for scheduling.</summary>
    public static readonly Drawing DispatchCurves = new(5, IsOutside: false);

    /// <summary>
    /// What a unit of level loses in worth for each further span from its target, in hours of the tank's rate. It is
    /// steep, since the relaxation has seen the days ahead and a short LP has not.
    /// </summary>
    public static readonly (double Hours, double Premium)[] LevelLadder =
    [
        (0.3, 0.16),
        (1, 0.8),
        (4, 4),
        (double.PositiveInfinity, 40),
    ];

    /// <summary>
    /// An exact target is held with this share of the penalty: more than any cost, and less than an imbalance.
    /// </summary>
    public const double ExactTargetPremium = 0.25;

    /// <summary>A dispatch LP looks one hour ahead for so many that it keeps, and one at least.</summary>
    public const int KeptPerLookAhead = 6;

    /// <summary>The simplex method takes some seconds for this many.</summary>
    public const int MostRowsInOneDispatch = 30_000;

    // Months

    /// <summary>
    /// Days planned again on each side of a seam. Two let the tanks meet, and undo what the free ends did.
    /// </summary>
    public const int SeamDays = 2;

    /// <summary>A seam must be as long as any minimum time on each side, and two seams must fit in a month.</summary>
    public const int LongestMemoryForSeams = 72;
    public const int LeastDaysPerMonth = 7;

    /// <summary>Beyond this, looking further ahead costs more than a long minimum time can lose.</summary>
    public const int LongestLookAheadDays = 14;

    // Closing the gap

    /// <summary>
    /// Windows are pinned at both ends, so they must be long to be free. A small network can afford them longer.
    /// </summary>
    public const int ReworkDays = 14;
    public const int SmallReworkDays = 28;

    /// <summary>Each pass moves the pins by this, so that no midnight is always one.</summary>
    public const int ReworkShiftDays = 5;

    /// <summary>A window for mending is cut at about this many days, since its programmes keep many states.</summary>
    public const int LongestMending = 10;

    /// <summary>
    /// Further dives: their windows, the share of the horizon that they cover, and a stiffness that differs each time.
    /// </summary>
    public static readonly (int Days, double Share, double Stiffness)[] Attempts =
    [
        (4, 0.2, 2),
        (5, 0.3, 1),
        (4, 0.4, 4),
        (6, 0.4, 1.5),
    ];

    /// <summary>A dive that must reach pinned levels leaves imbalance with fewer.</summary>
    public const int IterationsWhenPinned = 200;

    /// <summary>
    /// The gaps within which the site bound's tolerance follows the gap. Coarser saves no time, and finer gains
    /// nothing.
    /// </summary>
    public const double LeastGapForSlack = 1e-5;
    public const double MostGapForSlack = 2e-3;

    /// <summary>
    /// A state with no store is one number, and costs about this many times less than one with a polyline.
    /// </summary>
    public const int StatesPerStoreState = 20;

    /// <summary>
    /// The site bound follows a site's largest CHP up to this width whatever it costs: that is where it gains.
    /// </summary>
    public const int StatesOfAnyChp = 300;

    /// <summary>
    /// Haggling's rounds and first step. Stores even prices out, so they need shorter steps, and each round is dearer.
    /// </summary>
    public static readonly (int Rounds, double Step) Haggling = (40, 0.25);
    public static readonly (int Rounds, double Step) HagglingWithStores = (12, 0.025);

    /// <summary>Each round's step is this share of the last, so that the prices settle.</summary>
    public const double HagglingDecay = 0.9;

    /// <summary>
    /// The weight of earlier rounds in a step's direction. It damps the swing of sites that take all or nothing.
    /// </summary>
    public const double HagglingMemory = 0.5;

    // Reviews

    public const int ReviewDays = 7;

    /// <summary>
    /// One window in so many is reviewed. A link is worth having in a few weeks of the year, so they hold most of it.
    /// </summary>
    public const int ReviewedOneIn = 3;

    /// <summary>
    /// How far two dives of a window differ, as a share of its profit. A smaller gain is better found by dispatch
    /// alone.
    /// </summary>
    public const double LuckOfDive = 5e-4;

    /// <summary>From the start's prices, these cycles find most of what the added capacity changes.</summary>
    public const int ReviewPricingCycles = 4;

    /// <summary>Softer than a first dive's, since a review is kept only where it pays.</summary>
    public const double ReviewStiffness = 2;

    // The whole MILP

    /// <summary>
    /// The other steps mostly reach such a gap, in a fraction of the time that SCIP takes for its root.
    /// </summary>
    public const double LeastGapForMilpLast = 0.002;

    /// <summary>The yes-or-no choices, and the rows of network and curves, that SCIP proves in seconds.</summary>
    public const int MostMilpDecisions = 1_500;
    public const int MostMilpRows = 15_000;

    /// <summary>As a share of the unit of money. SCIP's bound is not trusted where heat costs less.</summary>
    public const double LeastLegibleCost = 1e-3;

    /// <summary>
    /// The pieces that a curve starts with, and that it is written out with, where nothing can refine them.
    /// </summary>
    public const int FirstMilpPieces = 4;
    public const int ExportedPieces = 8;

    /// <summary>Each cuts the pieces round a plan's loads to a quarter, so this many reach any tolerance.</summary>
    public const int MostRefinements = 12;

    /// <summary>A root node takes about as long as this many others for each decision.</summary>
    public const int NodesPerDecisionAtRoot = 3;

    /// <summary>Sending less at the same profit is a nicety, and gets only this share of the nodes.</summary>
    public const double ShareOfNodesToSendLeast = 0.1;

    /// <summary>A node's cost grows with the decisions, so this is about a minute's work at any size.</summary>
    public static long MilpNodes(long decisions) => 3_000_000 / Math.Max(100, decisions);
}
