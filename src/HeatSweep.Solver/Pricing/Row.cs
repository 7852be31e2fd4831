using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HeatSweep.Solver;

/// <summary>
/// A number for each step of a window, read a vector at a time. There is a cell before the first, and whole vectors of
/// cells after the last. All arithmetic on rows goes lane by lane, so it gives the same bits at any vector width.
/// </summary>
internal readonly unsafe struct Row(float* cells)
{
    public Vector<float> this[int step]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.Load(cells + step);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.Store(cells + step);
    }

    public ref float Cell(int step) => ref cells[step];

    public Span<float> Cells(int count) => new(cells, count);
}

/// <summary>Makes rows, aligned for vector loads, and frees them all at once.</summary>
internal sealed unsafe class RowPool : IDisposable
{
    /// <summary>The floats in the widest vector of any processor.</summary>
    public const int Lanes = 16;

    private readonly List<nint> _blocks = [];

    public Row New(int steps)
    {
        var bytes = (nuint)(sizeof(float) * Lanes * (steps / Lanes + 3));
        var block = (float*)NativeMemory.AlignedAlloc(bytes, sizeof(float) * Lanes);
        NativeMemory.Clear(block, bytes);
        _blocks.Add((nint)block);
        return new(block + Lanes);
    }

    public Row New(int steps, Func<int, double> valueAt)
    {
        var row = New(steps);
        for (var step = 0; step < steps; step++)
        {
            row.Cell(step) = (float)valueAt(step);
        }

        return row;
    }

    public void Dispose()
    {
        _blocks.ForEach(block => NativeMemory.AlignedFree((void*)block));
        _blocks.Clear();
    }
}

/// <summary>A variable of the relaxation, by step, with its value at the last restart.</summary>
internal readonly record struct Track(Row Now, Row Anchor, int Steps);

/// <summary>
/// Halpern's step: the reflection of a variable through its update, drawn back toward the last restart.
/// </summary>
internal readonly struct Blend(float ofNext, float ofNow, float ofAnchor)
{
    private readonly Vector<float> _ofNext = new(ofNext);
    private readonly Vector<float> _ofNow = new(ofNow);
    private readonly Vector<float> _ofAnchor = new(ofAnchor);

    /// <summary>The plain update, which keeps every variable within its limits. A cycle ends with one.</summary>
    public static Blend Last => new(1, 0, 0);

    public static Blend At(int iteration)
    {
        var weight = (iteration + 1f) / (iteration + 2);
        return new(2 * weight, -weight, 1 - weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Of(Vector<float> next, Vector<float> now, Vector<float> anchor) =>
        _ofNext * next + _ofNow * now + _ofAnchor * anchor;

    public float Of(float next, float now, float anchor) => _ofNext[0] * next + _ofNow[0] * now + _ofAnchor[0] * anchor;
}

/// <summary>
/// A kind of asset in the relaxation. It moves its own variables, and adds its heat to its sites' lack.
/// </summary>
internal interface IPart
{
    void Step(in Blend blend);
}
