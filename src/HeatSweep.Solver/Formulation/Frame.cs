using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>How closely a model's relaxation follows the plants' rules. Rounding keeps every rule whichever it is.</summary>
internal enum Detail
{
    /// <summary>CHPs pay for starts; boilers are continuous.</summary>
    Loose,

    /// <summary>Boilers pay for starts too, and CHPs keep their minimum up and down times.</summary>
    Starts,

    /// <summary>Every minimum load and time.</summary>
    Tight,

    /// <summary>The MILP itself.</summary>
    Exact,
}

/// <summary>The model of some hours as it is being built, with the node balances (15) that all its parts add to.</summary>
internal sealed class Frame
{
    // By balance, which are the model's first rows.
    private readonly List<List<(int Column, double Heat)>> _suppliers = [];

    public Frame(Problem problem, Hours hours, Detail detail)
    {
        (Problem, Hours, Detail) = (problem, hours, detail);
        var network = problem.Network;
        var need = new double[network.Hubs.Length];
        foreach (var t in hours.Each())
        {
            Array.Clear(need);
            for (var node = 0; node < network.HubOf.Length; node++)
            {
                need[network.HubOf[node]] -= network.NetSupply[node][t];
            }

            foreach (var (hub, node) in network.Hubs.Index())
            {
                Model.AddRow(new(Role.Balance, node, t), need[hub], need[hub]);
                _suppliers.Add([]);
            }
        }
    }

    public Problem Problem { get; }
    public Hours Hours { get; }
    public Detail Detail { get; }
    public LinearModel Model { get; } = new();

    public Scenario Scenario => Problem.Scenario;
    public bool IsExact => Detail == Detail.Exact;

    /// <summary>Drops a solver's last digits, so that a plan is the same in memory, in storage and in its files.</summary>
    public static double Tidy(double amount) => Math.Abs(amount) < 1e-8 ? 0 : Math.Round(amount, 9);

    public double Gain(double money) => money / Problem.MoneyUnit;

    public int Balance(int node, int hour) =>
        (hour - Hours.From) * Problem.Network.Hubs.Length + Problem.Network.HubOf[node];

    /// <summary>One unit of a column gives a node this much heat.</summary>
    public void Supply(int node, int hour, int column, double heat)
    {
        Model.Put(Balance(node, hour), column, heat);
        if (Model.Columns[column].Tag.Role is not (Role.Charge or Role.Point or Role.PatternHeat))
        {
            _suppliers[Balance(node, hour)].Add((column, heat));
        }
    }

    /// <summary>The columns that can each change a node's heat in one hour, with nothing else at the node changing.</summary>
    public List<(int Column, double Heat)> Suppliers(int node, int hour) => _suppliers[Balance(node, hour)];

    public double HeatPrice(double[] duals, int node, int hour) => -duals[Balance(node, hour)] * Problem.MoneyUnit;
}
