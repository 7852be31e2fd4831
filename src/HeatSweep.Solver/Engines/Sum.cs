namespace HeatSweep.Solver;

/// <summary>
/// A linear expression under construction. Its terms stay in order of column, with none twice and none zero.
/// </summary>
internal sealed class Sum(double constant = 0)
{
    private readonly List<(int Column, double Value)> _terms = [];

    public double Constant { get; private set; } = constant;

    public IReadOnlyList<(int Column, double Value)> Terms => _terms;

    public static Sum Of(IEnumerable<int> columns) => columns.Aggregate(new Sum(), (sum, column) => sum.Add(column));

    public Sum Add(int column, double value = 1)
    {
        var at = _terms.Count;
        while (at > 0 && _terms[at - 1].Column >= column)
        {
            at--;
        }

        if (at == _terms.Count || _terms[at].Column != column)
        {
            _terms.Insert(at, (column, 0));
        }

        _terms[at] = (column, _terms[at].Value + value);
        if (_terms[at].Value == 0)
        {
            _terms.RemoveAt(at);
        }

        return this;
    }

    public Sum Add(Sum other, double factor = 1)
    {
        Constant += factor * other.Constant;
        foreach (var (column, value) in other._terms)
        {
            Add(column, factor * value);
        }

        return this;
    }

    public double At(double[] values) => Constant + _terms.Sum(term => term.Value * values[term.Column]);

    public bool SameAs(Sum? other) =>
        other is not null && Constant == other.Constant && _terms.SequenceEqual(other._terms);
}
