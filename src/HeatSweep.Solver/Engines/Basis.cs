using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A simplex basis and its duals by meaning rather than by position, so that they can start the next window.</summary>
internal sealed class Basis
{
    private readonly Dictionary<(Role Role, int Asset, int Part), (int Status, double Dual)?[]> _tracks = [];
    private readonly Hours _hours;

    public Basis(Hours hours, IEnumerable<(Tag Tag, int Status, double Dual)> entries)
    {
        _hours = hours;
        foreach (var (tag, status, dual) in entries)
        {
            if (!_tracks.TryGetValue((tag.Role, tag.Asset, tag.Part), out var track))
            {
                _tracks[(tag.Role, tag.Asset, tag.Part)] = track = new (int, double)?[hours.Count];
            }

            track[tag.Hour - hours.From] = (status, dual);
        }
    }

    /// <summary>An hour that the basis does not reach takes after the same hour of its last day.</summary>
    public (int Status, double Dual)? Of(Tag tag)
    {
        var hour =
            tag.Hour < _hours.To ? tag.Hour : tag.Hour - ((tag.Hour - _hours.To) / Hours.PerDay + 1) * Hours.PerDay;
        return hour >= _hours.From && _tracks.TryGetValue((tag.Role, tag.Asset, tag.Part), out var track)
            ? track[hour - _hours.From]
            : null;
    }
}
