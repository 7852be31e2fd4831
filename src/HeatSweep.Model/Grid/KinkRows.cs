namespace HeatSweep.Model;

/// <summary>
/// A concave function of some sum in a <see cref="ParametricLp"/>, such as a meter's money. The sum trades at the price where
/// it starts, and passing a kink on either side costs the fall in price there.
/// </summary>
internal sealed class KinkRows(ParametricLp lp)
{
    private readonly List<(int Row, int Side)> _rows = [];
    private double _start;
    private double _price;
    private double _unit;

    /// <param name="price">Just above the start.</param>
    /// <param name="unit">About how far the sum can move.</param>
    public void Begin(double start, double price, double unit)
    {
        (_start, _price, _unit) = (start, price, unit);
        _rows.Clear();
    }

    public void AddKink(double at, double fall)
    {
        _rows.Add((lp.AddRow(Math.Abs(at - _start) / _unit), at > _start ? 1 : -1));
        lp.Put(_rows[^1].Row, lp.AddColumn(new(0, -fall * _unit)), -1);
    }

    /// <summary>The column adds this much to the sum.</summary>
    public void Put(int column, double amount)
    {
        lp.AddGain(column, _price * amount);
        foreach (var (row, side) in _rows)
        {
            lp.Put(row, column, side * amount / _unit);
        }
    }
}
