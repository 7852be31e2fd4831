using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The MILP as it is being built, with the sites' balances (15) that all its parts add to.</summary>
internal sealed class Frame
{
    public Frame(Problem problem)
    {
        Problem = problem;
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

    /// <summary>One unit of a column gives a node this much heat.</summary>
    public void Supply(int node, int hour, int column, double heat) =>
        Model.Put(Balance(Problem.Map.SiteOf[node], hour), column, heat);
}
