using BsnCloud.Domain.Frames;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Text;

/// <summary>Spaces live rows evenly, by their time column if there is one, and dates the frames by their arrival.</summary>
internal sealed class RowFramer(
    InputSettings input, ColumnMap map, AccelerationUnit unit, Timing timing, ArrivalDating dating, Harvest harvest)
{
    private const double LongestWaitSeconds = 3600;

    private readonly FrameBuilder builder = new(map, map.Scales(unit), input.Subject!, 0, timing.RateHz / RowsASample(timing));
    private double origin;
    private long slot = -1;

    public void Start(List<(double Time, double[] Values, long ArrivedMs)> rows)
    {
        origin = rows[0].Time;
        dating.Anchor(0, MsOf(rows.Count), rows[^1].ArrivedMs);
        rows.ForEach(row => Add(row.Time, row.Values, row.ArrivedMs, isPreview: true));
    }

    public void Add(double time, double[] values, long nowMs, bool isPreview = false)
    {
        var hasTime = timing.SecondsPerUnit > 0;
        var ahead = hasTime ? ((time - origin) * timing.SecondsPerUnit) - ((slot + 1) / timing.RateHz) : 0;

        // A clock that restarts or a garbled stamp shows as a leap that the arrival does not bear out.
        var plausible = input.Stdin ? LongestWaitSeconds : 2 + (Math.Max(0, dating.LagOf(MsOf(slot), nowMs)) / 1000.0);
        if (hasTime ? ahead < -1 || ahead > plausible : !isPreview && dating.HasPaused(MsOf(slot + 1), nowMs))
        {
            Flush();
            (origin, slot, ahead) = (time, -1, 0);
            dating.Anchor(0, 0, nowMs);
        }

        slot += Math.Abs(ahead) <= timing.ToleranceSeconds || slot < 0 ? 1 : ahead > 0 ? 1 + (long)Math.Round(ahead * timing.RateHz) : 0;
        Emit(builder.Add(slot / RowsASample(timing), values));
        if (!isPreview)
        {
            dating.Observe(MsOf(slot), nowMs);
        }
    }

    public void Flush() => Emit(builder.Finish());

    private static int RowsASample(Timing timing) => (int)Math.Ceiling(timing.RateHz / FrameRules.MaxRateHz);

    private long MsOf(long sample) => (long)(sample * 1000 / timing.RateHz);

    private void Emit(Frame? frame)
    {
        if (frame is not null)
        {
            harvest.Frames.Add((frame with { StartMs = dating.Date(frame.StartMs, frame.EndMs) }, true));
        }
    }
}
