using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>An account as one window sees it, which may take all the room that the rest of the plan leaves.</summary>
/// <param name="Elsewhere">The part of the total that lies outside the window.</param>
internal sealed record Allowance(Account Account, double Elsewhere)
{
    /// <summary>The window's part, but for the hours that are being dispatched.</summary>
    public double Charged { get; set; }

    /// <summary>The range for those hours, with a margin off each end where there is room for it.</summary>
    public (double Least, double Most) Left(double margin)
    {
        var (period, taken) = (Account.Period, Elsewhere + Charged);
        var inset = Math.Min(margin, (period.Max - period.Min) / 2);
        return (period.Min + inset - taken, period.Max - inset - taken);
    }
}

/// <summary>What a window may count toward each limit. It must be made before the window is changed.</summary>
internal sealed class Allowances(LimitBook book, Hours window)
{
    private readonly List<Allowance> _all = book.In(window)
        .ConvertAll(account => new Allowance(account, account.Total - book.Use(account, window)));

    public IEnumerable<Allowance> In(Hours hours) => _all.Where(own => own.Account.Period.Hours.Overlaps(hours));

    public double Elsewhere(Account account) => _all.Find(own => own.Account == account)!.Elsewhere;

    /// <summary>Charges the whole window as the plan now has it.</summary>
    public void Open() => _all.ForEach(own => own.Charged = book.Use(own.Account, window));

    public void Release(Hours hours) => Add(hours, -1);

    public void Charge(Hours hours) => Add(hours, 1);

    private void Add(Hours hours, double sign)
    {
        foreach (var own in In(hours))
        {
            own.Charged += sign * book.Use(own.Account, hours);
        }
    }
}
