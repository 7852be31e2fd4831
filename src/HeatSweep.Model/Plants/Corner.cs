namespace HeatSweep.Model;

/// <summary>A step along the tangent from a load. That is a control point of every cubic of the load at once.</summary>
internal readonly record struct Corner(double Load, double Step = 0, double Extraction = 0)
{
    public double Of(Gauge gauge) => gauge.ByLoad.Along(Load, Step) + gauge.PerExtraction * Extraction;
}
