using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A solve under way. It holds all that later stages need, so another process can take it up.</summary>
internal sealed class Draft(Plan plan, Prices prices, Iterate iterate)
{
    public Plan Plan { get; set; } = plan;
    public Iterate Iterate { get; } = iterate;

    /// <summary>
    /// The prices and certificate of the best bound so far. They are replaced together, and never changed.
    /// </summary>
    public Prices Prices { get; set; } = prices;
    public SiteCertificate? Certificate { get; set; }
    public SiteProof? Proof { get; set; }
    public Progress Progress { get; set; } = new();

    public Solution ToSolution() =>
        new(Plan, Prices)
        {
            Certificate = Certificate,
            Proof = Proof,
            OtherBound = Progress.MilpBound is { } bound ? (bound, BoundSource.BranchAndBound) : null,
        };
}

/// <summary>How far a solve has got.</summary>
internal sealed record Progress
{
    /// <summary>The relaxation starts from another scenario's solution.</summary>
    public bool IsWarm { get; init; }
    public bool IsPriced { get; init; }

    /// <summary>Null until a start or the pricing gives some.</summary>
    public Terms? Terms { get; init; }
    public IReadOnlyList<int> MonthsDone { get; init; } = [];

    /// <summary>The draft is a legal plan for the whole horizon, and stays one.</summary>
    public bool IsWhole { get; init; }

    /// <summary>How many of the <see cref="Improver"/>'s steps are done.</summary>
    public int Steps { get; init; }
    public bool IsFinished { get; init; }

    /// <summary>
    /// For a draft that started as another scenario's plan: the days to look at again, which is all it gets.
    /// </summary>
    public Review? Review { get; init; }

    /// <summary>The lower of the price bound and the site bound, once they are known.</summary>
    public double? Bound { get; init; }
    public double? MilpBound { get; init; }
}
