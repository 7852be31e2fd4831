namespace HeatSweep.Files;

/// <summary>The sizes past which input is refused. docs/case-format.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 256 << 20;
    public const int UnpackedBytes = 512 << 20;
    public const int ZipEntries = 1_000;
    public const int Cells = 50_000_000;
    public const int Columns = 16_384;
    public const int Hours = 20 * 8_784;
    public const int Nodes = 5_000;
    public const int Assets = 20_000;
    public const int LimitRows = 1_000;
    public const int Meters = 1_000;
    public const int Reserves = 1_000;
    public const int ReservesPerPlant = 12;
    public const int Rows = 500_000;
    public const int ModesPerChp = 50;
    public const int PatternsPerChp = 2_000;
    public const int MinimumTime = 8_784;

    /// <summary>
    /// Of a CHP: the sum of its modes' min_run, times its min_up. It sizes the plant's state machine.
    /// </summary>
    public const int CommitmentStates = 50_000;
    public const int NameLength = 200;
    public const double Magnitude = 1e12;
    public const int Formulas = 5_000;
    public const int FormulaLength = 2_000;

    /// <summary>Of brackets, functions and signs within each other.</summary>
    public const int FormulaDepth = 40;

    /// <summary>Of formulas that each need the next.</summary>
    public const int FormulaChain = 50;

    /// <summary>How far one function may look back.</summary>
    public const int FormulaHours = 8_784;

    public const int SweepFileBytes = 4 << 20;
    public const int SweepNesting = 8;
    public const int SweepValues = 500_000;
    public const int Scenarios = 10_000;
}
