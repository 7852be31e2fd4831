using HeatSweep.Model;

namespace HeatSweep.Solver;

internal static class Reach
{
    /// <summary>By step × moves + move: whether some legal schedule from a state to an allowed end makes it. Null if none exists.</summary>
    public static bool[]? Moves(PlantGraph graph, Hours hours, int start, double[] after)
    {
        var (steps, states, moves) = ((hours.Count + graph.StepHours - 1) / graph.StepHours, graph.States, graph.Moves);
        var (leadsOn, rewards, allowed) = (
            new bool[(steps + 1) * states],
            new double[steps * moves],
            new bool[steps * moves]
        );
        for (var state = 0; state < states; state++)
        {
            leadsOn[steps * states + state] = double.IsFinite(after[state]);
        }

        for (var step = steps - 1; step >= 0; step--)
        {
            graph.Rewards(hours.From + step * graph.StepHours, 0, rewards.AsSpan(step * moves, moves));
            for (var arc = 0; arc < states * moves; arc++)
            {
                leadsOn[step * states + arc / moves] |= Next(step, arc) != Commitment.Illegal;
            }
        }

        bool[] reached = new bool[states],
            next = new bool[states];
        reached[start] = true;
        for (var step = 0; step < steps; step++, (reached, next) = (next, reached))
        {
            Array.Clear(next);
            for (var arc = 0; arc < states * moves; arc++)
            {
                if (reached[arc / moves] && Next(step, arc) is var to and not Commitment.Illegal)
                {
                    next[to] = allowed[step * moves + arc % moves] = true;
                }
            }
        }

        return leadsOn[start] ? allowed : null;

        int Next(int step, int arc) =>
            graph.TransitionsAt(hours.From + step * graph.StepHours).Successor[arc] is var to and not Commitment.Illegal
            && leadsOn[(step + 1) * states + to]
            && double.IsFinite(rewards[step * moves + arc % moves])
                ? to
                : Commitment.Illegal;
    }

    /// <summary>The levels that a tank can have some hours after having one.</summary>
    public static (double Low, double High) LevelsAfter(Tank tank, double level, int hours)
    {
        var (low, high) = (level, level);
        for (var hour = 0; hour < hours; hour++)
        {
            (low, high) = (
                Math.Max(tank.Min, low * tank.Retention - tank.DischargeLimit),
                Math.Min(tank.Max, high * tank.Retention + tank.ChargeLimit)
            );
        }

        return (Math.Min(low, high), high);
    }

    /// <summary>The levels from which a tank can get into a range some hours later.</summary>
    public static (double Low, double High) LevelsBefore(Tank tank, (double Low, double High) range, int hours)
    {
        for (var hour = 0; hour < hours && range != (tank.Min, tank.Max); hour++)
        {
            range = (
                Math.Clamp((range.Low - tank.ChargeLimit) / tank.Retention, tank.Min, tank.Max),
                Math.Min(tank.Max, (range.High + tank.DischargeLimit) / tank.Retention)
            );
        }

        return range;
    }

    /// <summary>The lowest level from which a tank can keep above its minimum and still meet its target.</summary>
    public static double Floor(Tank tank, int hoursLeft)
    {
        var floor = Math.Max(tank.Min, tank.Target);
        for (var hour = 0; hour < hoursLeft; hour++)
        {
            var earlier = Math.Clamp((floor - tank.ChargeLimit) / tank.Retention, tank.Min, tank.Max);
            if (earlier == floor)
            {
                break;
            }

            floor = earlier;
        }

        return floor;
    }

    /// <summary>The part of a wanted range that can be reached, or else the nearest level that can.</summary>
    public static (double Low, double High) Nearest(
        (double Low, double High) wanted,
        (double Low, double High) reachable
    ) =>
        (Math.Clamp(wanted.Low, reachable.Low, reachable.High), Math.Clamp(wanted.High, reachable.Low, reachable.High));
}
