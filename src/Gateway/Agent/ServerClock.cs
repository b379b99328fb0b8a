using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Spooling;

namespace BsnCloud.Gateway.Agent;

/// <summary>Moves frames from the gateway's <see cref="SteadyClock"/> to the server's.</summary>
internal sealed class ServerClock(SteadyClock steady, Spool spool, Problems problems)
{
    /// <summary>A smaller difference is left alone, because each correction is a seam in the signal.</summary>
    private const long ToleranceMs = 1000;

    private readonly Lock gate = new();
    private long? measuredMs;

    /// <summary>Whether the server has been asked. Until then no frame is sent, for a wrong date would get it rejected.</summary>
    public bool IsSettled { get; private set; }

    public long CorrectionMs { get; private set; }

    /// <summary>The server's clock minus the system's.</summary>
    public long? OffsetMs => measuredMs - steady.SystemStepMs;

    public void Spool(Frame frame)
    {
        lock (gate)
        {
            spool.Append(CorrectionMs == 0 ? frame : frame with { StartMs = frame.StartMs + CorrectionMs }, provisional: !IsSettled);
        }
    }

    /// <summary>Takes the answer to a question that was asked at <paramref name="askedMs"/>.</summary>
    public void Compare(long? serverMs, long askedMs)
    {
        lock (gate)
        {
            var uncertainty = (steady.NowMs - askedMs) / 2;
            measuredMs = serverMs is > 0 and < FrameRules.MaxStartMs ? serverMs - (askedMs + uncertainty) : measuredMs;
            if (measuredMs is { } measured && Math.Abs(measured - CorrectionMs) > ToleranceMs + uncertainty)
            {
                CorrectionMs = measured;
                var text =
                    $"This machine's clock is {Math.Abs(measured) / 1000.0:0.0} s {(measured > 0 ? "behind" : "ahead of")} the server's.";
                problems.Raise("clock", $"{text} The times that the gateway gives to samples are corrected.", TimeSpan.FromMinutes(10));
            }

            if (!IsSettled)
            {
                spool.Correct(CorrectionMs);
                IsSettled = true;
            }
        }
    }
}
