using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The loads of a ramped plant along one schedule. Round loads that keep its ramps it can lay a tube: a range for each
/// hour, so narrow that any loads within it keep them too. Steps that take an hour at a time can then be trusted.
/// </summary>
/// <param name="unit">In no tube.</param>
/// <param name="before">Its load in the hour before, if it was on and that is known.</param>
/// <param name="end">What its load in the last hour must lie in, if it is on.</param>
internal sealed class Course(Unit unit, Hours hours, Hourly<int> moves, double? before, LoadRange end)
{
    private const double Barred = double.NaN;

    private Plant Plant => unit.Plant;

    /// <summary>The loads nearest to those wanted that keep the ramps; null if there are none.</summary>
    /// <param name="staysLow">
    /// A step that is too steep is cut off from below, rather than spread on both sides. Another plant can make up for
    /// that, where nothing could take a surplus.
    /// </param>
    public Hourly<double>? Fit(Hourly<double> wanted, bool staysLow)
    {
        if (Ranges() is not { } ranges)
        {
            return null;
        }

        var (late, early) = (new Hourly<double>(hours), new Hourly<double>(hours));
        for (var t = hours.From; t < hours.To; t++)
        {
            var reach = IsTied(t) ? Onward(LoadRange.Only(late[t - 1])) : LoadRange.Any;
            late[t] = ranges[t].Nearest(reach.Nearest(wanted[t]));
        }

        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            var reach = IsTied(t + 1) ? Backward(LoadRange.Only(early[t + 1])) : LoadRange.Any;
            early[t] = ranges[t].Nearest(reach.Nearest(wanted[t]));
        }

        // Both keep the ramps, and so do their mean and the lower of them.
        return new([.. late.Values.Zip(early.Values, (a, b) => staysLow ? Math.Min(a, b) : (a + b) / 2)], hours.From);
    }

    /// <param name="idleLoad">
    /// By hour: where the tube should lie while the plant is off, so that a new schedule may run then. Without it,
    /// those hours are barred, and the others have more room.
    /// </param>
    public Hourly<LoadRange> Tube(Hourly<double> loads, Func<int, double>? idleLoad = null)
    {
        var (centres, tube) = (Centres(loads, idleLoad), new Hourly<LoadRange>(hours));
        for (var t = hours.From; t < hours.To; t++)
        {
            tube[t] = double.IsNaN(centres[t]) ? LoadRange.None : Around(centres[t], Room(t));
        }

        for (var t = hours.From + 1; t < hours.To; t++)
        {
            if (!tube[t - 1].IsEmpty && !tube[t].IsEmpty)
            {
                Narrow(ref tube[t - 1], centres[t - 1], ref tube[t], centres[t], Plant.RampUp);
                Narrow(ref tube[t], centres[t], ref tube[t - 1], centres[t - 1], Plant.RampDown);
            }
        }

        return tube;

        static LoadRange Around(double centre, LoadRange room) =>
            new(Math.Min(centre, room.Low), Math.Max(centre, room.High));
    }

    /// <summary>What the edges leave of any loads, whatever the schedule.</summary>
    public static Hourly<LoadRange> Open(Plant plant, Hours hours, double? before, LoadRange end)
    {
        var tube = new Hourly<LoadRange>(hours);
        Array.Fill(tube.Values, LoadRange.Any);
        tube[hours.From] = First(plant, before);
        tube[hours.To - 1] = end.Within(tube[hours.To - 1], Plant.LoadNoise);
        return tube;
    }

    private static LoadRange First(Plant plant, double? before) =>
        before is { } load ? LoadRange.Only(load).Widened(plant.RampDown, plant.RampUp) : LoadRange.Any;

    /// <summary>
    /// Shares the slack of a step from one range's bottom to another's top, evenly if both can use it.
    /// </summary>
    private static void Narrow(
        ref LoadRange lower,
        double lowerCentre,
        ref LoadRange upper,
        double upperCentre,
        double ramp
    )
    {
        if (upper.High - lower.Low > ramp)
        {
            var slack = Math.Max(0, ramp - (upperCentre - lowerCentre));
            var below = Math.Min(lowerCentre - lower.Low, Math.Max(slack / 2, slack - (upper.High - upperCentre)));
            lower = lower with { Low = lowerCentre - below };
            upper = upper with { High = Math.Min(upper.High, upperCentre + slack - below) };
        }
    }

    private bool IsOn(int hour) => moves[hour] != Move.Off;

    /// <summary>Whether an hour and the one before are both on, and both among these.</summary>
    private bool IsTied(int hour) => hour > hours.From && hour < hours.To && IsOn(hour - 1) && IsOn(hour);

    private LoadRange Onward(LoadRange loads) => loads.Widened(Plant.RampDown, Plant.RampUp);

    private LoadRange Backward(LoadRange loads) => loads.Widened(Plant.RampUp, Plant.RampDown);

    private LoadRange Edges(int hour) =>
        (hour == hours.To - 1 ? end : LoadRange.Any).Within(
            hour == hours.From ? First(Plant, before) : LoadRange.Any,
            Plant.LoadNoise
        );

    private LoadRange Room(int hour) =>
        new LoadRange(Plant.Min[hour], Plant.Max[hour]).Within(Edges(hour), Plant.LoadNoise);

    /// <summary>By hour: the loads that some legal course passes through.</summary>
    private Hourly<LoadRange>? Ranges()
    {
        var ranges = new Hourly<LoadRange>(hours);
        for (var t = hours.From; t < hours.To; t++)
        {
            var own = IsOn(t) ? unit.Loads(moves[t], t).Within(Edges(t), Plant.LoadNoise) : default;
            ranges[t] = IsTied(t) ? own.Within(Onward(ranges[t - 1]), Plant.LoadNoise) : own;
            if (ranges[t].IsEmpty)
            {
                return null;
            }
        }

        for (var t = hours.To - 2; t >= hours.From; t--)
        {
            ranges[t] = IsTied(t + 1) ? ranges[t].Within(Backward(ranges[t + 1]), double.MaxValue) : ranges[t];
        }

        return ranges;
    }

    /// <summary>Off, the centre drifts at half the ramps, which leaves its neighbours room on both sides.</summary>
    private Hourly<double> Centres(Hourly<double> loads, Func<int, double>? idleLoad)
    {
        var centres = new Hourly<double>(hours);
        var (up, down) = (Plant.RampUp / 2, Plant.RampDown / 2);
        for (var t = hours.From; t < hours.To; t++)
        {
            var isBarred = idleLoad is null || Plant.IsOut(t) || Room(t).IsEmpty;
            centres[t] =
                IsOn(t) ? loads[t]
                : isBarred ? Barred
                : Room(t).Nearest(Drift(idleLoad!(t), t - 1, down, up));
        }

        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            centres[t] =
                IsOn(t) || double.IsNaN(centres[t]) ? centres[t] : Room(t).Nearest(Drift(centres[t], t + 1, up, down));
        }

        // Two runs can lie too far apart to be joined.
        for (var t = hours.From + 1; t < hours.To; t++)
        {
            if (!IsTied(t) && !double.IsNaN(centres[t - 1] + centres[t]) && !Plant.MayRamp(centres[t - 1], centres[t]))
            {
                centres[IsOn(t) ? t - 1 : t] = Barred;
            }
        }

        return centres;

        double Drift(double load, int neighbour, double below, double above) =>
            neighbour < hours.From || neighbour >= hours.To || double.IsNaN(centres[neighbour])
                ? load
                : LoadRange.Only(centres[neighbour]).Widened(below, above).Nearest(load);
    }
}
