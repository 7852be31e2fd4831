namespace HeatSweep.Model;

/// <summary>
/// A small LP whose columns each give heat and money, and its best money for every amount of heat. The parametric simplex
/// method (Gass and Saaty) starts from the least heat, and each pivot buys the cheapest heat that is left. Columns are at least
/// 0, rows have an upper limit of at least 0, and entries should be near 1. It is reused, so that it seldom allocates.
/// </summary>
internal sealed class ParametricLp
{
    // Of the largest heat or money: some thousand roundings.
    private const double Noise = 1e-12;
    private const double LeastPivot = 1e-10;

    // It takes about one pivot for each row and column, unless it goes round in circles.
    private const int MostPivotsEach = 10;

    private readonly List<double> _limits = [];
    private readonly List<Output> _columns = [];
    private readonly List<(int Row, int Column, double Value)> _entries = [];

    // The condensed tableau. Its last two rows are heat and money, negated, and its last column holds the values.
    private double[] _cells = [];
    private int _width;
    private int _pivotsLeft;

    private Span<double> Heats => Row(_limits.Count);

    private Span<double> Gains => Row(_limits.Count + 1);

    public void Clear()
    {
        _limits.Clear();
        _columns.Clear();
        _entries.Clear();
    }

    public int AddRow(double limit)
    {
        _limits.Add(Math.Max(0, limit));
        return _limits.Count - 1;
    }

    public int AddColumn(Output output)
    {
        _columns.Add(output);
        return _columns.Count - 1;
    }

    public void AddGain(int column, double gain) =>
        _columns[column] = _columns[column] with { Margin = _columns[column].Margin + gain };

    /// <param name="row">Negative for none.</param>
    public void Put(int row, int column, double value)
    {
        if (row >= 0)
        {
            _entries.Add((row, column, value));
        }
    }

    /// <summary>Adds the corners from least heat to most, raised by the tolerance. False if it could not find them all.</summary>
    /// <param name="origin">What all columns at 0 give.</param>
    public bool Trace(Output origin, List<Output> corners)
    {
        var (heatNoise, gainNoise) = Fill();
        while (LeastHeat(heatNoise, gainNoise) is var column and >= 0)
        {
            if (!Enter(column))
            {
                return false;
            }
        }

        while (true)
        {
            corners.Add(new(origin.Heat + Heats[^1], origin.Margin + Gains[^1] + gainNoise));
            var column = Cheapest(heatNoise);
            if (column < 0 || !Enter(column))
            {
                return column < 0;
            }
        }
    }

    private Span<double> Row(int row) => _cells.AsSpan(row * _width, _width);

    private (double Heat, double Gain) Fill()
    {
        _width = _columns.Count + 1;
        _pivotsLeft = MostPivotsEach * (_width + _limits.Count);
        var size = (_limits.Count + 2) * _width;
        _cells = _cells.Length < size ? new double[2 * size] : _cells;
        Array.Clear(_cells, 0, size);
        foreach (var (row, column, value) in _entries)
        {
            _cells[row * _width + column] += value;
        }

        for (var row = 0; row < _limits.Count; row++)
        {
            Row(row)[^1] = _limits[row];
        }

        var (heat, gain) = (0.0, 0.0);
        for (var column = 0; column < _columns.Count; column++)
        {
            (Heats[column], Gains[column]) = (-_columns[column].Heat, -_columns[column].Margin);
            (heat, gain) = (Math.Max(heat, Math.Abs(Heats[column])), Math.Max(gain, Math.Abs(Gains[column])));
        }

        return (Noise * heat, Noise * gain);
    }

    /// <summary>A column that gives less heat, or else the same heat and more money; −1 if there is none.</summary>
    private int LeastHeat(double heatNoise, double gainNoise)
    {
        var (best, lead) = (-1, gainNoise);
        Span<double> heats = Heats,
            gains = Gains;
        for (var column = 0; column < _width - 1; column++)
        {
            if (heats[column] > heatNoise)
            {
                return column;
            }

            (best, lead) =
                heats[column] >= -heatNoise && -gains[column] > lead ? (column, -gains[column]) : (best, lead);
        }

        return best;
    }

    /// <summary>The column whose heat costs least; −1 if none gives more.</summary>
    private int Cheapest(double heatNoise)
    {
        var (best, least) = (-1, double.PositiveInfinity);
        Span<double> heats = Heats,
            gains = Gains;
        for (var column = 0; column < _width - 1; column++)
        {
            var price = heats[column] < -heatNoise ? gains[column] / -heats[column] : double.PositiveInfinity;
            (best, least) = price < least ? (column, price) : (best, least);
        }

        return best;
    }

    private bool Enter(int column)
    {
        var (leaving, step, pivot) = (-1, double.PositiveInfinity, 0.0);
        for (var row = 0; row < _limits.Count; row++)
        {
            var entry = _cells[row * _width + column];
            var reach = entry > LeastPivot ? Math.Max(0, Row(row)[^1]) / entry : double.NaN;
            (leaving, step, pivot) =
                reach < step || (reach == step && entry > pivot) ? (row, reach, entry) : (leaving, step, pivot);
        }

        if (leaving >= 0)
        {
            Pivot(leaving, column);
        }

        return leaving >= 0 && _pivotsLeft-- > 0;
    }

    private void Pivot(int leaving, int column)
    {
        var own = Row(leaving);
        var inverse = 1 / own[column];
        own[column] = 1;
        foreach (ref var cell in own)
        {
            cell *= inverse;
        }

        for (var row = 0; row < _limits.Count + 2; row++)
        {
            var other = Row(row);
            var factor = other[column];
            if (row != leaving && factor != 0)
            {
                other[column] = 0;
                for (var at = 0; at < own.Length; at++)
                {
                    other[at] -= factor * own[at];
                }
            }
        }
    }
}
