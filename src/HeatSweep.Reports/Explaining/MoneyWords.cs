using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>
/// How a sweep's money is put to people: net of capital and fixed costs, and without any imbalance penalty. A case that
/// sells no heat has no profit to speak of, so there it is all put as cost.
/// </summary>
internal sealed class MoneyWords
{
    private const double MeanYear = 8766;
    private const double LeapDay = 24;

    private readonly CaseInfo _case;
    private readonly double _noise;

    public MoneyWords(SweepResults results)
    {
        var solved = results.Scenarios.Select(row => row.Figures).OfType<Figures>().ToList();
        (_case, _noise) = (results.Case, results.Noise);
        IsCost = solved.TrueForAll(own => own.Totals is null ? own.Profit < 0 : own.HeatSales == 0);
        HasCharges = solved.Exists(own => own.Capital != 0 || own.Fixed != 0);
    }

    public bool IsCost { get; }

    public bool HasCharges { get; }

    public string Noun =>
        IsCost ? "cost"
        : HasCharges ? "net profit"
        : "profit";

    public string Heading => Capitalised(Noun);

    /// <summary>The heading of a difference in it.</summary>
    public string Difference => IsCost ? "Difference in cost" : "Difference";

    /// <summary>The period that a figure covers.</summary>
    public string Span => Count(_case.Hours, "hour");

    /// <summary>A table's note on its money.</summary>
    public string Basis => $"Money is for {Span}{(HasCharges ? ", after capital and fixed costs" : "")}.";

    public static bool AreWholeYears(int hours) =>
        Math.Abs(hours - Math.Max(1, Math.Round(hours / MeanYear)) * MeanYear) <= LeapDay;

    /// <summary>A net as the <see cref="Noun"/>.</summary>
    public double Signed(double net) => Plain(IsCost ? -net : net);

    public double? Signed(double? net) => net is { } known ? Signed(known) : null;

    public Difference? Signed(Difference? net) => net?.Times(IsCost ? -1 : 1);

    public bool IsFelt(double amount) => Math.Abs(amount) > _noise;

    public string Money(double amount) => Round(Plain(amount), _case.Currency);

    public string Heat(double amount) => Round(amount, _case.HeatUnit);

    public string PerHeat(double price) =>
        $"{Amount(price, _case.Currency)} for each {(_case.HeatUnit.Length > 0 ? _case.HeatUnit : "unit")}";

    /// <summary>"earns 5 EUR", for a net.</summary>
    public string Outcome(double net) =>
        (IsCost, Plain(net)) switch
        {
            (true, <= 0) => $"costs {Money(-net)}",
            (true, _) => $"brings in {Money(net)} more than it costs",
            (false, >= 0) => $"earns {Money(net)}",
            _ => $"loses {Money(-net)}",
        };

    /// <summary>"gains 5 EUR", for a difference in net.</summary>
    public string Change(double net) =>
        !IsFelt(net) ? "changes nothing" : $"{(net < 0 ? "costs" : IsCost ? "saves" : "gains")} {Money(Math.Abs(net))}";

    /// <summary>Where a difference in net takes the <see cref="Noun"/>.</summary>
    public string Direction(double net) => Signed(net) < 0 ? "lower" : "higher";

    public string Verdict(Difference net) =>
        net.CannotTell ? Wording.Verdict(net) : $"{(IsCost ? "costs" : "earns")} {Wording.Verdict(Signed(net)!)}";

    private double Plain(double amount) => IsFelt(amount) ? amount : 0;
}
