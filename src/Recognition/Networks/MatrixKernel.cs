using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BsnCloud.Recognition.Networks;

/// <summary>The one matrix product behind every layer. Each result is summed in the same order, however rows are grouped.</summary>
internal static class MatrixKernel
{
    /// <summary>Row widths are multiples of this: two vectors on any processor.</summary>
    public const int Lane = 32;

    private const int BlockRows = 5;

    /// <summary>
    /// c[row, ·] += Σₖ a[row · rowStride + k · depthStride] · b[k, ·], where rows of b and c are <paramref name="width"/> long.
    /// </summary>
    public static void MultiplyAdd(ReadOnlySpan<float> a, int rowStride, int depthStride, ReadOnlySpan<float> b, Span<float> c, int width)
    {
        var rows = c.Length / width;
        var depth = b.Length / width;
        var blockColumns = 2 * Vector<float>.Count;

        // The blocks read without bounds checks, so these two stand for them.
        var lastOfA = ((rows - 1) * rowStride) + ((depth - 1) * depthStride);
        ArgumentOutOfRangeException.ThrowIfNotEqual(width % Lane, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(lastOfA, a.Length);

        ref var aStart = ref MemoryMarshal.GetReference(a);
        var row = 0;
        for (; row + BlockRows <= rows; row += BlockRows)
        {
            for (var column = 0; column < width; column += blockColumns)
            {
                ref var aRow = ref Unsafe.Add(ref aStart, row * rowStride);
                FiveRows(ref aRow, rowStride, depthStride, in b[column], ref c[(row * width) + column], width, depth);
            }
        }

        for (; row < rows; row++)
        {
            for (var column = 0; column < width; column += blockColumns)
            {
                ref var aRow = ref Unsafe.Add(ref aStart, row * rowStride);
                OneRow(ref aRow, depthStride, in b[column], ref c[(row * width) + column], width, depth);
            }
        }
    }

    /// <summary>A block of five rows by two vectors. Its ten sums are locals, laid out as in c, so that they stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FiveRows(ref float a, nint rowStride, nint depthStride, ref readonly float b, ref float c, int width, int depth)
    {
        var n = (nuint)Vector<float>.Count;
        var w = (nuint)width;
        Vector<float> c00 = Vector.LoadUnsafe(ref c), c01 = Vector.LoadUnsafe(ref c, n);
        Vector<float> c10 = Vector.LoadUnsafe(ref c, w), c11 = Vector.LoadUnsafe(ref c, w + n);
        Vector<float> c20 = Vector.LoadUnsafe(ref c, 2 * w), c21 = Vector.LoadUnsafe(ref c, (2 * w) + n);
        Vector<float> c30 = Vector.LoadUnsafe(ref c, 3 * w), c31 = Vector.LoadUnsafe(ref c, (3 * w) + n);
        Vector<float> c40 = Vector.LoadUnsafe(ref c, 4 * w), c41 = Vector.LoadUnsafe(ref c, (4 * w) + n);
        var row2 = 2 * rowStride;
        var row3 = 3 * rowStride;
        var row4 = 4 * rowStride;
        nint at = 0;
        for (nuint k = 0, end = (nuint)depth * w; k < end; k += w, at += depthStride)
        {
            Vector<float> b0 = Vector.LoadUnsafe(in b, k), b1 = Vector.LoadUnsafe(in b, k + n);
            ref var column = ref Unsafe.Add(ref a, at);
            Accumulate(column, b0, b1, ref c00, ref c01);
            Accumulate(Unsafe.Add(ref column, rowStride), b0, b1, ref c10, ref c11);
            Accumulate(Unsafe.Add(ref column, row2), b0, b1, ref c20, ref c21);
            Accumulate(Unsafe.Add(ref column, row3), b0, b1, ref c30, ref c31);
            Accumulate(Unsafe.Add(ref column, row4), b0, b1, ref c40, ref c41);
        }

        Store(c00, c01, ref c, 0);
        Store(c10, c11, ref c, w);
        Store(c20, c21, ref c, 2 * w);
        Store(c30, c31, ref c, 3 * w);
        Store(c40, c41, ref c, 4 * w);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OneRow(ref float a, nint depthStride, ref readonly float b, ref float c, int width, int depth)
    {
        var n = (nuint)Vector<float>.Count;
        var w = (nuint)width;
        Vector<float> c0 = Vector.LoadUnsafe(ref c), c1 = Vector.LoadUnsafe(ref c, n);
        nint at = 0;
        for (nuint k = 0, end = (nuint)depth * w; k < end; k += w, at += depthStride)
        {
            Accumulate(Unsafe.Add(ref a, at), Vector.LoadUnsafe(in b, k), Vector.LoadUnsafe(in b, k + n), ref c0, ref c1);
        }

        Store(c0, c1, ref c, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(float a, Vector<float> b0, Vector<float> b1, ref Vector<float> c0, ref Vector<float> c1)
    {
        var factor = new Vector<float>(a);
        c0 = Vector.MultiplyAddEstimate(factor, b0, c0);
        c1 = Vector.MultiplyAddEstimate(factor, b1, c1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<float> c0, Vector<float> c1, ref float c, nuint offset)
    {
        c0.StoreUnsafe(ref c, offset);
        c1.StoreUnsafe(ref c, offset + (nuint)Vector<float>.Count);
    }
}
