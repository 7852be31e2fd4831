using HeatSweep.Files;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of `invest`: what to build, what it brings, and what would change that advice.</summary>
internal sealed class InvestFindings(SweepResults results, MoneyWords words, Investments study)
{
    private Investment Best => study.Tried[0];

    private string Rate => $"{100 * study.DiscountRate:G6}%";

    private string Within => study.Budget is { } budget ? $" within {words.Money(budget)}" : "";

    public static string NameOf(string set) => set == NameList.None ? "building nothing" : set;

    /// <summary>"the series gas_price is 5% lower".</summary>
    public static string Condition(BreakEven found)
    {
        var subject = found.Key == BreakEven.InvestmentKey ? "every investment" : ChangeWords.Subject(found.Key);
        var change = 100 * (found.Factor!.Value - 1);
        return $"{subject} is {(Math.Abs(change) < 1 ? "under 1" : $"{Math.Abs(change):0}")}% {(change < 0 ? "lower" : "higher")}";
    }

    public IEnumerable<string> Sentences()
    {
        IEnumerable<string> all =
            study.Tried.Count == 0 ? ["The case with nothing built has no plan, so no set can be judged."]
            : study.Tried.Count + study.Untried == 1 ? ["Build nothing: no option is within the budget."]
            : [.. OfBalance(), .. OfAdvice(), .. OfRivals(), .. OfBreakEvens(), .. OfSize(), .. OfOthers()];
        var warning = MoneyWords.AreWholeYears(results.Case.Hours)
            ? ""
            : $" (Warning: this scales {words.Span} up to a year.)";
        return
        [
            .. all.Select(sentence => sentence + warning),
            .. warning.Length == 0
                ? Array.Empty<string>()
                : [$"This answer does not stand for a year, since other seasons may gain more or less.{warning}"],
        ];
    }

    private static string Either(IEnumerable<BreakEven> found) =>
        string.Join(", or if ", found.Take(2).Select(Condition));

    private static string Years(double years) => years < 1 ? "under a year" : $"{years:0.0} years";

    private IEnumerable<string> OfBalance()
    {
        if (results.Scenarios[0].Figures is { IsImbalanced: true } unbuilt)
        {
            yield return $"With nothing built, the case {Trouble(unbuilt, results.Case.HeatUnit)}. The ranking counts that at the imbalance_penalty. If it must be mended whatever the cost, raise that setting.";
        }
    }

    private IEnumerable<string> OfAdvice()
    {
        if (Best.Options == NameList.None)
        {
            yield return $"Build nothing: no set of options{Within} was found to pay at a discount rate of {Rate}{(study.Tried.Any(set => set.HeatServed > 0) ? ", though that leaves heat unserved which a set would serve" : "")}.";
            yield break;
        }

        var (shown, lead) = (
            Best.Shown,
            $"Build {Best.Options}, the best set found{Within}. The investment is {words.Money(Best.Amount)}."
        );
        var money =
            $"After upkeep and capital at a discount rate of {Rate}, it {words.Change(shown.NetYearly.Value)} a year";
        if (Best.HeatServed > 0)
        {
            var each =
                shown.NetYearly.Value < 0
                    ? $", or {words.PerHeat(-shown.NetYearly.Value / Best.HeatServed)} of that heat"
                    : "";
            yield return $"{lead} It serves {words.Heat(Best.HeatServed)} a year that would go unserved. {money}{each}{(words.IsCost ? "" : ", with nothing counted for selling it")}.";
            yield break;
        }

        yield return $"{lead} {money}.";
        if (shown is { NetYearly.IsGain: true, PaybackYears: { } simple, DiscountedPaybackYears: { } discounted })
        {
            var rate = shown.Irr is { } irr ? $" Its internal rate of return is {100 * irr:#,0.0}%." : "";
            yield return $"At that rate it pays back in {Years(discounted)}; undiscounted, in {Years(simple)}.{rate}";

            // What it earns a year repays the investment, and the net is what is left of that.
            var repayment = Best.Amount / simple - shown.NetYearly.Value;
            if (repayment > 0 && shown.NetYearly.Value < repayment)
            {
                yield return $"It would no longer pay at all if the investment came out {100 * shown.NetYearly.Value / repayment:0}% higher.";
            }
        }
    }

    private IEnumerable<string> OfRivals()
    {
        // Both are set against the same plan with nothing built, so that plan's own gap does not come between them.
        // Building nothing nets 0 by definition, but its plan may be short of its best.
        var unbuilt = results.Scenarios[0].Figures!;
        var slack = (unbuilt.Bound - unbuilt.Profit) * Model.YearlyCharge.HoursPerYear / results.Case.Hours;
        var rivals = study
            .Tried.Skip(1)
            .Where(other =>
                (other.Options == NameList.None ? slack : other.NetYearly.High)
                >= Best.NetYearly.Value - Best.NetYearly.Noise
            )
            .ToList();
        if (rivals.Count > 0)
        {
            yield return $"{Count(rivals.Count, "set")} cannot be told from it: {Listed(rivals.Select(set => NameOf(set.Options)))}. Unless they tie, a smaller gap settles that.";
        }
        else if (study.Tried is [_, var second, ..])
        {
            var (heat, money) = (
                Best.HeatServed - second.HeatServed,
                Best.Shown.NetYearly.Value - second.Shown.NetYearly.Value
            );
            var behind =
                heat > Model.Tolerances.For(Math.Abs(Best.HeatServed)) ? $"serves {words.Heat(heat)} a year less"
                : -heat > Model.Tolerances.For(Math.Abs(second.HeatServed))
                    ? $"serves {words.Heat(-heat)} a year more, but is {words.Money(money)} a year behind"
                : money < 0 ? "is further out of balance"
                : $"is {words.Money(money)} a year behind";
            yield return $"The next best, {NameOf(second.Options)}, {behind}. That order is proven only for the inputs as given.";
        }
    }

    private IEnumerable<string> OfBreakEvens()
    {
        if (study.BreakEvens is not { } all)
        {
            yield return "Break-evens were not sought, so it is not known how far prices may move before this advice changes.";
            yield break;
        }

        var (found, open) = (
            all.Where(one => one.Factor is not null).ToList(),
            all.Where(one => !one.IsSettled).ToList()
        );
        if (found is [var nearest, .. var rest])
        {
            var reason = nearest.IsForHeat ? ", since it then serves more heat" : "";
            yield return $"The nearest break-even: if {Condition(nearest)}, {NameOf(nearest.ThenBest!)} is better{reason}.";
            if (rest.FindAll(one => one.ThenBest != NameList.None) is [_, ..] others)
            {
                var why = others.Take(2).Any(one => one.IsForHeat) ? ", counting the heat that it serves" : "";
                yield return $"Another set is also better if {Either(others)}{why}.";
            }

            List<BreakEven> fatal =
            [
                .. from one in nearest.ThenBest == NameList.None ? rest : found
                let factor = one.ThenBest == NameList.None ? one.Factor : one.FactorOfNone
                where factor is not null
                orderby Math.Abs(factor.Value - 1)
                select one with
                {
                    Factor = factor,
                },
            ];
            if (fatal.Count > 0)
            {
                yield return $"Building nothing is better than {Best.Options} if {Either(fatal)}.";
            }
        }
        else if (open.Count < all.Count)
        {
            yield return $"There is no break-even from half to twice the value of {Listed(all.Except(open).Select(one => one.Key))}, each moved alone.";
        }

        if (open.Count > 0)
        {
            yield return $"The break-even of {Listed(open.Select(one => one.Key))} is not known, since a solve that it needed did not finish.";
        }
    }

    private IEnumerable<string> OfSize() =>
        from curve in study.Sizes
        where curve.Points.Count > 1
        from end in new[]
        {
            (Set: curve.Points[0].Set, Word: "smallest", Next: "smaller"),
            (Set: curve.Points[^1].Set, Word: "largest", Next: "larger"),
        }
        where Best.Options.Split(NameList.Joint).Contains(end.Set)
        select $"{end.Set} is the {end.Word} size that was tried, so a {end.Next} one may be better still.";

    private IEnumerable<string> OfOthers()
    {
        var isBalanced = study.Tried.All(set => set.Operating is null);
        var alone = study
            .Tried.Where(set =>
                set.Options != NameList.None && !set.Options.Contains(NameList.Joint, StringComparison.Ordinal)
            )
            .DistinctBy(set =>
                study.Sizes.FirstOrDefault(curve => curve.Points.Any(point => point.Set == set.Options))?.Option
                ?? set.Options
            )
            .ToList();
        if (alone.Count > 1 && isBalanced)
        {
            yield return $"Built alone, and after capital, {Listed(alone.Select(set => $"{set.Options} {words.Change(set.NetYearly.Value)}"))} a year.";
        }

        if (isBalanced && study.Tried.MaxBy(set => set.Npv) is { } longest && longest.Npv > Best.Npv + results.Noise)
        {
            yield return $"The present value of {longest.Options} is higher only because it runs over a longer lifetime. Compare sets by their net a year.";
        }

        if (study.Untried > 0)
        {
            var untried = $"{Count(study.Untried, "set")} not tried";
            yield return (study.MostOfUntried - Best.NetYearly.Value) switch
            {
                null => $"No bound is known for the {untried}.",
                var lead when lead <= results.Noise => $"Of the {untried}, none can be better.",
                { } lead when Best.Operating is null =>
                    $"Of the {untried}, none can be more than {words.Money(lead)} a year better.",
                _ => $"Some of the {untried} may be better.",
            };
        }
    }
}
