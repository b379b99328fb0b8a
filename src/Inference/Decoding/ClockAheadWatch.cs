using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Decoding;

/// <summary>
/// Notices that the decoder has followed a clock that ran ahead, and that the clock has been put right. Otherwise the true
/// frames would count as late for minutes.
/// </summary>
internal sealed class ClockAheadWatch
{
    private static readonly TimeSpan Ahead = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BelieveAfter = TimeSpan.FromSeconds(3);

    /// <summary>Null while the decoder's position is not in doubt.</summary>
    private ElapsedTime? doubtedSince;

    /// <summary>Whether frames with the right time have been coming for long enough to go back to them.</summary>
    public bool MustSetBack(MeasuredTime position, MeasuredTime frameEnd, ReceivedTime received, ElapsedTime now)
    {
        var decoderIsAhead = position - received.AsMeasured() > Ahead;
        var frameIsBehindIt = position - frameEnd > Ahead / 2;
        var frameIsOnTime = (frameEnd - received.AsMeasured()).Duration() < Ahead;
        if (!decoderIsAhead || !frameIsBehindIt || !frameIsOnTime)
        {
            return false;
        }

        doubtedSince ??= now;
        return now - doubtedSince >= BelieveAfter;
    }

    /// <summary>A frame has carried the decoder on from where it stands.</summary>
    public void Trust() => doubtedSince = null;
}
