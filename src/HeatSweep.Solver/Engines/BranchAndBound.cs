using System.Globalization;
using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace HeatSweep.Solver;

/// <summary>SCIP, through OR-Tools.</summary>
internal static class BranchAndBound
{
    /// <param name="gap">How far the bound may stay above the best solution, in the model's units.</param>
    /// <param name="nodes">A limit on work that, unlike one on time, gives the same answer on every machine.</param>
    public static Outcome Solve(
        LinearModel model,
        double gap,
        long nodes,
        CancellationToken cancel,
        double tolerance = 1e-8
    )
    {
        cancel.ThrowIfCancellationRequested();
        using var solver = OrSolver.CreateSolver("SCIP")
            ?? throw new InvalidOperationException("This build of OR-Tools has no SCIP.");
        var variables = Load(solver, model, null);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, tolerance);

        // SCIP would otherwise take Ctrl-C for itself.
        solver.SetSolverSpecificParametersAsString(
            string.Create(
                CultureInfo.InvariantCulture,
                $"limits/absgap = {gap:R}\nlimits/totalnodes = {nodes}\nmisc/catchctrlc = FALSE\n"
            )
        );

        OrSolver.ResultStatus status;
        using (var interrupter = new Timer(_ => solver.InterruptSolve()))
        {
            // Again and again, since SCIP forgets an interruption that comes before it has begun.
            using (cancel.Register(() => interrupter.Change(0, 200)))
            {
                status = solver.Solve(parameters);
            }

            interrupter.DisposeAsync().AsTask().Wait(CancellationToken.None);
        }

        return status is OrSolver.ResultStatus.OPTIMAL or OrSolver.ResultStatus.FEASIBLE
            ? new(
                [.. variables.Select(variable => variable.SolutionValue())],
                solver.Objective().Value(),
                solver.Objective().BestBound(),
                status == OrSolver.ResultStatus.OPTIMAL,
                solver.Nodes()
            )
            : new(null, double.NegativeInfinity, double.PositiveInfinity, false, 0);
    }

    public static string ToMps(LinearModel model, Func<Tag, string> name)
    {
        using var solver = OrSolver.CreateSolver("SCIP")
            ?? throw new InvalidOperationException("This build of OR-Tools has no SCIP.");
        Load(solver, model, name);
        return solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false);
    }

    private static Variable[] Load(OrSolver solver, LinearModel model, Func<Tag, string>? name)
    {
        Variable[] variables =
        [
            .. model.Columns.Select(column =>
                solver.MakeVar(column.Lower, column.Upper, column.IsInteger, name?.Invoke(column.Tag) ?? "")
            ),
        ];
        Constraint[] rows =
        [
            .. model.Rows.Select(row => solver.MakeConstraint(row.Lower, row.Upper, name?.Invoke(row.Tag) ?? "")),
        ];
        model.Entries.ForEach(entry => rows[entry.Row].SetCoefficient(variables[entry.Column], entry.Value));
        var objective = solver.Objective();
        foreach (var (variable, column) in variables.Zip(model.Columns).Where(pair => pair.Second.Gain != 0))
        {
            objective.SetCoefficient(variable, column.Gain);
        }

        objective.SetOffset(model.Offset);
        objective.SetMaximization();
        return variables;
    }

    /// <param name="Values">Null if no solution was found.</param>
    /// <param name="IsComplete">It reached its gap rather than a limit.</param>
    internal sealed record Outcome(double[]? Values, double Objective, double Bound, bool IsComplete, long Nodes);
}
