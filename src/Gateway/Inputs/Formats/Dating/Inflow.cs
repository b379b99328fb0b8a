using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs.Sources;

namespace BsnCloud.Gateway.Inputs.Formats.Dating;

/// <summary>
/// Tells a piped file from a device. Both can be early, but a file always has more to read, and a device lets the pipe run empty.
/// </summary>
/// <param name="canWait">The source may be a file.</param>
internal sealed class Inflow(bool canWait)
{
    private const int EmptyingsOfADevice = 4;

    /// <summary>Twice what a pipe holds, so more than a device has left in it while the gateway was busy.</summary>
    private const int FullReadsOfAFile = 8;

    /// <summary>A file's writer may be outrun many times in its first instant, which counts once.</summary>
    private static readonly TimeSpan CountEvery = TimeSpan.FromMilliseconds(200);

    private int emptyings;
    private int fullReadsInARow;
    private ReceivedTime? countedAt;

    public bool MayBeFile => canWait && emptyings < EmptyingsOfADevice;

    public void NoteRead(int bytes, ReceivedTime arrivedAt)
    {
        if (bytes >= StreamSource.BufferBytes)
        {
            fullReadsInARow++;
            if (fullReadsInARow >= FullReadsOfAFile)
            {
                emptyings = 0;
            }

            return;
        }

        fullReadsInARow = 0;
        var isCounted = countedAt is not { } last || arrivedAt - last >= CountEvery;
        if (MayBeFile && bytes > 0 && isCounted)
        {
            emptyings++;
            countedAt = arrivedAt;
        }
    }
}
