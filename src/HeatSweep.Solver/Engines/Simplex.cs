using System.Globalization;

namespace HeatSweep.Solver;

/// <summary>
/// The linear relaxation of a model. Change its limits and gains, or its varying entries, and it is solved again from
/// its last basis.
/// </summary>
internal sealed class Simplex : IDisposable
{
    // The solver cannot be interrupted, so it runs in bouts. They are counted in pivots to keep results repeatable.
    private const int PivotsPerBout = 20_000;

    // More pivots for each row than this mean that it is going round in circles.
    private const int MostPivotsPerRow = 50;
    private const string Devex = "1";

    private readonly int[] _allRows;
    private readonly double[] _reducedGains;
    private readonly double[] _activities;
    private readonly List<(int Row, int Column, double Value)> _fixed;
    private readonly List<(int Row, int Column, double Value)> _varying = [];
    private readonly List<(int Row, int Column, double Value)> _passed = [];
    private readonly int[] _columnBasis;
    private readonly int[] _rowBasis;
    private bool _hasBasis;
    private nint _highs;

    public Simplex(LinearModel model)
    {
        var (columns, rows) = (model.Columns.Count, model.Rows.Count);
        Lower = [.. model.Columns.Select(column => column.Lower)];
        Upper = [.. model.Columns.Select(column => column.Upper)];
        Gain = [.. model.Columns.Select(column => column.Gain)];
        RowLower = [.. model.Rows.Select(row => row.Lower)];
        RowUpper = [.. model.Rows.Select(row => row.Upper)];
        (Values, _reducedGains, Duals, _activities) = (
            new double[columns],
            new double[columns],
            new double[rows],
            new double[rows]
        );
        _allRows = [.. Enumerable.Range(0, rows)];

        _highs = Highs.Create();
        Set("output_flag", "false");
        Set("threads", "1");

        // The LPs are small, well scaled and solved by the thousand, so whatever is done once for each is turned off.
        Set("simplex_scale_strategy", "0");
        Set("simplex_initial_condition_check", "false");
        Set("dual_simplex_cost_perturbation_multiplier", "0");
        Set("simplex_dual_edge_weight_strategy", Devex);
        Use("simplex", fromScratch: false);
        (_fixed, _columnBasis, _rowBasis) = (model.Entries, new int[columns], new int[rows]);
        Pass();
    }

    public double[] Lower { get; }
    public double[] Upper { get; }
    public double[] Gain { get; }
    public double[] RowLower { get; }
    public double[] RowUpper { get; }
    public double[] Values { get; }

    /// <summary>What one more unit on a row's right-hand side would gain.</summary>
    public double[] Duals { get; }

    /// <summary>If not, the last solve stalled at a point that is only feasible.</summary>
    public bool IsOptimal => _hasBasis;

    public void SetColumn(int column, double lower, double upper, double gain) =>
        (Lower[column], Upper[column], Gain[column]) = (lower, upper, gain);

    public void SetRow(int row, double lower, double upper) => (RowLower[row], RowUpper[row]) = (lower, upper);

    public void Fix(int column, double value) => Lower[column] = Upper[column] = value;

    /// <summary>Adds an entry where the model has none, until <see cref="Clear"/>.</summary>
    public void Vary(int row, int column, double value)
    {
        if (Math.Abs(value) > LinearModel.LeastEntry)
        {
            _varying.Add((row, column, value));
        }
    }

    /// <summary>Fixes every column at 0, frees every row, and drops the varying entries.</summary>
    public void Clear()
    {
        Array.Clear(Lower);
        Array.Clear(Upper);
        Array.Fill(RowLower, double.NegativeInfinity);
        Array.Fill(RowUpper, double.PositiveInfinity);
        _varying.Clear();
    }

    /// <summary>False if the limits allow no solution.</summary>
    public bool Solve(CancellationToken cancel)
    {
        if (!_varying.SequenceEqual(_passed))
        {
            Pass();
        }

        Must(Highs.ChangeBounds(_highs, 0, Lower.Length - 1, Lower, Upper));
        Must(Highs.ChangeGains(_highs, 0, Gain.Length - 1, Gain));
        Must(Highs.ChangeRowBounds(_highs, _allRows.Length, _allRows, RowLower, RowUpper));
        var status = Run(cancel);

        // A basis carried over can be too ill-conditioned to go on from, and "infeasible" is then not to be trusted.
        status = status == Highs.Optimal ? status : Restart("simplex", cancel);
        status = IsAnswer(status) ? status : Restart("ipm", cancel);
        if (!IsAnswer(status))
        {
            throw new InvalidOperationException(
                $"The LP solver gave up with status {status}. Numbers of very different sizes in the case can cause this."
            );
        }

        Must(Highs.GetSolution(_highs, Values, _reducedGains, _activities, Duals));
        _hasBasis = status == Highs.Optimal;
        return status != Highs.Infeasible;
    }

    public void Dispose()
    {
        if (_highs != 0)
        {
            Highs.Destroy(_highs);
            _highs = 0;
        }
    }

    private static void Must(int status)
    {
        if (status == Highs.Error)
        {
            throw new InvalidOperationException(
                "The LP solver refused the model. Numbers of very different sizes in the case can cause this."
            );
        }
    }

    /// <summary>Hands the whole LP over. HiGHS mends a basis that the new entries have made singular.</summary>
    private void Pass()
    {
        var keepsBasis = _hasBasis && Highs.GetBasis(_highs, _columnBasis, _rowBasis) != Highs.Error;
        var (start, index, values) = ByColumn();
        Must(
            Highs.PassLp(
                _highs,
                Lower.Length,
                RowLower.Length,
                index.Length,
                Highs.ColumnWise,
                Highs.Maximise,
                0,
                Gain,
                Lower,
                Upper,
                RowLower,
                RowUpper,
                start,
                index,
                values
            )
        );
        if (keepsBasis)
        {
            // Without it the solve only takes longer.
            _ = Highs.SetBasis(_highs, _columnBasis, _rowBasis);
        }

        _passed.Clear();
        _passed.AddRange(_varying);
    }

    private (int[] Start, int[] Index, double[] Values) ByColumn()
    {
        var start = new int[Lower.Length + 1];
        foreach (var entry in _fixed.Concat(_varying))
        {
            start[entry.Column + 1]++;
        }

        for (var column = 0; column < Lower.Length; column++)
        {
            start[column + 1] += start[column];
        }

        int[] next = [.. start],
            index = new int[start[^1]];
        var values = new double[index.Length];
        foreach (var (row, column, value) in _fixed.Concat(_varying))
        {
            (index[next[column]], values[next[column]]) = (row, value);
            next[column]++;
        }

        return (start, index, values);
    }

    private int Run(CancellationToken cancel)
    {
        for (var bouts = 2 + MostPivotsPerRow * Duals.Length / PivotsPerBout; ; bouts--)
        {
            cancel.ThrowIfCancellationRequested();
            _ = Highs.Run(_highs);
            var status = Highs.Status(_highs);
            if (status != Highs.IterationLimit || bouts == 0)
            {
                return status;
            }
        }
    }

    /// <summary>From scratch, and from here on with all of HiGHS's care.</summary>
    private int Restart(string method, CancellationToken cancel)
    {
        Must(Highs.ClearSolver(_highs));
        Set("simplex_scale_strategy", "1");
        Set("dual_simplex_cost_perturbation_multiplier", "1");
        Use(method, fromScratch: true);
        var status = Run(cancel);
        Use("simplex", fromScratch: false);
        return status;
    }

    private void Use(string method, bool fromScratch)
    {
        Set("solver", method);
        Set("presolve", fromScratch ? "on" : "off");
        Set(
            "simplex_iteration_limit",
            (fromScratch ? int.MaxValue : PivotsPerBout).ToString(CultureInfo.InvariantCulture)
        );
    }

    /// <summary>
    /// HiGHS can stall a pivot short of the optimum. That will do: a plan need only be feasible, and any prices give a
    /// bound.
    /// </summary>
    private bool IsAnswer(int status) =>
        status is Highs.Optimal or Highs.Infeasible || (status == Highs.Unknown && HasFeasiblePoint());

    private bool HasFeasiblePoint() =>
        Highs.GetInfo(_highs, "primal_solution_status", out var solution) != Highs.Error && solution == Highs.Feasible;

    private void Set(string option, string value) => Must(Highs.SetOption(_highs, option, value));
}
