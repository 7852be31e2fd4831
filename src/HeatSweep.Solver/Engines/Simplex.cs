using System.Globalization;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The linear relaxation of a model, solved again from its last basis as bounds and gains change.</summary>
internal sealed class Simplex : IDisposable
{
    // The solver cannot be interrupted, so it runs in bouts. They are counted in pivots to keep results repeatable.
    private const int PivotsPerBout = 20_000;
    private const string SteepestEdge = "2";
    private const string Equilibration = "2";

    private readonly LinearModel _model;
    private readonly CancellationToken _cancel;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _gain;
    private readonly double[] _activities;
    private readonly double[] _guess;
    private readonly double[] _shift;
    private readonly SortedSet<int> _newBounds = [];
    private readonly SortedSet<int> _newGains = [];
    private nint _highs;
    private bool _isSolved;

    /// <param name="basis">A basis of a like model. HiGHS completes it where it is singular or of the wrong size.</param>
    public Simplex(LinearModel model, CancellationToken cancel, Basis? basis = null)
    {
        (_model, _cancel) = (model, cancel);
        var (columns, rows) = (model.Columns.Count, model.Rows.Count);
        (_lower, _upper, _gain) = (
            [.. model.Columns.Select(c => c.Lower)],
            [.. model.Columns.Select(c => c.Upper)],
            [.. model.Columns.Select(c => c.Gain)]
        );
        (Values, ReducedGains, Duals, _activities) = (
            new double[columns],
            new double[columns],
            new double[rows],
            new double[rows]
        );

        var start = new int[columns + 1];
        model.Entries.ForEach(entry => start[entry.Column + 1]++);
        for (var column = 0; column < columns; column++)
        {
            start[column + 1] += start[column];
        }

        // Taking guessed duals times the equations off the objective changes no solution, but the rows that a broken
        // basis leaves to their slacks then start from the guess, not from a price of zero.
        (_guess, _shift) = (
            [.. model.Rows.Select(row => row.Lower == row.Upper ? basis?.Of(row.Tag)?.Dual ?? 0 : 0)],
            new double[columns]
        );
        int[] next = [.. start],
            index = new int[model.Entries.Count];
        var values = new double[model.Entries.Count];
        foreach (var (row, column, value) in model.Entries)
        {
            (index[next[column]], values[next[column]++]) = (row, value);
            _shift[column] += value * _guess[row];
        }

        _highs = Highs.Create();
        Set("output_flag", "false");
        Set("threads", "1");
        Set("simplex_dual_edge_weight_strategy", SteepestEdge);
        Set("simplex_scale_strategy", Equilibration);
        Use("simplex", fromScratch: false);
        Must(
            Highs.PassLp(
                _highs,
                columns,
                rows,
                index.Length,
                Highs.ColumnWise,
                Highs.Maximise,
                model.Rows.Zip(_guess, (row, dual) => dual == 0 ? 0 : row.Lower * dual).Sum(),
                [.. _gain.Zip(_shift, (gain, shift) => gain - shift)],
                _lower,
                _upper,
                [.. model.Rows.Select(row => row.Lower)],
                [.. model.Rows.Select(row => row.Upper)],
                start,
                index,
                values
            )
        );
        if (basis is not null)
        {
            Must(
                Highs.SetBasis(
                    _highs,
                    [.. model.Columns.Select(column => basis.Of(column.Tag)?.Status ?? Highs.AtLower)],
                    [.. model.Rows.Select(row => basis.Of(row.Tag)?.Status ?? Highs.Basic)]
                )
            );
        }
    }

    public double[] Values { get; }

    public double[] ReducedGains { get; }

    /// <summary>What one more unit on a row's right-hand side would gain.</summary>
    public double[] Duals { get; }

    public double Objective { get; private set; }

    public double Lower(int column) => _lower[column];

    public double Upper(int column) => _upper[column];

    public void Bound(int column, double lower, double upper)
    {
        if ((_lower[column], _upper[column]) != (lower, upper))
        {
            (_lower[column], _upper[column]) = (lower, upper);
            _newBounds.Add(column);
        }
    }

    public void Fix(int column, double value) => Bound(column, value, value);

    /// <summary>Adds to the gain that the model gave a column, in place of any earlier addition.</summary>
    public void AdjustGain(int column, double extra)
    {
        if (_model.Columns[column].Gain + extra is var gain && _gain[column] != gain)
        {
            _gain[column] = gain;
            _newGains.Add(column);
        }
    }

    /// <summary>False if the bounds allow no solution.</summary>
    public bool Solve()
    {
        if (_isSolved && _newBounds.Count + _newGains.Count == 0)
        {
            return true;
        }

        SendChanges();
        var status = Run();

        // A basis carried over can be too ill-conditioned to go on from, and "infeasible" is then not to be trusted.
        status = status == Highs.Optimal ? status : Restart("simplex");
        status = IsAnswer(status) ? status : Restart("ipm");
        if (!IsAnswer(status))
        {
            throw new InvalidOperationException(
                $"The LP solver gave up with status {status}. Numbers of very different sizes in the case can cause this."
            );
        }

        Must(Highs.GetSolution(_highs, Values, ReducedGains, _activities, Duals));
        for (var row = 0; row < Duals.Length; row++)
        {
            Duals[row] += _guess[row];
        }

        Objective = Highs.Objective(_highs);
        return _isSolved = status != Highs.Infeasible;
    }

    public Basis SaveBasis(Hours hours)
    {
        int[] columns = new int[Values.Length],
            rows = new int[Duals.Length];
        Must(Highs.GetBasis(_highs, columns, rows));
        return new(
            hours,
            _model
                .Columns.Select((column, at) => (column.Tag, columns[at], 0.0))
                .Concat(_model.Rows.Select((row, at) => (row.Tag, rows[at], Duals[at])))
        );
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

    private int Run()
    {
        for (var bouts = 2 + 50 * Duals.Length / PivotsPerBout; ; bouts--)
        {
            _cancel.ThrowIfCancellationRequested();
            _ = Highs.Run(_highs);
            if (Highs.Status(_highs) is var status && (status != Highs.IterationLimit || bouts == 0))
            {
                return status;
            }
        }
    }

    private int Restart(string method)
    {
        Must(Highs.ClearSolver(_highs));
        Use(method, fromScratch: true);
        var status = Run();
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

    /// <summary>HiGHS can stall a pivot short of the optimum. That will do: a plan need only be feasible, and any prices give a bound.</summary>
    private bool IsAnswer(int status) =>
        status is Highs.Optimal or Highs.Infeasible
        || (
            status == Highs.Unknown
            && Highs.GetInfo(_highs, "primal_solution_status", out var solution) != Highs.Error
            && solution == Highs.Feasible
        );

    private void SendChanges()
    {
        if (_newBounds.Count > 0)
        {
            Must(
                Highs.ChangeBounds(
                    _highs,
                    _newBounds.Count,
                    [.. _newBounds],
                    [.. _newBounds.Select(Lower)],
                    [.. _newBounds.Select(Upper)]
                )
            );
        }

        if (_newGains.Count > 0)
        {
            Must(
                Highs.ChangeGains(
                    _highs,
                    _newGains.Count,
                    [.. _newGains],
                    [.. _newGains.Select(column => _gain[column] - _shift[column])]
                )
            );
        }

        _newBounds.Clear();
        _newGains.Clear();
    }

    private void Set(string option, string value) => Must(Highs.SetOption(_highs, option, value));
}
