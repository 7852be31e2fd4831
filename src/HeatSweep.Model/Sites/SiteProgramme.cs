using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HeatSweep.Model;

/// <summary>What a site can still earn from one state of its plants, by the level of its store.</summary>
internal readonly record struct StateValue(int State, Line ByLevel);

/// <summary>
/// The dynamic programme of a site. Going back from the last hour, it holds for each state of the plants the most that
/// can still be earned, as a polyline over the store's level. There is no grid: an hour is a convolution with that
/// hour's gain, and a choice of move is a maximum. With no beam, every value is at least the true one.
/// </summary>
internal sealed class SiteProgramme
{
    // The share of a number that one rounding can lose, and more roundings than a value passes through in an hour.
    private const double Rounding = 1.2e-16;
    private const int RoundingsPerHour = 64;

    // With no plant that can follow the demand, the levels that work out can multiply without end. This stops them.
    private const int MostCorners = 200;
    private const int FewCorners = 12;
    private const int None = -1;

    private readonly SiteProblem _problem;
    private readonly bool _hasSteadyCosts;
    private readonly bool _hasFriction;
    private readonly PastGains _past;
    private readonly HourGains _gains;
    private readonly PointPool _work = new();
    private readonly PointPool _scratch = new();
    private readonly List<Option> _options = [];
    private readonly List<Candidate> _candidates = [];

    // By state: where it stands among this hour's candidates.
    private readonly int[] _candidateOf;

    // What has been taken off all values, to keep them near zero.
    private double _offset;
    private double _largestOffset;

    public SiteProgramme(SiteProblem problem)
        : this(problem, new(problem)) { }

    private SiteProgramme(SiteProblem problem, PastGains past)
    {
        (_problem, _past, _gains) = (problem, past, new(problem));
        (_hasSteadyCosts, _hasFriction) = (problem.Plants.HasSteadyCosts, problem.Store.HasFriction);
        _candidateOf = new int[problem.Plants.States];
        Array.Fill(_candidateOf, None);
    }

    /// <summary>While this is set, values are drawn with few corners, whatever the tolerance.</summary>
    public bool IsShortOfRoom { get; set; }

    /// <summary>The most that rounding can have taken off the values, had it gone through all its hours like those so far.</summary>
    public double RoundingAllowance =>
        _problem.Hours.Count
        * Rounding
        * (RoundingsPerHour * (_gains.LargestSum + 2 * _problem.Penalty * _problem.Store.Max) + _largestOffset);

    /// <summary>A sum that no schedule of the site can pass, with an allowance for rounding.</summary>
    public static double Bound(SiteProblem problem, CancellationToken cancel)
    {
        var programme = new SiteProgramme(problem with { Beam = null });
        return programme.BestOf(programme.Through(programme.LastValues(), problem.Hours, cancel))
            + programme.RoundingAllowance;
    }

    /// <summary>Another of the same plants and hours.</summary>
    public SiteProgramme With(ISiteSupply supply) => new(_problem with { Supply = supply }, _past);

    public SiteValues LastValues()
    {
        var values = new SiteValues([], new(), 0);
        _offset = 0;
        Finish(values.States, values.Pool);
        return values with { Offset = _offset };
    }

    /// <summary>From the values after some hours, which it leaves as they are, those before them.</summary>
    public SiteValues Through(SiteValues last, Hours hours, CancellationToken cancel)
    {
        SiteValues[] turns = [new([], new(), 0), new([], new(), 0)];
        var after = last;
        _offset = last.Offset;
        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            cancel.ThrowIfCancellationRequested();
            var before = turns[t % 2];
            before.States.Clear();
            before.Pool.Clear();
            StepBack(t, CollectionsMarshal.AsSpan(after.States), after.Pool, before.States, before.Pool);
            after = before;
        }

        return after with
        {
            Offset = _offset,
        };
    }

    /// <summary>Of the values before the first hour.</summary>
    public double BestOf(SiteValues first)
    {
        _offset = first.Offset;
        return BestStart(CollectionsMarshal.AsSpan(first.States), first.Pool).Value;
    }

    /// <summary>Adds the values after the last hour.</summary>
    public void Finish(List<StateValue> values, PointPool pool)
    {
        var (hour, slope) = (_problem.Hours.To, _problem.StorePrice[_problem.Hours.To - 1]);
        _work.Clear();
        var end = _work.Add(_problem.EndValue);
        var peak = Promise.Of(_problem.EndValue, slope);
        for (var state = 0; state < _problem.Plants.States; state++)
        {
            Propose(hour, state, end, peak, Worth(_problem.After, state));
        }

        Settle(hour, slope, values, pool);
    }

    /// <summary>From the values after an hour, adds those before it.</summary>
    public void StepBack(
        int hour,
        ReadOnlySpan<StateValue> after,
        PointPool from,
        List<StateValue> before,
        PointPool to
    )
    {
        var slope = _problem.StorePrice[hour] * _problem.Store.Retention;
        var highest = hour > 0 ? _problem.Store.MaxAt(hour - 1) : _problem.Store.Max;
        _gains.MoveTo(hour);
        _work.Clear();
        foreach (var (state, byLevel) in after)
        {
            var (move, line, peak) = (None, default(Line), default(Promise));
            foreach (var arc in _problem.Plants.Entering(hour, state))
            {
                if (arc.Move != move)
                {
                    move = arc.Move;
                    line = ThroughHour(from[byLevel], _gains.Of(move), highest);
                    peak = Promise.Of(_work[line], slope);
                }

                Propose(hour, arc.From, line, peak, _hasSteadyCosts ? -arc.Cost : -_problem.Plants.CostOf(arc, hour));
            }
        }

        Settle(hour, slope, before, to);
    }

    /// <summary>The best of the values before the first hour, at the starting level; −∞ if there is none.</summary>
    public (int State, double Value) BestStart(ReadOnlySpan<StateValue> values, PointPool pool)
    {
        var best = (State: None, Value: double.NegativeInfinity);
        foreach (var (state, byLevel) in values)
        {
            var ofLevel = _problem.StartPrice is { } price
                ? Polyline.Peak(pool[byLevel], price)
                : Polyline.At(pool[byLevel], _problem.StartLevel);
            var value = _offset + Worth(_problem.Before, state) + ofLevel;
            best = value > best.Value ? (state, value) : best;
        }

        return best;
    }

    private double Worth(double[][] byPlant, int state)
    {
        var states = _problem.Plants.Split(state);
        var sum = 0.0;
        for (var member = 0; member < states.Length; member++)
        {
            sum += byPlant[member][states[member]];
        }

        return sum;
    }

    /// <summary>The value by the level before an hour, when the store gives what is best in it.</summary>
    private Line ThroughHour(ReadOnlySpan<Point> later, ReadOnlySpan<Point> gain, double highest)
    {
        var store = _problem.Store;
        if (gain.IsEmpty || store.Max == 0)
        {
            return gain.IsEmpty ? default : _work.Add(later, gain[0].Y);
        }

        var room = Polyline.ConvolutionRoom(later.Length, gain.Length);
        var byKeptLevel = _hasFriction ? ConvolveBySides(later, gain, room) : Convolve(later, gain, room);
        var result = _work.Reserve(byKeptLevel.Length + 1);
        return _work.Keep(Polyline.Clip(byKeptLevel, store.Retention, store.Min, highest, result));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Point> Convolve(ReadOnlySpan<Point> later, ReadOnlySpan<Point> gain, int room)
    {
        var scratch = _scratch.Reserve(2 * room);
        return scratch[..Polyline.Convolve(later, gain, scratch[..room], scratch[room..])];
    }

    /// <summary>
    /// Where heat is worth less than nothing, a store with friction would gain by charging and discharging at once, and
    /// the gain turns upward at 0. It may do only one, so each is tried alone.
    /// </summary>
    private Span<Point> ConvolveBySides(ReadOnlySpan<Point> later, ReadOnlySpan<Point> gain, int room)
    {
        if (Polyline.UpturnAtZero(gain) is not { } idle)
        {
            return Convolve(later, gain, room);
        }

        var scratch = _scratch.Reserve(11 * room);
        Span<Point> rising = scratch[..room],
            falling = scratch[room..(2 * room)],
            rest = scratch[(2 * room)..];
        rising = rising[..Polyline.Convolve(later, gain[..(idle + 1)], rising, rest)];
        falling = falling[..Polyline.Convolve(later, gain[idle..], falling, rest)];
        return rest[..Polyline.MaxOfStaggered(rising, falling, rest)];
    }

    /// <summary>Notes that a state can earn a line plus a lift, unless it cannot be reached or cannot go on.</summary>
    private void Propose(int hour, int state, Line line, Promise peak, double lift)
    {
        var known = _candidateOf[state];
        var past = known == None ? _past.Before(hour, state) : _candidates[known].Past;
        var promise = peak.Plus(past + lift);
        if (promise.AtBest == double.NegativeInfinity)
        {
            return;
        }

        if (known == None)
        {
            known = _candidateOf[state] = _candidates.Count;
            _candidates.Add(new(state, past, promise, None));
        }

        ref var candidate = ref CollectionsMarshal.AsSpan(_candidates)[known];
        _options.Add(new(line, lift, candidate.LastOption));
        candidate = new(state, past, promise.OrBetter(candidate.Promise), _options.Count - 1);
    }

    /// <summary>Gives each state that is kept the best of its options, with few corners.</summary>
    private void Settle(int hour, double slope, List<StateValue> values, PointPool pool)
    {
        var candidates = CollectionsMarshal.AsSpan(_candidates);
        var best = Promise.None;
        foreach (var candidate in candidates)
        {
            best = best.OrBetter(candidate.Promise);
        }

        var cutoff = _problem.Beam is { } beam ? Cutoff(beam, best) : Promise.None;
        var incumbent = _problem.Incumbent?[hour] ?? None;
        var (tolerance, coarsening, _) = _problem.Precision;
        foreach (var candidate in candidates)
        {
            _candidateOf[candidate.State] = None;
            var hasRoom = values.Count < (_problem.Beam?.Width ?? int.MaxValue);

            // Plants that are alike make many states tie, so a tie with the cutoff is kept only while there is room.
            if (
                candidate.Promise.Passes(cutoff)
                || (hasRoom && candidate.Promise.Reaches(cutoff))
                || candidate.State == incumbent
            )
            {
                var exact = _work[BestOption(candidate, -best.AtBest)];
                values.Add(new(candidate.State, Thin(exact, new(tolerance, coarsening, -candidate.Past, slope), pool)));
            }
        }

        _offset += best.AtBest;
        _largestOffset = Math.Max(_largestOffset, Math.Abs(_offset));
        _candidates.Clear();
        _options.Clear();
    }

    private Line Thin(ReadOnlySpan<Point> exact, Corridor corridor, PointPool pool)
    {
        var room = pool.Reserve(exact.Length);
        var count = Polyline.Thin(exact, corridor, room);
        while (count > (IsShortOfRoom ? FewCorners : MostCorners))
        {
            corridor = corridor.Widened();
            count = Polyline.Thin(exact, corridor, room);
        }

        return pool.Keep(count);
    }

    /// <summary>The best promises that fall outside the beam.</summary>
    private Promise Cutoff(Beam beam, Promise best)
    {
        Span<double> atBest = stackalloc double[beam.Width + 1];
        Span<double> whenEmpty = stackalloc double[beam.Width / 2 + 1];
        Span<double> whenFull = stackalloc double[whenEmpty.Length];
        atBest.Fill(best.AtBest - beam.Reach);
        whenEmpty.Fill(best.WhenEmpty - beam.Reach);
        whenFull.Fill(best.WhenFull - beam.Reach);
        foreach (var candidate in CollectionsMarshal.AsSpan(_candidates))
        {
            KeepHighest(atBest, candidate.Promise.AtBest);
            KeepHighest(whenEmpty, candidate.Promise.WhenEmpty);
            KeepHighest(whenFull, candidate.Promise.WhenFull);
        }

        return new(atBest[0], whenEmpty[0], whenFull[0]);
    }

    /// <summary>Puts a value into a rising list in place of its lowest, if it is higher than that.</summary>
    private static void KeepHighest(Span<double> highest, double value)
    {
        for (var at = 0; at < highest.Length && highest[at] < value; at++)
        {
            highest[at] = at + 1 < highest.Length ? double.MinNative(highest[at + 1], value) : value;
        }
    }

    private Line BestOption(Candidate candidate, double lift)
    {
        var option = _options[candidate.LastOption];
        var line = _work.Add(_work[option.Line], option.Lift + lift);
        while (option.Previous != None)
        {
            option = _options[option.Previous];
            var room = _work.Reserve(2 * (line.Count + option.Line.Count));
            line = _work.Keep(Polyline.Max(_work[line], _work[option.Line], option.Lift + lift, room));
        }

        return line;
    }

    /// <summary>One way on from a state, linked to the one noted before it.</summary>
    private readonly record struct Option(Line Line, double Lift, int Previous);

    private readonly record struct Candidate(int State, double Past, Promise Promise, int LastOption);
}
