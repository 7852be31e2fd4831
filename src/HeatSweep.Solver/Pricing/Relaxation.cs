using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The LP relaxation of a window, solved by restarted Halpern PDHG. In an iteration every asset moves toward what pays
/// at the prices, and every price moves with the lack that is left. It is never exact, and nothing needs it to be.
/// </summary>
internal sealed class Relaxation : IDisposable
{
    private readonly List<IPart> _parts = [];
    private readonly MixPart?[] _mixing;
    private readonly (Unit Unit, Hourly<int> Moves)?[] _held;
    private readonly SortedSet<int> _staleSites;
    private GridPrices? _gridPrices;

    /// <param name="priceMovement">About how far prices have to move, as a share of a typical price.</param>
    public Relaxation(Problem problem, Window window, Iterate start, double priceMovement)
    {
        PriceScale = priceMovement * problem.TypicalPrice;
        (Problem, Window) = (problem, window);
        var layout = problem.Layout;
        Tracks = [.. layout.StepHours.Select((_, row) => NewTrack(layout.StepsOf(row, Hours).Count))];
        Balances = [.. problem.Sites.Select(NewBalance)];
        Grid = problem.Scenario.HasGrid ? new(this) : null;
        _mixing = [.. problem.Units.Select(unit => NewPart(layout.MixOf(unit.Bare())))];
        _held = new (Unit, Hourly<int>)?[problem.Units.Length];
        _staleSites = [.. problem.Sites.Select(site => site.Index)];
        _parts.Add(new NetworkPart(this));
        _parts.AddRange(problem.Tanks.Select((_, tank) => new TankPart(this, tank)));
        _parts.AddRange(_mixing.OfType<MixPart>());
        _parts.AddRange(Grid is null ? [] : [Grid]);
        Load(start, window);
    }

    public Problem Problem { get; }
    public Window Window { get; private set; }
    public Hours Hours => Window.Hours;
    public RowPool Rows { get; } = new();

    /// <summary>As in <see cref="IterateLayout"/>.</summary>
    public Track[] Tracks { get; }

    /// <summary>By site.</summary>
    public Balance[] Balances { get; }

    /// <summary>Null if there are neither meters nor reserves.</summary>
    public GridPart? Grid { get; }

    /// <summary>About how far prices have to move. It sets the length of all steps.</summary>
    public double PriceScale { get; }

    /// <summary>How far an amount with some range is to move for a unit of price.</summary>
    public double Flexibility(double range) =>
        Math.Max(Tuning.LeastHeat, Math.Min(range, Tuning.UsualHeat * Problem.PeakNeed)) / PriceScale;

    /// <summary>Goes on from an iterate, with new edges for the same hours.</summary>
    public void Load(Iterate iterate, Window window)
    {
        Window = window;
        var around = new Hours(Math.Max(iterate.Hours.From, Hours.From - Hours.PerDay), iterate.Hours.To);
        foreach (var (row, track) in Tracks.Index())
        {
            var (steps, known) = (Problem.Layout.StepsOf(row, Hours), Problem.Layout.StepsOf(row, around));
            iterate[row].Over(steps).CopyTo(track.Now.Cells(track.Steps));
            track.Now.Cell(-1) = steps.From > known.From ? iterate[row][steps.From - 1] : 0;
            track.Now.Cell(track.Steps) = steps.To < known.To ? iterate[row][steps.To] : 0;
        }

        foreach (var (tank, level) in window.Start.Levels.Index())
        {
            Tracks[Problem.Layout.Level + tank].Now.Cell(-1) = (float)level;
        }

        foreach (var part in _mixing.OfType<MixPart>())
        {
            part.Join(window.Start.IsPinned ? window.StartsOn(part.Mix.Unit) : null);
        }
    }

    public void Save(Iterate iterate, Hours hours)
    {
        foreach (var (row, track) in Tracks.Index())
        {
            var (own, saved) = (Problem.Layout.StepsOf(row, Hours), Problem.Layout.StepsOf(row, hours));
            track.Now.Cells(track.Steps).Slice(saved.From - own.From, saved.Count).CopyTo(iterate[row].Over(saved));
        }
    }

    /// <summary>Ties a plant to a schedule. Its loads stay free, within its tube if it has one.</summary>
    public void Hold(Unit unit, Hourly<int> moves)
    {
        // A merit order has only heat, so a plant that is tied to the grid keeps its shares.
        if (unit.IsOnGrid)
        {
            _mixing[unit.Index]!.Hold(moves, Hours);
            return;
        }

        if (_mixing[unit.Index] is { } part)
        {
            _parts.Remove(part);
        }

        (_held[unit.Index], _mixing[unit.Index]) = ((unit, moves), null);
        _staleSites.Add(Problem.Map.SiteOf[unit.Plant.Node]);
    }

    /// <summary>
    /// Moves a site's tanks to an operation's levels, which saves the iterations that would take them there.
    /// </summary>
    public void TakeLevels(Site site, Operation operation)
    {
        foreach (var tank in site.Tanks)
        {
            for (var step = 0; step < Hours.Count; step++)
            {
                Tracks[Problem.Layout.Level + tank].Now.Cell(step) = (float)operation.Level[tank][Hours.From + step];
                Tracks[Problem.Layout.Charge + tank].Now.Cell(step) = (float)operation.Charge[tank][Hours.From + step];
            }
        }
    }

    /// <summary>One cycle, from a restart to the next.</summary>
    public void Run(int iterations, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        foreach (var site in _staleSites.Select(site => Problem.Sites[site]))
        {
            Balances[site.Index]
                .SetOffers(Hours, Tuning.UsualHeat * Problem.PeakNeed + HeatAt(site), (supply, hour) =>
                    AddPlants(site, supply, hour)
                );
        }

        _staleSites.Clear();
        foreach (var (now, anchor, steps) in Tracks)
        {
            now.Cells(steps).CopyTo(anchor.Cells(steps));
        }

        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var blend = iteration < iterations - 1 ? Blend.At(iteration) : Blend.Last;
            foreach (var part in _parts)
            {
                part.Step(blend);
            }

            foreach (var balance in Balances)
            {
                balance.Step(blend);
            }
        }
    }

    /// <summary>Gives an operation the flows, levels and prices as they now stand.</summary>
    public void Describe(Operation operation)
    {
        var layout = Problem.Layout;
        Copy(layout.Price, operation.Price);
        Copy(layout.CapPrice, [operation.CapPrice]);
        Copy(layout.Flow, operation.Flow);
        Copy(layout.Level, operation.Level);
        Copy(layout.Charge, operation.Charge);
        Copy(layout.Worth, operation.Worth);
        if (Grid is not null)
        {
            var prices = _gridPrices ??= GridPrices.None(Problem.Scenario);
            Copy(layout.Grid.Price, [.. prices.Power.Select(column => new Hourly<double>(column))]);
            Copy(layout.Grid.Levy, [.. prices.Levies.Select(column => new Hourly<double>(column))]);
            operation.Reprice(prices);
        }

        foreach (var part in _mixing.OfType<PatternPart>())
        {
            part.WriteHeat(operation.MixedHeat[part.Mix.Unit.Index].Over(Hours), Hours.From);
        }
    }

    public void Dispose() => Rows.Dispose();

    private void Copy(int firstRow, Hourly<double>[] columns)
    {
        foreach (var (index, column) in columns.Index())
        {
            var cells = Tracks[firstRow + index].Now.Cells(Hours.Count);
            var values = column.Over(Hours);
            for (var step = 0; step < cells.Length; step++)
            {
                // Processors differ on the sign of a zero.
                values[step] = cells[step] + 0.0;
            }
        }
    }

    private double HeatAt(Site site) =>
        site.Units.Sum(unit => Math.Min(Problem.HeatCapacity[unit.Index], Problem.PeakNeed));

    private void AddPlants(Site site, SupplyCurve supply, int hour)
    {
        var price = Balances[site.Index].Price.Cell(hour - Hours.From) + 0.0;
        foreach (var unit in site.Units)
        {
            if (_held[unit.Index] is var (held, moves))
            {
                held.Offer(supply, moves[hour], hour, price, Tuning.PlanningCurves);
            }
            else if (_mixing[unit.Index] is null)
            {
                unit.OfferAnyMove(supply, hour, 0, price, Tuning.PlanningCurves);
            }
        }
    }

    private Track NewTrack(int steps) => new(Rows.New(steps), Rows.New(steps), steps);

    private Balance NewBalance(Site site) =>
        new(site, Tracks[Problem.Layout.Price + site.Index], Rows, Problem.Scenario.ImbalancePenalty)
        {
            Flexibility = Flexibility(Tuning.LeastFlexibility * Problem.PeakNeed / Problem.Sites.Length),
        };

    private MixPart? NewPart(Mix? mix) =>
        mix is null ? null
        : mix.Unit.HasPatterns ? new PatternPart(this, mix)
        : mix.Options.Length == ThreePointPart.Options && !mix.Unit.HasHourlyHeat && !mix.Unit.IsOnGrid
            ? new ThreePointPart(this, mix)
        : new HourlyPart(this, mix);
}
