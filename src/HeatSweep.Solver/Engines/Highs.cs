using System.Runtime.InteropServices;

namespace HeatSweep.Solver;

/// <summary>
/// The C interface of the HiGHS library inside Google.OrTools. OR-Tools' own wrapper solves each change from scratch,
/// and in 9.15 returns row activities in place of HiGHS's duals.
/// </summary>
internal static partial class Highs
{
    public const int Error = -1;
    public const int Optimal = 7;
    public const int Infeasible = 8;
    public const int IterationLimit = 14;
    public const int Unknown = 15;
    public const int Feasible = 2;
    public const int ColumnWise = 1;
    public const int Maximise = -1;

    private const string Library = "highs";

    static Highs() => NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, (name, assembly, path) => name
            != Library
                ? 0
                : NativeLibrary.Load(
                    OperatingSystem.IsWindows() ? "highs.dll"
                        : OperatingSystem.IsMacOS() ? "libhighs.1.dylib"
                        : "libhighs.so.1",
                    assembly,
                    path
                ));

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passLp")]
    public static partial int PassLp(
        nint highs,
        int columns,
        int rows,
        int entries,
        int format,
        int sense,
        double offset,
        ReadOnlySpan<double> gain,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> rowLower,
        ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> start,
        ReadOnlySpan<int> index,
        ReadOnlySpan<double> value
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int ChangeBounds(
        nint highs,
        int first,
        int last,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeGains(nint highs, int first, int last, ReadOnlySpan<double> gain);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static partial int ChangeRowBounds(
        nint highs,
        int count,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(nint highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setBasis")]
    public static partial int SetBasis(nint highs, ReadOnlySpan<int> columns, ReadOnlySpan<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int Status(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs,
        Span<double> values,
        Span<double> reducedGains,
        Span<double> activities,
        Span<double> duals
    );
}
