namespace HeatSweep.Model;

/// <summary>What a plant means to its meter and its reserves, in an hour at one duty.</summary>
/// <param name="Above">The room from its power up to its most, as <paramref name="Below"/> is down to its least.</param>
/// <param name="On">1 or 0.</param>
/// <param name="Standby">What it may hold while it is off.</param>
internal readonly record struct GridUse(double Power, double Above, double Below, double On, double Standby)
{
    public static GridUse Of(Plant plant, int mode, int hour, Corner corner)
    {
        if (mode == Chp.Off)
        {
            return new(0, 0, 0, 0, plant.StandbyPower(hour));
        }

        var (gauge, range) = (plant.GridPower(mode, hour), plant.PowerRange(mode, hour));
        var plain = gauge.ByLoad.Along(corner.Load, corner.Step);
        return new(corner.Of(gauge), range.High - plain, plain - range.Low, 1, 0);
    }
}
