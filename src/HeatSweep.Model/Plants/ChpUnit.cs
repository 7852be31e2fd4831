namespace HeatSweep.Model;

/// <summary>A CHP, with a curve for each of its modes.</summary>
internal sealed class ChpUnit(Scenario scenario, Chp chp, int index) : Unit(scenario, chp, index)
{
    private readonly Mode[] _modes = [.. chp.Modes];
    private readonly double _highestHeatScale = chp.HeatScale.Range().Highest;

    public override bool IsCurved { get; } =
        !chp.HasPatterns
        && chp.Modes.Any(mode => !mode.Heat.IsLinear || !mode.Power.IsLinear || !(mode.Fuel ?? chp.Fuel).IsLinear);

    public override bool HasHourlyHeat => base.HasHourlyHeat || !Chp.HeatScale.IsConstant;

    private Chp Chp => (Chp)Plant;

    public override ModeCurve WidestCurve(int move) =>
        move == Move.Off
            ? default
            : base.WidestCurve(move) with
            {
                Heat = _highestHeatScale * _modes[Moves[move].Mode].Heat,
            };

    public override double HeatShare(int hour) => _highestHeatScale > 0 ? Chp.HeatScale[hour] / _highestHeatScale : 1;

    protected override bool CanIdle() =>
        Chp is { HasPatterns: false, Modes: [{ Min: 0 } mode] }
        && Array.TrueForAll([Chp.FuelIn(0), mode.Power, mode.Heat], curve => curve is { C3: 0, C2: 0, C0: 0 })
        && Graph.Memory == 1
        && !Reserves.Any(reserve => Scenario.Reserves[reserve].AllowsStandby);

    protected override HourSet RestrictedHours(int mode) => _modes[mode].Restricted;

    protected override ModeCurve CurveOf(int mode, int hour, LoadRange loads, double powerPrice)
    {
        var (own, extraction) = (Chp, _modes[mode].Extraction);
        var margin = Scenario.Margin(own, mode, hour, powerPrice);
        return new(
            own.HeatScale[hour] * _modes[mode].Heat,
            margin with
            {
                C0 = margin.C0 + OnGain[hour],
            },
            loads.Low,
            loads.High
        )
        {
            Extraction = extraction,
            ExtractionCost = extraction is null ? 0 : Scenario.ExtractionCost(own, extraction, hour, powerPrice),
        };
    }

    protected override double PlainReward(int move, int hour, double heatPrice) =>
        CurveOf(Moves[move].Mode, hour, Loads(move, hour), PowerPrice[hour]).Reward(heatPrice);
}
