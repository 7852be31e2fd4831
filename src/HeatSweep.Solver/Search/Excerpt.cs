using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A copy of some hours of some columns, for undoing a change that did not pay.</summary>
internal sealed class Excerpt(Action putBack)
{
    public static Excerpt Of<T>(IEnumerable<T[]> columns, Hours hours)
    {
        var copies = columns
            .Where(column => column.Length > 0)
            .Select(column => (Column: column, Copy: column[hours.From..hours.To]))
            .ToList();
        return new(() => copies.ForEach(entry => entry.Copy.CopyTo(entry.Column, hours.From)));
    }

    public void PutBack() => putBack();
}
