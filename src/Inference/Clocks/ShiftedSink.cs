using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Clocks;

/// <summary>Takes a recognizer's results from its own time to the time that history and alerts show.</summary>
internal sealed class ShiftedSink(IRecognitionSink target) : IRecognitionSink
{
    private static readonly TimeSpan SameFallWithin = TimeSpan.FromSeconds(5);

    /// <summary>The last fall keeps its shift, so that it is still the same fall when it is decided again or ends.</summary>
    private MeasuredTime lastFallAt;
    private TimeSpan lastFallShift;

    public IRecognitionSink Target { get; set; } = target;

    public TimeSpan Shift { get; set; }

    /// <summary>How much later the recognizer's time is than the dates of the stored signal. Asked only at a fall.</summary>
    public Func<TimeSpan> Offset { get; init; } = static () => TimeSpan.Zero;

    public void OnPosture(LabelledSpan span) => Target.OnPosture(Shifted(span));

    public void OnBout(LabelledSpan span) => Target.OnBout(Shifted(span));

    public void OnSteps(MeasuredTime at, int steps) => Target.OnSteps(at + Shift, steps);

    public void OnTrunk(MeasuredTime at, Vector3 up) => Target.OnTrunk(at + Shift, up);

    public void OnFall(Fall fall)
    {
        var shift = ShiftOfFallAt(fall.At);
        lastFallAt = fall.At;
        lastFallShift = shift;
        var errorMs = (long)(shift + Offset()).TotalMilliseconds;
        Target.OnFall(fall with { At = fall.At + shift, DecidedAt = fall.DecidedAt + shift, ClockErrorMs = errorMs });
    }

    public void OnGotUp(MeasuredTime fallAt, MeasuredTime at)
    {
        var shift = ShiftOfFallAt(fallAt);
        Target.OnGotUp(fallAt + shift, at + shift);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(lastFallAt.UnixMs);
        writer.Write(lastFallShift.Ticks);
    }

    public void Restore(BinaryReader reader)
    {
        lastFallAt = new MeasuredTime(reader.ReadInt64());
        lastFallShift = new TimeSpan(reader.ReadInt64());
    }

    private TimeSpan ShiftOfFallAt(MeasuredTime at) => (at - lastFallAt).Duration() < SameFallWithin ? lastFallShift : Shift;

    private LabelledSpan Shifted(LabelledSpan span) => span with { Start = span.Start + Shift, End = span.End + Shift };
}
