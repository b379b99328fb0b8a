using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Decoding;

/// <summary>
/// How far somebody other than the live recognizer may have written a subject's history: an earlier worker, an earlier
/// recognizer, a provisional view or a repair. Spans before it replace what is stored; those after it are simply added.
/// </summary>
internal sealed class HistoryHorizon
{
    /// <summary>The last span can end this long after the signal does.</summary>
    private static readonly TimeSpan Overhang = TimeSpan.FromSeconds(1);

    public MeasuredTime At { get; private set; }

    public void Cover(MeasuredTime writtenUntil) => At = MeasuredTime.Max(At, writtenUntil);

    public void CoverSignal(MeasuredTime signalEnd) => Cover(signalEnd + Overhang);
}
