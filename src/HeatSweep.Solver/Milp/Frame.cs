using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The MILP as it is being built, with the sites' balances (15) that all its parts add to.</summary>
internal sealed class Frame
{
    private readonly double _reach;

    /// <param name="reach">What stands for a vast limit in a big M.</param>
    public Frame(Problem problem, double reach)
    {
        (Problem, _reach) = (problem, reach);
        foreach (var t in Hours.Each())
        {
            foreach (var site in problem.Sites)
            {
                Model.AddRow(new(Role.Balance, site.Node, t), site.Need[t], site.Need[t]);
            }
        }

        Model.Offset = Gain(problem.Map.FixedProfit(Hours));
    }

    public Problem Problem { get; }
    public LinearModel Model { get; } = new();

    /// <summary>The columns that a yes-or-no choice shuts off, and whose own limit stands for none.</summary>
    public HashSet<int> VastColumns { get; } = [];

    public Hours Hours => Problem.All;
    public Scenario Scenario => Problem.Scenario;

    public double Gain(double money) => money / Problem.MoneyUnit;

    public int Balance(int site, int hour) => hour * Problem.Sites.Length + site;

    /// <summary>All the heat that a node's site can use or send away in an hour. More can only be surplus.</summary>
    public double Outlets(int node, int hour)
    {
        var site = Problem.Sites[Problem.Map.SiteOf[node]];
        return site.OwnIntake(Scenario, hour) + site.Sending.Sum(way => way.Limit(hour));
    }

    /// <summary>A limit as a big M. Against a vast one, a solver's tolerance is more than all the real heat.</summary>
    public double BigM(double limit) => IsVast(limit) ? Math.Min(limit, _reach) : limit;

    /// <summary>Notes that a choice shuts off a column with this limit.</summary>
    public void NoteSwitch(int column, double limit)
    {
        if (IsVast(limit))
        {
            VastColumns.Add(column);
        }
    }

    /// <summary>One unit of a column gives a node this much heat.</summary>
    public void Supply(int node, int hour, int column, double heat) =>
        Model.Put(Balance(Problem.Map.SiteOf[node], hour), column, heat);

    private bool IsVast(double limit) => limit > Problem.Scales.Ample;
}
