namespace HeatSweep.Solver;

/// <summary>
/// An estimate, from one LP solution, of what it costs a node when a plant there gives more or less heat than the LP
/// has it give. The node's tanks take the difference while they have room; its links, boilers and coolers take the
/// rest at their reduced costs, and dearer the more they take, since prices then move.
/// </summary>
internal sealed class Site
{
    // These only rank schedules. The first two are shares of a typical price, for a difference of the plant's full heat.
    private const double PriceImpact = 0.2;
    private const double DriftImpact = 0.003;

    // The network takes as large a share of a difference as a tank of this many hours of the plant's heat would.
    private const double ShedHours = 0.2;

    private readonly Hour[] _hours;
    private readonly List<Option> _options = [];
    private readonly double _perSquare;
    private readonly double _perDriftSquare;
    private readonly double _shed;
    private readonly double _dearest;

    /// <param name="pull">How much prices are thought to move; 1 is usual.</param>
    public Site(WindowModel model, Simplex lp, PlantBlock plant, double pull)
    {
        var (frame, node) = (model.Frame, plant.Graph.Plant.Node);
        var (problem, tanks) = (frame.Problem, model.Tanks.Where(tank => tank.Tank.Node == node).ToList());
        var (capacity, storage) = (Math.Max(problem.HeatCapacity[plant.Index], 1e-6), problem.Storage[node]);
        _perSquare = pull * PriceImpact * problem.TypicalPrice / capacity;
        _perDriftSquare = pull * DriftImpact * problem.TypicalPrice * capacity / Math.Pow(storage + capacity, 2);
        _shed = ShedHours * capacity / (storage + ShedHours * capacity);
        _dearest = Math.Max(
            10 * problem.TypicalPrice,
            2 * frame.Hours.Each().Max(t => Math.Abs(frame.HeatPrice(lp.Duals, node, t)))
        );
        (BandWidth, Bands) = (
            capacity / 4,
            storage == 0 || plant.Graph.States > 2_000 ? 1
            : plant is BoilerBlock ? 3
            : 11
        );

        _hours = new Hour[frame.Hours.Count];
        foreach (var t in frame.Hours.Each())
        {
            var room = tanks.Aggregate(default(TankBlock.Room), (sum, tank) => sum + tank.RoomAt(lp, t));
            var (price, next) = (
                frame.HeatPrice(lp.Duals, node, t),
                frame.HeatPrice(lp.Duals, node, Math.Min(t + 1, frame.Hours.To - 1))
            );
            var (absorbing, supplying) = (AddOptions(frame, lp, plant, t, -1), AddOptions(frame, lp, plant, t, 1));
            _hours[t - frame.Hours.From] = new(
                plant.Heat(lp.Values, t),
                price,
                price - next,
                room,
                absorbing,
                supplying
            );
        }
    }

    /// <summary>Schedules that leave the tanks within one band of each other are compared; others are both kept.</summary>
    public double BandWidth { get; }
    public int Bands { get; }

    /// <summary>About what a steady difference costs each hour, per square.</summary>
    public double Stiffness => 2 * _perSquare;

    public double Heat(int step) => _hours[step].Heat;

    public double Price(int step) => _hours[step].Price;

    /// <summary>What an hour at some heat costs the node.</summary>
    /// <param name="drift">How much fuller the tanks are than in the LP, before the hour and then after it.</param>
    public double Cost(int step, double heat, ref double drift)
    {
        ref readonly var hour = ref _hours[step];
        var total = drift + heat - hour.Heat;
        if (Math.Abs(total) < 1e-6 && Math.Abs(drift) < 1e-6)
        {
            return 0;
        }

        // The network takes a share as far as that costs nothing, and whatever the tanks cannot hold.
        var wanted = total - Math.Clamp(_shed * total, -hour.Supplying.Free, hour.Absorbing.Free);
        var (low, high) = (
            Math.Max(-hour.Room.Down, drift - hour.Room.Discharge),
            Math.Min(hour.Room.Up, drift + hour.Room.Charge)
        );
        drift =
            wanted > high ? high
            : wanted < low ? low
            : wanted;

        var taken = Math.Abs(total - drift);
        var cost = _perSquare * taken * taken + drift * (_perDriftSquare * drift + hour.PriceFall);
        var side = total > drift ? hour.Absorbing : hour.Supplying;
        taken -= side.Free;
        for (var index = side.First; taken > 0 && index < side.End; index++)
        {
            cost += Math.Min(taken, _options[index].Room) * _options[index].Cost;
            taken -= _options[index].Room;
        }

        return taken > 0 ? cost + taken * _dearest : cost;
    }

    /// <param name="sign">1 for columns that can bring the node heat, −1 for those that can take it.</param>
    private Side AddOptions(Frame frame, Simplex lp, PlantBlock plant, int hour, int sign)
    {
        var (first, free) = (_options.Count, 0.0);
        foreach (var (column, heat) in frame.Suppliers(plant.Graph.Plant.Node, hour))
        {
            var tag = frame.Model.Columns[column].Tag;
            var room =
                Math.Abs(heat)
                * (heat * sign > 0 ? lp.Upper(column) - lp.Values[column] : lp.Values[column] - lp.Lower(column));
            var cost = Math.Abs(lp.ReducedGains[column] / heat) * frame.Problem.MoneyUnit;
            var isIdleBoiler = tag.Role == Role.Heat && lp.Values[column] < 1e-6 && plant is BoilerBlock;
            if (room < 1e-6 || cost >= _dearest || (tag.Role == Role.Heat && tag.Asset == plant.Index) || isIdleBoiler)
            {
                continue;
            }

            if (cost < 1e-3 * frame.Problem.TypicalPrice)
            {
                free += room;
            }
            else
            {
                _options.Add(new(room, cost));
            }
        }

        System
            .Runtime.InteropServices.CollectionsMarshal.AsSpan(_options)[first..]
            .Sort((a, b) => a.Cost.CompareTo(b.Cost));
        return new(free, first, _options.Count);
    }

    private readonly record struct Option(double Room, double Cost);

    /// <param name="Free">Room at no reduced cost; then come the options from <paramref name="First"/>, cheapest first.</param>
    private readonly record struct Side(double Free, int First, int End);

    private readonly record struct Hour(
        double Heat,
        double Price,
        double PriceFall,
        TankBlock.Room Room,
        Side Absorbing,
        Side Supplying
    );
}
